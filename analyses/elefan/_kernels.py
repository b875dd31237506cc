"""ELEFAN's compiled loops. They share a file because they call one another (see `kernel`).

A curve is (L∞, K, t_anchor, C, ts), and a member of the search is a curve and its ESP.
Arrays have one row a sample.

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
POINT = 2.0**40  # and scores in whole parts of a point, whose sums are exact in any order, and quick
_FIRST_ANCHORS = 64  # times of year tried with each scattered curve
_GOLDEN = (math.sqrt(5) - 1) / 2
_TIE = 1e-9  # scores this close differ only by rounding
_OLDEST = 1e5  # years; keeps ticks within 64 bits whatever K is tried


class Layout(NamedTuple):
    """A restructured table as the kernels read it."""

    edges: Floats
    times: Floats  # years since the start of the first sample's year
    values: Floats  # one column a class, and a last one of zeros
    steps: Integers  # the rise in value into each class, in parts of a `POINT`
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
    edges, times, values, _, spans, peak_of, _, tops, life_span = table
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
def _slot(tick: int, shift: int) -> np.uint64:
    """The last anchor at which a cohort is born by this time of year. Unsigned, it indexes faster."""
    return np.uint64((tick & ((1 << _BITS) - 1)) >> shift)


@kernel
def _whole(value: float) -> int:
    return int(np.rint(value * POINT))


@kernel
def _sweep(table: Layout, curve: Floats, changes: Integers, ages: Integers, clocks: Integers) -> float:
    """The best ESP over `changes.size` (a power of two) evenly spaced anchors.

    curve[2] is the first anchor, on the growth clock, and is replaced by the best. ESP is a step
    function of the anchor, with a step wherever a cohort crosses a class limit. Summing the steps scores
    every anchor for about the cost of five.
    """
    edges, times, values, steps, spans, _, peaks, tops, life_span = table
    linf, k, first_anchor, c, ts = curve[0], curve[1], curve[2], curve[3], curve[4]
    oldest, year = _oldest(life_span, k), 1 << _BITS
    shift = _BITS - int(math.log2(changes.size) + 0.5)
    for j in range(edges.size):
        age = min(-math.log(1 - edges[j] / linf) / k, _OLDEST) if edges[j] < linf else _OLDEST
        ages[j] = int(age * _YEAR)
    for i in range(changes.size):
        changes[i] = 0
    total = 0  # it may wrap around on the way, which leaves the sum right
    alive = 0  # the class limits that a cohort lives to cross
    for s in range(times.size):
        clock = _clock(times[s], c, ts)
        now = int((clock - first_anchor) * _YEAR)
        limit = int((clock - _clock(times[s] - oldest, c, ts) if life_span > 0 else oldest) * _YEAR)
        clocks[s, 0], clocks[s, 1] = now, limit
        while alive < ages.size and ages[alive] < limit:
            alive += 1
        while alive > 0 and ages[alive - 1] >= limit:
            alive -= 1
        first, end = spans[s, 0], spans[s, 1] + 1
        reached = min(alive, end)
        for j in range(np.uint64(first), np.uint64(reached)):
            tick, size = now - ages[j], steps[s, j]
            total += size * (tick >> _BITS)
            changes[_slot(tick, shift)] -= size
        if first < reached < end:
            last = _whole(values[s, reached - 1])
            total -= last * ((now - limit) >> _BITS)
            changes[_slot(now - limit, shift)] += last
    for peak in range(tops.size):  # a peak wider than a year's growth may be hit twice
        s, first, end = peaks[peak, 0], peaks[peak, 1], peaks[peak, 2]
        if ages[np.uint64(end)] - ages[np.uint64(first)] <= year:
            continue
        now, limit = clocks[s, 0], clocks[s, 1]
        young, old = ages[first], min(ages[end], limit)
        if old - young <= year:
            continue
        # Ages from `alone` to `shared` are the peak's only hit. The others give way to one top.
        alone, shared, top = min(old - year, young + year), young + year, _whole(tops[peak])
        total += top * (((now - young) >> _BITS) - ((now - alone) >> _BITS))
        changes[_slot(now - young, shift)] -= top
        changes[_slot(now - alone, shift)] += top
        before = 0
        for j in range(first, end + 1):
            size, age = _whole(values[s, j]) * (j < end) - before, min(ages[j], limit)
            was, becomes = now - age, now - min(max(age, alone), shared)
            total += size * ((becomes >> _BITS) - (was >> _BITS))
            changes[_slot(was, shift)] += size
            changes[_slot(becomes, shift)] -= size
            before += size
    best = total
    for i in range(changes.size):  # each change gives way to the score before it
        changes[i], best, total = total, max(best, total), total + changes[i]
    at, good_enough = 0, best - _whole(_TIE)
    while changes[np.uint64(at)] < good_enough:
        at += 1
    curve[2] = first_anchor + at / changes.size
    return changes[at] / POINT


@kernel
def _workspace(table: Layout, anchors: int) -> tuple[Integers, Integers, Integers]:
    ages, clocks = np.empty(table.edges.size, np.int64), np.empty((table.times.size, 2), np.int64)
    return np.empty(anchors, np.int64), ages, clocks


@kernel
def best_anchors(table: Layout, curves: Floats, anchors: int, esp: Floats) -> None:
    """Score each curve at its best anchor, which it takes on the growth clock (see `to_dates`)."""
    changes, ages, clocks = _workspace(table, anchors)
    for row in range(curves.shape[0]):
        esp[row] = _sweep(table, curves[row], changes, ages, clocks)


@kernel
def to_dates(curves: Floats) -> None:
    """Turn anchors that a sweep left on the growth clock into times of year."""
    for row in range(curves.shape[0]):
        curves[row, 2] = _date(curves[row, 2], curves[row, 3], curves[row, 4])


@kernel
def scatter(table: Layout, low: Floats, high: Floats, size: int, rng: np.random.Generator) -> Floats:
    """Members spread evenly between two curves, on a lattice in L∞ and log K that is shifted at random."""
    curves, members = np.empty((size, 5)), np.empty((size, 6))
    across, up, sweeping = rng.random(), rng.random(), high[2] > low[2]
    for row in range(size):
        curves[row, 0] = low[0] + (across + row * _GOLDEN) % 1.0 * (high[0] - low[0])
        curves[row, 1] = low[1] * (high[1] / low[1]) ** ((row + up) / size)
        curves[row, 2] = rng.random() / _FIRST_ANCHORS if sweeping else low[2]
        for side in (3, 4):
            curves[row, side] = low[side] + rng.random() * (high[side] - low[side])
    esp = np.empty(size)
    if sweeping:
        best_anchors(table, curves, _FIRST_ANCHORS, esp)
    else:
        explained(table, curves, esp)
    for row in range(size):
        members[row, 5] = esp[row]
        for side in range(5):
            members[row, side] = curves[row, side]
    return members


@kernel
def _stride(
    here: Floats, low: Floats, high: Floats, reach: float, rng: np.random.Generator, to: Floats
) -> None:
    """A random step of up to about `reach` in log L∞, mostly along the ridges of the score.

    On a ridge, the age at some length stays the same. Ridges are narrower where K is low.
    """
    size = reach * math.exp(-3 * rng.random())
    to[0] = min(max(here[0] * (1 + size * (4 * rng.random() - 2)), low[0]), high[0])
    pivot = min(here[0], to[0]) * (0.5 + 0.45 * rng.random())
    k = here[1] * math.log(1 - pivot / to[0]) / math.log(1 - pivot / here[0])
    to[1] = min(max(k * (1 + size * min(here[1], 1.5) * (8 * rng.random() - 4)), low[1]), high[1])
    if high[3] > low[3]:
        to[3] = min(max(here[3] + size * (24 * rng.random() - 12), low[3]), high[3])
    if high[4] > low[4]:
        to[4] = (here[4] + size * (12 * rng.random() - 6)) % 1.0


@kernel
def climb(
    table: Layout, low: Floats, high: Floats, members: Floats, stages: Floats, rng: np.random.Generator
) -> None:
    """Improve the members in place. Each stage is (climbers, steps, reach, anchors).

    The best members climb in each stage, taking any step that is no worse, and so cross flat ground.
    """
    trials, exact, sweeping = np.empty((1, 5)), np.empty(1), high[2] > low[2]
    trial = trials[0]
    for stage in range(stages.shape[0]):
        changes, ages, clocks = _workspace(table, int(stages[stage, 3]))
        taken = np.zeros(members.shape[0], np.bool_)
        for _ in range(min(int(stages[stage, 0]), members.shape[0])):
            member = members[_take_best(members, taken)]
            for side in range(5):
                trial[side] = member[side]
            for _ in range(int(stages[stage, 1])):
                _stride(member, low, high, stages[stage, 2], rng, trial)
                if sweeping:
                    trial[2] = rng.random() / changes.size
                    exact[0] = _sweep(table, trial, changes, ages, clocks)
                else:
                    explained(table, trials, exact)
                if exact[0] >= member[5] - _TIE:
                    member[5] = exact[0]
                    for side in range(5):
                        member[side] = trial[side]


@kernel
def _take_best(members: Floats, taken: NDArray[np.bool_]) -> int:
    best = -1
    for row in range(taken.size):
        if not taken[row] and (best < 0 or members[row, 5] > members[best, 5] + _TIE):
            best = row
    taken[best] = True
    return best
