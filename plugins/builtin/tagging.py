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
from plugins.hookspecs import hookimpl
from plugins.language import _, gettext_noop, ngettext
from plugins.tablespecs import Column, TableSpec

TAGS = TableSpec(
    "tags",
    _("Tag returns"),
    (  # not translated
        Column(
            "release_length_cm",
            gettext_noop("length at release"),
            "length",
            ("release length", "length at tagging", "l1"),
        ),
        Column(
            "recapture_length_cm", gettext_noop("length at recapture"), "length", ("recapture length", "l2")
        ),
        Column(
            "release_date",
            gettext_noop("date of release"),
            "date",
            ("tagging date", "date tagged", "date1"),
            False,
        ),
        Column(
            "recapture_date", gettext_noop("date of recapture"), "date", ("date recaptured", "date2"), False
        ),
        Column(
            "days",
            gettext_noop("days at liberty"),
            "number",
            ("days at large", "days out", "days free"),
            False,
        ),
    ),
    _("One row a recaptured fish, with both dates or with the days between them."),
)
_DAYS_A_YEAR = 365.25
_METHODS = {"fabens": ("Fabens", fabens), "gulland_holt": ("Gulland–Holt", gulland_holt)}  # not translated


class TaggingOptions(RoutineOptions):
    method: Literal["fabens", "gulland_holt"] = Field(
        "fabens", title=_("Method"), description=_("Gives the estimates. The report shows both methods.")
    )
    least_days: float = Field(
        14,
        ge=1,
        le=3650,
        title=_("Fewest days at liberty"),
        description=_("Fish caught again sooner are left out: their growth is lost in the measuring error."),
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
    title = _("Growth from tagging")
    version = "1.0"
    description = _(
        "Fabens's method fits each fish's length at recapture from its length at release and its time at "
        "liberty. Gulland and Holt's regresses growth in a year on mean length, and suits short times at "
        "liberty. Neither gives t0. Where fish differ much in their own L∞, both give it too high."
    )
    references = ("Fabens (1965)", "Gulland and Holt (1959)")
    options = TaggingOptions
    tables = (TAGS,)
    provides = growth_quantities(name, _("{symbol} by tagging"), "linf_cm", "k")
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
        findings = self.doubts(fit, options, _("Tag more fish, from the smallest to the largest."))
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
                title=_("Growth of the tagged fish"),
                caption=_("Growth should fall in a line to zero at L∞, and the errors should show no trend."),
                panels=[
                    Panel(layers=speeds, x_label=_("Mean length (cm)"), y_label=_("Growth (cm a year)")),
                    Panel(layers=errors, x_label=_("Years at liberty"), y_label=_("Observed − fitted (cm)")),
                ],
                columns=2,
            ),
            Table(
                name="methods",
                title=_("The two methods"),
                columns=[_("Method"), _("L∞ (cm)"), _("K (1/year)"), _("Fish")],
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
        message = ngettext(
            "Left out: {count:,.0f} tag return without two lengths and a time at liberty, or recaptured "
            "before release. Correct the table.",
            "Left out: {count:,.0f} tag returns without two lengths and a time at liberty, or recaptured "
            "before release. Correct the table.",
            unsound,
        ).format(count=unsound)
        findings.append(Finding("tags-left-out", "warning", message))
    if brief:
        message = ngettext(
            "Left out: {count:,.0f} tag return at liberty for under {days:g} days (tagging.least_days). If "
            "that is most of them, check that the times are in days.",
            "Left out: {count:,.0f} tag returns at liberty for under {days:g} days (tagging.least_days). If "
            "that is most of them, check that the times are in days.",
            brief,
        ).format(count=brief, days=options.least_days)
        findings.append(Finding("tags-too-brief", "note", message))
    return findings


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Tagging()]
