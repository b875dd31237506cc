"""Sorts a table's rows into data, totals and notes, and carries values down from where they are written."""

import numpy as np

from fisheries.tables.cells import Cells
from fisheries.tables.layout.blocks import Block
from fisheries.tables.layout.headers import looks_like_length
from fisheries.tables.layout.labels import labels_in
from fisheries.tables.values.dates import parse_date
from fisheries.tables.values.numbers import parse_number
from fisheries.tables.vocabulary import is_ditto, is_missing, is_statistic, is_total

_MOST_LABELS = 5000
_NAMES = ("species", "site", "gear", "recorder", "survey", "maturity", "sex")


def total_rows(block: Block) -> np.ndarray:
    """Which rows of the body are labelled as sums or averages."""
    plan, found = block.plan, np.zeros(len(block.body), bool)
    first_key = min(plan.keys)
    when = plan.columns_of("date", "month", "year")
    undated = np.ones(len(found), bool)
    for column in when:
        undated &= ~block.grid.columns[column].filled[block.body]
    for column in range(len(plan.headers) - block.grid.joined):
        if column in plan.columns_of("length_type") or (column > first_key and column not in when):
            continue
        cells = block.grid.columns[column].take(block.body)
        summed = cells.map(lambda text: not text[-1:].isdigit() or " " in text if text else False)
        if not summed.any():
            continue
        totals, statistics = cells.map(_is_total), cells.map(_is_statistic)
        if column in plan.columns_of(*_NAMES):  # MAX is a species, and N a site
            statistics &= cells.map(lambda text: len(text) > 3) & (undated | (not when))
        elif column not in plan.used:
            statistics &= cells.map(lambda text: len(text) > 1) | undated
        if column in plan.used or (totals | statistics).mean() <= 0.5 or statistics.any():
            found |= totals | statistics
    return found | _unlabelled_sum(block, found)


def _is_total(text: str) -> bool:
    return "t" in text.lower() + "t" * ("umlah" in text.lower()) and is_total(text)


def _is_statistic(text: str) -> bool:
    return text[:1].isalpha() and not text[-1].isdigit() and is_statistic(text)


def _unlabelled_sum(block: Block, totals: np.ndarray) -> np.ndarray:
    """A last row that has nothing but the sum of the rows above."""
    found = np.zeros(len(block.body), bool)
    plan = block.plan
    columns = plan.columns_of("count") or plan.keys
    named = set(plan.shared.values()) - set(columns) - set(plan.columns_of("weight", "effort"))
    if not 3 <= len(found) <= 100_000 or any(block.grid.columns[c][block.body[-1]] for c in named):
        return found
    sums = []
    for column in columns:
        cells = block.grid.columns[column].take(block.body[~totals])
        values = cells.map(lambda text: (parse_number(text) or (0.0,))[0], float)
        if np.count_nonzero(values) > (3 if plan.layout != "table" else 1):
            sums.append(np.isclose(values[:-1].sum(), values[-1]))
    found[-1] = bool(sums) and all(sums)
    return found


def note_rows(block: Block) -> np.ndarray:
    """Which rows of the body are section titles or notes: words, where data has numbers."""
    grid, plan, body = block.grid, block.plan, block.body
    numbers, labelled = np.zeros(len(body), bool), np.zeros(len(body), bool)
    for column in {*plan.keys, *plan.columns_of("count", "weight")}:
        numbers |= grid.columns[column].take(body).map(looks_like_length)
    for cells in grid.columns[: min(plan.keys)]:
        labelled |= cells.take(body).map(lambda text: text.endswith(":") or text.startswith("# "))
    dated = np.zeros(len(body), bool)
    for column in plan.columns_of("date", "year", "month"):
        dated |= grid.columns[column].take(body).map(lambda text: text.isdecimal() or bool(parse_date(text)))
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
    for row in [*above.tolist(), *notes[:_MOST_LABELS].tolist()]:
        for role, text in labels_in(block.grid.row(row)).items():
            labels.setdefault(role, []).append((row, text))
    return labels


def under_labels(labels: list[tuple[int, str]], rows: np.ndarray) -> Cells:
    """For each row, what the nearest label above it states."""
    places = np.searchsorted([row for row, _ in labels], rows).astype(np.int32)
    return Cells(places, ["", *(text for _, text in labels)])


def carried_down(cells: Cells) -> tuple[Cells, np.ndarray]:
    """The cells with ditto marks resolved, and blanks too if the column is written once for many rows.

    A blank in a column that is otherwise written on every row is a missing value, and stays blank.
    """
    ditto, blank = cells.map(is_ditto), ~cells.filled
    if not ditto.any() and not blank.any():
        return cells, blank
    written = ~ditto & ~blank
    repeated = written[1:] & (cells.codes[1:] == cells.codes[:-1])
    carried = ditto | (blank & (np.count_nonzero(blank) > np.count_nonzero(repeated)))
    sources = np.maximum.accumulate(np.where(carried, 0, np.arange(len(cells))))
    return Cells(cells.codes[sources], cells.texts), carried & written[sources]
