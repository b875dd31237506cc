"""Length-based spawning potential ratio: the growth-type-group model of Hordyk et al. (2016).

Each of 13 groups has its own L∞. Across a class from L1 to L2 its numbers fall by the factor
((L∞ − L2)/(L∞ − L1))^(Z/K), where Z = M + F·s(L), so only M/K and F/M are needed, and no ages.
Parameters have one value a case, and counts one row a case, so one call fits every draw.

The LBSPR package's results (0.1.9) are those of fishing deaths that lag behind selection: by half a
class in the fit, and by a whole class in the SPR. `lagged` gives the same. Without it, selection is
taken at each class's midpoint, and the SPR hardly depends on the class width.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analyses.arrays import Floats
from analyses.catch_curve import rising_limb_lengths
from analyses.ogives import Ogive

HIGHEST_F_OVER_M = 30.0
_DEVIATES = np.linspace(-2, 2, 13)
_RECRUITS = np.exp(-(_DEVIATES**2) / 2) / np.exp(-(_DEVIATES**2) / 2).sum()
# The fit moves L50/L∞, ln((L95 − L50)/L∞) and ln(1 + F/M).
_LOWER = np.array([0.02, np.log(0.003), 0.0])
_UPPER = np.array([1.0, np.log(0.6), np.log1p(HIGHEST_F_OVER_M)])
_LEAST_SHARE = 1e-9  # given to a class that the model cannot reach, so that a stray fish has no pull
_MOST_ADDED = 60  # classes, on each side of those given
_NUDGE = 1e-6
_MOST_STEPS = 60
_SETTLED = 1e-7  # gain in log-likelihood a fish


@dataclass(frozen=True, eq=False)
class Groups:
    """The growth groups of each case, over classes that run from zero past the largest L∞.

    growing: K·Δt in each case, group and class; huge for the class that holds the group's L∞.
    observed: where the caller's classes lie among `edges_cm`.
    """

    edges_cm: Floats
    observed: slice
    linf_cm: Floats
    m_over_k: Floats
    stretch: Floats
    growing: Floats
    lagged: bool

    @property
    def mids_cm(self) -> Floats:
        return (self.edges_cm[:-1] + self.edges_cm[1:]) / 2

    def cases(self, chosen: NDArray[np.intp]) -> "Groups":
        linf_cm, m_over_k, growing = self.linf_cm[chosen], self.m_over_k[chosen], self.growing[chosen]
        return replace(self, linf_cm=linf_cm, m_over_k=m_over_k, growing=growing)

    def _survival(
        self, f_over_m: ArrayLike, selection: Ogive, lag_in_classes: float
    ) -> tuple[Floats, Floats]:
        """The share that outgrows each class, by case, group and class; and Z/K by case and class."""
        lengths_cm = self.mids_cm - self.lagged * lag_in_classes * np.diff(self.edges_cm)
        fishing = np.asarray(f_over_m)[..., None] * selection.at(lengths_cm)
        z_over_k = self.m_over_k[:, None] * (1 + fishing)
        exponent = -z_over_k[:, None, :] * self.growing
        np.maximum(np.cumsum(exponent, axis=-1, out=exponent), -200.0, out=exponent)
        return np.exp(exponent, out=exponent), z_over_k

    def _numbers(self, f_over_m: ArrayLike, selection: Ogive, lag_in_classes: float) -> Floats:
        """The standing numbers a recruit, times K, in each case, group and class."""
        leaving, z_over_k = self._survival(f_over_m, selection, lag_in_classes)
        return -np.diff(leaving, prepend=1.0) * _RECRUITS[:, None] / z_over_k[:, None, :]

    def catch_shares(self, f_over_m: ArrayLike, selection: Ogive) -> Floats:
        """The share of the catch in each class. Groups share Z/K, so they are summed at once."""
        leaving, z_over_k = self._survival(f_over_m, selection, 0.5)
        dying = np.maximum(-np.diff(_RECRUITS @ leaving, prepend=1.0), 0.0)
        catch = dying / z_over_k * selection.at(self.mids_cm)
        return catch / catch.sum(axis=-1, keepdims=True) + _LEAST_SHARE

    def spr(
        self, f_over_m: ArrayLike, selection: Ogive, maturity: Ogive, fecundity_power: float = 3.0
    ) -> Floats:
        """Egg production as a share of that unfished. Each group matures at one share of its own L∞."""
        own = Ogive(maturity.l50_cm[..., None] * self.stretch, maturity.scale_cm[..., None] * self.stretch)
        eggs = own.at(self.mids_cm) * self.mids_cm**fecundity_power
        fished, unfished = (
            (self._numbers(f, selection, 1.0) * eggs).sum(axis=(1, 2)) for f in (f_over_m, 0.0)
        )
        return fished / unfished


def growth_groups(
    edges_cm: Floats, linf_cm: ArrayLike, m_over_k: ArrayLike, cv_linf: float = 0.1, *, lagged: bool = True
) -> Groups:
    """The groups span ±2 SD of L∞. The classes given are continued down to zero and up past them all."""
    linf, ratio = (np.atleast_1d(each) for each in np.broadcast_arrays(linf_cm, m_over_k))
    stretch = 1 + cv_linf * _DEVIATES
    first, last = np.diff(edges_cm)[[0, -1]]
    largest = np.fmax.reduce(linf, initial=edges_cm[-1] / stretch[-1]) * stretch[-1]
    # Few fish are caught outside the classes given, so very narrow ones need not be repeated there.
    first, last = max(first, edges_cm[0] / _MOST_ADDED), max(last, (largest - edges_cm[-1]) / _MOST_ADDED)
    below = np.maximum(edges_cm[0] - first * np.arange(np.ceil(edges_cm[0] / first - 1e-9), 0, -1), 0.0)
    above = edges_cm[-1] + last * np.arange(1, np.ceil((largest - edges_cm[-1]) / last) + 1)
    edges = np.concatenate([below, edges_cm, above])
    left = np.maximum(1 - edges / (linf[:, None] * stretch)[..., None], 1e-300)
    observed = slice(below.size, below.size + edges_cm.size - 1)
    return Groups(edges, observed, linf, ratio, stretch, -np.diff(np.log(left)), lagged)


@dataclass(frozen=True, eq=False)
class LbsprFit:
    """One value a case; NaN where its inputs had none."""

    selection: Ogive
    f_over_m: Floats


def fit_lbspr(groups: Groups, counts: Floats, start: LbsprFit | None = None) -> LbsprFit:
    """Maximise the multinomial likelihood of the counts, from `start` or else from several rough guesses."""
    shares = np.zeros((groups.linf_cm.size, groups.mids_cm.size))
    shares[:, groups.observed] = counts / counts.sum(axis=-1, keepdims=True)
    if start is None:
        l50_cm = rising_limb_lengths(groups.edges_cm, shares)[1]
        starts = [
            LbsprFit(Ogive.from_l95(later * l50_cm, 1.25 * later * l50_cm), np.array(f_over_m))
            for later, f_over_m in ((1.0, 0.5), (1.1, 2.0), (1.4, 5.0))
        ]
    else:
        starts = [start]
    climbs = [_climb(groups, shares, _pack(groups, each)) for each in starts]
    best = np.argmax(np.nan_to_num([height for _, height in climbs], nan=-np.inf), axis=0)
    return _unpack(groups, np.stack([place for place, _ in climbs])[best, np.arange(best.size)])


def _pack(groups: Groups, fit: LbsprFit) -> Floats:
    l50, l95 = fit.selection.l50_cm / groups.linf_cm, fit.selection.l95_cm / groups.linf_cm
    columns = np.broadcast_arrays(l50, np.log(l95 - l50), np.log1p(np.maximum(fit.f_over_m, 0.0)))
    return np.clip(np.column_stack(columns), _LOWER, _UPPER)


def _unpack(groups: Groups, place: Floats) -> LbsprFit:
    l50_cm, spread_cm = place[:, 0] * groups.linf_cm, np.exp(place[:, 1]) * groups.linf_cm
    return LbsprFit(Ogive.from_l95(l50_cm, l50_cm + spread_cm), np.expm1(place[:, 2]))


def _expected(groups: Groups, place: Floats) -> Floats:
    fit = _unpack(groups, place)
    return groups.catch_shares(fit.f_over_m, fit.selection)


def _climb(groups: Groups, shares: Floats, place: Floats) -> tuple[Floats, Floats]:
    """Damped Fisher scoring on all cases at once. Gives where each ends, and its log-likelihood a fish."""
    expected = _expected(groups, place)
    height = (shares * np.log(expected)).sum(axis=-1)
    damping = np.full(height.size, 1e-2)
    moving = np.flatnonzero(np.isfinite(height))
    for _ in range(_MOST_STEPS):
        if not moving.size:
            break
        some = groups.cases(moving)
        trial = _step(some, shares[moving], place[moving], expected[moving], damping[moving])
        at_trial = _expected(some, trial)
        gain = (shares[moving] * np.log(at_trial)).sum(axis=-1) - height[moving]
        better = moving[gain > 0]
        place[better], expected[better] = trial[gain > 0], at_trial[gain > 0]
        height[better] += gain[gain > 0]
        damping[moving] *= np.where(gain > 0, 0.2, 10.0)
        moving = moving[np.abs(gain) > _SETTLED]
    return np.where(np.isfinite(height)[:, None], place, np.nan), height


def _step(groups: Groups, shares: Floats, place: Floats, expected: Floats, damping: Floats) -> Floats:
    slopes = (
        np.stack([_expected(groups, place + nudge) - expected for nudge in _NUDGE * np.eye(3)], 1) / _NUDGE
    )
    score = (slopes * (shares / expected)[:, None]).sum(axis=-1)
    free = ~(((place <= _LOWER) & (score < 0)) | ((place >= _UPPER) & (score > 0)))
    slopes = slopes * free[..., None]
    # Where far more fish were seen than expected, the expected information alone would overshoot.
    information = (slopes * (np.maximum(shares, expected) / expected**2)[:, None]) @ slopes.transpose(0, 2, 1)
    damped = information * (1 + damping[:, None, None] * np.eye(3)) + 1e-9 * np.eye(3)
    return np.clip(place + np.linalg.solve(damped, (score * free)[..., None])[..., 0], _LOWER, _UPPER)
