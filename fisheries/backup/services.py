"""Backing up and restoring."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management.sql import emit_post_migrate_signal
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from fisheries.backup import archive, tables
from fisheries.backup.archive import Manifest
from fisheries.backup.copies import backups_folder, explained, timestamp
from fisheries.backup.tables import Database, Migrations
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
            raise InputError(f"{path} exists, and is not a backup. Choose another name.") from None
    database = connections[DEFAULT_DB_ALIAS]
    with explained(f"No backup was written to {path}"):
        if not tables.applied_migrations(database):
            raise InputError(
                f"There is no Shoal database to back up. Check that SHOAL_HOME ({settings.SHOAL_HOME}) "
                "and DATABASE_URL are the site's."
            )
        return path, archive.dump(database, path)


def restore(path: Path, *, replace: bool = False) -> tuple[Manifest, Path | None]:
    """Returns what was restored, and where the data that it replaced were first backed up."""
    manifest, database = archive.manifest_of(path), connections[DEFAULT_DB_ALIAS]
    if later := set(manifest.migrations) - MigrationLoader(None).graph.nodes.keys():
        raise InputError(f"{path} is from a later release (it has {'.'.join(min(later))}). Upgrade Shoal.")
    current, kept = tables.applied_migrations(database), None
    if any(
        each.name.startswith(_USERS_DATA) and tables.count(database, each)
        for each in tables.tables_at(current)
    ):
        if not replace:
            raise InputError(
                "This database already holds data. Restore into a new SHOAL_HOME or an empty database, or "
                "add --replace, which first backs up what is here."
            )
        with explained("Nothing was restored"):
            kept, _ = back_up(backups_folder() / f"before-restore-{timestamp()}.zip")
    with explained("Nothing was restored"), tempfile.TemporaryDirectory(dir=settings.SHOAL_HOME) as folder:
        archive.load(database, path if manifest.migrations == current else _upgraded(path, Path(folder)))
    emit_post_migrate_signal(0, False, DEFAULT_DB_ALIAS)  # adds the roles and permissions that it lacked
    return manifest, kept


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
