"""Finds cells that list several lengths, and writes them in the one form that the reader splits."""

import re
from dataclasses import replace

import numpy as np

from fisheries.tables.cells import Cells, Grid
from fisheries.tables.errors import ReadError
from fisheries.tables.mending.above import length_header
from fisheries.tables.options import ReadOptions
from fisheries.tables.text import quoted
from fisheries.tables.values.numbers import LIST_MARK
from plugins.language import _

_SEPARATOR = re.compile(r"\s*;\s*|,?\s+")
_LENGTH = re.compile(r"[1-9]\d{0,3}(?:[.,]\d\d?)?")
_THOUSANDS = re.compile(r"\d[ ,]\d{3}")
_PARTED = re.compile(r"[\d.]+[\s;,]+[\d.]+[\s;,]")  # a quick first test
_SAMPLE = 2000
_FEWEST = 0.1  # of a column's cells. Among single lengths, "12 5" is more likely a slip for 12.5


def mark_lists(grid: Grid, options: ReadOptions) -> Grid:
    columns = [_marked(grid, column, options) for column in range(len(grid.columns))]
    return grid if columns == list(grid.columns) else replace(grid, columns=columns)


def _marked(grid: Grid, column: int, options: ReadOptions) -> Cells:
    """Two numbers may be a range, or one number. So a column holds lists only if cells have three or more."""
    cells = grid.columns[column]
    if not any(map(_is_long, cells.texts[:_SAMPLE])):
        return cells
    numeric = cells.map(lambda text: bool(_lengths(text)))
    long = cells.map(_is_long)
    if not long.any() or long.sum() < _FEWEST * numeric.sum():
        return cells
    if length_header(grid, column, int(numeric.argmax()), options) is None:
        return cells
    bare = [text for text in cells.take(np.flatnonzero(long)).texts if len(_lengths(text, ",")) > 2]
    if bare and (options.decimal or ("point" if any("." in text for text in bare) else "")) != "point":
        raise _commas(bare[0], options)

    def rewritten(text: str) -> str:
        parts = (_lengths(text, ",") if bare else []) or _lengths(text)
        return LIST_MARK.join(parts) if len(parts) > 1 else text

    return cells.renamed(rewritten)


def _lengths(text: str, separator: str = "") -> list[str]:
    """The numbers in a cell, or none if it holds anything else."""
    if _THOUSANDS.fullmatch(text):
        return [text]
    text = text.rstrip(",; ")
    parts = text.split(separator) if separator else _SEPARATOR.split(text)
    if all(map(_LENGTH.fullmatch, parts)):
        return parts
    return [] if separator else _lengths(text, ",")


def _is_long(text: str) -> bool:
    return bool(_PARTED.match(text)) and len(_lengths(text)) > 2


def _commas(example: str, options: ReadOptions) -> ReadError:
    doubt = _(
        "The cell {cell} seems to hold several lengths, but some of its commas may be decimal marks. If any "
        "is, put spaces between the lengths in the file."
    ).format(cell=quoted(example))
    return ReadError(doubt) if options.decimal else ReadError(doubt, "decimal", ("point",), "point")
