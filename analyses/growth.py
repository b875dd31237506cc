"""The von Bertalanffy growth curve, with seasons, and what follows from its parameters.

Every function broadcasts over its arguments, so one call serves a point estimate or all its draws.
Lengths are cm, weights g, ages and times years, and K is per year.
"""

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import Floats

_BISECTIONS = 52  # narrows the bracket of a seasonal age to the last bit of a float


def _floats(*values: ArrayLike) -> tuple[Floats, ...]:
    return tuple(np.asarray(value, dtype=np.float64) for value in values)


def growing_time(age: ArrayLike, t0: ArrayLike = 0.0, c: ArrayLike = 0.0, ts: ArrayLike = 0.0) -> Floats:
    """The years of average growth between `t0` and `age`: `age − t0` when there are no seasons.

    `c` is the amplitude, from 0 to 1 (growth stops for an instant). Growth is fastest at `ts` and
    slowest half a year later. `age`, `t0` and `ts` share one clock, of ages or of dates.
    """
    age, t0, c, ts = _floats(age, t0, c, ts)
    return age - t0 + c / (2 * np.pi) * (np.sin(2 * np.pi * (age - ts)) - np.sin(2 * np.pi * (t0 - ts)))


def length_at_age(
    age: ArrayLike,
    linf_cm: ArrayLike,
    k: ArrayLike,
    t0: ArrayLike = 0.0,
    c: ArrayLike = 0.0,
    ts: ArrayLike = 0.0,
) -> Floats:
    """Length in cm by the von Bertalanffy curve, with the seasons of Somers (1988).

    It is negative before `t0`. For a cohort on the calendar, pass dates as `age` and the date at which
    it leaves length zero as `t0`.
    """
    linf_cm, k = _floats(linf_cm, k)
    return -linf_cm * np.expm1(-k * growing_time(age, t0, c, ts))


def age_at_length(
    length_cm: ArrayLike,
    linf_cm: ArrayLike,
    k: ArrayLike,
    t0: ArrayLike = 0.0,
    c: ArrayLike = 0.0,
    ts: ArrayLike = 0.0,
) -> Floats:
    """The inverse of `length_at_age`, in years, for `c` up to 1. NaN at L∞ and beyond."""
    length_cm, linf_cm, k, t0, c, ts = _floats(length_cm, linf_cm, k, t0, c, ts)
    share = length_cm / linf_cm
    elapsed = -np.log1p(-np.where(share < 1, share, np.nan)) / k
    if not c.any():
        return t0 + elapsed + np.zeros(np.broadcast_shapes(c.shape, ts.shape))
    # Seasons move an age by at most C/π. Newton's method would stall where growth stops.
    age, step = t0 + elapsed, c / np.pi
    for _ in range(_BISECTIONS):
        step = step / 2
        age = np.where(growing_time(age, t0, c, ts) < elapsed, age + step, age - step)
    return age


def pauly_t0(linf_cm: ArrayLike, k: ArrayLike) -> Floats:
    """The age at length zero in years, always negative, by Pauly's (1979) empirical formula.

    log(−t0) = −0.3922 − 0.2752·log L∞ − 1.038·log K, for total length in cm.
    """
    return -(10 ** (-0.3922 - 0.2752 * np.log10(linf_cm) - 1.038 * np.log10(k)))


def phi_prime(linf_cm: ArrayLike, k: ArrayLike) -> Floats:
    """Growth performance in length, φ′ = log K + 2·log L∞ (Pauly and Munro 1984)."""
    return np.log10(k) + 2 * np.log10(linf_cm)


def phi(winf_g: ArrayLike, k: ArrayLike) -> Floats:
    """Growth performance in weight, φ = log K + ⅔·log W∞ (Munro and Pauly 1983)."""
    return np.log10(k) + 2 / 3 * np.log10(winf_g)


def asymptotic_weight(linf_cm: ArrayLike, a: ArrayLike, b: ArrayLike) -> Floats:
    """W∞ = a·L∞^b in g, with `a` for cm and g."""
    linf_cm, a, b = _floats(linf_cm, a, b)
    return a * linf_cm**b


def longevity(k: ArrayLike) -> Floats:
    """3/K: the years taken to reach 95% of L∞ (Taylor 1958). It is not an observed age."""
    return 3 / np.asarray(k, dtype=np.float64)
