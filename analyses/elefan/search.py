"""The global search for ELEFAN's best curve, and maps of the score around it."""

import math
from dataclasses import dataclass

import numpy as np

from analyses.arrays import Floats
from analyses.compiled import on_every_core
from analyses.elefan import _kernels
from analyses.elefan.scoring import Curve, Restructured, explained_peaks

_ISLANDS = 8  # independent searches: a fixed number, so that the core count changes nothing
# A stage of climbing is (climbers, steps, reach in log L∞, times of year tried at each step).
_EXPLORE = np.array([(16, 6, 0.05, 128), (8, 12, 0.03, 128), (4, 20, 0.02, 256)])
_POLISH = np.array([(1, 55, 0.018, 256), (1, 35, 0.008, 512), (1, 35, 0.004, 1024), (1, 30, 0.002, 2048)])
_REFIT = np.array([(10, 8, 0.05, 64), (4, 16, 0.03, 128), (1, 40, 0.015, 256)])
_SCATTERED = 150  # curves with which an island, or a refit, starts
_USUAL_PEAKS = 70  # the table that those numbers suit
_PEAK_WIDTH = 1.4  # peaks closer than this ratio in K are one peak


@dataclass(frozen=True)
class Bounds:
    """The corners of the search. A parameter that is the same in both is held.

    `t_anchor` is either held or searched over the whole year.
    """

    low: Curve
    high: Curve

    def __post_init__(self) -> None:  # not translated
        if not (min(self.low[:2]) > 0 and all(a <= b for a, b in zip(self.low, self.high, strict=True))):
            raise ValueError("L∞ and K must be above zero, and no lower bound above its upper bound")

    @classmethod
    def of(cls, linf_cm: tuple[float, float], k: tuple[float, float], seasonal: bool = False) -> "Bounds":
        return cls(Curve(linf_cm[0], k[0], 0.0), Curve(linf_cm[1], k[1], 1.0, seasonal, seasonal))

    def holding(self, **values: float) -> "Bounds":
        """These bounds with some parameters held. A held amplitude above zero frees `ts`."""
        high = self.high._replace(ts=float(values["c"] > 0)) if "c" in values else self.high
        return Bounds(self.low._replace(**values), high._replace(**values))

    @property
    def corners(self) -> tuple[Floats, Floats]:
        return np.array(self.low, dtype=np.float64), np.array(self.high, dtype=np.float64)

    @property
    def free(self) -> tuple[str, ...]:
        return tuple(name for name, a, b in zip(Curve._fields, self.low, self.high, strict=True) if a < b)

    def touched_by(self, curve: Curve) -> list[tuple[str, float]]:
        """Each bound on L∞ or K that the curve lies on, to 2% of the range in logarithms."""
        touched = []
        for name in ("linf_cm", "k"):
            low, value, high = (getattr(corner, name) for corner in (self.low, curve, self.high))
            margin = 0.02 * np.log(high / low)
            touched += [(name, end) for end in (low, high) if abs(np.log(value / end)) < margin]
        return touched


@dataclass(frozen=True)
class Peak:
    """A curve, with its explained sum of peaks and its Rn."""

    curve: Curve
    esp: float
    rn: float


def search(table: Restructured, bounds: Bounds, seed: int = 1) -> list[Peak]:
    """The best curve within the bounds, then its rivals at other K by falling score.

    Islands scatter curves over the whole range and let ever fewer of the best climb; the best of all
    are then polished. Both run on every core, and the result depends on the seed alone.
    """
    low, high = bounds.corners
    # A table with more peaks has a rougher score, with a narrower summit.
    effort = _effort(bounds) * float(np.clip(table.layout.tops.size / _USUAL_PEAKS, 0.4, 2.7))
    streams = np.random.default_rng(seed).spawn(_ISLANDS)
    explore, polish = _scaled(_EXPLORE, effort), _scaled(_POLISH, effort)

    def island(index: int) -> Floats:
        found = _kernels.scatter(table.layout, low, high, math.ceil(_SCATTERED * effort), streams[index])
        _kernels.climb(table.layout, low, high, found, explore, streams[index])
        return found

    members = _ranked(np.concatenate(on_every_core(island, range(_ISLANDS))))
    on_every_core(
        lambda rank: _kernels.climb(table.layout, low, high, members[rank : rank + 1], polish, streams[rank]),
        range(_ISLANDS),
    )
    return _peaks(table, _curves(_summits(_ranked(members)), bounds))


def refit(table: Restructured, bounds: Bounds, rng: np.random.Generator) -> Curve:
    """One short search of the whole range, on one core: for a bootstrap draw."""
    low, high = bounds.corners
    effort = _effort(bounds)
    members = _kernels.scatter(table.layout, low, high, math.ceil(_SCATTERED * effort), rng)
    _kernels.climb(table.layout, low, high, members, _scaled(_REFIT, effort), rng)
    return Curve(*_curves(members[[members[:, 5].round(9).argmax()]], bounds)[0].tolist())


def response_surface(
    table: Restructured, linfs_cm: Floats, ks: Floats, c: float = 0.0, ts: float = 0.0
) -> Floats:
    """Rn at the best `t_anchor`, with one row a K and one column an L∞. One column is a K-scan."""
    curves = np.empty((ks.size, linfs_cm.size, 5))
    curves[:] = Curve(0, 0, 0.001, c, ts)
    curves[..., 0], curves[..., 1] = linfs_cm, ks[:, None]
    esp = np.empty(curves.shape[:2])
    _kernels.best_anchors(table.layout, curves.reshape(-1, 5), 256, esp.reshape(-1))
    return table.rn(esp)


def _effort(bounds: Bounds) -> float:
    """The work that the free parameters call for, where L∞ and K together are 1."""
    return (0.01, 0.25, 1, 2, 4)[len(set(bounds.free) - {"t_anchor"})]


def _scaled(stages: Floats, effort: float) -> Floats:
    """Stages with `effort` times the steps."""
    return np.column_stack([stages[:, 0], np.ceil(stages[:, 1] * effort), stages[:, 2:]])


def _ranked(members: Floats) -> Floats:
    return members[np.argsort(-members[:, 5].round(9), kind="stable")]


def _summits(ranked: Floats) -> Floats:
    """The members that no other of nearly the same K beats, still in rank."""
    log_k = np.log(ranked[:, 1]) / np.log(_PEAK_WIDTH)
    leaders = np.sort(np.unique(np.floor(8 * log_k), return_index=True)[1])
    beaten = np.tril(np.abs(log_k[leaders, None] - log_k[leaders]) < 1, -1).any(axis=1)
    return ranked[leaders[~beaten]]


def _curves(members: Floats, bounds: Bounds) -> Floats:
    curves = members[:, :5].copy()
    if "t_anchor" in bounds.free:
        _kernels.to_dates(curves)
    return curves


def _peaks(table: Restructured, curves: Floats) -> list[Peak]:
    """Each curve with its score worked out afresh, in the plain way."""
    esp = explained_peaks(table, curves)
    rows = zip(curves.tolist(), esp.tolist(), table.rn(esp).tolist(), strict=True)
    return [Peak(Curve(*curve), explained, rn) for curve, explained, rn in rows]
