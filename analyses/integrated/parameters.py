"""The fit's parameters, on scales where their errors are near normal."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum

LOGIT_75 = math.log(3)
EVEN_RECRUITMENT = 8.0  # the logit at which all but 0.03% are born evenly through the year


class P(IntEnum):
    """Places in the parameter vector. Year-class strengths follow these, and then Z in earlier years."""

    LINF = 0  # ln cm
    K = 1  # ln 1/year, as are Z and M
    Z = 2
    M = 3
    L50 = 4  # ln cm
    SPREAD = 5  # ln of the logistic's scale over L50
    LINF_CV = 6  # ln of the CV between fish
    K_CV = 7
    ANCHOR = 8  # the first pulse's peak in years: of average growth, or of the calendar if it is held
    PULSE_SD = 9  # ln years
    SECOND = 10  # logit of the second pulse's share
    LAG = 11  # years from the first pulse to the second
    ALL_YEAR = 12  # logit of the share born evenly through the year
    SEASON_A = 13  # C·cos 2π·ts and C·sin 2π·ts; or C and ts, if either is held
    SEASON_B = 14
    PRECISION = 15  # ln of the Dirichlet's concentration over the sample's size


@dataclass(frozen=True)
class Prior:
    """A log-normal prior: its median, and the SD of its natural logarithm."""

    median: float
    log_sd: float


@dataclass(frozen=True)
class Settings:
    """What is known or assumed before the fit.

    held: values taken as given, among linf_cm, k, z, m, l50_cm, spread, t_anchor, c, ts and all_year.
        `spread` is (L75 − L50)/(L50·ln 3), and `all_year` the logit of the share born evenly.
    priors: for linf_cm, k, m or m_over_k, in place of the weak defaults.
    pulses: the numbers of recruitment pulses a year to try.
    dome: the share of selection lost by the length of the largest fish. 0 is logistic selection.
    z_by_year: gives each twelve months, counted back from the last sample, a Z of its own.
    """

    held: Mapping[str, float] = field(default_factory=dict)
    priors: Mapping[str, Prior] = field(default_factory=dict)
    pulses: tuple[int, ...] = (1, 2)
    dome: float = 0.0
    z_by_year: bool = False

    @property
    def polar_seasons(self) -> bool:
        return "c" in self.held or "ts" in self.held


LOGGED = {"linf_cm": P.LINF, "k": P.K, "z": P.Z, "m": P.M, "l50_cm": P.L50, "spread": P.SPREAD}
PLACES = LOGGED | {"t_anchor": P.ANCHOR, "c": P.SEASON_A, "ts": P.SEASON_B, "all_year": P.ALL_YEAR}
