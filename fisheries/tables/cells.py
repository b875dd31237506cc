"""Columns of text, each distinct text held once, so that a million cells are parsed a few thousand times."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice, zip_longest
from typing import Any

import numpy as np
import pandas as pd

from fisheries.tables.limits import check_shape

_ROWS_A_CHUNK = 512
_PADDING = " \t\r\n\x0b\x0c\x00\x1a\xa0\u2007\u202f\u200b\u200e\u200f\u3000\ufeff"


class Stored(str):
    """A number or date that a workbook stored as one, so its decimal mark and order are not in doubt."""

    __slots__ = ()


@dataclass(frozen=True, eq=False)
class Cells:
    """Cell `i` holds `texts[codes[i]]`."""

    codes: np.ndarray
    texts: Sequence[str]

    @classmethod
    def constant(cls, text: str, size: int) -> "Cells":
        return cls(np.broadcast_to(np.int32(0), size), [text])

    @classmethod
    def concat(cls, parts: Sequence["Cells"]) -> "Cells":
        """The parts end to end, with equal texts merged."""
        known: dict[tuple[str, type], int] = defaultdict(count().__next__)
        codes = [part.map(lambda text: known[text, type(text)], np.int32) for part in parts]
        return cls(np.concatenate(codes), [text for text, _ in known])

    @classmethod
    def combine(cls, join: Callable[..., str], *parts: "Cells") -> "Cells":
        """`join` of each row's texts, called once for each distinct combination."""
        codes = np.zeros(len(parts[0]), np.int64)
        for part in parts:
            if len(part.texts) > 1:
                codes = pd.factorize(codes * len(part.texts) + part.codes)[0]
        examples = np.zeros(codes.max(initial=-1) + 1, np.int64)
        examples[codes] = np.arange(len(codes))
        return cls(codes.astype(np.int32), [join(*(part[row] for part in parts)) for row in examples])

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> str:
        return self.texts[self.codes[row]]

    def map(self, function: Callable[[str], Any], dtype: Any = bool) -> np.ndarray:
        return np.array([function(text) for text in self.texts], dtype=dtype)[self.codes]

    def renamed(self, function: Callable[[str], str]) -> "Cells":
        return Cells(self.codes, [function(text) for text in self.texts])

    def take(self, rows: np.ndarray) -> "Cells":
        """These rows, with only the texts that they use, in order of appearance."""
        if len(self.texts) == 1 and len(rows):
            return Cells.constant(self.texts[0], len(rows))
        codes, used = pd.factorize(self.codes[rows], size_hint=min(len(self.texts), len(rows)))
        return Cells(codes.astype(np.int32), [self.texts[code] for code in used.tolist()])

    def where(self, keep: np.ndarray, other: "Cells") -> "Cells":
        codes = np.where(keep, self.codes, other.codes + len(self.texts))
        return Cells(codes, [*self.texts, *other.texts]).take(np.arange(len(codes)))

    def otherwise(self, other: "Cells") -> "Cells":
        """These cells, with blanks taken from the other."""
        if all(self.texts) or not any(other.texts):
            return self
        return self.where(self.filled, other) if any(self.texts) else other

    @cached_property
    def filled(self) -> np.ndarray:
        return self.map(bool)

    @cached_property
    def wordy(self) -> "Cells":
        """These cells with numbers and codes such as F-0012 blanked, to search a column of them quickly."""
        kept = [code for code, text in enumerate(self.texts) if not text[-1:].isdigit() or " " in text]
        codes = np.zeros(len(self.texts), np.int32)
        codes[kept] = np.arange(1, len(kept) + 1)
        return Cells(codes[self.codes], ["", *(self.texts[code] for code in kept)])

    def categorical(self) -> pd.Categorical:
        codes, names = pd.factorize(np.array([str(text) for text in self.texts], dtype=object))
        return pd.Categorical.from_codes(codes[self.codes], pd.Index(names, dtype="str"))


@dataclass(frozen=True, eq=False)
class Grid:
    """One sheet. Row `i` is row `i + 1` of a spreadsheet.

    `widths` is the number of cells written in each row. `joined` is the number of columns, at the right,
    that come from a form's parent records.
    """

    name: str
    columns: Sequence[Cells]
    widths: np.ndarray
    separator: str = ""
    hidden: bool = False
    joined: int = 0
    is_parent: bool = False

    @classmethod
    def from_rows(cls, name: str, rows: Iterable[Sequence[Any]], **details: Any) -> "Grid":
        known: list[dict[Any, int]] = []
        chunks: list[list[np.ndarray]] = []
        widths: list[int] = []
        remaining = iter(rows)
        while chunk := list(islice(remaining, _ROWS_A_CHUNK)):
            before = len(widths)
            widths.extend(map(len, chunk))
            width = max(len(known), *widths[before:])
            check_shape(len(widths), width)
            while len(known) < width:
                known.append(defaultdict(count(1).__next__, {"": 0}))
                chunks.append([np.zeros(before, np.int32)])
            columns = zip_longest(*chunk, fillvalue="")
            for codes, parts in zip(known, chunks, strict=True):
                cells = next(columns, None) or ("",) * len(chunk)
                parts.append(np.fromiter(map(codes.__getitem__, cells), np.int32, len(chunk)))
        built = [
            Cells(np.concatenate(chunks.pop()), [*map(cell_text, known.pop())]) for _ in range(len(known))
        ]
        return cls(name, built[::-1], np.array(widths, np.int32), **details)

    def __len__(self) -> int:
        return len(self.widths)

    def row(self, index: int) -> tuple[str, ...]:
        return tuple(column[index] for column in self.columns)

    def turned(self) -> "Grid":
        """The same cells with rows for columns."""
        rows = ([column[row] for row in range(len(self))] for column in self.columns)
        return Grid.from_rows(self.name, rows, hidden=self.hidden)

    @cached_property
    def cells_filled(self) -> np.ndarray:
        return sum((column.filled for column in self.columns), np.zeros(len(self), np.int32))

    @cached_property
    def used_rows(self) -> np.ndarray:
        return np.flatnonzero(self.cells_filled)


def cell_text(value: Any) -> str:
    if type(value) is str:
        text = value.strip(_PADDING)
        return _unprotected(text) if text[:1] in "='" else text
    if isinstance(value, dt.date):
        return Stored(value.isoformat()[:10])
    if isinstance(value, float):
        return Stored(f"{value:.15g}")
    return value if isinstance(value, Stored) else str(value)


def _unprotected(text: str) -> str:
    """Without the marks by which an export keeps a cell as text."""
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text[1:] if text.startswith("'") and text.count("'") == 1 else text
