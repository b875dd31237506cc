"""Reads length classes: midpoints, lower limits, ranges and open ends."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fisheries.tables.text import fold
from fisheries.tables.vocabulary import UNITS

_N = r"(\d{1,6}(?:[.,]\d+)?) ?([a-z]*)"
_RANGE = re.compile(
    rf"[\[(\]]? ?(?:de |from |>=? ?|≥ ?)?{_N} ?"
    r"(?:\|?-+\|? ?<?|[├⊢]-*|to|a|ate|hasta|sampai|s/d|s\.d\.?|;|, |_|(?:[<≤]=? ?[a-z]{1,2} ?)?[<≤]=?|~|\.\.)"
    rf" ?{_N}[\])\[]? ?([a-z]*)"
)
_INTERVAL = re.compile(r"[\[(\]](\d{1,6}(?:\.\d+)?)(),(\d{1,6}(?:\.\d+)?)()[\])\[] ?([a-z]*)")
_ABOVE = re.compile(  # not translated
    rf"(?:>=?|≥|over|above|mas de|plus de|mais de) ?{_N}"
    rf"|{_N} ?(?:\+|plus|(?:and|or) (?:over|above|more)) ?([a-z]*)"
)
_BELOW = re.compile(rf"(?:<=?|≤|under|below|menos de|moins de) ?{_N}")  # not translated
_FROM = re.compile(rf"{_N} ?-")
_DECIMALS = 6


class Span(NamedTuple):
    """A class by its limits as typed. An open end is infinite, and a limit left unsaid (`10-`) is NaN."""

    low: float
    high: float
    unit: str = ""


@lru_cache(maxsize=8192)
def parse_span(text: str) -> Span | None:
    text = re.sub(r"\(([a-z]+)\)$", r"\1", fold(text)) if len(text) < 40 else ""
    for pattern in (_RANGE, _INTERVAL, _ABOVE, _BELOW, _FROM):
        if match := pattern.fullmatch(text):
            parts = [part for part in match.groups() if part]
            limits = [float(part.replace(",", ".")) for part in parts if part[0].isdigit()]
            units = {UNITS.get(part, "?") for part in parts if not part[0].isdigit()}
            if "?" in units or len(units) > 1:
                continue
            if len(limits) == 1:
                limits = [-np.inf, *limits] if pattern is _BELOW else [*limits, np.inf]
            low, high = limits[0], np.nan if pattern is _FROM else limits[1]
            return None if low >= high else Span(low, high, "".join(units))
    return None


def class_width(labels: np.ndarray) -> float:
    """The step between class labels, which classes left out do not change. 0 where there is none."""
    steps = np.diff(np.unique(labels[np.isfinite(labels)].round(_DECIMALS))).round(_DECIMALS)
    if not steps.size or steps.max() > 1e6:
        return 0.0
    common = np.gcd.reduce(np.round(steps * 10**_DECIMALS).astype(np.int64)) / 10**_DECIMALS
    usual = Counter(np.sort(steps).tolist()).most_common(1)[0][0]
    if usual == steps.min() and np.mean(steps == usual) < 0.5 and common >= usual / 3:
        return float(common)
    return float(usual if np.mean(steps == usual) > 0.5 and steps.size > 3 else steps.min())


def span_classes(spans: Sequence[Span], *, from_lower: bool) -> dict[Span, tuple[float, float]]:
    """Each span's midpoint and width.

    11-15 beside 16-20 holds five whole lengths: it is 5 wide around 13. 10-10.9 beside 11-11.9 runs up to
    11. An open class is as wide as its neighbour.
    """
    closed = sorted({span[:2] for span in spans if np.isfinite(span[:2]).all()})
    gaps = [round(later[0] - span[1], _DECIMALS) for span, later in pairwise(closed)]
    gap = min((gap for gap in gaps if gap >= 0), default=0.0)
    gap = gap if gap in (1, 0.5, 0.1, 0.01, 0.001) else 0.0
    up_to_next = from_lower or (gap < 0.5 and all(round(low / gap) % 5 == 0 for low, _ in closed if gap))
    shift = 0.0 if up_to_next else gap / 2
    widths = [high - low + gap for low, high in closed] or [class_width(np.array([s.low for s in spans]))]
    classes = {}
    for span in spans:
        if span.low == -np.inf:
            width = widths[0]
            start = max((closed[0][0] - shift if closed else span.high) - width, 0)
        elif np.isfinite(span.high):
            start, width = span.low - shift, span.high - span.low + gap
        else:
            start, width = max(span.low, closed[-1][1] + gap if closed else 0) - shift, widths[-1]
        classes[span] = (round(start + width / 2, _DECIMALS), round(width, _DECIMALS))
    return classes
