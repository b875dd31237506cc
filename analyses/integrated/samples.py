"""A length table in the form that the fit reads."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analyses.arrays import CannotEstimate, Floats
from analyses.lengths import LengthFrequency

FEWEST_CLASSES = 4
FEWEST_FISH = 20
MOST_YEARS = 20
_MOST_SAMPLES = 240
_MOST_FISH_A_SAMPLE = 1000  # beyond this, the model's own error outweighs that of sampling
_CLASSES_TO_TOP = 60  # narrower classes than this many up to the large fish are joined
_CELLS_TO_TOP = 32  # wider ones are integrated in parts
_STRAY = 1.5  # a fish this many times the length of the large fish is taken for a slip
_REACH = 2.2  # the last class, always empty, ends at this many times their length


@dataclass(frozen=True, eq=False)
class Samples:
    """Counts with one row a sample and one column a class, from length zero to beyond any fish.

    times: years since the start of `first_year`.
    top_cm: the length that 99% of the fish lie below; the scale of bounds and priors.
    strays: the fish left out for being far longer than all the others.
    """

    edges_cm: Floats
    times: Floats
    counts: Floats
    first_year: int
    top_cm: float
    strays: float = 0.0

    @cached_property
    def sizes(self) -> Floats:
        return self.counts.sum(axis=1)

    @cached_property
    def cell_edges_cm(self) -> Floats:
        """The classes, cut fine enough to integrate over."""
        parts = np.ceil(np.diff(self.edges_cm) / self.top_cm * _CELLS_TO_TOP - 1e-9).astype(int)
        cut = map(np.linspace, self.edges_cm[:-1], self.edges_cm[1:], parts + 1)
        return np.concatenate([self.edges_cm[:1], *(limits[1:] for limits in cut)])

    @cached_property
    def class_of_cell(self) -> NDArray[np.int64]:
        mids = (self.cell_edges_cm[:-1] + self.cell_edges_cm[1:]) / 2
        return np.searchsorted(self.edges_cm, mids).astype(np.int64) - 1

    def quantile_cm(self, share: float) -> float:
        """The length below which this share of the pooled fish lie."""
        return _quantile(self.edges_cm, self.counts.sum(axis=0), share)

    def pooled(self) -> "Samples":
        """All fish as one sample."""
        return replace(self, times=self.times[:1], counts=self.counts.sum(axis=0, keepdims=True))

    def densest(self, count: int) -> "Samples":
        """At most `count` samples, spread over the two years that hold the most."""
        if self.times.size <= count:
            return self
        ends = np.searchsorted(self.times, self.times + 2.05)
        first = int(np.argmax(ends - np.arange(ends.size)))
        last = min(max(ends[first], first + count), self.times.size)
        kept = np.unique(np.linspace(min(first, last - count), last - 1, count).round().astype(int))
        return replace(self, times=self.times[kept], counts=self.counts[kept])


def prepare(lfq: LengthFrequency) -> Samples:
    """The latest samples that hold fish, in classes and numbers that suit the likelihood."""
    filled = np.flatnonzero(lfq.counts.sum(axis=0) > 0)[-_MOST_SAMPLES:]
    if filled.size == 0:
        raise CannotEstimate("no-lengths", "No fish were measured. Measure fish of all sizes monthly.")
    filled = filled[lfq.times[filled] > lfq.times[filled[-1]] - MOST_YEARS]
    recorded, times = lfq.counts.T[filled], lfq.times[filled]
    counts = _as_fish_measured(recorded)
    top = _quantile(lfq.edges_cm, counts.sum(axis=0), 0.99)
    stray = lfq.edges_cm[:-1] > _STRAY * top
    counts[:, stray] = 0
    kept = counts.sum(axis=1) > 0
    edges, counts = _regrouped(lfq.edges_cm, counts[kept], top)
    if np.count_nonzero(counts.sum(axis=0)) < FEWEST_CLASSES or counts.sum() < FEWEST_FISH:
        raise CannotEstimate(
            "fit-too-little-data",
            "It needs {fish} fish in {classes} length classes at the very least. "
            "Measure 100 or more fish of all sizes every month for a year, in narrow classes.",
            fish=FEWEST_FISH,
            classes=FEWEST_CLASSES,
        )
    year = int(times[0])
    return Samples(edges, times[kept] - year, counts, year, top, float(recorded[:, stray].sum()))


def _as_fish_measured(counts: Floats) -> Floats:
    """Bring very large samples, raised ones and shares of 1 to a likely number of fish measured.

    In raised samples and in shares, the rarest class is taken to hold one fish. The likelihood's
    precision makes up for whatever this guess gets wrong.
    """
    sizes = counts.sum(axis=1, keepdims=True)
    rarest = np.where(counts > 0, counts, np.inf).min(axis=1, keepdims=True)
    likely = np.clip(sizes if np.median(rarest) == 1 else sizes / rarest, 100, _MOST_FISH_A_SAMPLE)
    shares = (sizes < 1.5) & (rarest < 1)
    return counts * np.where(shares | (sizes > _MOST_FISH_A_SAMPLE), likely / sizes, 1)


def _quantile(edges_cm: Floats, counts: Floats, share: float) -> float:
    below = np.concatenate([[0], np.cumsum(counts)]) / counts.sum()
    index = int(np.searchsorted(below, share))
    return float(np.interp(share, below[index - 1 : index + 1], edges_cm[index - 1 : index + 1]))


def _regrouped(edges_cm: Floats, counts: Floats, top_cm: float) -> tuple[Floats, Floats]:
    """Join narrow classes, and add an empty class at each end: that no fish was seen there is evidence."""
    filled = np.flatnonzero(counts.sum(axis=0))
    first, last = filled[0], filled[-1] + 1
    step = int(np.ceil(top_cm / _CLASSES_TO_TOP / np.median(np.diff(edges_cm[first : last + 1]))))
    starts = np.arange(first, last, step)
    edges = np.append(edges_cm[starts], edges_cm[last])
    below = int(edges[0] > 0)
    edges = np.concatenate([[0.0] * below, edges, [max(_REACH * top_cm, 1.1 * edges[-1])]])
    return edges, np.pad(np.add.reduceat(counts[:, :last], starts, axis=1), ((0, 0), (below, 1)))
