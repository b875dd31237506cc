"""Surveys with known truth, simulated fish by fish.

The simulator shares no code and few assumptions with the methods that it tests. Every fish has its own
birthday, L∞ and K; year classes are uneven; fish are caught in schools of like size, and measured
with error.
"""

import datetime as dt
import math
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analyses.arrays import Floats
from analyses.lengths import LengthFrequency, decimal_year

_LOGIT_95 = math.log(19)
_LIFE_STEPS = 16  # points at which a fish's past exposure to the gear is summed
_SCHOOL_SPREAD = 0.1  # SD of a school's members around its leader, in quantiles of the catch's lengths
_RANGES = {
    "linf_cm": (0.1, 2000),
    "k": (0.005, 50),
    "m": (0.005, 50),
    "f": (0, 50),
    "f_before": (0, 50),
    "pulse_sd": (0, 1),
    "second_pulse_lag": (0, 1),
    "year_class_sd": (0, 3),
    "a": (1e-6, 100),
    "b": (1, 5),
}


@dataclass(frozen=True)
class TrueStock:
    """A stock and its fishery. Lengths are cm, rates per year, and times shares of the year.

    linf_cm, k: the means of the fishes' own values, which vary with `linf_cv` and `k_cv`.
    c, ts: seasonal growth's amplitude, and the time of fastest growth.
    f: fishing mortality of fully selected fish. With `f_before`, F was that until a year before the
        first sample, and moves in a straight line to `f` at the last.
    l50_cm, l95_cm: logistic selection; by default 0.35·L∞ and 1.25·L50.
    dome: the share of selection lost at L∞, falling away from L95. 0 is none.
    t_anchor, pulse_sd: the peak and SD of the main pulse of births, when length is zero.
    second_pulse_share, second_pulse_lag: the share born in a second pulse, and how much later.
    all_year_share: the share born evenly through the year.
    year_class_sd: the SD of the logarithm of each year's number of recruits.
    a, b: W = a·L^b in g. lm_cm: length at 50% maturity, by default 0.6·L∞.
    """

    linf_cm: float = 40.0
    k: float = 0.6
    m: float = 0.9
    f: float = 1.1
    c: float = 0.2
    ts: float = 0.5
    linf_cv: float = 0.08
    k_cv: float = 0.08
    l50_cm: float | None = None
    l95_cm: float | None = None
    dome: float = 0.0
    f_before: float | None = None
    t_anchor: float = 0.3
    pulse_sd: float = 0.07
    second_pulse_share: float = 0.0
    second_pulse_lag: float = 0.5
    all_year_share: float = 0.0
    year_class_sd: float = 0.4
    a: float = 0.01
    b: float = 3.0
    lm_cm: float | None = None

    def __post_init__(self) -> None:  # not translated
        for name, value in asdict(self).items():
            if value is None:
                continue
            if not math.isfinite(value) or value < 0:
                raise ValueError(f"{name} must be a number that is not negative")
            if value == 0 and (name in ("k", "m", "a", "b") or name.endswith("_cm")):
                raise ValueError(f"{name} must be above zero")
            if value > 1 and (name in ("c", "ts", "t_anchor", "dome") or name.endswith(("_share", "_cv"))):
                raise ValueError(f"{name} must lie between 0 and 1")
            low, high = _RANGES.get(name, (0, math.inf))
            if not low <= value <= high:
                raise ValueError(
                    f"{name} must be " + (f"at least {low}" if value < low else f"at most {high}")
                )
        l50, l95 = self.selection_cm
        if not l50 < min(l95, self.linf_cm):
            raise ValueError("l50_cm must be below both l95_cm and linf_cm")

    @property
    def z(self) -> float:
        return self.m + self.f

    @property
    def selection_cm(self) -> tuple[float, float]:
        """L50 and L95."""
        l50 = self.l50_cm or 0.35 * self.linf_cm
        return l50, self.l95_cm or 1.25 * l50

    @property
    def maturity_cm(self) -> float:
        return self.lm_cm or 0.6 * self.linf_cm

    def truth(self) -> dict[str, Any]:
        """Every parameter and what follows from them, under the names of Shoal's estimates."""
        l50, l95 = self.selection_cm
        derived = {"l50_cm": l50, "l95_cm": l95, "lm_cm": self.maturity_cm, "z": self.z}
        return asdict(self) | derived | {"e": self.f / self.z, "overfishing": self.f > self.m}


@dataclass(frozen=True)
class Design:
    """How the stock is sampled: once a month, on the day of `start` (the 28th at the latest).

    school_size: the mean number of like-sized fish that are caught together. 1 is no clumping.
    measuring_cv: the error of a length, as a share of it.
    step_cm: lengths are rounded to this; by default 1 mm, or 0.1 mm for an L∞ under 5 cm.
    """

    months: int = 12
    fish_per_month: int = 150
    start: dt.date = dt.date(2022, 1, 15)
    school_size: float = 3.0
    measuring_cv: float = 0.015
    step_cm: float | None = None

    def __post_init__(self) -> None:  # not translated
        if self.months < 1 or self.fish_per_month < 1 or not self.school_size >= 1:
            raise ValueError("months, fish_per_month and school_size must be at least 1")
        if not 0 <= self.measuring_cv <= 0.5:
            raise ValueError("measuring_cv must lie between 0 and 0.5")
        if self.step_cm is not None and not 1e-4 <= self.step_cm <= 100:
            raise ValueError("step_cm must be between 0.0001 and 100")
        if not 1900 <= self.start.year <= 2100:
            raise ValueError("start must lie in the years 1900 to 2100")

    @property
    def dates(self) -> tuple[dt.date, ...]:
        first = self.start.year * 12 + self.start.month - 1
        day = min(self.start.day, 28)
        return tuple(dt.date(n // 12, n % 12 + 1, day) for n in range(first, first + self.months))


@dataclass(frozen=True, eq=False)
class SimulatedSurvey:
    """One entry a fish in each array. `sample` indexes `dates`.

    sex: "female" or "male". maturity: "immature", "developing", "ripe", "spent" or "resting".
    """

    stock: TrueStock
    design: Design
    dates: tuple[dt.date, ...]
    sample: NDArray[np.int64]
    length_cm: Floats
    weight_g: Floats
    age: Floats
    sex: NDArray[np.str_]
    maturity: NDArray[np.str_]
    gonad_weight_g: Floats

    def columns(self) -> dict[str, Any]:
        """What a survey team would record, ready for a data frame or a CSV file."""
        recorded = ("length_cm", "weight_g", "sex", "maturity", "gonad_weight_g")
        dates = np.array(self.dates, dtype="datetime64[D]")[self.sample]
        return {"date": dates} | {name: getattr(self, name) for name in recorded}

    def table(self, width_cm: float | None = None) -> LengthFrequency:
        """The lengths in even classes, by default about thirty up to L∞."""
        width = width_cm or float(f"{self.stock.linf_cm / 30:.1g}")
        classes = np.floor(self.length_cm / width + 1e-9).astype(np.int64)
        first = classes.min()
        counts = np.zeros((classes.max() - first + 1, len(self.dates)))
        np.add.at(counts, (classes - first, self.sample), 1)
        return LengthFrequency(np.round(np.arange(first, classes.max() + 2) * width, 9), self.dates, counts)


def simulate(stock: TrueStock | None = None, design: Design | None = None, seed: int = 1) -> SimulatedSurvey:
    """Sample the catch from a stock. The same arguments give the same fish."""
    stock, design = stock or TrueStock(), design or Design()
    rng = np.random.default_rng([seed, 0])
    times = np.array([decimal_year(date) for date in design.dates])
    strengths = rng.lognormal(0, stock.year_class_sd, 512)  # by birth year, wrapping around
    caught = [_catch(stock, design, time, (times[0] - 1, times[-1]), strengths, rng) for time in times]
    length, age = np.concatenate(caught, axis=1)
    sample = np.repeat(np.arange(times.size), design.fish_per_month)

    step = design.step_cm or (0.1 if stock.linf_cm >= 5 else 0.01)
    measured = length * rng.lognormal(0, design.measuring_cv, length.size)
    measured = np.round(np.maximum(np.round(measured / step), 1) * step, 6)
    weight = stock.a * length**stock.b * rng.lognormal(0, 0.08, length.size)
    sex, maturity, gonad_share = _reproduction(stock, length, times[sample], rng)
    weight, gonad_weight = _four_digits(weight), _four_digits(weight * gonad_share)
    return SimulatedSurvey(
        stock, design, design.dates, sample, measured, weight, age, sex, maturity, gonad_weight
    )


def random_case(seed: int) -> tuple[TrueStock, Design]:
    """A stock and a design from the range that the accuracy benchmark covers.

    L∞ is 15–90 cm and F/M 0.25–3, both even in logarithms; 12 or 24 months of 45–250 fish. Larger
    fish grow more slowly, M/K scatters around 1.5, and four stocks in ten have two pulses.
    """
    rng = np.random.default_rng([seed, 1])
    linf = math.exp(rng.uniform(math.log(15), math.log(90)))
    k = 0.55 * (linf / 37) ** -0.6 * rng.lognormal(0, 0.3)
    m = 1.5 * k * rng.lognormal(0, 0.2)
    l50 = linf * rng.uniform(0.2, 0.5)
    stock = TrueStock(
        linf_cm=linf,
        k=k,
        m=m,
        f=m * math.exp(rng.uniform(math.log(0.25), math.log(3))),
        c=max(0.0, rng.uniform(-0.3, 0.7)),
        ts=rng.random(),
        linf_cv=rng.uniform(0.05, 0.11),
        k_cv=rng.uniform(0.04, 0.12),
        l50_cm=l50,
        l95_cm=l50 * rng.uniform(1.15, 1.45),
        t_anchor=rng.random(),
        pulse_sd=rng.uniform(0.04, 0.12),
        second_pulse_lag=rng.uniform(0.35, 0.65),
        year_class_sd=rng.uniform(0.2, 0.6),
        lm_cm=linf * rng.uniform(0.5, 0.66),
    )
    if rng.random() < 0.4:
        stock = replace(stock, second_pulse_share=rng.uniform(0.2, 0.45))
    design = Design(
        months=int(rng.choice([12, 24])),
        fish_per_month=int(rng.integers(45, 251)),
        start=dt.date(2022, int(rng.integers(1, 13)), 15),
        school_size=rng.uniform(1.5, 5),
        measuring_cv=rng.uniform(0.005, 0.025),
    )
    return stock, design


def _catch(
    stock: TrueStock,
    design: Design,
    time: float,
    change: tuple[float, float],
    strengths: Floats,
    rng: np.random.Generator,
) -> Floats:
    """One sample's true lengths and ages (two rows).

    Many fish are born and grown to this day. Each is then caught in proportion to its year's strength,
    its chance of having survived, and the gear's selection at its length.
    """
    size = int(np.clip(15 * design.fish_per_month, 3000, 60_000))
    since_birthday = (time - _birthdays(stock, size, rng)) % 1
    # Whole years are drawn already thinned by natural mortality, so few fish are grown in vain.
    age = since_birthday + rng.geometric(-math.expm1(-stock.m), size) - 1
    born = time - age
    linf = stock.linf_cm * np.maximum(rng.normal(1, stock.linf_cv, size), 0.2)
    k = stock.k * rng.lognormal(-(stock.k_cv**2) / 2, stock.k_cv, size)

    past = born + age * ((np.arange(_LIFE_STEPS) + 0.5) / _LIFE_STEPS)[:, None]
    fishing = stock.f if stock.f_before is None else np.interp(past, change, (stock.f_before, stock.f))
    fished = age * np.mean(fishing * _selection(stock, _length(stock, linf, k, born, past)), axis=0)
    length = _length(stock, linf, k, born, time)
    year = np.floor(born - stock.t_anchor + 0.25).astype(np.int64)
    chance = strengths[year % strengths.size] * np.exp(-stock.m * since_birthday - fished)

    order = np.argsort(length)
    cumulative = np.cumsum((chance * _selection(stock, length))[order])
    chosen = order[np.searchsorted(cumulative, _schooled_quantiles(design, rng) * cumulative[-1])]
    return np.array([length[chosen], age[chosen]])


def _birthdays(stock: TrueStock, size: int, rng: np.random.Generator) -> Floats:
    pulsed = rng.normal(stock.t_anchor, stock.pulse_sd, size)
    pulsed += stock.second_pulse_lag * (rng.random(size) < stock.second_pulse_share)
    return np.where(rng.random(size) < stock.all_year_share, rng.random(size), pulsed)


def _length(stock: TrueStock, linf: Floats, k: Floats, born: Floats, time: Floats | float) -> Floats:
    season = np.sin(2 * np.pi * (time - stock.ts)) - np.sin(2 * np.pi * (born - stock.ts))
    return -linf * np.expm1(-k * (time - born + stock.c / (2 * np.pi) * season))


def _selection(stock: TrueStock, length: Floats) -> Floats:
    l50, l95 = stock.selection_cm
    rising = 0.5 + 0.5 * np.tanh(_LOGIT_95 / 2 * (length - l50) / (l95 - l50))
    if stock.dome == 0 or l95 >= stock.linf_cm:
        return rising
    return rising * (1 - stock.dome) ** (np.maximum(length - l95, 0) / (stock.linf_cm - l95)) ** 2


def _schooled_quantiles(design: Design, rng: np.random.Generator) -> Floats:
    """Each is uniform on its own, so that clumping adds noise and no bias."""
    count = design.fish_per_month
    school = np.cumsum(rng.random(count) < 1 / design.school_size)
    quantiles = rng.random(count + 1)[school] + rng.normal(0, _SCHOOL_SPREAD, count)
    return 1 - np.abs(quantiles % 2 - 1)  # reflected at 0 and 1


def _reproduction(
    stock: TrueStock, length: Floats, time: Floats, rng: np.random.Generator
) -> tuple[NDArray[np.str_], NDArray[np.str_], Floats]:
    """Sex, maturity stage and the gonad's share of weight. Adults are ripe when the young are born."""
    size = length.size
    female = rng.random(size) < 0.5
    mature = length > rng.logistic(stock.maturity_cm, 0.15 * stock.maturity_cm / _LOGIT_95, size)
    since_spawning = (time - _birthdays(stock, size, rng) + 0.5) % 1 - 0.5
    cycle = np.digitize(since_spawning, (-0.3, -0.08, 0.08, 0.22))
    stage = np.where(mature, np.array([4, 1, 2, 3, 4])[cycle], 0)
    share = np.array([0.003, 0.045, 0.12, 0.02, 0.01])[stage] * np.where(female, 1, 0.5)
    names = np.array(["immature", "developing", "ripe", "spent", "resting"])
    return np.where(female, "female", "male"), names[stage], share * rng.lognormal(0, 0.2, size)


def _four_digits(values: Floats) -> Floats:
    scale = 10.0 ** np.clip(3 - np.floor(np.log10(np.maximum(values, 1e-12))), 0, 15)
    return np.maximum(np.round(values * scale), 1) / scale
