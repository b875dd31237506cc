"""Landing records as spans of days: trips added up, sampled days raised, and overlaps settled."""

import calendar
import datetime as dt
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import pandas as pd

from analyses.raising import raise_to_month
from fisheries.tables.text import from_to

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Span:
    """A catch or an effort at one site. An empty `gear` is all gears. `se` is NaN where it is unknown."""

    site: str
    gear: str
    start: dt.date
    end: dt.date
    value: float
    records: tuple[int, ...]  # their numbers; a higher one is newer
    source: str = ""
    se: float = 0.0
    raised: bool = False
    fishing_days: float = math.nan
    sampled_days: int = 0

    @property
    def days(self) -> range:
        return range(self.start.toordinal(), self.end.toordinal() + 1)

    @property
    def place(self) -> str:
        return " ".join(filter(None, (self.site, f"({self.gear})" if self.gear else "")))

    def __str__(self) -> str:
        period = self.start if self.start == self.end else from_to(self.start, self.end)
        return f"{self.place} {period}".strip()

    def months(self) -> Iterator[tuple[int, int, int]]:
        """The year, the month, and the number of this span's days in it."""
        day = self.start
        while day <= self.end:
            last = min(month_end(day), self.end)
            yield day.year, day.month, (last - day).days + 1
            day = last + dt.timedelta(1)


@dataclass
class Settled:
    """The spans that count, and what became of the rest."""

    used: list[Span] = field(default_factory=list)
    left_out: list[Span] = field(default_factory=list)
    trips: list[Span] = field(default_factory=list)
    unsure_days: list[Span] = field(default_factory=list)


def settle(records: pd.DataFrame, measure: str) -> Settled:
    """Settle one measure, `catch_kg` or `effort`, apart from the other: they may come in separate records."""
    settled = Settled()
    rows = records[records[measure].notna()]
    totals = _with_trips_added(_spans(rows[~rows["sampled"]], measure), settled)
    days = _with_trips_added(_spans(rows[rows["sampled"]], measure), settled)
    months = [_raised(sample, settled) for sample in grouped(days, _month_of).values()]
    for at_site in grouped(totals + months, lambda span: span.site).values():
        by_gear = grouped(at_site, lambda span: span.gear).values()
        kept = _across_gears([span for spans in by_gear for span in _within_a_gear(spans)])
        chosen = {id(span) for span in kept}
        settled.used += kept
        settled.left_out += [span for span in at_site if id(span) not in chosen and span.records]
    return settled


def grouped(items: Iterable[_Item], key: Callable[[_Item], Hashable]) -> dict[Any, list[_Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def month_end(day: dt.date) -> dt.date:
    return day.replace(day=calendar.monthrange(day.year, day.month)[1])


def _spans(rows: pd.DataFrame, measure: str) -> list[Span]:
    return [
        Span(
            row.site,
            row.gear,
            row.start.date(),
            row.end.date(),
            getattr(row, measure),
            (row.number,) if row.number else (),
            row.source,
            fishing_days=row.fishing_days,
        )
        for row in rows.itertuples()
    ]


def _month_of(span: Span) -> tuple[str, str, int, int]:
    return span.site, span.gear, span.start.year, span.start.month


def _newness(span: Span) -> int:
    return max(span.records, default=0)


def _with_trips_added(spans: list[Span], settled: Settled) -> list[Span]:
    """A file with differing figures for one day, site and gear lists trips, so its days are added up."""
    groups = grouped(spans, lambda span: (span.source, span.site, span.gear, span.start, span.end)).values()
    daily = [same for same in groups if same[0].source and len(same[0].days) == 1]
    logbooks = {same[0].source for same in daily if len({span.value for span in same}) > 1}
    merged = []
    for same in groups:
        if len(same) > 1 and len(same[0].days) == 1 and same[0].source in logbooks:
            records = tuple(number for span in same for number in span.records)
            merged.append(replace(same[0], value=sum(span.value for span in same), records=records))
            settled.trips.append(merged[-1])
        else:
            merged += same
    return merged


def _raised(sample: list[Span], settled: Settled) -> Span:
    days = []
    for same in grouped(sample, lambda span: span.start).values():
        *older, newest = sorted(same, key=_newness)
        days.append(newest)
        settled.left_out += [span for span in older if span.records]
    stated = [day.fishing_days for day in sorted(days, key=_newness) if day.records]
    fishing_days = stated[-1] if stated else days[-1].fishing_days
    first, last = days[0].start.replace(day=1), month_end(days[0].start)
    raised = raise_to_month([day.value for day in days], min(fishing_days, last.day))
    records = tuple(number for day in days for number in day.records)
    se = math.nan if raised.se is None else raised.se
    month = Span(
        days[0].site,
        days[0].gear,
        first,
        last,
        raised.total,
        records,
        "",
        se,
        True,
        raised.fishing_days,
        len(days),
    )
    if len(set(stated)) > 1 or raised.fishing_days != fishing_days:
        settled.unsure_days.append(month)
    return month


def _within_a_gear(spans: list[Span]) -> list[Span]:
    """A full count before an estimate of the same days; otherwise the longer period, then the newer."""
    full = _first_come(sorted((span for span in spans if not span.raised), key=_rank))
    counted = _days(full)
    return _first_come(
        sorted(full + [s for s in spans if s.raised and not counted.issuperset(s.days)], key=_rank)
    )


def _rank(span: Span) -> tuple[int, int]:
    return -len(span.days), -_newness(span)


def _first_come(spans: Iterable[Span]) -> list[Span]:
    taken: set[int] = set()
    kept = []
    for span in spans:
        if taken.isdisjoint(span.days):
            taken.update(span.days)
            kept.append(span)
    return kept


def _across_gears(spans: list[Span]) -> list[Span]:
    """Where records of all gears meet records of single gears, the side that covers more days counts."""
    kept = []
    for cluster in _clusters(spans):
        sides = [span for span in cluster if not span.gear], [span for span in cluster if span.gear]
        winners, losers = sorted(sides, key=lambda side: (-len(_days(side)), all(s.raised for s in side)))
        taken = _days(winners)
        kept += winners + [span for span in losers if taken.isdisjoint(span.days)]
    return kept


def _clusters(spans: list[Span]) -> Iterator[list[Span]]:
    cluster: list[Span] = []
    reach = dt.date.min
    for span in sorted(spans, key=lambda span: span.start):
        if cluster and span.start > reach:
            yield cluster
            cluster = []
        cluster.append(span)
        reach = max(reach, span.end)
    yield cluster


def _days(spans: Iterable[Span]) -> set[int]:
    return {day for span in spans for day in span.days}
