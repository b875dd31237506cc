"""Doubts about one fish: its length, its weight for that length, and its gonads."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd
from django.utils.translation import gettext as _

from fisheries.surveys.models.choices import GRAMS_IN_A_UNIT, UNITS_IN_A_CM
from fisheries.surveys.quality.doubt import Doubt, Kind
from fisheries.surveys.quality.norm import Norm
from plugins.formatting import number


def fish_doubts(fish: pd.DataFrame, norm: Norm) -> Iterator[Doubt]:
    """At most one doubt a fish."""
    length_cm, weight_g = fish["length_cm"].to_numpy(), fish["weight_g"].to_numpy()
    odd_in_itself = norm.is_far(length_cm) | fish["weight_g"].notna().to_numpy()
    odd = odd_in_itself & ~norm.fits(length_cm, weight_g) & (fish["class_width_cm"] == 0)
    suspect = odd | (length_cm > norm.max_cm) | (fish["gonad_g"] >= weight_g)
    for one in fish[suspect].itertuples():
        yield replace(_explain(one, norm), row=one.Index)


def _explain(fish: Any, norm: Norm) -> Doubt:
    if fish.length_cm > norm.max_cm:
        message = _("%(length)s is above the greatest credible length, %(limit)s.") % {
            "length": _length(fish),
            "limit": _length(fish, norm.max_cm),
        }
        return _with_length_meant(
            Doubt(Kind.IMPOSSIBLE_LENGTH, message, fish.survey_id, serious=True), fish, norm
        )
    if math.isnan(fish.weight_g):
        return _far_length(fish, norm)
    if not norm.fits(fish.length_cm, fish.weight_g):
        return _misfit(fish, norm)
    message = _("The gonads, %(gonad)g g, weigh as much as the whole fish.") % {"gonad": fish.gonad_g}
    return Doubt(Kind.UNUSUAL, message, fish.survey_id)


def _far_length(fish: Any, norm: Norm) -> Doubt:
    message = _("%(length)s is far from the usual %(low)s to %(high)s.") % {
        "length": _length(fish),
        "low": _length(fish, norm.low_cm),
        "high": _length(fish, norm.high_cm),
    }
    serious = fish.length_cm > 4 * norm.high_cm  # type: ignore[operator]
    doubt = _with_length_meant(Doubt(Kind.UNUSUAL, message, fish.survey_id, serious=serious), fish, norm)
    return replace(doubt, kind=Kind.SLIPPED_UNIT) if doubt.suggestion else doubt


def _misfit(fish: Any, norm: Norm) -> Doubt:
    expected_g = float(norm.weight_g(fish.length_cm))
    facts = {"length": _length(fish), "weight": _weight(fish, fish.weight_g)}
    if norm.fitted:
        message = _("%(weight)s does not fit %(length)s: such fish weigh about %(expected)s.")
        facts["expected"] = _weight(fish, float(f"{expected_g:.2g}"))
    else:
        message = _("%(weight)s does not fit %(length)s. Check both values and their units.")
    slipped = abs(math.log10(fish.weight_g / expected_g)) > 2
    doubt = Doubt(
        Kind.SLIPPED_UNIT if slipped else Kind.LENGTH_WEIGHT, message % facts, fish.survey_id, serious=slipped
    )
    if not norm.fitted:
        return doubt
    doubt = _with_length_meant(doubt, fish, norm)
    return doubt if doubt.suggestion else _with_weight_meant(doubt, fish, norm)


def _with_length_meant(doubt: Doubt, fish: Any, norm: Norm) -> Doubt:
    """Suggest a length ten or a hundred times off, if it is likelier than the one typed."""
    if fish.class_width_cm:
        return doubt
    centre_cm = norm.median_cm or norm.max_cm / 2
    for factor in (0.1, 10, 0.01):
        meant_cm = fish.length_cm * factor
        nearer = abs(math.log(meant_cm / centre_cm)) < abs(math.log(fish.length_cm / centre_cm))
        weighs_right = math.isnan(fish.weight_g) or norm.fits(meant_cm, fish.weight_g)
        if weighs_right and norm.is_usual(meant_cm) and (nearer or fish.length_cm > norm.max_cm):
            return _suggesting(doubt, _length(fish, meant_cm), length=fish.length_typed * factor)
    return doubt


def _with_weight_meant(doubt: Doubt, fish: Any, norm: Norm) -> Doubt:
    for factor in (1000, 0.001, 10, 0.1):
        if norm.fits(fish.length_cm, fish.weight_g * factor):
            return _suggesting(
                doubt, _weight(fish, fish.weight_g * factor), weight=fish.weight_typed * factor
            )
    return doubt


def _suggesting(doubt: Doubt, meant: str, **values: float) -> Doubt:
    question = _("Was it %(meant)s?") % {"meant": meant}
    suggestion = {name: float(f"{value:.9g}") for name, value in values.items()}
    return replace(doubt, message=f"{doubt.message} {question}", suggestion=suggestion)


def _length(fish: Any, length_cm: float | None = None) -> str:
    """A length in the unit that this fish was measured in."""
    return f"{(length_cm or fish.length_cm) * UNITS_IN_A_CM[fish.length_unit]:g} {fish.length_unit}"


def _weight(fish: Any, weight_g: float) -> str:
    typed = weight_g / GRAMS_IN_A_UNIT[fish.weight_unit]
    return f"{number(typed) if typed >= 1e6 else format(typed, 'g')} {fish.weight_unit}"
