"""Brings the database up to this release's schema."""

from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from plugins.findings import InputError


def upgrade() -> None:
    """Apply the migrations that are missing, if any."""
    try:
        executor = MigrationExecutor(connection)
    except OperationalError as error:
        raise InputError(
            f"The database cannot be opened: {str(error).strip()}\n"
            "Check DATABASE_URL and that the database is running, or SHOAL_HOME for SQLite."
        ) from error
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", interactive=False, verbosity=0)
