"""The share of each sample expected in each length class, and its derivatives."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit

from analyses.arrays import Floats
from analyses.integrated import kernels
from analyses.integrated.parameters import P, Settings
from analyses.integrated.samples import Samples

_CLASSES_BEFORE = 10  # year classes with a strength of their own, before the first sample's year
_ODD_SHARE = 5e-4  # of fish, at any length whatever: one wrong record must not drag the curve
_POINTS_A_CELL = 3
_UNTURNED = np.eye(2)


def _scaled_ages() -> tuple[Floats, Floats]:
    """Nodes of K × age and their gaps: close where fish grow fast, and far apart near L∞."""
    limits = [0.0]
    while (age := limits[-1]) < 14:
        limits.append(age + min(0.008 + 0.038 * math.expm1(age), 0.09 + 0.25 * max(age - 2.5, 0)))
    gaps = np.diff(limits)
    return np.array(limits[:-1]) + gaps / 2, gaps


NODES, GAPS = _scaled_ages()


@dataclass(frozen=True, eq=False)
class Model:
    """The population behind some samples, with one or two pulses of recruitment a year."""

    samples: Samples
    settings: Settings
    pulses: int

    @cached_property
    def year_classes(self) -> range:
        """The years with strengths of their own, counted from `samples.first_year`."""
        times = self.samples.times
        return range(int(times[0]) - _CLASSES_BEFORE, int(times[-1]) + 1)

    @cached_property
    def year_ends(self) -> Floats:
        """The end of each year with a Z of its own but the last, whose Z is the parameter Z."""
        times = self.samples.times
        years = round(times[-1] - times[0]) if self.settings.z_by_year else 1
        return times[-1] - np.arange(years - 1, 0, -1.0)

    @cached_property
    def strengths(self) -> slice:
        return slice(len(P), len(P) + self.pulses * len(self.year_classes))

    @cached_property
    def earlier_z(self) -> slice:
        """The logarithm of each earlier year's Z over the last year's."""
        return slice(self.strengths.stop, self.strengths.stop + self.year_ends.size)

    @property
    def size(self) -> int:
        return self.earlier_z.stop

    def shares(self, x: Floats) -> tuple[Floats, Floats]:
        """Shares by sample and class, and the derivatives of their logarithms, by parameter first."""
        k, z, m = np.exp(x[P.K : P.M + 1])
        clock, clock_slopes = self._clock(x)
        born, caught = self.births(x, clock), self.catch_at_age(x)
        slopes = np.zeros((self.size, *self.samples.counts.shape))
        if self.year_ends.size:
            survival, log_slopes = self._survival_of_earlier_years(x)
            born *= survival
            for place, log_slope in log_slopes.items():
                slopes[place] = (born[0] * log_slope) @ caught[0]
        by_birth = (born.reshape(-1, NODES.size) @ caught[0]).reshape(len(born), clock.size, -1)
        by_catch = born[0] @ caught[1:]

        fished, fished_slope = _fished_share(z, m)
        by_z = z / k * (by_catch[3] + fished * by_catch[4])
        by_m = z / k * fished_slope * by_catch[4]
        slopes[P.LINF] += by_catch[0]
        slopes[P.K] += by_birth[2] - by_z
        slopes[P.Z] += by_z - by_m
        slopes[P.M] = by_m
        slopes[P.L50 : P.SPREAD + 1] += by_catch[5:]
        slopes[P.LINF_CV : P.K_CV + 1] = by_catch[1:3]
        slopes[P.PULSE_SD : P.ALL_YEAR + 1] = by_birth[3 : kernels.BIRTH_ROWS]
        slopes[[P.ANCHOR, P.SEASON_A, P.SEASON_B]] = clock_slopes[:, :, None] * by_birth[1]
        slopes[self.strengths] = by_birth[kernels.BIRTH_ROWS :]

        shares = self.as_shares(by_birth[0])
        kernels.to_log_shares(slopes, by_birth[0], (1 - _ODD_SHARE) / shares)
        return shares, slopes

    @staticmethod
    def as_shares(catch: Floats) -> Floats:
        """Expected catches, with classes on the last axis, as shares that are never zero."""
        return (1 - _ODD_SHARE) * catch / catch.sum(axis=-1, keepdims=True) + _ODD_SHARE / catch.shape[-1]

    def births(self, x: Floats, clock: Floats) -> Floats:
        strengths = np.exp(x[self.strengths]).reshape(self.pulses, -1)
        out = np.zeros((kernels.BIRTH_ROWS + strengths.size, clock.size, NODES.size))
        second = expit(x[P.SECOND]) if self.pulses == 2 else 0.0
        pulse = math.exp(x[P.PULSE_SD]), second, x[P.LAG], expit(x[P.ALL_YEAR])
        kernels.births(out, clock, NODES, GAPS, math.exp(x[P.K]), *pulse, strengths, self.year_classes[0])
        return out

    def catch_at_age(self, x: Floats) -> Floats:
        linf, k, z, m, l50, spread, linf_cv, k_cv = np.exp(x[: P.ANCHOR])
        samples = self.samples
        out = np.zeros((kernels.CATCH_ROWS, NODES.size, samples.counts.shape[1]))
        cells = samples.cell_edges_cm, samples.class_of_cell, self._selection(l50, spread), self._dome
        fished = _fished_share(z, m)[0]
        kernels.catch_at_age(out, NODES, GAPS, *cells, linf, linf_cv, k_cv, z / k, fished * z / k)
        return out

    def _clock(self, x: Floats) -> tuple[Floats, Floats]:
        """Years of average growth from the anchor to each sample; its slopes by anchor and seasons."""
        a, b = x[P.SEASON_A], x[P.SEASON_B]
        turn = _UNTURNED
        if self.settings.polar_seasons:
            cos, sin = math.cos(2 * math.pi * b), math.sin(2 * math.pi * b)
            a, b = a * cos, a * sin
            turn = np.array([[cos, sin], [-2 * math.pi * b, 2 * math.pi * a]])
        waves, pace = self._sample_waves, 1.0
        if "t_anchor" in self.settings.held:
            waves = waves - _waves(x[P.ANCHOR : P.ANCHOR + 1])
            pace += a * math.cos(2 * math.pi * x[P.ANCHOR]) + b * math.sin(2 * math.pi * x[P.ANCHOR])
        clock = self.samples.times - x[P.ANCHOR] + a * waves[0] + b * waves[1]
        return clock, np.concatenate([np.full((1, clock.size), -pace), turn @ waves])

    @cached_property
    def _points(self) -> Floats:
        """Lengths within each cell, with one column a cell."""
        edges = self.samples.cell_edges_cm
        return edges[:-1] + np.diff(edges) * (np.arange(_POINTS_A_CELL)[:, None] + 0.5) / _POINTS_A_CELL

    @cached_property
    def _dome(self) -> Floats:
        """Selection falls as a normal curve from the median length. The rows that the kernel takes."""
        peak, widths = self.samples.quantile_cm(0.5), np.diff(self.samples.cell_edges_cm)
        beyond = np.maximum(self._points - peak, 0) / (self.samples.top_cm - peak)
        lost = (1 - (1 - self.settings.dome) ** beyond**2).mean(axis=0)
        mean_below = (np.cumsum(lost * widths) - lost * widths / 2) / (np.cumsum(widths) - widths / 2)
        return np.array([lost, mean_below / np.maximum(lost, 1e-12)])

    @cached_property
    def _sample_waves(self) -> Floats:
        return _waves(self.samples.times)

    def _selection(self, l50: float, spread: float) -> Floats:
        """The rows that the kernel takes."""
        out = np.empty((kernels.SELECTION_ROWS, self.samples.class_of_cell.size))
        kernels.selection_rows(out, self._points, self.samples.cell_edges_cm, l50, spread)
        return out

    def _survival_of_earlier_years(self, x: Floats) -> tuple[Floats, dict[int, Floats]]:
        """By sample and node, survival relative to the last year's Z, and its logarithm's derivatives.

        A fish meets an earlier year's Z from the age at which the mean fish reaches L50.
        """
        linf, k, z, _, l50 = np.exp(x[: P.SPREAD])
        reached = l50 / linf
        entry_slope = reached / (1 - reached) if reached < 0.9 else 0.0
        fished_years = np.maximum(NODES + math.log1p(-min(reached, 0.9)), 0) / k
        now = self.samples.times[:, None]
        entered = now - fished_years
        ends = self.year_ends[:, None, None]
        starts = np.append(-np.inf, self.year_ends[:-1])[:, None, None]
        spent = np.maximum(np.minimum(now, ends) - np.maximum(entered, starts), 0)
        excess = z * np.expm1(x[self.earlier_z])
        log_survival = -np.tensordot(excess, spent, 1)
        at_entry = np.append(excess, 0)[np.searchsorted(self.year_ends, entered)] * (fished_years > 0)
        slopes: dict[int, Floats] = {
            P.Z: log_survival,
            P.K: at_entry * fished_years,
            P.L50: at_entry * entry_slope / k,
            P.LINF: -at_entry * entry_slope / k,
        }
        slopes.update(enumerate(-(excess + z)[:, None, None] * spent, self.earlier_z.start))
        return np.exp(np.minimum(log_survival, 600)), slopes


def _waves(times: Floats) -> Floats:
    return np.array([np.sin(2 * np.pi * times), -np.cos(2 * np.pi * times)]) / (2 * np.pi)


def _fished_share(z: float, m: float) -> tuple[float, float]:
    """F/Z, bent smoothly to stay above zero where M exceeds Z, and its derivative by ln M."""
    share = 1 - m / z
    root = math.sqrt(share**2 + 0.002)
    return (share + root) / 2, -m / z * (1 + share / root) / 2
