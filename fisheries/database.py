"""Brings the database up to this release's schema."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _

from plugins.findings import InputError

_LOCK_KEY = int.from_bytes(b"shoal")


def upgrade() -> None:
    """Apply the migrations that are missing, if any."""
    try:
        if _is_behind():
            with _one_at_a_time():
                call_command("migrate", interactive=False, verbosity=0)
    except DatabaseError as error:
        message = _(
            "The database cannot be used: %(cause)s\n"
            "Check that the disk has room, and SHOAL_HOME; or DATABASE_URL, and that its server is running."
        )
        raise InputError(message % {"cause": str(error).strip()}) from error


def _is_behind() -> bool:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    unknown = loader.applied_migrations.keys() - loader.graph.nodes.keys()
    if newer := sorted(f"{app}.{name}" for app, name in unknown if app in loader.migrated_apps):
        message = _("The database is from a later release (it has %(migration)s). Upgrade Shoal.")
        raise InputError(message % {"migration": newer[0]})
    return bool(executor.migration_plan(loader.graph.leaf_nodes()))


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Hosts that start together on one PostgreSQL database take turns to migrate it."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK_KEY])
    try:
        yield
    finally:
        connection.close()  # and so frees the lock
