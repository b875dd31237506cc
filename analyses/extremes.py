"""The largest length to expect, from the largest fish of each sample (Formacion et al. 1991)."""

from dataclasses import dataclass

import numpy as np

from analyses.arrays import CannotEstimate, Floats
from analyses.regression import fit_line

_LEAST_SAMPLES = 4


@dataclass(frozen=True, eq=False)
class Gumbel:
    """A sample's largest length, with P = exp(−exp(−(L − mode)/scale)), fitted to `samples`."""

    mode_cm: Floats
    scale_cm: Floats
    samples: int

    def expected_largest(self, samples: int) -> Floats:
        """The mean, in cm, of the largest fish in so many samples."""
        return self.mode_cm + self.scale_cm * (np.log(samples) + np.euler_gamma)

    def draws(self, rng: np.random.Generator, count: int) -> "Gumbel":
        """Distributions that could as well have given these samples.

        The error of a fit, in units of its scale, is the same for every Gumbel distribution. So fits to
        simulated standard samples give exact intervals.
        """
        standard = fit_gumbel(rng.gumbel(size=(count, self.samples)))
        scale_cm = self.scale_cm / standard.scale_cm
        return Gumbel(self.mode_cm - scale_cm * standard.mode_cm, scale_cm, self.samples)


def reduced_variates(samples: int) -> Floats:
    """−ln(−ln P) at each rank from the smallest, with Gringorten's P = (rank − 0.44)/(samples + 0.12)."""
    return -np.log(-np.log((np.arange(1, samples + 1) - 0.44) / (samples + 0.12)))


def fit_gumbel(largest_cm: Floats) -> Gumbel:
    """Regress the ranked largest lengths (along the last axis) on their reduced variates."""
    samples = largest_cm.shape[-1]
    if samples < _LEAST_SAMPLES or not np.ptp(largest_cm):
        raise CannotEstimate(
            "too-few-extremes",
            "It needs the largest fish of {least} or more months, and they must differ. Sample "
            "more months, and measure the large fish one by one.",
            least=_LEAST_SAMPLES,
        )
    line = fit_line(reduced_variates(samples), np.sort(largest_cm))
    return Gumbel(line.intercept, line.slope, samples)
