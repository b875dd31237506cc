"""Chooses the tables to read together, so that no fish is counted twice or mixed with others."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from fisheries.tables.cells import Grid
from fisheries.tables.errors import ReadError
from fisheries.tables.layout.blocks import Block, find_blocks
from fisheries.tables.layout.headers import looks_like_length, parse_header
from fisheries.tables.layout.labels import sheet_labels
from fisheries.tables.layout.rows import total_rows
from fisheries.tables.log import Log
from fisheries.tables.mending import mended
from fisheries.tables.options import ReadOptions
from fisheries.tables.text import fold, listed, quoted
from fisheries.tables.values.numbers import plain_value
from plugins.language import _

ALL_SHEETS = "*"  # no sheet can have this name
_MOST_HEADERS_DOWN = 30
_MOST_NUMBERS_IN_NOTES = 15
_RAW = ("fish", "length-columns")
_PLAIN_NAME = re.compile(r"(sheet|feuille?|hoja|planilha|folha|lembar|page|part|data|table)[ _]?\d+")


def find_tables(grids: Sequence[Grid], options: ReadOptions, log: Log) -> list[Block]:
    """The tables of the chosen sheets. Hidden sheets and a form's parents are a last resort."""
    chosen = [mended(grid, options, log) for grid in chosen_sheets(grids, options)]
    found = [block for grid in chosen for block in find_blocks(grid, options) if len(block.body)]
    found = found or [block for grid in chosen for block in _turned_blocks(grid, options, log)]
    blocks = [block for block in found if not block.grid.is_parent] or found
    blocks = [block for block in blocks if not block.grid.hidden] or blocks
    if further := [block.place for before, block in pairwise(blocks) if block.grid is before.grid]:
        log.note(
            "further-table",
            _("There are further tables, with their headers in {rows}.").format(rows=listed(further, 40)),
        )
    for grid in chosen:
        if blocks and grid.name not in _sheets(blocks) and len(grid.used_rows):
            _report_unread(grid, log, has_table=grid.name in _sheets(found))
    return blocks


def _report_unread(grid: Grid, log: Log, *, has_table: bool) -> None:
    name = quoted(grid.name)
    if has_table:
        if grid.hidden:
            log.warn(
                "sheet-not-read",
                _(
                    "Sheet {sheet} is hidden, and its own table was not read. To read it, give --sheet."
                ).format(sheet=name),
            )
        else:
            log.note(
                "sheet-not-read",
                _(
                    "Sheet {sheet} is the parent of a repeat group, and its own table was not read. To read "
                    "it, give --sheet."
                ).format(sheet=name),
            )
    elif not grid.hidden and not grid.is_parent:
        rows = grid.used_rows[:200]
        numeric = max(column.take(rows).map(looks_like_length).sum() for column in grid.columns)
        say = log.warn if numeric > _MOST_NUMBERS_IN_NOTES else log.note
        say(
            "sheet-not-read",
            _("No table of lengths or landings was found on sheet {sheet}.").format(sheet=name),
        )


def _turned_blocks(grid: Grid, options: ReadOptions, log: Log) -> list[Block]:
    """The table of a sheet that has its headers down the side."""
    if not 0 < len(grid) <= _MOST_HEADERS_DOWN or len(grid.columns) < 3 or options.columns or grid.joined:
        return []
    blocks = [block for block in find_blocks(grid.turned(), options) if len(block.plan.panels) == 1]
    blocks = [
        block for block in blocks if len(block.body) > 1 and block.plan.headers[block.plan.keys[0]].role
    ]
    if blocks:
        log.note(
            "read-turned",
            _("The headers run down the side, so the table was turned. Row 3 here is its column C."),
        )
    return blocks


def chosen_sheets(grids: Sequence[Grid], options: ReadOptions) -> list[Grid]:
    names = [grid.name for grid in grids]
    if options.sheet in (None, ALL_SHEETS) or names == [""]:
        return list(grids)
    wanted = fold(options.sheet or "")
    chosen = [grid for grid in grids if grid.name == options.sheet]
    chosen = chosen or [
        grid for grid in grids if wanted in (fold(grid.name), fold(grid.name.rpartition(".")[0]))
    ]
    if not chosen:
        raise ReadError(
            _("The file has no sheet {sheet}. It has {sheets}.").format(
                sheet=quoted(options.sheet or ""), sheets=listed(map(quoted, names), 30)
            ),
            "sheet",
            names,
        )
    return chosen


def without_summaries(blocks: list[Block], options: ReadOptions, log: Log) -> list[Block]:
    """Leaves out tables of counts that only sum up the file's own fish."""
    raw = [block for block in blocks if block.plan.layout in _RAW]
    counted = [block for block in blocks if block not in raw]
    if not raw or not counted or options.sheet == ALL_SHEETS:
        return blocks
    measured = sum(map(_fish_in, raw))
    sizes = [_fish_in(block) for block in counted]
    same = any(abs(size - measured) <= 0.02 * measured for size in (sum(sizes), *sizes))
    if not same and len(_sheets(blocks)) > 1:
        raise _which_sheet(
            _("The sheets {sheets} hold lengths in different layouts, and may be the same fish twice."),
            blocks,
        )
    places = listed(block.place for block in counted)
    (log.note if same else log.warn)(
        "table-not-read",
        _("The table of counts at {rows} seems to sum up the other rows, and was not read.").format(
            rows=places
        ),
    )
    return raw


def _fish_in(block: Block) -> float:
    rows = block.body[~total_rows(block)]
    if counts := block.plan.columns_of("count"):
        columns = (block.grid.columns[column].take(rows) for column in counts)
        return sum(cells.map(plain_value, float).sum() for cells in columns)
    return sum(
        block.grid.columns[column].take(rows).map(looks_like_length).sum() for column in block.plan.keys
    )


def check_sheets_agree(frame: pd.DataFrame, blocks: list[Block], options: ReadOptions, log: Log) -> None:
    """Asks before joining sheets that repeat each other, or that may be of different species."""
    sheets = _sheets(blocks)
    if len(sheets) > 1:
        kept = set(frame["sheet"].unique())
        sheets = [sheet for sheet in sheets if sheet in kept]
    if len(sheets) < 2:
        return
    fish = "length_cm" in frame
    when = frame["date" if fish else "start"]
    if options.sheet != ALL_SHEETS:
        if fish and _repeat_each_other(frame):
            raise _which_sheet(_("The sheets {sheets} hold many of the same fish."), blocks)
        months = pd.DataFrame({"sheet": frame["sheet"], "month": when.to_numpy().astype("datetime64[M]")})
        overlap = months.drop_duplicates()["month"].duplicated().mean() > 0.2
        told_apart = frame["species"].nunique() > 1 or frame["site"].nunique() > 1
        told_apart |= all("species" in block.plan.shared for block in blocks)
        measures = {
            tuple(bool(block.plan.columns_of(role)) for role in ("catch", "effort")) for block in blocks
        }
        if overlap and not told_apart and len(measures) == 1 and not all(map(_names_a_part, sheets)):
            raise _which_sheet(
                _("The sheets {sheets} cover the same months, and may be of different species or stocks."),
                blocks,
            )
    log.note(
        "sheets-joined",
        _("The sheets {sheets} were read together. To read one, give --sheet.").format(
            sheets=listed(map(quoted, sheets))
        ),
    )


def _names_a_part(sheet: str) -> bool:
    labels = sheet_labels(sheet)
    return bool(
        labels or _PLAIN_NAME.fullmatch(fold(sheet)) or parse_header(sheet).role in ("site", "gear", "survey")
    )


def _repeat_each_other(fish: pd.DataFrame) -> bool:
    """Whether nearly all the fish of one sheet are on others too."""
    keys = ["date", "species", "site", "sex", "length_cm"]
    keys = [
        key
        for key in keys
        if key == "length_cm"
        or (fish[key].notna() & (fish[key] != "")).groupby(fish["sheet"], observed=True).any().all()
    ]
    counts = fish[fish["count"] > 0].groupby([*keys, "sheet"], observed=True, dropna=False)["count"].sum()
    groups = counts.groupby(level=keys, observed=True, dropna=False)
    matched = counts.where(
        np.isclose(groups.transform("sum"), 2 * counts) | np.isclose(groups.transform("sum"), 3 * counts), 0
    )
    shares = (
        matched.groupby(level="sheet", observed=True).sum()
        / counts.groupby(level="sheet", observed=True).sum()
    )
    return bool((shares > 0.8).any())


def _sheets(blocks: Sequence[Block]) -> list[str]:
    return list(dict.fromkeys(block.grid.name for block in blocks))


def _which_sheet(doubt: str, blocks: list[Block]) -> ReadError:
    sheets = _sheets(blocks)
    return ReadError(
        doubt.format(sheets=listed(map(quoted, sheets)))
        + " "
        + _("Choose one, or * to read them all together."),
        "sheet",
        [*sheets, ALL_SHEETS],
        max(blocks, key=lambda block: len(block.body)).grid.name,
    )
