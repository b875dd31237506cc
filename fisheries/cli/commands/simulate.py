"""Write a simulated survey whose truth is known.

The CSV file has one row a fish, each marked as simulated. The true parameters go to a JSON file beside
it, under the names of Shoal's estimates, so that `shoal assess` can be checked against them.
"""

import argparse
import csv
import dataclasses
import datetime as dt
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from plugins.findings import InputError
from plugins.language import _

if TYPE_CHECKING:
    from analyses.simulation import Design, SimulatedSurvey, TrueStock

_MOST_FISH = 5_000_000
_MOST_MONTHS = 1200


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.csv", help=_("the survey file to write"))
    parser.add_argument("--truth", type=Path, metavar="OUT.json", help=_("default: OUT.truth.json"))
    parser.add_argument(
        "--seed", type=int, default=1, help=_("the same seed gives the same fish (default 1)")
    )
    parser.add_argument("--months", type=int, metavar="N", help=_("monthly samples (default 12)"))
    parser.add_argument("--fish-per-month", type=int, metavar="N", help=_("fish in a sample (default 150)"))
    parser.add_argument(
        "--random",
        action="store_true",
        help=_("draw the stock and the design by the seed, as in the benchmark"),
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=_(
            "a true value, such as linf_cm=40, k=0.6, m=0.9, f=1.1, c=0.5, second_pulse_share=0.3, "
            "dome=0.7, all_year_share=1, f_before=0.4, school_size=5 or start=2022-01-15"
        ),
    )
    parser.add_argument("--force", action="store_true", help=_("replace files that exist"))


def run(args: argparse.Namespace) -> int:
    from analyses.simulation import simulate

    truth_path = args.truth or args.out.parent / f"{args.out.stem}.truth.json"
    if truth_path.resolve() == args.out.resolve():
        raise InputError(_("The survey and its truth need a file each. Give --truth another name."))
    for path in (args.out, truth_path):
        if path.exists() and not args.force:
            message = _("{path} exists. Choose another name, or add --force to replace it.")
            raise InputError(message.format(path=path))
    stock, design = _case(args)
    survey = simulate(stock, design, args.seed)
    truth = {
        "schema": "shoal.simulation/1",
        "simulated": True,
        "seed": args.seed,
        "truth": stock.truth(),
        "design": dataclasses.asdict(design),
    }
    try:
        _write_survey(survey, args.out)
        truth_path.write_text(json.dumps(truth, indent=2, default=str) + "\n", encoding="utf-8")
    except OSError as error:
        message = _("Cannot write {path}: {cause}. Choose another place.")
        raise InputError(message.format(path=error.filename, cause=error.strerror)) from error
    message = _("Wrote {count:,} simulated fish to {survey}, and their truth to {truth}.")
    print(message.format(count=survey.length_cm.size, survey=args.out, truth=truth_path))
    return 0


def _case(args: argparse.Namespace) -> "tuple[TrueStock, Design]":
    from analyses.simulation import Design, TrueStock, random_case

    if args.seed < 0:
        raise InputError(_("The seed is negative. Give a whole number from 0 up."))
    stock, design = random_case(args.seed) if args.random else (TrueStock(), Design())
    of_stock, of_design = dataclasses.asdict(stock), dataclasses.asdict(design)
    for name in ("months", "fish_per_month"):
        if getattr(args, name) is not None:
            of_design[name] = getattr(args, name)
    for setting in args.set:
        name, _sign, text = (part.strip() for part in setting.partition("="))
        if name not in of_stock | of_design:
            message = _("--set has no {name!r}. Choose from: {names}.")
            raise InputError(message.format(name=name, names=", ".join(of_stock | of_design)))
        (of_stock if name in of_stock else of_design)[name] = _value(name, text)
    try:
        stock, design = TrueStock(**of_stock), Design(**of_design)
    except ValueError as error:
        raise InputError(_("That stock cannot be simulated: {cause}.").format(cause=error)) from error
    if design.months > _MOST_MONTHS or design.months * design.fish_per_month > _MOST_FISH:
        message = _("The limits are {months:,} months and {fish:,} fish. Ask for fewer.")
        raise InputError(message.format(months=_MOST_MONTHS, fish=_MOST_FISH))
    return stock, design


def _value(name: str, text: str) -> Any:
    try:
        if name == "start":
            return dt.date.fromisoformat(text)
        return int(text) if name in ("months", "fish_per_month") else float(text)
    except ValueError as error:
        if name == "start":
            message = _("--set {name} cannot be {value!r}. Give a date such as 2022-01-15.")
        else:
            message = _("--set {name} cannot be {value!r}. Give a number.")
        raise InputError(message.format(name=name, value=text)) from error


def _write_survey(survey: "SimulatedSurvey", path: Path) -> None:
    columns = survey.columns()
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([*columns, "simulated"])
        for start in range(0, survey.length_cm.size, 50_000):
            block = (column[start : start + 50_000].tolist() for column in columns.values())
            writer.writerows((*row, "yes") for row in zip(*block, strict=True))
