"""Stores the tables that plugins declare, such as tag returns, with a stock."""

from typing import Any

import pandas as pd
from django.db import transaction
from django.utils.translation import gettext as _

from fisheries import tables
from fisheries.assessments.models import Stock, StockTable
from fisheries.assessments.services import access, running, snapshots
from plugins.snapshot import Snapshot
from plugins.tablespecs import Column, TableSpec

UNITS = {"length": "cm", "weight": "g", "catch": "kg"}


def store(
    stock: Stock,
    spec: TableSpec,
    content: bytes,
    file_name: str,
    options: tables.ReadOptions | None = None,
    *,
    user: Any,
) -> StockTable:
    """Read the file and keep it in place of any earlier table. A ReadError leaves that one as it was."""
    access.require(user, "assessments.add_stocktable", _("Only an analyst can import a table."))
    frame, findings = tables.read_table(content, file_name, spec, options)
    data = Snapshot(tables={spec.name: frame}).to_json()["tables"][spec.name]
    with transaction.atomic():
        running.lock(stock.pk)
        stock.tables.filter(name=spec.name).delete()
        return stock.tables.create(
            name=spec.name,
            rows=len(frame),
            findings=[finding.to_json() for finding in findings],
            file_name=file_name[-255:],
            imported_by=user,
            data=data,
            original=content,
        )


def frame_of(table: StockTable, spec: TableSpec | None) -> pd.DataFrame:
    """The stored rows, under their headers and in the plugin's order of columns."""
    frame = snapshots.frames_of({table.name: table.data})[table.name]
    if spec is None:
        return frame
    headers = {column.name: header(column) for column in spec.columns if column.name in frame}
    frame = frame[list(headers)]
    return frame.sort_values(list(headers)).rename(columns=headers)


def header(column: Column) -> str:
    label = column.label[:1].upper() + column.label[1:]
    return f"{label} ({UNITS[column.kind]})" if column.kind in UNITS else label
