"""Lets one function on arrays give both a point estimate and all its draws."""

from collections.abc import Mapping
from typing import Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from analyses.arrays import Floats
from analyses.status import Judgement, judge
from plugins.builtin._correction import as_caught
from plugins.context import Context, Estimate
from plugins.exhibits import Band, Tone
from plugins.language import _
from plugins.result import bounds

_INTERVAL = _("95% interval")


class Read(Protocol):
    """Gives an estimate by name, or `default` if it is not settled: `points(context)` or `context.draws`."""

    def __call__(self, name: str, default: Floats | float = ...) -> Floats: ...


def reader(values: Mapping[str, float]) -> Read:
    def read(name: str, default: Floats | float = np.nan) -> Floats:
        return np.asarray(values.get(name, default), dtype=np.float64)

    return read


def point_values(context: Context) -> dict[str, float]:
    return {name: estimate.value for name, estimate in context.estimates.items()}


def points(context: Context) -> Read:
    return reader(point_values(context))


def floats(values: Mapping[str, ArrayLike]) -> dict[str, float]:
    return {name: float(np.asarray(value)) for name, value in values.items()}


def pooled(context: Context) -> Floats:
    """The year's lengths, one count a class."""
    return context.products["pooled"](context.lfq)


def pooled_draws(context: Context) -> Floats:
    """The year's lengths in each draw: one row a draw."""
    draws = range(context.draw_count)
    return np.array([context.products["pooled"](context.resampled_lfq(index)) for index in draws])


def caught(context: Context) -> Floats:
    """The year's lengths as they were landed: `pooled`, with any correction for selection undone."""
    return as_caught(context, pooled(context))


def caught_draws(context: Context) -> Floats:
    return as_caught(context, pooled_draws(context))


def normal_errors(context: Context, key: int = 0) -> Floats:
    """One standard normal error a draw. They are its even quantiles, shuffled, so few draws cover it."""
    return ndtri((context.rng(key).permutation(context.draw_count) + 0.5) / context.draw_count)


def band(x: ArrayLike, curves: Floats, label: str = _INTERVAL, tone: Tone = "main") -> list[Band]:
    """The central 95% of curves with one row a draw. Empty if they are alike, or most of them failed."""
    whole = curves[np.isfinite(curves).all(axis=-1)]
    if len(whole) < max(2, len(curves) / 2) or np.allclose(whole, whole[0], rtol=1e-9, atol=0):
        return []
    low, high = np.quantile(whole, [0.025, 0.975], axis=0)
    return [Band(x=x, low=low, high=high, label=label, tone=tone)]


def with_bounds(estimate: Estimate | None) -> list[float | None]:
    """A table's three cells: the value, and the ends of its 95% interval."""
    return [None] * 3 if estimate is None else [estimate.value, *bounds(estimate)]


def judge_against(estimate: Estimate, level: float, bad_when: Literal["above", "below"]) -> Judgement:
    """Whether an estimate is on the bad side of a level: by its draws where they vary, or else its value."""
    sign, draws = 1 if bad_when == "above" else -1, estimate.draws
    if draws is None or np.allclose(draws, estimate.value, rtol=1e-9, atol=0):
        return judge(sign * (estimate.value - level), None)
    return judge(sign * (estimate.value - level), sign * (draws - level))
