"""The logistic curve in length that describes both capture and maturity."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from analyses.arrays import Floats


@dataclass(frozen=True, eq=False)
class Ogive:
    """1/(1 + exp(−(L − l50_cm)/scale_cm)). A scale of zero is a knife edge. Fields may hold draws."""

    l50_cm: Floats
    scale_cm: Floats

    @classmethod
    def knife_edge(cls, l50_cm: ArrayLike) -> "Ogive":
        return cls.from_quartiles(l50_cm, l50_cm, l50_cm)

    @classmethod
    def from_quartiles(cls, l25_cm: ArrayLike, l50_cm: ArrayLike, l75_cm: ArrayLike) -> "Ogive":
        """A knife edge where L25 or L75 is NaN, or they are out of order."""
        spread = np.fmax(np.subtract(l75_cm, l25_cm), 0.0)
        return cls(np.asarray(l50_cm, dtype=np.float64), spread / (2 * np.log(3)))

    @classmethod
    def from_l95(cls, l50_cm: ArrayLike, l95_cm: ArrayLike) -> "Ogive":
        """A knife edge where L95 is NaN or not above L50."""
        spread = np.fmax(np.subtract(l95_cm, l50_cm), 0.0)
        return cls(np.asarray(l50_cm, dtype=np.float64), spread / np.log(19))

    @property
    def l95_cm(self) -> Floats:
        return self.l50_cm + np.log(19) * self.scale_cm

    def at(self, lengths_cm: ArrayLike) -> Floats:
        """The share at each length. Lengths lie on the last axis, after those of the draws."""
        scale = np.maximum(self.scale_cm, 1e-12)[..., None]
        return expit((np.asarray(lengths_cm) - self.l50_cm[..., None]) / scale)


def complete_quartiles(known: Floats, fitted: Floats) -> Floats:
    """L25, L50 and L75, on the first axis, from those that are known (the rest NaN) and a fitted set.

    Two known lengths give the third by symmetry. One alone stretches the fitted set to pass through it.
    """
    l25, l50, l75 = known
    mirrored = np.stack([2 * l50 - l75, (l25 + l75) / 2, 2 * l50 - l25])
    stretch = np.where(np.isnan(known).all(axis=0), 1.0, np.fmax.reduce(known / fitted))
    return np.where(np.isfinite(known), known, np.where(mirrored > 0, mirrored, fitted * stretch))
