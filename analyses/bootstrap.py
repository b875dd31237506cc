"""Resampling of length data, and intervals from draws."""

import datetime as dt
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from analyses.arrays import Floats
from analyses.lengths import LengthFrequency

_KEPT_TABLES = 2000


def interval(draws: Floats, point: float) -> tuple[float, float] | None:
    """The central 95% of the draws, widened to take in the point estimate.

    None where the draws do not vary, or where fewer than half of them gave a value.
    """
    finite = draws[np.isfinite(draws)]
    if finite.size < max(2, draws.size / 2) or np.allclose(finite, point, rtol=1e-9, atol=0):
        return None
    low, high = np.quantile(finite, [0.025, 0.975])
    return min(float(low), point), max(float(high), point)


@dataclass(frozen=True, eq=False)
class SurveyBootstrap:
    """Draws samples, then surveys within each, then fish, all with replacement.

    Fish caught together are alike, so drawing fish alone would claim too much. `counts` has one row a
    survey and one column a class; `sample_of` gives each survey's index into `dates`, in rising order.
    """

    edges_cm: Floats
    dates: tuple[dt.date, ...]
    counts: Floats
    sample_of: NDArray[np.intp]
    seed: int
    _tables: dict[int, LengthFrequency] = field(default_factory=dict, repr=False)

    def table(self, index: int) -> LengthFrequency:
        """The table of one draw. It depends on the seed and the index alone."""
        table = self._tables.get(index) or self._draw(np.random.default_rng([self.seed, index]))
        if index < _KEPT_TABLES:
            self._tables[index] = table
        return table

    def _draw(self, rng: np.random.Generator) -> LengthFrequency:
        surveys = np.bincount(self.sample_of)
        first = np.cumsum(surveys) - surveys
        samples = np.sort(rng.integers(surveys.size, size=surveys.size))
        slots = np.repeat(samples, surveys[samples])
        picked = first[slots] + rng.integers(surveys[slots])
        pooled = np.add.reduceat(self.counts[picked], np.cumsum(surveys[samples]) - surveys[samples])
        sizes = pooled.sum(axis=1)
        whole = np.maximum(np.rint(sizes), 1).astype(np.int64)
        counts = rng.multinomial(whole, pooled / sizes[:, None]) * (sizes / whole)[:, None]
        return LengthFrequency(self.edges_cm, tuple(self.dates[sample] for sample in samples), counts.T)
