"""Measures of whether a series, and the fit to it, can say how large the stock is.

The limits are Shoal's own. `benchmarks/production.py` shows how the fits that pass them fare.
"""

from dataclasses import dataclass

import numpy as np

from analyses.arrays import Floats
from analyses.production.dynamic import DynamicFit

LEAST_YEARS = 10
LEAST_CONTRAST = 1.5
LARGEST_STEP = 2.0
LEAST_EXPLAINED = 0.5
MOST_EFFORT_CORRELATION = -0.3
WIDEST_INTERVAL = 4.0
_TURN = 0.25  # the share of its whole range by which a catch rate must come back
_WINDOW = 3


@dataclass(frozen=True)
class Soundness:
    """rate_contrast, effort_contrast: the highest three-year mean over the lowest.
    step, step_index: the widest clear gap between three years' catch rates and the next three's, as a
        ratio, and the place in the series of the first year after it.
    effort_correlation: of the log catch rate with the mean effort of that year and the two before.
    explained: the share of the log catch rate's variance that the fitted biomass accounts for.
    widest_interval: the 95% interval's high end over its low, for MSY or the last B/Bmsy.
    one_way: the catch rate only fell, or only rose.
    """

    years: int
    rate_contrast: float
    effort_contrast: float
    step: float
    step_index: int
    effort_correlation: float
    explained: float
    widest_interval: float
    one_way: bool

    @property
    def faults(self) -> list[str]:
        """The names of the measures that fall short, the most basic first."""
        passed = {
            "years": self.years >= LEAST_YEARS,
            "effort_contrast": self.effort_contrast >= LEAST_CONTRAST,
            "rate_contrast": self.rate_contrast >= LEAST_CONTRAST,
            "step": self.step <= LARGEST_STEP,
            "effort_correlation": self.effort_correlation <= MOST_EFFORT_CORRELATION,
            "explained": self.explained >= LEAST_EXPLAINED,
            "widest_interval": self.widest_interval <= WIDEST_INTERVAL,
        }
        return [name for name, sound in passed.items() if not sound]


def judge_fit(catch: Floats, catch_rate: Floats, fit: DynamicFit) -> Soundness:
    known = np.isfinite(catch_rate)
    log_rates, effort = np.log(catch_rate[known]), (catch / catch_rate)[known]
    smooth = _running_mean(log_rates)
    recent_effort = _running_mean(np.pad(effort, (_WINDOW - 1, 0), mode="edge"))
    varied = np.ptp(log_rates) > 1e-9
    residuals = log_rates - np.log(np.median(fit.catch_rates[:, known], axis=0))
    low, high = np.quantile([fit.parameters.msy, fit.b_over_bmsy[:, -1]], [0.025, 0.975], axis=1)
    fall, rise = (np.max(np.maximum.accumulate(each) - each) for each in (smooth, -smooth))
    gaps = _gaps(log_rates)
    return Soundness(
        years=int(known.sum()),
        rate_contrast=float(np.exp(np.ptp(smooth))),
        effort_contrast=float(np.exp(np.ptp(_running_mean(np.log(effort))))),
        step=float(np.exp(max(gaps.max(), 0.0))),
        step_index=int(np.flatnonzero(known)[np.argmax(gaps) + _WINDOW]),
        effort_correlation=_correlation(log_rates, recent_effort),
        explained=float(1 - np.mean(residuals**2) / log_rates.var()) if varied else 0.0,
        widest_interval=float(np.max(high / low)),
        one_way=bool(min(fall, rise) < _TURN * np.ptp(smooth)),
    )


def _gaps(values: Floats) -> Floats:
    """How far each three values lie clear of the next three, above or below. Negative if they overlap."""
    windows = np.lib.stride_tricks.sliding_window_view(values, _WINDOW)
    low, high = windows.min(axis=1), windows.max(axis=1)
    return np.maximum(low[_WINDOW:] - high[:-_WINDOW], low[:-_WINDOW] - high[_WINDOW:])


def _running_mean(values: Floats) -> Floats:
    return np.convolve(values, np.full(_WINDOW, 1 / _WINDOW), mode="valid")


def _correlation(first: Floats, second: Floats) -> float:
    flat = any(np.allclose(each, each[0], rtol=1e-9, atol=0) for each in (first, second))
    return 0.0 if flat else float(np.corrcoef(first, second)[0, 1])
