"""A biomass-dynamic model with error both in the stock's growth and in the catch rate.

Biomass grows by Schaefer's or Fox's curve and loses the recorded catch, in half-year steps. The catch
rate follows mid-year biomass. An extended Kalman filter on its logarithm gives the likelihood.
Biomass is held as a share of the unfished stock, and every array has one row or entry a draw.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from analyses.arrays import Floats
from analyses.production.equilibrium import Shape
from analyses.production.tempering import sample_posterior

BMSY_SHARE = {"schaefer": 0.5, "fox": 1 / np.e}
CLOUD = 2000

# Shoal's own weak priors: a median, and the SD of the logarithm.
_MSY_OVER_MEAN_CATCH = (1.2, 1.0)
_FIRST_RATE_OVER_OBSERVED = (1.0, 1.0)
_RATE_ERROR = (0.18, 0.7)
_GROWTH_ERROR = (0.07, 0.6)
_FIRST_SHARE_RANGE = (0.1, 1.1)
_STATED_SHARE_LOG_SD = 0.1
_FASTEST_FMSY = 1.5  # half-year steps would overshoot beyond this

# One year in twenty is a freak, with four times the error, so that no one year steers the fit.
_ERROR_SHARES = np.array([[0.95], [0.05]])
_ERROR_MULTIPLES = np.array([[1.0], [4.0]])

_PARAMETERS = 6
_LEAST_LEFT = 0.1  # a half-year's catch cannot leave less of the stock than this
_CRASH_PENALTY = 20.0
# Near a crash the linearised variance explodes, and would let the stock leap to any size a year later.
_STEEPEST = 2.0


@dataclass(frozen=True)
class Assumptions:
    """fmsy, fmsy_log_sd: the prior on Fmsy in 1/year. first_share: the first year's biomass over the
    unfished, if it is known."""

    shape: Shape = "schaefer"
    fmsy: float = 0.25
    fmsy_log_sd: float = 0.8
    first_share: float | None = None


@dataclass(frozen=True, eq=False)
class Parameters:
    """`unfished_rate` is the catch rate of the unfished stock. The errors are SDs of logarithms."""

    shape: Shape
    msy: Floats
    fmsy: Floats
    first_share: Floats
    unfished_rate: Floats
    rate_error: Floats
    growth_error: Floats

    @property
    def bmsy(self) -> Floats:
        return self.msy / self.fmsy


@dataclass(frozen=True, eq=False)
class DynamicFit:
    """Draws from the posterior, in the unit of the catch. Series have one column a year, at mid-year."""

    parameters: Parameters
    b_over_bmsy: Floats
    f_over_fmsy: Floats
    catch_rates: Floats


@dataclass(frozen=True, eq=False)
class _Year:
    """The log share and its variance, before and after that year's catch rate is seen. `slope` is the
    forecast's derivative by the year before's log share."""

    forecast: Floats
    forecast_variance: Floats
    slope: Floats
    mean: Floats
    variance: Floats


def fit_dynamic(
    catch: Floats, catch_rate: Floats, assumptions: Assumptions, rng: np.random.Generator, size: int = CLOUD
) -> DynamicFit:
    """Fit consecutive years. Each needs its catch; the catch rate is above zero, or NaN where unknown."""
    log_rates = np.log(catch_rate)

    def parameters(normals: Floats) -> Parameters:
        return _from_normals(normals, catch, catch_rate, assumptions)

    cloud = sample_posterior(lambda z: _filter(parameters(z), catch, log_rates)[0], _PARAMETERS, size, rng)
    fitted = parameters(cloud)
    years = _filter(fitted, catch, log_rates)[1]
    shares = np.exp(_draw_backwards(years, rng))
    b_over_bmsy, scale = shares / BMSY_SHARE[fitted.shape], fitted.unfished_rate[:, None]
    f_over_fmsy = catch / fitted.msy[:, None] / b_over_bmsy
    return DynamicFit(fitted, b_over_bmsy, f_over_fmsy, shares * scale)


def _from_normals(normals: Floats, catch: Floats, catch_rate: Floats, assumed: Assumptions) -> Parameters:
    """Parameters that follow their priors when `normals` is standard normal."""

    def log_normal(column: int, median: float, log_sd: float) -> Floats:
        return median * np.exp(log_sd * normals[:, column])

    if assumed.first_share is None:
        first_share = _FIRST_SHARE_RANGE[0] + np.ptp(_FIRST_SHARE_RANGE) * ndtr(normals[:, 0])
    else:
        first_share = log_normal(0, assumed.first_share, _STATED_SHARE_LOG_SD)
    first_rate = catch_rate[np.isfinite(catch_rate)][0] * log_normal(1, *_FIRST_RATE_OVER_OBSERVED)
    return Parameters(
        assumed.shape,
        msy=catch.mean() * log_normal(2, *_MSY_OVER_MEAN_CATCH),
        fmsy=np.minimum(log_normal(3, assumed.fmsy, assumed.fmsy_log_sd), _FASTEST_FMSY),
        first_share=first_share,
        unfished_rate=first_rate / first_share,
        rate_error=log_normal(4, *_RATE_ERROR),
        growth_error=log_normal(5, *_GROWTH_ERROR),
    )


def _filter(stock: Parameters, catch: Floats, log_rates: Floats) -> tuple[Floats, list[_Year]]:
    """The log-likelihood, less a constant, and each year's state."""
    unfished, log_scale = stock.bmsy / BMSY_SHARE[stock.shape], np.log(stock.unfished_rate)
    mean, variance = np.log(stock.first_share), stock.growth_error**2
    height, years = np.zeros_like(mean), list[_Year]()
    for index, log_rate in enumerate(log_rates):
        slope = np.ones_like(mean)
        if index:
            share = np.exp(mean)
            for taken in catch[index - 1 : index + 1]:
                share, stretch, shortfall = _half_year(stock, share, taken / unfished)
                slope, height = slope * stretch, height - _CRASH_PENALTY * shortfall
            slope = np.minimum(slope, _STEEPEST)
            mean, variance = np.log(share), slope**2 * variance + stock.growth_error**2
        forecast = mean, variance
        if np.isfinite(log_rate):
            density, mean, variance = _observe(mean, variance, log_rate - log_scale, stock.rate_error)
            height = height + density
        years.append(_Year(*forecast, slope, mean, variance))
    return height, years


def _observe(mean: Floats, variance: Floats, seen: Floats, error: Floats) -> tuple[Floats, Floats, Floats]:
    """The log density of one observed log share, and the state's mean and variance once it is seen."""
    surprise, spreads = seen - mean, variance + (_ERROR_MULTIPLES * error) ** 2
    densities = _ERROR_SHARES * np.exp(-np.minimum(surprise**2 / spreads, 1000) / 2) / np.sqrt(spreads)
    total, gains = densities.sum(axis=0), variance / spreads
    gain, square = (densities * gains).sum(axis=0) / total, (densities * gains**2).sum(axis=0) / total
    return (
        np.log(total),
        mean + gain * surprise,
        variance * (1 - gain) + surprise**2 * np.abs(square - gain**2),
    )


def _half_year(stock: Parameters, share: Floats, yearly_catch: Floats) -> tuple[Floats, Floats, Floats]:
    """The next share, the derivative of its logarithm by this one's, and a measure of any catch that
    the stock could not have given."""
    if stock.shape == "fox":
        growth, bend = -stock.fmsy * np.log(share), -stock.fmsy
    else:
        growth, bend = 2 * stock.fmsy * (1 - share), -2 * stock.fmsy * share
    left = 1 + (growth - yearly_catch / share) / 2
    crashed, kept = left < _LEAST_LEFT, np.maximum(left, _LEAST_LEFT)
    stretch = np.where(crashed, 1.0, (1 + (growth + bend) / 2) / kept)
    return np.maximum(share * kept, 1e-6), stretch, np.where(crashed, 1 + np.log1p(kept - left), 0.0)


def _draw_backwards(years: list[_Year], rng: np.random.Generator) -> Floats:
    """One history of the log share for each draw, given all of the catch rates."""
    errors = rng.standard_normal((len(years), years[0].mean.size))
    history = [years[-1].mean + np.sqrt(years[-1].variance) * errors[-1]]
    for year, following, error in zip(years[-2::-1], years[:0:-1], errors, strict=False):
        gain = year.variance * following.slope / following.forecast_variance
        variance = np.maximum(year.variance * (1 - gain * following.slope), 0.0)
        history.append(year.mean + gain * (history[-1] - following.forecast) + np.sqrt(variance) * error)
    return np.column_stack(history[::-1])
