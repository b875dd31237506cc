"""Fits a result on one printed page, by the size of its type and the number of warnings given in full."""

from collections.abc import Sequence
from typing import NamedTuple

from fisheries.reports.overview import Overview, Remark

# Room is counted in letters, for a wide typeface on A4 or US Letter paper.
_LARGEST_POINTS, _SMALLEST_POINTS = 10.0, 7.0
_ROOM_AT_LARGEST = 5000
_SHRINK = 0.6  # a little over the square root, as the gauges keep their size
_A_BANNER = 220
_TITLE_WEIGHT = 4
_FRAME = 1900  # the headings, the two answers and the footer
_AN_INDICATOR = 430
_A_PARAGRAPH = 110
_ROOM_FOR_WARNINGS = 8200


class Fit(NamedTuple):
    points: str
    assumptions: list[str]
    warnings: list[Remark]
    warnings_left_out: int


def fit_to_page(overview: Overview, title: str, banners: Sequence[str]) -> Fit:
    """`banners` are the lines between the title and the verdict. The verdict and the advice are never cut."""
    assumptions = list(dict.fromkeys(text for item in overview.advice for text in item["assumptions"]))
    advice = [item[part] for item in overview.advice for part in ("title", "text")]
    supplied = "".join(f"{each.label} = {each.value} {each.unit}; " for each in overview.supplied)
    paragraphs = [
        *overview.explanation,
        supplied,
        *(advice or [overview.why_no_advice]),
        " ".join(assumptions),
    ]
    used = (
        _FRAME
        + _TITLE_WEIGHT * len(title)
        + _A_BANNER * (len(banners) + overview.simulated)
        + _AN_INDICATOR * len(overview.indicators) * overview.answered
        + sum(len(text) + _A_PARAGRAPH for text in paragraphs if text)
    )
    warnings: list[Remark] = []
    for remark in overview.further_warnings:
        needed = len(remark.message) + 2 * _A_PARAGRAPH
        if used + needed > _ROOM_FOR_WARNINGS and warnings:
            break
        warnings.append(remark)
        used += needed
    points = min(
        max(_LARGEST_POINTS * (_ROOM_AT_LARGEST / used) ** _SHRINK, _SMALLEST_POINTS), _LARGEST_POINTS
    )
    return Fit(f"{points:.1f}", assumptions, warnings, len(overview.further_warnings) - len(warnings))
