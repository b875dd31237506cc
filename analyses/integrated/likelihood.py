"""The Dirichlet-multinomial likelihood of counts by sample and class.

Its concentration is `precision` times the sample's size (Thorson et al. 2017), so a sample is worth
about precision/(1 + precision) of its fish.
"""

import math
from dataclasses import dataclass

import numpy as np

from analyses.arrays import Floats
from analyses.compiled import kernel

_LARGE = 10.0  # from here on, Stirling's series as used is right to 1e-12


@dataclass(frozen=True, eq=False)
class Score:
    """The log-likelihood, less a constant, with its slope and expected curvature.

    `by_share` and `share_weight` are by the logarithm of each share; the others by ln precision.
    """

    value: float
    by_share: Floats
    share_weight: Floats
    by_precision: float
    precision_weight: float


def effective_sizes(sizes: Floats, precision: float) -> Floats:
    """The number of independent fish that each sample is worth."""
    return (1 + precision * sizes) / (1 + precision)


def log_likelihood(counts: Floats, shares: Floats, precision: float) -> float:
    return score(counts, shares, precision).value


def score(counts: Floats, shares: Floats, precision: float) -> Score:
    counts, shares = (np.array(each, np.float64, order="C") for each in (counts, shares))  # one compiled form
    by_share, share_weight = np.empty_like(shares), np.empty_like(shares)
    value, by_precision, precision_weight = _score(counts, shares, float(precision), by_share, share_weight)
    return Score(value, by_share, share_weight, by_precision, precision_weight)


@kernel
def _score(
    counts: Floats, shares: Floats, precision: float, by_share: Floats, share_weight: Floats
) -> tuple[float, float, float]:
    # The exact expected curvature has no closed form. Its limits for full and for empty classes are joined.
    full, empty = 1 / (1 + precision), math.log1p(1 / precision)
    value = by_precision = filled = 0.0
    for sample in range(counts.shape[0]):
        size = 0.0
        for j in range(counts.shape[1]):
            size += counts[sample, j]
        whole, whole_slope = _rise(precision * size, size)
        value -= whole
        for j in range(counts.shape[1]):
            expected, count = precision * size * shares[sample, j], counts[sample, j]
            part, slope = _rise(expected, count) if count > 0 else (0.0, 0.0)
            value += part
            by_share[sample, j] = expected * (slope - whole_slope)
            by_precision += by_share[sample, j]
            share_weight[sample, j] = expected * (full + (empty - full) / (1 + expected))
            filled += expected / (expected + 0.5)
    return value, by_precision, full**2 * filled / 2


@kernel
def _rise(x: float, by: float) -> tuple[float, float]:
    """ln Γ(x + by) − ln Γ(x), and its derivative by x. The two share most of their work."""
    if not x > 0:
        return math.nan, math.nan
    high, high_slope, high_product = _stirling(x + by)
    low, low_slope, low_product = _stirling(x)
    stepped = math.log(low_product / high_product) if x < _LARGE else 0.0
    return high - low + stepped, high_slope - low_slope


@kernel
def _stirling(x: float) -> tuple[float, float, float]:
    """ln(p·Γ(x)) less a constant, ψ(x), and the product p = x(x + 1)… that steps x up to `_LARGE`."""
    product, product_slope = 1.0, 0.0
    while x < _LARGE:
        product, product_slope = product * x, product_slope * x + product
        x += 1
    log, over = math.log(x), 1 / x
    u = over * over
    log_gamma = (x - 0.5) * log - x + over * (1 / 12 - u * (1 / 360 - u * (1 / 1260 - u / 1680)))
    digamma = log - over / 2 - u * (1 / 12 - u * (1 / 120 - u * (1 / 252 - u / 240)))
    return log_gamma, digamma - product_slope / product, product
