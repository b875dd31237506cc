"""The backup file: a ZIP of `manifest.json` and, for each table, lines of JSON that each hold some rows."""

import datetime as dt
import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from django.core.management.color import no_style
from django.db import transaction
from pydantic import BaseModel

from fisheries.backup import tables
from fisheries.backup.tables import Database, Table
from plugins.findings import InputError
from plugins.formatting import counted

FORMAT = "shoal.backup/1"
_MANIFEST = "manifest.json"
# A session is a credential, and is worth nothing under another secret key.
_LEFT_EMPTY = "django_session"
_DAMAGED = "The backup is damaged ({}). Nothing was changed. Restore from another copy."


class Contents(BaseModel):
    columns: list[str]
    rows: int
    last_number: int


class Manifest(BaseModel):
    """`assessments` holds, by id, the SHA-256 of each one's snapshot, result and figures."""

    format: str
    shoal: str
    created: dt.datetime
    migrations: list[tuple[str, str]]
    tables: dict[str, Contents]
    assessments: dict[str, str]

    @property
    def in_words(self) -> str:
        rows = sum(contents.rows for contents in self.tables.values())
        return f"{counted(rows, 'row')}, with {counted(len(self.assessments), 'assessment')}"


def dump(database: Database, path: Path) -> Manifest:
    """Write the database as it was at one moment, while others go on writing. The file appears whole."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".shoal-") as folder, _one_moment(database):
        draft, migrations = Path(folder) / "backup.zip", tables.applied_migrations(database)
        draft.touch(0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            schema = tables.tables_at(migrations)
            manifest = Manifest(
                format=FORMAT,
                shoal=version("shoal-fisheries"),
                created=dt.datetime.now(dt.UTC),
                migrations=migrations,
                tables={table.name: _dump_table(database, table, archive) for table in schema},
                assessments=assessment_hashes(database, schema),
            )
            archive.writestr(_MANIFEST, manifest.model_dump_json(indent=1))
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    return manifest


def manifest_of(path: Path) -> Manifest:
    try:
        with zipfile.ZipFile(path) as archive:
            fields = json.loads(archive.read(_MANIFEST))
        found = str(fields["format"])
        if found != FORMAT and found.startswith("shoal.backup/"):
            raise InputError(f"{path} is from a later release ({found}). Upgrade Shoal.")
        return Manifest.model_validate(fields)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path} could not be read ({error.strerror}). Check the path.") from None
    except (zipfile.BadZipFile, zlib.error, KeyError, TypeError, ValueError):
        raise InputError(
            f"{path} is not a whole Shoal backup. Give a file that `shoal backup` wrote."
        ) from None


def load(database: Database, path: Path) -> None:
    """Replace every row, in one transaction that commits only if the counts and hashes are the backup's.

    The database must have the backup's migrations, and no others.
    """
    manifest = manifest_of(path)
    schema = tables.tables_at(manifest.migrations)
    found = {name: set(contents.columns) for name, contents in manifest.tables.items()}
    if found != {table.name: set(table.kinds) for table in schema}:
        raise InputError(_DAMAGED.format("its tables are not those of its release"))
    with zipfile.ZipFile(path) as archive, transaction.atomic(database.alias):
        names = [table.name for table in schema]
        database.ops.execute_sql_flush(database.ops.sql_flush(no_style(), names, reset_sequences=True))
        for table in schema:
            contents = manifest.tables[table.name]
            as_written = replace(table, kinds={name: table.kinds[name] for name in contents.columns})
            _load_table(database, as_written, archive)
            if (rows := tables.count(database, table)) != contents.rows:
                raise InputError(_DAMAGED.format(f"{table.name} has {rows:,} rows, not {contents.rows:,}"))
            tables.continue_from(database, table, contents.last_number)
        if assessment_hashes(database, schema) != manifest.assessments:
            raise InputError(_DAMAGED.format("an assessment does not match its hash"))


def assessment_hashes(database: Database, schema: list[Table]) -> dict[str, str]:
    hashes: dict[str, str] = {}
    for table in schema:
        if table.name == "assessments_document":
            documents = replace(table, kinds=dict.fromkeys(("assessment_id", "kind", "content"), ""))
            for batch in tables.read(database, documents):
                for number, kind, content in batch:
                    so_far = hashes.get(str(number), "")
                    hashes[str(number)] = hashlib.sha256(f"{so_far}{kind}{content}".encode()).hexdigest()
    return hashes


def _dump_table(database: Database, table: Table, archive: zipfile.ZipFile) -> Contents:
    rows = 0
    with archive.open(f"{table.name}.jsonl", "w", force_zip64=True) as member:
        for batch in () if table.name == _LEFT_EMPTY else tables.read(database, table):
            member.write(json.dumps(batch, separators=(",", ":")).encode() + b"\n")
            rows += len(batch)
    return Contents(columns=list(table.kinds), rows=rows, last_number=tables.last_number(database, table))


def _load_table(database: Database, table: Table, archive: zipfile.ZipFile) -> None:
    try:
        with archive.open(f"{table.name}.jsonl") as member:
            tables.write(database, table, map(json.loads, member))
    except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError):
        raise InputError(_DAMAGED.format(f"{table.name} cannot be read")) from None


@contextmanager
def _one_moment(database: Database) -> Iterator[None]:
    """A transaction that only reads. On SQLite, Django's own would take the write lock."""
    if database.vendor == "postgresql":
        with transaction.atomic(database.alias):
            database.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    database.cursor().execute("BEGIN DEFERRED")
    try:
        yield
    finally:
        database.cursor().execute("ROLLBACK")
