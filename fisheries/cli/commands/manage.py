"""Run one of Django's own commands, such as changepassword or check --deploy."""

import argparse

from plugins.language import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help=_("the command; `help` lists them"))


def run(args: argparse.Namespace) -> int:
    from django.core.management import execute_from_command_line

    from fisheries.startup import setup_django

    setup_django(migrate=False)
    execute_from_command_line(["shoal manage", *args.arguments])  # not translated
    return 0
