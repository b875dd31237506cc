"""Joins dates that are spread over three rows, labelled as the year, the month and the day."""

import re
from dataclasses import replace

from fisheries.tables.cells import Cells, Grid
from fisheries.tables.layout.headers import SURE, parse_header
from fisheries.tables.mending.above import top_rows
from fisheries.tables.text import fold
from fisheries.tables.values.dates import full_year
from fisheries.tables.vocabulary import MONTHS, is_total

_PARTS = ("year", "month", "day")
_LABEL_COLUMNS = 3
_SHORT = re.compile(r"\d\d?")


def join_date_rows(grid: Grid) -> Grid:
    """The grid with whole dates in the last of the three rows, and the other two cleared."""
    top = top_rows(grid)
    for column, cells in enumerate(grid.columns[:_LABEL_COLUMNS]):
        headers = [parse_header(cells[row]) if cells[row][:1].isalpha() else None for row in top]
        roles = [header.role if header and header.rank == SURE else "" for header in headers]
        for start in range(len(top) - 2):
            rows = dict(zip(roles[start : start + 3], top[start : start + 3], strict=True))
            if rows.keys() == set(_PARTS):
                grid = _joined(grid, column, [rows[part] for part in _PARTS])
    return grid


def _joined(grid: Grid, labels: int, rows: list[int]) -> Grid:
    """A year or a month written once also holds for the columns to its right."""
    whole, year, month = {}, "", ""
    for column in range(labels + 1, len(grid.columns)):
        parts = [grid.columns[column][row] for row in rows]
        year, month = parts[0] or year, parts[1] or month
        if total := next(filter(is_total, parts), ""):
            whole[column] = total
        elif any(parts) and (date := _date(year, month, parts[2])):
            whole[column] = date
    if all(map(is_total, whole.values())):
        return grid
    columns = list(grid.columns)
    for column, text in (whole | {labels: "Date"}).items():  # not translated
        codes, texts = columns[column].codes.copy(), columns[column].texts
        codes[rows] = len(texts)
        codes[max(rows)] = len(texts) + 1
        columns[column] = Cells(codes, [*texts, "", text])
    widths = grid.widths.copy()
    widths[rows] = widths[rows].max()
    return replace(grid, columns=columns, widths=widths)


def _date(year: str, month: str, day: str) -> str:
    """An impossible date, such as 2024-02-31, is left for the reader of dates to report."""
    number = int(month) if _SHORT.fullmatch(month) else MONTHS.get(fold(month).rstrip("."))
    if not (number and re.fullmatch(r"\d\d(\d\d)?", year) and (not day or _SHORT.fullmatch(day))):
        return ""
    start = f"{full_year(int(year)) if len(year) == 2 else year}-{number:02}"
    return f"{start}-{int(day):02}" if day else start
