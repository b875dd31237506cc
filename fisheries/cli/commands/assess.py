"""Assess a stock from a file of lengths.

Runs the whole chain, from growth to the verdict, with no database. FILE may also be an assessment's
data package, which gives that assessment's numbers again.
"""

import argparse
import atexit
import gc
from pathlib import Path

from fisheries.cli.reading import add_reading_flags
from plugins.language import _

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--json", action="store_true", help=_("print the result as one JSON object"))
    parser.add_argument("--report", type=Path, metavar="OUT.html", help=_("write a report with every figure"))

    add = parser.add_argument_group(_("the assessment")).add_argument
    add(
        "--method",
        choices=("integrated", "classic"),
        help=_("one likelihood (the default), or FiSAT's chain"),
    )
    add("--temperature", type=float, metavar="C", help=_("mean water temperature in °C, for Pauly's M"))
    add("--catch-kg", type=float, metavar="N", help=_("a year's landings; never the weight of the sample"))
    add("--draws", type=int, metavar="N", help=_("draws behind the intervals (default 300; 0 gives none)"))
    add("--seed", type=int, metavar="N", help=_("of the draws and searches (default 1)"))
    for flag, metavar, about in (
        ("--fix", "ESTIMATE=VALUE", _("supply an estimate in place of fitting it; lengths are in cm")),
        ("--fix-sd", "ESTIMATE=SD", _("the SD of a supplied estimate's logarithm; without it, it is exact")),
        ("--fix-source", "ESTIMATE=TEXT", _("where a supplied estimate comes from")),
        ("--set", "PLUGIN.OPTION=VALUE", _("set an option; `shoal plugins` lists them")),
        (
            "--reference",
            "POINT=VALUE",
            _("set a reference point, as in fishing_target=f_01 or spr_limit=0.25"),
        ),
        ("--rule", "RULE=VALUE", _("a rule in force: minimum_length_cm=20 or closed_months=6,7")),
        ("--run", "PLUGIN", _("run an analysis that does not run by default")),
        ("--skip", "PLUGIN", _("leave an analysis out")),
        ("--with", "FILE", _("read another file of the same stock, such as weights, landings or effort")),
        ("--table", "NAME=FILE", _("give an analysis its own table, such as tag returns")),
    ):
        add(flag, action="append", default=[], metavar=metavar, help=about)
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> int:
    # The libraries make a great many objects that last. Looking among them for garbage, as they load and
    # again at exit, would take a quarter of the command's time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)

    from fisheries.cli import assessing, output
    from plugins import pipeline

    if args.report:
        output.check_writable(args.report, [args.file, *map(Path, getattr(args, "with"))])
    snapshot, request = assessing.inputs(args)
    with output.progress_bar() as progress:
        result = pipeline.run(snapshot, request, progress=progress, exhibits=bool(args.report))
    assessment = result.to_json()
    if args.json:
        output.print_json(assessment)
    else:
        from fisheries.reports.text import summary

        print(summary(assessment, notes=[finding.code for finding in snapshot.findings]))
    if args.report:
        from fisheries.reports import render_report

        title = snapshot.stock.name or snapshot.stock.species or args.file.name
        output.write(args.report, render_report(assessment, result.sections, title))
    return 0
