"""The integrated fit, from samples to a posterior and its central estimate."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import ndtr

from analyses.arrays import CannotEstimate, Floats
from analyses.integrated import diagnostics, ridge
from analyses.integrated.model import Model
from analyses.integrated.optimise import Objective, Point, climb
from analyses.integrated.parameters import EVEN_RECRUITMENT, P, Settings
from analyses.integrated.priors import priors_of
from analyses.integrated.samples import Samples
from analyses.integrated.search import carried, distinct, explore

_MOST_OPTIMA = 5
_OUT_OF_REACH = 15.0  # log evidence behind the best, in the search
_NEGLIGIBLE = 7.0  # the same, in the end
_STEPS = 60
_MAIN = [P.LINF, P.K, P.Z]


@dataclass(frozen=True, eq=False)
class Fit:
    """The posterior.

    optima: its local optima, best first.
    slices, weights: its parts, and the share of belief that each gets.
    centre: the best fit with L∞, K and Z at their posterior medians. It gives the estimates.
    movement: the log Bayes factor for modes that move from sample to sample.
    """

    optima: tuple[Point, ...]
    slices: tuple[ridge.Slice, ...]
    weights: Floats
    centre: Point
    movement: float

    @property
    def optimum_weights(self) -> Floats:
        """The share of belief around each optimum. One that lies on a better one's ridge has none."""
        origins = [each.origin for each in self.slices]
        return np.bincount(origins, self.weights, len(self.optima)).astype(np.float64)

    @property
    def samples(self) -> Samples:
        return self.centre.model.samples

    @property
    def settings(self) -> Settings:
        return self.centre.model.settings


def fit(samples: Samples, settings: Settings) -> Fit:
    """Search for the optima, and map the posterior around them. No random numbers are used."""
    with np.errstate(all="ignore"):
        found = _leading(explore(samples, settings), _OUT_OF_REACH)
        allowances = diagnostics.inflation(found[0]), diagnostics.year_class_sd(found[0])
        refitted = (_refit(point, samples, settings, *allowances) for point in found)
        optima = _leading(distinct(refitted), _NEGLIGIBLE)
        slices = ridge.slices(optima)
        masses = np.array([each.log_mass for each in slices])
        weights = np.exp(masses - masses.max())
        weights /= weights.sum()
        best = optima[0]
        even = _varied(best, held={**settings.held, "all_year": EVEN_RECRUITMENT})
        centre = _centre(slices, weights, best)
        return Fit(tuple(optima), tuple(slices), weights, centre, diagnostics.movement(best, even))


def with_dome(fitted: Fit, dome: float) -> tuple[float, float, float] | None:
    """L∞, K and Z if the largest fish lost this share of selection; None if that fit does not converge."""
    best = fitted.optima[0]
    with np.errstate(all="ignore"):
        domed = _varied(best, dome=dome)
        if not domed.converged or diagnostics.on_bounds(domed):
            return None
    linf_cm, k, z = np.exp(fitted.centre.x[_MAIN] + domed.x[_MAIN] - best.x[_MAIN]).tolist()
    return linf_cm, k, z


def load_kernels() -> None:
    """Compile the kernels, or read them from the cache, so that the first fit is not charged for it."""
    model = Model(Samples(np.arange(3.0), np.zeros(1), np.ones((1, 2)), 0, 2.0), Settings(), 1)
    priors = priors_of(model)
    Objective(model, priors).at(priors.start)


def _varied(point: Point, **changes: Any) -> Point:
    """An optimum fitted again, with some of its settings changed."""
    model, objective = point.model, point.objective
    settings = replace(model.settings, **changes)
    return _refit(point, model.samples, settings, objective.inflation, objective.priors.year_class_sd)


def _refit(
    point: Point, samples: Samples, settings: Settings, inflation: float, year_class_sd: float
) -> Point:
    """The optimum nearest to a point, for other samples or settings."""
    model = Model(samples, settings, point.model.pulses)
    objective = Objective(model, priors_of(model, year_class_sd), inflation)
    x = carried(point.x, point.model, objective)
    # A year class that the samples say little about stays at its median, where its mean is wanted.
    # Old ones would then look too weak beside the young, and Z would be fitted too low to make up for it.
    variances = 1 / objective.at(x).curvature.diagonal()[model.strengths]
    priors = priors_of(model, year_class_sd, (variances - year_class_sd**2) / 2)
    objective = replace(objective, priors=priors)
    reached = climb(objective, x, _STEPS)
    return replace(reached, steps=point.steps + reached.steps)


def _leading(points: list[Point], reach: float) -> list[Point]:
    if not points:
        raise CannotEstimate(
            "fit-impossible",
            "No stock with the supplied values could give these lengths. Check the values and their units.",
        )
    return [point for point in points[:_MOST_OPTIMA] if point.log_evidence > points[0].log_evidence - reach]


def _centre(slices: list[ridge.Slice], weights: Floats, best: Point) -> Point:
    places = [place for place in _MAIN if best.objective.priors.free[place]]
    means = np.array([each.point.x[places] for each in slices])
    variances = np.array([each.point.covariance.diagonal()[places] + each.width**2 / 12 for each in slices])
    medians = np.array([_median(weights, *normals) for normals in zip(means.T, variances.T, strict=True)])
    # The fit starts from the slice in which these values are most probable.
    likely = np.log(weights) - ((means - medians) ** 2 / variances).sum(axis=1) / 2
    start = slices[int(np.argmax(likely))].point
    centre = climb(start.objective.holding(dict(zip(places, medians, strict=True))), start.x, _STEPS)
    return centre if math.isfinite(centre.value) else best


def _median(weights: Floats, means: Floats, variances: Floats) -> float:
    """Of a mixture of normal distributions."""
    grid = np.linspace(means.min() - 1e-6, means.max() + 1e-6, 400)
    return float(np.interp(0.5, ndtr((grid[:, None] - means) / np.sqrt(variances)) @ weights, grid))
