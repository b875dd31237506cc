"""Age-structured virtual population analysis (Gulland 1965), and Pope's (1972) cohort analysis.

Catches are numbers, with one row a year and one column an age. M and the terminal F may hold draws,
whose axes then come first in the result.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import Floats
from analyses.vpa import catch_equation_step, jones_step

RECENT_YEARS = 3
TIED_AGES = 2
_PASSES = 40


@dataclass(frozen=True, eq=False)
class AgedPopulation:
    """numbers: fish at the start of each year. f: fishing mortality in 1/year."""

    numbers: Floats
    f: Floats


def steady_vpa(
    catch: Floats, m: ArrayLike, terminal_f: ArrayLike, *, plus_group: bool, pope: bool = False
) -> AgedPopulation:
    """One year's catch at age, read as the life of one cohort. A plus group is fished until none is left."""
    deaths, fishing = (each[..., None] for each in np.broadcast_arrays(m, terminal_f))
    numbers = [catch[-1] * (1 + deaths / fishing) if plus_group else _at_rate(catch[-1], fishing, deaths)]
    rates = [fishing]
    for caught in catch[-2::-1]:
        entering, rate = _year_before(caught, numbers[0], deaths, fishing, pope)
        numbers, rates = [entering, *numbers], [rate, *rates]
    return AgedPopulation(*(np.concatenate(each, axis=-1)[..., None, :] for each in (numbers, rates)))


def cohort_vpa(
    catch: Floats,
    m: ArrayLike,
    terminal_f: ArrayLike,
    *,
    plus_group: bool,
    pope: bool = False,
    tied: bool = True,
) -> AgedPopulation:
    """Follow each cohort back from the last year or the oldest true age.

    Untied, all of those cells have the terminal F, and a plus group always has the oldest true age's.
    Tied, the oldest true age takes the mean F of the two below it, and the last year spreads the terminal
    F over the ages as the three years before it did, with the most fished age at the terminal F.
    """
    deaths, fishing = (each[..., None] for each in np.broadcast_arrays(m, terminal_f))
    pattern = np.ones(catch.shape[1])
    for _ in range(_PASSES if tied else 1):
        found = _backwards(catch, deaths, fishing, pattern, int(plus_group), pope, tied)
        recent = found.f[..., -1 - RECENT_YEARS : -1, :].mean(axis=-2)
        before, pattern = pattern, np.maximum(recent / recent.max(axis=-1, keepdims=True), 1e-6)
        if not np.any(np.abs(pattern - before) > 1e-6):
            break
    return found


def _backwards(
    catch: Floats, m: Floats, terminal_f: Floats, pattern: Floats, plus: int, pope: bool, tied: bool
) -> AgedPopulation:
    oldest, last_f = catch.shape[1] - 1 - plus, terminal_f * pattern
    numbers, rates = [_at_rate(catch[-1], last_f, m)], [last_f]
    for caught in catch[-2::-1]:
        leaving = numbers[0][..., 1 : oldest + 1]
        young, young_f = _year_before(caught[:oldest], leaving, m, last_f[..., :oldest], pope)
        below = young_f[..., -TIED_AGES:].mean(axis=-1, keepdims=True)
        old_f = np.repeat(np.where(tied & (below > 0), below, terminal_f), 1 + plus, axis=-1)
        numbers.insert(0, np.concatenate([young, _at_rate(caught[oldest:], old_f, m)], axis=-1))
        rates.insert(0, np.concatenate([young_f, old_f], axis=-1))
    return AgedPopulation(np.stack(numbers, axis=-2), np.stack(rates, axis=-2))


def _at_rate(catch: Floats, f: Floats, m: Floats) -> Floats:
    """The numbers that give this catch in a year, by Baranov's equation."""
    return catch * (f + m) / (f * -np.expm1(-f - m))


def _year_before(
    catch: Floats, leaving: Floats, m: Floats, terminal_f: Floats, pope: bool
) -> tuple[Floats, Floats]:
    """Numbers and F. A cohort that is never caught again ends here, at the terminal F."""
    goes_on = leaving > 0
    left = np.where(goes_on, leaving, 1.0)
    entering = (jones_step if pope else catch_equation_step)(np.where(goes_on, catch, 0.0), left, m)
    return (
        np.where(goes_on, entering, _at_rate(catch, terminal_f, m)),
        np.where(goes_on, np.maximum(np.log(entering / left) - m, 0.0), terminal_f),
    )
