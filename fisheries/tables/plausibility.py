"""Finds lengths that no fish of the file can have, and signs that a unit is wrong."""

from typing import NamedTuple

import numpy as np

from fisheries.tables.log import Log
from plugins.language import _

LONGEST_CM = 2000.0  # a whale shark
_IMPOSSIBLE_GAP = 4.0  # times the next longest fish
_DOUBTFUL_GAP = 2.0
_CONDITION_RANGE = (0.02, 150.0)  # Fulton's K, from ribbonfish to crabs by their carapace


class Verdict(NamedTuple):
    """`split_at` is a length between two large groups that lie about tenfold apart, or 0."""

    impossible: np.ndarray
    doubtful: np.ndarray
    split_at: float = 0.0


def judge_lengths(
    length_cm: np.ndarray, weight_g: np.ndarray, count: np.ndarray, class_width_cm: float
) -> Verdict:
    """Judges the lengths of one species.

    Fish beyond a wide gap in the lengths are judged by their weights where they have them, since a slipped
    decimal mark changes W/L³ a thousandfold. Otherwise the width of the gap decides, if they are few.
    """
    impossible, doubtful = np.zeros(len(length_cm), bool), np.zeros(len(length_cm), bool)
    sizes = np.unique(length_cm)
    if count.sum() < 3:
        return Verdict(impossible, doubtful)
    gaps = np.where(np.diff(sizes) > 3 * class_width_cm, sizes[1:] / sizes[:-1], 1)
    misfit = _misfit(length_cm, weight_g)
    for place in np.flatnonzero(gaps > 1.5)[:50]:
        longer = length_cm > sizes[place]
        are_long = count[longer].sum() <= count.sum() / 2
        odd = (longer == are_long) & ~(np.abs(np.log(misfit)) < np.log(10))
        tenfold = gaps[place] > 2.5 and 6 < np.median(length_cm[longer]) / np.median(length_cm[~longer]) < 16
        few = count[odd].sum() <= max(count.sum() * (0.2 if are_long else 0.02), 1 + (count.sum() > 8))
        if tenfold and count[odd].sum() > max(count.sum() / 5, 2):
            return Verdict(impossible, doubtful, float(sizes[place]))
        wide = (
            (tenfold or gaps[place] > _IMPOSSIBLE_GAP)
            if are_long
            else (tenfold and gaps[place] > _IMPOSSIBLE_GAP)
        )
        impossible |= odd & ((misfit < 1 / 50 if are_long else misfit > 50) | (wide and few))
        doubtful |= odd & (gaps[place] > (_DOUBTFUL_GAP if are_long else 2.5))
    return Verdict(impossible, doubtful & ~impossible)


def _misfit(length_cm: np.ndarray, weight_g: np.ndarray) -> np.ndarray:
    """Each fish's W/L³ over the usual one, NaN where it cannot be told."""
    condition = weight_g / length_cm**3
    weighed = condition[np.isfinite(condition)]
    return (
        condition / np.sort(weighed)[len(weighed) // 2]
        if len(weighed) >= 3
        else np.full(len(condition), np.nan)
    )


def check_units(length_cm: np.ndarray, weight_g: np.ndarray, log: Log) -> None:
    """Warns when the stated units make no animal."""
    weighed = np.isfinite(weight_g)
    length = float(np.median(length_cm))
    if weighed.any():
        condition = float(np.median(100 * weight_g[weighed] / length_cm[weighed] ** 3))
        if not _CONDITION_RANGE[0] < condition < _CONDITION_RANGE[1]:
            grams = condition * length**3 / 100
            doubt = (
                _(
                    "In the units given, a fish of {cm:.3g} cm weighs about {grams:,.3g} g, which is far "
                    "too little."
                )
                if condition < 1
                else _(
                    "In the units given, a fish of {cm:.3g} cm weighs about {grams:,.3g} g, which is far "
                    "too much."
                )
            ).format(cm=length, grams=grams)
            cure = _(
                "Check the units of length and weight. If a header is wrong, give the right unit with "
                "--override-units."
            )
            log.warn("units-doubtful", f"{doubt} {cure}")
    elif length > 150:
        log.warn(
            "units-doubtful",
            _(
                "Half of the fish are longer than {cm:.0f} cm. If the lengths are really in mm, give "
                "--length-unit mm --override-units."
            ).format(cm=length),
        )
