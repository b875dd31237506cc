"""Restructuring a length table into peaks and troughs, and scoring growth curves against it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import CannotEstimate, Floats
from analyses.elefan import _kernels
from analyses.elefan._restructuring import restructure_table
from analyses.lengths import LengthFrequency


class Curve(NamedTuple):
    """One cohort a year leaves length zero at `t_anchor`, a time of year from 0 to 1."""

    linf_cm: float
    k: float
    t_anchor: float
    c: float = 0.0
    ts: float = 0.0


@dataclass(frozen=True, eq=False)
class Restructured:
    """A table's peaks (positive) and troughs (negative), without its empty samples.

    `values` has one row a class and one column for each of `times`, in decimal years. `asp` is the
    available sum of peaks.
    """

    values: Floats
    times: Floats
    asp: float
    moving_average: int
    layout: _kernels.Layout

    def rn(self, esp: Floats) -> Floats:
        """The goodness of fit, Rn = 10^(ESP/ASP)/10, which is 1 when every top is hit and no trough."""
        return 10 ** (esp / self.asp - 1)


def restructure(
    lfq: LengthFrequency, moving_average: int = 5, life_span: float | None = None
) -> Restructured:
    """Turn counts into peaks and troughs against a moving average over an odd number of classes.

    Cohorts are scored up to the age `life_span` in years, or until the whole year in which they reach
    95% of L∞.
    """
    if moving_average < 3 or moving_average % 2 == 0:  # not translated
        raise ValueError("the moving average must be an odd number of classes, 3 or more")
    caught = lfq.counts.any(axis=0)
    counts, times = np.ascontiguousarray(lfq.counts.T[caught]), lfq.times[caught]
    values = np.zeros((times.size, lfq.edges_cm.size))
    spans, peak_of = np.zeros((times.size, 2), np.int64), np.full(counts.shape, -1, np.int64)
    peaks, tops = np.zeros((counts.size, 3), np.int64), np.zeros(counts.size)
    found = restructure_table(counts, int(moving_average), values, spans, peak_of, peaks, tops)
    if not found:
        raise CannotEstimate(
            "no-peaks",
            "No sample has a peak for a growth curve to follow. Measure more fish, of all sizes, "
            "and use narrower classes.",
        )
    years = times - np.floor(times[0])
    steps = np.rint(values * _kernels.POINT).astype(np.int64)
    steps[:, 1:] -= steps[:, :-1].copy()
    layout = _kernels.Layout(
        lfq.edges_cm, years, values, steps, spans, peak_of, peaks[:found], tops[:found], float(life_span or 0)
    )
    return Restructured(values[:, :-1].T, times, float(tops.sum()), moving_average, layout)


def explained_peaks(table: Restructured, curves: ArrayLike) -> Floats:
    """The explained sum of peaks, ESP, of one `Curve` or of rows of (L∞, K, t_anchor, C, ts)."""
    rows = np.ascontiguousarray(curves, dtype=np.float64).reshape(-1, len(Curve._fields))
    esp = np.empty(len(rows))
    _kernels.explained(table.layout, rows, esp)
    return esp


def score(table: Restructured, curves: ArrayLike) -> Floats:
    """The Rn of one `Curve` or of rows of curves."""
    return table.rn(explained_peaks(table, curves))
