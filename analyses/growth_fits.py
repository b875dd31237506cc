"""The von Bertalanffy curve from fish of known age, and from tagged fish that were caught again."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from analyses.arrays import CannotEstimate, Floats
from analyses.growth import length_at_age
from analyses.regression import LineFit, fit_line

_K_LIMITS = (0.005, 50.0)
_LINF_LIMITS = (0.3, 3.0)  # times the largest length
_MANY = 30  # points from which their own scatter gives the errors, however it varies with length


@dataclass(frozen=True, eq=False)
class GrowthFit:
    """A fitted curve: `linf_cm`, `k` and perhaps `t0`, in `values`.

    `covariance` is that of ln L∞, ln K and t0, and is zero for one that was held. `freedom` is the
    rows less the parameters; without any, nothing is known of the errors.
    """

    values: dict[str, float]
    covariance: Floats
    freedom: float

    def draws(self, rng: np.random.Generator, count: int) -> dict[str, Floats]:
        """Parameters drawn together from the fit's Student t distribution."""
        if self.freedom < 1:
            return {name: np.full(count, np.nan) for name in self.values}
        errors = rng.multivariate_normal(np.zeros(len(self.values)), self.covariance, count, method="eigh")
        errors = (errors * np.sqrt(self.freedom / rng.chisquare(self.freedom, (count, 1)))).clip(-3, 3)
        return {
            name: value + error if name == "t0" else value * np.exp(error)
            for (name, value), error in zip(self.values.items(), errors.T, strict=True)
        }


def fit_length_at_age(
    age: Floats,
    length_cm: Floats,
    count: Floats | None = None,
    held: Mapping[str, float] | None = None,
    weights: Floats | float = 1.0,
) -> GrowthFit:
    """L∞, K and t0 by least squares on length.

    `count` is the fish that each row stands for, and `weights` the say that each of them has.
    """
    held, count = held or {}, np.ones(age.size) if count is None else count
    needed = 3 - len(held)
    if np.unique(age).size < max(needed, 1):
        raise CannotEstimate(
            "too-few-ages",
            "The curve needs fish of {least} or more ages. Age more, young and old.",
            least=needed,
        )
    linf_cm = held.get("linf_cm", 1.1 * length_cm.max())
    line = von_bertalanffy_plot(age, length_cm, linf_cm, count)
    if needed > 1 and line.slope <= 0:
        raise _no_growth()
    k = float(line.slope) if line.slope > 0 else 1.0
    start = {"linf_cm": linf_cm, "k": k, "t0": float(np.nan_to_num(line.mean_x - line.mean_y / k))}
    return _fit(lambda **curve: length_at_age(age, **curve), length_cm, count, start, held, weights)


def von_bertalanffy_plot(age: Floats, length_cm: Floats, linf_cm: float, count: Floats) -> LineFit:
    """−ln(1 − L/L∞) on age, for fish below L∞. The slope is K, and the line crosses zero at t0."""
    below = length_cm < linf_cm
    return fit_line(age, -np.log1p(-np.where(below, length_cm, 0) / linf_cm), count * below)


def fabens(
    released_cm: Floats, recaught_cm: Floats, years: Floats, held: Mapping[str, float] | None = None
) -> GrowthFit:
    """L∞ and K by least squares on L₂ = L₁ + (L∞ − L₁)·(1 − exp(−K·Δt)) (Fabens 1965)."""
    if released_cm.size < 3:
        raise CannotEstimate("too-few-tags", "Three or more recaptures are needed. Tag fish of all sizes.")
    if np.sum(recaught_cm - released_cm) <= 0:
        raise _no_growth()
    linf_cm = 1.1 * max(released_cm.max(), recaught_cm.max())
    k = np.sum(recaught_cm - released_cm) / np.sum((linf_cm - (released_cm + recaught_cm) / 2) * years)

    def recaught(linf_cm: float, k: float) -> Floats:
        return released_cm - (linf_cm - released_cm) * np.expm1(-k * years)

    return _fit(recaught, recaught_cm, np.ones(years.size), {"linf_cm": linf_cm, "k": k}, held or {})


def gulland_holt(
    released_cm: Floats, recaught_cm: Floats, years: Floats, held: Mapping[str, float] | None = None
) -> GrowthFit:
    """L∞ and K from the line ΔL/Δt = K·(L∞ − mean length) (Gulland and Holt 1959).

    Holding L∞ gives the forced plot. K runs low where K·Δt is large: by 8% at 1.
    """
    middle_cm, speed = (released_cm + recaught_cm) / 2, (recaught_cm - released_cm) / years
    start = fabens(released_cm, recaught_cm, years, held).values
    return _fit(lambda linf_cm, k: k * (linf_cm - middle_cm), speed, np.ones(years.size), start, held or {})


def _fit(
    model: Callable[..., Floats],
    observed: Floats,
    count: Floats,
    start: Mapping[str, float],
    held: Mapping[str, float],
    weights: Floats | float = 1.0,
) -> GrowthFit:
    """Least squares over the parameters of `start` that are not held, with L∞ and K in logarithms."""
    from scipy.optimize import least_squares  # slow to import, and most assessments never need it

    free = [name for name in start if name not in held]
    # A row may be the mean of its fish, whose own scatter is then unseen: so rows are counted, not fish.
    covariance, freedom = np.zeros((len(start), len(start))), observed.size - len(free)

    def curve(x: Floats) -> dict[str, float]:
        fitted = {name: float(v if name == "t0" else np.exp(v)) for name, v in zip(free, x, strict=True)}
        return {name: fitted[name] if name in fitted else held[name] for name in start}

    if not free:
        return GrowthFit(curve(np.empty(0)), covariance, freedom)
    limits = {
        "linf_cm": np.log(np.multiply(_LINF_LIMITS, start["linf_cm"])),
        "k": np.log(_K_LIMITS),
        "t0": np.array([-20.0, 20.0]),
    }
    low, high = np.array([limits[name] for name in free]).T
    first = np.array([start[name] if name == "t0" else np.log(start[name]) for name in free])
    fit = least_squares(
        lambda x: np.sqrt(count * weights) * (model(**curve(x)) - observed),
        first.clip(low + 0.01, high - 0.01),
        bounds=(low, high),
        xtol=1e-12,
        ftol=1e-12,
    )
    if np.minimum(fit.x - low, high - fit.x).min() < 1e-3 or np.linalg.cond(fit.jac) > 1e6:
        raise CannotEstimate(
            "growth-not-slowing",
            "These fish do not show growth slowing towards a limit, so they cannot give both L∞ and K. "
            "Add fish from the smallest to the largest, or supply L∞ (--fix linf_cm=…).",
        )
    rows = [list(start).index(name) for name in free]
    covariance[np.ix_(rows, rows)] = _covariance(fit.jac, fit.fun, count, max(freedom, 1))
    return GrowthFit(curve(fit.x), covariance, freedom)


def _covariance(slopes: Floats, residuals: Floats, count: Floats, freedom: float) -> Floats:
    inverse = np.linalg.inv(slopes.T @ slopes)
    if residuals.size < _MANY:
        return inverse * (residuals @ residuals) / freedom
    return inverse @ (slopes.T * residuals**2 / count) @ slopes @ inverse * residuals.size / freedom


def _no_growth() -> CannotEstimate:
    return CannotEstimate(
        "no-growth", "The lengths do not rise with time. Check the columns, their order and their units."
    )
