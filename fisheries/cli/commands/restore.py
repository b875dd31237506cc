"""Load a backup, all or nothing.

Every table's count of rows and every assessment's hash are checked before anything is kept.
"""

import argparse
from pathlib import Path

from plugins.language import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("backup", type=Path, metavar="IN", help=_("a file that `shoal backup` wrote"))
    parser.add_argument(
        "--replace", action="store_true", help=_("replace existing data, after backing it up")
    )


def run(args: argparse.Namespace) -> int:
    from fisheries.startup import setup_django

    setup_django()

    from fisheries.backup.services import restore

    manifest, kept = restore(args.backup, replace=args.replace)
    if kept:
        print(_("The data that were here are in {path}.").format(path=kept))
    message = _("Restored the backup of {time} UTC, and checked it: {contents}.")
    print(message.format(time=f"{manifest.created:%Y-%m-%d %H:%M}", contents=manifest.in_words))
    return 0
