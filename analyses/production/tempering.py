"""Draws from a posterior by sequential Monte Carlo, which needs no starting values and no gradient.

A cloud of draws from the prior meets the likelihood a little at a time. At each stage it is weighted,
resampled, and spread out again by differential-evolution Metropolis moves.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from analyses.arrays import Floats

LogLikelihood = Callable[[Floats], Floats]

_KEPT_SHARE = 0.6  # the effective share of the cloud that a stage keeps
_MOVES = 8
_MOST_STAGES = 60


def sample_posterior(
    log_likelihood: LogLikelihood, dimensions: int, size: int, rng: np.random.Generator
) -> Floats:
    """One row a draw, under a standard normal prior. `log_likelihood` takes all rows and is finite."""
    cloud = rng.standard_normal((size, dimensions))
    heights, power = log_likelihood(cloud), 0.0
    for stages_left in range(_MOST_STAGES, 0, -1):
        step = _next_step(heights, 1 - power) if stages_left > 1 else 1 - power
        kept = _resample(np.exp(step * (heights - heights.max())), rng)
        cloud, heights, power = cloud[kept], heights[kept], power + step
        for _ in range(_MOVES):
            cloud, heights = _move(cloud, heights, power, log_likelihood, rng)
        if power > 1 - 1e-12:
            break
    return cloud


def _next_step(heights: Floats, most: float) -> float:
    """The largest rise in the likelihood's power that keeps enough of the cloud."""
    steps = most * np.geomspace(1e-7, 1, 60)
    weights = np.exp(steps[:, None] * (heights - heights.max()))
    kept = weights.mean(axis=1) ** 2 / (weights**2).mean(axis=1)
    return float(steps[kept >= _KEPT_SHARE].max(initial=steps[0]))


def _resample(weights: Floats, rng: np.random.Generator) -> NDArray[np.intp]:
    marks = (np.arange(weights.size) + rng.random()) / weights.size
    return rng.permutation(
        np.searchsorted(np.cumsum(weights) / weights.sum(), marks).clip(max=marks.size - 1)
    )


def _move(
    cloud: Floats, heights: Floats, power: float, log_likelihood: LogLikelihood, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    size = len(cloud)
    apart = cloud[rng.permutation(size)] - cloud[rng.permutation(size)]
    proposed = cloud + rng.uniform(0.1, 0.8, (size, 1)) * apart
    reached = log_likelihood(proposed)
    gain = power * (reached - heights) - ((proposed**2).sum(axis=1) - (cloud**2).sum(axis=1)) / 2
    taken = -rng.exponential(size=size) < gain
    return np.where(taken[:, None], proposed, cloud), np.where(taken, reached, heights)
