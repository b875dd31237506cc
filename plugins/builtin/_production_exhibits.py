"""The figures and tables of surplus production."""

from collections.abc import Mapping

import numpy as np

from analyses.arrays import Floats
from analyses.production.dynamic import DynamicFit
from analyses.production.equilibrium import Equilibrium
from plugins.builtin._catch_and_effort import Series
from plugins.builtin._draws import band, with_bounds
from plugins.builtin._production_checks import Check
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Layer, Line, Panel, Points, Rule, Table

_RATE = "Catch rate (kg a unit of effort)"


def _by_year(layers: list[Layer], label: str) -> Panel:
    return Panel(layers=layers, x_label="Year", x_scale="whole", y_label=label, y_range=(0, None))


def _fitted(years: Floats, draws: Floats) -> list[Layer]:
    return [*band(years, draws), Line(x=years, y=np.median(draws, axis=0), label="Fitted", tone="main")]


def history(context: Context, series: Series, fit: DynamicFit, sound: bool) -> Chart:
    years, limit = series.years, context.stock.reference_points.b_over_bmsy_limit
    catch: list[Layer] = [
        Bars(x=years, y=series.catch_kg / 1000, tone="muted"),
        Rule(y=float(np.median(fit.parameters.msy)) / 1000, label="MSY", tone="caution"),
    ]
    seen = Points(x=years, y=series.rate, label="Recorded", tone="second")
    doubt = "" if sound else " This fit did not pass the checks below, so the verdict does not use it."
    return Chart(
        name="history",
        title="The stock through the years",
        caption="The catch, the catch rate that the model follows, and the biomass and fishing that it "
        f"implies, each over its level at MSY.{doubt}",
        panels=[
            _by_year(catch, "Catch (t)"),
            _by_year([*_fitted(years, fit.catch_rates), seen], _RATE),
            _by_year([*_fitted(years, fit.b_over_bmsy), Rule(y=limit, label="Limit", tone="bad")], "B/Bmsy"),
            _by_year([*_fitted(years, fit.f_over_fmsy), Rule(y=1, label="Fmsy", tone="bad")], "F/Fmsy"),
        ],
        columns=2,
    )


def checks_table(checks: list[Check]) -> Table:
    return Table(
        name="checks",
        title="Can catch and effort carry a verdict?",
        caption="The verdict uses the fit only if it passes every check. Highest and lowest are of "
        "three-year means.",
        columns=["Check", "These data", "Wanted", "Result"],
        rows=[
            [each.label, each.found, each.wanted, "Passed" if each.passed else "Failed"] for each in checks
        ],
    )


def equilibrium_chart(series: Series, curves: Mapping[str, Equilibrium]) -> Chart:
    effort = np.linspace(0, 1.25 * np.nanmax(series.effort), 80)
    rates: list[Layer] = [Points(x=series.effort, y=series.rate, label="Years", tone="muted")]
    catches: list[Layer] = [Points(x=series.effort, y=series.catch_kg / 1000, label="Years", tone="muted")]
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
        "The top of each curve of catch is its MSY. The curves take every year as a steady state, and so "
        "tend to overstate it."
        if falling
        else "The catch rate does not fall as effort rises, so there is no curve."
    )
    return Chart(
        name="equilibrium",
        title="Catch against effort",
        caption=reading,
        panels=[
            Panel(layers=layers, x_label="Effort", y_label=label, x_range=(0, None), y_range=(0, None))
            for layers, label in ((rates, _RATE), (catches, "Catch (t)"))
        ],
        columns=2,
    )


def estimates_table(context: Context, labels: Mapping[str, str]) -> Table:
    return Table(
        name="estimates",
        title="Estimates from catch and effort",
        caption="Low and high bound 95%. Effort is in the unit that it was recorded in.",
        columns=["Estimate", "Value", "Low", "High"],
        rows=[[label, *with_bounds(context.estimates[name])] for name, label in labels.items()],
    )


def years_table(series: Series, fit: DynamicFit | None) -> Table:
    columns = {"Catch (kg)": series.catch_kg, "Effort": series.effort, "Catch rate": series.rate}
    if fit:
        columns["Biomass (kg)"] = np.median(fit.b_over_bmsy * fit.parameters.bmsy[:, None], axis=0)
        columns["B/Bmsy"] = np.median(fit.b_over_bmsy, axis=0)
        columns["F/Fmsy"] = np.median(fit.f_over_fmsy, axis=0)
    return Table(
        name="years",
        title="Catch and effort by year",
        caption="With several gears, effort is what the one gear would have needed to land the whole catch.",
        columns=["Year", *columns],
        rows=[[f"{year:.0f}", *row] for year, *row in zip(series.years, *columns.values(), strict=True)],
    )
