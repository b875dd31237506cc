"""Moves a table's rows in and out of either database, as values that both accept and JSON can hold."""

import base64
import datetime as dt
import itertools
import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper as Database
from django.db.migrations.loader import MigrationLoader
from django.db.models import AutoField

Row = list[Any]
Migrations = Sequence[tuple[str, str]]

_ENCODERS: dict[str, Callable[[Any], Any]] = {
    "BinaryField": lambda content: base64.b64encode(content).decode("ascii"),
    "DateField": str,
    "DateTimeField": lambda time: str(time.astimezone(dt.UTC).replace(tzinfo=None) if time.tzinfo else time),
    "UUIDField": lambda value: uuid.UUID(str(value)).hex,
}
_DECODERS: dict[str, Callable[[Any], Any]] = {"BinaryField": base64.b64decode}


@dataclass(frozen=True)
class Table:
    """`kinds` gives each column's Django field type, in order. `key` is the primary key's column."""

    name: str
    kinds: dict[str, str]
    key: str
    numbered: bool

    @property
    def batch(self) -> int:
        """How many rows to hold at once. One uploaded file can be large."""
        return 1 if "BinaryField" in self.kinds.values() else 200


def applied_migrations(database: Database) -> list[tuple[str, str]]:
    loader = MigrationLoader(database)
    return sorted(key for key in loader.applied_migrations if key[0] in loader.migrated_apps)


def tables_at(migrations: Migrations) -> list[Table]:
    """The tables as these migrations leave them, which may be an earlier release's."""
    state = MigrationLoader(None).project_state(list(migrations))
    return sorted(
        (
            Table(
                name=model._meta.db_table,
                kinds={
                    str(each.column): each.get_internal_type() for each in model._meta.local_concrete_fields
                },
                key=str(model._meta.pk.column),
                numbered=isinstance(model._meta.pk, AutoField),
            )
            for model in state.apps.get_models(include_auto_created=True)
            if model._meta.managed and not model._meta.proxy
        ),
        key=lambda table: table.name,
    )


def read(database: Database, table: Table) -> Iterator[list[Row]]:
    """The rows in batches, by primary key."""
    quote = database.ops.quote_name
    with database.chunked_cursor() as cursor:
        cursor.execute(
            f"SELECT {_columns(database, table)} FROM {quote(table.name)} ORDER BY {quote(table.key)}"
        )
        while rows := cursor.fetchmany(table.batch):
            yield _converted(table, [list(row) for row in rows], _ENCODERS)


def write(database: Database, table: Table, batches: Iterable[list[Row]]) -> None:
    target = f"{database.ops.quote_name(table.name)} ({_columns(database, table)})"
    rows = itertools.chain.from_iterable(_converted(table, batch, _DECODERS) for batch in batches)
    with database.cursor() as cursor, database.wrap_database_errors:
        if database.vendor == "sqlite":
            insert = f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(table.kinds))})"
            cursor.executemany(insert, rows)  # type: ignore[arg-type]  # any iterator will do
            return
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)


def count(database: Database, table: Table) -> int:
    return _one(database, f"SELECT COUNT(*) FROM {database.ops.quote_name(table.name)}")


def last_number(database: Database, table: Table) -> int:
    """The highest id ever given out. History refers to deleted rows by id, so none may be given again."""
    if not table.numbered:
        return 0
    if database.vendor == "sqlite":
        return _one(database, "SELECT MAX(seq) FROM sqlite_sequence WHERE name = %s", table.name)
    sequence = "pg_get_serial_sequence(%s, %s)::regclass"
    return _one(database, f"SELECT pg_sequence_last_value({sequence})", table.name, table.key)


def continue_from(database: Database, table: Table, last: int) -> None:
    if not table.numbered:
        return
    quote = database.ops.quote_name
    last = max(last, _one(database, f"SELECT MAX({quote(table.key)}) FROM {quote(table.name)}"))
    with database.cursor() as cursor:
        if database.vendor == "sqlite":  # not translated
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table.name])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table.name, last])
        elif last:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [table.name, table.key, last])


def _one(database: Database, query: str, *values: str) -> int:
    with database.cursor() as cursor:
        cursor.execute(query, values)
        return cursor.fetchone()[0] or 0


def _columns(database: Database, table: Table) -> str:
    return ", ".join(map(database.ops.quote_name, table.kinds))


def _converted(table: Table, rows: list[Row], converters: dict[str, Callable[[Any], Any]]) -> list[Row]:
    for index, kind in enumerate(table.kinds.values()):
        if convert := converters.get(kind):
            for row in rows:
                if row[index] is not None:
                    row[index] = convert(row[index])
    return rows
