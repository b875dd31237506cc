"""Climbs from a starting point to the nearest optimum, by damped Fisher scoring."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dposv

from analyses.arrays import Floats
from analyses.integrated.likelihood import score
from analyses.integrated.model import Model
from analyses.integrated.parameters import P
from analyses.integrated.priors import Priors

_TOLERANCE = 0.01  # log posterior still to be gained; an estimate is then within 0.15 SE of its optimum
_CONVERGED = 0.5  # the same, at one SE
_LONGEST_STEP = 1.0


@dataclass(frozen=True, eq=False)
class Objective:
    """Minus the log posterior. The likelihood is divided by `inflation`, for fish that come in schools."""

    model: Model
    priors: Priors
    inflation: float = 1.0

    def holding(self, values: Mapping[P, float]) -> "Objective":
        """The same objective, with some more parameters held."""
        lower, upper, free = self.priors.lower.copy(), self.priors.upper.copy(), self.priors.free.copy()
        for place, value in values.items():
            lower[place], upper[place], free[place] = value, value, False
        return replace(self, priors=replace(self.priors, lower=lower, upper=upper, free=free))

    def at(self, x: Floats) -> "Point":
        shares, slopes = self.model.shares(x)
        fit = score(self.model.samples.counts, shares, math.exp(x[P.PRECISION]))
        slopes = slopes.reshape(x.size, -1)
        gradient = slopes @ fit.by_share.ravel()
        slopes *= np.sqrt(fit.share_weight).ravel()
        curvature = slopes @ slopes.T
        gradient[P.PRECISION] = fit.by_precision
        curvature[P.PRECISION, P.PRECISION] = fit.precision_weight
        penalty, pull, stiffness = self.priors.penalty(x)
        value = penalty - fit.value / self.inflation
        gradient, curvature = pull - gradient / self.inflation, stiffness + curvature / self.inflation
        # A time of year is known to within a year, even where no pulse shows.
        curvature[P.ANCHOR, P.ANCHOR] += 2 * math.pi
        sound = math.isfinite(value) and np.isfinite(curvature).all()
        return Point(self, x, value if sound else math.inf, gradient, curvature, shares)


@dataclass(frozen=True, eq=False)
class Point:
    """The objective at the parameters `x`. `steps` were taken to get here."""

    objective: Objective
    x: Floats
    value: float
    gradient: Floats
    curvature: Floats
    shares: Floats
    steps: int = 0

    @property
    def model(self) -> Model:
        return self.objective.model

    @cached_property
    def remaining(self) -> float:
        """The log posterior that a full step should still gain."""
        return -float(self.gradient @ self.step(0.0)) / 2

    @property
    def converged(self) -> bool:
        return math.isfinite(self.value) and 0 <= self.remaining < _CONVERGED

    @cached_property
    def covariance(self) -> Floats:
        """Of the parameters, by the normal approximation. It is zero for those that are held."""
        free = np.ix_(self.objective.priors.free, self.objective.priors.free)
        covariance = np.zeros_like(self.curvature)
        covariance[free] = np.linalg.inv(self.curvature[free])
        return covariance

    @cached_property
    def log_evidence(self) -> float:
        """The log of the posterior mass around this point, by Laplace's approximation."""
        free = self.objective.priors.free
        return -self.value - float(np.linalg.slogdet(self.curvature[np.ix_(free, free)])[1]) / 2

    def step(self, damping: float) -> Floats:
        """The scoring step in the parameters that are neither held nor pressed against a bound."""
        priors = self.objective.priors
        pressed = np.where(self.gradient > 0, self.x <= priors.lower, self.x >= priors.upper)
        moving = np.flatnonzero(priors.free & ~pressed)
        matrix = self.curvature[moving][:, moving]
        matrix.flat[:: moving.size + 1] += damping * (10 + 0.01 * matrix.diagonal()) + 1e-9
        step = np.zeros(self.x.size)
        step[moving] = -dposv(matrix, self.gradient[moving])[1]
        return step


def climb(objective: Objective, x: Floats, steps: int, tolerance: float = _TOLERANCE) -> Point:
    """The best point reached from `x` within so many steps. Its value is infinite if `x` is impossible."""
    priors = objective.priors
    point = objective.at(np.clip(x, priors.lower, priors.upper))
    damping, taken = 0.3, 0
    while taken < steps and math.isfinite(point.value) and damping < 1e5:
        step = point.step(damping)
        if -(point.gradient @ step) < 2 * tolerance and point.remaining < tolerance:
            break
        step *= min(1, _LONGEST_STEP / np.abs(step).max())
        trial = objective.at(np.clip(point.x + step, priors.lower, priors.upper))
        promised = -point.gradient @ step - step @ point.curvature @ step / 2
        kept = (point.value - trial.value) / promised
        damping = damping / 4 if kept > 0.6 else damping if kept > 0.3 else max(damping * 4, 0.1)
        point = trial if trial.value < point.value else point
        taken += 1
    return replace(point, steps=taken)
