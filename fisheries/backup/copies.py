"""The copies that Shoal takes by itself, in the data folder, before it changes stored data."""

import datetime as dt
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connections
from django.utils.translation import gettext as _

from fisheries.backup import tables
from plugins.findings import InputError


def copy_before_migrating(using: str, plan: list[Any], **_signal: Any) -> None:
    """Receives `pre_migrate`. If the copy fails, so does the migration."""
    database = connections[using]
    if using != DEFAULT_DB_ALIAS or database.vendor != "sqlite" or not plan:
        return
    if not tables.applied_migrations(database):
        return
    with explained(_("The database was not migrated, as it could not first be copied")):
        path = backups_folder() / f"before-migration-{timestamp()}.sqlite3"
        draft = path.with_suffix(".part")
        try:
            with closing(sqlite3.connect(draft)) as copy:
                database.connection.backup(copy)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    print(_("Copied the database to %(path)s before migrating it.") % {"path": path}, file=sys.stderr)


@contextmanager
def explained(outcome: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        # Translators: the outcome is a sentence such as "Nothing was restored".
        message = _("%(outcome)s: %(cause)s. Check that the folder exists and has room.")
        raise InputError(message % {"outcome": outcome, "cause": error.strerror}) from error
    except (DatabaseError, sqlite3.Error) as error:
        cure = _("Check that the disk has room, and that the database's server is running.")
        raise InputError(f"{outcome}: {str(error).strip()}\n{cure}") from error


def backups_folder() -> Path:
    folder = settings.SHOAL_HOME / "backups"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def timestamp() -> str:
    return f"{dt.datetime.now(dt.UTC):%Y%m%dT%H%M%S}Z"
