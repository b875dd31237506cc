"""Shepherd's (1987) length composition analysis: growth from a smooth score of where peaks should lie."""

from collections.abc import Sequence

import numpy as np

from analyses.arrays import Floats
from analyses.lengths import LengthFrequency


def shepherd_scores(tables: Sequence[LengthFrequency], linfs_cm: Floats, ks: Floats) -> tuple[Floats, Floats]:
    """The score S and the time of year at length zero, by table, K and L∞. The tables share their classes.

    S = Σ √N·sinc(Δt)·cos 2π(t − age − t_anchor) over classes and samples, where Δt is the time taken
    to grow through a class, and the age is halfway through that time. It is a sinusoid in t_anchor,
    so its maximum is the modulus of one complex sum. Classes that reach L∞ score nothing.
    """
    edges = tables[0].edges_cm
    reached = edges < linfs_cm[:, None]
    ages = -np.log1p(-np.where(reached, edges / linfs_cm[:, None], 0)) / ks[:, None, None]
    waves = reached[:, 1:] * np.sinc(np.diff(ages)) * np.exp(-1j * np.pi * (ages[..., 1:] + ages[..., :-1]))
    cycles = np.array([np.sqrt(lfq.counts) @ np.exp(2j * np.pi * lfq.times) for lfq in tables])
    sums = np.tensordot(cycles, waves, axes=(1, 2))
    return np.abs(sums), np.angle(sums) / (2 * np.pi) % 1
