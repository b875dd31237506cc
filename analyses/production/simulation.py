"""Catch and effort from a stock whose truth is known. It shares no code with the fit."""

from dataclasses import dataclass

import numpy as np

from analyses.arrays import Floats
from analyses.production.equilibrium import Shape

_STEPS = 24
_DAYS_AT_FMSY = 1000.0


@dataclass(frozen=True, eq=False)
class SimulatedSeries:
    """Yearly records, and the truth: biomass is the year's mean."""

    catch_kg: Floats
    effort: Floats
    msy_kg: float
    b_over_bmsy: Floats
    f_over_fmsy: Floats


def simulate_series(
    f_over_fmsy: Floats,
    rng: np.random.Generator,
    *,
    shape: Shape = "schaefer",
    fmsy: float = 0.25,
    msy_kg: float = 100_000.0,
    first_share: float = 1.0,
    effort_error: float = 0.15,
    growth_error: float = 0.05,
) -> SimulatedSeries:
    """Fish a stock at each year's rate. The errors are SDs of logarithms, and the catch is exact."""
    bmsy_kg = msy_kg / fmsy
    biomass = first_share * (np.e if shape == "fox" else 2.0)  # over Bmsy
    means = []
    for fishing in f_over_fmsy:
        luck, path = growth_error * rng.standard_normal(), []
        for _ in range(_STEPS):
            growth = 1 - np.log(biomass) if shape == "fox" else 2 - biomass
            change = np.exp((fmsy * (growth - fishing) + luck) / _STEPS)
            path.append(biomass * np.sqrt(change))
            biomass *= change
        means.append(np.mean(path))
    effort = _DAYS_AT_FMSY * f_over_fmsy * np.exp(effort_error * rng.standard_normal(len(means)))
    catch_kg = fmsy * f_over_fmsy * np.array(means) * bmsy_kg
    return SimulatedSeries(catch_kg, effort, msy_kg, np.array(means), f_over_fmsy)
