"""Splitting one length sample into normal groups, by Bhattacharya's method and by NORMSEP."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from analyses.arrays import Floats
from analyses.regression import fit_line

_LEAST_FISH = 5  # in a group
_MOST_ROUNDS = 300
_LUMP = 1.3  # times the spread, for its mean, of the group before


@dataclass(frozen=True, eq=False)
class Mixture:
    """Normal groups by rising mean, each with its number of fish."""

    means_cm: Floats
    sds_cm: Floats
    fish: Floats

    @classmethod
    def of(cls, groups: Floats) -> "Mixture":
        """From rows of (mean, SD, fish), in any order."""
        return cls(*groups[np.argsort(groups[:, 0])].T)

    @property
    def groups(self) -> Floats:
        return np.column_stack([self.means_cm, self.sds_cm, self.fish])

    @property
    def separation(self) -> Floats:
        """Each group's distance from its nearer neighbour, over their mean SD. Below 2 is unreliable."""
        gaps = np.diff(self.means_cm) / ((self.sds_cm[:-1] + self.sds_cm[1:]) / 2)
        return np.minimum(np.append(np.inf, gaps), np.append(gaps, np.inf))[: self.fish.size]

    def single_cohorts(self, least_separation: float = 2.0) -> NDArray[np.bool_]:
        """The groups that stand clear of their neighbours, less any that is a lump of old cohorts.

        The spread of one cohort grows no faster than its mean, so a lump shows by being far wider for
        its mean than the group before it.
        """
        spread = self.sds_cm / self.means_cm
        return (self.separation >= least_separation) & (spread <= _LUMP * np.append(np.inf, spread[:-1]))

    def expected(self, edges_cm: Floats) -> Floats:
        """The fish of each group (row) in each class."""
        return self.fish[:, None] * np.diff(ndtr((edges_cm - self.means_cm[:, None]) / self.sds_cm[:, None]))


def bhattacharya(edges_cm: Floats, counts: Floats, most: int = 6) -> Mixture:
    """Peel off groups from the left (Bhattacharya 1967).

    Across a normal group, the slope of ln(count) against length is a falling line that crosses zero at
    the mean, and whose own slope is −1/variance. Each group is subtracted before the next is sought.
    """
    left, groups, start = counts.astype(np.float64), np.empty((0, 3)), 0
    while len(groups) < most and (found := _first_group(edges_cm, left, start)):
        group, start = found
        groups = np.vstack([groups, group])
        left = np.maximum(left - Mixture.of(group[None]).expected(edges_cm)[0], 0)
    return Mixture.of(groups)


def normsep(edges_cm: Floats, counts: Floats, start: Mixture) -> Mixture:
    """The mixture of greatest likelihood for grouped lengths (Hasselblad 1966), from a first guess.

    Groups are then dropped, one at a time, while that improves the Bayesian information criterion.
    """
    mids = (edges_cm[:-1] + edges_cm[1:]) / 2
    whole = np.array([[np.average(mids, weights=counts), np.ptp(edges_cm) / 4, counts.sum()]])
    best, fit = _maximise(edges_cm, counts, start if start.fish.size else Mixture.of(whole))
    while best.fish.size > 1:
        fewer = (Mixture.of(np.delete(best.groups, row, axis=0)) for row in range(best.fish.size))
        simpler, its_fit = max(
            (_maximise(edges_cm, counts, each) for each in fewer), key=lambda pair: pair[1]
        )
        if fit - its_fit > 1.5 * np.log(counts.sum()):
            break
        best, fit = simpler, its_fit
    return best


def _first_group(edges_cm: Floats, counts: Floats, start: int) -> tuple[Floats, int] | None:
    """The (mean, SD, fish) of the first group from the class `start` on, and the class after its peak."""
    widths, mids = np.diff(edges_cm), (edges_cm[:-1] + edges_cm[1:]) / 2
    filled = np.where(counts >= 0.5, counts, np.nan)
    slopes = np.diff(np.log(filled / widths)) / np.diff(mids)
    precisions = 1 / (1 / filled[:-1] + 1 / filled[1:])
    for peak in (np.flatnonzero((slopes[:-1] > 0) & (slopes[1:] <= 0)) + 1).tolist():
        if peak < start:
            continue
        first, end = peak - 1, peak + 1
        while first > max(start, peak - 4) and slopes[first - 1] > slopes[first]:
            first -= 1
        if end < slopes.size and slopes[end] < slopes[end - 1]:  # further right, the next group intrudes
            end += 1
        line = fit_line(edges_cm[first + 1 : end + 1], slopes[first:end], precisions[first:end])
        variance = np.maximum(-1 / line.slope - widths[peak] ** 2 / 12, widths[peak] ** 2 / 12)  # Sheppard
        group = np.array([-line.intercept / line.slope, np.sqrt(variance), 1.0])
        inside = Mixture.of(group[None]).expected(edges_cm)[0, first : end + 1].sum()
        group[2] = min(counts[first : end + 1].sum() / inside, counts.sum())
        if group[2] >= _LEAST_FISH:
            return group, peak + 1
    return None


def _maximise(edges_cm: Floats, counts: Floats, start: Mixture) -> tuple[Mixture, float]:
    """Expectation-maximisation with each class's exact moments. Returns the log-likelihood too."""
    means, sds, shares = (
        start.means_cm[:, None],
        start.sds_cm[:, None],
        start.fish[:, None] / start.fish.sum(),
    )
    narrowest, fit = np.diff(edges_cm).min() / 3, -np.inf
    for _ in range(_MOST_ROUNDS):
        z = (edges_cm - means) / sds
        density, inside = np.exp(-z * z / 2) / np.sqrt(2 * np.pi), np.diff(ndtr(z))
        chances = (shares * inside).sum(axis=0) + 1e-12
        before, fit = fit, float(counts @ np.log(chances))
        if fit - before < 1e-4:
            break
        weights = shares * counts / chances
        fish = (weights * inside).sum(axis=1, keepdims=True) + 1e-12
        shift = -(weights * np.diff(density)).sum(axis=1, keepdims=True) / fish
        square = 1 - (weights * np.diff(z * density)).sum(axis=1, keepdims=True) / fish
        means, shares = means + sds * shift, fish / fish.sum()
        sds = np.maximum(sds * np.sqrt(np.maximum(square - shift**2, 0)), narrowest)
    return Mixture.of(np.hstack([means, sds, shares * counts.sum()])), fit
