"""Stores the tables that plugins declare, such as tag returns, with a stock."""

from typing import Any

import pandas as pd
from django.db import transaction
from django.utils.translation import gettext as _

from fisheries import tables
from fisheries.assessments.models import Stock, StockTable
from fisheries.assessments.services import access, running, snapshots
from fisheries.assessments.services.length_slips import longest_if_far_below
from plugins.findings import Finding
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
    findings = (*findings, *_lengths_like_mm(stock, spec, frame))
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


def _lengths_like_mm(stock: Stock, spec: TableSpec, frame: pd.DataFrame) -> list[Finding]:
    """Judged by a column's upper quartile, since an open last class may end at any length."""
    findings = []
    for column in spec.columns:
        if column.kind != "length" or column.name not in frame:
            continue
        length_cm = frame[column.name].astype(float).quantile(0.75, interpolation="lower")
        if longest := longest_if_far_below(length_cm, stock.species_id):
            message = _(
                "“%(column)s” holds lengths such as %(length)g cm, but the longest fish of this species is "
                "%(longest)g cm. If they are in mm, say so in the header and import the table again."
            ) % {"column": header(column), "length": length_cm, "longest": longest}
            findings.append(Finding("table-lengths-like-mm", "warning", message))
    return findings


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
