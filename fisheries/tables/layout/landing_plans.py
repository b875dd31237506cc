"""Recognises the layouts that hold landings and effort."""

from fisheries.tables.errors import ReadError
from fisheries.tables.layout import terms
from fisheries.tables.layout.headers import SURE, Header, parse_header
from fisheries.tables.layout.plan import Panel, Plan
from fisheries.tables.layout.probe import Probe
from fisheries.tables.layout.roles import Candidates
from fisheries.tables.text import listed, quoted
from fisheries.tables.values.dates import parse_date
from fisheries.tables.vocabulary import UNITS, is_binomial
from plugins.language import _

_WHEN = ("date", "year", "month")
_SHARED = (
    *_WHEN,
    "quarter",
    "day",
    "end",
    "site",
    "gear",
    "species",
    "catch_unit",
    "effort_unit",
    "fishing_days",
)
_ROW_HEADERS = ("catch", "effort", "length", "month", "day")
_BULK = ("kg", "t", "kt", "lb")
_DAYS_FISHED = ("fishing days", "days fished")  # not translated
_EFFORT_UNITS = {"days", "hours", "boats", "hauls", "sets", "hooks", "jours", "dias", "hari", "trip", "horas"}
_OF_A_TRIP = _EFFORT_UNITS | terms.RULED_OUT_BY["catch"] | terms.RULED_OUT_BY["length"]
_NOT_A_NAME = terms.COMPANIONS | terms.ROLE_COMPANIONS["catch"] | UNITS.keys()


def plan_landings(headers: tuple[Header, ...], found: Candidates, probe: Probe, titled: bool) -> Plan | None:
    """`titled` says that a title above the table speaks of catch."""
    numeric = [c for c in range(len(headers)) if probe.has_numbers(c)]
    dated = [c for c, header in enumerate(headers) if header.date and not header.is_total]
    dated = [c for c in dated if c in numeric or probe.is_empty(c)]
    shared = {
        role: free[0] for role in _SHARED if (free := [c for c in found.get(role, []) if c not in dated])
    }
    if "weight_unit" in found:
        shared.setdefault("catch_unit", found["weight_unit"][0])
    if len(dated) > 1 and set(dated) & set(numeric):
        return _periods_across(headers, shared, dated, probe, titled)
    if not shared.keys() & set(_WHEN):
        return None
    spare = [c for c in numeric if c not in shared.values() and not headers[c].text.startswith("_")]
    spare = [c for c in spare if c < len(headers) - probe.grid.joined and not probe.is_serial(c)]
    catches = [c for c in found.get("catch", []) if headers[c].rank == headers[found["catch"][0]].rank]
    catches = catches or _unnamed_catches(headers, found, spare, shared, titled)
    efforts = found.get("effort") or [
        c
        for c in spare
        if catches and headers[c].words & _EFFORT_UNITS and not headers[c].role and not headers[c].unit
    ]
    if efforts:
        shared[
            "fishing_days" if _raises_days(headers[efforts[0]], efforts[0], shared, probe) else "effort"
        ] = efforts[0]
        if len(efforts) > 1:
            shared.setdefault("effort", efforts[1])
    parts = [column for column in catches if not headers[column].is_total]
    if len(catches) > 1 and len(parts) == len(catches) and len({_name(headers[c]) for c in parts}) > 1:
        return _parts_across(headers, shared, sorted(parts))
    if catches:
        whole = [column for column in catches if headers[column].is_total] or catches
        if len(parts) > 1 and any(is_binomial(_name(headers[column])) for column in parts):
            return _parts_across(headers, shared, sorted(parts))
        shared["catch"] = whole[0]
    return Plan("landings", headers, shared) if shared.keys() & {"catch", "effort"} else None


def _raises_days(header: Header, column: int, shared: dict[str, int], probe: Probe) -> bool:
    """Whether `Fishing days` is the month's, repeated beside each sampled day, and not effort."""
    if header.term not in _DAYS_FISHED or "fishing_days" in shared or "end" in shared:
        return False
    dates = [parse_date(text) for text in probe.texts(shared["date"])] if "date" in shared else []
    daily = "day" in shared or len({date.day for date in dates if date}) > 1
    days = probe.values(column)
    return (
        daily
        and len(days) > 1
        and days.min() >= 5
        and days.max() <= 31
        and (days[1:] == days[:-1]).mean() >= 0.4
    )


def _unnamed_catches(
    headers: tuple[Header, ...], found: Candidates, spare: list[int], shared: dict[str, int], titled: bool
) -> list[int]:
    """Columns that only a unit or a title marks as catch."""
    if "sex" in found or any(headers[column].unit in ("cm", "mm", "g") for column in spare):
        return []  # more likely fish, whose length went unrecognised
    in_bulk = [
        c for c in spare if headers[c].unit in _BULK and headers[c].role in ("", "weight", "site", "gear")
    ]
    in_bulk = [c for c in in_bulk if not headers[c].words & terms.RULED_OUT_BY["catch"]]
    if any(headers[column].role == "weight" and not headers[column].is_total for column in in_bulk):
        unknown = [
            column for column in spare if not headers[column].role and not headers[column].words & _OF_A_TRIP
        ]
        return [] if unknown and "date" in shared and not titled else in_bulk
    plain = [
        c for c in spare if headers[c].text and headers[c].role in ("", "weight") and not headers[c].label
    ]
    return in_bulk or (plain if titled or "catch_unit" in shared else [])


def _name(header: Header) -> str:
    """What is left of `Gillnet catch (kg)` without its measure."""
    parts = header.text.replace("_", " ").replace("(", " ").replace(")", " ").split()
    return " ".join(
        p for p in parts if p.lower() not in _NOT_A_NAME and terms.TERMS.get(p.lower()) != "catch"
    )


def _parts_across(headers: tuple[Header, ...], shared: dict[str, int], columns: list[int]) -> Plan:
    """A column of catch for each species or gear. Columns of anything else are not added up unasked."""
    names = [_name(headers[column]) for column in columns]
    role = "species" if all(map(is_binomial, names)) else "gear" if all(map(_is_gear, names)) else ""
    if role and role not in shared and "effort" not in shared:
        panels = tuple(Panel({"catch": c}, {role: name}) for c, name in zip(columns, names, strict=True))
        return Plan("landings", headers, shared, panels)
    texts = [headers[column].text for column in columns]
    question = ReadError(
        _("There are several columns of catch: {headers}.").format(headers=listed(map(quoted, texts))),
        "columns.catch",
        texts,
    )
    return Plan("landings", headers, shared | {"catch": columns[0]}, question=question)


def _is_gear(name: str) -> bool:
    return any(part in name.lower() for part in terms.GEARS)


def _periods_across(
    headers: tuple[Header, ...], shared: dict[str, int], dated: list[int], probe: Probe, titled: bool
) -> Plan | None:
    """A column for each month or year."""
    if any(
        parse_header(text).role in _ROW_HEADERS and parse_header(text).rank == SURE
        for text in probe.texts(0)[:4]
    ):
        return None  # the table lies on its side, or these rows are still its header
    marked = titled or any(header.role == "catch" or header.unit in _BULK for header in headers)
    if not marked and not shared.keys() & {"year", "month", "gear", "species", "site", "catch_unit"}:
        return None
    unexplained = [c for c in range(min(dated)) if c not in shared.values() and probe.has_numbers(c)]
    if any(not probe.is_serial(column) for column in unexplained) or (unexplained and not marked):
        return None  # perhaps length classes
    panels = tuple(Panel({"catch": column}, {"date": headers[column].date}) for column in dated)
    return Plan("landings", headers, shared, panels)
