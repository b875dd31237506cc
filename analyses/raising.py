"""Raises the catch of sampled days to a month."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import CannotEstimate


@dataclass(frozen=True)
class Raised:
    """A month's total, in the unit of the daily values. One sampled day of several gives no `se`."""

    total: float
    se: float | None
    sampled_days: int
    fishing_days: float


def raise_to_month(daily: ArrayLike, fishing_days: float) -> Raised:
    """Mean daily catch × fishing days, for one site and gear. Days with no catch count as zeros.

    The days are taken as a simple random sample of n from the month's N fishing days, so the standard
    error is N·√((1 − n/N)·s²/n), with s² the variance between days. It is zero for a census. A month
    cannot have had fewer fishing days than were sampled, so N is at least n.
    """
    values = np.asarray(daily, dtype=np.float64)
    sampled = values.size
    if sampled == 0:
        raise CannotEstimate("no-sampled-days", "No day was sampled. Record at least one, and better two.")
    if not (np.isfinite(values).all() and (values >= 0).all()):
        raise CannotEstimate("bad-daily-catch", "Give each sampled day a catch of zero or more.")
    if not 0 < fishing_days <= 31:
        raise CannotEstimate("bad-fishing-days", "Give the month's fishing days, from 1 to 31.")
    days = max(float(fishing_days), float(sampled))
    if sampled == days:
        se: float | None = 0.0
    elif sampled == 1:
        se = None
    else:
        se = days * math.sqrt((1 - sampled / days) * values.var(ddof=1) / sampled)
    return Raised(float(values.mean() * days), se, sampled, days)
