"""A straight line by least squares, for one set of points or many at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from analyses.arrays import Floats


@dataclass(frozen=True, eq=False)
class LineFit:
    """y = intercept + slope·x. A field is NaN where there are too few points for it."""

    intercept: Floats
    slope: Floats
    slope_se: Floats
    residual_sd: Floats
    r2: Floats
    n: Floats
    mean_x: Floats
    mean_y: Floats

    @property
    def t95(self) -> Floats:
        """The standard errors from an estimate to each end of its 95% interval."""
        return stdtrit(self.n - 2, 0.975)

    def se_at(self, x: ArrayLike) -> Floats:
        """The standard error of the line's height at x."""
        return np.hypot(self.residual_sd / np.sqrt(self.n), self.slope_se * (np.asarray(x) - self.mean_x))


def fit_line(x: ArrayLike, y: ArrayLike, weights: ArrayLike = 1.0) -> LineFit:
    """Regress y on x along the last axis.

    A weight is the number of times that a point was seen. A point of weight 0 may hold NaN.
    """
    xs, ys, counts = np.broadcast_arrays(*(np.asarray(each, dtype=np.float64) for each in (x, y, weights)))
    xs, ys = np.where(counts > 0, xs, 0.0), np.where(counts > 0, ys, 0.0)
    with np.errstate(divide="ignore", invalid="ignore"):
        n = counts.sum(axis=-1)
        mean_x, mean_y = (counts * xs).sum(axis=-1) / n, (counts * ys).sum(axis=-1) / n
        dx, dy = xs - mean_x[..., None], ys - mean_y[..., None]
        sxx, syy = (counts * dx * dx).sum(axis=-1), (counts * dy * dy).sum(axis=-1)
        sxx = np.where(sxx > 1e-20 * n * mean_x**2, sxx, np.nan)  # equal x, but for rounding
        slope = (counts * dx * dy).sum(axis=-1) / sxx
        unexplained = np.maximum(syy - slope**2 * sxx, 0.0)
        residual_sd = np.sqrt(unexplained / np.where(n > 2, n - 2, np.nan))
        r2 = 1 - unexplained / syy
    intercept = mean_y - slope * mean_x
    return LineFit(intercept, slope, residual_sd / np.sqrt(sxx), residual_sd, r2, n, mean_x, mean_y)
