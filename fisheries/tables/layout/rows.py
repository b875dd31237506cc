"""Sorts a table's rows into data, totals and notes, and carries values down from where they are written."""

import re

import numpy as np

from fisheries.tables.cells import Cells
from fisheries.tables.layout.blocks import Block
from fisheries.tables.layout.headers import SURE, looks_like_length, parse_header
from fisheries.tables.layout.labels import labels_in
from fisheries.tables.text import words
from fisheries.tables.values.dates import parse_date, without_time
from fisheries.tables.values.numbers import plain_value
from fisheries.tables.vocabulary import is_ditto, is_missing, is_statistic, is_total

_MOST_SUSPECTS = 5000
_EVERY = [(word,) for word in ("all", "both", "combined", "tous", "toutes", "todos", "todas", "semua")]
_SUM_WORD = re.compile("tota|jumlah", re.IGNORECASE)  # a quick first test


def total_rows(block: Block) -> np.ndarray:
    """Which rows of the body are labelled as sums or averages."""
    plan, grid, found = block.plan, block.grid, np.zeros(len(block.body), bool)
    first_key, when = min(plan.keys), plan.columns_of("date", "month", "year")
    filled = grid.cells_filled[block.body]
    thin = filled < np.median(filled)
    for column in range(len(plan.headers) - grid.joined):
        if column in plan.columns_of("length_type") or column in plan.keys[1:]:
            continue
        summable = column in plan.columns_of("species", "site", "gear", "sex") and plan.layout != "fish"
        if column > first_key and column not in when and not summable:
            found |= _labelled_at_the_right(block, column)
            continue
        cells = grid.columns[column].wordy.take(block.body)
        if column < first_key and column not in plan.used:
            found |= _labelled_among_numbers(block, column)
        totals, statistics = cells.map(_is_total), cells.map(_is_statistic)
        if column not in when and column != first_key and statistics.any():
            worded = cells.map(lambda text: text[:1].isalpha()) & ~statistics & ~totals
            if worded.any() or statistics.mean() > 0.9:  # MAX is a species, N a site, and "average" a grade
                named = column in plan.columns_of("species") and "genus" not in plan.shared
                bare = thin | (named and _only_measures(block, column))
                statistics &= bare & (cells.map(len, int) > 3 * (column in plan.used))
        if summable and (every := cells.map(lambda text: words(text)[:1] in _EVERY)).mean() <= 0.5:
            totals |= every
        if totals.mean() <= 0.9:
            found |= totals | statistics
    return found | _unlabelled_sum(block, found) | _unlabelled_subtotals(block)


def _labelled_among_numbers(block: Block, column: int) -> np.ndarray:
    """Rows with a word in place of their running number, and nothing else but measures.

    Whatever the word, they are a summary if they end the table or adjoin a known statistic.
    """
    cells = block.grid.columns[column].wordy.take(block.body)
    found = cells.map(lambda text: len(text) > 1 and text[0].isalpha() and not any(map(str.isdigit, text)))
    if not found.any() or block.grid.columns[column].take(block.body).map(str.isdecimal).sum() <= found.sum():
        return np.zeros(len(found), bool)
    found &= _only_measures(block, column)
    runs = np.cumsum(~found)
    known = runs[found & (cells.map(_is_statistic) | cells.map(_is_total))]
    return found & np.isin(runs, [*known, runs[-1]])


def _only_measures(block: Block, label: int) -> np.ndarray:
    """Rows that hold nothing but their label and numbers that can be summed or averaged."""
    measures = block.plan.columns_of("length", "weight", "gonad", "count", "catch", "effort")
    bare = np.ones(len(block.body), bool)
    for other in {*range(len(block.grid.columns))} - {label, *measures}:
        cells = block.grid.columns[other].take(block.body)
        bare &= ~cells.filled | (other not in block.plan.used and cells.map(looks_like_length))
    return bare


def _labelled_at_the_right(block: Block, column: int) -> np.ndarray:
    """Rows that end in a word such as Mean, straight after their numbers."""
    grid, plan, body = block.grid, block.plan, block.body
    if column in plan.used or column - 1 not in plan.used:
        return np.zeros(len(body), bool)
    found = (
        grid.columns[column]
        .wordy.take(body)
        .map(lambda text: len(text) > 3 and (_is_total(text) or _is_statistic(text)))
    )
    if found.any():
        found &= _only_measures(block, column)
    return found & (found.mean() < 0.5)


def foreign_rows(block: Block) -> np.ndarray:
    """The rows from a later header on, where that header is of no table that Shoal reads."""
    grid, body = block.grid, block.body
    cells = grid.columns[min(block.plan.keys)].take(body)
    worded = cells.map(lambda text: text[:1].isalpha() and not is_missing(text))
    for place in np.flatnonzero(worded & (grid.cells_filled[body] > 1))[:_MOST_SUSPECTS]:
        texts = [text for text in grid.row(body[place]) if text]
        if any(looks_like_length(text) or parse_date(text) or text.endswith(":") for text in texts):
            continue
        summary = any(_is_statistic(word) and len(word) > 1 for word in words(cells[place]))
        named = sum(parse_header(text).rank == SURE or _is_statistic(text) for text in texts)
        after_gap = place and body[place - 1] < body[place] - 1
        if (summary and named) or (after_gap and named > 1):
            return np.arange(len(body)) >= place
    return np.zeros(len(body), bool)


def _is_total(text: str) -> bool:
    return bool(_SUM_WORD.search(text)) and is_total(text)


def _is_statistic(text: str) -> bool:
    return text[:1].isalpha() and not text[-1].isdigit() and is_statistic(text)


def _unlabelled_sum(block: Block, totals: np.ndarray) -> np.ndarray:
    """A last row that has nothing but the sum of the rows above, or their mean after a blank row."""
    plan, body, found = block.plan, block.body, np.zeros(len(block.body), bool)
    columns = plan.columns_of("count") or plan.keys
    named = set(plan.shared.values()) - set(columns) - set(plan.columns_of("weight", "effort"))
    if len(body) < 3 or totals[-1] or any(block.grid.columns[column][body[-1]] for column in named):
        return found
    matches = []
    for column in columns:
        values = block.grid.columns[column].take(body[~totals]).map(plain_value, float)
        above = values[:-1][values[:-1] != 0]
        if len(above) > (0 if plan.layout == "table" else 2):
            averaged = body[-1] > body[-2] + 1 and abs(above.mean() - values[-1]) < 0.051 < np.ptp(above)
            matches.append(averaged or np.isclose(above.sum(), values[-1]))
    found[-1] = bool(matches) and all(matches)
    return found


def _unlabelled_subtotals(block: Block) -> np.ndarray:
    """Under a date written once, a last row whose length is the sum of three or more fish above it."""
    plan, body, found = block.plan, block.body, np.zeros(len(block.body), bool)
    if plan.layout != "fish" or "date" not in plan.shared:
        return found
    starts = np.flatnonzero(block.grid.columns[plan.shared["date"]].filled[body])
    lasts = np.append(starts, len(body))[1:] - 1
    if (long := lasts - starts >= 3).any():
        lengths = block.grid.columns[plan.keys[0]].take(body).map(plain_value, float)
        sums = np.add.reduceat(lengths, starts)
        found[lasts] = long & (sums > 0) & np.isclose(sums, 2 * lengths[lasts])
    return found


def note_rows(block: Block) -> np.ndarray:
    """Which rows of the body are section titles or notes: words, where data has numbers."""
    grid, plan, body = block.grid, block.plan, block.body
    numbers, labelled = np.zeros(len(body), bool), np.zeros(len(body), bool)
    for column in {*plan.keys, *plan.columns_of("count", "weight")}:
        numbers |= grid.columns[column].take(body).map(looks_like_length)
    for cells in grid.columns[: min(plan.keys)]:
        labelled |= cells.wordy.take(body).map(lambda text: text.endswith(":") or text.startswith("# "))
    dated = np.zeros(len(body), bool)
    for column in plan.columns_of("date", "year", "month"):
        dated |= (
            grid.columns[column]
            .take(body)
            .map(lambda text: text.isdecimal() or bool(parse_date(without_time(text))))
        )
    worded = np.zeros(len(body), bool)
    rest = np.flatnonzero(~numbers & ~dated)
    for cells in grid.columns:
        worded[rest] |= cells.take(body[rest]).map(
            lambda text: not is_missing(text) and (not text[:1].isdigit() or bool(parse_date(text)))
        )
    sparse = grid.cells_filled[body] <= max(1, len(plan.used) // 2) if len(plan.used) > 1 else True
    return labelled | (worded & sparse)


def section_labels(block: Block, notes: np.ndarray, above: np.ndarray) -> dict[str, list[tuple[int, str]]]:
    """For each role, the rows that state it and what they state."""
    labels: dict[str, list[tuple[int, str]]] = {}
    for row in [*above.tolist(), *notes.tolist()]:
        for role, text in labels_in(block.grid.row(row)).items():
            labels.setdefault(role, []).append((row, text))
    return labels


def under_labels(labels: list[tuple[int, str]], rows: np.ndarray) -> Cells:
    """For each row, what the nearest label above it states."""
    places = np.searchsorted([row for row, _ in labels], rows).astype(np.int32)
    return Cells(places, ["", *(text for _, text in labels)])


def carried_down(cells: Cells, *, needed: bool = True) -> tuple[Cells, np.ndarray]:
    """The cells with ditto marks resolved, and blanks too if the column is written once for many rows.

    A blank in a column that is otherwise written on every row is a missing value, and stays blank. A value
    that not every row needs, such as a mesh size, is carried only if it is hardly ever repeated.
    """
    ditto, blank = cells.map(is_ditto), ~cells.filled
    if not ditto.any() and not blank.any():
        return cells, blank
    written = ~ditto & ~blank
    repeats = np.count_nonzero(written[1:] & (cells.codes[1:] == cells.codes[:-1]))
    once = blank.sum() > repeats and (needed or repeats <= written.sum() / 5)
    carried = ditto | (blank & once)
    sources = np.maximum.accumulate(np.where(carried, 0, np.arange(len(cells))))
    return Cells(cells.codes[sources], cells.texts), carried & written[sources]
