"""Fishing mortality and numbers at length, by virtual population analysis."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.catch_curve import years_in_class
from analyses.length_weight import weight_at_length
from analyses.vpa import Population, length_vpa, raise_to_landings
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._draws import Read, band, caught, caught_draws, floats, points
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Layer, Line, Panel, Rule, Table
from plugins.findings import Finding
from plugins.formatting import number
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import Quantity, rate

_TERMINAL_E_RANGE = (0.1, 0.9)  # N = C/E has no bound as E nears 0
_USUAL_TERMINAL_E = 0.5
_LONGEST_JONES_STEP = 0.3  # of M·Δt, beyond which the shortcut drifts from the catch equation
_RAISING = ("catch_kg", "a", "b")


class VpaOptions(Options):
    equation: Literal["catch", "jones"] = Field(
        "catch",
        title=_("Equation"),
        description=_(
            "Solves the catch equation in each class, or takes Jones's shortcut (cohort analysis)."
        ),
    )
    terminal_e: float | None = Field(
        None,
        ge=0.01,
        lt=1,
        title=_("E of the largest fish"),
        description=_("Empty takes the assessment's E, kept within 0.1 to 0.9, or 0.5 where there is none."),
    )
    plus_group_cm: float | None = Field(
        None,
        gt=0,
        title=_("Plus group from (cm)"),
        description=_("The class that passes this length, and all above it, are pooled. Empty is 90% of L∞."),
    )


@dataclass(frozen=True, eq=False)
class Run:
    """One VPA, or one a draw. `biomass_kg` is by class, and NaN unless the catch was raised to landings."""

    population: Population
    biomass_kg: Floats
    terminal_e: Floats


class VirtualPopulation(Analysis):
    name = "vpa"
    title = _("Virtual population analysis")
    version = "1.0"
    description = _(
        "The year's catch at length is read as the history of one cohort. Working down from the largest fish "
        "gives the numbers and the fishing mortality in each class. It assumes steady recruitment and "
        "fishing. Without landings and weights, only F and the relative numbers have a meaning."
    )
    references = ("Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",)
    options = VpaOptions
    needs = ("lfq", "linf_cm", "k", "m")
    uses = ("e", "l50_cm", *_RAISING)
    provides = (
        rate("vpa_f", _("Mean F from L50 up, by VPA")),
        Quantity("vpa_biomass_kg", _("Biomass of all classes, by VPA"), "kg"),
        Quantity("vpa_recruits", _("Fish entering the first class, by VPA"), "1/year"),
    )
    position = 450

    def compute(self, context: Context, options: VpaOptions) -> Outcome:
        read = points(context)
        run = _run(context, options, read, caught(context))
        if np.count_nonzero(run.population.catch) < 2:
            raise CannotEstimate(
                "vpa-too-few-classes",
                "It needs fish in two or more classes, up to the plus group. Use narrower classes, and check "
                "L∞ and vpa.plus_group_cm.",
            )
        return Outcome(
            floats(_estimates(context, read, run)), list(_findings(context, options, run)), details=run
        )

    def resample(self, context: Context, options: VpaOptions, outcome: Outcome) -> dict[str, Floats]:
        return _estimates(
            context, context.draws, _run(context, options, context.draws, caught_draws(context))
        )

    def present(self, context: Context, options: VpaOptions, outcome: Outcome) -> Sequence[Chart | Table]:
        return [_chart(context, options, outcome.details), _table(context, options, outcome.details)]


def starting_e(read: Read, asked: float | None) -> Floats:
    """The E of the plus group: the one asked for, or else the assessment's own within safe bounds."""
    return np.asarray(asked or np.clip(read("e", _USUAL_TERMINAL_E), *_TERMINAL_E_RANGE))


def _is_raised(context: Context) -> bool:
    return all(map(context.has, _RAISING))


def _run(context: Context, options: VpaOptions, read: Read, counts: Floats) -> Run:
    lfq = context.lfq
    weights_g = weight_at_length(lfq.mids_cm, read("a")[..., None], read("b")[..., None])
    catch = raise_to_landings(counts, weights_g, read("catch_kg")) if _is_raised(context) else counts
    terminal_e = starting_e(read, options.terminal_e)
    population = length_vpa(
        lfq.edges_cm,
        catch,
        read("linf_cm"),
        read("k"),
        read("m"),
        terminal_e,
        jones=options.equation == "jones",
        plus_group_cm=options.plus_group_cm,
    )
    biomass_kg = population.biomass(catch, weights_g / 1000 if _is_raised(context) else weights_g * np.nan)
    return Run(population, biomass_kg, terminal_e)


def _estimates(context: Context, read: Read, run: Run) -> dict[str, Floats]:
    selected = context.lfq.edges_cm[1:] > read("l50_cm", 0.0)[..., None]
    values = {"vpa_f": run.population.mean_f(selected)}
    if _is_raised(context):
        values |= {
            "vpa_biomass_kg": run.biomass_kg.sum(axis=-1),
            "vpa_recruits": run.population.survivors[..., 0],
        }
    return values


def _findings(context: Context, options: VpaOptions, run: Run) -> Iterator[Finding]:
    if options.terminal_e is None and run.terminal_e != context.get("e"):
        if context.has("e"):
            message = _(
                "E is {e}, so the VPA starts from E = {start:g} for the largest fish. Its numbers, and its F "
                "for large fish, follow that choice. Set it with vpa.terminal_e."
            ).format(e=number(context["e"], 2), start=run.terminal_e)
        else:
            message = _(
                "E is not known, so the VPA starts from E = {start:g} for the largest fish. Its numbers, and "
                "its F for large fish, follow that choice. Set it with vpa.terminal_e."
            ).format(start=run.terminal_e)
        yield Finding("vpa-terminal-e", "note", message)
    if options.equation == "jones" and _longest_step(context, run.population) > _LONGEST_JONES_STEP:
        message = _(
            "Fish spend so long in some classes that Jones's shortcut is rough there. Use narrower classes, "
            "or vpa.equation=catch."
        )
        yield Finding("vpa-wide-classes", "note", message)


def _longest_step(context: Context, population: Population) -> float:
    """The greatest M·Δt below the plus group."""
    years = years_in_class(context.lfq.edges_cm, context["linf_cm"], context["k"])
    return context["m"] * float(years[: population.plus_group].max())


def _chart(context: Context, options: VpaOptions, run: Run) -> Chart:
    population, shown = run.population, slice(int(run.population.plus_group) + 1)
    mids, widths = context.lfq.mids_cm[shown], context.lfq.widths_cm[shown]
    catch, entering = population.catch[shown], population.survivors[shown]
    leaving = np.append(entering[1:], 0.0)
    fates: list[Layer] = [
        # Translators: the fish that survive a length class and grow into the next.
        Bars(x=mids, y=leaving, width=widths, label=_("Grow on"), tone="muted"),
        Bars(
            x=mids,
            y=entering - leaving - catch,
            bottom=leaving,
            width=widths,
            label=_("Die naturally"),
            tone="second",
        ),
        Bars(x=mids, y=catch, bottom=entering - catch, width=widths, label=_("Caught"), tone="main"),
    ]
    fishing: list[Layer] = [
        *_f_band(context, options, mids),
        Line(x=mids, y=population.f[shown], label="F", tone="main"),
        Rule(y=context["m"], label="M", tone="second"),
    ]
    numbers = _("Fish a year") if _is_raised(context) else _("Fish, on the scale of the sample")
    return Chart(
        name="population",
        title=_("Numbers and fishing mortality at length"),
        caption=_(
            "What becomes of the fish that enter each class, and the fishing mortality there. The last class "
            "holds all larger fish, and its E is set to {e:.2f}."
        ).format(e=run.terminal_e),
        panels=[
            Panel(layers=fates, x_label=_("Length (cm)"), y_label=numbers),
            Panel(
                layers=fishing, x_label=_("Length (cm)"), y_label=_("Mortality (1/year)"), y_range=(0, None)
            ),
        ],
        columns=2,
    )


def _f_band(context: Context, options: VpaOptions, mids: Floats) -> Sequence[Layer]:
    if not context.draw_count:
        return []
    drawn = _run(context, options, context.draws, caught_draws(context)).population
    # Above its own plus group, a draw's F is that of the plus group.
    classes = np.minimum(np.arange(mids.size), drawn.plus_group[:, None])
    failed = np.isnan(drawn.survivors[:, :1])
    return band(mids, np.where(failed, np.nan, np.take_along_axis(drawn.f, classes, axis=-1)))


def _table(context: Context, options: VpaOptions, run: Run) -> Table:
    population, edges = run.population, context.lfq.edges_cm
    other = "jones" if options.equation == "catch" else "catch"
    beside = _run(context, options.model_copy(update={"equation": other}), points(context), caught(context))
    names = {"catch": _("F, catch equation"), "jones": _("F, Jones")}
    columns = {
        _("Caught"): population.catch,
        # Translators: the number of fish that enter a length class.
        _("Entering"): population.survivors,
        _("Mean number"): population.mean_numbers,
        names[options.equation]: population.f,
        names[other]: beside.population.f,
    } | ({_("Biomass (kg)"): run.biomass_kg} if _is_raised(context) else {})
    plus = int(population.plus_group)
    labels = [f"{edges[index]:g}–{edges[index + 1]:g}" for index in range(plus)] + [
        _("{length:g} and over").format(length=edges[plus])
    ]
    return Table(
        name="classes",
        title=_("VPA by length class"),
        caption=" ".join([_("F is per year."), _scale(context)]),
        columns=[_("Length (cm)"), *columns],
        rows=[[label, *(column[index] for column in columns.values())] for index, label in enumerate(labels)],
    )


def _scale(context: Context) -> str:
    if _is_raised(context):
        return _("The numbers are raised to the year's landings.")
    if context.has("catch_kg"):
        return _("The numbers are relative: raising them needs fish weights.")
    if context.has("a") and context.has("b"):
        return _("The numbers are relative: raising them needs a year's landings.")
    return _("The numbers are relative: raising them needs a year's landings and fish weights.")


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [VirtualPopulation()]
