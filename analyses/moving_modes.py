"""Tests whether length samples show growth at all, apart from any fitted curve."""

import numpy as np

from analyses.lengths import LengthFrequency

_SHUFFLES = 999
# Between one sample and the next, a fish closes one of these shares of its gap to the largest length.
_STEPS = (0.0, 0.015, 0.03, 0.05, 0.08, 0.12, 0.18, 0.26, 0.36)


def chance_of_no_movement(lfq: LengthFrequency, rng: np.random.Generator) -> float:
    """The p-value of a permutation test that the order of the samples does not matter.

    A cohort is a bump above the mean of all samples, and growth carries it into the next sample, at
    the same or a greater length. The statistic is the mean correlation between each sample's bumps,
    moved on by one step of growth, and the next sample's, at the best of several steps. Samples that
    differ only by chance or by clumping give as much in any order.
    """
    sizes = lfq.counts.sum(axis=0)
    roots = np.sqrt(lfq.counts[:, sizes > 0] / sizes[sizes > 0]).T
    bumps = roots - roots.mean(axis=0)
    if len(bumps) < 3 or np.abs(bumps).max() < 1e-9:
        return 1.0
    mids, top = lfq.mids_cm, lfq.edges_cm[-1]
    orders = np.tile(np.arange(len(bumps)), (_SHUFFLES + 1, 1))
    orders[1:] = rng.permuted(orders[1:], axis=1)
    best = np.full(len(orders), -np.inf)
    for step in _STEPS:
        before = top - (top - mids) / (1 - step)
        moved = np.array([np.interp(before, mids, row, left=0) for row in bumps])
        scale = np.outer(np.linalg.norm(moved, axis=1), np.linalg.norm(bumps, axis=1))
        alike = moved @ bumps.T / np.maximum(scale, 1e-12)
        best = np.maximum(best, alike[orders[:, :-1], orders[:, 1:]].mean(axis=1))
    return float(np.mean(best >= best[0] - 1e-12))
