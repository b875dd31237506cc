"""The global search for ELEFAN's best curve, and maps of the score around it."""

from dataclasses import dataclass

import numpy as np

from analyses.arrays import Floats
from analyses.compiled import on_every_core
from analyses.elefan import _kernels
from analyses.elefan.scoring import Curve, Restructured, explained_peaks

_ISLANDS = 4  # independent searches: a fixed number, so that the core count changes nothing
_PEAK_WIDTH = 1.4  # peaks closer than this ratio in K are one peak


@dataclass(frozen=True)
class Bounds:
    """The corners of the search. A parameter that is the same in both is held.

    `t_anchor` is either held or searched over the whole year.
    """

    low: Curve
    high: Curve

    def __post_init__(self) -> None:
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

    Differential evolution runs on every core. The result depends on the seed alone.
    """
    effort = _effort(bounds, thorough=True)

    def island(index: int) -> Floats:
        return _evolve(table, bounds, effort, np.random.default_rng([seed, index]))

    curves = np.concatenate(on_every_core(island, range(_ISLANDS)))[:, :5]
    return _peaks(table, curves)


def refit(table: Restructured, bounds: Bounds, rng: np.random.Generator) -> Curve:
    """One short search of the whole range, on one core: for a bootstrap draw."""
    found = _evolve(table, bounds, _effort(bounds, thorough=False), rng)
    return Curve(*found[found[:, 5].argmax(), :5].tolist())


def response_surface(
    table: Restructured, linfs_cm: Floats, ks: Floats, c: float = 0.0, ts: float = 0.0
) -> Floats:
    """Rn at the best `t_anchor`, with one row a K and one column an L∞. One column is a K-scan."""
    curves = np.empty((ks.size, linfs_cm.size, 5))
    curves[:] = Curve(0, 0, 0.001, c, ts)
    curves[..., 0], curves[..., 1] = linfs_cm, ks[:, None]
    esp = np.empty(curves.shape[:2])
    _kernels.best_anchors(table.layout, curves.reshape(-1, 5), esp.reshape(-1))
    return table.rn(esp)


def _effort(bounds: Bounds, thorough: bool) -> tuple[int, int, int]:
    """The population, and its rounds of scattering and of breeding."""
    sides = len(set(bounds.free) - {"t_anchor"})
    if sides < 2:
        return (16, 10, 10) if sides else (4, 1, 0)
    more = 1 if sides == 2 else 3
    return (24, 20 * more, 30 * more) if thorough else (16, 10 * more, 15 * more)


def _evolve(
    table: Restructured, bounds: Bounds, effort: tuple[int, int, int], rng: np.random.Generator
) -> Floats:
    low, high = (np.array(corner, dtype=np.float64) for corner in (bounds.low, bounds.high))
    found = _kernels.evolve(table.layout, low, high, effort, rng)
    return found[np.isfinite(found[:, 5])]


def _peaks(table: Restructured, curves: Floats) -> list[Peak]:
    """The curves that no other of nearly the same K beats, by falling score."""
    esp = explained_peaks(table, curves)
    order = np.argsort(-esp.round(9), kind="stable")
    log_k = np.log(curves[order, 1])
    beaten = np.tril(np.abs(log_k[:, None] - log_k) < np.log(_PEAK_WIDTH), -1).any(axis=1)
    return [
        Peak(Curve(*curves[row].tolist()), float(esp[row]), float(table.rn(esp[row])))
        for row in order[~beaten]
    ]
