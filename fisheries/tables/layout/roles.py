"""Gives each role its column, from the headers, the values under them and the user's word."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import groupby

import numpy as np

from fisheries.tables.layout import terms
from fisheries.tables.layout.headers import SURE, Header
from fisheries.tables.layout.probe import Probe
from fisheries.tables.text import column_letter, fold, word_set
from fisheries.tables.values.dates import split_year
from fisheries.tables.values.digits import is_six_digit_date
from fisheries.tables.values.numbers import plain_value
from fisheries.tables.vocabulary import is_binomial, length_type_of, sex_of, unit_of

Candidates = dict[str, list[int]]  # the columns that may have each role, best first

_CODE = word_set("code cod codigo kode fao alpha 3 a")  # not translated
_SPECIES_CODE = re.compile("[A-Z]{3}")
_NUMERIC = ("length", "count", "weight", "gonad", "catch", "effort", "day", "fishing_days", "length_upper")
_NOT_INHERITED = ("length", "count", "weight", "gonad", "age", "catch", "effort")


def find_column(headers: tuple[Header, ...], name: str) -> int | None:
    """The column with this header, or else with this letter."""
    wanted = fold(name)
    for names in (
        lambda column: [headers[column].text],
        lambda column: headers[column].pieces,
        lambda column: [column_letter(column), f"column {column_letter(column)}"],
    ):
        for column in range(len(headers)):
            if wanted in map(fold, names(column)):
                return column
    return None


def with_users_roles(headers: tuple[Header, ...], columns: dict[str, str]) -> tuple[Header, ...]:
    """The headers, with those that the user named in their roles, and no others in those roles."""
    changed = list(headers)
    named = {role: find_column(headers, name) if name.strip("*") else None for role, name in columns.items()}
    for role, name in columns.items():
        if named[role] is not None or not name:
            changed = [replace(h, role="", rank=0, term="") if h.role == role else h for h in changed]
    for role, column in named.items():
        if column is not None:
            changed[column] = headers[column].as_role(role)
    return tuple(changed)


def find_candidates(headers: tuple[Header, ...], probe: Probe, unread: set[str]) -> Candidates:
    found: Candidates = defaultdict(list)
    aside = _side_tables(headers, probe)
    for column in range(len(headers)):
        role = _checked_role(headers, column, probe) if column not in aside else ""
        if role and role not in unread:
            found[role].append(column)
    for columns in found.values():
        columns.sort(key=lambda column: (probe.is_empty(column), -headers[column].rank))
    if not found.keys() & {"date", "month"} and "date" not in unread:
        free = [c for c, header in enumerate(headers) if not header.date and c not in aside]
        free = [c for c in free if headers[c].role in ("", "length", "survey", "day", "year")]
        free = [c for c in free if not headers[c].words & terms.RULED_OUT_BY["date"]]
        if dated := [column for column in free if probe.has_plain_dates(column)]:
            found = {role: [c for c in columns if c != dated[0]] for role, columns in found.items()}
            found["date"] = dated[:1]
    return {role: columns for role, columns in found.items() if columns}


def columns_naming(species: str, headers: tuple[Header, ...], probe: Probe) -> list[int]:
    """The columns with no role that hold the species asked for."""
    free = [column for column, header in enumerate(headers) if header.text and not header.role]
    return [column for column in free if fold(species) in map(fold, probe.grid.columns[column].texts[:5000])]


def _checked_role(headers: tuple[Header, ...], column: int, probe: Probe) -> str:
    """The header's role, if the values agree with it."""
    header, role = headers[column], headers[column].role
    if header.words == {"mm"} and any(other.term in ("dd", "yy", "yyyy") for other in headers):
        return "month"
    if not role and not header.rank and header.text:
        return _role_by_values(header, column, probe)
    if not header.term:
        return role
    if role in _NOT_INHERITED and column >= len(headers) - probe.grid.joined:
        return ""
    beside = headers[max(column - 1, 0) : column + 2]
    if header.term == "longitud" and not header.unit and any(h.words & {"latitud", "lat"} for h in beside):
        return ""  # longitude
    if role == "unit":
        return _unit_role(headers, column, probe)
    if role == "length" and not probe.has_numbers(column) and probe.share(column, length_type_of) > 0.6:
        return "length_type"
    if role in _NUMERIC and not probe.has_numbers(column):
        return role if probe.is_empty(column) and role in ("length", "weight", "catch") else ""
    if role == "length" and header.term == "sl" and not header.unit and probe.is_serial(column):
        return ""  # "serial"
    if role in ("date", "end") and probe.share(column, is_six_digit_date) > 0.6:
        return role
    if role in ("date", "year", "month", "end") and not probe.has_dates(column):
        numbered = probe.share(column, lambda text: plain_value(text) in range(1, 100)) > 0.6
        small = numbered and role != "end" and header.term not in ("from", "start", "data")
        return role if small or (header.term == "date" and header.rank == SURE) else ""
    if role == "genus" and probe.share(column, sex_of) > 0.3:  # género is also gender
        return "sex"
    if role == "count":
        sure = header.rank == SURE or header.term.startswith(("fre", "effectif"))
        return role if sure and not _numbers_the_fish(headers, column, probe) else ""
    return role


def _role_by_values(header: Header, column: int, probe: Probe) -> str:
    """Split years, species and length types are known by their values, under any header."""
    if probe.share(column, split_year) > 0.8 and not probe.has_plain_dates(column):
        return "year"
    if probe.has_numbers(column) or header.words & {"target", "bait", "prey", "notes", "remarks", "comments"}:
        return ""
    if probe.share(column, lambda text: text in ("TL", "FL", "SL")) > 0.9:
        return "length_type"
    if header.words <= _CODE and probe.share(column, _SPECIES_CODE.fullmatch) > 0.9:
        return "species"
    of_fish = (
        header.words <= terms.FISH and probe.share(column, lambda text: text.replace(" ", "").isalpha()) > 0.9
    )
    return "species" if of_fish or probe.share(column, is_binomial) > 0.8 else ""


def _numbers_the_fish(headers: tuple[Header, ...], column: int, probe: Probe) -> bool:
    """Whether `No.` heads the fish's own numbers, and not how many there were."""
    values = probe.values(column)
    serial = probe.is_serial(column)
    after_classes = any(h.role == "length" and probe.is_ladder(c, 4) for c, h in enumerate(headers[:column]))
    if after_classes and not (np.diff(values) == 1).all():  # small counts often rise by one, or fall to 1
        return False
    if headers[column].term not in terms.MAYBE_SERIAL:
        return serial and len(values) > 5
    rising = np.mean(np.diff(values) > 0) if len(values) > 1 else 1
    if (serial and len(values) > 2) or (column == 0 and rising == 1) or (rising > 0.85 and len(values) > 7):
        return True
    in_order = any(probe.is_sorted(other) for other, header in enumerate(headers) if header.role == "length")
    return len(values) > 4 and len(set(values.tolist())) > 0.9 * len(values) and not in_order


def _unit_role(headers: tuple[Header, ...], column: int, probe: Probe) -> str:
    """A column headed `Unit` is the unit of what its values measure."""
    units = {unit_of(text) for text in probe.texts(column)}
    before = headers[column - 1].role if column else ""
    if units & {"mm", "cm", "in"}:
        return "mesh_unit" if before == "mesh" else "length_unit"
    if units & {"g", "kg", "t", "lb"}:
        return "weight_unit" if any(header.role == "weight" for header in headers) else "catch_unit"
    return "effort_unit" if before == "effort" else ""


def _side_tables(headers: tuple[Header, ...], probe: Probe) -> set[int]:
    """The columns of any summary that stands to the right of the data, past an empty column."""
    gaps = [not header.text and not probe.size(column) for column, header in enumerate(headers)]
    regions = [list(group) for gap, group in groupby(range(len(headers)), gaps.__getitem__) if not gap]
    main = next((r for r in regions if any(headers[c].role in ("length", "catch") for c in r)), None)
    if main is None or probe.grid.joined:
        return set()
    roles, size = {headers[column].role for column in main} - {""}, max(map(probe.size, main))
    aside: set[int] = set()
    for region in regions[regions.index(main) + 1 :]:
        own = {headers[column].role for column in region} - {""}
        twin = "length" in own and own <= roles
        twin = twin and {headers[c].bound for c in region} <= {headers[c].bound for c in main}
        short = max(map(probe.size, region)) < 0.8 * size and own & {"count", "date", "month", "species"}
        named = any(headers[column].role and not headers[column].term for column in region)
        if not twin and not named and (short or "length" in own):
            aside.update(region)
    return aside
