"""What the residuals of a fit say."""

import math

import numpy as np

from analyses.arrays import Floats
from analyses.integrated.likelihood import effective_sizes, log_likelihood
from analyses.integrated.optimise import Point
from analyses.integrated.parameters import LOGGED, P
from analyses.integrated.priors import YEAR_CLASS_SD
from analyses.integrated.samples import Samples

_WAVES = 4
_TEMPER = 0.75  # schools blur broad shape most, and the places of the modes less
_CHANCE_GAIN = 6.0  # about the most that fitting gains from samples that differ only by chance
_USUAL_YEAR_CLASSES = 5  # the usual SD counts for as much as this many year classes seen


def residuals(point: Point) -> Floats:
    """By sample and class, in SDs. On square roots, so that one fish in a rare class does not stand out."""
    samples = point.model.samples
    worth = effective_sizes(samples.sizes, math.exp(point.x[P.PRECISION]))[:, None]
    observed, expected = worth * samples.counts / samples.sizes[:, None], worth * point.shares
    return 2 * (np.sqrt(observed + 0.375) - np.sqrt(expected + 0.375))


def misfit(point: Point) -> float:
    """The share of the pooled fish that would have to change class to match the fit, beyond chance."""
    samples = point.model.samples
    expected = samples.sizes @ point.shares
    errors = np.abs(samples.counts.sum(axis=0) - expected).sum() - np.sqrt(2 / np.pi * expected).sum()
    return max(float(errors / samples.sizes.sum() / 2), 0.0)


def flat_topped(samples: Samples) -> bool:
    """Whether most samples hold about as many fish in class after class, as when so many are kept a class."""
    counts = samples.counts
    filled, fullest = np.count_nonzero(counts, axis=1), counts.max(axis=1)
    level = (counts >= 0.75 * fullest[:, None]).sum(axis=1)
    return bool(np.mean((fullest >= 5) & (level >= np.maximum(5, 0.45 * filled))) > 0.5)


def effective_fish(point: Point) -> float:
    """The number of independent fish that all the samples are worth."""
    worth = effective_sizes(point.model.samples.sizes, math.exp(point.x[P.PRECISION]))
    return float(worth.sum() / point.objective.inflation)


def on_bounds(point: Point) -> list[str]:
    """The names of the main estimates that ended on a bound of the search."""
    priors = point.objective.priors
    reached = priors.free & (np.minimum(point.x - priors.lower, priors.upper - point.x) < 0.01)
    return [name for name in ("linf_cm", "k", "z", "l50_cm") if reached[LOGGED[name]]]


def inflation(point: Point) -> float:
    """What to divide the log-likelihood by, for samples that vary more than it allows; at least 1.

    A school fills several neighbouring classes at once. The likelihood takes classes as independent, so
    it would claim too much about all that rests on broad shape, Z above all. The excess is measured by
    the mean square of the residuals' first few cosine waves along the fitted quantiles.
    """
    samples = point.model.samples
    worth = effective_sizes(samples.sizes, math.exp(point.x[P.PRECISION]))[:, None]
    quantiles = np.cumsum(point.shares, axis=1) - point.shares / 2
    waves = np.cos(np.pi * np.arange(1, _WAVES + 1)[:, None, None] * quantiles)
    waves -= (waves * point.shares).sum(axis=2, keepdims=True)
    errors = samples.counts / samples.sizes[:, None] - point.shares
    squares = (waves * errors).sum(axis=2) ** 2 / (waves**2 * point.shares / worth).sum(axis=2)
    spent = min(8, squares.size / 2)  # about this many of the waves are absorbed by the parameters
    return max(1.0, float(squares.sum() / (squares.size - spent))) ** _TEMPER


def year_class_sd(point: Point) -> float:
    """The SD of the logarithm of a year class's strength: what the samples show, drawn to the usual."""
    strengths, assumed = point.model.strengths, point.objective.priors.year_class_sd
    seen = (1 - point.covariance.diagonal()[strengths] / assumed**2).sum()
    squares = (point.x[strengths] ** 2).sum() + _USUAL_YEAR_CLASSES * YEAR_CLASS_SD**2
    return math.sqrt(squares / (seen + _USUAL_YEAR_CLASSES))


def movement(point: Point, even: Point) -> float:
    """The evidence that modes move, as a log Bayes factor. It is the lesser of two tests.

    The fit must beat `even`, a fit with recruits all year and so no modes. And its changes from sample to
    sample must improve on the pooled lengths, which modes that stand still, as a gear's do, cannot.
    """
    samples, precision = point.model.samples, math.exp(point.x[P.PRECISION])
    still = np.broadcast_to(point.model.as_shares(samples.counts.sum(axis=0)), point.shares.shape)
    moving = point.model.as_shares(still * point.shares / (samples.sizes @ point.shares))
    gain = log_likelihood(samples.counts, moving, precision) - log_likelihood(
        samples.counts, still, precision
    )
    return min(point.log_evidence - even.log_evidence, gain / point.objective.inflation - _CHANCE_GAIN)
