"""Length at maturity, and the months of spawning."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import expit

from analyses.arrays import CannotEstimate, Floats
from analyses.ogives import Ogive

# Shoal's own assumptions where no fish were staged.
ASSUMED_L95_OVER_L50 = 1.15
LOG_SD_FROM_LMAX = 0.2

MIN_OF_EACH = 5  # mature and immature fish
MIN_FISH_A_MONTH = 5
MIN_MONTHS = 4
_NEWTON_STEPS = 200


def maturity_from_lmax(lmax_cm: ArrayLike) -> Floats:
    """Lm in cm from the largest fish's total length in cm (Binohlan and Froese 2009)."""
    return 10 ** (-0.1189 + 0.9157 * np.log10(lmax_cm))


@dataclass(frozen=True, eq=False)
class MaturityFit:
    """logit(share mature) = coefficients · (1, L − centre_cm)."""

    centre_cm: float
    coefficients: Floats
    covariance: Floats
    fish: float

    def ogive(self, errors: ArrayLike = (0.0, 0.0)) -> Ogive:
        """The fitted curve, or one for each pair of standard normal errors; NaN where it would not rise."""
        shifted = self.coefficients + np.asarray(errors) @ np.linalg.cholesky(self.covariance).T
        slope = np.where(shifted[..., 1] > 0, shifted[..., 1], np.nan)
        l50_cm = self.centre_cm - shifted[..., 0] / slope
        return Ogive(np.where(l50_cm > 0, l50_cm, np.nan), 1 / slope)


def fit_maturity(lengths_cm: Floats, mature: NDArray[np.bool_], counts: Floats) -> MaturityFit:
    """Logistic regression on length. `counts` is the number of fish that each entry stands for.

    Firth's penalty keeps the slope finite when every mature fish is longer than every immature one.
    """
    if min(counts[mature].sum(), counts[~mature].sum()) < MIN_OF_EACH or np.ptp(lengths_cm) == 0:
        raise CannotEstimate(
            "too-few-staged",
            "An ogive needs {least} or more mature fish and as many immature ones. "
            "Stage fish of all sizes, the smallest too.",
            least=MIN_OF_EACH,
        )
    centre = float(np.average(lengths_cm, weights=counts))
    design = np.column_stack([np.ones_like(lengths_cm), lengths_cm - centre])
    fit = MaturityFit(centre, *_firth(design, mature, counts), float(counts.sum()))
    rises = fit.coefficients[1] > 1.645 * np.sqrt(fit.covariance[1, 1])
    if not (rises and lengths_cm.min() <= fit.ogive().l50_cm <= lengths_cm.max()):
        raise CannotEstimate(
            "maturity-not-rising",
            "The share of mature fish does not rise through one half over the lengths that were staged. "
            "Check that resting adults were not recorded as immature, and stage fish of all sizes.",
        )
    return fit


def _firth(design: Floats, successes: NDArray[np.bool_], counts: Floats) -> tuple[Floats, Floats]:
    coefficients = np.zeros(2)
    for _ in range(_NEWTON_STEPS):
        share = expit(design @ coefficients)
        weights = counts * np.maximum(share * (1 - share), 1e-12)
        covariance = np.linalg.inv(design.T @ (design * weights[:, None]))
        leverage = weights * ((design @ covariance) * design).sum(axis=1)
        step = covariance @ design.T @ (counts * (successes - share) + leverage * (0.5 - share))
        # In standard errors; a long step overshoots where the two groups hardly overlap.
        stride = float(np.max(np.abs(step) / np.sqrt(np.diag(covariance))))
        coefficients = coefficients + step * (1.0 if stride > 1 else 0.7)
        if stride < 1e-7:
            break
    return coefficients, covariance


def gonadosomatic_index(gonad_g: ArrayLike, weight_g: ArrayLike) -> Floats:
    """GSI: the gonads as a percentage of the whole fish."""
    return 100 * np.divide(gonad_g, weight_g)


def monthly_means(months: NDArray[np.intp], values: Floats, counts: Floats) -> Floats:
    """The mean in each calendar month, January first. NaN for one with under five fish with a value."""
    counts = np.where(np.isfinite(values), counts, 0.0)
    fish = np.bincount(months - 1, counts, minlength=12)
    totals = np.bincount(months - 1, counts * np.nan_to_num(values), minlength=12)
    return totals / np.where(fish >= MIN_FISH_A_MONTH, fish, np.nan)


def peak_months(index: Floats, least_rise: float) -> tuple[int, ...]:
    """The months, from 1, in which a monthly index is nearer its highest value than its lowest.

    Empty with under four months of data, or unless the highest is both twice the lowest and
    `least_rise` above it: such an index shows no season.
    """
    if np.isfinite(index).sum() < MIN_MONTHS:
        return ()
    low, high = np.nanmin(index), np.nanmax(index)
    if high < max(2 * low, low + least_rise):
        return ()
    return tuple(int(month) + 1 for month in np.flatnonzero(index >= (low + high) / 2))
