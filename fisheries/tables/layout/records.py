"""Turns tables of any layout into records: one text for each role, with the row that it came from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fisheries.tables.aside import Aside
from fisheries.tables.cells import Cells
from fisheries.tables.layout import rows as sorting
from fisheries.tables.layout.blocks import Block
from fisheries.tables.layout.checks import check_above, check_table
from fisheries.tables.layout.headers import Header
from fisheries.tables.layout.labels import sheet_labels
from fisheries.tables.layout.plan import Panel
from fisheries.tables.layout.several import one_length_each
from fisheries.tables.log import Log
from fisheries.tables.text import listed, quoted
from fisheries.tables.values.dates import join_date, parse_date, without_time
from fisheries.tables.values.numbers import DecimalStyle, parse_number, proved_mark
from fisheries.tables.vocabulary import CM_IN, GRAMS_IN
from fisheries.tables.wording import term
from plugins.language import _

_CARRIED = (
    "quarter",
    "genus",
    "date",
    "year",
    "month",
    "day",
    "species",
    "site",
    "gear",
    "mesh",
    "survey",
    "recorder",
)
_UNITS = {"length": CM_IN, "mesh": CM_IN, "weight": GRAMS_IN, "gonad": GRAMS_IN, "catch": {*GRAMS_IN, "kt"}}
_WHEN = ("date", "year", "month", "day")
Fields = dict[str, Cells]


@dataclass(frozen=True, eq=False)
class Records:
    """`fields` has the roles of the columns, `ROLE_stated` for the unit of a header or a title, and
    `column` for the header of the panel that a record came from."""

    blocks: Sequence[Block]
    block: np.ndarray
    row: np.ndarray  # in the block's grid
    fields: Fields

    def __len__(self) -> int:
        return len(self.row)

    def __getitem__(self, role: str) -> Cells:
        return self.fields[role] if role in self.fields else Cells.constant("", len(self))

    def header(self, role: str) -> Header:
        """The first header of a role."""
        found = (block.plan.headers[c] for block in self.blocks for c in block.plan.columns_of(role))
        return next(found, Header())

    def sheets(self) -> Cells:
        return Cells(self.block, [block.grid.name for block in self.blocks])

    def decimal_style(self, given: str | None) -> DecimalStyle:
        texts = [text for role in ("length", "weight", "catch", "effort") for text in self[role].texts[:2000]]
        return DecimalStyle(given, proved_mark(map(parse_number, texts)), self.blocks[0].grid.separator)


def gather(blocks: Sequence[Block], aside: Aside, log: Log) -> Records:
    parts = []
    labels: dict[str, list[tuple[int, str]]] = {}
    for number, block in enumerate(blocks):
        if not number or block.grid is not blocks[number - 1].grid:
            labels = {role: [(-1, text)] for role, text in sheet_labels(block.grid.name).items()}
            above = block.titles
            check_above(block, above, log)
        else:
            above = block.body[:0]
        rows, notes = data_rows(block, aside)
        check_table(block, rows, notes, log)
        for role, stated in sorting.section_labels(block, notes, above).items():
            labels.setdefault(role, []).extend(stated)
        parts.append(one_length_each(block, *_of_block(block, rows, labels, aside, log), log))
    sizes = [len(rows) for rows, _fields in parts]
    numbers = np.repeat(np.arange(len(blocks), dtype=np.int32), sizes)
    return Records(blocks, numbers, *_stacked(parts))


def _stacked(parts: list[tuple[np.ndarray, Fields]]) -> tuple[np.ndarray, Fields]:
    if len(parts) == 1:
        return parts[0]
    roles = dict.fromkeys(role for _rows, fields in parts for role in fields)
    stacked = {
        role: Cells.concat(
            [fields[role] if role in fields else Cells.constant("", len(rows)) for rows, fields in parts]
        )
        for role in roles
    }
    return np.concatenate([rows for rows, _fields in parts]), stacked


def data_rows(block: Block, aside: Aside) -> tuple[np.ndarray, np.ndarray]:
    """The rows of data, and the rows of notes. All but the data are set aside."""
    totals = sorting.total_rows(block)
    notes = sorting.note_rows(block) & ~totals
    spilt = _spilt_rows(block) & ~totals & ~notes
    foreign = sorting.foreign_rows(block)
    totals, notes, spilt = totals & ~foreign, notes & ~foreign, spilt & ~foreign
    aside.rows(block, block.body[foreign], "other-table")
    aside.rows(block, block.body[totals], "total-row")
    aside.rows(block, block.body[notes], "not-data")
    aside.rows(block, np.array(block.repeats, int), "repeated-header")
    aside.rows(block, block.body[spilt], "extra-cells")
    return block.body[~(totals | notes | spilt | foreign)], block.body[notes]


def _spilt_rows(block: Block) -> np.ndarray:
    """Rows with more cells than headers, as when a decimal comma is taken for a separator."""
    grid, spilt = block.grid, np.zeros(len(block.body), bool)
    if not block.band or grid.separator not in (",", " "):
        return spilt
    headed = max(
        column for column, header in enumerate(block.plan.headers) if header.text or column in block.plan.used
    )
    first = max(headed + 1, grid.widths[list(block.band)].max())
    for cells in grid.columns[first:]:
        spilt |= cells.take(block.body).map(lambda text: bool(parse_number(text)))
    if grid.separator == " ":  # a blank cell leaves no trace, and shifts the rest
        return spilt | (grid.widths[block.body] < max(block.plan.used) + 1) & (len(block.plan.used) > 2)
    usual = np.median(grid.widths[block.body])
    for column in block.plan.columns_of("species", "site", "gear", "sex", "date"):  # a cell left out
        if column < min(block.plan.keys) and (short := grid.widths[block.body] < usual).any():
            numeric = grid.columns[column].take(block.body).map(lambda text: bool(parse_number(text)))
            spilt |= short & numeric & (numeric.mean() < 0.5)
    for column in block.plan.keys:
        if column + 1 < len(grid.columns):
            split = grid.columns[column + 1].take(block.body).map(str.isdecimal)
            spilt |= split & (grid.widths[block.body] > first) & (usual <= first)
    return spilt


def _of_block(
    block: Block, rows: np.ndarray, labels: dict[str, list[tuple[int, str]]], aside: Aside, log: Log
) -> tuple[np.ndarray, Fields]:
    plan = block.plan
    shared = _columns(block, plan.shared, rows, log)
    stated = {role: sorting.under_labels(found, rows) for role, found in labels.items()}
    parts = []
    for panel in plan.panels:
        fields = shared | _columns(block, panel.columns, rows, log)
        kept = _rows_of_panel(panel, fields, len(rows))
        fields |= {
            role: Cells.constant(text, len(rows))
            for role, text in panel.constants.items()
            if role not in fields
        }
        fields |= _from_headers(block, panel, len(rows))
        fields = _joined(_with_labels(fields, stated, log), len(rows))
        parts.append(
            (rows[kept], {role: cells.take(kept) for role, cells in fields.items()})
            if len(kept) < len(rows)
            else (rows, fields)
        )
    found, fields = _stacked(parts)
    if len(parts) > 1:
        aside.rows(block, np.setdiff1d(rows, found), "no-catch" if plan.layout == "landings" else "no-length")
    if plan.layout == "table-turned":  # so that dates come in the file's order
        order = np.argsort(found, kind="stable")
        return found[order], {role: cells.take(order) for role, cells in fields.items()}
    return found, fields


def _columns(block: Block, columns: dict[str, int], rows: np.ndarray, log: Log) -> Fields:
    fields = {role: block.grid.columns[column].take(rows) for role, column in columns.items()}
    if "date" in fields:
        fields["date"] = Cells.concat([fields["date"].renamed(without_time)])
    whole_years = block.plan.layout == "landings" and "year" in fields and fields["year"].filled.all()
    for role, column in columns.items():
        inherited = column >= len(block.grid.columns) - block.grid.joined
        if role in _CARRIED and not inherited and not (role == "month" and whole_years):
            fields[role], carried = sorting.carried_down(fields[role], needed=role in _WHEN)
            if carried.any():
                name = quoted(block.plan.headers[column].text)
                log.note(
                    "carried-down",
                    _("{header} is written once for many rows. Each blank took the value above it.").format(
                        header=name
                    ),
                )
    return fields


def _rows_of_panel(panel: Panel, fields: Fields, size: int) -> np.ndarray:
    """Columns of lengths or catches end where they end. In a table of counts a blank is a zero."""
    measures = [role for role in ("length", "weight", "catch") if role in panel.columns]
    if not measures:
        return np.arange(size)
    return np.flatnonzero(np.any([fields[role].filled for role in measures], axis=0))


def _from_headers(block: Block, panel: Panel, size: int) -> Fields:
    headers, columns = block.plan.headers, block.plan.shared | panel.columns
    stated = {}
    for role, units in _UNITS.items():
        own = [headers[columns[role]]] if role in columns else []
        if role in ("length", "catch") and not (
            own and own[0].role == role
        ):  # in the corner, or over the table
            own += [headers[column] for column in panel.columns.values()]
            own += [header for header in headers if header.role in (role, "", "date", "month", "year")]
        elif own and own[0].bound:  # the range beside the midpoint may carry the unit
            own += [header for header in headers if header.role == role and header.bound]
        stated[f"{role}_stated"] = next((header.unit for header in own if header.unit in units), "")
        if role == "length":
            stated["type_stated"] = next((header.length_type for header in own if header.length_type), "")
            stated["bound"] = next((header.bound for header in own if header.role == role), "")
    if panel.columns:
        stated["column"] = headers[next(iter(panel.columns.values()))].text
    return {role: Cells.constant(text, size) for role, text in stated.items() if text}


def _with_labels(fields: Fields, labels: Fields, log: Log) -> Fields:
    """Adds what titles state of the roles that have no column."""
    fields = dict(fields)
    own = {role for role, cells in fields.items() if cells.filled.any()}
    for role, cells in labels.items():
        target = "type_stated" if role == "length_type" else role.replace("_unit", "_stated")
        if target in own or not cells.filled.any() or (role == "date" and "month" in own):
            continue
        fields[target] = cells
        if target == role != "title_year":
            used = listed(dict.fromkeys(quoted(cells.texts[code]) for code in np.unique(cells.codes) if code))
            log.note(
                "from-title",
                _("The {quantity} was taken from a title or a sheet's name: {values}.").format(
                    quantity=term(role), values=used
                ),
            )
    if "date" in labels and "title_year" not in fields:
        fields["title_year"] = labels["date"].renamed(_year_of)
    return fields


def _joined(fields: Fields, size: int) -> Fields:
    """The fields with the parts of a date, and of a scientific name, put together."""
    fields = dict(fields)
    if "genus" in fields and "species" in fields:
        fields["species"] = Cells.combine(_full_name, fields["genus"], fields["species"])
    if "quarter" in fields and "month" not in fields:
        fields["month"] = fields["quarter"].renamed(lambda text: f"Q{text}" if text.isdecimal() else text)
    if fields.keys() & {"year", "month"} or fields.keys() >= {"date", "day"}:
        parts = (fields[role] if role in fields else Cells.constant("", size) for role in _WHEN)
        fields["date"] = Cells.combine(join_date, *parts)
    return fields


def _full_name(genus: str, species: str) -> str:
    return species if " " in species or not species.islower() else f"{genus} {species}".strip()


def _year_of(text: str) -> str:
    date = parse_date(text)
    return str(date.year) if date and date.year else ""
