"""The length-converted catch curve (Pauly 1983), and the probability of capture that it implies.

Counts have the classes on their last axis. Any axes before it, shared with L∞ and K, are separate
curves, so one call fits every draw.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analyses.arrays import Floats
from analyses.growth import age_at_length, length_at_age
from analyses.regression import LineFit, fit_line

Mask = NDArray[np.bool_]

MIN_POINTS = 3
SPARSE_FISH = 5.0  # the logarithm of a smaller count is mostly noise
NEAR_LINF = 0.9  # past this share of L∞, a small error in length is a large one in age
_TOLERANCE_CM = 1e-6


@dataclass(frozen=True, eq=False)
class CatchCurve:
    """The points, which of them the line runs through, and the line.

    ages: years since length zero, at each class's midpoint.
    log_rates: ln(N/Δt), NaN for a class that is empty or reaches L∞.
    stretched: whether sparse classes, or those near L∞, were taken in to reach three points.
    """

    ages: Floats
    log_rates: Floats
    used: Mask
    stretched: Mask
    line: LineFit

    @property
    def z(self) -> Floats:
        """Total mortality in 1/year. NaN with fewer than three points, or a line that does not fall."""
        return np.where((self.line.n >= MIN_POINTS) & (self.line.slope < -1e-9), -self.line.slope, np.nan)

    @property
    def z_interval(self) -> tuple[float, float]:
        """The regression's own 95% interval for one curve. It takes the growth curve as exact."""
        margin = self.line.t95 * self.line.slope_se
        return float(np.maximum(self.z - margin, 0.0)), float(self.z + margin)


def years_in_class(edges_cm: Floats, linf_cm: ArrayLike, k: ArrayLike) -> Floats:
    """Δt, the years that a fish takes to grow through each class. NaN for one that reaches L∞."""
    return np.diff(age_at_length(edges_cm, np.asarray(linf_cm)[..., None], np.asarray(k)[..., None]))


def catch_curve(
    edges_cm: Floats,
    counts: Floats,
    linf_cm: ArrayLike,
    k: ArrayLike,
    first_length_cm: float | None = None,
    last_length_cm: float | None = None,
) -> CatchCurve:
    """Regress ln(N/Δt) on age, over the classes whose midpoints lie from the first length to the last.

    Without a first length the line starts one class past the highest point. Without a last, it stops
    before two sparse classes in a row and before 90% of L∞, unless that leaves under three points.
    """
    mids = (edges_cm[:-1] + edges_cm[1:]) / 2
    linf = np.asarray(linf_cm)[..., None]
    ages = age_at_length(mids, linf, np.asarray(k)[..., None])
    log_rates = np.log(np.where(counts > 0, counts, np.nan) / years_in_class(edges_cm, linf_cm, k))
    if first_length_cm is None:
        started = np.arange(mids.size) > _highest(log_rates)
    else:
        started = mids >= first_length_cm - _TOLERANCE_CM
    candidates = started & np.isfinite(log_rates)
    if last_length_cm is None:
        sound = candidates & ~_sparse_tail(counts, started) & (mids <= NEAR_LINF * linf)
        used = sound | (candidates & (np.cumsum(candidates, axis=-1) <= MIN_POINTS))
    else:
        sound = used = candidates & (mids <= last_length_cm + _TOLERANCE_CM)
    return CatchCurve(ages, log_rates, used, (used & ~sound).any(axis=-1), fit_line(ages, log_rates, used))


def _highest(log_rates: Floats) -> NDArray[np.intp]:
    return np.argmax(np.nan_to_num(log_rates, nan=-np.inf), axis=-1, keepdims=True)


def _sparse_tail(counts: Floats, started: Mask) -> Mask:
    """Every class from the first two sparse ones in a row. One alone may be a gap between cohorts."""
    # A table of percentages, or a very small sample, has few classes of five fish.
    sparse = counts < np.minimum(SPARSE_FISH, 0.1 * counts.max(axis=-1, keepdims=True))
    next_sparse = np.concatenate([sparse[..., 1:], np.ones_like(sparse[..., :1])], axis=-1)
    return np.logical_or.accumulate(started & sparse & next_sparse, axis=-1)


def capture_probabilities(curve: CatchCurve, z: ArrayLike) -> Floats:
    """Each class left of the line, over the count that the line projects back to it. NaN elsewhere.

    The line has the slope −z and passes through the middle of the points used, or through the highest
    point where none was.
    """
    index = np.arange(curve.ages.shape[-1])
    anchors = np.where(curve.used.any(axis=-1, keepdims=True), curve.used, index == _highest(curve.log_rates))
    at_age_zero = curve.log_rates + np.asarray(z)[..., None] * curve.ages
    intercept = np.where(anchors, at_age_zero, 0.0).sum(axis=-1) / anchors.sum(axis=-1)
    left = index < np.argmax(anchors, axis=-1, keepdims=True)
    return np.exp(np.where(left, np.minimum(at_age_zero - intercept[..., None], 50.0), np.nan))


def capture_lengths(curve: CatchCurve, z: ArrayLike, linf_cm: ArrayLike, k: ArrayLike) -> Floats:
    """L25, L50 and L75 in cm, on the first axis, from ln(1/P − 1) regressed on age where P < 1.

    NaN where under two classes lie left of the line, where capture does not rise with length, or where
    the result is no length that the classes could show.
    """
    probabilities = capture_probabilities(curve, z)
    partial = (probabilities > 0) & (probabilities < 1 - 1e-9)
    line = fit_line(curve.ages, np.log(1 / np.where(partial, probabilities, 0.5) - 1), partial)
    slope = np.where(line.slope < 0, line.slope, np.nan)
    ages = np.stack([(logit - line.intercept) / slope for logit in (np.log(3), 0.0, -np.log(3))])
    oldest = np.where(np.isfinite(curve.log_rates), curve.ages, 0.0).max(axis=-1)
    credible = (ages[0] > 0) & (ages[1] < oldest)
    return length_at_age(np.where(credible, ages, np.nan), linf_cm, k)


def rising_limb_lengths(edges_cm: Floats, counts: Floats) -> Floats:
    """The lengths in cm, on the first axis, at which counts first reach 25, 50 and 75% of their mode.

    A rough L25, L50 and L75 that needs no growth curve. It ignores the deaths among small fish.
    """
    density = counts / np.diff(edges_cm)
    heights = np.concatenate([np.zeros_like(density[..., :1]), density], axis=-1)
    before = max(edges_cm[0] - (edges_cm[1] - edges_cm[0]) / 2, 0.0)
    lengths = np.append(before, (edges_cm[:-1] + edges_cm[1:]) / 2)
    found = []
    for share in (0.25, 0.5, 0.75):
        level = share * heights.max(axis=-1, keepdims=True)
        after = np.argmax(heights >= level, axis=-1, keepdims=True)
        low, high = np.take_along_axis(heights, after - 1, -1), np.take_along_axis(heights, after, -1)
        part = (level - low) / np.where(high > low, high - low, np.nan)
        found.append((lengths[after - 1] + part * (lengths[after] - lengths[after - 1]))[..., 0])
    return np.stack(found)
