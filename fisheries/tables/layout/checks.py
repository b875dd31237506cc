"""Warns of signs that a table is not what it seems."""

from collections import Counter

import numpy as np

from fisheries.tables.layout.blocks import Block
from fisheries.tables.layout.labels import labels_in
from fisheries.tables.log import Log
from fisheries.tables.text import listed, name_rows, quoted, words
from fisheries.tables.values.dates import parse_date
from fisheries.tables.values.numbers import parse_number, plain_value
from fisheries.tables.vocabulary import is_total
from plugins.language import _, ngettext


def check_table(block: Block, rows: np.ndarray, notes: np.ndarray, log: Log) -> None:
    """`rows` are the table's data, and `notes` its titles and notes."""
    _check_totals(block, rows, log)
    _check_repeated_dates(block, log)
    _check_sections(block, rows, notes, log)


def check_above(block: Block, rows: np.ndarray, log: Log) -> None:
    """Names the rows above a sheet's first header that look like data, not like titles."""
    numbers = sum(column.take(rows).map(_is_value, int) for column in block.grid.columns)
    if (found := rows[numbers > 1] + 1).size:
        log.warn(
            "rows-above-header",
            _(
                "There are values in {rows}, above the headers in {header_rows}. They were not read. If "
                "they are data, move the headers above them."
            ).format(rows=name_rows(found.tolist()), header_rows=block.place),
        )


def _is_value(text: str) -> bool:
    return bool(parse_number(text) or parse_date(text))


def _check_repeated_dates(block: Block, log: Log) -> None:
    headers = Counter(block.plan.headers[column].text for column in block.plan.columns_of("count"))
    if block.plan.layout in ("table", "table-turned") and (
        twice := [text for text in headers if headers[text] > 1]
    ):
        log.warn(
            "repeated-column",
            ngettext(
                "{headers} heads more than one column, and their counts were added. If that is a slip, "
                "correct the header.",
                "{headers} each head more than one column, and their counts were added. If that is a slip, "
                "correct the headers.",
                len(twice),
            ).format(headers=listed(map(quoted, twice))),
        )


def _check_sections(block: Block, rows: np.ndarray, notes: np.ndarray, log: Log) -> None:
    """Short titles between the rows, which may name species that nothing else tells apart."""
    if "species" in block.plan.shared or not rows.size:
        return
    grid, titles = block.grid, []
    for row in notes[(notes < rows[-1]) & (grid.cells_filled[notes] == 1)][:200]:
        text = "".join(grid.row(row))
        if (
            row > rows[0]
            and 0 < len(words(text)) <= 4
            and not any(map(str.isdigit, text))
            and not labels_in((text,))
        ):
            titles.append(text)
    if titles:
        log.warn(
            "sections-joined",
            # Translators: keep "Species:" and "Site:" in English, since the reader looks for them.
            _(
                "The rows above and below {titles} were read together. If such a title names a species or a "
                'site, write it as "Species: NAME" or "Site: NAME".'
            ).format(titles=listed(map(quoted, dict.fromkeys(titles)))),
        )


def _check_totals(block: Block, rows: np.ndarray, log: Log) -> None:
    """Warns where a table's one row of totals is not the sum of what was read."""
    columns = block.plan.columns_of("count")
    others = block.body[~np.isin(block.body, rows)][:200] if columns else ()
    totals = [row for row in others if any(map(is_total, block.grid.row(row)))]
    if len(totals) != 1:
        return
    differing = []
    for column in columns:
        cells = block.grid.columns[column]
        stated, summed = parse_number(cells[totals[0]]), cells.take(rows).map(plain_value, float).sum()
        if stated and not stated.doubt and abs(stated.value - summed) > 0.5:
            differing.append(
                _("{header} ({summed:,g}, not {stated:,g})").format(
                    header=quoted(block.plan.headers[column].text), summed=summed, stated=stated.value
                )
            )
    if differing:
        log.warn(
            "total-differs",
            _(
                "The counts do not add up to the total in row {row} under {headers}. The counts were used: "
                "check them against the field sheets."
            ).format(row=totals[0] + 1, headers=listed(differing)),
        )
