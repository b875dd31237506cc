"""Inserts and deletes rows by the million, past the ORM: executemany on SQLite, COPY on PostgreSQL."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from django.db import connection
from django.db.models import Model, QuerySet

_CHUNK = 20_000
_ROWS_A_STATEMENT = 50  # with 20 columns, within the 999 variables of the oldest SQLite


def insert(model: type[Model], rows: pd.DataFrame) -> None:
    """`rows` has the table's columns, less `id`. NaN is NULL. No signal is sent and no history kept."""
    if rows.empty:
        return
    with connection.cursor() as cursor:
        (_copy if connection.vendor == "postgresql" else _insert_many)(cursor, model._meta.db_table, rows)


def delete(rows: QuerySet[Any]) -> None:
    """One DELETE, with no signals, history or cascade."""
    chosen, values = rows.order_by().values("pk").query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {rows.model._meta.db_table} WHERE id IN ({chosen})", values)


def _copy(cursor: Any, table: str, rows: pd.DataFrame) -> None:
    with connection.wrap_database_errors, cursor.copy(f"COPY {table} ({_names(rows)}) FROM STDIN") as copy:
        for chunk in _chunks(rows):
            for row in zip(*chunk, strict=True):
                copy.write_row(row)


def _insert_many(cursor: Any, table: str, rows: pd.DataFrame) -> None:
    """Binding a value costs more than storing it, so a column that never varies is written into the SQL."""
    slots, varying = [], []
    for name, column in rows.items():
        if name != rows.columns[0] and _is_constant(column):
            cursor.execute("SELECT quote(%s)", _values(column.iloc[:1]))
            slots.append(cursor.fetchone()[0].replace("%", "%%"))
        else:
            slots.append("%s")
            varying.append(name)
    start, one = f"INSERT INTO {table} ({_names(rows)}) VALUES ", f"({', '.join(slots)})"
    width = _ROWS_A_STATEMENT * len(varying)
    for chunk in _chunks(rows[varying]):
        flat = list(chain.from_iterable(zip(*chunk, strict=True)))
        whole = len(flat) - len(flat) % width
        groups = [flat[at : at + width] for at in range(0, whole, width)]
        cursor.executemany(start + ", ".join([one] * _ROWS_A_STATEMENT), groups)
        if rest := flat[whole:]:
            cursor.execute(start + ", ".join([one] * (len(rest) // len(varying))), rest)


def _is_constant(column: pd.Series) -> bool:
    """Fractions are always bound, so that none is rounded on its way through text."""
    first = column.iloc[0]
    if pd.isna(first):
        return bool(column.isna().all())
    return not (isinstance(first, float) and first % 1) and bool((column == first).fillna(False).all())


def _chunks(rows: pd.DataFrame) -> Iterator[list[list[Any]]]:
    for start in range(0, len(rows), _CHUNK):
        yield [_values(column) for _name, column in rows.iloc[start : start + _CHUNK].items()]


def _values(column: pd.Series) -> list[Any]:
    values = column.to_numpy(dtype=object)
    return np.where(column.isna().to_numpy(), np.array(None), values).tolist()


def _names(rows: pd.DataFrame) -> str:
    return ", ".join(connection.ops.quote_name(name) for name in rows.columns)
