"""What is usual for a species, learned from fish that may themselves hold errors."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analyses.arrays import Floats

LONGEST_OF_ANY_FISH_CM = 2000.0
ENOUGH_TO_LEARN = 10
FAR_ABOVE = 2.5
FAR_BELOW = 4.0
# With nothing learned, 100·W/L³ may lie 40 times either side of these: from eels to boxfish.
_ROUGH_CONDITION = {"carapace": 60.0, "mantle": 10.0}
_ROUGH_TOLERANCE = math.log(40)
_LEAST_TOLERANCE = math.log(1.5)
_SD_IN_A_MAD = 1.4826


@dataclass(frozen=True)
class Norm:
    """The usual lengths (None until enough fish are known), and ln W = log_a + b·ln L ± tolerance.

    The entry page applies the same figures in the browser (static/surveys/doubts.js).
    """

    max_cm: float
    log_a: float
    b: float = 3.0
    tolerance: float = _ROUGH_TOLERANCE
    fitted: bool = False
    low_cm: float | None = None
    median_cm: float | None = None
    high_cm: float | None = None

    def weight_g(self, length_cm: ArrayLike) -> Floats:
        return np.exp(self.log_a + self.b * np.log(length_cm))

    def fits(self, length_cm: ArrayLike, weight_g: ArrayLike) -> NDArray[np.bool_]:
        """False where there is no weight. Small weights, and lengths beyond the usual, get more room."""
        weights = np.asarray(weight_g, dtype=float)
        room = self.tolerance + np.minimum(np.where(weights % 1 == 0, 0.7, 0.1) / weights, 1)
        if self.fitted:
            room = room + 0.3 * np.abs(np.log(length_cm / np.clip(length_cm, self.low_cm, self.high_cm)))
        return np.abs(np.log(weights / self.weight_g(length_cm))) <= room

    def is_far(self, length_cm: ArrayLike) -> NDArray[np.bool_]:
        low, high = self.low_cm or 0.0, self.high_cm or math.inf
        return np.greater(length_cm, high * FAR_ABOVE) | np.less(length_cm, low / FAR_BELOW)

    def is_usual(self, length_cm: float) -> bool:
        low, high = self.low_cm or 0.0, self.high_cm or math.inf
        return low / 1.5 <= length_cm <= min(high * 1.5, self.max_cm)


def rough_norm(max_cm: float | None, length_type: str) -> Norm:
    """What holds for any species."""
    return Norm(max_cm or LONGEST_OF_ANY_FISH_CM, math.log(_ROUGH_CONDITION.get(length_type, 1.0) / 100))


def learn(length_cm: Floats, weight_g: Floats, max_cm: float | None, length_type: str) -> Norm:
    """`weight_g` is NaN for fish that were not weighed."""
    norm = rough_norm(max_cm, length_type)
    pairs = norm.fits(length_cm, weight_g)
    credible = (length_cm <= norm.max_cm) & (pairs | np.isnan(weight_g))
    if credible.sum() < ENOUGH_TO_LEARN:
        return norm
    low, median, high = np.quantile(_body(length_cm[credible]), [0.05, 0.5, 0.98], method="lower").tolist()
    norm = replace(norm, low_cm=low, median_cm=median, high_cm=high)
    pairs &= credible
    return _with_line(norm, length_cm[pairs], weight_g[pairs]) if pairs.sum() >= ENOUGH_TO_LEARN else norm


def _body(length_cm: Floats) -> Floats:
    """The lengths without a small cluster at either end that a wide gap parts from the rest."""
    ordered = np.sort(length_cm)
    gaps = np.flatnonzero(ordered[1:] > FAR_ABOVE * ordered[:-1]) + 1
    first = gaps[gaps <= 0.15 * ordered.size].max(initial=0)
    return ordered[first : gaps[gaps >= 0.85 * ordered.size].min(initial=ordered.size)]


def _with_line(norm: Norm, length_cm: Floats, weight_g: Floats) -> Norm:
    """A line that outliers do not move: the median slope between the shorter and the longer half."""
    order = np.argsort(length_cm, kind="stable")
    x, y = np.log(length_cm[order]), np.log(weight_g[order])
    half = x.size // 2
    run, rise = x[-half:] - x[:half], y[-half:] - y[:half]
    b = float(np.clip(np.median(rise[run > 0] / run[run > 0]), 2.3, 3.7)) if run.any() else 3.0
    log_a = float(np.median(y - b * x))
    sd = _SD_IN_A_MAD * float(np.median(np.abs(y - b * x - log_a)))
    tolerance = min(max(4 * sd * (1 + 5 / x.size), _LEAST_TOLERANCE), _ROUGH_TOLERANCE)
    return replace(norm, log_a=log_a, b=b, tolerance=tolerance, fitted=True)
