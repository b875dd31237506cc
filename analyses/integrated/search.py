"""Finds the optima of the posterior: a grid over growth, then climbs from its best points."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from analyses.arrays import Floats
from analyses.integrated.likelihood import effective_sizes, log_likelihood
from analyses.integrated.model import Model
from analyses.integrated.optimise import Objective, Point, climb
from analyses.integrated.parameters import EVEN_RECRUITMENT, P, Settings
from analyses.integrated.priors import priors_of
from analyses.integrated.samples import Samples

_SEARCH_SAMPLES = 25
_K_GRID = np.geomspace(0.07, 9, 24)
_ANCHORS = np.arange(8) / 8
_LINF_GRID = (0.9, 1.1, 1.35)  # times the length of the large fish
_STARTS = 8
_FIRST_INFLATION = 2.0


def explore(samples: Samples, settings: Settings) -> list[Point]:
    """Distinct optima for a part of the samples that is quick to fit, best first."""
    samples, settings = samples.densest(_SEARCH_SAMPLES), replace(settings, z_by_year=False)
    single = Model(samples, settings, 1)
    starts = _grid_starts(single)
    found: list[Point] = []
    for pulses in settings.pulses:
        model = Model(samples, settings, pulses)
        objective = Objective(model, priors_of(model), _FIRST_INFLATION)
        trials = [carried(x, single, objective) for x in starts]
        for point in found[:2]:
            for lag in (0.33, 0.67):
                trials.append(carried(point.x, single, objective))
                trials[-1][[P.SECOND, P.LAG]] = -1.5, lag
        rough = distinct(climb(objective, x, 7, 0.3) for x in trials)
        found += distinct(climb(objective, point.x, 20, 0.05) for point in rough[:4])
    return distinct(found)


def distinct(points: Iterable[Point]) -> list[Point]:
    """The possible points by falling evidence, without those that repeat a better one."""
    kept: list[Point] = []
    possible = (point for point in points if math.isfinite(point.value))
    for point in sorted(possible, key=lambda point: -point.log_evidence):
        if not any(abs(point.x[P.K] - other.x[P.K]) < 0.06 and alike(point, other, 2) for other in kept):
            kept.append(point)
    return kept


def carried(x: Floats, source: Model, target: Objective) -> Floats:
    """Parameters of one model as a start for another, with its first pulse in the first year."""
    model = target.model
    start = target.priors.start.copy()
    start[: len(P)] = x[: len(P)]
    years = math.floor(x[P.ANCHOR])
    start[P.ANCHOR] -= years
    strengths = start[model.strengths].reshape(model.pulses, -1)
    for pulse, old in enumerate(x[source.strengths].reshape(source.pulses, -1)):
        strengths[pulse] = np.interp(model.year_classes, np.add(source.year_classes, years), old, 0, 0)
    return start


def alike(one: Point, other: Point, within: float) -> bool:
    """Whether two fits of one model expect the same lengths, to within this chi-square."""
    if one.model.pulses != other.model.pulses:
        return False
    worth = effective_sizes(one.model.samples.sizes, math.exp(one.x[P.PRECISION]))
    distance = worth @ ((one.shares - other.shares) * np.log(one.shares / other.shares)).sum(axis=1)
    return bool(distance / one.objective.inflation < within)


def _steady_state(model: Model, linf_cm: float) -> Floats:
    """Selection and Z/K that suit the pooled lengths at this L∞, were recruitment even all year."""
    held = {name: value for name, value in model.settings.held.items() if name in ("l50_cm", "spread")}
    settings = Settings(held | {"linf_cm": linf_cm, "k": 1.0}, dome=model.settings.dome)
    pooled = Model(model.samples.pooled(), settings, 1)
    priors = priors_of(pooled)
    free = np.isin(np.arange(pooled.size), (P.Z, P.M, P.L50, P.SPREAD)) & priors.free
    x = priors.start.copy()
    x[P.ALL_YEAR] = EVEN_RECRUITMENT
    inflation = max(1.0, pooled.samples.sizes[0] / 600)
    return climb(Objective(pooled, replace(priors, free=free), inflation), x, 10, 0.1).x


def _grid_starts(model: Model) -> list[Floats]:
    """The best points of a grid over L∞, K and the time of recruitment, no two of them neighbours."""
    priors, samples, held = priors_of(model), model.samples, model.settings.held
    linfs = [held["linf_cm"]] if "linf_cm" in held else [share * samples.top_cm for share in _LINF_GRID]
    ks = np.log([held["k"]] if "k" in held else _K_GRID)
    anchors = [held["t_anchor"]] if "t_anchor" in held else list(_ANCHORS)
    shapes = np.tile(priors.start, (len(linfs), 1))
    fitted = [P.LINF, P.K, P.Z, P.M, P.L50, P.SPREAD]
    shapes[:, fitted] = [_steady_state(model, linf)[fitted] for linf in linfs]
    shapes[:, [P.PULSE_SD, P.ALL_YEAR]] = math.log(0.1), -1.5
    caught = np.array([model.catch_at_age(x)[0] for x in shapes])

    scored = []
    for k in ks:
        for anchor in anchors:
            points = shapes.copy()
            points[:, P.K : P.M + 1] += k
            points[:, P.ANCHOR] = anchor
            shares = model.as_shares(model.births(points[0], samples.times - anchor)[0] @ caught)
            values = np.nan_to_num([log_likelihood(samples.counts, s, 0.5) for s in shares], nan=-np.inf)
            x = np.clip(points[np.argmax(values)], priors.lower, priors.upper)
            scored.append((priors.penalty(x)[0] - values.max() / _FIRST_INFLATION, x))
    starts: list[Floats] = []
    for _, x in sorted(scored, key=lambda pair: pair[0]):
        if len(starts) < _STARTS and not any(_neighbours(x, other) for other in starts):
            starts.append(x)
    for x in starts:
        x[P.ALL_YEAR] = -3.0
    return starts


def _neighbours(one: Floats, other: Floats) -> bool:
    apart = abs((one[P.ANCHOR] - other[P.ANCHOR] + 0.5) % 1 - 0.5)
    return bool(abs(one[P.K] - other[P.K]) < 0.3 and apart < 0.3)
