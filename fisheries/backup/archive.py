"""The backup file: a ZIP of `manifest.json` and, for each table, lines of JSON that each hold some rows."""

import datetime as dt
import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from contextlib import suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from django.core.management.color import no_style
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from pydantic import BaseModel

from fisheries.backup import locks, tables
from fisheries.backup.tables import Database, Table
from plugins.findings import InputError

FORMAT = "shoal.backup/1"
_MANIFEST = "manifest.json"
# A session is a credential, and is worth nothing under another secret key.
_LEFT_EMPTY = "django_session"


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
        versions = len(self.assessments)
        # Translators: what a backup holds, as in "1,200 rows, with 3 assessments".
        return _("%(rows)s, with %(assessments)s") % {
            "rows": ngettext("%(count)s row", "%(count)s rows", rows) % {"count": f"{rows:,}"},
            "assessments": ngettext("%(count)s assessment", "%(count)s assessments", versions)
            % {"count": f"{versions:,}"},
        }


def dump(database: Database, path: Path) -> Manifest:
    """Write the database as it was at one moment, while others go on writing."""
    with locks.one_moment(database):
        return write(database, path)


def write(database: Database, path: Path) -> Manifest:
    """Write the database, which the caller's transaction holds still. The file appears whole."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".shoal-") as folder:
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
    _sync_folder(path.parent)
    return manifest


def manifest_of(path: Path) -> Manifest:
    try:
        with zipfile.ZipFile(path) as archive:
            fields = json.loads(archive.read(_MANIFEST))
        found = str(fields["format"])
        if found != FORMAT and found.startswith("shoal.backup/"):
            message = _("%(path)s is from a later release (%(format)s). Upgrade Shoal.")
            raise InputError(message % {"path": path, "format": found})
        return Manifest.model_validate(fields)
    except InputError:
        raise
    except OSError as error:
        message = _("%(path)s could not be read (%(cause)s). Check the path.")
        raise InputError(message % {"path": path, "cause": error.strerror}) from None
    except (zipfile.BadZipFile, zlib.error, KeyError, TypeError, ValueError):
        message = _("%(path)s is not a whole Shoal backup. Give a file that `shoal backup` wrote.")
        raise InputError(message % {"path": path}) from None


def load(database: Database, path: Path) -> None:
    """Replace every row, in one transaction that commits only if the counts and hashes are the backup's.

    The database must have the backup's migrations, and no others.
    """
    manifest = manifest_of(path)
    schema = tables.tables_at(manifest.migrations)
    found = {name: set(contents.columns) for name, contents in manifest.tables.items()}
    if found != {table.name: set(table.kinds) for table in schema}:
        raise _damaged(_("its tables are not those of its release"))
    with zipfile.ZipFile(path) as archive, transaction.atomic(database.alias, savepoint=False):
        # A phone's unsent fish, or a link, may name a row that the backup lacks. No new row takes its id.
        given = {table.name: tables.last_number(database, table) for table in schema}
        database.ops.execute_sql_flush(database.ops.sql_flush(no_style(), list(given), reset_sequences=True))
        for table in schema:
            contents = manifest.tables[table.name]
            as_written = replace(table, kinds={name: table.kinds[name] for name in contents.columns})
            _load_table(database, as_written, archive)
            if (rows := tables.count(database, table)) != contents.rows:
                fault = ngettext(
                    "%(table)s has %(count)s row, not %(expected)s",
                    "%(table)s has %(count)s rows, not %(expected)s",
                    rows,
                )
                raise _damaged(
                    fault % {"table": table.name, "count": f"{rows:,}", "expected": f"{contents.rows:,}"}
                )
            tables.continue_from(database, table, max(contents.last_number, given[table.name]))
        if assessment_hashes(database, schema) != manifest.assessments:
            raise _damaged(_("an assessment does not match its hash"))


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
        raise _damaged(_("%(table)s cannot be read") % {"table": table.name}) from None


def _damaged(fault: str) -> InputError:
    message = _("The backup is damaged (%(fault)s). Nothing was changed. Restore from another copy.")
    return InputError(message % {"fault": fault})


def _sync_folder(folder: Path) -> None:
    """So that a new file's name outlasts a power cut. Windows, and some shares, cannot do this."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
