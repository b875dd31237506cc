"""Check the arithmetic of a published study.

Recomputes all that can be recomputed from the figures in STUDY.toml, and shows it beside them, with
the likely cause of each difference and its effect on the verdict.
"""

import argparse
from pathlib import Path

from plugins.language import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", type=Path, metavar="STUDY.toml")
    parser.add_argument("--json", action="store_true", help=_("print the result as one JSON object"))


def run(args: argparse.Namespace) -> int:
    from fisheries.audit import report, study
    from fisheries.cli.output import print_json

    result = report.audit(study.load(args.study))
    if args.json:
        print_json(result)
    else:
        print(report.as_text(result))
    return 0
