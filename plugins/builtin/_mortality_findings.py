"""What the mortality analysis tells the user. `values` holds its estimates, NaN where there is none."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from analyses.catch_curve import MIN_POINTS, CatchCurve
from analyses.natural_mortality import ESTIMATORS, Estimator
from analyses.rates import RATES
from plugins.builtin._life import QUARTILES
from plugins.context import SUPPLIED, Context
from plugins.findings import Finding, InputError, Severity
from plugins.formatting import counted, listed, number

Values = Mapping[str, float]

_POOR_R2 = 0.8
_ROUNDING = 0.03  # how far printed rates may miss Z = M + F and E = F/Z
_TO_GET = {
    "temperature_c": "a water temperature above 0 °C (--temperature)",
    "tmax": "the oldest observed age (--fix tmax=YEARS)",
    "tm": "an age at maturity of under 24 years (--fix tm=YEARS), or a length at maturity below L∞",
}


def on_chosen_points(context: Context, limits_cm: tuple[float | None, float | None]) -> Iterator[Finding]:
    if any(limits_cm) and context.source("z") not in (None, SUPPLIED):
        message = (
            "The points chosen for the catch curve change only a second opinion. To take Z from the catch "
            "curve, give --method classic."
        )
        yield Finding("points-for-second-opinion", "warning", message)


def on_total_mortality(context: Context, curve: CatchCurve | None, values: Values) -> Iterator[Finding]:
    # Where Z comes from elsewhere, a poor catch curve costs only a second opinion.
    in_use = not any(context.has(name) for name in ("z", "f", "e"))
    if curve is not None:
        yield from _on_curve(curve, "warning" if in_use else "note")
    if context.has("lfq") and math.isnan(values["z"]):
        cause = "there is no growth curve" if curve is None else "the catch curve has no usable line"
        message = (
            f"Total mortality could not be estimated, as {cause}, so there is no verdict. Measure fish of "
            "all sizes every month for a year, or supply Z with --fix z=VALUE."
        )
        yield Finding("no-total-mortality", "warning", message, blocking=True)


def _on_curve(curve: CatchCurve, severity: Severity) -> Iterator[Finding]:
    cure = "choose the points, in cm, with mortality.first_length_cm and mortality.last_length_cm"
    if curve.line.n < MIN_POINTS:
        message = (
            f"The catch curve has {counted(float(curve.line.n), 'usable point')} on its falling side, and "
            f"needs {MIN_POINTS}. Measure more large fish, use narrower classes, or {cure}."
        )
        yield Finding("catch-curve-too-few-points", severity, message)
    elif np.isnan(curve.z):
        message = (
            "The catch curve does not fall with age, so it gives no Z. The gear may miss small fish, or L∞ "
            f"may be too high. Check the growth curve, or {cure}."
        )
        yield Finding("catch-curve-rising", severity, message)
    elif curve.stretched or curve.line.n == MIN_POINTS:
        which = ", some of them sparse or close to L∞" if curve.stretched else ""
        message = (
            f"The catch curve's Z rests on only {MIN_POINTS} points{which}. Measure more large fish, in "
            "narrower classes."
        )
        yield Finding("catch-curve-thin", severity, message)
    elif curve.line.r2 < _POOR_R2:
        message = (
            f"The catch curve is far from straight (r² = {float(curve.line.r2):.2f}), so mortality or "
            f"recruitment was not steady. Sample through whole years, or {cure}."
        )
        yield Finding("catch-curve-poor-fit", severity, message)


def on_natural_mortality(
    context: Context, asked: str, used: Estimator | None, values: Values
) -> Iterator[Finding]:
    if asked != "auto" and context.has("m"):
        source = "supplied" if context.source("m") == SUPPLIED else f"settled by {context.source('m')}"
        message = f"M was {source}, so mortality.m_estimator had no effect. To use a formula's M, supply it."
        yield Finding("m-estimator-unused", "warning", message)
    if used is None or context.has("m") or values["m"] != values[f"m_{used.name}"]:
        return
    if asked not in ("auto", used.name):
        message = f"{ESTIMATORS[asked].label} needs {_lacking(asked)}, so M is by {used.label} instead."
        yield Finding("m-estimator-unavailable", "warning", message)
    elif asked == "auto" and used.name == "then":
        message = f"M is by {used.label}. Pauly's formula, which FiSAT II uses, needs {_lacking('pauly')}."
        yield Finding("no-temperature", "note", message)
    if "linf_cm" in used.inputs and context.stock.length_type not in (None, "total"):
        message = (
            f"The formula for M was made for the total length of fish, and these are "
            f"{context.stock.length_type} lengths. Supply an M for the species if one is known."
        )
        yield Finding("m-length-type", "note", message)


def _lacking(estimator: str) -> str:
    return _TO_GET.get(ESTIMATORS[estimator].inputs[-1], "a growth curve")


def on_fishing(context: Context, values: Values) -> Iterator[Finding]:
    z, m, f, e = (values[name] for name in RATES)
    supplied = listed(f"{name} = {context[name]:g}" for name in RATES if context.source(name) == SUPPLIED)
    if (context.source("e") == SUPPLIED and e == 1) or (context.source("f") == SUPPLIED and f >= z):
        raise InputError(f"{supplied} would leave no natural mortality. Give an F below Z, and an E below 1.")
    if m >= z and not f > 0:
        message = (
            f"Natural mortality, {number(m)} a year, is not below total mortality, {number(z)}, so fishing "
            "cannot be detected and F is given as 0. That does not show that fishing is light: M may be too "
            "high or Z too low. Age the largest fish for a better M."
        )
        yield Finding("fishing-not-detected", "warning", message)
    elif supplied and (abs(m + f - z) > _ROUNDING * z or abs(f / z - e) > _ROUNDING):
        message = (
            f"With {supplied} supplied, the rates do not satisfy Z = M + F and E = F/Z: Z is {number(z)}, "
            f"M {number(m)}, F {number(f)} and E {number(e)}. Supply two at most, and the rest will follow."
        )
        yield Finding("rates-disagree", "warning", message)


def on_capture(context: Context, rough: bool, values: Values) -> Iterator[Finding]:
    given = [name for name in QUARTILES if context.source(name) == SUPPLIED]
    if sorted(given, key=context.__getitem__) != given:
        raise InputError(f"{listed(given)} are out of order. Give them rising from L25 to L75.")
    if context.has("lfq") and (
        beyond := [name for name in given if context[name] > context.lfq.edges_cm[-1]]
    ):
        message = (
            f"The supplied {listed(f'{name} = {context[name]:g}' for name in beyond)} is longer than every "
            "fish caught, so it cannot be the length at capture. Give it in cm."
        )
        yield Finding("capture-beyond-catch", "warning", message, blocking=context.source("z") != SUPPLIED)
    if rough and math.isfinite(values["l50_cm"]) and not any(map(context.has, QUARTILES)):
        message = (
            "The catch curve could not give the probability of capture, so L25, L50 and L75 are where the "
            "counts reach those shares of their peak. Measure the small fish too, in narrower classes."
        )
        yield Finding("capture-rough", "note", message)
