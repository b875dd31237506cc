"""Totals by year, month and gear, with what must be said about them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fisheries.tables.totals.gaps import Gap, missing_months, thin_months
from fisheries.tables.totals.spans import Settled, Span, grouped, settle
from plugins.findings import Finding
from plugins.formatting import listed
from plugins.language import _, ngettext
from plugins.snapshot import LANDING_COLUMNS

_KEYS = ["year", "month", "gear"]
_NAMED = 6


@dataclass(frozen=True, eq=False)
class Totals:
    """`frame` has LANDING_COLUMNS; `se_kg` is 0 for a full count, and NaN where it is unknown."""

    frame: pd.DataFrame
    findings: tuple[Finding, ...]
    gaps: tuple[Gap, ...]
    raised: tuple[Span, ...]
    not_counted: frozenset[int]  # the numbers of the records that lost to an overlapping one


def total_landings(records: pd.DataFrame) -> Totals:
    """Total one species' records.

    They have site, gear, start, end, catch_kg, effort, effort_unit, sampled and fishing_days. Optional:
    `number` (higher is newer; 0 for a zero catch that is only implied) and `source` (the file, or "").
    """
    records = _conformed(records)
    catch, effort = settle(records, "catch_kg"), settle(records, "effort")
    gaps = missing_months(catch.used)
    usable_effort, effort_findings = _usable_effort(records, catch.used, effort.used)
    frame = _rows(catch.used, usable_effort)
    frame["complete"] = ~frame["year"].isin([gap.year for gap in gaps])

    lost = list({span.records: span for span in catch.left_out + effort.left_out}.values())
    findings = (*_overlaps(lost), *_coverage(catch.used, gaps), *_methods(catch), *effort_findings)
    raised = tuple(span for span in catch.used if span.raised)
    numbers = frozenset(number for span in lost for number in span.records)
    return Totals(frame[list(LANDING_COLUMNS)], findings, tuple(gaps), raised, numbers)


def _conformed(records: pd.DataFrame) -> pd.DataFrame:
    defaults = {"number": np.arange(1, len(records) + 1), "source": "file"}
    records = records.assign(**{name: value for name, value in defaults.items() if name not in records})
    text = {
        name: records[name].astype(object).fillna("") for name in ("site", "gear", "effort_unit", "source")
    }
    dates = {name: pd.to_datetime(records[name]) for name in ("start", "end")}
    types = {"catch_kg": float, "effort": float, "fishing_days": float, "sampled": bool}
    return records.assign(**text, **dates).astype(types)


def _rows(catch: list[Span], effort: list[tuple[Span, set[int]]]) -> pd.DataFrame:
    """A longer period is spread over its months by days. A year given whole by anyone is one row a gear."""
    rows = [
        (*key, span.value * share, (span.se * share) ** 2, np.nan)
        for span in catch
        for key, share in _shares(span)
    ]
    for span, years in effort:
        rows += [(*key, np.nan, 0.0, span.value * share) for key, share in _shares(span) if key[0] in years]
    types = {"year": int, "month": int, "gear": object, "catch_kg": float, "variance": float, "effort": float}
    frame = pd.DataFrame(rows, columns=list(types)).astype(types)
    frame.loc[frame["year"].isin(frame["year"][frame["month"] == 0]), "month"] = 0
    groups = frame.groupby(_KEYS)
    totals = groups[["catch_kg", "effort"]].sum(min_count=1)
    totals["se_kg"] = np.sqrt(groups["variance"].sum(skipna=False)).where(totals["catch_kg"].notna())
    return totals.reset_index()


def _shares(span: Span) -> Iterator[tuple[tuple[int, int, str], float]]:
    if _is_a_year(span):
        yield (span.start.year, 0, span.gear), 1.0
        return
    for year, month, days in span.months():
        yield (year, month, span.gear), days / len(span.days)


def _is_a_year(span: Span) -> bool:
    return span.start == span.end.replace(month=1, day=1) and (span.end.month, span.end.day) == (12, 31)


def _usable_effort(
    records: pd.DataFrame, catch: list[Span], effort: list[Span]
) -> tuple[list[tuple[Span, set[int]]], list[Finding]]:
    """Each span of effort with its years that can be set against the catch: the same sites and months."""
    units = sorted(
        {
            unit.casefold().removesuffix("s"): unit
            for unit in records["effort_unit"][records["effort"].notna()]
            if unit
        }.values()
    )
    if len(units) > 1:
        message = _("Effort is left out, since it is in several units ({units}). Convert it to one.").format(
            units=listed(units)
        )
        return [], [Finding("effort-units-differ", "warning", message)]
    caught, fished = _cells(catch), _cells(effort)
    uneven = {year for year in caught.keys() & fished.keys() if not _alike(caught[year], fished[year])}
    findings = []
    if uneven:
        message = _(
            "The effort of {years} is left out, since it does not cover the same sites, gears and months as "
            "the catch. Give both for each."
        ).format(years=_some(map(str, sorted(uneven))))
        findings.append(Finding("effort-incomplete", "warning", message))
    years = set(fished) - uneven
    return [(span, years) for span in effort], findings


def _cells(spans: list[Span]) -> dict[int, dict[tuple[str, int], set[str]]]:
    """The gears of each site and month, by year."""
    cells: dict[int, dict[tuple[str, int], set[str]]] = {}
    for span in spans:
        for year, month, _days in span.months():
            cells.setdefault(year, {}).setdefault((span.site, month), set()).add(span.gear)
    return cells


def _alike(caught: dict[tuple[str, int], set[str]], fished: dict[tuple[str, int], set[str]]) -> bool:
    return caught.keys() == fished.keys() and all(
        gears == fished[cell] or "" in gears | fished[cell] for cell, gears in caught.items()
    )


def _overlaps(lost: list[Span]) -> Iterator[Finding]:
    if lost:
        yield Finding(
            "landings-overlap",
            "warning",
            _(
                "Not counted, because other records cover the same days: {periods}. Exclude the wrong "
                "records or, if they are separate catches, add them up in one."
            ).format(periods=_some(map(str, lost))),
        )


def _coverage(used: list[Span], gaps: list[Gap]) -> Iterator[Finding]:
    if gaps:
        yield Finding(
            "landings-months-missing",
            "warning",
            _(
                "Yearly landings are too low where months are missing. {months}. Enter them, with 0 for a "
                "month in which nothing was landed."
            ).format(months=_by_year(gaps)),
        )
    if thin := thin_months(used):
        yield Finding(
            "landings-few-days",
            "warning",
            _(
                "Full totals cover under half of the days of some months. {months}. They are taken as all "
                "that was landed; if they are a sample, give the fishing days of each month."
            ).format(months=_by_year(thin)),
        )
    years = {
        site: {span.start.year for span in spans} for site, spans in grouped(used, lambda s: s.site).items()
    }
    if len({(min(own), max(own)) for own in years.values()}) > 1:
        spans = (f"{site} {min(own)}–{max(own)}" for site, own in sorted(years.items()))
        message = _(
            "The sites report different years ({sites}), so yearly totals are not like for like."
        ).format(sites=_some(spans))
        yield Finding("landings-sites-differ", "warning", message)


def _methods(catch: Settled) -> Iterator[Finding]:
    if raised := [span for span in catch.used if span.raised]:
        message = ngettext(
            "Raised from sampled days: {count:,} monthly total.",
            "Raised from sampled days: {count:,} monthly totals.",
            len(raised),
        ).format(count=len(raised))
        yield Finding("landings-raised", "note", message)
    if single := [span for span in raised if np.isnan(span.se)]:
        message = _("One sampled day gives no standard error: {periods}. Sample two or more.").format(
            periods=_some(map(str, single))
        )
        yield Finding("landings-one-day", "warning", message)
    if catch.unsure_days:
        used = (
            _("{days:g} for {period}").format(days=span.fishing_days, period=span)
            for span in catch.unsure_days
        )
        message = _(
            "The fishing days of a month disagree, or cannot be right. Used: {days}. Correct them."
        ).format(days=_some(used))
        yield Finding("fishing-days-differ", "warning", message)
    if catch.trips:
        message = _("A file's rows for one day were added up as trips: {days}.").format(
            days=_some(map(str, catch.trips))
        )
        yield Finding("landings-trips-added", "note", message)
    if spread := [span for span in catch.used if len(list(span.months())) > 1 and not _is_a_year(span)]:
        message = _("Spread evenly over their days: {periods}.").format(periods=_some(map(str, spread)))
        yield Finding("landings-spread", "note", message)


def _by_year(gaps: list[Gap]) -> str:
    years = grouped(gaps, lambda gap: gap.year)
    latest = [f"{year}: {_some(map(str, own))}" for year, own in years.items()][-2 * _NAMED :]
    if rest := len(years) - len(latest):
        latest.append(
            ngettext("And {count:,} earlier year", "And {count:,} earlier years", rest).format(count=rest)
        )
    return ". ".join(latest)


def _some(items: Iterable[str]) -> str:
    words = list(items)
    if (rest := len(words) - _NAMED) > 0:
        words[_NAMED:] = [ngettext("and {count:,} more", "and {count:,} more", rest).format(count=rest)]
    return "; ".join(words)
