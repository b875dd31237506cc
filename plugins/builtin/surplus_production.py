"""MSY, and the stock's size against it, from a series of catch and effort."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.production.dynamic import Assumptions, DynamicFit, fit_dynamic
from analyses.production.equilibrium import Equilibrium, Shape, fit_equilibrium
from analyses.production.soundness import LEAST_YEARS, judge_fit
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin import _production_checks as vetting
from plugins.builtin import _production_exhibits as exhibits
from plugins.builtin._catch_and_effort import Series, gear_rates, yearly_series
from plugins.builtin._draws import floats
from plugins.context import Context
from plugins.exhibits import Chart, Table
from plugins.findings import Finding
from plugins.formatting import unit_name
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import Quantity, rate, standard

_SHAPES: tuple[Shape, ...] = ("schaefer", "fox")
_SHARED = ("b_over_bmsy", "f_over_fmsy")
_LEAST_FOR_A_LINE = 4
_OWN = (
    Quantity("production_msy_kg", _("MSY, dynamic fit"), "kg"),
    Quantity("production_bmsy_kg", _("Biomass at MSY, dynamic fit"), "kg"),
    rate("production_fmsy", _("F at MSY, dynamic fit")),
    Quantity("production_b_over_bmsy", _("B/Bmsy, dynamic fit")),
    Quantity("production_f_over_fmsy", _("F/Fmsy, dynamic fit")),
    *(
        quantity
        for shape in _SHAPES
        for quantity in (
            Quantity(f"{shape}_msy_kg", _("MSY, {model} at equilibrium").format(model=shape.title()), "kg"),
            Quantity(f"{shape}_effort_msy", _("Effort at MSY, {model}").format(model=shape.title())),
        )
    ),
)


class ProductionOptions(Options):
    shape: Literal["schaefer", "fox"] = Field(
        "schaefer",
        title=_("Curve of the dynamic fit"),
        description=_("Schaefer's has Bmsy at half of the unfished stock. Fox's, at 37%, is less cautious."),
    )
    gear: str | None = Field(
        None,
        title=_("Gear whose catch rate is used"),
        description=_("Empty takes the gear with the most years of effort, and then the most catch."),
    )
    first_year: int | None = Field(
        None,
        ge=1800,
        le=2200,
        title=_("First year"),
        description=_("Earlier years are left out. Empty takes all."),
    )
    creep_percent: float = Field(
        0,
        ge=0,
        le=20,
        title=_("Yearly gain in fishing power (%)"),
        description=_("How much more a unit of effort catches each year, through better gear and skill."),
    )
    first_share: float | None = Field(
        None,
        ge=0.05,
        le=1,
        title=_("First year's stock, as a share of the unfished"),
        description=_("1 for a series that starts with the fishery. Empty leaves it to the fit."),
    )
    fmsy_prior: float = Field(
        Assumptions.fmsy,
        ge=0.01,
        le=1.2,
        title=_("Fmsy in the literature (1/year)"),
        description=_("The median of a prior. In Schaefer's model Fmsy is half of the rate of increase, r."),
    )
    fmsy_prior_log_sd: float = Field(
        Assumptions.fmsy_log_sd,
        ge=0.01,
        le=2,
        title=_("Error of that Fmsy"),
        description=_("The SD of its natural logarithm."),
    )


@dataclass(frozen=True, eq=False)
class Fits:
    series: Series
    curves: Mapping[str, Equilibrium]
    dynamic: DynamicFit | None
    checks: list[vetting.Check]

    @property
    def sound(self) -> bool:
        return bool(self.checks) and all(check.passed for check in self.checks)


class SurplusProduction(Analysis):
    name = "surplus_production"
    title = _("Surplus production")
    version = "1.0"
    description = _(
        "A biomass-dynamic model follows the stock from year to year: it grows, loses the catch, and shows "
        "itself in the catch per unit of effort. Where the series has contrast and the fit is sound, the "
        "last year's B/Bmsy answers whether the stock is overfished. Schaefer's and Fox's equilibrium curves "
        "stand beside it. All take the catch rate to be in proportion to the stock."
    )
    references = (
        "Schaefer (1954)",
        "Fox (1970)",
        "Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",
    )
    options = ProductionOptions
    uses = ("f",)
    provides = (*standard(*_SHARED), *_OWN)
    by_default = False
    position = 790

    def wanted(self, context: Context) -> bool:
        """Where landings are all that there is, it runs to say what they lack."""
        snapshot = context.snapshot
        alone = snapshot.without_fish and not snapshot.tables
        return alone or len(gear_rates(snapshot.landings)) >= LEAST_YEARS

    def compute(self, context: Context, options: ProductionOptions) -> Outcome:
        landings = context.snapshot.landings
        landings = landings[landings["year"] >= (options.first_year or 0)]
        series, findings = yearly_series(landings, options.gear, options.creep_percent / 100)
        years = int(series.known.sum())
        if years < _LEAST_FOR_A_LINE:
            raise _too_short(years)
        curves, dynamic, checks = _curves(series), None, []
        if years < LEAST_YEARS:
            findings.append(vetting.too_few_years(context, years))
        else:
            assumed = Assumptions(
                options.shape, options.fmsy_prior, options.fmsy_prior_log_sd, options.first_share
            )
            dynamic = fit_dynamic(series.catch_kg, series.rate, assumed, context.rng())
            found = judge_fit(series.catch_kg, series.rate, dynamic)
            checks = vetting.checks(context, series, found)
            findings += vetting.findings(context, checks, found)
        fits = Fits(series, curves, dynamic, checks)
        medians = {name: np.median(draws) for name, draws in _posterior(fits).items()}
        return Outcome(floats(medians | _at_equilibrium(curves)), [*findings, *_doubts(fits)], details=fits)

    def resample(self, context: Context, options: ProductionOptions, outcome: Outcome) -> dict[str, Floats]:
        fits: Fits = outcome.details
        known = fits.series.known
        years = context.rng(0).multinomial(known.sum(), known / known.sum(), size=context.draw_count)
        drawn = {name: np.resize(draws, context.draw_count) for name, draws in _posterior(fits).items()}
        return drawn | _at_equilibrium(_curves(fits.series, years))

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        fits: Fits = outcome.details
        shown: list[Chart | Table] = []
        if fits.dynamic:
            shown.append(exhibits.history(context, fits.series, fits.dynamic, fits.sound))
            shown.append(exhibits.checks_table(fits.checks))
        shown.append(exhibits.equilibrium_chart(fits.series, fits.curves))
        labels = {
            each.name: each.label + (f" ({unit_name(each.unit)})" if each.unit else "")
            for each in _OWN
            if each.name in outcome.values
        }
        if labels:
            shown.append(exhibits.estimates_table(context, labels))
        return [*shown, exhibits.years_table(fits.series, fits.dynamic)]


def _too_short(years: int) -> CannotEstimate:
    needed = {"for_msy": _LEAST_FOR_A_LINE, "for_verdict": LEAST_YEARS}
    if years == 1:
        return CannotEstimate(
            "production-few-years",
            "Catch and effort cover 1 year in a row. Record both for {for_msy} years for a first MSY, and "
            "{for_verdict} for a verdict.",
            **needed,
        )
    return CannotEstimate(
        "production-few-years",
        "Catch and effort cover {count} years in a row. Record both for {for_msy} years for a first MSY, "
        "and {for_verdict} for a verdict.",
        count=years,
        **needed,
    )


def _curves(series: Series, weights: ArrayLike | None = None) -> dict[str, Equilibrium]:
    counted_years = series.known if weights is None else weights
    return {shape: fit_equilibrium(shape, series.catch_kg, series.effort, counted_years) for shape in _SHAPES}


def _at_equilibrium(curves: Mapping[str, Equilibrium]) -> dict[str, Floats]:
    msy = {f"{shape}_msy_kg": curve.msy for shape, curve in curves.items()}
    return msy | {f"{shape}_effort_msy": curve.effort_at_msy for shape, curve in curves.items()}


def _posterior(fits: Fits) -> dict[str, Floats]:
    """The dynamic fit's draws. The estimates that decide the verdict are among them only if it is sound."""
    if fits.dynamic is None:
        return {}
    stock = fits.dynamic.parameters
    last = {name: getattr(fits.dynamic, name)[:, -1] for name in _SHARED}
    own = {"msy_kg": stock.msy, "bmsy_kg": stock.bmsy, "fmsy": stock.fmsy} | last
    return {f"production_{name}": draws for name, draws in own.items()} | (last if fits.sound else {})


def _doubts(fits: Fits) -> Iterator[Finding]:
    efforts = np.array([curve.effort_at_msy for curve in fits.curves.values()])
    if np.isnan(efforts).all():
        message = _(
            "The catch rate does not fall as effort rises, so Schaefer's and Fox's equilibrium curves give "
            "no MSY. They need years of both light and heavy fishing."
        )
        yield Finding("equilibrium-not-falling", "note", message)
    elif np.nanmax(efforts) > np.nanmax(fits.series.effort):
        message = _(
            "An equilibrium curve peaks at more effort than any year has seen, so its MSY is a guess beyond "
            "the data. Do not raise effort on its account."
        )
        yield Finding("equilibrium-beyond-data", "note" if fits.dynamic else "warning", message)


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [SurplusProduction()]
