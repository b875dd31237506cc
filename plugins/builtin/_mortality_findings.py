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
from plugins.formatting import listed, number
from plugins.language import _, ngettext

Values = Mapping[str, float]

# Each formula's name: a citation, with words added where one paper gives two.
FORMULAS = {name: estimator.label for name, estimator in ESTIMATORS.items()} | {
    "then": _("Then et al. (2015), growth"),
    "then_tmax": _("Then et al. (2015), oldest age"),
}
_POOR_R2 = 0.8
_ROUNDING = 0.03  # how far printed rates may miss Z = M + F and E = F/Z
_TO_GET = {
    # Translators: fills {input} in "{formula} needs {input}"
    "temperature_c": _("a water temperature above 0 °C (--temperature)"),
    # Translators: fills {input} in "{formula} needs {input}"
    "tmax": _("the oldest observed age (--fix tmax=YEARS)"),
    # Translators: fills {input} in "{formula} needs {input}"
    "tm": _("an age at maturity of under 24 years (--fix tm=YEARS), or a length at maturity below L∞"),
}
_OTHER_LENGTHS = {
    "fork": _("The formula for M was made for the total length of fish, and these are fork lengths."),
    "standard": _("The formula for M was made for the total length of fish, and these are standard lengths."),
    "carapace": _("The formula for M was made for the total length of fish, and these are carapace lengths."),
    "mantle": _("The formula for M was made for the total length of fish, and these are mantle lengths."),
}


def on_chosen_points(context: Context, limits_cm: tuple[float | None, float | None]) -> Iterator[Finding]:
    if any(limits_cm) and context.source("z") not in (None, SUPPLIED):
        message = _(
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
        fact = (
            _("Total mortality could not be estimated, as there is no growth curve, so there is no verdict.")
            if curve is None
            else _(
                "Total mortality could not be estimated, as the catch curve has no usable line, so there is "
                "no verdict."
            )
        )
        cure = _("Measure fish of all sizes every month for a year, or supply Z with --fix z=VALUE.")
        yield Finding("no-total-mortality", "warning", f"{fact} {cure}", blocking=True)


def _on_curve(curve: CatchCurve, severity: Severity) -> Iterator[Finding]:
    if (count := float(curve.line.n)) < MIN_POINTS:
        message = ngettext(
            "The catch curve has {count:,.0f} usable point on its falling side, and needs {least}. Measure "
            "more large fish, use narrower classes, or choose the points, in cm, with "
            "mortality.first_length_cm and mortality.last_length_cm.",
            "The catch curve has {count:,.0f} usable points on its falling side, and needs {least}. Measure "
            "more large fish, use narrower classes, or choose the points, in cm, with "
            "mortality.first_length_cm and mortality.last_length_cm.",
            count,
        ).format(count=count, least=MIN_POINTS)
        yield Finding("catch-curve-too-few-points", severity, message)
    elif np.isnan(curve.z):
        message = _(
            "The catch curve does not fall with age, so it gives no Z. The gear may miss small fish, or L∞ "
            "may be too high. Check the growth curve, or choose the points, in cm, with "
            "mortality.first_length_cm and mortality.last_length_cm."
        )
        yield Finding("catch-curve-rising", severity, message)
    elif curve.stretched or curve.line.n == MIN_POINTS:
        fact = (
            _("The catch curve's Z rests on only {count} points, some of them sparse or close to L∞.")
            if curve.stretched
            else _("The catch curve's Z rests on only {count} points.")
        ).format(count=MIN_POINTS)
        cure = _("Measure more large fish, in narrower classes.")
        yield Finding("catch-curve-thin", severity, f"{fact} {cure}")
    elif curve.line.r2 < _POOR_R2:
        message = _(
            "The catch curve is far from straight (r² = {r2:.2f}), so mortality or recruitment was not "
            "steady. Sample through whole years, or choose the points, in cm, with mortality.first_length_cm "
            "and mortality.last_length_cm."
        ).format(r2=float(curve.line.r2))
        yield Finding("catch-curve-poor-fit", severity, message)


def on_natural_mortality(
    context: Context, asked: str, used: Estimator | None, values: Values
) -> Iterator[Finding]:
    if asked != "auto" and context.has("m"):
        if (source := context.source("m")) == SUPPLIED:
            fact = _("M was supplied, so mortality.m_estimator had no effect.")
        else:
            fact = _("M was settled by {analysis}, so mortality.m_estimator had no effect.").format(
                analysis=source
            )
        cure = _("To use a formula's M, supply it.")
        yield Finding("m-estimator-unused", "warning", f"{fact} {cure}")
    if used is None or context.has("m") or values["m"] != values[f"m_{used.name}"]:
        return
    if asked not in ("auto", used.name):
        message = _("{formula} needs {input}, so M is by {other_formula} instead.").format(
            formula=FORMULAS[asked], input=_lacking(asked), other_formula=FORMULAS[used.name]
        )
        yield Finding("m-estimator-unavailable", "warning", message)
    elif asked == "auto" and used.name == "then":
        message = _("M is by {formula}. Pauly's formula, which FiSAT II uses, needs {input}.").format(
            formula=FORMULAS[used.name], input=_lacking("pauly")
        )
        yield Finding("no-temperature", "note", message)
    if "linf_cm" in used.inputs and (mismatch := _OTHER_LENGTHS.get(context.stock.length_type or "")):
        cure = _("Supply an M for the species if one is known.")
        yield Finding("m-length-type", "note", f"{mismatch} {cure}")


def _lacking(estimator: str) -> str:
    # Translators: fills {input} in "{formula} needs {input}"
    return _TO_GET.get(ESTIMATORS[estimator].inputs[-1], _("a growth curve"))


def on_fishing(context: Context, values: Values) -> Iterator[Finding]:
    z, m, f, e = (values[name] for name in RATES)
    supplied = listed(f"{name} = {context[name]:g}" for name in RATES if context.source(name) == SUPPLIED)
    if (context.source("e") == SUPPLIED and e == 1) or (context.source("f") == SUPPLIED and f >= z):
        raise InputError(
            _("{values} would leave no natural mortality. Give an F below Z, and an E below 1.").format(
                values=supplied
            )
        )
    if m >= z and not f > 0:
        message = _(
            "Natural mortality, {m} a year, is not below total mortality, {z}, so fishing cannot be detected "
            "and F is given as 0. That does not show that fishing is light: M may be too high or Z too low. "
            "Age the largest fish for a better M."
        ).format(m=number(m), z=number(z))
        yield Finding("fishing-not-detected", "warning", message)
    elif supplied and (abs(m + f - z) > _ROUNDING * z or abs(f / z - e) > _ROUNDING):
        message = _(
            "With {values} supplied, the rates do not satisfy Z = M + F and E = F/Z: Z is {z}, M {m}, F {f} "
            "and E {e}. Supply two at most, and the rest will follow."
        ).format(values=supplied, z=number(z), m=number(m), f=number(f), e=number(e))
        yield Finding("rates-disagree", "warning", message)


def on_capture(context: Context, rough: bool, values: Values) -> Iterator[Finding]:
    given = [name for name in QUARTILES if context.source(name) == SUPPLIED]
    if sorted(given, key=context.__getitem__) != given:
        raise InputError(
            _("{names} are out of order. Give them rising from L25 to L75.").format(names=listed(given))
        )
    if context.has("lfq") and (
        beyond := [name for name in given if context[name] > context.lfq.edges_cm[-1]]
    ):
        supplied = listed(f"{name} = {context[name]:g}" for name in beyond)
        message = _(
            "The supplied {values} is longer than every fish caught, so it cannot be the length at capture. "
            "Give it in cm."
        ).format(values=supplied)
        yield Finding("capture-beyond-catch", "warning", message, blocking=context.source("z") != SUPPLIED)
    if rough and math.isfinite(values["l50_cm"]) and not any(map(context.has, QUARTILES)):
        message = _(
            "The catch curve could not give the probability of capture, so L25, L50 and L75 are where the "
            "counts reach those shares of their peak. Measure the small fish too, in narrower classes."
        )
        yield Finding("capture-rough", "note", message)
