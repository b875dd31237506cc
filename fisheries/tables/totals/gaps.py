"""Which months a year's landings lack."""

import calendar
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from fisheries.tables.totals.spans import Span, grouped
from plugins.formatting import month_abbr
from plugins.language import _


@dataclass(frozen=True, order=True)
class Gap:
    year: int
    place: str
    months: tuple[int, ...]

    def __str__(self) -> str:
        runs = grouped(enumerate(self.months), lambda pair: pair[1] - pair[0]).values()
        names = [[month_abbr(month) for _place, month in run] for run in runs]
        months = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(run) for run in names)
        return _("{months} at {site}").format(months=months, site=self.place) if self.place else months


def missing_months(spans: list[Span]) -> list[Gap]:
    """A site is expected in each year from its first to its last, and a gear in each year that it appears.

    A gear known only from single days, as in a logbook, is not expected in every month.
    """
    gaps: list[Gap] = []
    years = {year for span in spans for year, _month, _days in span.months()}
    for site, at_site in grouped(spans, lambda span: span.site).items():
        present = _covered(at_site)
        own_years = [year for year in years if min(present)[0] <= year <= max(present)[0]]
        gaps += _gaps(site, own_years, set(present))
        by_gear = grouped(at_site, lambda span: span.gear)
        all_gears = set(_covered(by_gear.pop("", [])))
        for series in by_gear.values():
            if any(span.start != span.end for span in series):
                own = set(_covered(series))
                elsewhere_missing = {(y, m) for y in own_years for m in range(1, 13)} - set(present)
                gaps += _gaps(
                    series[0].place, list({year for year, _month in own}), own | all_gears | elsewhere_missing
                )
    return sorted(gaps)


def thin_months(spans: list[Span]) -> list[Gap]:
    """Months in which a site's records cover under half of the days."""
    gaps = []
    for site, at_site in grouped(spans, lambda span: span.site).items():
        thin = [
            month for month, days in _covered(at_site).items() if days < calendar.monthrange(*month)[1] / 2
        ]
        for year, months in grouped(sorted(thin), lambda month: month[0]).items():
            gaps.append(Gap(year, site, tuple(month for _year, month in months)))
    return sorted(gaps)


def _covered(spans: list[Span]) -> Counter[tuple[int, int]]:
    days: Counter[tuple[int, int]] = Counter()
    for span in {(span.start, span.end): span for span in spans}.values():
        for year, month, count in span.months():
            days[year, month] += count
    return days


def _gaps(place: str, years: list[int], present: set[tuple[int, int]]) -> Iterator[Gap]:
    for year in years:
        if months := tuple(month for month in range(1, 13) if (year, month) not in present):
            yield Gap(year, place, months)
