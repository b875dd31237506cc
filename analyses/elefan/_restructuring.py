"""The compiled loops that turn counts into peaks and troughs. Arrays have one row a sample."""

import numpy as np

from analyses.arrays import Floats
from analyses.compiled import kernel
from analyses.elefan._kernels import Integers


@kernel
def restructure_sample(counts: Floats, width: int, out: Floats) -> None:
    """Restructure the classes from a sample's first fish to its last."""
    size, half = counts.size, width // 2
    empty = np.zeros(size)
    mean = 0.0
    for j in range(size):
        total = 0.0
        for other in range(j - half, j + half + 1):
            if 0 <= other < size and counts[other] > 0:
                total += counts[other]
            elif other != j:
                empty[j] += 1
        out[j] = counts[j] / (total / width) if total > 0 else 0.0
        mean += out[j]
    mean /= size
    for j in range(size):
        out[j] = out[j] / mean - 1
        if abs(out[j]) < 1e-12:  # rounding must not make a peak of a flat stretch
            out[j] = 0.0
        elif out[j] > 0:
            out[j] *= 0.5 ** empty[j]
    if out[size - 1] < 0:
        out[size - 1] = 0.0
    if size > 1 and out[size - 2] < 0:
        out[size - 2] /= 2
    positive = negative = 0.0
    for j in range(size):
        positive += max(out[j], 0.0)
        negative -= min(out[j], 0.0)
    for j in range(size):
        if out[j] < 0:
            out[j] = 0.0 if out[j] == -1 else out[j] * positive / negative


@kernel
def restructure_table(
    counts: Floats,
    width: int,
    values: Floats,
    spans: Integers,
    peak_of: Integers,
    peaks: Integers,
    tops: Floats,
) -> int:
    """Fill the arrays of a Layout, which come zeroed (`peak_of` with −1). Returns the number of peaks."""
    found = 0
    for s in range(counts.shape[0]):
        first, end = 0, counts.shape[1]
        while counts[s, first] == 0:
            first += 1
        while counts[s, end - 1] == 0:
            end -= 1
        spans[s, 0], spans[s, 1] = first, end
        restructure_sample(counts[s, first:end], width, values[s, first:end])
        for j in range(first, end):
            if values[s, j] > 0:
                if j == first or values[s, j - 1] <= 0:
                    peaks[found, 0], peaks[found, 1] = s, j
                    found += 1
                peak_of[s, j] = found - 1
                peaks[found - 1, 2] = j + 1
                tops[found - 1] = max(tops[found - 1], values[s, j])
    return found
