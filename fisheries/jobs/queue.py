"""Tells workers at once that a version is queued, by huey's SQLite or Redis queue.

A message is a bare id, never a pickle. Losing one costs seconds, since workers also look in the database.
"""

import functools
import logging
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from huey.storage import RedisStorage, SqliteStorage

from plugins.findings import InputError
from plugins.language import _

log = logging.getLogger(__name__)

_REST_SECONDS = 10


class Queue:
    """Never raises. After a failure it rests, so that an outage does not slow every caller."""

    def __init__(self, open_storage: Callable[[], Any]) -> None:
        self._storage = functools.cache(open_storage)
        self._failed_at: float | None = None

    def put(self, pk: int) -> None:
        self._attempt(lambda storage: storage.enqueue(str(pk).encode()))

    def take(self) -> int | None:
        message = self._attempt(lambda storage: storage.dequeue())
        return int(message) if message and bytes(message).isdigit() else None

    def _attempt(self, action: Callable[[Any], Any]) -> Any:
        failed_at = self._failed_at
        if failed_at is not None and time.monotonic() - failed_at < _REST_SECONDS:
            return None
        try:
            answer = action(self._storage())
        except Exception as error:
            if failed_at is None:
                log.warning("The job queue is down (%s). Workers will find jobs in the database.", error)
            self._failed_at = time.monotonic()
            return None
        if failed_at is not None:
            log.warning("The job queue is back.")
        self._failed_at = None
        return answer


def open_storage() -> Any:
    """Raises InputError for a REDIS_URL that can never work. It does not connect to Redis."""
    if not settings.REDIS_URL:
        return SqliteStorage("shoal", str(settings.SHOAL_HOME / "queue.sqlite3"), fsync=False)
    try:
        from redis import ConnectionPool

        pool = ConnectionPool.from_url(settings.REDIS_URL, socket_connect_timeout=1, socket_timeout=2)
    except ImportError:
        raise InputError(_("REDIS_URL needs the Redis client. Install shoal-fisheries[server].")) from None
    except ValueError:
        raise InputError(_("REDIS_URL is not understood. Write it as redis://HOST:6379/0.")) from None
    # Named for the database, so that installations can share one Redis.
    name = f"shoal{settings.DATABASES['default']['NAME']}"
    return RedisStorage(name, blocking=False, connection_pool=pool)


@functools.cache
def shared() -> Queue:
    return Queue(open_storage)


def enqueue(pk: int) -> None:
    """Announce a queued version. Never raises."""
    shared().put(pk)
