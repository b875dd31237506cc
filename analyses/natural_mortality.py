"""Empirical estimators of natural mortality M, in 1/year, and how far each can be trusted."""

from collections.abc import Callable, Container
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import Floats

# The SD of ln(true M / predicted M). Residuals over the stocks of Then et al. (2015) are 0.43 to 0.45
# with an age and 0.84 to 0.85 from growth, but they include the error of the observed M. Hamel and
# Cope (2022) halve the variance to get the prediction's own.
LOG_SD_FROM_AGE = 0.31
LOG_SD_FROM_GROWTH = 0.6


def pauly(linf_cm: ArrayLike, k: ArrayLike, temperature_c: ArrayLike) -> Floats:
    """M from total length L∞ in cm, K in 1/year and mean water temperature in °C (Pauly 1980).

    NaN at or below 0 °C, where the formula has no value.
    """
    warmth = np.where(np.greater(temperature_c, 0), temperature_c, np.nan)
    return 10 ** (-0.0066 - 0.279 * np.log10(linf_cm) + 0.6543 * np.log10(k) + 0.4634 * np.log10(warmth))


def then_growth(linf_cm: ArrayLike, k: ArrayLike) -> Floats:
    """M from L∞ in cm and K in 1/year (Then et al. 2015)."""
    return 4.118 * np.power(k, 0.73) * np.power(linf_cm, -0.33)


def then_tmax(tmax: ArrayLike) -> Floats:
    """M from the oldest observed age in years (Then et al. 2015). 3/K is not an observed age."""
    return 4.899 * np.power(tmax, -0.916)


def hamel_cope(tmax: ArrayLike) -> Floats:
    """M from the oldest observed age in years (Hamel and Cope 2022). 3/K is not an observed age."""
    return 5.40 / np.asarray(tmax, dtype=np.float64)


def rikhter_efanov(tm: ArrayLike) -> Floats:
    """M from the age in years at which half are mature (Rikhter and Efanov 1976).

    NaN past about 24 years, where the formula is no longer above zero.
    """
    m = 1.521 * np.power(tm, -0.72) - 0.155
    return np.where(m > 0, m, np.nan)


@dataclass(frozen=True)
class Estimator:
    """One formula. `inputs` names its arguments in order; `log_sd` is its error on the natural log."""

    name: str
    label: str
    inputs: tuple[str, ...]
    formula: Callable[..., Floats]
    log_sd: float


ESTIMATORS = {  # not translated
    estimator.name: estimator
    for estimator in (
        Estimator("pauly", "Pauly (1980)", ("linf_cm", "k", "temperature_c"), pauly, LOG_SD_FROM_GROWTH),
        Estimator("then", "Then et al. (2015), growth", ("linf_cm", "k"), then_growth, LOG_SD_FROM_GROWTH),
        Estimator("then_tmax", "Then et al. (2015), oldest age", ("tmax",), then_tmax, LOG_SD_FROM_AGE),
        Estimator("hamel_cope", "Hamel and Cope (2022)", ("tmax",), hamel_cope, LOG_SD_FROM_AGE),
        # Its error was not measured on those stocks, so it is given the larger of the two.
        Estimator("rikhter_efanov", "Rikhter and Efanov (1976)", ("tm",), rikhter_efanov, LOG_SD_FROM_GROWTH),
    )
}
_PREFERENCE = {"classic": ("pauly", "then", "hamel_cope"), "integrated": ("hamel_cope", "pauly", "then")}


def default_estimator(method: str, available: Container[str]) -> Estimator | None:
    """The estimator that a method uses unasked, among those whose names are `available`.

    The classic method keeps to FiSAT II's Pauly, and takes Then's growth formula without a
    temperature. The integrated method does the same, but first prefers an observed age, whose error
    is half as large.
    """
    return next((ESTIMATORS[name] for name in _PREFERENCE[method] if name in available), None)
