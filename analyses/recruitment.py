"""The recruitment pattern: fish projected back along the growth curve to the month of length zero."""

import functools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from analyses.arrays import CannotEstimate, Floats
from analyses.growth import age_at_length, growing_time
from analyses.lengths import LengthFrequency

MONTH_EDGES = np.linspace(0, 1, 13)
_PEAKS = np.arange(48) / 48
_SPREADS = np.array([0.03, 0.045, 0.06, 0.08, 0.1, 0.125, 0.15, 0.18, 0.22])  # years
# A second pulse must stand this far from the first, be this large, and leave this share of the misfit.
_LEAST_GAP, _LEAST_SHARE, _MOST_MISFIT = 0.25, 0.15, 0.35


@dataclass(frozen=True)
class Pulse:
    """A normal curve wrapped around the year: its peak (0 to 1), SD in years, and share of recruits."""

    peak: float
    sd: float
    share: float

    def by_month(self) -> Floats:
        return self.share * _wrapped(np.array([self.peak]), np.array([self.sd]))[0]


@dataclass(frozen=True)
class Pulses:
    """Pulses, the larger first, over an even background that holds the remaining share."""

    pulses: tuple[Pulse, ...]
    misfit: float

    def by_month(self) -> Floats:
        background = 1 - sum(pulse.share for pulse in self.pulses)
        return sum((pulse.by_month() for pulse in self.pulses), np.full(12, background / 12))


def recruitment_pattern(
    lfq: LengthFrequency,
    linf_cm: float,
    k: float,
    c: float = 0.0,
    ts: float = 0.0,
    t0: float = 0.0,
    largest_share: float = 0.8,
) -> Floats:
    """The share of recruits in each twelfth of the year, from January (Pauly 1982).

    Each class of each sample is spread over the dates at which its fish were of age zero, and weighted by
    its share of the sample over Δt, the time taken to grow through it. With `t0` at 0 those are the dates
    of length zero. Classes beyond `largest_share` of L∞ say too little about age, and are left out.
    """
    classes = int(np.sum(lfq.edges_cm[1:] <= largest_share * linf_cm))
    if not lfq.counts[:classes].any():
        raise CannotEstimate(
            "no-young-fish",
            "No fish is under {share:.0%} of L∞, and larger ones cannot be traced to a month. "
            "Measure the small fish too, and check L∞.",
            share=largest_share,
        )
    ages = age_at_length(lfq.edges_cm[: classes + 1], linf_cm, k)
    # On the clock of growth, seasons vanish and only the months are uneven.
    months = growing_time(MONTH_EDGES + t0, 0, c, ts)
    born = growing_time(lfq.times, 0, c, ts) - ages[:, None] - months[0]
    years, within = np.divmod(born[..., None], 1)
    spent = years * np.diff(months) + np.clip(within - (months[:-1] - months[0]), 0, np.diff(months))
    shares = lfq.counts[:classes] / np.maximum(lfq.counts.sum(axis=0), 1e-300)
    pattern = np.einsum("cs,csm->m", shares / np.diff(ages)[:, None] ** 2, spent[:-1] - spent[1:])
    pattern = np.maximum(pattern, 0)
    return pattern / pattern.sum()


def fit_pulses(pattern: Floats, count: int | None = None) -> Pulses:
    """One or two pulses by least squares, to the nearest week. Without `count`, two only if clearly so.

    An even pattern has none.
    """
    peaks, spreads, shapes, products = _shapes()
    departures = pattern - 1 / 12
    matches, total = shapes @ departures, float(departures @ departures)
    if total < 1e-12:
        return Pulses((), 0.0)
    sizes = np.diag(products)
    shares = np.clip(matches / sizes, 0, 1)
    misfits = total - 2 * shares * matches + shares**2 * sizes
    best = misfits.argmin()
    one = Pulses((Pulse(peaks[best], spreads[best], shares[best]),), misfits[best])
    two = None if count == 1 else _two_pulses(matches, total)
    if two is None:
        return one
    first, second = two.pulses
    fitted = two.by_month()
    summits = np.sum((fitted > np.roll(fitted, 1)) & (fitted >= np.roll(fitted, -1)))
    clear = second.share >= _LEAST_SHARE * (first.share + second.share) and summits > 1
    return two if count == 2 or (clear and two.misfit <= _MOST_MISFIT * one.misfit) else one


def _two_pulses(matches: Floats, total: float) -> Pulses | None:
    """The best of all pairs of shapes, each pair solved exactly for its two shares."""
    peaks, spreads, _, products = _shapes()
    first, second = _pairs()
    aa, bb, ab = products.diagonal()[first], products.diagonal()[second], products[first, second]
    determinant = np.maximum(aa * bb - ab**2, 1e-18)
    a = (bb * matches[first] - ab * matches[second]) / determinant
    b = (aa * matches[second] - ab * matches[first]) / determinant
    if not np.any(positive := (a > 0) & (b > 0)):
        return None
    a, b = np.array([a, b]) / np.maximum(a + b, 1)
    misfits = (
        total - 2 * (a * matches[first] + b * matches[second]) + a * a * aa + 2 * a * b * ab + b * b * bb
    )
    best = np.where(positive, misfits, np.inf).argmin()
    pair = [
        Pulse(peaks[row[best]], spreads[row[best]], share[best]) for row, share in ((first, a), (second, b))
    ]
    return Pulses(tuple(sorted(pair, key=lambda pulse: -pulse.share)), misfits[best])


@functools.cache
def _shapes() -> tuple[Floats, Floats, Floats, Floats]:
    """Every peak with every spread, its monthly departures from an even year, and their inner products."""
    peaks, spreads = (grid.ravel() for grid in np.meshgrid(_PEAKS, _SPREADS))
    shapes = _wrapped(peaks, spreads) - 1 / 12
    return peaks, spreads, shapes, shapes @ shapes.T


@functools.cache
def _pairs() -> tuple[NDArray[np.intp], ...]:
    peaks = _shapes()[0]
    return np.nonzero(np.triu(np.abs((peaks[:, None] - peaks + 0.5) % 1 - 0.5) >= _LEAST_GAP))


def _wrapped(peaks: Floats, spreads: Floats) -> Floats:
    edges = MONTH_EDGES + np.arange(-2, 3)[:, None, None]
    return np.diff(ndtr((edges - peaks[:, None]) / spreads[:, None])).sum(axis=0)
