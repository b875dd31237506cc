"""The Dirichlet-multinomial likelihood of counts by sample and class.

Its concentration is `precision` times the sample's size (Thorson et al. 2017), so a sample is worth
about precision/(1 + precision) of its fish.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import digamma, gammaln

from analyses.arrays import Floats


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
    sizes = counts.sum(axis=1)
    seen = counts > 0
    expected = (precision * sizes[:, None] * shares)[seen]
    whole = gammaln(precision * sizes) - gammaln((1 + precision) * sizes)
    return float(whole.sum() + (gammaln(counts[seen] + expected) - gammaln(expected)).sum())


def score(counts: Floats, shares: Floats, precision: float) -> Score:
    sizes = counts.sum(axis=1)
    seen = counts > 0
    concentration = precision * sizes
    expected = concentration[:, None] * shares
    by_share = np.zeros_like(shares)
    by_share[seen] = expected[seen] * (digamma(counts[seen] + expected[seen]) - digamma(expected[seen]))
    by_share -= expected * (digamma(sizes + concentration) - digamma(concentration))[:, None]
    # The exact expected curvature has no closed form. This joins its limits for full and for empty classes.
    full, empty = 1 / (1 + precision), np.log1p(1 / precision)
    share_weight = expected * (full + (empty - full) / (1 + expected))
    precision_weight = full**2 * float((expected / (expected + 0.5)).sum()) / 2
    value = log_likelihood(counts, shares, precision)
    return Score(value, by_share, share_weight, float(by_share.sum()), precision_weight)
