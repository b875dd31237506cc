"""Works out what one header says."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from fisheries.tables import vocabulary
from fisheries.tables.layout import terms
from fisheries.tables.text import column_letter, fold, word_set, words
from fisheries.tables.values.classes import parse_span
from fisheries.tables.values.dates import find_date, parse_date, split_year
from fisheries.tables.values.numbers import is_list, parse_number

SURE, LIKELY = 3, 2
_LONGEST_TERM = max(term.count(" ") for term in terms.TERMS) + 1
_GLUED_UNIT = re.compile(r"(.+?)(mm|cm|kg|g)")
_DOTTED_UNIT = re.compile(r"\b([cm](?= m\b)|k(?= g\b)) ([mg])\b")
_FORM_PATH = re.compile(r"(?:[A-Za-z_]\w*/)+(?=[A-Za-z_]\w{2,}$)")
_CLASS_PREFIX = re.compile(r"(?:x|l|tl|fl|sl|len|length|lc|class|size|n|fish|(cm|mm))[ _.]?(?=\d)")
_THOUSANDS = re.compile(r"\b(?:000s?|1000|thousands?|miles|milliers|mil|ribu|kt)\b")
_MEASURED = {"length": vocabulary.CM_IN, "mesh": vocabulary.CM_IN} | dict.fromkeys(
    ("weight", "gonad", "catch"), vocabulary.GRAMS_IN
)
_WHEN = ("date", "year", "month", "day")
_DRESSED = word_set("gutted eviscerated eviscere eviscerado dressed somatic")  # not translated


@dataclass(frozen=True)
class Header:
    """`rank` says how sure the role is. `date`, `sex` and `label` are what a table's column stands for."""

    text: str = ""
    pieces: tuple[str, ...] = ()
    role: str = ""
    term: str = ""
    rank: int = 0
    unit: str = ""
    length_type: str = ""
    bound: str = ""  # mid, lower, upper, or class where it does not say which
    date: str = ""
    sex: str = ""  # female, male or unsexed
    label: str = ""  # a length class

    @property
    def words(self) -> frozenset[str]:
        return frozenset(words(self.text))

    @property
    def is_total(self) -> bool:
        """Whether the column sums the others."""
        named = self.role not in ("", "count", "catch") and self.term not in ("class", "size")
        summed = any(vocabulary.is_total(p) or vocabulary.is_statistic(p) for p in self.pieces if len(p) > 1)
        return summed and not named and not self.term.startswith(("count", "jumlah"))

    def as_role(self, role: str) -> "Header":
        """The header as the user says it is, with any unit that suits that role."""
        unit = _unit(words(self.text), role, self.text)
        return replace(self, role=role, term="", rank=SURE + 1, unit=unit, date="", label="", sex="")


def looks_like_length(text: str) -> bool:
    return bool(text) and bool(parse_number(text) or parse_span(text) or is_list(text))


@lru_cache(maxsize=8192)
def parse_header(*pieces: str) -> Header:
    """A header from its cells, top to bottom."""
    pieces = tuple(  # a merged cell repeats its text, but a month and a day may be the same number
        piece
        for place, piece in enumerate(pieces)
        if piece and (piece not in pieces[:place] or (len(piece) < 3 and piece.isdecimal()))
    )
    text = " ".join(" ".join(pieces).split())
    if not text or len(text) > 200:
        return Header(text, pieces)
    plain = " ".join(_FORM_PATH.sub("", piece) for piece in pieces)
    date = _date(pieces)
    found = _unglued(words(plain.replace(date, " ") if date else plain))
    role, term, rank = _role_of_pieces(pieces, found)
    if text.startswith("_") and role != "review":  # a form server's own column
        role, term, rank = "", "", 0
    if role == "unit":
        kinds = {terms.TERMS.get(word, "") for word in found} & {
            "length",
            "weight",
            "catch",
            "effort",
            "mesh",
        }
        role = f"{min(kinds)}_unit" if kinds else role
    role = _role_by_unit(role, term, _unit(found, "", text))
    unit = _unit(found, role, text)
    length_type = vocabulary.length_type_of(" ".join(found).replace("length", " length"))
    return Header(
        text=text,
        pieces=pieces,
        role=role,
        term=term,
        rank=rank,
        unit=unit,
        length_type=length_type if role == "length" else "",
        bound=_bound(found),
        date=date,
        sex="" if role == "sex" else _sex(pieces, found),
        label=_label(pieces[-1]),
    )


def _role_by_unit(role: str, term: str, unit: str) -> str:
    """A unit overrules a term: PT is panjang total in cm and peso total in g, and W in mm is a width."""
    if unit in vocabulary.GRAMS_IN and role in ("length", "count"):
        return "catch" if role == "count" else "weight" if term == "pt" else ""
    return "" if unit in ("cm", "mm") and role in ("weight", "count") and term in ("w", "n", "f") else role


def _role_of_pieces(pieces: tuple[str, ...], found: tuple[str, ...]) -> tuple[str, str, int]:
    """The role of all the cells together, or else of the one that says most."""
    whole = _role(found)
    if len(pieces) == 1:
        return whole
    each = [_role(_unglued(words(piece))) for piece in pieces[::-1]]
    if (
        each[0][2] == SURE
        and all(role in _WHEN for role, _, _ in each[1:])
        and each[0][0] in (*_WHEN, "length")
    ):
        return each[0]  # Date over Day, or a corner of Year, Month and Length
    return whole if whole[0] or _ruled_out(found) else max(each, key=lambda match: match[2])


def _unglued(found: tuple[str, ...]) -> tuple[str, ...]:
    """Parts `tlmm` and `lengthcm` from their units, and joins `T.L.` and `c.m.`"""
    found = tuple(_DOTTED_UNIT.sub(r"\1\2", " ".join(found)).split())
    if found[1:2] == ("l",) and len(found[0]) == 1 and found[0] + "l" in terms.TERMS:
        found = (found[0] + "l", *found[2:])
    parted: list[str] = []
    for word in found:
        match = None if word in terms.TERMS else _GLUED_UNIT.fullmatch(word)
        parted += match.groups() if match and terms.TERMS.get(match[1]) in _MEASURED else [word]
    return tuple(parted)


def _ruled_out(found: tuple[str, ...]) -> bool:
    return any(terms.RULED_OUT_BY.get(terms.TERMS.get(word, ""), frozenset()) & set(found) for word in found)


def _role(found: tuple[str, ...]) -> tuple[str, str, int]:
    """The best role, its term and its rank."""
    matches = []
    for start in range(len(found)):
        for stop in range(start + 1, min(start + _LONGEST_TERM, len(found)) + 1):
            term = " ".join(found[start:stop])
            if role := terms.TERMS.get(term):
                rank = _rank(role, term, found[:start] + found[stop:])
                matches.append((rank, stop - start, -terms.ROLE_ORDER[role], -start, role, term))
    best = max(matches, default=None)
    if not best and len(found) == 2 and found[0] in vocabulary.LENGTH_TYPES and found[1] in ("cm", "mm"):
        return "length", found[0], SURE  # Total (cm)
    return (best[4], best[5], best[0]) if best and best[0] else ("", "", 0)


def _rank(role: str, term: str, others: tuple[str, ...]) -> int:
    ruled_out = terms.RULED_OUT_BY.get(role, frozenset()).intersection(others)
    if ruled_out and not (role == "length" and set(others) & terms.CLASS and ruled_out <= {"media", "rata"}):
        return 0
    if role == "count" and term in terms.MAYBE_SERIAL and others[:1] in (("fish",), ("sample",)):
        return 0
    if term == "long" and not others:  # longitude
        return 0
    company = terms.ROLE_COMPANIONS.get(role, frozenset())
    unknown = [
        word
        for word in others
        if not (word in terms.COMPANIONS or word in company or terms.TERMS.get(word) == role)
        and not (word in vocabulary.UNITS or word.isdecimal() or (len(word) > 1 and vocabulary.sex_of(word)))
        and not (role == "length" and word in vocabulary.LENGTH_TYPES)
    ]
    if not unknown:
        return 1 if term in terms.LAST_RESORT or (role == "weight" and _DRESSED & set(others)) else SURE
    has_unit = any(vocabulary.UNITS.get(word) in _MEASURED.get(role, ()) for word in others if word != "in")
    if len(unknown) > 5 or (term in terms.NEEDS_KNOWN_COMPANY and not (has_unit and len(term) > 3)):
        return 0
    return 1 if _DRESSED & set(others) else LIKELY


def _unit(found: tuple[str, ...], role: str, text: str) -> str:
    """The unit that suits the role. `in` is inches only as the last word, and two units are none."""
    if "nearest" in found and (before := _unit(found[: found.index("nearest")], role, "")):
        return before
    named = [
        vocabulary.UNITS[word]
        for place, word in enumerate(found)
        if word in vocabulary.UNITS and (word not in ("in", "m", "t") or 0 < place == len(found) - 1)
    ]
    units = {unit for unit in named if unit in _MEASURED.get(role, vocabulary.UNITS)}
    units = units - {"m"} if len(units) > 1 else units
    unit = units.pop() if len(units) == 1 else ""
    if role == "catch" and _THOUSANDS.search(" ".join(found)):
        return {"kg": "t", "t": "kt"}.get(unit, "kt" if "kt" in found else "")
    return "" if re.search(r"\b(1/10|tenths?)\b", fold(text)) else unit


def _bound(found: tuple[str, ...]) -> str:
    kinds = (("mid", terms.MIDPOINT), ("lower", terms.LOWER), ("upper", terms.UPPER), ("class", terms.CLASS))
    if "nearest" in found or "snout" in found or "tip" in found:  # "to the nearest mm", "from snout to tail"
        return "lower" if "below" in found else ""
    bounds = [bound for bound, known in kinds if known.intersection(found)]
    return "class" if {"lower", "upper"} <= set(bounds) else next(iter(bounds), "")


def _sex(pieces: tuple[str, ...], found: tuple[str, ...]) -> str:
    alone = [" ".join(words(piece)) for piece in pieces]
    candidates = [*alone, *(word for word in found if len(word) > 1 or word in "♀♂")]
    if len(found) > 1 and found[-1] in ("f", "m") and (parse_date(" ".join(found[:-1])) or found[0] == "n"):
        candidates.append(found[-1])
    sexes = {"unsexed" if word in vocabulary.UNSEXED else vocabulary.sex_of(word) for word in candidates} - {
        ""
    }
    return sexes.pop() if len(sexes) == 1 else ""


def _date(pieces: tuple[str, ...]) -> str:
    """The date that a column stands for, perhaps a year above a month."""
    parts = [
        piece if parse_date(piece) or split_year(piece) else find_date(piece) or piece for piece in pieces
    ]
    parts = [part for part in parts if parse_date(part) or split_year(part) or part.isdecimal()]
    for part in parts:
        if (date := parse_date(part)) and date.year and date.day:
            return part
    if len(parts) == 3 and len(parts[2]) == 4 and "".join(parts).isdecimal() and parse_date("/".join(parts)):
        return "/".join(parts)  # the day or the month may be on top
    if len(parts) > 1:
        for joined in (" ".join(parts), " ".join(parts[::-1])):
            if (date := parse_date(joined)) and date.year and not date.open_order:
                return joined
    return next((part for part in parts[::-1] if parse_date(part) or split_year(part)), "")


def _label(text: str) -> str:
    """The class in a header such as `10-12`, `10.5 cm` or `L10`."""
    text = re.sub(r"^(\d+) (?=\d)", r"\1-", text)  # 100 120, whose dash an export has lost
    if looks_like_length(text):
        return text
    match = _CLASS_PREFIX.match(fold(text))
    label = fold(text)[match.end() :] + (match[1] or "") if match else ""
    return label if looks_like_length(label) else ""


def column_names(headers: Sequence[Header]) -> tuple[str, ...]:
    """A name that finds each column again: its header, or its letter where that is blank or used before.

    It is stored as the answer to a question, so it is the same in every language.
    """
    first = {header.text: column for column, header in reversed(list(enumerate(headers)))}
    return tuple(  # not translated
        header.text if header.text and first[header.text] == column else f"Column {column_letter(column)}"
        for column, header in enumerate(headers)
    )
