"""A first, smooth look at growth, from which ELEFAN takes its default bounds and moving average.

ELEFAN's score favours a very low K, whose many cohorts touch every peak. The pilot cannot be fooled
that way, because it ignores where the peaks are and asks only how they move. Each length class fills
and empties once a year, and a longer class does so later by the time that fish take to grow into it.
The right curve brings those cycles into phase.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analyses.arrays import Floats
from analyses.lengths import LengthFrequency

Range = tuple[float | None, float | None]

K_RANGE = (0.05, 15.0)
_HARMONICS = np.array([1, 2])  # cycles a year: one pulse of recruits, or two
_LENGTH_CV = 0.06  # the spread of length at age
_LINF_LOG_SD = 0.08
_K_LOG_SD = 0.8
_MOST_SAMPLES = 24  # further samples repeat the same seasons


def length_quantile(lfq: LengthFrequency, share: float) -> float:
    """The length in cm below which this share of all the fish lies."""
    below = np.concatenate([[0], np.cumsum(lfq.counts.sum(axis=1))])
    return float(np.interp(share * below[-1], below, lfq.edges_cm))


def guess_linf(lfq: LengthFrequency) -> float:
    """L∞ in cm from the largest fish, in ratios found on simulated stocks.

    It is 1.13 times the 99th percentile, falling to 0.85 times where the upper quarter of the fish is
    piled up at one length, as it is when many live to stop growing.
    """
    top = length_quantile(lfq, 0.99)
    return top * float(np.interp(top / length_quantile(lfq, 0.75), (1.2, 1.38), (0.85, 1.13)))


@dataclass(frozen=True, eq=False)
class Pilot:
    """A grid of curves for tables with one set of classes.

    `waves` is each curve's yearly cycle in each class, by harmonic, curve and class.
    """

    linfs_cm: Floats
    ks: Floats
    log_prior: Floats
    waves: NDArray[np.complex128]

    @classmethod
    def for_table(
        cls, lfq: LengthFrequency, linf_cm: Range = (None, None), k: Range = (None, None)
    ) -> "Pilot":
        """The grid, within whichever bounds are already set.

        A weak, heavy-tailed prior around K = 5·L∞^−⅔ decides only where the samples show no movement.
        """
        guess = guess_linf(lfq)
        linf_axis = _within(guess * np.exp(np.linspace(-0.24, 0.24, 9)), linf_cm)
        linfs, ks = (grid.ravel() for grid in np.meshgrid(linf_axis, _within(np.geomspace(*K_RANGE, 72), k)))
        k_off = np.log(ks / (5 * np.median(linf_axis) ** (-2 / 3))) / _K_LOG_SD
        log_prior = -0.5 * (np.log(linfs / guess) / _LINF_LOG_SD) ** 2 - 2.5 * np.log1p(k_off**2 / 4)

        to_grow = np.maximum(linfs[:, None] - lfq.mids_cm, 1e-6 * guess)
        age = np.log(linfs[:, None] / to_grow) / ks[:, None]
        length_variance = (_LENGTH_CV * lfq.mids_cm) ** 2 + lfq.widths_cm**2 / 12
        age_variance = length_variance / (ks[:, None] * to_grow) ** 2
        turn = 2 * np.pi * _HARMONICS[:, None, None]
        damping = np.exp(-np.minimum(turn**2 * age_variance / 2, 50))
        return cls(linfs, ks, log_prior, damping * np.exp(-1j * turn * age))

    def choose(self, lfq: LengthFrequency, rng: np.random.Generator | None = None) -> tuple[float, float]:
        """The best supported L∞ in cm and K; with `rng`, a pair drawn in proportion to its support."""
        support = self.log_prior + self._evidence(lfq)
        best = np.argmax(support + rng.gumbel(size=support.size) if rng else support)
        return float(self.linfs_cm[best]), float(self.ks[best])

    def _evidence(self, lfq: LengthFrequency) -> Floats:
        """Roughly a log-likelihood: the power of the cycles that are in phase, over that of the rest."""
        fish = lfq.counts.sum(axis=0)
        caught = fish > 0
        shares, weights = lfq.counts[:, caught] / fish[caught], np.sqrt(fish[caught])
        weights /= weights.sum()
        usual = shares @ weights
        departures = (shares - usual[:, None]) * weights
        if np.abs(departures).max() < 1e-12:
            return np.zeros(self.ks.size)
        seen = self.waves @ departures
        seasons = np.exp(2j * np.pi * _HARMONICS[:, None] * lfq.times[caught])
        signal = _squared(seen @ seasons[..., None])[..., 0] / weights.size
        by_chance = (_squared(self.waves) @ usual - _squared(self.waves @ usual) + 1e-3) * np.sum(
            departures**2
        )
        noise = 2 * (_squared(seen).sum(axis=-1) - signal) + by_chance
        return min(weights.size, _MOST_SAMPLES) * np.log1p((signal / noise).sum(axis=0))


def ranges_around(linf_cm: float, k: float) -> tuple[tuple[float, float], tuple[float, float]]:
    """ELEFAN's default ranges of L∞ and K, around the pilot's curve.

    They reach further above its K than below, since ELEFAN errs low, and the more so for fish that
    grow up within months, which monthly samples barely follow.
    """
    return (0.85 * linf_cm, 1.15 * linf_cm), (k / 1.4, k * float(np.interp(k, (1, 3), (1.8, 3))))


def default_moving_average(lfq: LengthFrequency, linf_cm: float, k: float) -> int:
    """An odd number of classes from 5 to 15 that spans a young cohort with its two troughs.

    That is a little over a year's growth from the lower quartile of the lengths.
    """
    growth_cm = (linf_cm - length_quantile(lfq, 0.25)) * -np.expm1(-k)
    return int(np.clip(2 * (1.3 * growth_cm / np.median(lfq.widths_cm) // 2) + 1, 5, 15))


def _within(axis: Floats, limits: Range) -> Floats:
    return np.unique(np.clip(axis, limits[0] or 0, limits[1] or np.inf))


def _squared(values: NDArray[np.complex128]) -> Floats:
    return values.real**2 + values.imag**2
