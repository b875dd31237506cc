"""The lengths and shares behind the ICES length-based indicators.

Counts have the classes on their last axis; any axes before it are draws. Lengths are in cm. Fish are
taken to be spread evenly within a class.
"""

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import Floats


def first_capture(edges_cm: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Lc, the midpoint of the first class with half the modal count, and the mean length from it up."""
    mids, density = (edges_cm[:-1] + edges_cm[1:]) / 2, counts / np.diff(edges_cm)
    first = np.argmax(density >= (0.5 - 1e-9) * density.max(axis=-1, keepdims=True), axis=-1)
    kept = counts * (np.arange(mids.size) >= first[..., None])
    return mids[first], kept @ mids / kept.sum(axis=-1)


def _share_of_each_class_below(counts: Floats, share: float) -> Floats:
    """How much of each class lies among the smallest `share` of all fish."""
    wanted = share * counts.sum(axis=-1, keepdims=True) - (np.cumsum(counts, axis=-1) - counts)
    return np.clip(np.divide(wanted, counts, out=np.sign(wanted), where=counts > 0), 0, 1)


def length_quantile(edges_cm: Floats, counts: Floats, share: float) -> Floats:
    """The length below which this share of the fish lie."""
    return edges_cm[0] + _share_of_each_class_below(counts, share) @ np.diff(edges_cm)


def mean_of_largest(edges_cm: Floats, counts: Floats, share: float) -> Floats:
    """The mean length of the largest `share` of the fish."""
    part = 1 - _share_of_each_class_below(counts, 1 - share)
    means = edges_cm[1:] - part * np.diff(edges_cm) / 2
    return (counts * part * means).sum(axis=-1) / (counts * part).sum(axis=-1)


def share_above(edges_cm: Floats, counts: Floats, length_cm: ArrayLike) -> Floats:
    """The share of the fish at or above a length."""
    part = np.clip((edges_cm[1:] - np.asarray(length_cm)[..., None]) / np.diff(edges_cm), 0, 1)
    return (counts * part).sum(axis=-1) / counts.sum(axis=-1)


def mean_length_at_f_equal_m(lc_cm: ArrayLike, linf_cm: ArrayLike) -> Floats:
    """The mean length above Lc when F = M, for a stock with M/K = 1.5."""
    return 0.75 * np.asarray(lc_cm) + 0.25 * np.asarray(linf_cm)
