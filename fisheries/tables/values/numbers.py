"""Reads numbers as people type them: with either decimal mark, thousands marks, and a unit."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fisheries.tables.cells import Cells, Stored
from fisheries.tables.errors import ReadError
from fisheries.tables.text import fold, quoted
from fisheries.tables.vocabulary import LENGTH_TYPES, UNITS, is_missing
from plugins.language import _

LIST_MARK = " | "  # between the lengths of one cell, once they are known to be several
_PLAIN = re.compile(r"-?\d{1,15}(\.\d{1,2}|\.\d{4,})?")
_NUMBER = re.compile(r"([+-]?[.,]?\d[\d.,' ]*?(?:e[+-]?\d{1,2})?) ?(½|1⁄2| 1/2)? ?([a-z\"°][a-z .()°]*)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,' ])(?:\d{2,3}\2)*\d{3})(?:(?!\2)([.,])(\d+))?")
_OTHER_SUFFIXES = frozenset(("c", "°c", "°", "y", "yr", "yrs", "years", "fish", "ekor", "ind", "pcs"))
_MARKS = {".": "point", ",": "comma"}


class Number(NamedTuple):
    """`mark` is the decimal mark that the text proves. `doubt` is the mark of a text such as 1,250."""

    value: float
    unit: str = ""
    length_type: str = ""
    mark: str = ""
    doubt: str = ""


@dataclass(frozen=True)
class Numbers:
    """A column's values, NaN where there is none. `unreadable` cells hold something else."""

    values: np.ndarray
    unreadable: np.ndarray
    units: Cells
    length_types: Cells


@dataclass(frozen=True)
class DecimalStyle:
    """What settles 1,250: the user's word, the mark that the file's other numbers prove, its separator."""

    given: str | None = None
    proved: str = ""
    separator: str = ""
    small_unit: bool = False  # nobody weighs a fish to the milligram, or a landing to the gram


def parse_number(text: str) -> Number | None:
    if isinstance(text, Stored):
        try:
            return Number(float(text))
        except ValueError:
            return None
    if _PLAIN.fullmatch(text):
        return Number(float(text), mark="point" if "." in text else "")
    match = (
        _NUMBER.fullmatch(fold(text.replace("½", " 1/2").replace("·", ".")).replace("’", "'"))
        if len(text) < 40
        else None
    )
    if not match or not (number := _bare_number(match[1].strip())):
        return None
    number = number._replace(value=number.value + 0.5) if match[2] else number
    for word in re.findall(r'[a-z°]+|"', match[3] or ""):
        if word in UNITS or word == '"':
            number = number._replace(unit=UNITS.get(word, "in"))
        elif word in LENGTH_TYPES:
            number = number._replace(length_type=LENGTH_TYPES[word])
        elif word not in _OTHER_SUFFIXES:
            return None
    return number


def is_list(text: str) -> bool:
    return LIST_MARK in text and all(map(parse_number, text.split(LIST_MARK)))


def plain_value(text: str) -> float:
    """A cell's number, or 0, for sums that only check a table."""
    number = parse_number(text)
    return number.value if number else 0.0


def _bare_number(text: str) -> Number | None:
    if _EITHER.fullmatch(text):
        return Number(float(text.replace(",", ".")), doubt=_MARKS[text[-4]])
    if match := _GROUPED.fullmatch(text):
        mark = _MARKS.get(match[3]) or {".": "comma", ",": "point"}.get(match[2], "")
        return Number(float(f"{match[1].replace(match[2], '')}.{match[4] or 0}"), mark=mark)
    try:
        return Number(float(text.replace(",", ".")), mark="comma" if "," in text else "point" * ("." in text))
    except ValueError:
        return None


def proved_mark(numbers: Iterable[Number | None]) -> str:
    """`point`, `comma`, `both` or nothing."""
    marks = {number.mark for number in numbers if number and number.mark}
    return "both" if len(marks) > 1 else "".join(marks)


def read_numbers(cells: Cells, style: DecimalStyle, *, whole: bool = False) -> Numbers:
    """`whole` says that the column counts things, which makes 1,250 a thousand and more."""
    parsed = [parse_number(text) for text in cells.texts]
    values = np.array([number.value if number else np.nan for number in parsed], float)
    for mark in ("point", "comma"):
        doubtful = [index for index, number in enumerate(parsed) if number and number.doubt == mark]
        if doubtful and _groups_thousands(mark, cells.texts[doubtful[0]], parsed, style, whole):
            values[doubtful] = np.round(values[doubtful] * 1000)
    values[~(np.abs(values) < 1e15)] = np.nan
    unreadable = np.isnan(values)
    for index in np.flatnonzero(unreadable).tolist():
        unreadable[index] = not is_missing(cells.texts[index])
    return Numbers(
        values[cells.codes],
        unreadable[cells.codes],
        _few(cells, [number.unit if number else "" for number in parsed]),
        _few(cells, [number.length_type if number else "" for number in parsed]),
    )


def _few(cells: Cells, texts: list[str]) -> Cells:
    names = sorted(set(texts))
    return Cells(np.array([names.index(text) for text in texts], np.int32)[cells.codes], names)


def _groups_thousands(
    mark: str, example: str, column: list[Number | None], style: DecimalStyle, whole: bool
) -> bool:
    own = proved_mark(column)
    decimal = style.given or own or ("" if whole and mark == "comma" else style.proved)
    if decimal in ("point", "comma"):
        return decimal != mark
    sure = [number.value for number in column if number and not number.doubt]
    hundreds = any(value >= 100 for value in sure) or (style.small_unit and mark == "comma")
    if mark == "comma" and not own and (whole or (hundreds and style.separator == ",")):
        return True
    if mark == "point" and style.separator == ";" and hundreds and (whole or style.small_unit):
        return True
    if mark == "comma" and style.separator == ";" and not hundreds:
        return False
    if mark == "point" and (style.separator == "," or not (hundreds or whole or style.separator == ";")):
        return False
    doubt = (
        _("In {number} the point may be a decimal mark, or may mark the thousands.")
        if mark == "point"
        else _("In {number} the comma may be a decimal mark, or may mark the thousands.")
    )
    raise ReadError(
        doubt.format(number=quoted(example)),
        "decimal",
        ("point", "comma"),
        ("comma" if mark == "point" else "point") if hundreds else mark,
    )


def missing_codes(values: np.ndarray, *, each_once: bool = False) -> np.ndarray:
    """Where a value is negative, or is a run of nines far above every other value.

    Where each value is of one fish, nines that recur need not lie so far above.
    """
    nines = np.isin(values, (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 999999))
    others = values[~nines & (values > 0)]
    far = 1.25 if each_once and nines.sum() > 2 else 2
    return (values < 0) | (nines & (values > far * others.max()) if others.size else False)
