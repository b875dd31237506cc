"""Restores the length classes that a spreadsheet took for dates, as it makes 12 October of 10-12."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np

from fisheries.tables.cells import Grid
from fisheries.tables.errors import ReadError
from fisheries.tables.layout.headers import parse_header
from fisheries.tables.log import Log
from fisheries.tables.mending.above import length_header, top_rows
from fisheries.tables.options import ReadOptions
from fisheries.tables.text import listed, quoted, read_as
from fisheries.tables.values.classes import parse_span
from fisheries.tables.values.dates import parse_date
from plugins.language import _

_MOST_LABELS = 500  # a column with more distinct texts holds no classes
_MOST_RUNS = 200
_MOST_BETWEEN = 4  # rows between a header and its first class
_NUMBERS = re.compile(r"\d{6,}|\d+[.,]\d+|[\d.,]+ [\d., ]+")  # but five digits may be a day number
_MOST_LOST = 0.25  # the share of a column's classes that may be set aside, before the file is refused
Limits = tuple[float, float]


def restore_classes(grid: Grid, options: ReadOptions, log: Log) -> Grid:
    """Classes run down under a header of lengths, or in any line beside classes that stayed text."""
    changes: dict[int, dict[str, str]] = {}
    for column, restored in (*_down(grid, options), *_across(grid)):
        changes.setdefault(column, {}).update(restored)
    if not any(changes.values()):
        return grid
    pairs = dict(pair for restored in changes.values() for pair in restored.items())
    log.warn(
        "class-as-date",
        _("A spreadsheet had turned classes into dates. Shoal read {changes}.").format(
            changes=listed(read_as(quoted(text), span) for text, span in pairs.items())
        ),
    )
    columns = list(grid.columns)
    for column, restored in changes.items():
        columns[column] = replace(columns[column], texts=[restored.get(t, t) for t in columns[column].texts])
    return replace(grid, columns=columns)


def _down(grid: Grid, options: ReadOptions) -> Iterator[tuple[int, dict[str, str]]]:
    for column, cells in enumerate(grid.columns):
        if len(cells.texts) > _MOST_LABELS or not any(map(_is_date, cells.texts)):
            continue
        rows = np.flatnonzero(cells.filled & (grid.cells_filled > 1))  # a date alone is a section's title
        edges = np.flatnonzero(np.diff(cells.map(_is_label)[rows], prepend=False, append=False))
        for start, stop in edges.reshape(-1, 2)[:_MOST_RUNS].tolist():
            run, first = cells.take(rows[start:stop]), int(rows[start])
            header = length_header(grid, column, first, options)
            headed = header is not None and _heads_its_column(grid, header, first)
            restored = _restored(run.texts, headed=headed)
            if header is not None and len(run.texts) == len(run):  # in a table, a class may have no counts
                alone = np.flatnonzero(cells.filled & (grid.cells_filled == 1))
                empty = cells.take(alone[alone > header]).texts
                restored = max(restored, _restored([*run.texts, *empty], headed=headed), key=len)
            lost = [text for text in run.texts if _is_date(text) and text not in restored]
            lost = [text for text in lost if not text.isdecimal()]  # a day number may be a length
            if headed and not grid.hidden and len(lost) > max(_MOST_LOST * len(run.texts), 1):
                raise _refusal(cells[header or 0], lost)
            yield column, restored


def _heads_its_column(grid: Grid, header: int, first: int) -> bool:
    """False for a title, for the corner of a table with classes across, and for R's shifted headers."""
    used = grid.used_rows[np.searchsorted(grid.used_rows, header) : np.searchsorted(grid.used_rows, first)]
    own, *between = ([parse_header(text) for text in grid.row(row)] for row in used[:_MOST_BETWEEN])
    if any(cell.role == "length" for row in between for cell in row):
        return False
    if any(sum(bool(cell.label) and not cell.date for cell in row) > 1 for row in (own, *between)):
        return False
    return bool(grid.cells_filled[header] > 1 and grid.widths[first] != grid.widths[header] + 1)


def _across(grid: Grid) -> Iterator[tuple[int, dict[str, str]]]:
    for row, below in pairwise(top_rows(grid)):
        texts = grid.row(row)
        for is_label, group in groupby(range(len(texts)), [_is_label(text) for text in texts].__getitem__):
            if not is_label or len(run := list(group)) < 3:
                continue
            corner = grid.columns[max(run[0] - 1, 0)]
            dates_down = parse_header(corner[row]).role in ("date", "month") and _is_date(corner[below])
            restored = _restored([texts[column] for column in run], headed=dates_down)
            yield from ((c, {texts[c]: restored[texts[c]]}) for c in run if texts[c] in restored)


def _restored(labels: Sequence[str], *, headed: bool) -> dict[str, str]:
    """The class of each date that is as wide as the classes left as text, and overlaps no other.

    With no class left as text, or no header to go by, every date must fit and the classes must adjoin.
    """
    dates = {text: _sources(text) for text in labels if _is_date(text)}
    typed = {span[:2] for span in map(parse_span, labels) if span and np.isfinite(span[:2]).all()}
    if not dates or not (typed or headed):
        return {}
    fits = []
    for width in {high - low for low, high in typed or next(iter(dates.values()))}:
        found = {text: pair for text in dates for pair in dates[text] if pair[1] - pair[0] == width}
        gaps = [later[0] - pair[1] for pair, later in pairwise(sorted({*typed, *found.values()}))]
        adjoin = len(gaps) > 1 and max(gaps.count(0), gaps.count(1)) > len(gaps) / 2
        if (
            found
            and min(gaps, default=0) >= 0
            and ((headed and typed) or (adjoin and len(found) == len(dates)))
        ):
            fits.append(found)
    return {text: f"{low:g}-{high:g}" for text, (low, high) in fits[0].items()} if len(fits) == 1 else {}


def _sources(text: str) -> set[Limits]:
    """What may have been typed: a day and a month in either order, or a month and a year."""
    date = parse_date(text)
    assert date
    pairs = {(min(date.day, date.month), max(date.day, date.month))}
    if date.year and (date.day <= 1 or (date.open_order and date.month == 1)):
        pairs.add((max(date.day, date.month), date.year % 100))
    return {(low, high) for low, high in pairs if 0 < low < high}


@lru_cache(maxsize=8192)
def _is_date(text: str) -> bool:
    if len(text) < 5 or _NUMBERS.fullmatch(text):
        return False
    date = parse_date(text)
    return bool(date and date.month and (date.day or date.year) and not date.decimal and not parse_span(text))


def _is_label(text: str) -> bool:
    return _is_date(text) or (not text.isdecimal() and bool(parse_span(text)))


def _refusal(header: str, dates: list[str]) -> ReadError:
    return ReadError(
        _(
            "There are dates under {header}, such as {examples}. A spreadsheet makes a date of a length such "
            "as 10-12 or 12.5, and Shoal cannot tell what these were. Format the column as text and type "
            "them again. If they are real dates, correct the header."
        ).format(header=quoted(header), examples=listed(map(quoted, dates[:3])))
    )
