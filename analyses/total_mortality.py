"""Estimators of total mortality Z, in 1/year, that stand beside the length-converted catch curve.

Counts and masks have the classes on their last axis. Any axes before it, shared with L∞ and K, are draws.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import Floats
from analyses.catch_curve import MIN_POINTS, Mask
from analyses.growth import age_at_length, length_at_age
from analyses.lengths import LengthFrequency
from analyses.regression import LineFit, fit_line

_Z_OVER_K_RANGE = (1e-3, 1e3)
_BISECTIONS = 50


@dataclass(frozen=True, eq=False)
class MeanLength:
    """The mean length of the fish from `lower_cm` (L′) to `upper_cm`. NaN where there are none."""

    lower_cm: Floats
    mean_cm: Floats
    upper_cm: Floats


def mean_length(edges_cm: Floats, counts: Floats, chosen: Mask) -> MeanLength:
    """Over the chosen classes, which lie side by side. `upper_cm` ends the last that holds a fish."""
    fish = counts * chosen
    total = fish.sum(axis=-1)
    mean = fish @ ((edges_cm[:-1] + edges_cm[1:]) / 2) / np.where(total > 0, total, np.nan)
    lower = np.where(chosen, edges_cm[:-1], edges_cm[-1]).min(axis=-1)
    return MeanLength(lower, mean, np.where(fish > 0, edges_cm[1:], 0.0).max(axis=-1))


def beverton_holt(lengths: MeanLength, linf_cm: ArrayLike, k: ArrayLike) -> Floats:
    """Z = K·(L∞ − L̄)/(L̄ − L′) (Beverton and Holt 1956). NaN where the mean is not below L∞."""
    room = np.subtract(linf_cm, lengths.mean_cm)
    return np.where(room > 0, room, np.nan) * np.asarray(k) / (lengths.mean_cm - lengths.lower_cm)


def ault_ehrhardt(lengths: MeanLength, linf_cm: ArrayLike, k: ArrayLike) -> Floats:
    """The Z that gives the mean length when no fish above `upper_cm` is seen (Ehrhardt and Ault 1992).

    With θ = Z/K and u = (L∞ − Lλ)/(L∞ − L′), L∞ − L̄ = (L∞ − L′)·θ/(θ + 1)·(1 − u^(θ+1))/(1 − u^θ).
    That is Beverton and Holt's equation once Lλ reaches L∞. NaN where no Z above zero gives the mean.
    """
    span = np.subtract(linf_cm, lengths.lower_cm)
    span = np.where((span > 0) & (lengths.upper_cm > lengths.lower_cm), span, np.nan)
    unseen = np.maximum(np.subtract(linf_cm, lengths.upper_cm), 0.0) / span
    wanted = np.subtract(linf_cm, lengths.mean_cm) / span

    def room(ratio: ArrayLike) -> Floats:
        theta = np.asarray(ratio)
        return theta / (theta + 1) * (1 - unseen ** (theta + 1)) / (1 - unseen**theta)

    low, high = (np.full_like(wanted, end) for end in _Z_OVER_K_RANGE)
    solvable = (room(low) < wanted) & (wanted < room(high))
    for _ in range(_BISECTIONS):
        middle = np.sqrt(low * high)
        short = room(middle) < wanted
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return np.where(solvable, low, np.nan) * np.asarray(k)


def steady_shares(edges_cm: Floats, linf_cm: float, z_over_k: float) -> Floats:
    """The share of fully selected fish in each class, in a steady stock."""
    shares = -np.diff((np.maximum(linf_cm - edges_cm, 0.0) / (linf_cm - edges_cm[0])) ** z_over_k)
    return shares / shares.sum()


@dataclass(frozen=True, eq=False)
class CumulatedCatch:
    """ln(L∞ − L) at each class's lower limit, the log of the catch above it, and the line through them."""

    log_room: Floats
    log_catch: Floats
    used: Mask
    line: LineFit

    @property
    def z_over_k(self) -> Floats:
        return np.where((self.line.n >= MIN_POINTS) & (self.line.slope > 0), self.line.slope, np.nan)


def jones_van_zalinge(edges_cm: Floats, counts: Floats, linf_cm: ArrayLike, chosen: Mask) -> CumulatedCatch:
    """The cumulated catch curve, whose slope is Z/K (Jones and van Zalinge 1981)."""
    above = np.cumsum(counts[..., ::-1], axis=-1)[..., ::-1]
    room = np.asarray(linf_cm)[..., None] - edges_cm[:-1]
    log_room, log_catch = (np.log(np.where(each > 0, each, np.nan)) for each in (room, above))
    used = chosen & np.isfinite(log_room + log_catch)
    return CumulatedCatch(log_room, log_catch, used, fit_line(log_room, log_catch, used))


def without_seasons(lfq: LengthFrequency, linf_cm: float, k: float, c: float, ts: float) -> LengthFrequency:
    """The table that the same fish, at the same ages, would have made with no seasons in their growth.

    An ordinary catch curve of it is the seasonal catch curve. Each sample is cut at the lengths that
    fish of fixed ages have on its date, taking a class's fish as evenly spread. No fish is lost.
    """
    edges, times = lfq.edges_cm, lfq.times[:, None]
    cuts = length_at_age(times, linf_cm, k, times - age_at_length(edges, linf_cm, k), c, ts)
    cuts = np.where(np.isnan(cuts), edges, cuts)
    cuts[:, 0], cuts[:, -1] = 0.0, np.inf
    below = np.vstack([np.zeros(len(lfq.dates)), np.cumsum(lfq.counts, axis=0)])
    moved = [np.diff(np.interp(cut, edges, fish)) for cut, fish in zip(cuts, below.T, strict=True)]
    return replace(lfq, counts=np.maximum(np.array(moved).T, 0.0))
