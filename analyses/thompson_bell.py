"""Thompson and Bell's prediction by length: a VPA run forwards under other levels of fishing."""

from dataclasses import dataclass

import numpy as np

from analyses.arrays import Floats
from analyses.vpa import Population, gather


@dataclass(frozen=True, eq=False)
class SharedStock:
    """A steady stock that several gears fish. The last class is a plus group.

    recruits: fish that enter the first class in a year.
    years: Δt in each class but the last.
    m, f: in 1/year; `f` has one row a gear and one column a class.
    weights_kg, values: of one fish, as each gear lands it from each class.
    """

    recruits: float
    years: Floats
    m: float
    f: Floats
    weights_kg: Floats
    values: Floats


@dataclass(frozen=True, eq=False)
class Prediction:
    """A year's long-run yield and its value, with the gears on the last axis, and the mean biomass."""

    yield_kg: Floats
    value: Floats
    biomass_kg: Floats


def predict(stock: SharedStock, efforts: Floats) -> Prediction:
    """`efforts` multiplies each gear's F. It has the gears on its last axis, after any of scenarios."""
    f = efforts[..., None] * stock.f
    z = stock.m + f.sum(axis=-2)
    passing = np.exp(-np.cumsum(z[..., :-1] * stock.years, axis=-1))
    mean_numbers = -stock.recruits * np.diff(passing, prepend=1.0, append=0.0) / z
    catch = f * mean_numbers[..., None, :]
    total_f = stock.f.sum(axis=0)
    shares = np.divide(stock.f, total_f, out=np.full(stock.f.shape, 1 / len(stock.f)), where=total_f > 0)
    return Prediction(
        yield_kg=(catch * stock.weights_kg).sum(axis=-1),
        value=(catch * stock.values).sum(axis=-1),
        biomass_kg=mean_numbers @ (shares * stock.weights_kg).sum(axis=0),
    )


def share_stock(
    catches: Floats, weights_kg: Floats, prices: Floats, population: Population, years: Floats, m: float
) -> SharedStock:
    """Share a VPA's F among gears, by their catches in numbers (one row a gear, one column a class).

    `weights_kg` is one fish of each class, and `prices` a kg of it from each gear.
    """
    plus = population.plus_group
    kept = slice(int(plus) + 1)
    numbers = gather(catches, plus)[:, kept]

    def a_fish(by_class: Floats) -> Floats:
        plain = np.broadcast_to(by_class, catches.shape)[:, kept].copy()
        return np.divide(gather(catches * by_class, plus)[:, kept], numbers, out=plain, where=numbers > 0)

    f = numbers / population.mean_numbers[kept]
    recruits = float(population.survivors[0])
    return SharedStock(recruits, years[: int(plus)], m, f, a_fish(weights_kg), a_fish(weights_kg * prices))


def best_effort(efforts: Floats, curve: Floats) -> float:
    """The effort at a curve's peak, by a parabola through three evenly spaced points. NaN if it has none."""
    top = int(np.argmax(curve))
    if top in (0, curve.size - 1):
        return np.nan
    before, peak, after = curve[top - 1 : top + 2]
    return float(
        efforts[top] + (efforts[1] - efforts[0]) * (before - after) / (2 * (before - 2 * peak + after))
    )
