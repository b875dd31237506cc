"""Yield, biomass and spawning potential per recruit (Beverton and Holt 1957, 1966).

One numerical integration over a cohort's life serves a knife edge and an ogive alike. A recruit is a
fish of length zero, and weights are shares of W∞. Parameters may be arrays of draws.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analyses.arrays import Floats
from analyses.ogives import Ogive

HIGHEST_E = 0.99  # F = 99·M; a point beyond it is taken not to exist
_HALVINGS = 10  # then one secant step, which leaves an error in E near 1e-6
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
# Each stage of life also gets a node of no weight at both ends, so that a knife edge falls between two.
_STEPS = np.concatenate([[1e-9], (_NODES + 1) / 2, [1 - 1e-9]])
_SHARES = np.concatenate([[0.0], _WEIGHTS / 2, [0.0]])


@dataclass(frozen=True, eq=False)
class Cohort:
    """A cohort's life at the nodes of a quadrature, which lie on the last axis.

    exposure: the years of full fishing that a fish has met so far.
    fishable, spawning: unfished biomass-years at the node, times the share selected or mature.
    """

    m: Floats
    exposure: Floats
    fishable: Floats
    spawning: Floats

    def _escaped(self, f: ArrayLike) -> Floats:
        return np.exp(-np.asarray(f)[..., None] * self.exposure)

    def f_at(self, e: ArrayLike) -> Floats:
        """The F in 1/year that gives the exploitation ratio E."""
        ratio = np.asarray(e)
        return self.m * ratio / (1 - ratio)

    def biomass(self, f: ArrayLike) -> Floats:
        """The biomass open to the gear for each recruit a year, as a share of W∞."""
        return (self.fishable * self._escaped(f)).sum(axis=-1)

    def relative_yield(self, f: ArrayLike) -> Floats:
        """Y′/R: a recruit's lifetime yield as a share of W∞."""
        return np.asarray(f) * self.biomass(f)

    def yield_slope(self, f: ArrayLike) -> Floats:
        """The slope of Y′/R against F, as a share of that at F = 0."""
        terms = self.fishable * self._escaped(f) * (1 - np.asarray(f)[..., None] * self.exposure)
        return _share(terms, self.fishable)

    def relative_biomass(self, f: ArrayLike) -> Floats:
        """The biomass open to the gear, as a share of that without fishing."""
        return _share(self.fishable * self._escaped(f), self.fishable)

    def spr(self, f: ArrayLike) -> Floats:
        """The spawning potential ratio: mature biomass as a share of that without fishing."""
        return _share(self.spawning * self._escaped(f), self.spawning)


def _share(part: Floats, whole: Floats) -> Floats:
    total = whole.sum(axis=-1)
    return part.sum(axis=-1) / np.where(total > 0, total, np.nan)


def cohort(
    linf_cm: ArrayLike,
    k: ArrayLike,
    m: ArrayLike,
    selection: Ogive,
    b: ArrayLike = 3.0,
    maturity: Ogive | None = None,
) -> Cohort:
    """Follow a cohort with weight proportional to L^b. K and M are in 1/year.

    The integral is taken over the cube root of unfished survival, from 1 to 0, so no oldest age is
    needed. It is split at each ogive's midpoint, where the integrand turns sharply.
    """
    turns = [ogive.l50_cm for ogive in (selection, maturity) if ogive is not None]
    linf, growth, deaths, power, *turns = (
        each[..., None] for each in np.broadcast_arrays(linf_cm, k, m, b, *turns)
    )
    roots_at_turns = [np.clip(1 - turn / linf, 1e-6, 1) ** (deaths / growth / 3) for turn in turns]
    limits = -np.sort(-np.concatenate([np.ones(linf.shape), *roots_at_turns, np.zeros(linf.shape)], -1))
    starts, spans = limits[..., :-1, None], -np.diff(limits)[..., None]
    shape = (*linf.shape[:-1], spans.shape[-2] * _STEPS.size)
    roots = np.maximum(starts - spans * _STEPS, 1e-100).reshape(shape)
    ages = -3 * np.log(roots) / deaths
    sizes = -np.expm1(-growth * ages)
    biomass = 3 * roots**2 * (spans * _SHARES).reshape(shape) / deaths * sizes**power
    selected = selection.at(sizes * linf)
    met = np.cumsum(np.diff(ages) * (selected[..., 1:] + selected[..., :-1]) / 2, axis=-1)
    exposure = np.concatenate([np.zeros(linf.shape), met], axis=-1)
    mature = 1.0 if maturity is None else maturity.at(sizes * linf)
    return Cohort(deaths[..., 0], exposure, biomass * selected, biomass * mature)


@dataclass(frozen=True, eq=False)
class YieldPoints:
    """The reference points of a yield curve.

    An E that the curve never reaches is 1, and an F that it never reaches is NaN. E0.1 takes the slope
    against E and F0.1 the slope against F, so they are different points.
    """

    e_max: Floats
    e_01: Floats
    e_05: Floats
    f_max: Floats
    f_01: Floats


def yield_points(life: Cohort) -> YieldPoints:
    e_max = _falls_to(0.0, life, life.yield_slope)
    return YieldPoints(
        e_max=e_max,
        e_01=_falls_to(0.1, life, lambda f: life.yield_slope(f) * (1 + f / life.m) ** 2, e_max),
        e_05=_falls_to(0.5, life, life.relative_biomass),
        f_max=_finite_f(life, e_max),
        f_01=_finite_f(life, _falls_to(0.1, life, life.yield_slope, e_max)),
    )


def knife_edge_points(lc_over_linf: ArrayLike, m_over_k: ArrayLike) -> YieldPoints:
    """The points of Beverton and Holt's relative yield, as FiSAT II gives it. Each F is F/K."""
    return yield_points(cohort(1.0, 1.0, m_over_k, Ogive.knife_edge(lc_over_linf)))


def f_at_spr(life: Cohort, spr: float) -> Floats:
    """The F in 1/year that leaves this spawning potential. NaN where no F takes it so low."""
    return _finite_f(life, _falls_to(spr, life, life.spr))


def or_highest_f(life: Cohort, f: Floats) -> Floats:
    """A point that is never reached, as the highest F searched. Among draws it must count as high,
    not as missing."""
    return np.where(np.isnan(f) & np.isfinite(life.spr(0.0)), life.f_at(HIGHEST_E), f)


def optimum_length(linf_cm: ArrayLike, k: ArrayLike, m: ArrayLike) -> Floats:
    """Lopt in cm, at which an unfished cohort weighs most: 3·L∞/(3 + M/K) (Beverton 1992)."""
    return 3 * np.asarray(linf_cm) / (3 + np.divide(m, k))


def _finite_f(life: Cohort, e: Floats) -> Floats:
    return life.f_at(np.where(e < 1, e, np.nan))


def _falls_to(level: float, life: Cohort, curve: Callable[[Floats], Floats], before: ArrayLike = 1) -> Floats:
    """The E at which a curve of F, which starts at 1, falls to `level`; 1 if it does not."""
    low, high = np.zeros(life.m.shape), np.minimum(before, np.full(life.m.shape, HIGHEST_E))
    at_low, at_high = np.full(life.m.shape, 1 - level), curve(life.f_at(high)) - level
    at_end = at_high
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        at_middle = curve(life.f_at(middle)) - level
        above = at_middle > 0
        low, at_low = np.where(above, middle, low), np.where(above, at_middle, at_low)
        high, at_high = np.where(above, high, middle), np.where(above, at_high, at_middle)
    root = low + (high - low) * at_low / np.where(at_low > at_high, at_low - at_high, np.nan)
    return np.where(at_end > 0, 1.0, root)
