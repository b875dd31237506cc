"""The selection curves of gillnets and trawls, from experiments (Sparre and Venema 1998, chapter 6).

Catches have one row a length class, and one column a mesh, or the cover and then the codend.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, softmax

from analyses.arrays import CannotEstimate, Floats
from analyses.ogives import Ogive
from analyses.regression import LineFit, fit_line

_LEAST_SHARED_CLASSES = 3
_NEWTON_STEPS = 60


@dataclass(frozen=True)
class GillnetCurve:
    """Each mesh has a bell curve of height 1 and SD `sd_cm`, centred on `factor` times the mesh."""

    factor: float
    sd_cm: float

    def at(self, lengths_cm: ArrayLike, meshes_cm: Floats) -> Floats:
        """One row a length, and one column a mesh."""
        return np.exp(-((np.subtract.outer(lengths_cm, self.factor * meshes_cm) / self.sd_cm) ** 2) / 2)


def log_ratios(rates: Floats) -> Floats:
    """ln(larger mesh's catch / smaller's), one row a pair of neighbours. NaN where either is empty."""
    return np.diff(np.log(np.where(rates > 0, rates, np.nan)), axis=1).T


def holt(lengths_cm: Floats, meshes_cm: Floats, catches: Floats, efforts: Floats) -> GillnetCurve:
    """Holt's (1963) regression of the log ratio on length, combined over the pairs of rising meshes."""
    ratios = log_ratios(catches / efforts)
    lines = fit_line(lengths_cm, ratios, np.isfinite(ratios))
    usable = (lines.n >= _LEAST_SHARED_CLASSES) & (lines.slope > 0) & (lines.intercept < 0)
    if not usable.any():
        raise _no_gillnet_curve()
    sums, gaps = (meshes_cm[1:] + meshes_cm[:-1])[usable], np.diff(meshes_cm)[usable]
    slopes, crossings = lines.slope[usable], -lines.intercept[usable] / lines.slope[usable]
    variance = np.mean(2 * crossings / sums * gaps / slopes)
    return GillnetCurve(float(2 * crossings @ sums / (sums @ sums)), float(np.sqrt(variance)))


def gillnet_likelihood(
    lengths_cm: Floats, meshes_cm: Floats, catches: Floats, efforts: Floats
) -> GillnetCurve:
    """The same curves, fitted to how each class's fish divide among the meshes (Millar and Holst 1997).

    A mesh's log share is linear in L·m and m², with the coefficients factor/σ² and −factor²/(2σ²).
    """
    terms = np.stack(np.broadcast_arrays(np.outer(lengths_cm, meshes_cm), -(meshes_cm**2)), axis=-1)
    found = _fit_shares(terms, catches, np.log(efforts))
    if not (found > 0).all():
        raise _no_gillnet_curve()
    factor = 2 * found[1] / found[0]
    return GillnetCurve(float(factor), float(np.sqrt(factor / found[0])))


def gillnet_shares(curve: GillnetCurve, lengths_cm: Floats, meshes_cm: Floats, efforts: Floats) -> Floats:
    """How the curve divides each class's fish among the meshes."""
    distances = np.subtract.outer(lengths_cm, curve.factor * meshes_cm) / curve.sd_cm
    return softmax(np.log(efforts) - distances**2 / 2, axis=1)


def _no_gillnet_curve() -> CannotEstimate:
    return CannotEstimate(
        "gillnet-no-curve",
        "It needs two meshes whose catches overlap in {least} or more length classes, with "
        "longer fish in the larger mesh. Check the meshes' labels, or fish closer sizes side by side.",
        least=_LEAST_SHARED_CLASSES,
    )


def trawl_regression(lengths_cm: Floats, catches: Floats) -> Ogive:
    """The logit of the share retained, regressed on length where both cover and codend hold fish."""
    logits = log_ratios(catches)[0]
    line: LineFit = fit_line(lengths_cm, logits, np.isfinite(logits))
    enough = line.n >= _LEAST_SHARED_CLASSES
    return _ogive(float(line.intercept), float(line.slope) if enough else np.nan)


def trawl_likelihood(lengths_cm: Floats, catches: Floats) -> Ogive:
    """Logistic regression of every fish's fate on its length."""
    terms = np.zeros((*catches.shape, 2))
    terms[:, 1, 0], terms[:, 1, 1] = 1.0, lengths_cm
    return _ogive(*_fit_shares(terms, catches, np.zeros(2)))


def trawl_shares(ogive: Ogive, lengths_cm: Floats) -> Floats:
    """How the ogive divides each class's fish between the cover and the codend."""
    return expit(np.outer((lengths_cm - ogive.l50_cm) / ogive.scale_cm, [-1, 1]))


def _ogive(intercept: float, slope: float) -> Ogive:
    if not (slope > 0 and -intercept > np.log(3)):
        raise CannotEstimate(
            "trawl-no-curve",
            "It needs {least} or more length classes with fish in both cover and codend, "
            "and a share in the codend that rises from under a quarter. Check that the two are not swapped, "
            "and measure more small fish.",
            least=_LEAST_SHARED_CLASSES,
        )
    return Ogive(np.asarray(-intercept / slope), np.asarray(1 / slope))


def _fit_shares(terms: Floats, catches: Floats, offsets: Floats) -> Floats:
    """Multinomial regression by Newton's method: log shares are `terms` @ coefficients + `offsets`.

    NaN where too few classes are divided, as the likelihood may then have no top.
    """
    coefficients, totals = np.zeros(terms.shape[-1]), catches.sum(axis=1, keepdims=True)
    if np.sum(np.count_nonzero(catches, axis=1) > 1) >= _LEAST_SHARED_CLASSES:
        for _ in range(_NEWTON_STEPS):
            shares = softmax(terms @ coefficients + offsets, axis=1)
            centred = terms - np.einsum("lm,lmp->lp", shares, terms)[:, None]
            score = np.einsum("lm,lmp->p", catches, centred)
            step = np.linalg.pinv(np.einsum("lm,lmp,lmq->pq", totals * shares, centred, centred)) @ score
            # Far from the top, a step is held to one that changes the fish's log shares by about one.
            coefficients = coefficients + step / max(1.0, np.sqrt(abs(step @ score) / totals.sum()))
            if abs(step @ score) < 1e-12 * totals.sum():
                return coefficients
    return coefficients * np.nan


def dispersion(catches: Floats, shares: Floats) -> float:
    """Pearson's χ² a degree of freedom, and at least 1, over the cells that expect a fish or more."""
    expected = catches.sum(axis=1, keepdims=True) * shares
    cells = expected >= 1
    cells &= cells.sum(axis=1, keepdims=True) > 1
    freedom = cells.sum() - cells.any(axis=1).sum() - 2
    squares = np.sum((catches - expected)[cells] ** 2 / expected[cells])
    return max(float(squares / freedom), 1.0) if freedom > 0 else 1.0


def redrawn(catches: Floats, clump: float, rng: np.random.Generator) -> Floats:
    """The experiment repeated, with fish arriving in clumps of the size of its dispersion."""
    return clump * np.asarray(rng.poisson(catches / clump), dtype=np.float64)
