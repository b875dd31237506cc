"""The length-frequency table that the length-based methods share."""

import calendar
import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import Floats


def decimal_year(date: dt.date) -> float:
    """Year + (day of year − 1) / (days in that year)."""
    days_before = (date - dt.date(date.year, 1, 1)).days
    return date.year + days_before / (366 if calendar.isleap(date.year) else 365)


@dataclass(frozen=True, eq=False)
class LengthFrequency:
    """Fish counted by length class (rows) and sample (columns).

    Class i holds edges_cm[i] ≤ L < edges_cm[i + 1]; widths may differ. Dates are in order, and
    repeat in a resampled table. Counts need not be whole.
    """

    edges_cm: Floats
    dates: tuple[dt.date, ...]
    counts: Floats

    def __post_init__(self) -> None:  # not translated
        for name in ("edges_cm", "counts"):
            array = np.array(getattr(self, name), dtype=np.float64, order="C")
            object.__setattr__(self, name, array)
        if self.counts.shape != (self.edges_cm.size - 1, len(self.dates)):
            raise ValueError("counts must have one row a class and one column a date")
        if not (np.all(np.diff(self.edges_cm) > 0) and self.edges_cm[0] >= 0):
            raise ValueError("class limits must start at zero or above, and rise")
        if not np.all(np.isfinite(self.counts) & (self.counts >= 0)):
            raise ValueError("counts must be finite and not negative")
        if list(self.dates) != sorted(self.dates):
            raise ValueError("dates must be in order")

    @classmethod
    def from_mids(
        cls, mids_cm: ArrayLike, dates: tuple[dt.date, ...], counts: ArrayLike
    ) -> "LengthFrequency":
        """Build from the evenly spaced midpoints of two or more classes."""
        mids = np.asarray(mids_cm, dtype=np.float64)
        width = mids[1] - mids[0]
        if not np.allclose(np.diff(mids), width):
            raise ValueError("midpoints must be evenly spaced")  # not translated
        edges = np.round(np.append(mids, mids[-1] + width) - width / 2, 9)
        return cls(edges, dates, np.asarray(counts, dtype=np.float64).reshape(mids.size, len(dates)))

    @cached_property
    def mids_cm(self) -> Floats:
        return (self.edges_cm[:-1] + self.edges_cm[1:]) / 2

    @cached_property
    def widths_cm(self) -> Floats:
        return np.diff(self.edges_cm)

    @cached_property
    def times(self) -> Floats:
        """Each sample's date as a decimal year."""
        return np.array([decimal_year(date) for date in self.dates])

    @property
    def fish(self) -> float:
        return float(self.counts.sum())

    @property
    def lmax_cm(self) -> float:
        """The midpoint of the largest class that holds a fish."""
        return float(self.mids_cm[np.flatnonzero(self.counts.sum(axis=1))[-1]])

    def pooled(self, weights: ArrayLike | None = None) -> Floats:
        """One count a class, summing to the number of fish.

        Each calendar month weighs the same, however many fish were measured in it and however many
        years it was sampled in, so that a heavily sampled season does not tilt the catch curve.
        `weights`, one a sample (such as that month's landings), replaces the even weighting.
        """
        sizes = self.counts.sum(axis=0)
        if weights is None:
            months = np.array([date.month for date in self.dates])
            month_sizes = np.bincount(months, sizes)[months]
            share = np.divide(sizes, month_sizes, out=np.zeros_like(sizes), where=sizes > 0)
        else:
            share = np.where(sizes > 0, np.asarray(weights, dtype=np.float64), 0.0)
        pooled = self.counts @ np.divide(share, sizes, out=np.zeros_like(sizes), where=sizes > 0)
        return pooled * sizes.sum() / share.sum()
