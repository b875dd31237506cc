"""Finds the header of some cells, while the table's own header row is not yet known."""

import numpy as np

from fisheries.tables.cells import Grid
from fisheries.tables.layout.headers import parse_header
from fisheries.tables.options import ReadOptions
from fisheries.tables.text import column_letter, fold

_HEADER_ROWS = 3
_TOP_ROWS = 100
_TOP_CELLS = 20_000


def top_rows(grid: Grid) -> list[int]:
    """The rows in which a header may lie."""
    return grid.used_rows[: min(_TOP_ROWS, _TOP_CELLS // (len(grid.columns) + 1))].tolist()


def length_header(grid: Grid, column: int, below: int, options: ReadOptions) -> int | None:
    """The row of a header that names lengths, among the last few cells of a column above row `below`."""
    cells, named = grid.columns[column], fold(options.columns.get("length", ""))
    by_letter = named in (fold(column_letter(column)), fold(f"column {column_letter(column)}"))
    for row in np.flatnonzero(cells.filled[:below])[::-1][:_HEADER_ROWS].tolist():
        role = parse_header(cells[row]).role
        if by_letter or (fold(cells[row]) == named if "length" in options.columns else role == "length"):
            return row
        if role:
            break
    return None
