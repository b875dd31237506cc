"""The identities Z = M + F and E = F/Z, and survival. Rates are in 1/year, and may be arrays of draws."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import Floats
from analyses.growth import length_at_age
from analyses.ogives import Ogive

RATES = ("z", "m", "f", "e")


def complete_rates(known: Mapping[str, Floats], fitted_z: Floats, fitted_m: Floats) -> dict[str, Floats]:
    """Z, M, F and E from any of them that are known, with the fitted M and then Z where those are too few.

    F is never negative: it is 0 where M ≥ Z. A rate that cannot be had is NaN.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        m = known["m"] if "m" in known else _implied_m(known, fitted_m)
        m = np.where(np.isfinite(m) & (m > 0), m, np.nan)
        z = known["z"] if "z" in known else _implied_z(known, m, fitted_z)
        f = known["f"] if "f" in known else z * known["e"] if "e" in known else np.maximum(z - m, 0.0)
        return {"z": z, "m": m, "f": f, "e": known["e"] if "e" in known else np.minimum(f / z, 1.0)}


def _implied_m(known: Mapping[str, Floats], fitted: Floats) -> Floats:
    match known:
        case {"z": z, "f": f}:
            return z - f
        case {"z": z, "e": e}:
            return z * (1 - e)
        case {"f": f, "e": e}:
            return np.where(e > 0, f * (1 - e) / e, fitted)
    return fitted


def _implied_z(known: Mapping[str, Floats], m: Floats, fitted: Floats) -> Floats:
    if "f" in known:
        return m + known["f"]
    return m / (1 - known["e"]) if "e" in known else fitted


def survival(
    ages: Floats, linf_cm: ArrayLike, k: ArrayLike, m: ArrayLike, f: ArrayLike, selection: Ogive
) -> Floats:
    """The share of a cohort alive at each age, in years from length zero, which lie on the last axis.

    The ages start at 0 and are closely spaced. Fish die at M + F·s(L); unfished, this is exp(−M·t).
    """
    linf, growth, deaths, fishing = (np.asarray(each)[..., None] for each in (linf_cm, k, m, f))
    selected = selection.at(length_at_age((ages[:-1] + ages[1:]) / 2, linf, growth))
    hazard = np.cumsum((deaths + fishing * selected) * np.diff(ages), axis=-1)
    return np.exp(-np.concatenate([np.zeros_like(hazard[..., :1]), hazard], axis=-1))
