"""Long-run yield and its value for each gear, at other levels of fishing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.catch_curve import years_in_class
from analyses.length_weight import weight_at_length
from analyses.thompson_bell import SharedStock, best_effort, predict, share_stock
from analyses.vpa import length_vpa
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._draws import Read, points
from plugins.builtin._fleets import GEARS, PRICES, Fleets, read_fleets
from plugins.builtin.vpa import starting_e
from plugins.context import Context
from plugins.exhibits import Chart, Layer, Line, Panel, Rule, Table
from plugins.findings import Finding
from plugins.hookspecs import hookimpl
from plugins.language import _, pgettext
from plugins.quantities import Quantity

_ANY_A = 0.01  # without weights only ratios are given, and a cancels from them


class ThompsonBellOptions(Options):
    highest_effort: float = Field(
        3.0,
        ge=1.5,
        le=20,
        title=_("Highest effort"),
        description=_("The curves end at this multiple of today's."),
    )
    terminal_e: float | None = Field(
        None,
        ge=0.01,
        lt=1,
        title=_("E of the largest fish"),
        description=_("Starts the VPA. Empty takes the assessment's E, kept within 0.1 to 0.9."),
    )


@dataclass(frozen=True, eq=False)
class Details:
    fleets: Fleets
    stock: SharedStock


class ThompsonBell(Analysis):
    name = "thompson_bell"
    title = _("Thompson–Bell prediction")
    version = "1.0"
    description = _(
        "A VPA of all gears' catch gives F at length, which is shared among the gears by their catch in each "
        "class. The stock is then run forwards with those rates multiplied, to give each gear's long-run "
        "yield and its value. Recruitment and prices stay the same, and the costs of fishing are left out."
    )
    references = ("Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",)
    options = ThompsonBellOptions
    needs = ("lfq", "linf_cm", "k", "m")
    uses = ("e", "a", "b", "catch_kg")
    optional_tables = (GEARS, PRICES)
    provides = (
        Quantity("tb_effort_at_max_yield", _("Effort of greatest yield, as a multiple of today's")),
        Quantity("tb_max_yield_kg", _("Greatest long-run yield, Thompson–Bell"), "kg"),
        Quantity("tb_effort_at_max_value", _("Effort of greatest value, as a multiple of today's")),
        Quantity("tb_max_value", _("Greatest long-run value of a year's catch")),
        Quantity("tb_planned_yield", _("Long-run yield of the planned effort, over today's"), positive=False),
        Quantity("tb_planned_value", _("Long-run value of the planned effort, over today's"), positive=False),
    )
    by_default = False
    position = 760

    def wanted(self, context: Context) -> bool:
        return any(spec.name in context.snapshot.tables for spec in self.optional_tables)

    def compute(self, context: Context, options: ThompsonBellOptions) -> Outcome:
        fleets = read_fleets(context, _weights_kg(context))
        (stock,) = _stocks(context, options, fleets, points(context))
        if stock is None:
            raise CannotEstimate("vpa-too-few-classes", "It needs fish in two or more classes below L∞.")
        values = _estimates(options, fleets, stock)
        findings = list(fleets.findings)
        if np.isnan(values["tb_effort_at_max_yield"]):
            message = _(
                "Long-run yield still rises at {multiple:g} times today's effort, so no peak is given. The "
                "model keeps recruitment steady, so this is no reason to fish more."
            ).format(multiple=options.highest_effort)
            findings.append(Finding("thompson-bell-no-peak", "note", message))
        return Outcome(values, findings, details=Details(fleets, stock))

    def resample(self, context: Context, options: ThompsonBellOptions, outcome: Outcome) -> dict[str, Floats]:
        """Growth and mortality vary; each gear's catch at length is held."""
        fleets = outcome.details.fleets
        stocks = _stocks(context, options, fleets, context.draws)
        found = [_estimates(options, fleets, stock) if stock else {} for stock in stocks]
        drawn = {name: np.array([each.get(name, np.nan) for each in found]) for name in outcome.values}
        # A peak beyond the range in some draws leaves no upper bound to give.
        failed = stocks.count(None) / len(stocks)
        bounded = {name for name, column in drawn.items() if np.isnan(column).mean() <= failed + 0.025}
        return {name: drawn[name] for name in bounded}

    def present(
        self, context: Context, options: ThompsonBellOptions, outcome: Outcome
    ) -> Sequence[Chart | Table]:
        return [_chart(options, outcome.details), _table(outcome.details)]


def _weights_kg(context: Context) -> Floats:
    return weight_at_length(context.lfq.mids_cm, context.get("a", _ANY_A), context.get("b", 3.0)) / 1000


def _stocks(
    context: Context, options: ThompsonBellOptions, fleets: Fleets, read: Read
) -> list[SharedStock | None]:
    """The stock at the point values or in each draw; None where the VPA gives nothing."""
    edges, weights_kg = context.lfq.edges_cm, _weights_kg(context)
    linf_cm, k, m = (np.atleast_1d(read(name)) for name in ("linf_cm", "k", "m"))
    terminal_e = starting_e(read, options.terminal_e)
    populations = length_vpa(edges, fleets.catches.sum(axis=0), linf_cm, k, m, terminal_e)
    sound = np.isfinite(populations.survivors[:, 0]) & (np.count_nonzero(populations.catch, axis=-1) > 1)
    prices, years = np.ones(1) if fleets.prices is None else fleets.prices, years_in_class(edges, linf_cm, k)
    return [
        share_stock(fleets.catches, weights_kg, prices, populations.draw(index), years[index], m[index])
        if usable
        else None
        for index, usable in enumerate(sound)
    ]


def _efforts(options: ThompsonBellOptions) -> Floats:
    return np.linspace(0, options.highest_effort, 151)


def _estimates(options: ThompsonBellOptions, fleets: Fleets, stock: SharedStock) -> dict[str, float]:
    efforts, gears = _efforts(options), np.ones(len(fleets.names))
    curves, today, planned = (
        predict(stock, each) for each in (efforts[:, None] * gears, gears, fleets.planned)
    )
    measures = [("yield", "yield_kg")] + [("value", "value")] * (fleets.prices is not None)
    values = {}
    for name, field in measures:
        best = best_effort(efforts, getattr(curves, field).sum(axis=-1))
        values[f"tb_effort_at_max_{name}"] = best
        if fleets.raised:
            values[f"tb_max_{field}"] = getattr(predict(stock, best * gears), field).sum()
        if (fleets.planned != 1).any():
            values[f"tb_planned_{name}"] = getattr(planned, field).sum() / getattr(today, field).sum()
    return values


def _measures(details: Details) -> dict[str, tuple[str, float]]:
    """Each field of a prediction that can be shown, with its label and the factor that scales it."""
    fleets = details.fleets
    today = predict(details.stock, np.ones(len(fleets.names)))
    # Each has one label for when it is raised to the landings, and one for when it is not.
    labels = {"yield_kg": (_("Yield (kg)"), _("Yield (% of today's)"))}
    if fleets.prices is not None:
        labels["value"] = (pgettext("money", "Value"), _("Value (% of today's)"))
    return {
        field: (raised, 1.0) if fleets.raised else (relative, 100 / getattr(today, field).sum())
        for field, (raised, relative) in labels.items()
    }


def _chart(options: ThompsonBellOptions, details: Details) -> Chart:
    efforts, names = _efforts(options)[::2], details.fleets.names
    curves = predict(details.stock, efforts[:, None] * np.ones(len(names)))
    axis, today = _("Effort (multiple of today's)"), Rule(x=1, label=_("Today"), tone="muted")
    panels = []
    for field, (label, scale) in _measures(details).items():
        by_gear = scale * getattr(curves, field)
        layers: list[Layer] = [Line(x=efforts, y=by_gear.sum(axis=-1), label=_("All gears")), today]
        if len(names) > 1:
            layers += [
                Line(x=efforts, y=curve, label=name) for name, curve in zip(names, by_gear.T, strict=True)
            ]
        panels.append(Panel(layers=layers, x_label=axis, y_label=label, y_range=(0, None)))
    biomass = Line(x=efforts, y=100 * curves.biomass_kg / curves.biomass_kg[0], tone="main")
    panels.append(
        Panel(layers=[biomass, today], x_label=axis, y_label=_("Biomass (% of unfished)"), y_range=(0, 102))
    )
    caption = _("What a year gives in the long run when every gear's effort changes alike.")
    return Chart(
        name="curves", title=_("Yield, value and biomass"), caption=caption, panels=panels, columns=2
    )


def _table(details: Details) -> Table:
    fleets, gears = details.fleets, len(details.fleets.names)
    scenarios = {_("Today"): np.ones(gears)} | (
        {_("As planned"): fleets.planned} if (fleets.planned != 1).any() else {}
    )
    if gears > 1:
        scenarios |= {
            # Translators: the case in which one gear's effort is halved.
            _("Half of {gear}").format(gear=name): 1 - np.eye(gears)[index] / 2
            for index, name in enumerate(fleets.names)
        }
    columns, cells = [_("Effort")], []
    predicted = predict(details.stock, np.array(list(scenarios.values())))
    for field, (label, scale) in _measures(details).items():
        by_gear = scale * getattr(predicted, field)
        columns += [label] + [f"{label}, {name}" for name in fleets.names] * (gears > 1)
        cells += [by_gear.sum(axis=-1), *(by_gear.T if gears > 1 else ())]
    return Table(
        name="scenarios",
        title=_("Who gains and who loses"),
        caption=_("A year in the long run. Fish that one gear spares are there for the others."),
        columns=columns,
        rows=[list(row) for row in zip(scenarios, *cells, strict=True)],
    )


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [ThompsonBell()]
