"""Linking the mean lengths of groups from sample to sample into cohorts, and their growth curve."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analyses.arrays import CannotEstimate, Floats
from analyses.growth import age_at_length, length_at_age
from analyses.growth_fits import GrowthFit, fit_length_at_age

_LEAST_LINKS = 5
_ROUNDS = 10
_MOST_YEARS_OFF = 0.25  # between a mean's age by its length and its cohort's age


@dataclass(frozen=True, eq=False)
class Progression:
    """`cohort` is the year in which each mean's cohort began; the fit's t0 is the time of that year."""

    linked: NDArray[np.bool_]
    cohort: Floats
    fit: GrowthFit


def link_means(
    times: Floats,
    means_cm: Floats,
    sds_cm: Floats,
    start: tuple[float, float],
    held: Mapping[str, float] | None = None,
) -> Progression:
    """Give each mean to one of a series of yearly cohorts, and fit one curve through them all.

    `times` are decimal years, and `start` is a first L∞ and K. A mean is linked to the nearest cohort if
    it lies within its own SD, and within three months' growth, of that cohort's length. Linking and
    fitting alternate until the links stand.
    """
    curve = _first_curve(times, means_cm, sds_cm, start, held or {})
    found = None
    for _ in range(_ROUNDS):
        cohort, distance = _nearest(times, means_cm, sds_cm, **curve)
        linked = distance <= 1
        if found and np.array_equal(linked, found.linked):
            break
        if linked.sum() < _LEAST_LINKS or np.unique(times[linked]).size < 2:
            raise CannotEstimate(
                "too-few-modes",
                "Fewer than {least} well separated groups line up into cohorts across the samples. "
                "Measure more fish each month, small ones above all.",
                least=_LEAST_LINKS,
            )
        fit = fit_length_at_age((times - cohort)[linked], means_cm[linked], held=held)
        found, curve = Progression(linked, cohort, fit), dict(fit.values)
    assert found is not None
    return found


def _nearest(
    times: Floats,
    means_cm: Floats,
    sds_cm: Floats,
    linf_cm: Floats | float,
    k: Floats | float,
    t0: Floats | float,
) -> tuple[Floats, Floats]:
    """Each mean's cohort, and its distance from it as a share of the greatest that may be linked."""
    born = times - age_at_length(means_cm, linf_cm, k, t0)
    cohort = np.rint(born)
    off_cm = length_at_age(times - cohort, linf_cm, k, t0) - means_cm
    distance = np.maximum(np.abs(off_cm) / sds_cm, np.abs(born - cohort) / _MOST_YEARS_OFF)
    return cohort, np.nan_to_num(distance, nan=np.inf)


def _first_curve(
    times: Floats, means_cm: Floats, sds_cm: Floats, start: tuple[float, float], held: Mapping[str, float]
) -> dict[str, float]:
    """The curve near `start` that passes close to most means."""
    linfs = [held["linf_cm"]] if "linf_cm" in held else start[0] * np.geomspace(0.85, 1.2, 9)
    ks = [held["k"]] if "k" in held else start[1] * np.geomspace(0.75, 1.4, 15)
    linf_cm, k, t0 = (grid.reshape(-1, 1) for grid in np.meshgrid(linfs, ks, np.arange(24) / 24))
    best = np.exp(-2 * _nearest(times, means_cm, sds_cm, linf_cm, k, t0)[1] ** 2).sum(axis=1).argmax()
    return {"linf_cm": linf_cm.item(best), "k": k.item(best), "t0": t0.item(best)}
