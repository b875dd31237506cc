"""Looks at what lies under a header, since a header alone can mislead."""

import re
from collections.abc import Callable

import numpy as np

from fisheries.tables.cells import Grid
from fisheries.tables.layout.headers import looks_like_length
from fisheries.tables.values.classes import parse_span
from fisheries.tables.values.dates import parse_date, split_year
from fisheries.tables.values.numbers import parse_number
from fisheries.tables.vocabulary import is_missing, is_statistic, is_total

_DEPTH = 200
_MAY_BE_LENGTHS = re.compile(r"[1-9]\d?(?:[ ,]+[1-9]\d?){2}")


class Probe:
    """The first values of each column below a row."""

    def __init__(self, grid: Grid, below: int) -> None:
        self.grid = grid
        self.below = below
        self._texts: dict[int, list[str]] = {}

    def texts(self, column: int) -> list[str]:
        if column not in self._texts:
            cells, start = self.grid.columns[column], self.below + 1
            rows = np.flatnonzero(cells.filled[start : start + 2 * _DEPTH])
            rows = rows if rows.size else np.flatnonzero(cells.filled[start:])
            found = (cells.texts[code] for code in cells.codes[start + rows[:_DEPTH]].tolist())
            self._texts[column] = [text for text in found if not is_missing(text) and not _is_summary(text)]
        return self._texts[column]

    def size(self, column: int) -> int:
        return int(np.count_nonzero(self.grid.columns[column].filled[self.below + 1 :]))

    def share(self, column: int, test: Callable[[str], object]) -> float:
        texts = self.texts(column)
        return sum(bool(test(text)) for text in texts) / len(texts) if texts else 0.0

    def is_empty(self, column: int) -> bool:
        return not self.texts(column)

    def has_numbers(self, column: int) -> bool:
        return (
            any(map(looks_like_length, self.texts(column)[:1]))
            or self.share(column, looks_like_length) >= 0.25
        )

    def has_dates(self, column: int) -> bool:
        return self.share(column, lambda text: parse_date(text) or split_year(text)) >= 0.25

    def has_plain_dates(self, column: int) -> bool:
        """Whether the column holds dates that could be nothing else."""
        return self.share(column, _is_plain_date) >= 0.6

    def starts_with_date(self, column: int) -> bool:
        """Whether a date comes before any length. Further titles may lie above it."""
        for text in self.texts(column):
            if _is_plain_date(text) or ((date := parse_date(text)) and date.serial):
                return True
            if looks_like_length(text):
                break
        return False

    def values(self, column: int) -> np.ndarray:
        values = np.array([first_number(text) for text in self.texts(column)], float)
        return values[~np.isnan(values)]

    def is_serial(self, column: int) -> bool:
        """Whether the column numbers the rows, perhaps starting again at each sample."""
        values = self.values(column)
        if len(values) < 2:
            return False
        steps = np.diff(np.nan_to_num(values, neginf=0))
        return bool(np.mean((steps == 1) | ((values[1:] == 1) & (steps < 0))) >= 0.75)

    def is_ladder(self, column: int, least: int = 2) -> bool:
        """Whether the column rises or falls mostly by one step, as the classes of a table do."""
        values = self.values(column)
        steps = np.diff(values[np.isfinite(values)]).round(6)
        if len(steps) < least - 1 or not steps.size:
            return False
        sizes, counts = np.unique(steps, return_counts=True)
        return bool(sizes[counts.argmax()] and counts.max() >= 0.6 * len(steps))

    def are_limits(self, lower: int, upper: int) -> bool:
        """Whether two columns bound classes, as 10 and 12 or 10 and 11.9 do above 12."""
        if not self.is_ladder(lower, least=3) or self.share(lower, parse_span):
            return False
        lows, highs = self.values(lower), self.values(upper)
        if len(lows) - len(highs) not in (0, 1):  # the last class may be open
            return False
        spans = (highs - lows[: len(highs)]) / (abs(np.median(np.diff(lows))) or np.inf)
        return bool(np.all((spans > 0.6) & (spans < 1.001)))

    def is_sorted(self, column: int) -> bool:
        """Whether the column mostly runs one way."""
        steps = np.diff(np.nan_to_num(self.values(column), neginf=0))
        return bool(steps.size and max(np.mean(steps > 0), np.mean(steps < 0)) >= 0.75)


def first_number(text: str) -> float:
    """A number, or the lower limit of a range. NaN for anything else."""
    parsed = parse_number(text) or parse_span(text)
    return parsed[0] if parsed else np.nan


def _is_summary(text: str) -> bool:
    return not text[0].isdigit() and (is_total(text) or is_statistic(text))


def _is_plain_date(text: str) -> bool:
    date = None if _MAY_BE_LENGTHS.fullmatch(text) else parse_date(text)
    return date is not None and (
        not looks_like_length(text) or (len(text) == 8 and text.startswith(str(date.year)))
    )
