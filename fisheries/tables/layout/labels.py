"""Reads what titles, section rows and sheet names say of the rows under them."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from fisheries.tables import vocabulary
from fisheries.tables.layout import terms
from fisheries.tables.layout.headers import SURE, parse_header
from fisheries.tables.text import word_set, words
from fisheries.tables.values.dates import find_date, parse_date

_LABELLED = {
    *[
        "date",
        "year",
        "month",
        "species",
        "site",
        "gear",
        "sex",
        "mesh",
        "temperature",
        "recorder",
        "survey",
        "length_type",
    ]
}
_NOT_SAMPLING = terms.RULED_OUT_BY["date"] | word_set(  # not translated
    "report exported export printed generated downloaded revised version prepared saved since until from "
    "to depuis "
    "desde hasta sejak sampai et al source"
)
_MEASURES = {"length": vocabulary.CM_IN, "weight": vocabulary.GRAMS_IN, "catch": vocabulary.GRAMS_IN}
_THOUSANDS = re.compile(r"\b(?:1?000s?|thousands?|milliers|miles|ribu)\b", re.IGNORECASE)
# 40 mm and "to the nearest mm" are amounts, and do not say what the values are in.
_AMOUNT = re.compile(
    r"(?:(?<![\d.,])\d{1,3}(?:[.,]\d+)?|nearest|000) ?-?(?:[mc]m|k?g|t|ton\w*)\b", re.IGNORECASE
)
_ALSO_WORDS = ("in", "m", "t")
_UNIT_LINE = terms.COMPANIONS | word_set(  # not translated
    "all are is measurements unit units unite unites unidad unidades satuan"
)


@lru_cache(maxsize=1024)
def labels_in(cells: tuple[str, ...]) -> dict[str, str]:
    """What a row such as `Site: Kaptai`, `Lengths in mm` or `March 2024` states, by role."""
    filled = [text.lstrip("# ") for text in cells if 0 < len(text) < 400]
    labels: dict[str, str] = {}
    for key, value in _pairs(filled):
        header = parse_header(key)
        if header.role in ("date", "year", "month") and not (parse_date(value) or value.isdecimal()):
            continue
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
    if parsed.months or find_date(rest.replace("-", " ").replace("–", " ")):  # a span of dates
        years = set(re.findall(r"\b(?:19|20)\d\d\b", text))
        return labels | ({"title_year": years.pop()} if len(years) == 1 else {})
    if not parsed.month:
        return labels | {"title_year": date}
    return labels | ({"date": date} if parsed.year or not rest.strip() else {})


def _units(text: str) -> dict[str, str]:
    """The units and length type in `cm`, `Total lengths in mm, weights in g` or `Unit: cm`."""
    found = [
        word
        for word in words(_AMOUNT.sub(" amount ", text))
        if word not in _ALSO_WORDS or f"({word})" in text
    ]
    bare = all(word in _UNIT_LINE or word in vocabulary.UNITS for word in found)
    stated: dict[str, set[str]] = {role: set() for role in _MEASURES}
    subject = ""
    for word in found:
        role = terms.TERMS.get(word, "")
        if (
            role in ("length", "weight", "catch", "mesh")
            and len(word) > 1
            and (subject, word) != ("mesh", "size")
        ):
            subject = role
        for measure, units in _MEASURES.items():
            if vocabulary.UNITS.get(word) in units and (bare or subject == measure):
                stated[measure].add(vocabulary.UNITS[word])
    labels = {f"{role}_unit": units.pop() for role, units in stated.items() if len(units) == 1}
    if _THOUSANDS.search(text):  # of tonnes, perhaps: a question is safer
        labels.pop("catch_unit", None)
    named = [
        word
        for word, following in pairwise([*found, ""])
        if word in ("tl", "fl", "sl") or following.startswith("length")
    ]
    kind = vocabulary.length_type_of(" ".join(named))
    return labels | ({"length_type": kind} if kind else {})
