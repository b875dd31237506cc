"""Reads what titles, section rows and sheet names say of the rows under them."""

import re
from collections.abc import Iterator, Sequence

from fisheries.tables import vocabulary
from fisheries.tables.layout import terms
from fisheries.tables.layout.headers import SURE, parse_header
from fisheries.tables.text import word_set, words
from fisheries.tables.values.dates import find_date, parse_date
from fisheries.tables.values.numbers import parse_number

_LABELLED = {*"date year month species site gear sex mesh temperature recorder survey length_type".split()}
_NOT_SAMPLING = terms.RULED_OUT_BY["date"] | word_set(
    "exported export printed generated downloaded revised version prepared saved since until from to depuis "
    "desde hasta sejak sampai et al source"
)
_MEASURES = {"length": vocabulary.CM_IN, "weight": vocabulary.GRAMS_IN, "catch": vocabulary.GRAMS_IN}
_UNIT_LINE = terms.COMPANIONS | word_set(
    "all are is measurements unit units unite unites unidad unidades satuan"
)


def labels_in(cells: Sequence[str]) -> dict[str, str]:
    """What a row such as `Site: Kaptai`, `Lengths in mm` or `March 2024` states, by role."""
    filled = [text.lstrip("# ") for text in cells if 0 < len(text) < 400]
    labels: dict[str, str] = {}
    for key, value in _pairs(filled):
        header = parse_header(key)
        if header.role in _LABELLED and header.rank == SURE and not header.date:
            unit = f" {header.unit}" if header.role == "mesh" and not vocabulary.unit_of(value[-2:]) else ""
            labels[header.role] = value + unit
    rest = [text for text in filled if not any(value in text for value in labels.values())]
    for text in rest:
        labels = _free_text(text) | labels
    return _units(" ".join(rest)) | labels


def sheet_labels(name: str) -> dict[str, str]:
    return _free_text(name.removesuffix(".csv"))


def speaks_of_catch(cells: Sequence[str]) -> bool:
    roles = {terms.TERMS.get(word) for text in cells for word in words(text[:400]) if len(word) > 3}
    return "catch" in roles and "length" not in roles


def _pairs(cells: list[str]) -> Iterator[tuple[str, str]]:
    for place, text in enumerate(cells):
        key, mark, value = (part.strip() for part in re.split(r"([:=]|$)", text, maxsplit=1))
        if value:
            yield key, re.split(r"[;|]| {2,}", value)[0].strip()
        elif place + 1 < len(cells) and (mark or parse_header(cells[place + 1]).rank < SURE):
            yield key, cells[place + 1]


def _free_text(text: str) -> dict[str, str]:
    found = words(text)
    labels = {}
    sexes = {vocabulary.sex_of(word) for word in found if len(word) > 1} - {""}
    if len(sexes) == 1 and len(found) <= 3:
        labels["sex"] = sexes.pop()
    elif " ".join(found) in vocabulary.UNSEXED and len(text) > 1:
        labels["sex"] = "unsexed"
    if vocabulary.is_binomial(text) and not parse_header(text).role:
        labels["species"] = text
    date = find_date(text)
    parsed = parse_date(date)
    rest = text.replace(date, " ")
    if not parsed or _NOT_SAMPLING.intersection(found):
        return labels
    if find_date(rest.replace("-", " ").replace("–", " ")):  # a span of dates
        years = set(re.findall(r"\b(?:19|20)\d\d\b", text))
        return labels | ({"title_year": years.pop()} if len(years) == 1 else {})
    if not parsed.month:
        return labels | {"title_year": date}
    return labels | ({"date": date} if parsed.year or not rest.strip() else {})


def _units(text: str) -> dict[str, str]:
    """The units in `cm`, `Lengths in mm, weights in g` or `Unit: cm`."""
    text = re.sub(r"(?i)\b(?:1|0[.,][15]) ?(?=[mc]m|k?g\b)", " step ", text)  # a precision, not a unit
    found = [word for word in words(text) if word not in ("in", "m", "t") or f"({word})" in text]
    bare = all(word in _UNIT_LINE or word in vocabulary.UNITS for word in found)
    stated: dict[str, set[str]] = {role: set() for role in _MEASURES}
    subject = ""
    for place, word in enumerate(found):
        role = terms.TERMS.get(word, "")
        subject = role if role in ("length", "weight", "catch", "mesh") and len(word) > 1 else subject
        unit = vocabulary.UNITS.get(word, "")
        if place and (found[place - 1] == "step" or parse_number(found[place - 1])):
            if not parse_date(found[place - 1]):
                continue
        for measure, units in _MEASURES.items():
            if unit in units and (bare or subject == measure):
                stated[measure].add(unit)
    labels = {f"{role}_unit": units.pop() for role, units in stated.items() if len(units) == 1}
    kinds = {vocabulary.LENGTH_TYPES.get(word) for word in found if word in ("tl", "fl", "sl")}
    kinds |= {
        vocabulary.LENGTH_TYPES.get(a)
        for a, b in zip(found, found[1:], strict=False)
        if b.startswith("length")
    }
    kinds.discard(None)
    return labels | ({"length_type": str(kinds.pop())} if len(kinds) == 1 else {})
