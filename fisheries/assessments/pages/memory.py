"""Keeps rendered parts and drawn figures in this process.

A key holds everything that its value was made from, so an entry is never stale and nothing has to be
invalidated, on one host or many. Views check who may see a thing before they ask for it here.
"""

import hashlib
import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from django.utils.translation import get_language

T = TypeVar("T")


class Memory:
    """The most recently used values, up to about `most_bytes`. They are shared: never change one."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._bytes = 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return self._entries[key][0]
        value = make()
        size = len(pickle.dumps((key, value)))
        with self._lock:
            if key not in self._entries:
                self._entries[key] = value, size
                self._bytes += size
            while self._bytes > self._most_bytes:
                self._bytes -= self._entries.popitem(last=False)[1][1]
        return value


_MEMORY = Memory(most_bytes=48 * 2**20)


def remembered(key: Hashable, make: Callable[[], T]) -> T:
    """What `make` gives, made once for each key and language."""
    return _MEMORY.get((key, get_language()), make)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:20]
