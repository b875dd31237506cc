"""Total, natural and fishing mortality, and the lengths at which the gear takes fish."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from pydantic import Field

from analyses.arrays import Floats
from analyses.catch_curve import CatchCurve, capture_lengths, catch_curve, rising_limb_lengths
from analyses.growth import age_at_length
from analyses.natural_mortality import ESTIMATORS, Estimator, default_estimator
from analyses.ogives import complete_quartiles
from analyses.rates import RATES, complete_rates
from plugins.analysis import Analysis, Outcome
from plugins.builtin import _mortality_exhibits as exhibits
from plugins.builtin import _mortality_findings as remarks
from plugins.builtin._class_range import ClassRange
from plugins.builtin._draws import Read, floats, normal_errors, points, pooled, pooled_draws
from plugins.builtin._life import QUARTILES
from plugins.context import SUPPLIED, Context
from plugins.exhibits import Chart, Table
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import rate, standard


class MortalityOptions(ClassRange):
    m_estimator: Literal["auto", "pauly", "then", "then_tmax", "hamel_cope", "rikhter_efanov"] = Field(
        "auto",
        title=_("Natural mortality from"),
        description=_(
            "Auto takes Pauly's formula when there is a temperature, and otherwise Then's growth "
            "formula. then_tmax and hamel_cope need an observed oldest age, tmax; given one, the integrated "
            "method's auto is hamel_cope. rikhter_efanov needs the age at maturity, tm, or the length."
        ),
    )
    m_log_sd: float | None = Field(
        None,
        ge=0,
        le=3,
        title=_("Error of M (SD of its logarithm)"),
        description=_("Empty takes 0.31 for M from the oldest age, and otherwise 0.6."),
    )


@dataclass(frozen=True, eq=False)
class Choices:
    """What the point estimate settled on, and every draw repeats.

    rough_capture: the lengths at capture come from the rising limb, as the catch curve gave none.
    """

    curve: CatchCurve | None
    estimator: Estimator | None
    rough_capture: bool


class Mortality(Analysis):
    name = "mortality"
    title = _("Mortality and selection")
    version = "1.0"
    description = _(
        "Total mortality Z is the slope of the length-converted catch curve. Natural mortality M comes from "
        "an empirical formula, and is drawn with that formula's error. F = Z − M and E = F/Z. The shortfall "
        "of small fish below the catch curve's line gives the probability of capture. Under the integrated "
        "method the catch curve is a second opinion."
    )
    references = (
        "Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",
        "Pauly (1980)",
        "Then et al. (2015)",
        "Hamel and Cope (2022)",
        "Rikhter and Efanov (1976)",
    )
    options = MortalityOptions
    uses = ("lfq", "linf_cm", "k", "t0", "lm_cm", "temperature_c", "tmax")
    provides = (
        *standard(*RATES, *QUARTILES, "tm"),
        rate("z_catch_curve", _("Z from the catch curve")),
        *(
            rate(f"m_{name}", _("M by {formula}").format(formula=remarks.FORMULAS[name]))
            for name in ESTIMATORS
        ),
    )
    position = 300

    def compute(self, context: Context, options: MortalityOptions) -> Outcome:
        read = points(context)
        counts = pooled(context) if context.has("lfq") else None
        curve = _curve(context, options, read, counts)
        tm = _age_at_maturity(context, options, read)
        natural = _natural_mortalities(read, tm)
        available = [name for name, value in natural.items() if np.isfinite(value)]
        asked = ESTIMATORS[options.m_estimator] if options.m_estimator in available else None
        rough = curve is None or bool(np.isnan(_capture(context, read, curve)[1]))
        choices = Choices(curve, asked or default_estimator(context.method, available), rough)
        values = floats(_estimates(context, read, choices, curve, counts, natural) | {"tm": tm})
        findings = [
            *remarks.on_chosen_points(context, (options.first_length_cm, options.last_length_cm)),
            *remarks.on_total_mortality(context, curve, values),
            *remarks.on_natural_mortality(context, options.m_estimator, choices.estimator, values),
            *remarks.on_fishing(context, values),
            *remarks.on_capture(context, rough, values),
        ]
        intervals = {} if curve is None else {"z_catch_curve": curve.z_interval}
        return Outcome(values, findings, intervals, details=choices)

    def resample(self, context: Context, options: MortalityOptions, outcome: Outcome) -> dict[str, Floats]:
        counts = pooled_draws(context) if context.has("lfq") else None
        curves = _curve(context, options, context.draws, counts)
        # One error serves every formula, so that they differ in a draw only as the formulas do.
        errors, tm = normal_errors(context), _age_at_maturity(context, options, context.draws)
        natural = {
            name: m
            * np.exp(errors * (ESTIMATORS[name].log_sd if options.m_log_sd is None else options.m_log_sd))
            for name, m in _natural_mortalities(context.draws, tm).items()
        }
        return _estimates(context, context.draws, outcome.details, curves, counts, natural) | {"tm": tm}

    def present(
        self, context: Context, options: MortalityOptions, outcome: Outcome
    ) -> Sequence[Chart | Table]:
        choices: Choices = outcome.details
        return [
            *exhibits.catch_curve(context, choices.curve),
            *exhibits.rates(context, choices.estimator),
            *exhibits.capture(context, choices.curve),
            *exhibits.survival_curves(context),
        ]


def _curve(
    context: Context, options: MortalityOptions, read: Read, counts: Floats | None
) -> CatchCurve | None:
    if counts is None or not (context.has("linf_cm") and context.has("k")):
        return None
    return catch_curve(context.lfq.edges_cm, counts, read("linf_cm"), read("k"), *options.limits(context))


def _age_at_maturity(context: Context, options: MortalityOptions, read: Read) -> Floats:
    """From Lm and the growth curve. An Lm guessed from the largest fish serves only on request."""
    guessed = context.source("lm_cm") != SUPPLIED and not context.has("lm95_cm")
    age = age_at_length(read("lm_cm"), read("linf_cm"), read("k"), read("t0", 0.0))
    usable = options.m_estimator == "rikhter_efanov" or not guessed
    return read("tm", np.where(usable & (age > 0), age, np.nan))


def _natural_mortalities(read: Read, tm: Floats) -> dict[str, Floats]:
    def given(name: str) -> Floats:
        return tm if name == "tm" else read(name)

    return {
        name: read(f"m_{name}", estimator.formula(*map(given, estimator.inputs)))
        for name, estimator in ESTIMATORS.items()
    }


def _capture(context: Context, read: Read, curve: CatchCurve) -> Floats:
    z = read("z") if context.source("z") == SUPPLIED else curve.z
    return capture_lengths(curve, z, read("linf_cm"), read("k"))


def _estimates(
    context: Context,
    read: Read,
    choices: Choices,
    curve: CatchCurve | None,
    counts: Floats | None,
    natural: dict[str, Floats],
) -> dict[str, Floats]:
    nothing = np.full_like(read("z"), np.nan)
    z = read("z_catch_curve", nothing if curve is None else curve.z)
    m = natural[choices.estimator.name] if choices.estimator else nothing
    rates = complete_rates({name: read(name) for name in RATES if context.has(name)}, z, m)

    known = np.stack([read(name) for name in QUARTILES])
    fitted = known if counts is None else rising_limb_lengths(context.lfq.edges_cm, counts)
    if curve is not None and not choices.rough_capture:
        from_curve = _capture(context, read, curve)
        fitted = np.where(np.isnan(from_curve), fitted, from_curve)
    quartiles = dict(zip(QUARTILES, complete_quartiles(known, fitted), strict=True))
    return rates | quartiles | {"z_catch_curve": z} | {f"m_{name}": value for name, value in natural.items()}


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Mortality()]
