"""Growth from tagged fish that were caught again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.growth_fits import GrowthFit, fabens, gulland_holt
from plugins.analysis import Analysis, Outcome
from plugins.builtin._growth_routine import FittedRoutine, RoutineOptions, growth_quantities
from plugins.context import Context
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Rule, Table
from plugins.findings import Finding
from plugins.formatting import counted
from plugins.hookspecs import hookimpl
from plugins.tablespecs import Column, TableSpec

TAGS = TableSpec(
    "tags",
    "Tag returns",
    (
        Column(
            "release_length_cm", "length at release", "length", ("release length", "length at tagging", "l1")
        ),
        Column("recapture_length_cm", "length at recapture", "length", ("recapture length", "l2")),
        Column("release_date", "date of release", "date", ("tagging date", "date tagged", "date1"), False),
        Column("recapture_date", "date of recapture", "date", ("date recaptured", "date2"), False),
        Column("days", "days at liberty", "number", ("days at large", "days out", "days free"), False),
    ),
    "One row a recaptured fish, with both dates or with the days between them.",
)
_DAYS_A_YEAR = 365.25
_METHODS = {"fabens": ("Fabens", fabens), "gulland_holt": ("Gulland–Holt", gulland_holt)}


class TaggingOptions(RoutineOptions):
    method: Literal["fabens", "gulland_holt"] = Field(
        "fabens", title="Method", description="Gives the estimates. The report shows both methods."
    )
    least_days: float = Field(
        14,
        ge=1,
        le=3650,
        title="Fewest days at liberty",
        description="Fish caught again sooner are left out: their growth is lost in the measuring error.",
    )


@dataclass(frozen=True, eq=False)
class Returns:
    released_cm: Floats
    recaught_cm: Floats
    years: Floats
    fit: GrowthFit
    by_method: Mapping[str, Mapping[str, float]]


class Tagging(FittedRoutine):
    name = "tagging"
    title = "Growth from tagging"
    version = "1.0"
    description = (
        "Fabens's method fits each fish's length at recapture from its length at release and its time at "
        "liberty. Gulland and Holt's regresses growth in a year on mean length, and suits short times at "
        "liberty. Neither gives t0. Where fish differ much in their own L∞, both give it too high."
    )
    references = ("Fabens (1965)", "Gulland and Holt (1959)")
    options = TaggingOptions
    tables = (TAGS,)
    provides = growth_quantities(name, "tagging", "linf_cm", "k")
    position = 650

    def compute(self, context: Context, options: TaggingOptions) -> Outcome:
        released, recaught, days = _columns(context.snapshot.tables[TAGS.name])
        sound = (released > 0) & (recaught > 0) & (days >= 0)
        used = sound & (days >= options.least_days)
        returns = released[used], recaught[used], days[used] / _DAYS_A_YEAR
        by_method, fits = {}, {}
        for name, (label, method) in _METHODS.items():
            try:
                fits[name] = method(*returns, self.held(context))
                by_method[label] = fits[name].values
            except CannotEstimate:
                if name == options.method:
                    raise
        fit = fits[options.method]
        findings = self.doubts(fit, options, "Tag more fish, from the smallest to the largest.")
        findings += _left_out(int(np.sum(~sound)), int(np.sum(sound & ~used)), options)
        return Outcome(self.named(options, fit.values), findings, details=Returns(*returns, fit, by_method))

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        tags: Returns = outcome.details
        middles, gains = (tags.released_cm + tags.recaught_cm) / 2, tags.recaught_cm - tags.released_cm
        speeds: list[Layer] = [Points(x=middles, y=gains / tags.years, tone="muted")]
        for label, curve in tags.by_method.items():
            ends = np.array([middles.min(), curve["linf_cm"]])
            speeds.append(Line(x=ends, y=curve["k"] * (curve["linf_cm"] - ends), label=label))
        expected = (tags.released_cm - tags.fit.values["linf_cm"]) * np.expm1(
            -tags.fit.values["k"] * tags.years
        )
        errors: list[Layer] = [Rule(y=0, tone="muted"), Points(x=tags.years, y=gains - expected, tone="main")]
        return [
            Chart(
                name="returns",
                title="Growth of the tagged fish",
                caption="Growth should fall in a line to zero at L∞, and the errors should show no trend.",
                panels=[
                    Panel(layers=speeds, x_label="Mean length (cm)", y_label="Growth (cm a year)"),
                    Panel(layers=errors, x_label="Years at liberty", y_label="Observed − fitted (cm)"),
                ],
                columns=2,
            ),
            Table(
                name="methods",
                title="The two methods",
                columns=["Method", "L∞ (cm)", "K (1/year)", "Fish"],
                rows=[[label, *curve.values(), gains.size] for label, curve in tags.by_method.items()],
            ),
        ]


def _columns(table: pd.DataFrame) -> tuple[Floats, Floats, Floats]:
    """The two lengths, and the days at liberty: from the dates where a row has both."""
    table = table.reindex(columns=[column.name for column in TAGS.columns])
    between = (pd.to_datetime(table["recapture_date"]) - pd.to_datetime(table["release_date"])).dt.days
    days = between.fillna(pd.to_numeric(table["days"])).to_numpy(dtype=np.float64)
    if np.isnan(days).all():
        raise CannotEstimate(
            "no-time-at-liberty",
            "Add the dates of release and recapture, or the days at liberty, to the table.",
        )
    return table["release_length_cm"].to_numpy(), table["recapture_length_cm"].to_numpy(), days


def _left_out(unsound: int, brief: int, options: TaggingOptions) -> list[Finding]:
    findings = []
    if unsound:
        message = (
            f"Left out: {counted(unsound, 'tag return')} without two lengths and a time at liberty, or "
            "recaptured before release. Correct the table."
        )
        findings.append(Finding("tags-left-out", "warning", message))
    if brief:
        message = (
            f"Left out: {counted(brief, 'tag return')} at liberty for under {options.least_days:g} days "
            "(tagging.least_days). If that is most of them, check that the times are in days."
        )
        findings.append(Finding("tags-too-brief", "note", message))
    return findings


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Tagging()]
