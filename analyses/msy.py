"""Stock size from a year's landings and the mortality rates, and Gulland's (1971) MSY.

Rates are in 1/year and weights in kg. The landings are a whole year's, never the weight of a sample.
Where F is zero the stock has no upper bound, and the result is infinite.
"""

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import Floats


def exploitation_rate(f: ArrayLike, z: ArrayLike) -> Floats:
    """U = (F/Z)·(1 − exp(−Z)): the share of the fish alive at a year's start that are caught in it."""
    return -np.divide(f, z) * np.expm1(np.negative(z))


def annual_stock(catch_kg: ArrayLike, u: ArrayLike) -> Floats:
    """Y/U: the stock that the year's landings were taken from."""
    with np.errstate(divide="ignore"):
        return np.divide(catch_kg, u)


def standing_stock(catch_kg: ArrayLike, f: ArrayLike) -> Floats:
    """B = Y/F: the mean biomass open to the gear."""
    with np.errstate(divide="ignore"):
        return np.divide(catch_kg, f)


def gulland_msy(z: ArrayLike, biomass_kg: ArrayLike) -> Floats:
    """0.5·Z·B. It equals Y/(2E), so it exceeds the landings exactly when E < 0.5."""
    return 0.5 * np.multiply(z, biomass_kg)
