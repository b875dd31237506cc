"""Finds the species, site or gear that a name in a file stands for."""

import difflib
import unicodedata
from collections import defaultdict
from typing import Any

from django.db.models import QuerySet

from fisheries.surveys.models import Gear, name_key
from fisheries.surveys.services import history

_GILLNET_WORDS = ("gillnet", "maillant", "enmalle", "agallera", "emalhar", "malhadeira", "jaringinsang")


class Index:
    """A list by name, code, alias and common name. A word that could mean two entries matches neither."""

    def __init__(self, entries: QuerySet[Any]) -> None:
        self._levels: list[dict[str, set[int]]] = [defaultdict(set) for _level in range(4)]
        self._close: dict[str, int] = {}
        extra = ["common_name", "in_use"] if hasattr(entries.model, "in_use") else []
        for pk, name, code, aliases, *more in entries.values_list("pk", "name", "code", "aliases", *extra):
            common_name, in_use = more or ("", True)
            # FAO's codes and English names are not the team's own until the species is in use.
            own = [*aliases, code, common_name] if in_use else []
            for level, words in zip(self._levels, ([name], own, [code], []), strict=True):
                for word in filter(None, words):
                    level[name_key(word)].add(pk)
            if in_use:
                self._levels[3][_plain(name)].add(pk)
                self._close |= {_plain(word): pk for word in (name, *aliases, common_name) if word}

    def find(self, name: str) -> int | None:
        for level, key in zip(self._levels, [name_key(name)] * 3 + [_plain(name)], strict=True):
            if found := level.get(key):
                return next(iter(found)) if len(found) == 1 else None
        return None

    def suggest(self, name: str) -> int | None:
        """The entry that `name` may be a misspelling of."""
        close = difflib.get_close_matches(_plain(name), self._close, n=1, cutoff=0.75)
        return self._close[close[0]] if close else None


def add_entry(model: Any, name: str, user: Any) -> Any:
    """The entry of this name, added if there is none."""
    name = " ".join(name.split())[:200]
    entry = model.objects.filter(key=name_key(name)).first()
    if entry is None:
        entry = model(name=name)
        if model is Gear:
            entry.is_gillnet = any(
                word in _plain(name).replace(" ", "").replace("-", "") for word in _GILLNET_WORDS
            )
        history.save(entry, user)
    return entry


def _plain(name: str) -> str:
    """The key without accents, and with spaces for the underscores that a field form stores."""
    key = name_key(name.replace("_", " "))
    return "".join(c for c in unicodedata.normalize("NFKD", key) if not unicodedata.combining(c))
