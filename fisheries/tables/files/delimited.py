"""Splits text into cells, whatever its separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from fisheries.tables.cells import Grid
from fisheries.tables.errors import ReadError
from fisheries.tables.files.bulk import split_in_bulk
from fisheries.tables.limits import check_shape
from plugins.language import _

BULK_BYTES = 200_000
_SAMPLE_LINES = 300
_GAP = "  "  # columns lined up with spaces, whose cells may hold single spaces
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]*[)\]])?)')
_PARTING_COMMA = re.compile(r"\D,|,\D|,\d+[,.]")
_DECIMAL_COMMA = re.compile(r"\d+(,\d+)?")


def read_delimited(content: bytes, name: str) -> Grid:
    """The cells of UTF-8 text."""
    check_shape(max(content.count(b"\n"), content.count(b"\r")), 1)
    if b"\r\r\n" in content[:4096]:  # written through two layers that each add a return
        content = content.replace(b"\r\r\n", b"\n")
    stated = re.match(rb'"?sep=([,;|\t:])"?[\r\n]', content)
    if stated:
        content = content[stated.end() - 1 :]
    sample = [
        line[:20_000] for line in content[:200_000].decode(errors="ignore").splitlines() if line.strip()
    ]
    separator = stated[1].decode() if stated else _separator(sample[:_SAMPLE_LINES])
    lines = io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="")
    try:
        grid = split_in_bulk(content, name, separator) if len(content) > BULK_BYTES else None
        grid = grid or Grid.from_rows(name, _split(lines, separator), separator=separator)
    except csv.Error:
        raise ReadError(
            _(
                "The file has a quotation mark that is never closed, or a cell of over 131,072 characters. "
                "Remove it, or save the file again from a spreadsheet."
            )
        ) from None
    if b'"' in content:
        _check_quotes(grid)
        return _unwrapped(grid) or grid
    return grid


def _split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == _GAP:
        return (re.split(r"\s{2,}|\t", line.strip()) for line in lines)
    if separator == " ":
        return ([inside or bare for inside, bare in _SPACED_CELL.findall(line)] for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _separator(sample: list[str]) -> str:
    """The separator that cuts the most lines alike. A near tie goes to the one least likely inside a cell."""
    scores = {mark: _evenness(sample, mark) for mark in ("\t", ";", "|", ",")}
    mark = next(mark for mark, score in scores.items() if score >= 0.6 * max(scores.values()))
    if _is_one_column(sample):
        return mark if mark != "," else ";"
    data = [line for line in sample if re.search(r"\d", line)]
    header = sample[: sample.index(data[0])][-1:] if data else []
    only_decimal = mark == "," and not any(_PARTING_COMMA.search(line) for line in [*header, *data[-20:]])
    spaced = _evenness(data, " ")
    if _evenness(data, mark) > 0.3 and not (only_decimal and spaced > 0.9):
        return mark
    if spaced < 0.6 or (header and not _evenness(header, " ")):
        return mark
    return _GAP if _evenness([*header, *data], _GAP) >= 0.999 * _evenness([*header, *data], " ") else " "


def _is_one_column(sample: list[str]) -> bool:
    """Whether lone numbers, perhaps with decimal commas, follow a header that has no comma."""
    lone = [bool(_DECIMAL_COMMA.fullmatch(line.strip())) for line in sample]
    if not any(lone):
        return False
    start = lone.index(True)
    return 2 * sum(lone) >= len(lone) - start and not re.search(
        r",|\d[ \t;|]+\d", "".join(sample[:start][-1:])
    )


def _evenness(sample: list[str], separator: str) -> float:
    """The share of lines that are cut, those cut into the commonest number of cells counting most."""
    try:
        widths = Counter(len(row) for line in sample for row in _split([line], separator) if len(row) > 1)
    except csv.Error:
        return 0.0
    return (3 * widths.total() + max(widths.values())) / 4 / len(sample) if widths else 0.0


def _check_quotes(grid: Grid) -> None:
    """Refuses a stray quotation mark that has swallowed the rows after it."""
    usual = max(int(np.median(grid.widths[grid.used_rows])) - 1, 0) if len(grid.used_rows) else 0

    def holds_rows(text: str) -> bool:
        if "\n" not in text and "\r" not in text:
            return False
        later = text.splitlines()[1:]
        rows = [line for line in later if line.count(grid.separator) >= usual and re.search(r"\d", line)]
        return len(rows) > len(later) / 2 or (len(later) == 1 and bool(re.search(r"\d[,;\t]\d", later[0])))

    for column in grid.columns:
        if (rows := np.flatnonzero(column.map(holds_rows))).size:
            raise ReadError(
                _(
                    "Row {row} opens a quotation mark that runs over the rows after it. Remove the mark or "
                    "close it."
                ).format(row=rows[0] + 1)
            )


def _unwrapped(grid: Grid) -> Grid | None:
    """A spreadsheet that opened a CSV file in one column saves each whole line in quotes."""
    if len(grid.columns) != 1 or len(grid.used_rows) < 2:
        return None
    lines = grid.columns[0]
    separator = _separator([lines[row] for row in grid.used_rows[:_SAMPLE_LINES]])
    if separator.isspace() or separator not in lines[grid.used_rows[0]]:
        return None
    try:
        rows = _split((lines[row] for row in range(len(grid))), separator)
        return Grid.from_rows(grid.name, rows, separator=separator)
    except csv.Error:
        return None


def split_single_column(grid: Grid) -> Grid:
    """A sheet whose one column holds the lines of a CSV file, split."""
    return _unwrapped(grid) or grid
