"""The recruitment that a fit implies: its pulses through the year, and the strength of each year class."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from analyses.arrays import Floats
from analyses.integrated.optimise import Point
from analyses.integrated.parameters import P
from analyses.integrated.posterior import calendar_time, estimates, growth_clock

_INFORMED = 0.85  # a strength is reported if the data narrow its SD to this share of the prior's


@dataclass(frozen=True, eq=False)
class Pulse:
    """One yearly pulse of recruits.

    peak: the time of year at which its fish are at length zero. share: of all recruits.
    births: the decimal year of the peak of each year class that the samples tell something about.
    strengths, log_sds: of those year classes; 1 is a typical year.
    """

    peak: float
    share: float
    births: Floats
    strengths: Floats
    log_sds: Floats


def pulses(point: Point) -> list[Pulse]:
    model, x, priors = point.model, point.x, point.objective.priors
    values = estimates(x, model.settings)
    seasons = values["c"], values["ts"]
    anchor = growth_clock(x[P.ANCHOR], *seasons) if "t_anchor" in model.settings.held else x[P.ANCHOR]
    second = expit(x[P.SECOND]) if model.pulses == 2 else 0.0
    sds = np.sqrt(point.covariance.diagonal())
    found = []
    for index, log_sds in enumerate(sds[model.strengths].reshape(model.pulses, -1)):
        peak = float(calendar_time(anchor + index * x[P.LAG], *seasons))
        informed = log_sds < _INFORMED * priors.year_class_sd
        births = model.samples.first_year + peak + np.array(model.year_classes)
        strengths = np.exp(x[model.strengths].reshape(model.pulses, -1)[index])
        share = (second if index else 1 - second) * (1 - all_year_share(point))
        found.append(Pulse(peak % 1, float(share), births[informed], strengths[informed], log_sds[informed]))
    return found


def all_year_share(point: Point) -> float:
    return float(expit(point.x[P.ALL_YEAR]))


def pulse_sd(point: Point) -> float:
    """The SD of birthdays within a pulse, in years."""
    return math.exp(point.x[P.PULSE_SD])
