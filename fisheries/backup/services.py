"""Backing up and restoring."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management.sql import emit_post_migrate_signal
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils.translation import gettext as _

from fisheries.backup import archive, locks, tables
from fisheries.backup.archive import Manifest
from fisheries.backup.copies import backups_folder, explained, timestamp
from fisheries.backup.tables import Database, Migrations, Table
from plugins.findings import InputError

_SCRATCH = "restoring"
_USERS_DATA = ("accounts_", "assessments_", "surveys_", "auth_user")


def back_up(path: Path) -> tuple[Path, Manifest]:
    """Write a backup to a file, or under a dated name into a folder. Only a backup is ever overwritten."""
    if path.is_dir():
        path = path / f"shoal-{timestamp()}.zip"
    elif path.exists() and path.stat().st_size:
        try:
            archive.manifest_of(path)
        except InputError:
            message = _("%(path)s exists, and is not a backup. Choose another name.")
            raise InputError(message % {"path": path}) from None
    database = connections[DEFAULT_DB_ALIAS]
    with explained(_("No backup was written to %(path)s") % {"path": path}):
        if not tables.applied_migrations(database):
            message = _(
                "There is no Shoal database to back up. Check that SHOAL_HOME (%(folder)s) "
                "and DATABASE_URL are the site's."
            )
            raise InputError(message % {"folder": settings.SHOAL_HOME})
        return path, archive.dump(database, path)


def restore(path: Path, *, replace: bool = False) -> tuple[Manifest, Path | None]:
    """Returns what was restored, and where the data that it replaced were first backed up.

    No write falls between that copy and the restore: each is in the copy, or comes after the restore.
    """
    manifest, database = archive.manifest_of(path), connections[DEFAULT_DB_ALIAS]
    if later := set(manifest.migrations) - MigrationLoader(None).graph.nodes.keys():
        message = _("%(path)s is from a later release (it has %(migration)s). Upgrade Shoal.")
        raise InputError(message % {"path": path, "migration": ".".join(min(later))})
    current = tables.applied_migrations(database)
    schema = tables.tables_at(current)
    _has_data_to_replace(database, schema, replace)  # a refusal keeps nobody waiting
    with explained(_("Nothing was restored")), tempfile.TemporaryDirectory(dir=settings.SHOAL_HOME) as folder:
        source = path if manifest.migrations == current else _upgraded(path, Path(folder))
        with locks.writers_held_off(database, schema):
            kept = _safety_copy(database) if _has_data_to_replace(database, schema, replace) else None
            archive.load(database, source)
    emit_post_migrate_signal(0, False, DEFAULT_DB_ALIAS)  # adds the roles and permissions that it lacked
    return manifest, kept


def _has_data_to_replace(database: Database, schema: list[Table], allowed: bool) -> bool:
    """Raises InputError if it has, and that is not allowed."""
    found = any(each.name.startswith(_USERS_DATA) and tables.count(database, each) for each in schema)
    if found and not allowed:
        raise InputError(
            _(
                "This database already holds data. Restore into a new SHOAL_HOME or an empty database, or "
                "add --replace, which first backs up what is here."
            )
        )
    return found


def _safety_copy(database: Database) -> Path:
    """It never takes the place of an earlier restore's, even one of the same second."""
    while (path := backups_folder() / f"before-restore-{timestamp()}.zip").exists():
        time.sleep(0.1)
    with explained(_("No backup was written to %(path)s") % {"path": path}):
        archive.write(database, path)
    return path


def _upgraded(path: Path, folder: Path) -> Path:
    """An earlier release's backup as this release would have written it, by way of a scratch database."""
    with scratch_database(folder / "scratch.sqlite3", archive.manifest_of(path).migrations) as database:
        archive.load(database, path)
        executor = MigrationExecutor(database)
        executor.migrate(executor.loader.graph.leaf_nodes())
        archive.dump(database, folder / "upgraded.zip")
    return folder / "upgraded.zip"


@contextmanager
def scratch_database(path: Path, migrations: Migrations) -> Iterator[Database]:
    """A new SQLite database with these migrations, and those that they depend on."""
    given = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": path,
        "OPTIONS": {"init_command": "PRAGMA synchronous=OFF"},
    }
    complete = connections.configure_settings({DEFAULT_DB_ALIAS: given})[DEFAULT_DB_ALIAS]
    database = connections[_SCRATCH] = DatabaseWrapper(complete, _SCRATCH)
    try:
        executor = MigrationExecutor(database)
        nodes = executor.loader.graph.node_map
        last = [
            key for key in migrations if not any(child.key in migrations for child in nodes[key].children)
        ]
        executor.migrate(last)
        yield database
    finally:
        database.close()
        del connections[_SCRATCH]
