"""Show what a file holds, and how Shoal reads it.

Needs no database. Exits 2, with a question, where the file leaves something open.
"""

import argparse
from pathlib import Path

from fisheries.cli.reading import add_reading_flags, read_from_args
from plugins.language import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help=_("CSV, text, XLSX, XLS, ODS, or a form's ZIP")
    )
    parser.add_argument("--json", action="store_true", help=_("print one JSON object"))
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> int:
    from fisheries.cli.output import print_json
    from fisheries.tables.describing import describe

    reading = read_from_args(args.file, args)
    if args.json:
        print_json(reading.to_json())
    else:
        print(describe(reading))
    return 0
