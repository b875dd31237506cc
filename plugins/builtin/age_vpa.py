"""Numbers and fishing mortality by age and year, from the catch at age."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
from pydantic import Field

from analyses.age_vpa import AgedPopulation, cohort_vpa, steady_vpa
from analyses.arrays import Floats
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._catch_at_age import CATCH_AT_AGE, CatchAtAge, read_catch_at_age
from plugins.builtin._draws import band, floats, normal_errors
from plugins.context import Context
from plugins.exhibits import Chart, Line, Panel, Table
from plugins.findings import Finding
from plugins.formatting import number
from plugins.hookspecs import hookimpl
from plugins.language import _, gettext_noop, pgettext
from plugins.quantities import Quantity, rate

_LEAST_TERMINAL_F = 0.01


class AgeVpaOptions(Options):
    terminal_f: float | None = Field(
        None,
        ge=_LEAST_TERMINAL_F,
        le=10,
        title=_("Terminal F (1/year)"),
        description=_(
            "F in the last year, or at the oldest age of a single year. Empty takes the assessment's F, or "
            "else M."
        ),
    )
    terminal_f_log_sd: float = Field(
        0.4, ge=0, le=2, title=_("Error of the terminal F"), description=_("The SD of its natural logarithm.")
    )
    tied: bool = Field(
        True,
        title=_("Tie the terminal cells to their neighbours"),
        description=_(
            "The last year takes its pattern by age from the three before, and the oldest age its F from the "
            "two below. Off gives all of them the terminal F."
        ),
    )
    equation: Literal["catch", "pope"] = Field(
        "catch",
        title=_("Equation"),
        description=_("The catch equation is exact. Pope's cohort analysis takes the catch at mid-year."),
    )


class AgeVpa(Analysis):
    name = "age_vpa"
    title = _("Age-structured VPA")
    version = "1.0"
    description = _(
        "Each cohort is rebuilt from its last catch backwards, by adding the fish caught and those that died "
        "naturally. The start is a guess, the terminal F, whose effect fades with each year back. So the "
        "early years are the surest, and the last says little that was not assumed."
    )
    references = (
        "Gulland (1965)",
        "Pope (1972)",
        "Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",
    )
    options = AgeVpaOptions
    needs = ("m",)
    uses = ("f",)
    tables = (CATCH_AT_AGE,)
    provides = (
        rate("age_vpa_f", _("Mean F over the years, age VPA")),
        Quantity("age_vpa_recruits", _("Mean recruits a year, age VPA"), gettext_noop("fish")),
        Quantity("age_vpa_biomass_kg", _("Biomass in the last year, age VPA"), "kg"),
    )
    by_default = False
    position = 770

    def compute(self, context: Context, options: AgeVpaOptions) -> Outcome:
        table, findings = read_catch_at_age(context.snapshot.tables[CATCH_AT_AGE.name])
        if options.terminal_f is None:
            wording = (
                _(
                    "The age VPA starts from a terminal F of {f}, the assessment's F. Its last years follow "
                    "that guess: set age_vpa.terminal_f, and try others."
                )
                if context.get("f")
                else _(
                    "The age VPA starts from a terminal F of {f}, set equal to M. Its last years follow that "
                    "guess: set age_vpa.terminal_f, and try others."
                )
            )
            message = wording.format(f=number(_terminal(context, options)))
            findings.append(Finding("terminal-f-assumed", "warning", message))
        return Outcome(floats(_estimates(table, _point(context, options, table))), findings, details=table)

    def resample(self, context: Context, options: AgeVpaOptions, outcome: Outcome) -> dict[str, Floats]:
        return _estimates(outcome.details, _drawn(context, options, outcome.details))

    def present(self, context: Context, options: AgeVpaOptions, outcome: Outcome) -> Sequence[Chart | Table]:
        table: CatchAtAge = outcome.details
        found, drawn = _point(context, options, table), _drawn(context, options, table)
        steady = table.years.size == 1
        reading = (
            _("One year's catch is read as one cohort's life, which assumes steady recruitment and fishing.")
            if steady
            else _("Mean F is over the ages past the most caught. The last years rest on the terminal F.")
        )
        panels = [*([] if steady else _by_year(table, found, drawn)), *_by_age(table, found, drawn)]
        return [
            Chart(
                name="stock",
                title=_("The stock rebuilt from its catch"),
                caption=reading,
                panels=panels,
                columns=2,
            ),
            _grid("f", _("Fishing mortality at age (1/year)"), table, found.f),
            _grid("numbers", _("Fish at the start of the year"), table, found.numbers),
        ]


def _terminal(context: Context, options: AgeVpaOptions) -> float:
    guess = options.terminal_f or context.get("f") or context["m"]
    return max(guess, _LEAST_TERMINAL_F)


def _run(options: AgeVpaOptions, table: CatchAtAge, m: Floats, terminal_f: Floats) -> AgedPopulation:
    pope = options.equation == "pope"
    if table.years.size == 1:
        return steady_vpa(table.catch[0], m, terminal_f, plus_group=table.plus_group, pope=pope)
    return cohort_vpa(table.catch, m, terminal_f, plus_group=table.plus_group, pope=pope, tied=options.tied)


def _point(context: Context, options: AgeVpaOptions, table: CatchAtAge) -> AgedPopulation:
    return _run(options, table, np.asarray(context["m"]), np.asarray(_terminal(context, options)))


def _drawn(context: Context, options: AgeVpaOptions, table: CatchAtAge) -> AgedPopulation:
    errors = np.exp(options.terminal_f_log_sd * normal_errors(context))
    return _run(options, table, context.draws("m"), _terminal(context, options) * errors)


def _mean_f(table: CatchAtAge, found: AgedPopulation) -> Floats:
    """By year, over the ages past the most caught, without the oldest, whose F is assumed."""
    end = table.ages.size - 1 - (table.plus_group and table.years.size > 1)
    start = min(int(np.argmax(table.catch.sum(axis=0))) + 1, end - 1)
    return found.f[..., start:end].mean(axis=-1)


def _biomass_kg(table: CatchAtAge, found: AgedPopulation) -> Floats:
    return (found.numbers * table.weights_g).sum(axis=-1) / 1000


def _estimates(table: CatchAtAge, found: AgedPopulation) -> dict[str, Floats]:
    return {
        "age_vpa_f": _mean_f(table, found).mean(axis=-1),
        "age_vpa_recruits": found.numbers[..., 0].mean(axis=-1),
        "age_vpa_biomass_kg": _biomass_kg(table, found)[..., -1],
    }


def _panel(x: np.ndarray, x_label: str, label: str, point: Floats, drawn: Floats) -> Panel:
    layers = [*band(x, drawn), Line(x=x, y=point, tone="main")]
    return Panel(layers=layers, x_label=x_label, x_scale="whole", y_label=label, y_range=(0, None))


def _by_year(table: CatchAtAge, *both: AgedPopulation) -> Iterator[Panel]:
    years = table.years
    yield _panel(years, _("Year"), _("Mean F (1/year)"), *(_mean_f(table, each) for each in both))
    recruits = _("Recruits, aged {age}").format(age=table.ages[0])
    yield _panel(years, _("Year"), recruits, *(each.numbers[..., 0] for each in both))
    if np.isfinite(table.weights_g).all():
        yield _panel(years, _("Year"), _("Biomass (t)"), *(_biomass_kg(table, each) / 1000 for each in both))
    else:
        yield _panel(years, _("Year"), _("Fish of all ages"), *(each.numbers.sum(axis=-1) for each in both))


def _by_age(table: CatchAtAge, *both: AgedPopulation) -> Iterator[Panel]:
    yield _panel(
        table.ages, _("Age (years)"), _("F at age (1/year)"), *(each.f.mean(axis=-2) for each in both)
    )
    if table.years.size == 1:
        yield _panel(table.ages, _("Age (years)"), _("Fish"), *(each.numbers[..., 0, :] for each in both))


def _grid(name: str, title: str, table: CatchAtAge, values: Floats) -> Table:
    rows = [
        [str(year or pgettext("year", "Any")), *row] for year, row in zip(table.years, values, strict=True)
    ]
    columns = [_("Year"), *(_("Age {age}").format(age=age) for age in table.age_names)]
    return Table(name=name, title=title, columns=columns, rows=rows)


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [AgeVpa()]
