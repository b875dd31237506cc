"""What the residuals of a fit say."""

import math

import numpy as np

from analyses.arrays import Floats
from analyses.integrated.likelihood import effective_sizes, log_likelihood
from analyses.integrated.optimise import Point
from analyses.integrated.parameters import LOGGED, P

_WAVES = 4


def residuals(point: Point) -> Floats:
    """By sample and class, in SDs. On square roots, so that one fish in a rare class does not stand out."""
    samples = point.model.samples
    worth = effective_sizes(samples.sizes, math.exp(point.x[P.PRECISION]))[:, None]
    observed, expected = worth * samples.counts / samples.sizes[:, None], worth * point.shares
    return 2 * (np.sqrt(observed + 0.375) - np.sqrt(expected + 0.375))


def misfit(point: Point) -> float:
    """The share of the pooled fish that would have to change class to match the fit."""
    samples = point.model.samples
    errors = samples.counts.sum(axis=0) - samples.sizes @ point.shares
    return float(np.abs(errors).sum() / samples.sizes.sum() / 2)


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
    """How much more the broad shape of a sample varies than the Dirichlet-multinomial allows; at least 1.

    A school fills several neighbouring classes at once. The likelihood takes classes as independent, so
    it would claim too much about all that rests on broad shape, Z above all. This is the mean square of
    the residuals' first few cosine waves along the fitted quantiles.
    """
    samples = point.model.samples
    worth = effective_sizes(samples.sizes, math.exp(point.x[P.PRECISION]))[:, None]
    quantiles = np.cumsum(point.shares, axis=1) - point.shares / 2
    waves = np.cos(np.pi * np.arange(1, _WAVES + 1)[:, None, None] * quantiles)
    waves -= (waves * point.shares).sum(axis=2, keepdims=True)
    errors = samples.counts / samples.sizes[:, None] - point.shares
    squares = (waves * errors).sum(axis=2) ** 2 / (waves**2 * point.shares / worth).sum(axis=2)
    spent = min(8, squares.size / 2)  # about this many of the waves are absorbed by the parameters
    return max(1.0, float(squares.sum() / (squares.size - spent)))


def movement(point: Point) -> float:
    """The log-likelihood gained by letting the modes move as fitted, over one fixed shape for all samples.

    Both start from the pooled lengths, so modes that stand still, as a gear's do, gain nothing.
    """
    samples, precision = point.model.samples, math.exp(point.x[P.PRECISION])
    still = np.broadcast_to(point.model.as_shares(samples.counts.sum(axis=0)), point.shares.shape)
    moving = point.model.as_shares(still * point.shares / (samples.sizes @ point.shares))
    gain = log_likelihood(samples.counts, moving, precision) - log_likelihood(
        samples.counts, still, precision
    )
    return gain / point.objective.inflation
