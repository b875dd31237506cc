"""Turns estimates and their draws into answers, and finds what those answers rest on."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analyses.arrays import Floats

Answer = Literal["yes", "no", "uncertain", "unknown"]
FIRM_PROBABILITY = 0.75


def answer_at(probability: float) -> Answer:
    """Yes at a probability of 0.75 or more, no at 0.25 or less, and uncertain between."""
    if probability >= FIRM_PROBABILITY:
        return "yes"
    return "no" if probability <= 1 - FIRM_PROBABILITY else "uncertain"


@dataclass(frozen=True)
class Judgement:
    """Whether a value is past a reference point. With no probability, point values were compared."""

    answer: Answer
    probability: float | None = None


def judge(excess: float, draws: Floats | None) -> Judgement:
    """Judge by `excess`, which is above zero on the bad side of the reference point.

    `draws` holds the excess in each draw, NaN where a draw failed. When most failed, those left are
    no fair sample, and the answer is unknown.
    """
    if draws is None:
        return Judgement("unknown" if np.isnan(excess) else "yes" if excess > 0 else "no")
    kept = draws[~np.isnan(draws)]
    if kept.size < max(draws.size / 2, 1):
        return Judgement("unknown")
    probability = float(np.mean(kept > 0))
    return Judgement(answer_at(probability), probability)


def crossing(x: Floats, y: Floats, near: float) -> float | None:
    """The x at which y changes sign, by straight lines between points. Of several, that nearest `near`."""
    x, y = x[~np.isnan(y)], np.clip(y[~np.isnan(y)], -1e12, 1e12)
    at = np.flatnonzero((y[:-1] > 0) != (y[1:] > 0))
    if not at.size:
        return None
    roots = x[at] + (x[at + 1] - x[at]) * y[at] / (y[at] - y[at + 1])
    return float(roots[np.argmin(np.abs(roots - near))])


@dataclass(frozen=True)
class Doubt:
    """Shares, summing to 1, of the variance of ln(Z/M), on which F/M and E rest."""

    growth: float
    natural_mortality: float
    total_mortality: float


def sources_of_doubt(z: Floats, m: Floats, growth: list[Floats]) -> Doubt | None:
    """Split the doubt by regressing the draws of ln Z and ln M on those of the growth parameters.

    Growth's share is what it explains of their difference, so an error that moves both alike counts
    for nothing. The other two are what growth leaves unexplained. None when nothing varies.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log(np.column_stack([z, m, *growth]))
    logs = logs[np.isfinite(logs).all(axis=1)]
    if len(logs) < 20:
        return None
    logs -= logs.mean(axis=0)
    logs[:, np.ptp(logs, axis=0) < 1e-12] = 0
    rates, causes = logs[:, :2], logs[:, 2:]
    explained = causes @ np.linalg.lstsq(causes, rates)[0]
    z_left, m_left = (rates - explained).var(axis=0)
    parts = np.array([np.var(explained[:, 0] - explained[:, 1]), m_left, z_left])
    return Doubt(*(parts / parts.sum()).tolist()) if parts.sum() > 0 else None
