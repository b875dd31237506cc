"""What an analysis sees of the assessment so far."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, overload

import numpy as np

from analyses.arrays import Floats
from analyses.lengths import LengthFrequency
from plugins.findings import Finding
from plugins.snapshot import Snapshot
from plugins.stock import Stock

SUPPLIED = "supplied"


@dataclass(frozen=True, eq=False)
class Estimate:
    """A settled estimate. `source` is the analysis that gave it, or "supplied"."""

    value: float
    source: str
    draws: Floats | None = None
    interval: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Context:
    """The snapshot, and the estimates, products and findings so far. Analyses only read it."""

    snapshot: Snapshot
    method: str
    seed: int
    draw_count: int
    analysis: str = ""
    estimates: dict[str, Estimate] = field(default_factory=dict)
    products: dict[str, Any] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    # Every analysis's own values by its name, those that lost to another's included.
    opinions: dict[str, dict[str, float]] = field(default_factory=dict)
    # Call with the share of this analysis's work that is done, from any thread.
    progress: Callable[[float], None] = lambda share: None
    # Given by the pipeline: runs the named analysis on a context, and returns its estimates.
    repeat: Callable[[str, "Context"], dict[str, Estimate]] = lambda name, context: {}

    @property
    def stock(self) -> Stock:
        return self.snapshot.stock

    @property
    def lfq(self) -> LengthFrequency:
        """The length table. Put "lfq" in `needs`."""
        return self.products["lfq"]

    def resampled_lfq(self, index: int) -> LengthFrequency:
        """The table of one bootstrap draw, the same for every analysis: the same classes, with the
        samples, their surveys and their fish drawn again."""
        return self.products["bootstrap"].table(index)

    def has(self, name: str) -> bool:
        return name in self.estimates or name in self.products

    def __getitem__(self, name: str) -> float:
        return self.estimates[name].value

    @overload
    def get(self, name: str, default: float) -> float: ...
    @overload
    def get(self, name: str, default: float | None = None) -> float | None: ...
    def get(self, name: str, default: float | None = None) -> float | None:
        return self[name] if name in self.estimates else default

    def source(self, name: str) -> str | None:
        return self.estimates[name].source if name in self.estimates else None

    def varies(self, name: str) -> bool:
        return name in self.estimates and self.estimates[name].draws is not None

    def draws(self, name: str, default: Floats | float = np.nan) -> Floats:
        """One value a draw, NaN where the draw failed. An exact estimate repeats its value, and one
        that is not settled gives `default`."""
        estimate = self.estimates.get(name)
        if estimate is not None and estimate.draws is not None:
            return estimate.draws
        return np.full(self.draw_count, default if estimate is None else estimate.value, dtype=np.float64)

    def rng(self, *key: int) -> np.random.Generator:
        """A random stream that depends only on the seed, the analysis's name and `key`."""
        return np.random.default_rng([self.seed, zlib.crc32(self.analysis.encode()), len(key), *key])

    def assuming(self, changed: dict[str, Estimate], *following: str) -> "Context":
        """This context with some estimates changed, and with those in `following` worked out again by
        the analyses that gave them. Supplied ones stay as they are."""
        sources = {self.estimates[name].source for name in following if name in self.estimates} - {SUPPLIED}
        kept = {name: each for name, each in self.estimates.items() if each.source not in sources}
        other = replace(self, estimates=kept | changed, progress=lambda share: None)
        for source in sorted(sources, key=list(self.opinions).index):
            other = replace(other, estimates=self.repeat(source, other) | other.estimates)
        return other

    def at_draw(self, index: int) -> "Context":
        """This context with each estimate at its value in one draw."""
        estimates = {}
        for name, estimate in self.estimates.items():
            if estimate.draws is None:
                estimates[name] = estimate
            elif np.isfinite(estimate.draws[index]):
                estimates[name] = Estimate(float(estimate.draws[index]), estimate.source)
        return replace(self, estimates=estimates, draw_count=0, progress=lambda share: None)
