"""Schaefer's and Fox's curves, taking each year as a steady state (Sparre and Venema 1998).

A stock that is being fished down yields more than it produces, so both tend to overstate MSY.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import Floats
from analyses.regression import LineFit, fit_line

Shape = Literal["schaefer", "fox"]


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """Catch per unit of effort (Schaefer), or its logarithm (Fox), as a line in effort.

    Results are in the units of the catch and the effort, and NaN where the line does not fall.
    """

    shape: Shape
    line: LineFit

    @property
    def effort_at_msy(self) -> Floats:
        slope = np.where(self.line.slope < 0, self.line.slope, np.nan)
        return -1 / slope if self.shape == "fox" else -self.line.intercept / (2 * slope)

    @property
    def msy(self) -> Floats:
        return self.effort_at_msy * self.catch_rate(self.effort_at_msy)

    def catch_rate(self, effort: ArrayLike) -> Floats:
        height = self.line.intercept + self.line.slope * np.asarray(effort)
        return np.exp(height) if self.shape == "fox" else np.maximum(height, 0.0)


def fit_equilibrium(shape: Shape, catch: Floats, effort: Floats, weights: ArrayLike = 1.0) -> Equilibrium:
    """Years lie on the last axis. `weights` counts each year, with one row a resample."""
    rate = catch / effort
    return Equilibrium(shape, fit_line(effort, np.log(rate) if shape == "fox" else rate, weights))
