"""The length-weight relation W = a·L^b, for cm and g, and the condition of fish."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr

from analyses.arrays import CannotEstimate, Floats
from analyses.regression import LineFit, fit_line

MIN_PAIRS = 5


@dataclass(frozen=True, eq=False)
class LengthWeight:
    """A least-squares line through ln W and ln L. Intervals hold 95%."""

    line: LineFit

    @property
    def a(self) -> float:
        return float(np.exp(self.line.intercept))

    @property
    def b(self) -> float:
        return float(self.line.slope)

    @property
    def a_interval(self) -> tuple[float, float]:
        factor = float(np.exp(self.line.t95 * self.line.se_at(0.0)))
        return self.a / factor, self.a * factor

    @property
    def b_interval(self) -> tuple[float, float]:
        margin = float(self.line.t95 * self.line.slope_se)
        return self.b - margin, self.b + margin

    @property
    def isometry_t(self) -> float:
        """(b − 3)/se(b). Growth is isometric when b is 3."""
        return (self.b - 3) / max(float(self.line.slope_se), 1e-6)  # weights computed from lengths have none

    @property
    def isometry_p(self) -> float:
        return float(2 * stdtr(self.line.n - 2, -abs(self.isometry_t)))

    @property
    def back_transform(self) -> float:
        """exp(s²/2): a·L^b is the median weight at a length, and this factor makes it the mean."""
        return float(np.exp(self.line.residual_sd**2 / 2))


def fit_length_weight(lengths_cm: Floats, weights_g: Floats, counts: ArrayLike = 1.0) -> LengthWeight:
    """Fit on logarithms. `counts` is the number of fish that each pair stands for."""
    line = fit_line(np.log(lengths_cm), np.log(weights_g), counts)
    if line.n < MIN_PAIRS or not np.isfinite(line.slope):
        raise CannotEstimate(
            "too-few-weights",
            "A length-weight relation needs {least} or more weighed fish of different lengths. "
            "Weigh 50 or more measured fish of all sizes, or supply a and b.",
            least=MIN_PAIRS,
        )
    return LengthWeight(line)


def weight_at_length(lengths_cm: ArrayLike, a: ArrayLike, b: ArrayLike) -> Floats:
    """a·L^b in g."""
    return np.multiply(a, np.power(lengths_cm, b))


def fulton_k(lengths_cm: ArrayLike, weights_g: ArrayLike) -> Floats:
    """Fulton's condition factor, 100·W/L³."""
    return 100 * np.divide(weights_g, np.power(lengths_cm, 3.0))


def relative_condition(lengths_cm: ArrayLike, weights_g: ArrayLike, a: float, b: float) -> Floats:
    """Kn = W/(a·L^b) (Le Cren 1951). Its mean is near 1 among the fish that gave a and b."""
    return np.divide(weights_g, weight_at_length(lengths_cm, a, b))
