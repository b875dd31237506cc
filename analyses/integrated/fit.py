"""The integrated fit, from a length table to weighted optima."""

from dataclasses import dataclass, replace

import numpy as np

from analyses.arrays import CannotEstimate, Floats
from analyses.integrated import diagnostics
from analyses.integrated.model import Model
from analyses.integrated.optimise import Objective, Point, climb
from analyses.integrated.parameters import Settings
from analyses.integrated.priors import priors_of
from analyses.integrated.samples import Samples
from analyses.integrated.search import carried, distinct, explore

_MOST_OPTIMA = 5
_OUT_OF_REACH = 15.0  # log evidence behind the best
_STEPS = 60
_DOUBT = 1.5  # evidence is divided by this, as the model is never quite the truth


@dataclass(frozen=True, eq=False)
class Fit:
    """The optima of the posterior, best first, and the share of belief that each gets."""

    optima: tuple[Point, ...]
    weights: Floats

    @property
    def best(self) -> Point:
        return self.optima[0]

    @property
    def samples(self) -> Samples:
        return self.best.model.samples


def fit(samples: Samples, settings: Settings) -> Fit:
    """Search for the optima, and weigh them by their evidence. No random numbers are used."""
    with np.errstate(all="ignore"):
        found = _possible(explore(samples, settings))
        found = [point for point in found if point.log_evidence > found[0].log_evidence - _OUT_OF_REACH]
        inflation = diagnostics.inflation(found[0])
        optima = _possible(
            distinct(refit(point, samples, settings, inflation) for point in found[:_MOST_OPTIMA])
        )
    evidence = np.array([point.log_evidence for point in optima])
    weights = np.exp((evidence - evidence[0]) / _DOUBT)
    return Fit(tuple(optima), weights / weights.sum())


def with_dome(fitted: Fit, dome: float) -> Point:
    """The best optimum fitted again, with this share of selection lost by the largest fish."""
    best = fitted.best
    with np.errstate(all="ignore"):
        return refit(best, fitted.samples, replace(best.model.settings, dome=dome), best.objective.inflation)


def load_kernels() -> None:
    """Compile the kernels, or read them from the cache, so that the first fit is not charged for it."""
    model = Model(Samples(np.arange(3.0), np.zeros(1), np.ones((1, 2)), 0, 2.0), Settings(), 1)
    model.shares(priors_of(model).start)


def refit(point: Point, samples: Samples, settings: Settings, inflation: float) -> Point:
    """The optimum nearest to a point, for other samples or settings."""
    model = Model(samples, settings, point.model.pulses)
    objective = Objective(model, priors_of(model), inflation)
    reached = climb(objective, carried(point.x, point.model, objective), _STEPS)
    return replace(reached, steps=point.steps + reached.steps)


def _possible(points: list[Point]) -> list[Point]:
    if not points:
        raise CannotEstimate(
            "fit-impossible",
            "No stock with the supplied values could give these lengths. Check the values and their units.",
        )
    return points
