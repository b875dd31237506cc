"""Whether there is room to store anything, found without writing."""

import shutil
import tempfile
from pathlib import Path
from time import monotonic

from django.conf import settings
from django.db import connection

LEAST_FREE_BYTES = 10 * 1024**2  # writes fail before the count of free bytes reaches zero
REMEMBERED_SECONDS = 60
_POSTGRESQL_DISK_FULL = "53100"

_full_until = 0.0


def is_full() -> bool:
    """Of the data folder, temporary files or the database."""
    try:
        folders = {settings.SHOAL_HOME, Path(tempfile.gettempdir())}
    except FileNotFoundError:  # no folder would take a temporary file
        return True
    if connection.vendor == "sqlite":
        folders.add(Path(connection.settings_dict["NAME"]).parent)
    free = (shutil.disk_usage(folder).free for folder in folders if folder.is_dir())
    return monotonic() < _full_until or any(size < LEAST_FREE_BYTES for size in free)


def note_failure(error: Exception) -> None:
    """PostgreSQL does not tell its free space, so a write that it refuses for want of any is remembered."""
    global _full_until
    if getattr(error.__cause__, "sqlstate", None) == _POSTGRESQL_DISK_FULL:
        _full_until = monotonic() + REMEMBERED_SECONDS
