"""The transactions that keep a backup, and a restore, apart from those who write meanwhile."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils.translation import gettext as _

from fisheries.backup.tables import Database, Table
from plugins.findings import InputError

PATIENCE_SECONDS = 120  # as long as a writer waits for SQLite
# Under PostgreSQL's deadlock_timeout, so that the restore gives way and not the writer.
_TRY_MILLISECONDS = 300
_IN_THE_WAY = ("55P03", "40P01")  # lock_not_available, deadlock_detected
# A restore locks this table first, and a backup waits for it.
_GATE = MigrationRecorder.Migration._meta.db_table


@contextmanager
def one_moment(database: Database) -> Iterator[None]:
    """A transaction that only reads. On SQLite, Django's own would take the write lock."""
    if database.vendor == "postgresql":
        with transaction.atomic(database.alias), database.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            # Before the moment is fixed: from one that precedes a restore's commit, every table looks empty.
            cursor.execute(f"LOCK TABLE {_GATE} IN ACCESS SHARE MODE")
            yield
        return
    database.cursor().execute("BEGIN DEFERRED")
    try:
        yield
    finally:
        database.cursor().execute("ROLLBACK")


@contextmanager
def writers_held_off(database: Database, schema: list[Table]) -> Iterator[None]:
    """A transaction that starts when the writes under way have ended, and keeps new ones waiting."""
    with transaction.atomic(database.alias):  # on SQLite, this takes the write lock
        if database.vendor == "postgresql":
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not _lock_all(database, [_GATE, *(table.name for table in schema)]):
                if time.monotonic() > deadline:
                    raise InputError(
                        _(
                            "Nothing was restored, as the database stayed busy. "
                            "Let any import, download or backup finish, or stop the site, and try again."
                        )
                    )
                time.sleep(_TRY_MILLISECONDS / 1000)
        yield


def _lock_all(database: Database, names: list[str]) -> bool:
    """Every table or none. Readers too must wait: one who went on to write would deadlock with TRUNCATE."""
    try:
        with transaction.atomic(database.alias), database.cursor() as cursor:
            cursor.execute(f"SET LOCAL lock_timeout = {_TRY_MILLISECONDS}")
            cursor.execute(f"LOCK TABLE {', '.join(map(database.ops.quote_name, names))}")
            cursor.execute("SET LOCAL lock_timeout TO DEFAULT")
    except OperationalError as error:
        if getattr(error.__cause__, "sqlstate", None) not in _IN_THE_WAY:
            raise
        return False
    return True
