"""Sets a stock's current values against its reference points, draw by draw."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from analyses.arrays import Floats
from analyses.status import Judgement, judge
from plugins.context import Context, Estimate
from plugins.language import _
from plugins.result import bounds

Role = Literal["target", "limit", "other"]

# A per-recruit point: the estimate that it is set against, its name in words, and an estimate that
# shows its analysis ran. Where that is there and the point is not, no fishing can reach the point.
FISHING_POINTS = {
    "f_01": ("f", "F0.1", None),
    "f_max": ("f", "Fmax", "f_01"),  # not translated
    "f_spr40": ("f", _("F at 40% SPR"), "spr"),
    "f_spr20": ("f", _("F at 20% SPR"), "spr"),
    "e_01": ("e", "E0.1", None),
    "e_05": ("e", "E0.5", None),
    "e_max": ("e", "Emax", None),  # not translated
}
# Translators: the symbol for the fishing mortality that gives the maximum sustainable yield.
FMSY = _("Fmsy")
_LABELS = {
    "f": (_("Fishing mortality, F"), "1/year"),
    "e": (_("Exploitation ratio, E"), ""),
    "f_over_m": (_("Fishing over natural mortality, F/M"), ""),
    "spr": (_("Spawning potential, SPR"), ""),
    "b_over_bmsy": (_("Biomass over that at MSY, B/Bmsy"), ""),
    "f_over_fmsy": (_("Fishing over that at MSY, F/Fmsy"), ""),
    "catch_kg": (_("Landings in a year"), "kg"),
}
_RULES = {
    1.0: _("Gulland's F = M"),
    0.5: _("Patterson's target, F = 0.5·M"),
    2 / 3: _("Patterson's limit, F = ⅔·M"),
}
ESTIMATES = ("m", "msy_kg", *FISHING_POINTS, *(name for name in _LABELS if name != "f_over_m"))


@dataclass(frozen=True)
class Comparison:
    """One current value against one reference point."""

    name: str
    measure: str
    current: Estimate
    reference: Estimate
    reference_label: str
    bad_when: Literal["above", "below"] = "above"
    role: Role = "other"

    @property
    def ratio(self) -> Estimate:
        return _over(self.current, self.reference)

    @property
    def excess(self) -> Estimate:
        """Above zero on the bad side."""
        ratio, sign = self.ratio, 1 if self.bad_when == "above" else -1
        draws = None if ratio.draws is None else sign * (ratio.draws - 1)
        return Estimate(sign * (ratio.value - 1), "", draws)

    @property
    def judgement(self) -> Judgement:
        excess = self.excess
        return judge(excess.value, excess.draws)

    def to_json(self) -> dict[str, Any]:
        label, unit = _LABELS[self.measure]
        judgement = self.judgement
        return spread(self.current) | {
            "name": self.name,
            "label": label,
            "unit": unit,
            "reference": self.reference.value,
            "reference_label": self.reference_label,
            "role": self.role,
            "bad_when": self.bad_when,
            "probability": judgement.probability,
            "answer": judgement.answer,
        }


def spread(estimate: Estimate) -> dict[str, float | None]:
    low, high = bounds(estimate)
    return {"value": estimate.value, "low": low, "high": high}


def fishing(context: Context, role: Literal["target", "limit"]) -> Comparison | None:
    """Fishing, from lengths, against the stock's own target or limit."""
    points = context.stock.reference_points
    point = points.fishing_target if role == "target" else points.fishing_limit
    multiple = points.target_f_over_m if role == "target" else points.limit_f_over_m
    found = _against_m(context, multiple) if point == "f_over_m" else _against_point(context, point)
    return found and replace(found, role=role)


def spawning(context: Context, role: Literal["target", "limit"]) -> Comparison | None:
    points = context.stock.reference_points
    level = points.spr_target if role == "target" else points.spr_limit
    label = _("SPR target") if role == "target" else _("SPR limit")
    return _against_level(context, "spr", level, label, "below", role)


def biomass(context: Context, role: Literal["target", "limit"]) -> Comparison | None:
    level = 1.0 if role == "target" else context.stock.reference_points.b_over_bmsy_limit
    label = _("Biomass target") if role == "target" else _("Biomass limit")
    return _against_level(context, "b_over_bmsy", level, label, "below", role)


def fishing_at_msy(context: Context, role: Role) -> Comparison | None:
    return _against_level(context, "f_over_fmsy", 1.0, FMSY, "above", role)


def other_points(context: Context) -> list[Comparison | None]:
    """Every usual point of the length-based methods, whichever the stock is judged by."""
    found = [_against_m(context, multiple) for multiple in _RULES]
    found += [_against_point(context, point) for point in FISHING_POINTS if context.has(point)]
    if context.has("catch_kg") and context.has("msy_kg"):
        catch, msy = context.estimates["catch_kg"], context.estimates["msy_kg"]
        found.append(Comparison("msy_kg", "catch_kg", catch, msy, _("Gulland's MSY")))
    return found


def _against_m(context: Context, multiple: float) -> Comparison | None:
    if not (context.has("f") and context.has("m")):
        return None
    current = _over(context.estimates["f"], context.estimates["m"])
    name = "f_over_m" if multiple == 1 else f"f_over_m_{multiple:.2f}".replace(".", "_")
    label = _RULES.get(multiple, f"F = {multiple:.3g}·M")
    return Comparison(name, "f_over_m", current, Estimate(multiple, ""), label)


def _against_point(context: Context, point: str) -> Comparison | None:
    measure, label, witness = FISHING_POINTS[point]
    reachable = witness is None or not context.has(witness)
    if not context.has(measure) or (reachable and not context.has(point)):
        return None
    reference = context.estimates.get(point, Estimate(np.inf, ""))
    if witness and not reachable and reference.draws is not None:
        beyond_reach = np.isnan(reference.draws) & np.isfinite(context.draws(witness))
        reference = replace(reference, draws=np.where(beyond_reach, np.inf, reference.draws))
    return Comparison(point, measure, context.estimates[measure], reference, label)


def _against_level(
    context: Context, measure: str, level: float, label: str, bad_when: Literal["above", "below"], role: Role
) -> Comparison | None:
    if not context.has(measure):
        return None
    name = f"{measure}_{role}" if bad_when == "below" else measure
    return Comparison(name, measure, context.estimates[measure], Estimate(level, ""), label, bad_when, role)


def _over(top: Estimate, bottom: Estimate) -> Estimate:
    """The ratio. It has draws only where they vary, so that exact values never pass for certainty."""
    value = float(np.divide(top.value, bottom.value))
    if not (_varies(top) or _varies(bottom)):
        return Estimate(value, "")
    return Estimate(value, "", np.divide(_drawn(top), _drawn(bottom)))


def _varies(estimate: Estimate) -> bool:
    return estimate.draws is not None and not np.allclose(estimate.draws, estimate.value, rtol=1e-9, atol=0)


def _drawn(estimate: Estimate) -> Floats:
    return np.asarray(estimate.value if estimate.draws is None else estimate.draws, dtype=np.float64)
