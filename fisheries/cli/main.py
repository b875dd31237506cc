"""Finds the subcommands and runs one."""

import argparse
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence

from fisheries.cli import argparse_words, commands
from plugins.findings import InputError
from plugins.language import _


def build_parser() -> argparse.ArgumentParser:
    argparse_words.install()
    parser = argparse.ArgumentParser(prog="shoal", description=_("Fisheries data and stock assessment."))
    parser.add_argument("--version", action="store_true", help=_("show the version and exit"))
    subparsers = parser.add_subparsers(title=_("commands"), metavar="COMMAND")
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        about = [_(paragraph) for paragraph in commands.paragraphs(module.__doc__ or "")]
        subparser = subparsers.add_parser(found.name.rstrip("_"), help=about[0], description=" ".join(about))
        module.configure(subparser)
        subparser.set_defaults(command=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy console has no ∞ or φ
            stream.reconfigure(errors="backslashreplace")
    parser = build_parser()
    args = parser.parse_args(argv)
    if args.version:
        from importlib.metadata import version

        print("shoal", version("shoal-fisheries"))
        return 0
    if "command" not in args:
        parser.print_help(sys.stderr)
        return 2
    try:
        from fisheries.translation import choice

        choice.code()  # an unknown language is refused by the commands that read no settings too
        return args.command(args)
    except InputError as error:
        print(f"shoal: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has gone
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
