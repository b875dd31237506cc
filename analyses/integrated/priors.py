"""Priors and bounds. Each prior is on a sum of parameters, such as ln M − ln K."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analyses.arrays import Floats
from analyses.integrated.model import Model
from analyses.integrated.parameters import EVEN_RECRUITMENT, LOGGED, PLACES, P, Prior

K_RANGE = (0.03, 15.0)
LINF_RANGE = (0.55, 2.5)  # times the length of the large fish
Z_RANGE = (0.02, 60.0)
YEAR_CLASS_SD = 0.5
TYPICAL_SPREAD = 0.09  # L95 is about a quarter above L50
M_OVER_K = Prior(1.5, 0.45)
_Z_OVER_M = Prior(2.0, 0.5)  # centred on F = M, so that it leans to neither verdict
# Large animals grow more slowly: K is near 1 at 10 cm and 0.25 at a metre, give or take a factor of six.
_K_AT_1_CM, _K_SLOPE = Prior(4.0, 0.9), 0.6
_Z_STEP_SD = 0.2  # of ln Z from one year to the next
_HEAVY, _NORMAL = 5.0, 1e6  # degrees of freedom: a heavy-tailed prior gives way to data that contradict it


@dataclass(frozen=True, eq=False)
class Priors:
    """`rows @ x − centres` are Student's t variates with `freedom` degrees of freedom.

    `start` is each parameter's held or most likely value, and `free` marks those that are fitted.
    """

    rows: Floats
    centres: Floats
    freedom: Floats
    log_scale: float  # the part of the log density that differs between models
    start: Floats
    lower: Floats
    upper: Floats
    free: NDArray[np.bool_]
    year_class_sd: float

    def penalty(self, x: Floats) -> tuple[float, Floats, Floats]:
        """Minus the log density, its gradient, and a positive approximation to its curvature."""
        offsets = self.rows @ x - self.centres
        weighted = self.rows.T * ((self.freedom + 1) / (self.freedom + offsets**2))
        value = (self.freedom + 1) @ np.log1p(offsets**2 / self.freedom) / 2 - self.log_scale
        return float(value), weighted @ offsets, weighted @ self.rows


def priors_of(
    model: Model, year_class_sd: float = YEAR_CLASS_SD, year_class_centres: Floats | float = 0.0
) -> Priors:
    """The centres and SD are those of the logarithms of the year classes' strengths."""
    table = np.tile([0.0, year_class_sd, -6.0, 6.0], (model.size, 1))
    table[model.earlier_z, 1] = np.inf
    table[model.strengths, 0] = year_class_centres
    for place, row in _single(model).items():
        table[place] = row
    start, sds, lower, upper = table.T.copy()
    free = np.ones(model.size, dtype=bool)
    free[[P.SECOND, P.LAG]] = model.pulses == 2
    for name, value in model.settings.held.items():
        place = PLACES[name]
        start[place] = lower[place] = upper[place] = math.log(value) if name in LOGGED else value
        free[place] = False

    unit = np.eye(model.size)
    terms = [(unit[i], start[i], sds[i], _NORMAL) for i in np.flatnonzero(free & np.isfinite(sds))]
    given = model.settings.priors.get("m_over_k")
    for above, below, prior in ((P.M, P.K, given or M_OVER_K), (P.Z, P.M, _Z_OVER_M)):
        freedom = _NORMAL if prior is given else _HEAVY
        terms.append((unit[above] - unit[below], math.log(prior.median), prior.log_sd, freedom))
    if "k" not in model.settings.priors:
        pace = unit[P.K] + _K_SLOPE * unit[P.LINF]
        terms.append((pace, math.log(_K_AT_1_CM.median), _K_AT_1_CM.log_sd, _HEAVY))
    years = np.vstack([unit[model.earlier_z], np.zeros(model.size)])
    terms += [(step, 0.0, _Z_STEP_SD, _HEAVY) for step in np.diff(years, axis=0)]
    rows, centres, scales, freedoms = (np.array(column) for column in zip(*terms, strict=True))
    log_scale = -float(np.log(scales).sum())
    rows, centres = rows / scales[:, None], centres / scales
    return Priors(rows, centres, freedoms, log_scale, start, lower, upper, free, year_class_sd)


def usual_k(linf_cm: float) -> float:
    """The median of the prior on K for animals of this size."""
    return _K_AT_1_CM.median * linf_cm**-_K_SLOPE


def _single(model: Model) -> dict[P, tuple[float, float, float, float]]:
    """Each parameter's prior centre and SD, and its bounds."""
    top, given = model.samples.top_cm, model.settings.priors
    linf = given.get("linf_cm", Prior(1.1 * top, 0.3))
    k = given.get("k", Prior(1, np.inf))
    m = given.get("m", Prior(1, np.inf))
    season = (0.0, 0.3, -1.1, 1.1)
    polar = model.settings.polar_seasons
    return {
        P.LINF: _logged(linf.median, linf.log_sd, LINF_RANGE[0] * top, LINF_RANGE[1] * top),
        P.K: _logged(k.median, k.log_sd, *K_RANGE),
        P.Z: _logged(1, np.inf, *Z_RANGE),
        P.M: _logged(m.median, m.log_sd, 0.005, 60),
        P.L50: _logged(model.samples.quantile_cm(0.2), 0.6, 0.01 * top, 1.1 * top),
        P.SPREAD: _logged(TYPICAL_SPREAD, 0.7, 0.005, 0.5),
        P.LINF_CV: _logged(0.085, 0.3, 0.025, 0.25),
        P.K_CV: _logged(0.08, 0.5, 0.01, 0.4),
        P.ANCHOR: (0.5, np.inf, -np.inf, np.inf),
        P.PULSE_SD: _logged(0.08, 0.6, 0.01, 0.5),
        P.SECOND: (-0.7, 1.0, -5.0, 5.0),
        P.LAG: (0.5, 0.15, 0.15, 0.85),
        P.ALL_YEAR: (-4.5, 2.0, -10.0, EVEN_RECRUITMENT),
        P.SEASON_A: (0.3, 0.4, 0.0, 1.0) if polar else season,
        P.SEASON_B: (0.5, 1.0, -np.inf, np.inf) if polar else season,
        P.PRECISION: (0.0, 2.0, -7.0, 4.0),
    }


def _logged(median: float, log_sd: float, lower: float, upper: float) -> tuple[float, float, float, float]:
    return math.log(median), log_sd, math.log(lower), math.log(upper)
