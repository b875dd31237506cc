"""Checks of a study's sizes, weights and growth."""

import numpy as np
import pandas as pd

from analyses import growth
from analyses.lengths import decimal_year
from fisheries.audit.ledger import IN_MM, QUANTITIES, Formula, Ledger, Slip
from plugins.findings import Finding
from plugins.formatting import month_name, number
from plugins.language import _

_CURVE = ("linf_cm", "k")
# Fulton's K, in g per 100 cm³, from the thinnest eels to crabs measured along the carapace.
_CONDITION = (0.02, 150)
_KN_TOLERANCE = 0.1
# Mean length may outrun the curve by this much: seasons double growth, and fish are caught in schools.
_SEASONS, _STANDARD_ERRORS = 2, 8


def check_sizes(ledger: Ledger) -> None:
    """Lengths that cannot belong to one curve."""
    if not ledger.printed("linf_cm"):
        return
    linf = ledger.values["linf_cm"]
    for name, least, most in (("lmax_cm", 0.25, 1.5), ("l50_cm", 0, 1), ("lm_cm", 0, 1)):
        if ledger.printed(name) and not least <= (share := ledger.values[name] / linf) <= most:
            label, value = QUANTITIES[name].label, ledger.shown(name, ledger.values[name])
            fact = _("{label} is {value}, which is {ratio} times L∞.").format(
                label=label, value=value, ratio=number(share, 2)
            )
            cause = _("One curve cannot give both. They may be in different units, or one may be misprinted.")
            ledger.remark(name, None, "length-contradicts-linf", "warning", fact, cause)


def check_weights(ledger: Ledger) -> None:
    if ledger.printed("mean_kn"):
        _check_condition(ledger)
    for_mm = _a_is_for_mm(ledger)
    inputs, scale = ("linf_cm", "a", "b"), 10 if for_mm else 1
    winf = Formula("a·L∞^b", inputs, lambda linf, a, b: growth.asymptotic_weight(scale * linf, a, b))
    in_mm = Formula(IN_MM, inputs, lambda linf, a, b: growth.asymptotic_weight(10 * linf, a, b))
    tenth = Formula(
        _(
            "what the formula gives for a tenth of L∞: if the lengths are in mm, correct length_unit and "
            "audit again"
        ),
        inputs,
        lambda linf, a, b: growth.asymptotic_weight(scale * linf / 10, a, b),
    )
    ledger.check("winf_g", winf, "winf-mismatch", [Slip("winf-length-unit", each) for each in (in_mm, tenth)])
    if for_mm:
        ledger.settle("a", ledger.values["a"] * 10 ** ledger.values["b"])
    ledger.check("phi", Formula("log K + ⅔·log W∞", ("winf_g", "k"), growth.phi), "phi-mismatch")


def check_curve(ledger: Ledger) -> None:
    phi_in_mm = Formula(
        _("what the formula gives for L∞ in mm, where it needs cm: 2 more"),
        _CURVE,
        lambda linf, k: growth.phi_prime(10 * linf, k),
    )
    phi_prime = Formula("log K + 2·log L∞", _CURVE, growth.phi_prime)
    natural = Formula(
        _("what it gives in natural logarithms"), _CURVE, lambda *curve: np.log(10) * growth.phi_prime(*curve)
    )
    slips = [Slip("phi-prime-length-unit", phi_in_mm), Slip("phi-prime-mismatch", natural)]
    ledger.check("phi_prime", phi_prime, "phi-prime-mismatch", slips)

    def logarithm(linf_cm: float, k: float) -> float:
        return float(np.log10(-growth.pauly_t0(linf_cm, k)))

    not_inverted = _("log(−t0), the formula's result before its last step")
    negated = _("minus log(−t0), the formula's result before its last step")
    slips = [
        Slip("t0-log-not-inverted", Formula(not_inverted, _CURVE, logarithm)),
        Slip("t0-length-unit", Formula(IN_MM, _CURVE, lambda linf, k: growth.pauly_t0(10 * linf, k))),
        Slip(
            "t0-sign", Formula(_("the same without its minus sign"), _CURVE, lambda *c: -growth.pauly_t0(*c))
        ),
        Slip("t0-log-not-inverted", Formula(negated, _CURVE, lambda *c: -logarithm(*c))),
    ]
    t0 = Formula(_("Pauly's formula"), _CURVE, growth.pauly_t0)
    ledger.check("t0", t0, "t0-not-reproduced", slips, _("It may come from aged fish."))
    longevity = Formula("3/K", ("k",), growth.longevity)
    ledger.check(
        "longevity", longevity, "longevity-not-reproduced", (), _("It may include t0, or be observed.")
    )


def check_table(ledger: Ledger) -> None:
    """The study's own length table against its count of fish, and against its curve."""
    fish = ledger.study.fish
    if fish is None:
        return
    total = Formula(_("the sum of the length table"), (), fish["count"].sum)
    ledger.check("fish", total, "fish-not-reproduced", (), _("The table may be raised, or be a part."))
    samples = _mean_lengths(fish)
    if not ledger.printed(*_CURVE) or len(samples) < 2:
        return
    times = np.array([decimal_year(date) for date in samples.index.date])
    means, variances = samples["mean"].to_numpy(), samples["variance"].to_numpy()
    first, last = np.triu_indices(len(samples), 1)
    room = np.maximum(ledger.values["linf_cm"] - means[first], 0)
    years, k = times[last] - times[first], ledger.values["k"]
    allowed = -room * np.expm1(-_SEASONS * k * years) + fish["class_width_cm"].max() / 2
    excess = (
        means[last] - means[first] - allowed - _STANDARD_ERRORS * np.sqrt(variances[first] + variances[last])
    )
    worst = np.argmax(excess)
    if excess[worst] > 0:
        before, after = (ledger.shown("linf_cm", means[each[worst]]) for each in (first, last))
        gain = ledger.shown("linf_cm", -room[worst] * np.expm1(-k * years[worst]))
        start, end = (
            f"{month_name(day.month)} {day.year}" for day in samples.index[[first[worst], last[worst]]]
        )
        fact = _(
            "In the study's table the mean length rises from {before} to {after} between {start} and {end}. "
            "With K = {k}, a fish of that size grows {gain} in that time."
        ).format(
            before=before, after=after, start=start, end=end, k=ledger.study.figures["k"].text, gain=gain
        )
        cause = _("Either growth is faster, or the samples came from different parts of the stock.")
        ledger.remark("k", None, "growth-contradicts-lengths", "warning", fact, cause)


def _mean_lengths(fish: pd.DataFrame) -> pd.DataFrame:
    """By date: the mean length, and the variance of that mean, from the spread of all the fish."""
    caught = fish[(fish["count"] > 0) & fish["date"].notna()]
    sums = (
        caught.assign(total=caught["length_cm"] * caught["count"]).groupby("date")[["total", "count"]].sum()
    )
    means = sums["total"] / sums["count"]
    if caught.empty:
        return pd.DataFrame()
    spread = np.average((caught["length_cm"] - caught["date"].map(means)) ** 2, weights=caught["count"])
    return pd.DataFrame({"mean": means, "variance": spread / sums["count"]})


def _check_condition(ledger: Ledger) -> None:
    if abs(ledger.values["mean_kn"] - 1) > _KN_TOLERANCE + ledger.study.figures["mean_kn"].step / 2:
        fact = _(
            "Mean Kn is published as {published}. Kn is a fish's weight over a·L^b, so over the fish that "
            "gave a and b its mean is near 1."
        ).format(published=ledger.study.figures["mean_kn"].text)
        cause = _("It may be Fulton's K, or a and b may come from other fish.")
        ledger.remark("mean_kn", 1.0, "mean-kn-not-one", "warning", fact, cause)


def _a_is_for_mm(ledger: Ledger) -> bool:
    """Whether a·L^b is a fish's weight only with L in mm. Says so, or that no unit makes it one."""
    size = ledger.values.get("lmax_cm", ledger.values.get("linf_cm"))
    if size is None or not ledger.printed("a", "b"):
        return False
    a, b = ledger.values["a"], ledger.values["b"]
    in_cm, in_mm = (100 * a * (scale * size) ** b / size**3 for scale in (1, 10))
    if _CONDITION[0] <= in_cm <= _CONDITION[1]:
        return False
    fact = _("With L in cm, a·L^b makes a fish of {length} cm weigh {weight} g.").format(
        length=number(size), weight=number(a * size**b)
    )
    if _CONDITION[0] <= in_mm <= _CONDITION[1]:
        message = " ".join([fact, _("So a is taken to be for mm, and is converted.")])
        ledger.findings.append(Finding("length-weight-in-mm", "note", message))
        return True
    cause = _("No fish has that shape. a may be for other units, or may be its own logarithm.")
    ledger.remark("a", None, "length-weight-not-credible", "warning", fact, cause)
    return False
