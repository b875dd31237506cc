"""Describes a file's first table, and words the question when there is none."""

import hashlib
from collections.abc import Sequence

from fisheries.tables.cells import Grid
from fisheries.tables.errors import ReadError
from fisheries.tables.files.forms import is_bookkeeping
from fisheries.tables.layout.blocks import Band, Block, band_headers
from fisheries.tables.layout.headers import Header, column_names, looks_like_length, parse_header
from fisheries.tables.layout.probe import Probe
from fisheries.tables.layout.roles import find_column
from fisheries.tables.log import Log
from fisheries.tables.options import ROLES, ReadOptions
from fisheries.tables.reading import Outline
from fisheries.tables.text import fold, listed, quoted
from fisheries.tables.values.dates import parse_date
from fisheries.tables.wording import term
from plugins.language import _, ngettext

_FIRST_ROWS = 8
_YES = ("yes", "y", "true", "1")


def outline_of(grids: Sequence[Grid], chosen: Sequence[Grid], blocks: Sequence[Block]) -> Outline:
    if blocks:
        block = next((block for block in blocks if block.plan.layout != "landings"), blocks[0])
        grid, band, headers, layout = block.grid, block.band, block.plan.headers, block.plan.layout
        roles = block.plan.shared
    else:
        grid, band = likely_header(chosen)
        headers, layout = band_headers(grid, band), "unknown"
        roles = {header.role: column for column, header in reversed(list(enumerate(headers))) if header.role}
    names = column_names(headers)
    rows = grid.used_rows[grid.used_rows > max(band, default=-1)][:_FIRST_ROWS]
    fixed = [fold(header.text) for header in headers if header.text and not header.date and not header.label]
    return Outline(
        sheets=tuple(grid.name for grid in grids if grid.name),
        sheet=grid.name,
        layout=layout,
        header_row=band[-1] + 1 if band else 0,
        headers=names,
        columns={role: names[roles[role]] for role in ROLES if role in roles},
        first_rows=tuple(tuple(map(str, grid.row(row))) for row in rows),
        fingerprint=hashlib.sha256("\n".join(fixed).encode(errors="replace")).hexdigest()[:32],
    )


def likely_header(grids: Sequence[Grid]) -> tuple[Grid, Band]:
    """The largest sheet, and its first full row unless that is data."""
    grid = max(grids, key=lambda grid: int(grid.cells_filled.sum()))
    start = grid.used_rows[:50]
    if not start.size:
        raise ReadError(_("The file is empty: it has no rows."))
    filled = grid.cells_filled[start]
    row = int(start[(filled >= 0.7 * filled.max()).argmax()])
    values = all(looks_like_length(text) or parse_date(text) for text in grid.row(row)[:2] if text)
    return grid, () if values else (row,)


def nothing_found(grids: Sequence[Grid], options: ReadOptions) -> ReadError:
    grid, band = likely_header(grids)
    headers = band_headers(grid, band)
    if band and band[0] == grid.used_rows[-1]:
        return ReadError(
            _(
                "The file has no rows of data under row {row}. Check that it is the right file, and was "
                "saved."
            ).format(row=band[0] + 1)
        )
    check_named_columns([headers], options)
    names, probe = column_names(headers), Probe(grid, max(band, default=-1))
    named = [
        c
        for c, header in enumerate(headers)
        if header.role == "length" or names[c] == options.columns.get("length")
    ]
    if named and not probe.has_numbers(named[0]):
        texts = probe.texts(named[0])
        message = (
            _("There are no lengths under {header}: its cells are not numbers, such as {example}.")
            + " "
            + _("If that is the right column, write one number in each cell, or a class as 10-12.")
            if texts
            else _("There are no lengths under {header}: its cells are not numbers.")
        )
        return ReadError(
            message.format(header=quoted(names[named[0]]), example=quoted("".join(texts[:1]))),
            "columns.length",
            names,
        )
    numeric = [
        c
        for c, header in enumerate(headers)
        if probe.has_numbers(c) and not header.role and not probe.is_serial(c)
    ]
    found = _("The headers are {headers}.") if band else _("The columns have no headers, and are {headers}.")
    return ReadError(
        _("Shoal found no column of lengths, and none of catch beside a date.")
        + " "
        + found.format(headers=listed(map(quoted, names), 20)),
        "columns.length",
        names,
        names[numeric[0]] if numeric else "",
    )


def check_named_columns(tables: Sequence[tuple[Header, ...]], options: ReadOptions) -> None:
    for role, name in options.columns.items():
        if role not in ROLES:
            raise ReadError(
                _("A column cannot be {role}. It can be {roles}.").format(
                    role=quoted(role), roles=listed(ROLES, 40)
                )
            )
        if name.strip("*") and all(find_column(headers, name) is None for headers in tables):
            names = column_names(tables[0])
            raise ReadError(
                _("The file has no column {header}. It has {headers}.").format(
                    header=quoted(name), headers=listed(map(quoted, names), 30)
                ),
                f"columns.{role}",
                names,
            )


def report_simulated(blocks: Sequence[Block], log: Log) -> None:
    """One row so marked is enough, since a result is no more real than its data."""
    if any(_says_yes(block, column) for block in blocks for column in _simulated_columns(block)):
        log.understood["origin"] = "simulated"
        log.note(
            "file-simulated", _("The file marks its data as simulated, and so will every result from it.")
        )


def _simulated_columns(block: Block) -> list[int]:
    return [column for column, header in enumerate(block.plan.headers) if fold(header.text) == "simulated"]


def _says_yes(block: Block, column: int) -> bool:
    cells = block.grid.columns[column]
    return any(fold(cells.texts[code]) in _YES for code in set(cells.codes[block.body].tolist()))


def report_columns(blocks: Sequence[Block], log: Log) -> None:
    """Names the columns that were not read, and those whose meaning is less than sure."""
    for block in blocks:
        plan, grid = block.plan, block.grid
        names, used = column_names(plan.headers), {*plan.used, *_simulated_columns(block)}
        own = range(len(names) - grid.joined)
        unread = [
            c
            for c in own
            if c not in used and grid.columns[c].filled[block.body].any() and not is_bookkeeping(names[c])
        ]
        panels = [column for panel in plan.panels for column in panel.columns.values()]
        lost = [
            c
            for c in unread
            if panels and c > min(panels) and not plan.headers[c].is_total and "%" not in names[c]
        ]
        lost = [column for column in lost if Probe(grid, block.header_row - 1).has_numbers(column)]
        if lost:
            log.warn(
                "column-not-read",
                ngettext(
                    "{headers} holds numbers, but its header is not a date or a class like the others, so "
                    "it was not read. If it is data, correct the header.",
                    "{headers} hold numbers, but their headers are not dates or classes like the others, so "
                    "they were not read. If they are data, correct the headers.",
                    len(lost),
                ).format(headers=listed(quoted(names[c]) for c in lost)),
            )
        if rest := [quoted(names[column]) for column in unread if column not in lost]:
            log.note(
                "column-not-read",
                _("Not read: {headers}. To read a column, give --column ROLE=HEADER.").format(
                    headers=listed(rest, 30)
                ),
            )
        for role in ("length", "weight", "count", "catch", "date"):
            header = plan.headers[plan.shared[role]] if role in plan.shared else None
            if (
                header
                and header.text
                and header.rank < 4
                and (parse_header(*header.pieces).role != role or header.rank < 3)
            ):
                log.note(
                    "column-assumed",
                    _(
                        "{header} was read as the {quantity}. If it is not, give --column {role}=HEADER."
                    ).format(header=quoted(header.text), quantity=term(role), role=role),
                )
