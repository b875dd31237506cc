"""L∞ and Z/K from the mean length above each of a series of cut-off lengths (Wetherall et al. 1987)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analyses.arrays import Floats
from analyses.regression import LineFit, fit_line

_LEAST_FISH = 10  # above a cut-off, for their mean to count


@dataclass(frozen=True, eq=False)
class PowellWetherall:
    """`excess_cm` is L̄ − L′ at each class's lower limit L′. Estimates need a slope from −1 to 0."""

    excess_cm: Floats
    used: NDArray[np.bool_]
    line: LineFit
    linf_cm: Floats
    z_over_k: Floats


def powell_wetherall(
    edges_cm: Floats, counts: Floats, first_cm: float | None = None, last_cm: float | None = None
) -> PowellWetherall:
    """Regress L̄ − L′ on L′: L∞ = −intercept/slope and Z/K = −(1 + slope)/slope.

    `counts` is a year's pooled lengths, or rows of them. The classes used are those whose midpoints lie
    from `first_cm` to `last_cm`: by default from one past the fullest, while ten fish remain above.
    """
    lower, mids = edges_cm[:-1], (edges_cm[:-1] + edges_cm[1:]) / 2
    above = np.cumsum(counts[..., ::-1], axis=-1)[..., ::-1]
    with np.errstate(divide="ignore", invalid="ignore"):
        excess = np.cumsum((counts * mids)[..., ::-1], axis=-1)[..., ::-1] / above - lower
        past_fullest = np.arange(mids.size) > np.argmax(counts / np.diff(edges_cm), axis=-1)[..., None]
        used = (above > 0) & (past_fullest if first_cm is None else mids >= first_cm - 1e-9)
        used &= above >= _LEAST_FISH if last_cm is None else mids <= last_cm + 1e-9
        line = fit_line(lower, excess, used)
        slope = np.where((line.n >= 3) & (line.slope < 0) & (line.slope > -1), line.slope, np.nan)
    return PowellWetherall(excess, used, line, -line.intercept / slope, -(1 + slope) / slope)
