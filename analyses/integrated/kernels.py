"""The two factors of the expected catch, with their derivatives.

Both are laid over nodes of scaled age, τ = K × years of average growth. One says how many fish of each
scaled age were born, for each sample. The other says how those fish are spread over the length classes
of the catch, which is the same for every sample. Their matrix product is the expected catch.
"""

import math

import numpy as np
from numpy.typing import NDArray

from analyses.arrays import Floats
from analyses.compiled import kernel

_REACH = 5.5  # SDs, beyond which a normal density counts as zero
_NODE_BLUR = 0.6  # a pulse is widened by this share of the gap between nodes, so none slips between
_ROOT_2PI = math.sqrt(2 * math.pi)
BIRTH_ROWS = 7
CATCH_ROWS = 8


@kernel
def births(
    out: Floats,
    clock: Floats,
    nodes: Floats,
    gaps: Floats,
    k: float,
    pulse_sd: float,
    second_share: float,
    lag: float,
    all_year_share: float,
    strengths: Floats,
    first_class: int,
) -> None:
    """Add to `out[row, sample, node]` the rate of births that a node stands for, which averages 1.

    clock: each sample's time in years of average growth, counted from a peak of the first pulse.
    strengths: one row a pulse and one column a year class, the first born at `first_class` on the clock.

    Row 0 is the rate. Then come its derivatives by the clock, ln K, ln `pulse_sd`, the logit of
    `second_share`, `lag`, the logit of `all_year_share`, and the logarithm of each strength.
    """
    pulses, years = strengths.shape
    for node in range(nodes.size):
        age = nodes[node] / k
        blur = (_NODE_BLUR * gaps[node] / k) ** 2
        variance = pulse_sd**2 + blur
        sd = math.sqrt(variance)
        for sample in range(clock.size):
            pulsed = 0.0
            for pulse in range(pulses):
                share = second_share if pulse else 1 - second_share
                height = (1 - all_year_share) * share / (sd * _ROOT_2PI)
                born = clock[sample] - age - pulse * lag
                for year in range(math.ceil(born - _REACH * sd), math.floor(born + _REACH * sd) + 1):
                    slope = (year - born) / variance
                    squared = slope * (year - born)
                    rate = height * math.exp(-0.5 * squared)
                    if 0 <= year - first_class < years:
                        rate *= strengths[pulse, year - first_class]
                        out[BIRTH_ROWS + pulse * years + year - first_class, sample, node] = rate
                    widening = (squared - 1) / variance
                    pulsed += rate
                    out[1, sample, node] += rate * slope
                    out[2, sample, node] += rate * (slope * age - widening * blur)
                    out[3, sample, node] += rate * widening * pulse_sd**2
                    out[4, sample, node] += rate * (pulse - second_share)
                    out[5, sample, node] -= rate * slope * pulse
            out[0, sample, node] = pulsed + all_year_share
            out[6, sample, node] = all_year_share * (1 - all_year_share - pulsed)


@kernel
def catch_at_age(
    out: Floats,
    nodes: Floats,
    gaps: Floats,
    cell_edges: Floats,
    class_of_cell: NDArray[np.int64],
    selection: Floats,
    dome: Floats,
    linf: float,
    linf_cv: float,
    k_cv: float,
    z_over_k: float,
    f_over_k: float,
) -> None:
    """Add to `out[row, node, class]` the catch for each fish born, up to a constant.

    selection: by cell, the selection s, and q, the mean selection at all shorter lengths over s. Then
        the derivatives of ln s and ln q by the first parameter of selection, and by the second.
    dome: by cell, the share of that selection which is lost, and the same ratio q for that share.

    A fish of this length and scaled age has been exposed to the gear for s·ln(1 + q·(exp(τ) − 1)) of
    scaled time. That is exact for knife-edge and for flat selection, and it makes fast growers die sooner.
    It holds only for a curve that rises, so a dome is the difference of two.

    Row 0 is the catch. Then come its derivatives by ln L∞, ln `linf_cv`, ln `k_cv`, Z/K, F/K and the two
    parameters of selection.
    """
    for node in range(nodes.size):
        age = nodes[node]
        grown = math.expm1(age)
        mean = linf * grown / (1 + grown)
        from_linf = (linf_cv * mean) ** 2
        from_k = (k_cv * linf * age / (1 + grown)) ** 2
        for cell in range(class_of_cell.size):
            width = cell_edges[cell + 1] - cell_edges[cell]
            variance = from_linf + from_k + width**2 / 12
            offset = cell_edges[cell] + width / 2 - mean
            squared = offset**2 / variance
            if squared > _REACH**2:
                continue
            selected, earlier = selection[0, cell], selection[1, cell] * grown
            lost = dome[0, cell]
            spared = lost * math.log1p(dome[1, cell] * grown) if lost else 0.0
            exposed = selected * (math.log1p(earlier) - spared)
            exponent = f_over_k * (age - exposed) - z_over_k * age - 0.5 * squared
            catch = gaps[node] * width * selected * (1 - lost) * math.exp(exponent) / math.sqrt(variance)
            widening = catch * (squared - 1) / variance
            by_s = catch * (1 - f_over_k * exposed)
            by_q = -catch * f_over_k * selected * earlier / (1 + earlier)
            column = class_of_cell[cell]
            out[0, node, column] += catch
            out[1, node, column] += catch * offset * mean / variance + widening * (from_linf + from_k)
            out[2, node, column] += widening * from_linf
            out[3, node, column] += widening * from_k
            out[4, node, column] -= catch * age
            out[5, node, column] += catch * (age - exposed)
            out[6, node, column] += by_s * selection[2, cell] + by_q * selection[3, cell]
            out[7, node, column] += by_s * selection[4, cell] + by_q * selection[5, cell]
