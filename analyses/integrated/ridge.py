"""Maps the posterior along the ridge on which K trades against L∞ and Z.

The ridge can be long, bent and nearly level, and a normal curve around its top would then claim too
much. So K is held at even steps on both sides of each optimum, and only the rest is taken as normal.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analyses.integrated.optimise import Point, climb
from analyses.integrated.parameters import P
from analyses.integrated.search import alike

_WIDEST = 0.25  # in ln K
_WIDTH_IN_SDS = 1.3
_MOST_STEPS = 9  # on each side
_DEPTH = 4.5  # a walk ends this far below the highest log density


@dataclass(frozen=True, eq=False)
class Slice:
    """The best fit at one K, which stands for a stretch of ln K that is `width` long.

    `origin` numbers the optimum from which it was reached.
    """

    point: Point
    width: float
    origin: int

    @property
    def log_mass(self) -> float:
        return self.point.log_evidence + math.log(self.width or 1)

    def covers(self, point: Point) -> bool:
        near = abs(point.x[P.K] - self.point.x[P.K]) < self.width / 2
        return near and alike(self.point, point, 6)


def slices(optima: Sequence[Point]) -> list[Slice]:
    """Slices that cover the posterior once. With K held, each optimum is one slice of no width."""
    if not optima[0].objective.priors.free[P.K]:
        return [Slice(point, 0.0, origin) for origin, point in enumerate(optima)]
    found: list[Slice] = []
    for origin, optimum in enumerate(optima):
        if any(each.covers(optimum) for each in found):
            continue
        earlier = list(found)
        width = min(_WIDTH_IN_SDS * math.sqrt(optimum.covariance[P.K, P.K]), _WIDEST)
        top = optimum.objective.holding({P.K: optimum.x[P.K]}).at(optimum.x)
        found.append(Slice(top, width, origin))
        for step in (-width, width):
            for point in _walk(top, step, optimum):
                if any(each.covers(point) for each in earlier):
                    break
                found.append(Slice(point, width, origin))
                if point.log_evidence < max(each.point.log_evidence for each in found) - _DEPTH:
                    break
    return found


def _walk(point: Point, step: float, optimum: Point) -> Iterator[Point]:
    bounds = optimum.objective.priors
    for _ in range(_MOST_STEPS):
        k = point.x[P.K] + step
        if not bounds.lower[P.K] <= k <= bounds.upper[P.K]:
            return
        guess = point.x - step * point.covariance @ point.curvature[P.K]
        point = climb(optimum.objective.holding({P.K: k}), guess, 10, 0.05)
        if not math.isfinite(point.value):
            return
        yield point
