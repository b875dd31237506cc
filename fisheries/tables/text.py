"""Compares text as people mean it, and writes lists for messages."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache, reduce

from plugins import formatting
from plugins.language import _, ngettext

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
        rest = len(names) - most
        # Translators: the end of a list, as in "a, b and 7 more".
        names = [*names[:most], ngettext("{count:,} more", "{count:,} more", rest).format(count=rest)]
    return formatting.listed(names)


def either(items: Iterable[str]) -> str:
    """`a or b or c`."""
    return reduce(lambda before, item: formatting.listed((before, item), "or") if before else item, items, "")


def from_to(first: object, last: object) -> str:
    # Translators: a run of rows, years or dates.
    return _("{first} to {last}").format(first=first, last=last)


def read_as(typed: str, meant: object) -> str:
    # Translators: one of a list, as in 'Shoal read "12-Oct" as 10-12'.
    return _("{typed} as {meant}").format(typed=typed, meant=meant)


def name_rows(rows: Iterable[int], most: int = 40) -> str:
    """`row 4`, or `rows 4, 5 and 9 to 20`."""
    runs: list[list[int]] = []
    numbers = sorted(set(rows))
    for row in numbers:
        if runs and runs[-1][-1] == row - 1:
            runs[-1].append(row)
        else:
            runs.append([row])
    names = [name for run in runs for name in ([from_to(run[0], run[-1])] if run[5:] else map(str, run))]
    return rows_called(listed(names, most), len(numbers))


def rows_called(numbers: str, count: int) -> str:
    return ngettext("row {numbers}", "rows {numbers}", count).format(numbers=numbers)


def on_sheet(rows: str, sheet: str) -> str:
    return _("{rows} of sheet {sheet}").format(rows=rows, sheet=quoted(sheet))


def column_letter(index: int) -> str:
    """A for the first column, as a spreadsheet names it."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)
