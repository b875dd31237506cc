"""Splits large delimited text with pandas's parser, which is about three times as quick as the csv module."""

import io

import numpy as np
import pandas as pd

from fisheries.tables.cells import Cells, Grid, cell_text
from fisheries.tables.limits import check_shape

_CELLS_A_CHUNK = 500_000
_BYTES_A_PIECE = 4 * 1024**2


def split_in_bulk(content: bytes, name: str, separator: str) -> Grid | None:
    """The same grid as the csv module gives, or None for text on which the two might differ."""
    if separator not in ",;|\t" or b"\x00" in content or content.count(b"\r") != content.count(b"\r\n"):
        return None
    widths = _widths(content, separator)
    if widths is None:
        return None
    width = int(widths.max())
    check_shape(len(widths), width)
    parts: list[list[tuple[np.ndarray, np.ndarray]]] = [[] for _ in range(width)]
    try:
        for chunk in pd.read_csv(
            io.BytesIO(
                b"_" + separator.encode() * (width - 1) + b"\n" + content
            ),  # a header as wide as any row
            sep=separator,
            index_col=False,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            chunksize=_CELLS_A_CHUNK // width + 1,
        ):
            for found, (_, column) in zip(parts, chunk.items(), strict=True):
                codes, texts = pd.factorize(column.to_numpy())
                found.append((codes.astype(np.int32), texts))
    except pd.errors.ParserError:
        return None
    columns = [_column(parts.pop(0)) for _ in range(width)]
    return Grid(name, columns, widths, separator) if len(columns[0]) == len(widths) else None


def _column(parts: list[tuple[np.ndarray, np.ndarray]]) -> Cells:
    merged, texts = pd.factorize(np.concatenate([texts for _, texts in parts]))
    starts = np.cumsum([0, *(len(texts) for _, texts in parts)])
    codes = np.concatenate([merged[codes + start] for (codes, _), start in zip(parts, starts, strict=False)])
    return Cells(codes.astype(np.int32), [cell_text(text) for text in texts.tolist()])


def _widths(content: bytes, separator: str) -> np.ndarray | None:
    """The number of cells in each row. None if a quotation mark is not at the edge of a cell."""
    data = np.frombuffer(b"\n" + content.removesuffix(b"\n") + b"\n", np.uint8)
    quotes = _places(data, '"')
    edges = np.frombuffer(f'{separator}\r\n"'.encode(), np.uint8)
    if len(quotes) % 2 or not np.isin(data[np.append(quotes[::2] - 1, quotes[1::2] + 1)], edges).all():
        return None
    ends, marks = (_places(data, mark, quotes) for mark in ("\n", separator))
    widths = np.diff(np.searchsorted(marks, ends)).astype(np.int32) + 1
    blank = np.diff(ends) - (data[ends[1:] - 1] == ord("\r")) == 1
    return np.where(blank, 0, widths) if not blank.all() else None


def _places(data: np.ndarray, mark: str, quotes: np.ndarray | None = None) -> np.ndarray:
    """Where a character is, outside these quotation marks."""
    pieces = []
    for start in range(0, len(data), _BYTES_A_PIECE):
        found = np.flatnonzero(data[start : start + _BYTES_A_PIECE] == ord(mark)).astype(np.int32) + start
        pieces.append(found if quotes is None else found[np.searchsorted(quotes, found) % 2 == 0])
    return np.concatenate(pieces)
