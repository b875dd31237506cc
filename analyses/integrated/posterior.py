"""Estimates from a fit, and joint draws of them."""

from collections.abc import Mapping

import numpy as np
from scipy.linalg import solve_triangular

from analyses.arrays import Floats
from analyses.growth import age_at_length, growing_time
from analyses.integrated.fit import Fit
from analyses.integrated.optimise import Point
from analyses.integrated.parameters import LOGGED, LOGIT_75, PLACES, P, Settings

# What no amount of data removes, as SDs of logarithms: fish do not grow and die just as the model has it.
# Each row is one independent error. The first runs along the ridge on which L∞ trades against K.
_MODEL_ERROR = (
    {P.LINF: 0.02, P.K: -0.03},
    {P.K: 0.02, P.Z: 0.02},
    {P.Z: 0.04},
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

    Each comes from one slice, chosen by weight, and has the model's own error added.
    `held_draws` gives held values that are themselves uncertain; the others move with them.
    """
    chosen = rng.permutation(np.searchsorted(np.cumsum(fit.weights), (np.arange(count) + 0.5) / count))
    held = {
        PLACES[name]: np.log(each) if name in LOGGED else each for name, each in (held_draws or {}).items()
    }
    draws = np.empty((count, len(P) + fit.centre.model.year_ends.size))
    for index in np.unique(chosen):
        part, rows = fit.slices[index], np.flatnonzero(chosen == index)
        shifts = np.zeros((rows.size, part.point.x.size))
        for place, values in held.items():
            shifts[:, place] = values[rows] - part.point.x[place]
        # K follows the held values as it does at the optimum, and the rest follow both.
        shifts[:, P.K] = _followed(fit.optima[part.origin], shifts)[:, P.K]
        shifts[:, P.K] += part.width * rng.uniform(-0.5, 0.5, rows.size)
        x = part.point.x + _followed(part.point, shifts) + _noise(part.point, rows.size, rng)
        draws[rows] = np.delete(x, part.point.model.strengths, axis=1)
    priors = fit.optima[0].objective.priors
    free = [place for place in P if priors.free[place]]
    for error in _MODEL_ERROR:
        draws[:, free] += np.outer(rng.standard_normal(count), [error.get(place, 0.0) for place in free])
    draws[:, free] = np.clip(draws[:, free], priors.lower[free], priors.upper[free])
    return draws


def _followed(point: Point, shifts: Floats) -> Floats:
    """Shifts of the held parameters, one set a row, with the shifts of the optimum that they cause."""
    return shifts - shifts @ point.curvature @ point.covariance


def _noise(point: Point, count: int, rng: np.random.Generator) -> Floats:
    free = point.objective.priors.free
    root = np.linalg.cholesky(point.curvature[np.ix_(free, free)])
    noise = np.zeros((count, free.size))
    noise[:, free] = solve_triangular(root.T, rng.standard_normal((free.sum(), count))).T
    return noise
