"""Finds lengths that no fish of the file can have, and signs that a unit is wrong."""

import numpy as np

from fisheries.tables.log import Log

LONGEST_CM = 2000.0  # a whale shark
_IMPOSSIBLE_GAP = 4.0  # times the next longest fish
_DOUBTFUL_GAP = 2.0
_CONDITION_RANGE = (0.02, 150.0)  # Fulton's K, from ribbonfish to crabs by their carapace


def judge_lengths(
    length_cm: np.ndarray, weight_g: np.ndarray, count: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Which lengths of one species are impossible, and which only doubtful.

    A few fish beyond a wide gap in the lengths are judged by their weights where they have them, since a
    slipped decimal mark changes W/L³ a thousandfold. Otherwise the width of the gap decides.
    """
    impossible, doubtful = np.zeros(len(length_cm), bool), np.zeros(len(length_cm), bool)
    sizes, which = np.unique(length_cm, return_inverse=True)
    if count.sum() < 4 or len(sizes) < 2:
        return impossible, doubtful
    below = np.cumsum(np.bincount(which, count))[:-1] / count.sum()
    gaps = sizes[1:] / sizes[:-1]
    misfit = _misfit(length_cm, weight_g)
    for place in np.flatnonzero(gaps > 1.5)[:50]:
        longer = length_cm > sizes[place]
        if below[place] >= 0.5:
            wide = gaps[place] > _IMPOSSIBLE_GAP or (gaps[place] > 2.5 and _tenfold(length_cm, longer))
            impossible |= longer & ((misfit < 1 / 50) | (wide & ~(misfit > 1 / 10)))
            doubtful |= longer & (gaps[place] > _DOUBTFUL_GAP) & ~(misfit > 1 / 10)
        else:
            impossible |= ~longer & (misfit > 50)
            doubtful |= ~longer & (gaps[place] > 2.5) & ~(misfit < 10)
    return impossible, doubtful & ~impossible


def _misfit(length_cm: np.ndarray, weight_g: np.ndarray) -> np.ndarray:
    """Each fish's W/L³ over the usual one, NaN where it cannot be told."""
    condition = weight_g / length_cm**3
    weighed = condition[np.isfinite(condition)]
    return (
        condition / np.sort(weighed)[len(weighed) // 2]
        if len(weighed) >= 3
        else np.full(len(condition), np.nan)
    )


def _tenfold(length_cm: np.ndarray, longer: np.ndarray) -> bool:
    return bool(6 < np.median(length_cm[longer]) / np.median(length_cm[~longer]) < 16)


def check_units(length_cm: np.ndarray, weight_g: np.ndarray, log: Log) -> None:
    """Warns when the stated units make no animal."""
    weighed = np.isfinite(weight_g)
    length = float(np.median(length_cm))
    if weighed.any():
        condition = float(np.median(100 * weight_g[weighed] / length_cm[weighed] ** 3))
        if not _CONDITION_RANGE[0] < condition < _CONDITION_RANGE[1]:
            grams = condition * length**3 / 100
            log.warn(
                "units-doubtful",
                f"In the units given, a fish of {length:.3g} cm weighs about {grams:,.3g} g, which is far too "
                f"{'little' if condition < 1 else 'much'}. Check the units of length and weight. If a header is "
                "wrong, give the right unit with --override-units.",
            )
    elif length > 150:
        log.warn(
            "units-doubtful",
            f"Half of the fish are longer than {length:.0f} cm. If the lengths are really in mm, give "
            "--length-unit mm --override-units.",
        )
