"""The length-weight relation and the condition of the fish."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, stdtrit

from analyses.arrays import CannotEstimate, Floats
from analyses.length_weight import (
    LengthWeight,
    fit_length_weight,
    fulton_k,
    relative_condition,
    weight_at_length,
)
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._draws import Read, band, floats, normal_errors, points
from plugins.context import Context
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Rule, Table
from plugins.findings import Finding
from plugins.formatting import month_abbr, number
from plugins.hookspecs import hookimpl
from plugins.language import _, ngettext, reason
from plugins.quantities import STANDARD, Quantity, standard

_USUAL_B = (2.3, 3.7)
_USUAL_FULTON_K = (0.03, 8.0)  # from pipefish to boxfish; a slip of unit moves it a thousandfold
_POSSIBLE_FULTON_K = (0.01, 150.0)  # of any animal, crabs and clams included
_OUTLYING_SDS = 5
_MIDDLING_CM = 20
_MOST_POINTS = 1500
_SEXES = {"female": _("Female"), "male": _("Male")}


@dataclass(frozen=True, eq=False)
class Weighed:
    """The weighed fish, with their `fulton_k` and `kn`, and the line through them."""

    fish: pd.DataFrame
    fit: LengthWeight


class LengthAndWeight(Analysis):
    name = "length_weight"
    title = _("Length and weight")
    version = "1.0"
    description = _(
        "W = a·L^b is fitted by least squares on logarithms, for cm and g. Growth is isometric when a "
        "t-test cannot tell b from 3. Fulton's K is 100·W/L³, and relative condition Kn is W/(a·L^b)."
    )
    references = ("Le Cren (1951)",)
    provides = (
        *standard("a", "b"),
        Quantity("fulton_k", _("Mean condition, Fulton's K")),
        Quantity("mean_kn", _("Mean relative condition, Kn")),
    )
    position = 150

    def compute(self, context: Context, options: Options) -> Outcome:
        recorded = context.snapshot.fish
        fish = recorded[(recorded["weight_g"] > 0) & (recorded["count"] > 0)]
        try:
            fit = _fit(fish)
        except CannotEstimate as error:
            message = " ".join(
                [reason(error), _("Until then, results in g and kg that need them are left out.")]
            )
            lacking = Finding("no-weights" if fish.empty else error.code, "note", message)
            missed = not (context.snapshot.without_fish or (context.has("a") and context.has("b")))
            return Outcome(findings=[lacking] if missed else list(_supplied_for_mm(context)))
        values = floats(_coefficients(context, points(context), fit, fit.line.slope, fit.line.mean_y))
        if not STANDARD["b"].minimum <= values["b"] <= STANDARD["b"].maximum:
            raise CannotEstimate(
                "weights-unrelated",
                "Weight goes with length to the power {b}, where about 3 is expected. Check that the weights "
                "are of single fish, and all in one unit.",
                b=number(values["b"]),
            )
        lengths, weights = fish["length_cm"].to_numpy(), fish["weight_g"].to_numpy()
        fish = fish.assign(
            fulton_k=fulton_k(lengths, weights),
            kn=relative_condition(lengths, weights, values["a"], values["b"]),
        )
        values |= {"fulton_k": _mean(fish, "fulton_k"), "mean_kn": _mean(fish, "kn")}
        free = not (context.has("a") or context.has("b"))
        return Outcome(
            values,
            findings=[*_supplied_for_mm(context), *_doubts(context, fish, fit)],
            intervals={"a": fit.a_interval, "b": fit.b_interval} if free else {},
            details=Weighed(fish, fit),
        )

    def resample(self, context: Context, options: Options, outcome: Outcome) -> dict[str, Floats]:
        if outcome.details is None:
            return {}
        fit = outcome.details.fit
        line = fit.line
        tilt, lift = (stdtrit(line.n - 2, ndtr(normal_errors(context, key))) for key in (0, 1))
        slope, height = line.slope + tilt * line.slope_se, line.mean_y + lift * line.se_at(line.mean_x)
        return _coefficients(context, context.draws, fit, slope, height)

    def present(self, context: Context, options: Options, outcome: Outcome) -> Sequence[Chart | Table]:
        if outcome.details is None:
            return ()
        fish = outcome.details.fish
        by_month = [_condition_chart(fish)] if len(_months(fish)) > 1 else []
        return [_relation_chart(context, fish), _groups_table(fish), *by_month]


def _fit(fish: pd.DataFrame) -> LengthWeight:
    return fit_length_weight(*(fish[name].to_numpy() for name in ("length_cm", "weight_g", "count")))


def _mean(fish: pd.DataFrame, column: str) -> float:
    return float(np.average(fish[column], weights=fish["count"]))


def _coefficients(
    context: Context, read: Read, fit: LengthWeight, slope: Floats, height: Floats
) -> dict[str, Floats]:
    """a and b. With one of them supplied, the other still takes the line through the mean fish."""
    if context.has("a"):
        slope = (height - np.log(read("a"))) / fit.line.mean_x
    b = read("b", slope)
    return {"a": read("a", np.exp(height - b * fit.line.mean_x)), "b": b}


def _supplied_for_mm(context: Context) -> Iterator[Finding]:
    if not (context.has("a") and context.has("b")):
        return
    a, b = context["a"], context["b"]
    weight_g = a * _MIDDLING_CM**b
    if 100 * weight_g / _MIDDLING_CM**3 < _POSSIBLE_FULTON_K[0]:
        message = _(
            "With a = {a:g} and b = {b:g}, a fish of {length} cm weighs {weight} g. Supply a for cm and g: "
            "if this one is for mm, that is {a_for_cm}."
        ).format(a=a, b=b, length=_MIDDLING_CM, weight=number(weight_g), a_for_cm=number(a * 10**b))
        yield Finding("a-implausible", "warning", message)


def _doubts(context: Context, fish: pd.DataFrame, fit: LengthWeight) -> Iterator[Finding]:
    if not _USUAL_B[0] <= fit.b <= _USUAL_B[1]:
        message = _(
            "The weights give b = {b}, and few species lie outside {low} to {high}. Check for mistyped "
            "weights, and weigh fish over a wider range of lengths."
        ).format(b=number(fit.b), low=_USUAL_B[0], high=_USUAL_B[1])
        yield Finding("length-weight-unusual", "warning", message)
    typical = float(fish["fulton_k"].median())
    whole_body = context.stock.length_type not in ("carapace", "mantle")
    impossible = not _POSSIBLE_FULTON_K[0] <= typical <= _POSSIBLE_FULTON_K[1]
    if impossible or (whole_body and not _USUAL_FULTON_K[0] <= typical <= _USUAL_FULTON_K[1]):
        message = _(
            "A typical fish has a Fulton's K of {condition}, where about 1 is usual. Check that mm were not "
            "read as cm, nor kg as g (--length-unit, --weight-unit)."
        ).format(condition=number(typical))
        if impossible:
            message += " " + _(
                "A slip between mm and cm can reverse a verdict, so none is given until they agree."
            )
        yield Finding("condition-implausible", "warning", message, blocking=impossible)
    residuals = np.log(relative_condition(fish["length_cm"], fish["weight_g"], fit.a, fit.b))
    far = np.abs(residuals) > max(_OUTLYING_SDS * float(fit.line.residual_sd), np.log(1.5))
    if far.any():
        worst = fish.iloc[int(np.argmax(np.abs(residuals)))]
        count = fish["count"][far].sum()
        message = ngettext(
            "The length-weight line is far from {count:,.0f} fish, such as {weight:g} g at {length:g} cm. "
            "They were kept. Check them against the field sheets.",
            "The length-weight line is far from {count:,.0f} fish, such as {weight:g} g at {length:g} cm. "
            "They were kept. Check them against the field sheets.",
            count,
        ).format(count=count, weight=worst["weight_g"], length=worst["length_cm"])
        yield Finding("weight-outliers", "note", message)


def _relation_chart(context: Context, fish: pd.DataFrame) -> Chart:
    step = -(-len(fish) // _MOST_POINTS)
    shown = fish.sort_values("length_cm", kind="stable").iloc[::step]
    lengths = np.linspace(fish["length_cm"].min(), fish["length_cm"].max(), 60)
    a, b = context["a"], context["b"]
    layers: list[Layer] = [
        Points(x=shown["length_cm"], y=shown["weight_g"], label=_("Fish"), tone="muted", hollow=True),
        *band(lengths, weight_at_length(lengths, context.draws("a")[:, None], context.draws("b")[:, None])),
        Line(x=lengths, y=weight_at_length(lengths, a, b), label=f"W = {a:.4g}·L^{b:.3f}", tone="main"),
    ]
    caption = _("The weighed fish and the fitted curve.")
    if step > 1:
        caption += " " + _("One point in {step} is shown.").format(step=step)
    return Chart(
        name="relation",
        title=_("Weight against length"),
        caption=caption,
        panels=[Panel(layers=layers, x_label=_("Length (cm)"), y_label=_("Weight (g)"), y_range=(0, None))],
    )


def _months(fish: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    months = fish["date"].dt.month
    return [(month_abbr(month), fish[months == month]) for month in range(1, 13) if (months == month).any()]


def _groups_table(fish: pd.DataFrame) -> Table:
    sexes = [(label, fish[fish["sex"] == sex]) for sex, label in _SEXES.items()]
    rows = [
        [label, round(group["count"].sum()), *_fit_cells(group), _mean(group, "fulton_k"), _mean(group, "kn")]
        for label, group in ((_("All"), fish), *sexes, *_months(fish))
        if not group.empty
    ]
    # Translators: a and b are the coefficients of W = a·L^b, and low and high the ends of an interval
    coefficients = ["a", _("a low"), _("a high"), "b", _("b low"), _("b high")]
    fitted = [*coefficients, "r²", "t", "p", _("Growth"), _("Mean factor")]
    return Table(
        name="groups",
        title=_("Length-weight relation and condition, by sex and month"),
        caption=_(
            "Low and high bound 95%. t and p test b = 3. The mean factor turns a·L^b, the median "
            "weight, into the mean. Kn is measured against the curve of all fish."
        ),
        columns=[_("Group"), _("Fish"), *fitted, _("Fulton's K"), "Kn"],
        rows=rows,
    )


def _fit_cells(group: pd.DataFrame) -> list[Any]:
    try:
        fit = _fit(group)
    except CannotEstimate:
        return [None] * 11
    allometry = _("positive allometric") if fit.b > 3 else _("negative allometric")
    growth = _("isometric") if fit.isometry_p >= 0.05 else allometry
    test = [float(fit.line.r2), fit.isometry_t, round(fit.isometry_p, 4), growth]
    return [fit.a, *fit.a_interval, fit.b, *fit.b_interval, *test, fit.back_transform]


def _condition_chart(fish: pd.DataFrame) -> Chart:
    months = _months(fish)
    panels = []
    for column, label in (("kn", _("Relative condition, Kn")), ("fulton_k", _("Fulton's K"))):
        means = np.array([_mean(group, column) for _name, group in months])
        margins = 1.96 * np.array(
            [group[column].std() / group["count"].sum() ** 0.5 for _name, group in months]
        )
        layers: list[Layer] = [
            Rule(y=_mean(fish, column), label=_("All fish"), tone="muted"),
            Points(x=range(len(months)), y=means, low=means - margins, high=means + margins, tone="main"),
        ]
        panels.append(Panel(layers=layers, y_label=label, x_names=[name for name, _group in months]))
    caption = _("Monthly means with 95% intervals. Condition often falls after spawning.")
    return Chart(name="condition", title=_("Condition by month"), caption=caption, panels=panels)


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [LengthAndWeight()]
