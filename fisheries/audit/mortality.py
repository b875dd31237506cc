"""Checks of a study's mortality rates, reference points and yield."""

import functools
import math

import numpy as np

from analyses import msy, natural_mortality, per_recruit
from fisheries.audit.ledger import IN_MM, Formula, Ledger, Row, Slip
from plugins.findings import Finding
from plugins.formatting import number
from plugins.language import _

_PAULY_INPUTS = ("linf_cm", "k", "temperature_c")
_WARMTH_POWER = 0.4634
# Feeding Pauly's formula mm lowers M by the same factor at any temperature.
M_IN_CM_OVER_MM = float(natural_mortality.pauly(1, 1, 1) / natural_mortality.pauly(10, 1, 1))
# The same slip makes the temperature that M implies four times too low: under 8 °C for any real water.
_COLDEST_CREDIBLE_C, _WARMEST_CREDIBLE_C = 8, 35
_FISAT_GRID = 0.1


def check_natural_mortality(ledger: Ledger) -> None:
    if ledger.study.m_method == "other":
        return
    if not ledger.printed("temperature_c"):
        _check_implied_temperature(ledger)
        return
    in_mm = Formula(
        IN_MM,
        _PAULY_INPUTS,
        lambda linf, k, warmth: natural_mortality.pauly(10 * linf, k, warmth),
    )
    in_fahrenheit = Formula(
        _("what the formula gives for the temperature in °F, where it needs °C"),
        _PAULY_INPUTS,
        lambda linf, k, warmth: natural_mortality.pauly(linf, k, 1.8 * warmth + 32),
    )
    slips = [Slip("pauly-m-length-unit", in_mm), Slip("pauly-m-temperature-unit", in_fahrenheit)]
    pauly = Formula(_("Pauly's formula"), _PAULY_INPUTS, natural_mortality.pauly)
    stated = ledger.study.m_method == "pauly"
    otherwise = "" if stated else _("It may come from another estimator, and is kept as published.")
    follows_from_others = ledger.printed("z", "f") and not ledger.printed("m")
    if ledger.values["temperature_c"] > 0 and not follows_from_others:
        ledger.check("m", pauly, "m-not-reproduced", slips, otherwise)


def _check_implied_temperature(ledger: Ledger) -> None:
    if not ledger.printed("m", "linf_cm", "k"):
        return
    implied = Formula(
        "",
        ("m", "linf_cm", "k"),
        lambda m, linf, k: (m / natural_mortality.pauly(linf, k, 1)) ** (1 / _WARMTH_POWER),
    )
    in_cm = ledger.as_printed(implied)
    in_mm = in_cm * M_IN_CM_OVER_MM ** (1 / _WARMTH_POWER)
    published = ledger.study.figures["m"].text
    fact = _("The study gives no temperature. By Pauly's formula, M = {m} needs {degrees} °C.").format(
        m=published, degrees=number(in_cm, 2)
    )
    too_cold = ledger.span(implied, strict=True)[1] < _COLDEST_CREDIBLE_C
    if too_cold and ledger.study.length_unit == "mm" and in_mm >= _COLDEST_CREDIBLE_C:
        ledger.suspected_m = ledger.values["m"] * M_IN_CM_OVER_MM
        fact = _(
            "The study gives no temperature. By Pauly's formula, M = {m} needs {with_cm} °C with L∞ in cm, "
            "as it requires, or {with_mm} °C with L∞ in mm."
        ).format(m=published, with_cm=number(in_cm, 2), with_mm=number(in_mm, 2))
        cause = _(
            "Unless the water is that cold, L∞ was probably entered in mm, and M would be {m}. "
            "Add temperature_c to settle it."
        ).format(m=number(ledger.suspected_m))
        ledger.remark("m", None, "pauly-m-length-unit", "warning", fact, cause)
    elif too_cold or in_cm > _WARMEST_CREDIBLE_C:
        cause = _("It may come from another estimator. Add temperature_c to check it.")
        ledger.remark("m", None, "m-not-reproduced", "note", fact, cause)
    else:
        ledger.rows["m"] = Row(None, "unchecked", fact, _("That is credible."))


def check_fishing(ledger: Ledger) -> None:
    if "m" not in ledger.values:
        ledger.carry("m", Formula("Z − F", ("z", "f"), np.subtract))
    ledger.check("f", Formula("Z − M", ("z", "m"), np.subtract), "fishing-mortality-mismatch")
    if "z" not in ledger.values and ledger.printed("f", "m"):
        z = ledger.study.figures["f"].value + ledger.study.figures["m"].value
        ledger.settle("z", z if z > 0 else math.nan)
        ledger.carry("f", Formula("Z − M", ("z", "m"), np.subtract))
    if ledger.values.get("f", 0) < 0:
        ledger.settle("f", 0.0)
        message = _("M is above Z, so fishing cannot be detected, and F is taken as 0.")
        ledger.findings.append(Finding("fishing-not-detected", "note", message))

    code = "exploitation-ratio-mismatch"
    if ledger.printed("f", "z"):
        e = Formula("F/Z", ("f", "z"), np.divide)
    elif ledger.printed("f", "m"):
        e = Formula("F/(F + M)", ("f", "m"), lambda f, m: f / (f + m))
    else:
        e = Formula("1 − M/Z", ("m", "z"), lambda m, z: max(1 - m / z, 0))
    slips = [
        Slip(code, Formula(_("M/Z, the share of deaths that are natural"), ("m", "z"), np.divide)),
        Slip(code, Formula("F/M", ("f", "m"), np.divide)),
    ]
    ledger.check("e", e, code, slips)
    u = Formula("(F/Z)·(1 − exp(−Z))", ("f", "z"), msy.exploitation_rate)
    ledger.check("u", u, code, [Slip(code, Formula(_("E, which is another measure"), ("f", "z"), np.divide))])


def check_reference_points(ledger: Ledger) -> None:
    lopt = Formula("3·L∞/(3 + M/K)", ("linf_cm", "k", "m"), per_recruit.optimum_length)
    ledger.check("lopt_cm", lopt, "lopt-mismatch")
    for name in ("e_max", "e_05", "e_01"):
        formula = Formula(
            _("the knife-edge yield per recruit"),
            ("l50_cm", "linf_cm", "m", "k"),
            functools.partial(_point, name),
        )
        otherwise = _("It may come from a selection ogive, or from another length at first capture.")
        code = "per-recruit-not-reproduced"
        if name == "e_01" and ledger.printed(name, *formula.inputs):
            below = ledger.as_printed(formula) - ledger.study.figures[name].value
            if 0 < below < _FISAT_GRID:
                code, otherwise = (
                    "e01-coarse-grid",
                    _("Values from FiSAT II run this low, as if from a coarse grid."),
                )
        ledger.check(name, formula, code, (), otherwise, within=0.005)
        if code == "e01-coarse-grid" or (name in ledger.rows and "m" in ledger.recomputed):
            ledger.carry(name, formula)


def _point(name: str, l50_cm: float, linf_cm: float, m: float, k: float) -> float:
    if l50_cm >= linf_cm or min(m, k) <= 0:
        return math.nan
    return float(getattr(per_recruit.knife_edge_points(l50_cm / linf_cm, m / k), name))


def check_yield(ledger: Ledger) -> None:
    by_u = Formula(_("Y/U, the annual stock"), ("catch_kg", "u"), msy.annual_stock)
    biomass = Formula("Y/F", ("catch_kg", "f"), msy.standing_stock)
    ledger.check("biomass_kg", biomass, "biomass-mismatch", [Slip("biomass-mismatch", by_u)])
    if ledger.printed("biomass_kg"):
        gulland = Formula("0.5·Z·B", ("z", "biomass_kg"), msy.gulland_msy)
    else:
        gulland = Formula(
            "0.5·Z·Y/F", ("z", "catch_kg", "f"), lambda z, y, f: msy.gulland_msy(z, msy.standing_stock(y, f))
        )
    ledger.check("msy_kg", gulland, "msy-mismatch")
    if "biomass_kg" in ledger.recomputed and "biomass_kg" not in ledger.values:
        ledger.settle("msy_kg", math.nan)
    if (weight := _sample_weight_like_catch(ledger)) is not None:
        fact = _(
            "The catch is published as {catch} kg, and the measured fish weigh about {weight} kg."
        ).format(catch=ledger.study.figures["catch_kg"].text, weight=number(weight, 4))
        cause = _("Biomass and MSY need a year's landings. From the sample's weight they describe no stock.")
        ledger.remark("catch_kg", None, "catch-is-sample-weight", "warning", fact, cause)


def _sample_weight_like_catch(ledger: Ledger) -> float | None:
    """The weight of the measured fish in kg, if the published catch is that weight."""
    by_mean = Formula("", ("fish", "mean_weight_g"), lambda fish, grams: fish * grams / 1000)
    catch, fish = ledger.values.get("catch_kg"), ledger.study.fish
    if catch is None:
        return None
    if ledger.printed(*by_mean.inputs):
        return (
            ledger.as_printed(by_mean)
            if ledger.reproduces("catch_kg", by_mean, within=0.03 * catch)
            else None
        )
    if fish is None or not ledger.printed("a", "b"):
        return None
    weight = float(
        (fish["count"] * ledger.values["a"] * fish["length_cm"] ** ledger.values["b"]).sum() / 1000
    )
    return weight if 0.75 < catch / weight < 1.33 else None
