"""Yield and spawning in the years after a change in fishing: Thompson and Bell's model by age.

Recruitment is steady and even through the year, and the stock starts in balance with the old fishing.
Rates are in 1/year and lengths in cm.
"""

from dataclasses import dataclass

import numpy as np

from analyses.arrays import Floats
from analyses.growth import age_at_length, length_at_age
from analyses.ogives import Ogive

LONG_RUN = np.array([np.inf])
_AGES = 500
_LIFE_SPAN = 16.0  # times 1/M, by when one fish in nine million is left


@dataclass(frozen=True, eq=False)
class Fishery:
    """A stock as it is fished now. Weight goes with L^b. Without `maturity` there is no SPR."""

    linf_cm: float
    k: float
    m: float
    f: float
    selection: Ogive
    b: float = 3.0
    maturity: Ogive | None = None


@dataclass(frozen=True, eq=False)
class Course:
    """At each time asked for: yield as a share of the present one, and mature biomass as one of unfished."""

    yields: Floats
    spr: Floats


def project(fishery: Fishery, years: Floats, effort: float = 1.0, minimum_length_cm: float = 0.0) -> Course:
    """Follow the stock after F is multiplied by `effort`, and no fish under the minimum length dies of it.

    `years` are times since the change; infinity is the long run. At F = 0 the yields are their limit
    under very light fishing.
    """
    limits = _age_limits(fishery, minimum_length_cm)
    ages, spans = (limits[:-1] + limits[1:]) / 2, np.diff(limits)
    lengths = length_at_age(ages, fishery.linf_cm, fishery.k)
    before = fishery.selection.at(lengths)
    after = effort * before * (lengths >= minimum_length_cm)
    unfished = np.exp(-fishery.m * ages) * lengths**fishery.b * spans

    def exposure(selected: Floats, age: Floats) -> Floats:
        return np.interp(age, limits, np.append(0.0, np.cumsum(selected * spans)))

    at_change = np.maximum(ages - years[:, None], 0.0)
    met = exposure(before, at_change) + exposure(after, ages) - exposure(after, at_change)
    biomass = unfished * np.exp(-fishery.f * met)
    now = unfished * np.exp(-fishery.f * exposure(before, ages))
    mature = np.full(ages.size, np.nan) if fishery.maturity is None else fishery.maturity.at(lengths)
    return Course(biomass @ after / (now @ before), biomass @ mature / (unfished @ mature))


def _age_limits(fishery: Fishery, minimum_length_cm: float) -> Floats:
    """Steps that widen with age, with a limit at each length where a rate may jump."""
    oldest = _LIFE_SPAN / fishery.m
    turns = [
        minimum_length_cm,
        *(float(each.l50_cm) for each in (fishery.selection, fishery.maturity) if each),
    ]
    jumps = age_at_length(turns, fishery.linf_cm, fishery.k)
    return np.union1d(oldest * np.linspace(0, 1, _AGES) ** 2.5, jumps[jumps < oldest])
