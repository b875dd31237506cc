"""Write all the data to one file, while the site runs.

The file restores into SQLite or PostgreSQL, in this or any later release. It holds password hashes and
site positions, so keep it private.
"""

import argparse
from pathlib import Path

from plugins.language import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "out", type=Path, metavar="OUT", help=_("a file, or a folder for one with a dated name")
    )


def run(args: argparse.Namespace) -> int:
    from fisheries.startup import setup_django

    setup_django(migrate=False)

    from fisheries.backup.services import back_up

    path, manifest = back_up(args.out)
    print(_("Wrote {path}: {contents}.").format(path=path, contents=manifest.in_words))
    return 0
