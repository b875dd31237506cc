"""Load a backup, all or nothing.

Every table's count of rows and every assessment's hash are checked before anything is kept.
"""

import argparse
from pathlib import Path


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("backup", type=Path, metavar="IN", help="a file that `shoal backup` wrote")
    parser.add_argument("--replace", action="store_true", help="replace existing data, after backing it up")


def run(args: argparse.Namespace) -> int:
    from fisheries.startup import setup_django

    setup_django()

    from fisheries.backup.services import restore

    manifest, kept = restore(args.backup, replace=args.replace)
    if kept:
        print(f"The data that were here are in {kept}.")
    print(
        f"Restored the backup of {manifest.created:%Y-%m-%d %H:%M} UTC, and checked it: {manifest.in_words}."
    )
    return 0
