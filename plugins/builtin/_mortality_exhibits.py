"""The figures and tables of the mortality analysis. Each function gives none where it lacks an input."""

from collections.abc import Iterator

import numpy as np

from analyses.arrays import Floats
from analyses.catch_curve import CatchCurve, Mask, capture_probabilities, years_in_class
from analyses.growth import longevity
from analyses.natural_mortality import ESTIMATORS, Estimator
from analyses.rates import RATES, survival
from plugins.builtin._draws import Read, band, points, pooled, with_bounds
from plugins.builtin._life import QUARTILES, selection_ogive
from plugins.builtin._mortality_findings import FORMULAS
from plugins.context import SUPPLIED, Context
from plugins.exhibits import Band, Chart, Layer, Line, Panel, Points, Rule, Table
from plugins.formatting import number
from plugins.language import _, pgettext
from plugins.quantities import STANDARD

_AGE = _("Age since length zero (years)")
_SYMBOLS = {"linf_cm": "L∞", "k": "K", "tm": "tm"}


def catch_curve(context: Context, curve: CatchCurve | None) -> Iterator[Chart | Table]:
    if curve is None or not np.isfinite(curve.log_rates).any():
        return
    mids = context.lfq.mids_cm
    yield catch_curve_chart(
        context, curve, _("Length-converted catch curve"), _("Each point is a length class.")
    )
    years = years_in_class(context.lfq.edges_cm, context["linf_cm"], context["k"])
    used_words = np.where(curve.used, _("yes"), _("no"))
    yield Table(
        name="catch-curve-points",
        title=_("Points of the catch curve"),
        caption=_("Δt is the time taken to grow through the class. A class that reaches L∞ has none."),
        columns=[
            _("Mid-length (cm)"),
            _("Fish, pooled"),
            _("Age (years)"),
            _("Δt (years)"),
            "ln(N/Δt)",
            _("Used"),
        ],
        rows=[
            list(row)
            for row in zip(mids, pooled(context), curve.ages, years, curve.log_rates, used_words, strict=True)
        ],
    )


def catch_curve_chart(context: Context, curve: CatchCurve, title: str, points_are: str) -> Chart:
    """`points_are` is the caption's first sentence."""
    layers, caption = _line(curve)
    layers += class_points(context, curve.ages, curve.log_rates, curve.used)
    return Chart(
        name="catch-curve",
        title=title,
        caption=f"{points_are} {caption}",
        panels=[Panel(layers=layers, x_label=_AGE, y_label="ln(N/Δt)")],
        pick_options=["first_length_cm", "last_length_cm"],
    )


def class_points(context: Context, x: Floats, y: Floats, in_line: Mask) -> Iterator[Points]:
    """One point a class, filled if the line runs through it. A click picks the class's midpoint."""
    for label, used in ((_("Used"), True), (_("Not used"), False)):
        chosen = np.isfinite(x + y) & (in_line == used)
        if chosen.any():
            place = {"x": x[chosen], "y": y[chosen], "picks": context.lfq.mids_cm[chosen]}
            yield Points(**place, label=label, tone="main" if used else "muted", hollow=not used)


def _line(curve: CatchCurve) -> tuple[list[Layer], str]:
    if np.isnan(curve.z):
        return [], _("No falling line runs through three or more of them, so they give no Z.")
    line = curve.line
    ages = np.linspace(curve.ages[curve.used].min(), curve.ages[curve.used].max(), 25)
    heights, margins = line.intercept + line.slope * ages, line.t95 * line.se_at(ages)
    low, high = curve.z_interval
    layers: list[Layer] = [
        Band(
            x=ages,
            low=heights - margins,
            high=heights + margins,
            label=_("95% band of the line"),
            tone="main",
        ),
        Line(x=ages, y=heights, label=_("Z = {z} a year").format(z=number(float(curve.z))), tone="main"),
    ]
    caption = _(
        "The line through {count:.0f} of them falls at Z = {z} a year (r² = {r2:.3f}; {low} to {high} if the "
        "growth curve is exact)."
    ).format(count=line.n, z=number(float(curve.z)), r2=line.r2, low=number(low), high=number(high))
    return layers, caption


def rates(context: Context, estimator: Estimator | None) -> Iterator[Table]:
    rows = [
        [STANDARD[name].label, *with_bounds(context.estimates[name]), _source(context, name)]
        for name in (*RATES, *QUARTILES)
        if context.has(name)
    ]
    if rows:
        caption = _("Rates are per year, and lengths in cm. Low and high bound 95%.")
        columns = [_("Estimate"), _("Value"), _("Low"), _("High"), _("Source")]
        yield Table(
            name="rates", title=_("Mortality and selection"), caption=caption, columns=columns, rows=rows
        )
    if not any(context.has(f"m_{name}") for name in ESTIMATORS):
        return
    in_use = estimator if estimator and context.get(f"m_{estimator.name}") == context.get("m") else None
    z = context.get("z", np.nan)
    yield Table(
        name="natural-mortality",
        title=_("Natural mortality by each formula"),
        caption=_(
            "M is per year. Low and high bound 95%, with the formula's own error. E is what the same Z "
            "gives with that M. A formula with no value lacks its input."
        ),
        columns=[
            _("Formula"),
            pgettext("the inputs of a formula", "From"),
            "M",
            _("Low"),
            _("High"),
            "E",
            _("In use"),
        ],
        rows=[
            [
                FORMULAS[name],
                ", ".join(_SYMBOLS.get(name, STANDARD[name].label) for name in each.inputs),
                *with_bounds(context.estimates.get(f"m_{name}")),
                np.maximum(1 - context.get(f"m_{name}", np.nan) / z, 0.0),
                _("yes") if each is in_use else _("no"),
            ]
            for name, each in ESTIMATORS.items()
        ],
    )


def _source(context: Context, name: str) -> str | None:
    return _("supplied") if context.source(name) == SUPPLIED else context.source(name)


def capture(context: Context, curve: CatchCurve | None) -> Iterator[Chart]:
    if not all(map(context.has, QUARTILES)):
        return
    l25, l50, l75 = (context[name] for name in QUARTILES)
    reach = max(2.5 * (l75 - l25), 0.2 * l50)
    lengths = np.linspace(max(l50 - reach, 0), l50 + reach, 80)
    layers: list[Layer] = [
        *band(lengths, selection_ogive(context.draws).at(lengths)),
        Line(x=lengths, y=selection_ogive(points(context)).at(lengths), label=_("Ogive in use"), tone="main"),
        Rule(x=l50, label=_("L50 = {length} cm").format(length=number(l50)), tone="muted"),
    ]
    if curve is not None:
        shares = capture_probabilities(curve, context["z"] if context.source("z") == SUPPLIED else curve.z)
        seen = np.isfinite(shares)
        if seen.any():
            x, y = context.lfq.mids_cm[seen], np.minimum(shares[seen], 1)
            layers.append(Points(x=x, y=y, label=_("From the catch curve"), tone="second"))
    yield Chart(
        name="capture",
        title=_("Probability of capture"),
        caption=_(
            "The gear takes a quarter of the fish that it meets at {l25} cm, half at {l50} cm and three "
            "quarters at {l75} cm."
        ).format(l25=number(l25), l50=number(l50), l75=number(l75)),
        panels=[Panel(layers=layers, x_label=_("Length (cm)"), y_label=_("Probability"), y_range=(0, 1.03))],
    )


def survival_curves(context: Context) -> Iterator[Chart]:
    if not all(map(context.has, ("linf_cm", "k", "m", "f", "l50_cm"))):
        return
    ages = np.linspace(0, min(float(longevity(context["k"])), 5 / context["m"]), 81)

    def alive(read: Read, effort: float) -> Floats:
        return survival(
            ages, read("linf_cm"), read("k"), read("m"), effort * read("f"), selection_ogive(read)
        )

    layers: list[Layer] = [
        *band(ages, alive(context.draws, 1), _("95% interval, fished")),
        Line(x=ages, y=alive(points(context), 0), label=_("Unfished"), tone="second", dashed=True),
        Line(x=ages, y=alive(points(context), 1), label=_("Fished as now"), tone="main"),
    ]
    yield Chart(
        name="survival",
        title=_("Survival"),
        caption=_("The share of a cohort still alive at each age. Fishing makes the gap between the curves."),
        panels=[Panel(layers=layers, x_label=_AGE, y_label=_("Share alive"), y_range=(0, 1))],
    )
