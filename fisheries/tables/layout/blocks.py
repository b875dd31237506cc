"""Finds the tables of a sheet: their header rows, and the rows under each."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from fisheries.tables.cells import Grid
from fisheries.tables.layout.fish_plans import FishPlanner
from fisheries.tables.layout.headers import Header, looks_like_length, parse_header
from fisheries.tables.layout.labels import speaks_of_catch
from fisheries.tables.layout.landing_plans import plan_landings
from fisheries.tables.layout.plan import Plan
from fisheries.tables.layout.probe import Probe
from fisheries.tables.layout.roles import columns_naming, find_candidates, with_users_roles
from fisheries.tables.options import ReadOptions
from fisheries.tables.text import column_letter, fold, name_rows, on_sheet
from fisheries.tables.values.dates import parse_date
from fisheries.tables.vocabulary import is_statistic, is_total

_TITLE_ROWS = 100
_TITLE_CELLS = 20_000
_HEADER_ROWS = 3
_MOST_TRIES = 2000
_KEY_ROLES = ("length", "catch", "effort", "date", "month", "year")
Band = tuple[int, ...]  # the rows of a header


@dataclass(frozen=True, eq=False)
class Block:
    """One table. `body` is its rows, without blank ones and the `repeats` of its header."""

    grid: Grid
    plan: Plan
    band: Band
    body: np.ndarray
    repeats: tuple[int, ...] = ()
    first_title: int = 0  # the row after the data of the table before

    @property
    def header_row(self) -> int:
        return self.band[-1] + 1 if self.band else 0

    @property
    def titles(self) -> np.ndarray:
        rows = self.grid.used_rows
        return rows[
            np.searchsorted(rows, self.first_title) : np.searchsorted(rows, min(self.band, default=0))
        ]

    @property
    def place(self) -> str:
        """Where the header is, for a message."""
        rows = name_rows([row + 1 for row in self.band] or [1])
        return on_sheet(rows, self.grid.name) if self.grid.name else rows


def find_blocks(grid: Grid, options: ReadOptions) -> list[Block]:
    return _Finder(grid, options).blocks()


def band_headers(grid: Grid, band: Band) -> tuple[Header, ...]:
    """The headers of these rows. A cell of an upper row also heads the blank cells to its right."""
    rows = [list(grid.row(row)) for row in band]
    if not rows:
        return tuple(Header(column_letter(column)) for column in range(len(grid.columns)))
    if _lacks_row_names(grid, band):
        rows = [["", *rows[0][:-1]]]
    for place, row in enumerate(rows[:-1]):
        spread = list(accumulate(row, _later_filled))
        # A year also heads a day whose month is written further left.
        below = [
            cell or (last if len(wide) == 4 and wide.isdecimal() else "")
            for wide, cell, last in zip(spread, rows[place + 1], rows[-1], strict=True)
        ]
        rows[place] = [wide if under else own for wide, own, under in zip(spread, row, below, strict=True)]
    return tuple(parse_header(*pieces) for pieces in zip(*rows, strict=True))


def _lacks_row_names(grid: Grid, band: Band) -> bool:
    """R writes a name before each row, and no header above the names."""
    body = grid.used_rows[np.searchsorted(grid.used_rows, band[-1]) + 1 :][:200]
    if len(band) > 1 or not body.size or not (grid.widths[body] == grid.widths[band[0]] + 1).all():
        return False
    names = [grid.columns[0][row] for row in body]
    numbered = all(name.isdecimal() for name in names) and len(set(names)) == len(names)
    return numbered and grid.columns[-1].filled[body].any() and (names[0] == "1" or grid.separator != ",")


class _Finder:
    def __init__(self, grid: Grid, options: ReadOptions) -> None:
        self.grid = grid
        self.options = options
        self.used = grid.used_rows
        self.named = {fold(name) for name in options.columns.values() if name}
        self.tries = 0

    def blocks(self) -> list[Block]:
        blocks, first_title = [], 0
        found = (
            self._first(
                self._worded(self.used[: min(_TITLE_ROWS, _TITLE_CELLS // (len(self.grid.columns) + 1))]), 0
            )
            or self._headerless()
        )
        while found:
            band, plan = found
            repeats, found = self._next(band, plan)
            start, stop = band[-1] + 1 if band else 0, found[0][0] if found else len(self.grid)
            body = self.used[np.searchsorted(self.used, start) : np.searchsorted(self.used, stop)]
            body = body[~np.isin(body, repeats)] if repeats else body
            blocks.append(Block(self.grid, plan, band, body, tuple(repeats), first_title))
            first_title = int(body[self._is_data(plan, body)].max(initial=start - 1)) + 1 if found else 0
        return blocks

    def _headerless(self) -> tuple[Band, Plan] | None:
        plan = self._plan(()) if self.named and len(self.used) else None
        return ((), plan) if plan else None

    def _worded(self, rows: np.ndarray) -> np.ndarray:
        """Those rows that hold a word of a header, or several dates or classes."""

        def weight(text: str) -> int:
            header = parse_header(text)
            named = header.role in _KEY_ROLES or header.unit or fold(text) in self.named
            return 2 if named else bool(header.date or header.label or header.sex or header.bound)

        weights = np.zeros(len(rows), int)
        for column in self.grid.columns:
            cells = column.take(rows)
            weights += cells.map(weight, int) if len(cells.texts) <= 5000 else 0
        return rows[weights >= 2]

    def _is_data(self, plan: Plan, rows: np.ndarray) -> np.ndarray:
        if plan.layout == "table-turned" and (when := plan.columns_of("date", "month", "year")):
            cells = self.grid.columns[when[0]].take(rows)
            return cells.map(
                lambda text: not text or bool(parse_date(text)) or text.isdecimal()
            ) & self._numbers(plan, rows)
        return self._numbers(plan, rows)

    def _numbers(self, plan: Plan, rows: np.ndarray) -> np.ndarray:
        found = np.zeros(len(rows), bool)
        for column in plan.keys:
            found |= self.grid.columns[column].take(rows).map(looks_like_length)
        return found

    def _first(self, rows: np.ndarray, floor: int) -> tuple[Band, Plan] | None:
        """The first header that starts at one of these rows, or a better one before any data."""
        best: tuple[Band, Plan] | None = None
        places = np.searchsorted(self.used, rows)
        for place in sorted({int(at) + down for at in places for down in range(_HEADER_ROWS)}):
            if place >= len(self.used) - 1:
                break
            if best and self._data_between(*best, place):
                break
            for height in range(1, min(_HEADER_ROWS, place + 1) + 1):
                band = tuple(self.used[place - height + 1 : place + 1].tolist())
                plan = self._plan(band) if band[0] >= floor and self._is_band(band) else None
                if plan and (not best or plan.score > best[1].score):
                    best = band, plan
        return best

    def _data_between(self, band: Band, plan: Plan, place: int) -> bool:
        """Whether this header has data by that row. A row that may itself be a header is not counted."""
        between = self.used[np.searchsorted(self.used, band[-1]) + 1 : place + 1]
        if len(between):
            under_title = plan.score < 2.5 and self.grid.cells_filled[between[-1]] > len(plan.used)
            under_caption = len(between) == 1 and not self.grid.columns[min(plan.used)][between[0]]
            between = between[:-1] if under_title or under_caption else between
        return bool(self._is_data(plan, between).any())

    def _is_band(self, band: Band) -> bool:
        """Whether the upper rows are part of the header, and not titles or data."""
        if band[-1] - band[0] >= len(band):
            return False
        if (
            len(band) > 1
            and self.grid.cells_filled[band[-1]] == 1
            and _is_date("".join(self.grid.row(band[-1])))
        ):
            return False  # the title of the first section
        if len(band) > 1 and _is_summary(self.grid.row(band[-1])):
            return False
        for row in band[:-1]:
            cells = self.grid.row(row)
            alone = self.grid.cells_filled[row] == 1 and cells[0] and self.grid.columns[0][band[-1]]
            if (alone and len(cells) > 1) or any(text.endswith(":") for text in cells):
                return False
        return True

    def _plan(self, band: Band) -> Plan | None:
        below = band[-1] if band else -1
        headers = with_users_roles(band_headers(self.grid, band), self.options.columns)
        probe = Probe(self.grid, below)
        unread = {role for role, name in self.options.columns.items() if not name}
        found = find_candidates(headers, probe, unread)
        unnamed = self.options.species and "species" not in {*found, *unread}
        if unnamed and (named := columns_naming(self.options.species or "", headers, probe)):
            found["species"] = named
        if any(_holds_a_value(headers[columns[0]], role) for role, columns in found.items()):
            return None
        if any(
            header.date and not header.role and probe.has_plain_dates(c)
            for c, header in enumerate(headers[:10])
        ):
            return None  # a date above dates is data
        above = self.used[: np.searchsorted(self.used, band[0])][-4:] if band else ()
        titled = speaks_of_catch([self.grid.name, *(text for row in above for text in self.grid.row(row))])
        fish = None if "length" in unread else FishPlanner(headers, found, probe, self.options).plan()
        measured = fish and (fish.layout != "length-columns" or "length" in found)
        if fish and "catch" in found and all(_of_a_boat(headers[column]) for column in fish.keys):
            measured = False
        if measured and ("length" in found or not titled or "year" not in found):
            return fish
        return plan_landings(headers, found, probe, titled) or fish

    def _next(self, band: Band, plan: Plan) -> tuple[list[int], tuple[Band, Plan] | None]:
        """The rows that repeat this header, up to the next different one."""
        rest = self.used[np.searchsorted(self.used, band[-1] + 1 if band else 0) :]
        data = self._is_data(plan, rest)
        suspects = rest[~data & (np.cumsum(data) > 0)] if data.any() else rest
        for column in plan.columns_of("date") if plan.layout != "table-turned" else ():
            suspects = suspects[~self.grid.columns[column].take(suspects).map(_is_date)]
        own = [self.grid.row(row) for row in band]
        repeats: list[int] = []
        for row in self._worded(suspects).tolist():
            if repeats and row <= repeats[-1]:
                continue
            if again := self._repeat(row, own):
                repeats += again
                continue
            first = next(text for text in self.grid.row(row) if text)
            if self.tries >= _MOST_TRIES or _is_label(first, alone=self.grid.cells_filled[row] == 1):
                continue
            self.tries += 1
            before = rest[data & (rest < row)]
            floor = max(before[-1] if before.size else rest[0] - 1, *repeats[-1:], -1) + 1
            if found := self._first(np.array([row]), floor):
                if [self.grid.row(at) for at in found[0]] == own:
                    repeats += found[0]
                elif (
                    _names_its_values(found[1]) and not self._is_data(plan, np.arange(row, found[0][0])).any()
                ):
                    return repeats, found
        return repeats, None

    def _repeat(self, row: int, own: list[tuple[str, ...]]) -> list[int]:
        rows = list(range(row, min(row + len(own), len(self.grid))))
        return rows if [self.grid.row(at) for at in rows] == own else []


def _later_filled(left: str, cell: str) -> str:
    return cell or left


def _is_date(text: str) -> bool:
    return parse_date(text) is not None


def _is_summary(cells: tuple[str, ...]) -> bool:
    """Whether a row is a label such as `n` or `Total`, and numbers."""
    label, *rest = (text for text in cells if text)
    return bool(rest) and (is_total(label) or is_statistic(label)) and all(map(looks_like_length, rest))


def _is_label(first: str, *, alone: bool) -> bool:
    """Whether a row that starts so is a total or a section's title, and so no header."""
    summary = (is_total(first) or is_statistic(first)) and not parse_header(first).role
    return summary or first.endswith(":") or (alone and (":" in first or _is_date(first)))


def _holds_a_value(header: Header, role: str) -> bool:
    """Whether a row of data has been taken for part of this header."""
    last = header.pieces[-1] if header.pieces else ""
    if role in ("date", "year", "month", "day"):
        return bool(parse_date(last) or looks_like_length(last)) and not (role == "month" and header.label)
    if role == "length" and not header.term:  # named by its letter
        return looks_like_length(last)
    return role in ("weight", "effort") and looks_like_length(last) and len(header.pieces) > 1


def _names_its_values(plan: Plan) -> bool:
    """False for a lone date above numbers, which within a table is a section's title."""
    return len(plan.panels) > 1 or any(
        plan.headers[column].role in ("length", "catch", "effort") for column in plan.keys
    )


def _of_a_boat(header: Header) -> bool:
    return header.role == "length" and (
        header.unit == "m" or (not header.unit and header.term in ("size", "class"))
    )
