"""Length-structured virtual population analysis, and Jones's (1984) cohort analysis.

Catches have the classes on their last axis. Any axes before it, shared with the parameters, are draws.
"""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analyses.arrays import Floats
from analyses.catch_curve import NEAR_LINF, years_in_class

_NEWTON_STEPS = 50


@dataclass(frozen=True, eq=False)
class Population:
    """A steady population by length class. The plus group holds every class above it, which are zero.

    catch: fish caught in a year.
    survivors: fish that reach the class's lower limit in a year.
    f: fishing mortality in 1/year.
    mean_numbers: fish in the class at any moment.
    """

    catch: Floats
    survivors: Floats
    f: Floats
    mean_numbers: Floats
    plus_group: NDArray[np.intp]

    def draw(self, index: int) -> "Population":
        return Population(*(getattr(self, field.name)[index] for field in fields(self)))

    def mean_f(self, chosen: NDArray[np.bool_]) -> Floats:
        """F over the chosen classes, weighted by their numbers. NaN if they hold no fish."""
        numbers = (self.mean_numbers * chosen).sum(axis=-1)
        return (self.catch * chosen).sum(axis=-1) / np.where(numbers > 0, numbers, np.nan)

    def biomass(self, catch: Floats, weights: Floats) -> Floats:
        """Mean biomass by class, in the unit of `weights` (one fish of each class).

        `catch` is the catch as it was given: the plus group takes the mean weight of its own fish.
        """
        landed = gather(catch * weights, self.plus_group)
        mean_weights = np.divide(landed, self.catch, out=weights + 0 * landed, where=self.catch > 0)
        return self.mean_numbers * mean_weights


def raise_to_landings(counts: Floats, weights_g: Floats, catch_kg: ArrayLike) -> Floats:
    """The numbers caught in a year: the sample, scaled to weigh as much as the year's landings."""
    return counts * (1000 * np.asarray(catch_kg) / (counts * weights_g).sum(axis=-1))[..., None]


def length_vpa(
    edges_cm: Floats,
    catch: Floats,
    linf_cm: ArrayLike,
    k: ArrayLike,
    m: ArrayLike,
    terminal_e: ArrayLike,
    *,
    jones: bool = False,
    plus_group_cm: float | None = None,
) -> Population:
    """Work down from the plus group, where N = C/E, by the catch equation or by Jones's shortcut.

    The plus group starts at the last class with a catch, or sooner: at the class that passes
    `plus_group_cm` (90% of L∞ unless given), and at the latest at the class that reaches L∞.
    """
    linf, growth, deaths, ratio = np.broadcast_arrays(linf_cm, k, m, terminal_e, catch[..., 0])[:4]
    years = years_in_class(edges_cm, linf, growth)
    catch = np.broadcast_to(catch, years.shape)
    limit = NEAR_LINF * linf[..., None] if plus_group_cm is None else plus_group_cm
    open_ended = np.isnan(years) | (edges_cm[1:] > limit + 1e-9)
    nothing_above = np.cumsum(catch[..., ::-1], axis=-1)[..., ::-1] - catch <= 0
    plus_group = np.argmax(open_ended | nothing_above, axis=-1)
    catch = gather(catch, plus_group)

    survivors = np.zeros((*linf.shape, edges_cm.size))
    step = jones_step if jones else catch_equation_step
    for index in range(int(plus_group.max()), -1, -1):
        below = index < plus_group
        leaving = np.where(below, survivors[..., index + 1], 1.0)
        natural = deaths * np.where(below, years[..., index], 1.0)
        entering = step(np.where(below, catch[..., index], 0.0), leaving, natural)
        survivors[..., index] = np.where(below, entering, catch[..., index] / ratio)
    mean_numbers = np.maximum(-np.diff(survivors) - catch, 0.0) / deaths[..., None]
    f = np.divide(catch, mean_numbers, out=np.zeros_like(catch), where=mean_numbers > 0)
    return Population(catch, survivors[..., :-1], f, mean_numbers, plus_group)


def gather(by_class: Floats, plus_group: NDArray[np.intp]) -> Floats:
    """Move everything above the plus group into it."""
    index, plus = np.arange(by_class.shape[-1]), plus_group[..., None]
    total = np.where(index >= plus, by_class, 0.0).sum(axis=-1, keepdims=True)
    return np.where(index < plus, by_class, np.where(index == plus, total, 0.0))


def jones_step(catch: Floats, leaving: Floats, natural: Floats) -> Floats:
    """The fish that enter a class, if its whole catch is taken half-way. `natural` is M·Δt."""
    half = np.exp(natural / 2)
    return (leaving * half + catch) * half


def catch_equation_step(catch: Floats, leaving: Floats, natural: Floats) -> Floats:
    """Solve C = N₂·(F/Z)·(exp(Z·Δt) − 1) by Newton's method, and give N₁ = N₂·exp(Z·Δt).

    The right side is convex in F and Jones's answer lies above the root, so every step moves closer.
    """
    wanted = catch / leaving
    fishing = np.log1p(wanted * np.exp(-natural / 2))
    for _ in range(_NEWTON_STEPS):
        total = fishing + natural
        grown = np.expm1(total)
        slope = natural / total**2 * grown + fishing / total * (grown + 1)
        change = (fishing / total * grown - wanted) / slope
        fishing = fishing - change
        if not np.any(np.abs(change) > 1e-9):
            break
    return leaving * np.exp(fishing + natural)
