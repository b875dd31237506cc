"""Putting lengths into classes, and moving counts from one set of classes to another."""

import math

import numpy as np

from analyses.arrays import CannotEstimate, Floats

MAX_CLASSES = 1000
_STEPS_CM = (10, 5, 2, 1, 0.5, 0.25, 0.2, 0.1, 0.05, 0.02, 0.01, 0.001)
_ROUND_WIDTHS_CM = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 15, 20)
_TOLERANCE_CM = 1e-6


def is_multiple(values: Floats | float, step: float) -> np.ndarray:
    return np.abs(values - np.rint(values / step) * step) < _TOLERANCE_CM


def measuring_step(lengths_cm: Floats, counts: Floats) -> float:
    """The coarsest step that nine fish in ten were measured to, or 0 for unrounded lengths.

    The common divisor of the gaps is tried too, which finds boards marked in inches or in 3 cm.
    """
    distinct, index = np.unique(lengths_cm, return_inverse=True)
    fish = np.bincount(index, counts)
    offsets = distinct - distinct[np.argmax(fish)]
    divisor = float(np.gcd.reduce(np.rint(offsets * 1e4).astype(np.int64))) / 1e4
    for step in sorted({*_STEPS_CM, divisor} - {0}, reverse=True):
        on_step = is_multiple(offsets, step)
        if on_step.sum() >= min(3, distinct.size) and fish[on_step].sum() >= 0.9 * fish.sum():
            return float(step) if distinct.size > 1 else 0.0
    return 0.0


def default_width(lmax_cm: float, step_cm: float) -> float:
    """Near 0.23·Lmax^0.6 (Wang et al. 2020), and a whole number of measuring steps.

    Otherwise some classes would hold one mark of the board more than their neighbours, and show
    peaks that are not there. A round width is taken where one is within a third.
    """
    ideal = 0.23 * lmax_cm**0.6
    fitting = [width for width in _ROUND_WIDTHS_CM if not step_cm or is_multiple(width, step_cm)]
    best = min(fitting, key=lambda width: abs(math.log(width / ideal)), default=math.inf)
    if not step_cm or 0.75 <= best / ideal <= 4 / 3:
        return float(best)
    return round(max(1, round(ideal / step_cm)) * step_cm, 9)


def class_origin(lengths_cm: Floats, counts: Floats, step_cm: float, width_cm: float) -> float:
    """Where one class limit lies.

    Limits fall halfway between the marks of a coarse board, so that a class's midpoint is the mean of
    the marks in it. With ten or more marks to a class, they are round numbers.
    """
    if step_cm * 10 <= width_cm + _TOLERANCE_CM:
        return 0.0
    distinct, index = np.unique(lengths_cm, return_inverse=True)
    commonest = distinct[np.argmax(np.bincount(index, counts))]
    return float(commonest - math.floor(commonest / step_cm + _TOLERANCE_CM) * step_cm - step_cm / 2)


def even_edges(low_cm: float, high_cm: float, width_cm: float, origin_cm: float) -> Floats:
    """Limits of one width through `origin_cm` that hold low ≤ L ≤ high, cut off at zero."""
    first = math.floor((low_cm - origin_cm) / width_cm + 1e-9)
    last = math.floor((high_cm - origin_cm) / width_cm + 1e-9) + 1
    if last - first > MAX_CLASSES:
        raise CannotEstimate(
            "too-many-classes",
            "Classes of {width_cm:g} cm from {low_cm:g} to {high_cm:g} cm would number over {most}. "
            "Check the largest lengths and their unit, or set lengths.class_width_cm wider.",
            width_cm=width_cm,
            low_cm=low_cm,
            high_cm=high_cm,
            most=MAX_CLASSES,
        )
    return np.maximum(np.round(origin_cm + np.arange(first, last + 1) * width_cm, 9), 0)


def own_edges(lower_cm: Floats, upper_cm: Floats, low_cm: float, high_cm: float) -> Floats | None:
    """A table's own limits, with gaps filled and the ends carried on to hold low ≤ L ≤ high.

    None if its classes overlap, as when tables of different widths are put together.
    """
    classes = np.unique(np.round(np.column_stack([lower_cm, upper_cm]), 6), axis=0)
    if np.any(classes[1:, 0] < classes[:-1, 1] - 2 * _TOLERANCE_CM):
        return None
    first_lower, first_upper = classes[0]
    below = even_edges(min(low_cm, first_lower), first_lower, first_upper - first_lower, first_lower)
    edges = list(below[:-1])
    for lower, upper in classes:
        gap = lower - edges[-1]
        if gap > 2 * _TOLERANCE_CM:
            edges += list(np.linspace(edges[-1], lower, max(1, round(gap / (upper - lower))) + 1)[1:])
        edges.append(upper)
    if high_cm >= edges[-1]:
        edges += list(even_edges(edges[-1], high_cm, edges[-1] - edges[-2], edges[-1])[1:])
    return np.round(edges, 9)


def overlap(lower_cm: Floats, upper_cm: Floats, edges_cm: Floats) -> Floats:
    """The share of each old class (row) that falls in each new one (column), taking it as flat."""
    below = np.clip((edges_cm - lower_cm[:, None]) / (upper_cm - lower_cm)[:, None], 0, 1)
    return np.diff(np.round(below, 4), axis=1)
