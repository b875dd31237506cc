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
SELECTION_ROWS = 6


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
    """Put in `out[row, sample, node]`, which comes zeroed, the rate of births that a node stands for.

    clock: each sample's time in years of average growth, counted from a peak of the first pulse.
    strengths: one row a pulse and one column a year class, the first born at `first_class` on the clock.

    Row 0 is the rate, which averages 1. Then come its derivatives by the clock, ln K, ln `pulse_sd`, the
    logit of `second_share`, `lag`, the logit of `all_year_share`, and the logarithm of each strength.
    """
    pulses, years = strengths.shape
    for node in range(nodes.size):
        age = nodes[node] / k
        blur = (_NODE_BLUR * gaps[node] / k) ** 2
        variance = pulse_sd**2 + blur
        sd, sharpness = math.sqrt(variance), 1 / variance
        peak, bend = (1 - all_year_share) / (sd * _ROOT_2PI), math.exp(-sharpness)
        for sample in range(clock.size):
            pulsed = sloped = widened = second = second_sloped = 0.0
            for pulse in range(pulses):
                born = clock[sample] - age - pulse * lag
                first, last = math.ceil(born - _REACH * sd), math.floor(born + _REACH * sd)
                if last < first:
                    continue
                # From year to year a normal density changes by a ratio, which itself changes by `bend`.
                share = second_share if pulse else 1 - second_share
                density = peak * share * math.exp(-0.5 * sharpness * (first - born) ** 2)
                ratio = math.exp(-sharpness * (first - born + 0.5)) if last > first else 0.0
                for year in range(first, last + 1):
                    rate, slope = density, (year - born) * sharpness
                    density, ratio = density * ratio, ratio * bend
                    if 0 <= year - first_class < years:
                        rate *= strengths[pulse, year - first_class]
                        out[BIRTH_ROWS + pulse * years + year - first_class, sample, node] = rate
                    pulsed += rate
                    sloped += rate * slope
                    widened += rate * (slope * slope - sharpness)
                    second += rate * pulse
                    second_sloped += rate * slope * pulse
            out[1, sample, node] = sloped
            out[2, sample, node] = sloped * age - widened * blur
            out[3, sample, node] = widened * pulse_sd**2
            out[4, sample, node] = second - second_share * pulsed
            out[5, sample, node] = -second_sloped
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
            if offset**2 > _REACH**2 * variance:
                continue
            sharpness = 1 / variance
            squared = offset**2 * sharpness
            selected, earlier = selection[0, cell], selection[1, cell] * grown
            lost = dome[0, cell]
            spared = lost * math.log(1 + dome[1, cell] * grown) if lost else 0.0
            exposed = selected * (math.log(1 + earlier) - spared)
            exponent = f_over_k * (age - exposed) - z_over_k * age - 0.5 * squared
            catch = gaps[node] * width * selected * (1 - lost) * math.exp(exponent) * math.sqrt(sharpness)
            widening = catch * (squared - 1) * sharpness
            by_s = catch * (1 - f_over_k * exposed)
            by_q = -catch * f_over_k * selected * earlier / (1 + earlier)
            column = np.uint64(class_of_cell[cell])  # unsigned, it indexes faster
            out[0, node, column] += catch
            out[1, node, column] += catch * offset * mean * sharpness + widening * (from_linf + from_k)
            out[2, node, column] += widening * from_linf
            out[3, node, column] += widening * from_k
            out[4, node, column] -= catch * age
            out[5, node, column] += catch * (age - exposed)
            out[6, node, column] += by_s * selection[2, cell] + by_q * selection[3, cell]
            out[7, node, column] += by_s * selection[4, cell] + by_q * selection[5, cell]


@kernel
def selection_rows(out: Floats, points: Floats, cell_edges: Floats, l50: float, spread: float) -> None:
    """Fill the `selection` of `catch_at_age`, from the logistic curve at `points[point, cell]`."""
    below = below_by_l50 = below_by_spread = 0.0  # integrals over the cells passed
    for cell in range(points.shape[1]):
        here = by_l50 = by_spread = 0.0
        for point in range(points.shape[0]):
            logit = (points[point, cell] / l50 - 1) / spread
            rising = 1 / (1 + math.exp(-logit))
            slope = rising * (rising - 1) / points.shape[0]
            here += (rising + 1e-12) / points.shape[0]
            by_l50 += slope * (logit + 1 / spread)
            by_spread += slope * logit
        half = (cell_edges[cell + 1] - cell_edges[cell]) / 2
        to_middle = below + here * half
        out[0, cell] = here
        out[1, cell] = to_middle / (cell_edges[cell] + half - cell_edges[0]) / here
        out[2, cell] = by_l50 / here
        out[3, cell] = (below_by_l50 + by_l50 * half) / to_middle - by_l50 / here
        out[4, cell] = by_spread / here
        out[5, cell] = (below_by_spread + by_spread * half) / to_middle - by_spread / here
        below += 2 * half * here
        below_by_l50 += 2 * half * by_l50
        below_by_spread += 2 * half * by_spread


@kernel
def to_log_shares(slopes: Floats, catch: Floats, scale: Floats) -> None:
    """Turn derivatives of `catch[sample, class]` into those of its shares of each sample, times `scale`."""
    for sample in range(catch.shape[0]):
        total = 0.0
        for j in range(catch.shape[1]):
            total += catch[sample, j]
        over = 1 / total
        for row in range(slopes.shape[0]):
            of_total = 0.0
            for j in range(catch.shape[1]):
                of_total += slopes[row, sample, j]
            of_total *= over
            for j in range(catch.shape[1]):
                own = slopes[row, sample, j] - of_total * catch[sample, j]
                slopes[row, sample, j] = own * over * scale[sample, j]
