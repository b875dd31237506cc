"""Compares text as people mean it, and writes lists for messages."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+|[%#♀♂]")
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−"), "-")


def fold(text: str) -> str:
    """A key without case, accents or extra spaces."""
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text.translate(_DASHES))
        text = "".join(part for part in parts if unicodedata.category(part) not in ("Mn", "Cf"))
    return " ".join(text.casefold().split())


@lru_cache(maxsize=8192)
def words(text: str) -> tuple[str, ...]:
    """The folded words and numbers of `TotalLength_mm` or `Total length (mm)`."""
    return tuple(_WORD.findall(fold(_CAMEL.sub(" ", text))))


def meanings(table: dict[str, str]) -> dict[str, str]:
    """Turns `{meaning: "word other_word"}` into `{"word": meaning, "other word": meaning}`."""
    return {word.replace("_", " "): meaning for meaning, listed in table.items() for word in listed.split()}


def word_set(listed: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in listed.split())


def quoted(text: str) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in text[:61])
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def listed(items: Iterable[str], most: int = 12) -> str:
    """`a, b and c`, or `a, b and 7 more`."""
    names = list(items)
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else "".join(names)


def name_rows(rows: Iterable[int], most: int = 40) -> str:
    """`row 4`, or `rows 4, 5 and 9 to 20`."""
    runs: list[list[int]] = []
    numbers = sorted(set(rows))
    for row in numbers:
        if runs and runs[-1][-1] == row - 1:
            runs[-1].append(row)
        else:
            runs.append([row])
    names = [name for run in runs for name in ([f"{run[0]} to {run[-1]}"] if run[5:] else map(str, run))]
    return ("row " if len(numbers) == 1 else "rows ") + listed(names, most)


def column_letter(index: int) -> str:
    """A for the first column, as a spreadsheet names it."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)
