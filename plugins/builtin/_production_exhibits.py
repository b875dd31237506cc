"""The figures and tables of surplus production."""

from collections.abc import Mapping

import numpy as np

from analyses.arrays import Floats
from analyses.production.dynamic import DynamicFit
from analyses.production.equilibrium import Equilibrium
from plugins.builtin._catch_and_effort import Series
from plugins.builtin._comparisons import FMSY
from plugins.builtin._draws import band, with_bounds
from plugins.builtin._production_checks import Check
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Layer, Line, Panel, Points, Rule, Table
from plugins.language import _, pgettext

_RATE = _("Catch rate (kg a unit of effort)")


def _by_year(layers: list[Layer], label: str) -> Panel:
    return Panel(layers=layers, x_label=_("Year"), x_scale="whole", y_label=label, y_range=(0, None))


def _fitted(years: Floats, draws: Floats) -> list[Layer]:
    return [*band(years, draws), Line(x=years, y=np.median(draws, axis=0), label=_("Fitted"), tone="main")]


def history(context: Context, series: Series, fit: DynamicFit, sound: bool) -> Chart:
    years, limit = series.years, context.stock.reference_points.b_over_bmsy_limit
    catch: list[Layer] = [
        Bars(x=years, y=series.catch_kg / 1000, tone="muted"),
        Rule(y=float(np.median(fit.parameters.msy)) / 1000, label=_("MSY"), tone="caution"),
    ]
    seen = Points(x=years, y=series.rate, label=_("Recorded"), tone="second")
    caption = _(
        "The catch, the catch rate that the model follows, and the biomass and fishing that it implies, each "
        "over its level at MSY."
    )
    if not sound:
        caption += " " + _("This fit did not pass the checks below, so the verdict does not use it.")
    return Chart(
        name="history",
        title=_("The stock through the years"),
        caption=caption,
        panels=[
            _by_year(catch, _("Catch (t)")),
            _by_year([*_fitted(years, fit.catch_rates), seen], _RATE),
            _by_year(
                [*_fitted(years, fit.b_over_bmsy), Rule(y=limit, label=_("Limit"), tone="bad")], _("B/Bmsy")
            ),
            _by_year([*_fitted(years, fit.f_over_fmsy), Rule(y=1, label=FMSY, tone="bad")], _("F/Fmsy")),
        ],
        columns=2,
    )


def checks_table(checks: list[Check]) -> Table:
    passed, failed = pgettext("result of a check", "Passed"), pgettext("result of a check", "Failed")
    return Table(
        name="checks",
        title=_("Can catch and effort carry a verdict?"),
        caption=_(
            "The verdict uses the fit only if it passes every check. Highest and lowest are of three-year "
            "means."
        ),
        columns=[_("Check"), _("These data"), _("Wanted"), _("Result")],
        rows=[[each.label, each.found, each.wanted, passed if each.passed else failed] for each in checks],
    )


def equilibrium_chart(series: Series, curves: Mapping[str, Equilibrium]) -> Chart:
    effort = np.linspace(0, 1.25 * np.nanmax(series.effort), 80)
    rates: list[Layer] = [Points(x=series.effort, y=series.rate, label=_("Years"), tone="muted")]
    catches: list[Layer] = [Points(x=series.effort, y=series.catch_kg / 1000, label=_("Years"), tone="muted")]
    falling = {shape: curve for shape, curve in curves.items() if np.isfinite(curve.msy)}
    for shape, curve in falling.items():
        fox = shape == "fox"
        for layers, y in (
            (rates, curve.catch_rate(effort)),
            (catches, effort * curve.catch_rate(effort) / 1000),
        ):
            layers.append(
                Line(x=effort, y=y, label=shape.title(), tone="second" if fox else "main", dashed=fox)
            )
    reading = (
        _(
            "The top of each curve of catch is its MSY. The curves take every year as a steady state, and so "
            "tend to overstate it."
        )
        if falling
        else _("The catch rate does not fall as effort rises, so there is no curve.")
    )
    return Chart(
        name="equilibrium",
        title=_("Catch against effort"),
        caption=reading,
        panels=[
            Panel(layers=layers, x_label=_("Effort"), y_label=label, x_range=(0, None), y_range=(0, None))
            for layers, label in ((rates, _RATE), (catches, _("Catch (t)")))
        ],
        columns=2,
    )


def estimates_table(context: Context, labels: Mapping[str, str]) -> Table:
    return Table(
        name="estimates",
        title=_("Estimates from catch and effort"),
        caption=_("Low and high bound 95%. Effort is in the unit that it was recorded in."),
        columns=[_("Estimate"), _("Value"), _("Low"), _("High")],
        rows=[[label, *with_bounds(context.estimates[name])] for name, label in labels.items()],
    )


def years_table(series: Series, fit: DynamicFit | None) -> Table:
    columns = {_("Catch (kg)"): series.catch_kg, _("Effort"): series.effort, _("Catch rate"): series.rate}
    if fit:
        columns[_("Biomass (kg)")] = np.median(fit.b_over_bmsy * fit.parameters.bmsy[:, None], axis=0)
        columns[_("B/Bmsy")] = np.median(fit.b_over_bmsy, axis=0)
        columns[_("F/Fmsy")] = np.median(fit.f_over_fmsy, axis=0)
    return Table(
        name="years",
        title=_("Catch and effort by year"),
        caption=_(
            "With several gears, effort is what the one gear would have needed to land the whole catch."
        ),
        columns=[_("Year"), *columns],
        rows=[[f"{year:.0f}", *row] for year, *row in zip(series.years, *columns.values(), strict=True)],
    )
