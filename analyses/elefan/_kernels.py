"""ELEFAN's compiled loops. They share a file because they call one another (see `kernel`).

A curve is (L∞, K, t_anchor, C, ts). Arrays have one row a sample.

Seasons only bend the clock: with G(t) = t + C/(2π)·sin(2π(t − ts)), a cohort born at b has grown for
G(t) − G(b) years by t, and G(b + 1) = G(b) + 1. So on that clock cohorts are still one year apart.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analyses.arrays import Floats
from analyses.compiled import kernel

Integers = NDArray[np.int64]

_TURN = 2 * math.pi
_LN_20 = -math.log(0.05)
_BITS = 32  # the sweep counts time in whole ticks, 2**32 to the year
_YEAR = 2.0**_BITS
_ANCHOR_BITS = 7
_ANCHORS = 1 << _ANCHOR_BITS  # times of year that the search tries with each curve
K_BANDS = 48
TIE = 1e-9  # scores this close differ only by rounding
_OLDEST = 1e5  # years; keeps ticks within 64 bits whatever K is tried


class Layout(NamedTuple):
    """A restructured table as the kernels read it."""

    edges: Floats
    times: Floats  # years since the start of the first sample's year
    values: Floats  # one column a class, and a last one of zeros
    spans: Integers  # each sample's first class, and one past its last
    peak_of: Integers  # each cell's row in `peaks`, or −1
    peaks: Integers  # sample, first class, one past the last class
    tops: Floats
    life_span: float  # 0: until 95% of L∞, in whole years


@kernel
def _clock(time: float, c: float, ts: float) -> float:
    return time + c / _TURN * math.sin(_TURN * (time - ts)) if c > 0 else time


@kernel
def _date(clock: float, c: float, ts: float) -> float:
    """The time of year at which `_clock` reads `clock`."""
    time, step = clock, c / _TURN
    while step > 1e-13:
        step /= 2
        time += step if _clock(time, c, ts) < clock else -step
    return time % 1.0


@kernel
def _oldest(life_span: float, k: float) -> float:
    return min(life_span if life_span > 0 else np.ceil(_LN_20 / k), _OLDEST)


@kernel
def explained(table: Layout, curves: Floats, esp: Floats) -> None:
    """Each curve's explained sum of peaks. A sample costs one exponential."""
    edges, times, values, spans, peak_of, _, tops, life_span = table
    for row in range(curves.shape[0]):
        linf, k, anchor, c, ts = (
            curves[row, 0],
            curves[row, 1],
            curves[row, 2],
            curves[row, 3],
            curves[row, 4],
        )
        yearly, oldest, birth = math.exp(-k), _oldest(life_span, k), _clock(anchor, c, ts)
        total = 0.0
        for s in range(times.size):
            years = np.ceil(times[s] - anchor) - 1
            age = times[s] - anchor - years
            left = math.exp(-k * (_clock(times[s], c, ts) - birth - years))
            j, end = spans[s, 0], spans[s, 1]
            smallest, largest = edges[j], edges[end]
            per_cm = (end - j) / (largest - smallest)
            last_peak, credited = -1, 0.0
            while age <= oldest:
                length = linf * (1 - left)
                age += 1
                left *= yearly
                if length >= largest:
                    break
                if length < smallest:
                    continue
                j = min(spans[s, 0] + int((length - smallest) * per_cm), end - 1)  # right if classes are even
                while length < edges[j]:
                    j -= 1
                while length >= edges[j + 1]:
                    j += 1
                peak = peak_of[s, j]
                if peak >= 0 and peak == last_peak:
                    total += tops[peak] - credited
                    credited = tops[peak]
                else:
                    last_peak, credited = peak, values[s, j]
                    total += credited
            esp[row] = total


@kernel
def _slot(tick: int) -> np.uint64:
    """The last anchor at which a cohort is born by this time of year. Unsigned, it indexes faster."""
    return np.uint64((tick >> (_BITS - _ANCHOR_BITS)) & (_ANCHORS - 1))


@kernel
def _sweep(table: Layout, curve: Floats, changes: Floats, ages: Integers, clocks: Integers) -> float:
    """The best ESP over _ANCHORS evenly spaced anchors.

    curve[2] is the first anchor, on the growth clock, and is replaced by the best. ESP is a step
    function of the anchor, with a step wherever a cohort crosses a class limit. Summing the steps scores
    every anchor for about the cost of five.
    """
    edges, times, values, spans, _, peaks, tops, life_span = table
    linf, k, first_anchor, c, ts = curve[0], curve[1], curve[2], curve[3], curve[4]
    oldest, year = _oldest(life_span, k), 1 << _BITS
    for j in range(edges.size):
        age = min(-math.log(1 - edges[j] / linf) / k, _OLDEST) if edges[j] < linf else _OLDEST
        ages[j] = int(age * _YEAR)
    for i in range(_ANCHORS):
        changes[i] = 0.0
    total = 0.0
    for s in range(times.size):
        clock = _clock(times[s], c, ts)
        now = int((clock - first_anchor) * _YEAR)
        limit = int((clock - _clock(times[s] - oldest, c, ts) if life_span > 0 else oldest) * _YEAR)
        clocks[s, 0], clocks[s, 1] = now, limit
        before = 0.0
        for j in range(np.uint64(spans[s, 0]), np.uint64(spans[s, 1] + 1)):
            if ages[j] >= limit:
                total -= before * ((now - limit) >> _BITS)
                changes[_slot(now - limit)] += before
                break
            tick, size, before = now - ages[j], values[s, j] - before, values[s, j]
            total += size * (tick >> _BITS)
            changes[_slot(tick)] -= size
    for peak in range(tops.size):  # a peak wider than a year's growth may be hit twice
        s, first, end = peaks[peak, 0], peaks[peak, 1], peaks[peak, 2]
        now, limit = clocks[s, 0], clocks[s, 1]
        young, old = ages[first], min(ages[end], limit)
        if old - young <= year:
            continue
        # Ages from `alone` to `shared` are the peak's only hit. The others give way to one top.
        alone, shared = min(old - year, young + year), young + year
        total += tops[peak] * (((now - young) >> _BITS) - ((now - alone) >> _BITS))
        changes[_slot(now - young)] -= tops[peak]
        changes[_slot(now - alone)] += tops[peak]
        before = 0.0
        for j in range(first, end + 1):
            size, age = values[s, j] * (j < end) - before, min(ages[j], limit)
            was, becomes = now - age, now - min(max(age, alone), shared)
            total += size * ((becomes >> _BITS) - (was >> _BITS))
            changes[_slot(was)] += size
            changes[_slot(becomes)] -= size
            before += size
    best, at = total, 0
    for i in range(_ANCHORS - 1):
        total += changes[i]
        if total > best + TIE:
            best, at = total, i + 1
    curve[2] = first_anchor + at / _ANCHORS
    return best


@kernel
def best_anchors(table: Layout, curves: Floats, esp: Floats) -> None:
    """Give each curve its best time of year, the first being its own, and score it."""
    changes = np.empty(_ANCHORS)
    ages, clocks = np.empty(table.edges.size, np.int64), np.empty((table.times.size, 2), np.int64)
    for row in range(curves.shape[0]):
        curve = curves[row]
        curve[2] = _clock(curve[2], curve[3], curve[4])
        esp[row] = _sweep(table, curve, changes, ages, clocks)
        curve[2] = _date(curve[2], curve[3], curve[4])


@kernel
def _breed(units: Floats, parent: int, rng: np.random.Generator, child: Floats) -> None:
    """A step of differential evolution in the unit box. ts (the last side) wraps around."""
    size = units.shape[0]
    base, one = int(rng.random() * size), int(rng.random() * size)
    other = (one + 1 + int(rng.random() * (size - 1))) % size
    base = parent if rng.random() < 0.5 else base
    scale = 0.7 * rng.random() ** 2 + 0.01
    for side in range(4):
        value = units[base, side] + scale * (units[one, side] - units[other, side])
        value = value % 1.0 if side == 3 else abs(value)
        child[side] = min(value, 2 - value)


@kernel
def evolve(
    table: Layout, low: Floats, high: Floats, effort: tuple[int, int, int], rng: np.random.Generator
) -> Floats:
    """Search between two curves. Returns the best (curve, ESP) met in each of K_BANDS even bands of log K.

    effort: the population, the rounds that scatter it afresh, and the rounds that breed it. Each
    member is scattered within its own slice of log K, so breeding starts from every peak.
    """
    size, scattered, bred = effort
    changes = np.empty(_ANCHORS)
    ages, clocks = np.empty(table.edges.size, np.int64), np.empty((table.times.size, 2), np.int64)
    units, scores = np.empty((size, 4)), np.full(size, -np.inf)
    best = np.full((K_BANDS, 6), -np.inf)
    unit, curves, exact = rng.random(4), np.empty((1, 5)), np.empty(1)
    curve, log_k_range, sweeping = curves[0], math.log(high[1] / low[1]), high[2] > low[2]
    for turn in range(scattered + bred):
        for member in range(size):
            if turn < scattered:
                unit[0], unit[1] = (turn + rng.random()) / scattered, (member + rng.random()) / size
                unit[2], unit[3] = rng.random(), rng.random()
            else:
                _breed(units, member, rng, unit)
            curve[0] = low[0] + unit[0] * (high[0] - low[0])
            curve[1] = low[1] * math.exp(unit[1] * log_k_range)
            curve[2] = rng.random() / _ANCHORS if sweeping else low[2]
            curve[3] = low[3] + unit[2] * (high[3] - low[3])
            curve[4] = low[4] + unit[3] * (high[4] - low[4])
            if sweeping:
                esp = _sweep(table, curve, changes, ages, clocks)
            else:
                explained(table, curves, exact)
                esp = exact[0]
            if esp >= scores[member] - TIE:
                scores[member] = esp
                for side in range(4):
                    units[member, side] = unit[side]
            band = min(int(unit[1] * K_BANDS), K_BANDS - 1)
            if esp > best[band, 5] + TIE:
                best[band, 5] = esp
                for side in range(5):
                    best[band, side] = curve[side]
    for band in range(K_BANDS):
        if sweeping and best[band, 5] > -np.inf:
            best[band, 2] = _date(best[band, 2], best[band, 3], best[band, 4])
    return best
