"""How large a chart and its panels are, and how much text fits across them."""

import math
import textwrap
import unicodedata
from dataclasses import dataclass

from plugins.exhibits import Chart, Histograms, Panel

WIDE_INCHES = 7.0
NARROW_INCHES = 4.0
FONT_POINTS = 10
LETTERS_AN_INCH = 13
_MOST_COLUMNS = 4


@dataclass(frozen=True)
class Layout:
    width: float
    columns: int
    row_heights: tuple[float, ...]

    @classmethod
    def of(cls, chart: Chart, narrow: bool) -> "Layout":
        count = len(chart.panels)
        # A phone takes one column, unless the panels are many small multiples.
        most = _MOST_COLUMNS if not narrow else 2 if count > 6 else 1
        columns = max(1, min(chart.columns, count, most))
        width = NARROW_INCHES if narrow else WIDE_INCHES
        rows = [chart.panels[first : first + columns] for first in range(0, count, columns)]
        heights = [max(_height(panel, width / columns, count == 1) for panel in row) for row in rows]
        return cls(width, columns, tuple(heights))

    @property
    def inches(self) -> tuple[float, float]:
        return self.width, round(sum(self.row_heights), 2)

    @property
    def letters(self) -> int:
        """About how many letters fit across one panel's axes."""
        return max(int((self.width / self.columns - 0.7) * LETTERS_AN_INCH), 10)


def legend_labels(panel: Panel) -> list[str]:
    """The labels that need a key. A surface's label names its colour bar instead."""
    return list(dict.fromkeys(part.label for part in panel.layers if part.label and part.kind != "contours"))


def legend_shape(labels: list[str], letters: int) -> tuple[int, int]:
    """The columns of a legend that fits across `letters`, and its lines of text."""
    if not labels:
        return 1, 0
    for rows in range(1, len(labels)):
        count = math.ceil(len(labels) / rows)
        short, longer = divmod(len(labels), count)
        starts = [column * short + min(column, longer) for column in range(count + 1)]
        widths = [max(map(len, labels[starts[i] : starts[i + 1]])) + 6 for i in range(count)]
        if sum(widths) <= letters + 3:
            return count, math.ceil(len(labels) / count)
    return 1, sum(wrapped(label, letters - 3).count("\n") + 1 for label in labels)


def printable(text: str) -> str:
    """Text without the control characters that XML forbids and terminals obey."""
    return "".join(
        " " if unicodedata.category(letter) in ("Cc", "Cs") or letter in "\ufffe\uffff" else letter
        for letter in text
    )


def wrapped(text: str, letters: int, lines: int = 3) -> str:
    """Text in lines that fit."""
    return textwrap.fill(printable(text), max(letters, 4), max_lines=lines, placeholder="…")


def _height(panel: Panel, width: float, alone: bool) -> float:
    if panel.y_names:
        height = 1.0 + 0.38 * len(panel.y_names)
    elif alone or any(isinstance(layer, Histograms) for layer in panel.layers):
        height = min(2.0 + 0.27 * width, width)
    else:
        height = min(2.7, 1.1 * width)
    _, lines = legend_shape(legend_labels(panel), int((width - 0.7) * LETTERS_AN_INCH))
    return round(height + 0.2 * lines + 0.25 * bool(panel.title), 2)
