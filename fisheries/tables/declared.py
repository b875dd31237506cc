"""Reads the tables that plugins declare, such as tag returns."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fisheries.tables.aside import Aside
from fisheries.tables.cells import Cells, Grid
from fisheries.tables.choosing import chosen_sheets
from fisheries.tables.errors import ReadError
from fisheries.tables.files.sources import Source, open_grids
from fisheries.tables.layout import terms
from fisheries.tables.layout.blocks import Block, band_headers
from fisheries.tables.layout.headers import Header, looks_like_length
from fisheries.tables.layout.labels import labels_in
from fisheries.tables.layout.plan import Plan
from fisheries.tables.layout.records import Records, data_rows
from fisheries.tables.layout.roles import find_column
from fisheries.tables.layout.rows import carried_down
from fisheries.tables.log import Log
from fisheries.tables.options import ReadOptions
from fisheries.tables.outlining import likely_header
from fisheries.tables.sieve import Sieve, factors
from fisheries.tables.text import listed, quoted, words
from fisheries.tables.values.classes import parse_span, span_classes
from fisheries.tables.values.dating import read_dates, stated_order
from fisheries.tables.vocabulary import CM_IN, GRAMS_IN, KG_IN, UNITS
from plugins.findings import Finding
from plugins.language import _
from plugins.tablespecs import Column, TableSpec

_TITLE_ROWS = 40
_MEASURES = {
    "length": (CM_IN, ("cm", "mm")),
    "weight": (GRAMS_IN, ("g", "kg")),
    "catch": (KG_IN, ("kg", "t")),
}
_MISSING_CODES = (-99, -999, -9999)


def read_table(
    source: Source, name: str, spec: TableSpec, options: ReadOptions | None = None
) -> tuple[pd.DataFrame, tuple[Finding, ...]]:
    """A frame with every column of `spec`, in cm, g and kg, and the findings. Raises ReadError.

    `options.columns` is keyed by the spec's column names.
    """
    options, log, aside = options or ReadOptions(), Log(), Aside()
    grids = chosen_sheets(open_grids(source, options.encoding, log), options)
    block = _find(grids, spec, options)
    rows = data_rows(block, aside)[0]
    sieve = Sieve(_records(block, rows, spec), options, aside, log)
    values = {column.name: _values(sieve, column) for column in spec.columns}
    for column in spec.columns:
        if column.required:
            absent = values[column.name] == "" if column.kind == "text" else pd.isna(values[column.name])
            sieve.drop(absent, "missing-value", column.name)
    findings = (*aside.findings(name_sheets=len(grids) > 1), *log.findings)
    if not sieve.keep.any():
        causes = " ".join(finding.message for finding in findings)
        message = _("{file} has no rows that can be used.").format(file=name or _("The file"))
        raise ReadError(f"{message} {causes[:1500]}".strip())
    return pd.DataFrame({name: column[sieve.keep] for name, column in values.items()}), findings


def _find(grids: Sequence[Grid], spec: TableSpec, options: ReadOptions) -> Block:
    """The table under the row, or the row and its line of units, that names the most columns."""
    grid, band = likely_header(grids)
    headers = band_headers(grid, band)
    columns = _match(headers, spec, options)
    for other in grids:
        for row in other.used_rows[:_TITLE_ROWS].tolist():
            found = _match(band_headers(other, (row,)), spec, options)
            if len(found) > len(columns):
                grid, band, columns = other, (row,), found
    if band and band[0] + 1 < len(grid):
        below = grid.row(band[0] + 1)
        if any(words(text)[-1:] and words(text)[-1] in UNITS for text in below) and not any(
            map(looks_like_length, below)
        ):
            band = (band[0], band[0] + 1)
    headers = band_headers(grid, band)
    for column in spec.columns:
        if column.required and column.name not in columns:
            names = [header.text for header in headers if header.text]
            raise ReadError(
                _("{table} needs a column headed {header}. The file has {headers}.").format(
                    table=spec.title, header=quoted(column.label), headers=listed(map(quoted, names), 20)
                ),
                f"columns.{column.name}",
                names,
            )
    numeric = tuple(
        columns[c.name] for c in spec.columns if c.name in columns and c.kind not in ("date", "text")
    )
    plan = Plan("declared", headers, columns, numeric=numeric or tuple(columns.values()))
    return Block(grid, plan, band, grid.used_rows[grid.used_rows > max(band, default=-1)])


def _key(text: str) -> frozenset[str]:
    """A header's words in any order, without its unit and its small words."""
    found = [word for word in words(text) if word not in UNITS or len(words(text)) == 1]
    return frozenset([word for word in found if word not in terms.COMPANIONS] or found)


def _match(headers: tuple[Header, ...], spec: TableSpec, options: ReadOptions) -> dict[str, int]:
    """Columns as the user names them, then by their own names, then by the reader's words for them."""
    named = {column.name: options.columns.get(column.name) for column in spec.columns}
    places = {name: find_column(headers, header) for name, header in named.items() if header}
    found = {name: place for name, place in places.items() if place is not None}
    for test in (_is_named, _has_role):
        for column in spec.columns:
            free = [
                at for at, header in enumerate(headers) if at not in found.values() and test(header, column)
            ]
            sure = len(free) == 1 or (free and test is _is_named)
            if sure and named[column.name] is None:
                found.setdefault(column.name, free[0])
    return found


def _is_named(header: Header, column: Column) -> bool:
    keys = {_key(header.text), _key(header.text.partition("(")[0])} - {frozenset()}
    return any(_key(name) in keys for name in (column.name, column.label, *column.aliases))


def _has_role(header: Header, column: Column) -> bool:
    return header.rank > 2 and _key(column.name) == {header.role}


def _records(block: Block, rows: np.ndarray, spec: TableSpec) -> Records:
    titles: dict[str, str] = {}
    for row in block.titles.tolist():
        titles |= labels_in(block.grid.row(row))
    fields = {}
    for column in spec.columns:
        if (place := block.plan.shared.get(column.name)) is None:
            continue
        cells = block.grid.columns[place].take(rows)
        fields[column.name] = carried_down(cells)[0] if column.kind == "date" and column.required else cells
        if column.kind in _MEASURES:
            unit = block.plan.headers[place].as_role(column.kind).unit or titles.get(
                f"{column.kind}_unit", ""
            )
            fields[f"{column.name}_stated"] = Cells.constant(unit, len(rows))
    return Records([block], np.zeros(len(rows), np.int32), rows, fields)


def _values(sieve: Sieve, column: Column) -> Any:
    cells, header = sieve.records[column.name], sieve.records.header(column.name)
    if column.kind == "text":
        return sieve.names(column.name).map(str, object)
    if column.kind == "date":
        return read_dates(cells, sieve.options, sieve.log, stated_order(header.text))
    numbers = sieve.numbers(column.name)
    values = np.where(np.isin(numbers.values, _MISSING_CODES), np.nan, numbers.values)
    if column.kind == "length" and numbers.unreadable.any():
        spans = {text: span for text in cells.texts if (span := parse_span(text))}
        classes = span_classes(list(spans.values()), from_lower=sieve.options.classes == "lower")
        values = np.fmax(
            values, cells.map(lambda text: classes[spans[text]][0] if text in spans else np.nan, float)
        )
    if not column.required and (faulty := numbers.unreadable & np.isnan(values)).any():
        sieve.log.warn(
            "unreadable-value",
            _("{header} is not a number in {rows}.").format(
                header=quoted(header.text), rows=sieve.where(faulty, column.name)
            ),
        )
    if column.kind == "number":
        return values
    table, choices = _MEASURES[column.kind]
    given = getattr(sieve.options, f"{column.kind}_unit")
    given = sieve.options.mesh_unit or given if "mesh" in column.name else given
    units = sieve.units(
        column.name, numbers.units, np.isfinite(values), given if sieve.options.override_units else None
    )
    units = units.renamed(lambda unit: unit or given or "")
    if (np.isfinite(values) & ~units.filled).any():
        raise ReadError(
            _("The values under {header} have no unit.").format(header=quoted(header.text)),
            f"{column.kind}_unit",
            choices,
        )
    return np.where(values < 0, np.nan, values * factors(units, table)).round(9)
