"""Growth from fish of known age."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from pydantic import Field

from analyses import growth
from analyses.arrays import CannotEstimate, Floats
from analyses.growth_fits import GrowthFit, fit_length_at_age, von_bertalanffy_plot
from plugins.analysis import Analysis, Outcome
from plugins.builtin._draws import band
from plugins.builtin._growth_routine import FittedRoutine, RoutineOptions, growth_quantities
from plugins.context import Context
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Table
from plugins.findings import Finding
from plugins.hookspecs import hookimpl
from plugins.language import _, gettext_noop, ngettext
from plugins.quantities import Quantity, rate
from plugins.tablespecs import Column, TableSpec

AGES = TableSpec(
    "length_at_age",
    _("Lengths at age"),
    (  # not translated
        Column("age_years", gettext_noop("age in years"), "number", ("age", "years", "t")),
        Column("length_cm", gettext_noop("length"), "length", ("mean length", "l", "tl")),
        Column("count", gettext_noop("number of fish"), "number", ("n", "number", "fish"), required=False),
    ),
    _("One row an aged fish, or one row an age with its mean length. Give ages with their part of a year."),
)
_ENOUGH_FISH, _ENOUGH_AGES = 10, 3  # to run unasked
_OLDEST = 300
_MOST_POINTS = 1500


class LengthAtAgeOptions(RoutineOptions):
    weighting: Literal["fish", "ages"] = Field(
        "fish",
        title=_("Equal weight to"),
        description=_("Each fish, or each whole year of age, so that many young do not outweigh a few old."),
    )


@dataclass(frozen=True, eq=False)
class Aged:
    age: Floats
    length_cm: Floats
    weights: Floats
    fit: GrowthFit


class LengthAtAge(FittedRoutine):
    name = "length_at_age"
    title = _("Growth from length at age")
    version = "1.0"
    description = _(
        "The von Bertalanffy curve is fitted by least squares to the aged fish among those measured, and to "
        "the table of lengths at age. The von Bertalanffy plot, of −ln(1 − L/L∞) on age, gives K and t0 "
        "again at that L∞, and shows whether the curve suits the fish."
    )
    references = ("Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",)
    options = LengthAtAgeOptions
    optional_tables = (AGES,)
    feeds = ("linf_cm", "k", "t0")
    provides = (
        *growth_quantities(name, _("{symbol} by length at age"), *feeds),
        rate("bertalanffy_plot_k", _("K by the von Bertalanffy plot")),
        Quantity(
            "bertalanffy_plot_t0", _("t0 by the von Bertalanffy plot"), gettext_noop("year"), positive=False
        ),
    )
    position = 640

    def wanted(self, context: Context) -> bool:
        fish = _aged_fish(context)
        enough = fish["count"].sum() >= _ENOUGH_FISH and fish["age_years"].nunique() >= _ENOUGH_AGES
        return AGES.name in context.snapshot.tables or bool(enough)

    def compute(self, context: Context, options: LengthAtAgeOptions) -> Outcome:
        rows = _aged_fish(context)
        usable = rows["age_years"].between(0, _OLDEST) & (rows["length_cm"] > 0) & (rows["count"] > 0)
        if not usable.any():
            raise CannotEstimate(
                "no-ages",
                "No fish has an age. Add an age column, or give --table {table}=FILE.",
                table=AGES.name,
            )
        age, length_cm, count = rows[usable].to_numpy(dtype=np.float64).T
        _years, year = np.unique(np.floor(age), return_inverse=True)
        weights = 1 / np.bincount(year, count)[year] if options.weighting == "ages" else 1.0
        fit = fit_length_at_age(age, length_cm, count, self.held(context), weights)
        values = self.named(options, fit.values)
        line = von_bertalanffy_plot(age, length_cm, fit.values["linf_cm"], count * weights)
        if line.slope > 0:
            values["bertalanffy_plot_k"] = float(line.slope)
            values["bertalanffy_plot_t0"] = float(-line.intercept / line.slope)
        findings = self.doubts(fit, options, _("Age more fish, the smallest and the largest above all."))
        if not usable.all():
            left_out = (~usable).sum()
            message = ngettext(
                "{analysis} left out {count:,.0f} row without a length, a count above zero and an age from 0 "
                "to {oldest} years. Correct them.",
                "{analysis} left out {count:,.0f} rows without a length, a count above zero and an age from "
                "0 to {oldest} years. Correct them.",
                left_out,
            ).format(analysis=self.title, count=left_out, oldest=_OLDEST)
            findings.append(Finding("ages-left-out", "warning", message))
        return Outcome(values, findings, details=Aged(age, length_cm, count * weights, fit))

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        aged: Aged = outcome.details
        ages = np.linspace(0, 1.1 * aged.age.max(), 60)
        drawn = aged.fit.draws(context.rng(), context.draw_count)
        curves = growth.length_at_age(ages[:, None], **drawn).T
        shown = slice(None, None, -(-aged.age.size // _MOST_POINTS))
        layers: list[Layer] = [
            *band(ages, np.maximum(curves, 0), _("Curve")),
            Line(
                x=ages, y=growth.length_at_age(ages, **aged.fit.values).clip(0), label=_("Curve"), tone="main"
            ),
            Points(x=aged.age[shown], y=aged.length_cm[shown], label=_("Aged fish"), tone="second"),
        ]
        curve = Panel(layers=layers, x_label=_("Age (years)"), y_label=_("Length (cm)"), y_range=(0, None))
        return [
            Chart(
                name="ages",
                title=_("Length at age, and the von Bertalanffy plot"),
                caption=_("In the second panel the points should be straight; the line crosses zero at t0."),
                panels=[curve, _straightened(aged, shown)],
                columns=2,
            )
        ]


def _aged_fish(context: Context) -> pd.DataFrame:
    """Age, length and count, from the measured fish and from the table."""
    fish, columns = context.snapshot.fish, [column.name for column in AGES.columns]
    frames = [fish.loc[fish["age_years"].notna() & (fish["count"] > 0), columns]]
    if AGES.name in context.snapshot.tables:
        frames.append(context.snapshot.tables[AGES.name].reindex(columns=columns).fillna({"count": 1.0}))
    return pd.concat(frames, ignore_index=True)


def _straightened(aged: Aged, shown: slice) -> Panel:
    linf_cm = aged.fit.values["linf_cm"]
    line = von_bertalanffy_plot(aged.age, aged.length_cm, linf_cm, aged.weights)
    ends = np.array([min(0.0, aged.fit.values["t0"]), aged.age.max()])
    layers: list[Layer] = [
        Line(x=ends, y=line.intercept + line.slope * ends, label=_("Line"), tone="main"),
        Points(x=aged.age[shown], y=growth.age_at_length(aged.length_cm[shown], linf_cm, 1), tone="second"),
    ]
    return Panel(layers=layers, x_label=_("Age (years)"), y_label="−ln(1 − L/L∞)")


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [LengthAtAge()]
