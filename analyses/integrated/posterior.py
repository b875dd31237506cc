"""Estimates from a fit, and joint draws of them."""

from collections.abc import Mapping

import numpy as np
from scipy.linalg import cho_solve, solve_triangular

from analyses.arrays import Floats
from analyses.growth import age_at_length, growing_time
from analyses.integrated.fit import Fit
from analyses.integrated.optimise import Point
from analyses.integrated.parameters import LOGGED, LOGIT_75, PLACES, P, Settings

# What no amount of data removes, as SDs of logarithms: fish do not grow and die just as the model has it.
# Each row is one independent error. The first runs along the ridge on which L∞ trades against K.
_MODEL_ERROR = (
    {P.LINF: 0.025, P.K: -0.04},
    {P.K: 0.03, P.Z: 0.03},
    {P.Z: 0.05},
    {P.L50: 0.03},
)


def estimates(x: Floats, settings: Settings) -> dict[str, Floats]:
    """Named estimates from parameters on the last axis. Lengths are cm, rates per year, times in years."""
    values = {name: np.exp(x[..., place]) for name, place in LOGGED.items() if name != "m"}
    half_range = values["l50_cm"] * np.minimum(values.pop("spread") * LOGIT_75, 0.95)
    a, b = x[..., P.SEASON_A], x[..., P.SEASON_B]
    c, ts = (a, b) if settings.polar_seasons else (np.hypot(a, b), np.arctan2(b, a) / (2 * np.pi))
    c = np.clip(c, 0, 1)
    anchor = x[..., P.ANCHOR]
    if "t_anchor" not in settings.held:
        anchor = calendar_time(anchor, c, ts)
    return values | {
        "l25_cm": values["l50_cm"] - half_range,
        "l75_cm": values["l50_cm"] + half_range,
        "t_anchor": anchor % 1,
        "c": c,
        "ts": ts % 1,
    }


def growth_clock(time: Floats, c: Floats, ts: Floats) -> Floats:
    """A clock that runs at the pace of growth, and agrees with the calendar at `ts`."""
    return ts + growing_time(time, ts, c, ts)


def calendar_time(clock: Floats, c: Floats, ts: Floats) -> Floats:
    """The inverse of `growth_clock`: the age at which a curve with K = 1 has grown for that long."""
    years = np.floor(clock - ts)
    return years + age_at_length(-np.expm1(ts + years - clock), 1, 1, ts, c, ts)


def draw(
    fit: Fit, count: int, rng: np.random.Generator, held_draws: Mapping[str, Floats] | None = None
) -> Floats:
    """Draws of the parameters in `P`, one a row, followed by those of Z in earlier years.

    Each comes from one optimum, chosen by weight, and is normal around it, with the model's error added.
    `held_draws` gives held values that are themselves uncertain; the others move with them.
    """
    chosen = rng.permutation(np.searchsorted(np.cumsum(fit.weights), (np.arange(count) + 0.5) / count))
    moved = {
        PLACES[name]: np.log(values) if name in LOGGED else values
        for name, values in (held_draws or {}).items()
    }
    draws = np.empty((count, len(P) + fit.best.model.year_ends.size))
    for index, point in enumerate(fit.optima):
        rows = np.flatnonzero(chosen == index)
        x = _around(point, rows.size, rng, {place: values[rows] for place, values in moved.items()})
        draws[rows] = np.delete(x, point.model.strengths, axis=1)
    return draws


def _around(point: Point, count: int, rng: np.random.Generator, moved: Mapping[P, Floats]) -> Floats:
    priors = point.objective.priors
    free = priors.free
    shifts = np.zeros((count, free.size))
    for place, values in moved.items():
        shifts[:, place] = values - point.x[place]
    root = np.linalg.cholesky(point.curvature[np.ix_(free, free)])
    followed = cho_solve((root, True), point.curvature[free] @ shifts.T)
    noise = solve_triangular(root.T, rng.standard_normal((count, free.sum())).T)
    shifts[:, free] = (noise - followed).T
    for error in _MODEL_ERROR:
        size = rng.standard_normal(count)
        for place, sd in error.items():
            shifts[:, place] += free[place] * sd * size
    x = point.x + shifts
    return np.where(free, np.clip(x, priors.lower, priors.upper), x)
