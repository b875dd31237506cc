"""Marks versions out of date when what they were made from changes."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial

from django.db import connection, transaction
from django.db.models import QuerySet

from fisheries.assessments.models import Assessment, Stock
from fisheries.assessments.models.stock import REFERENCE_POINT_FIELDS
from fisheries.surveys.models import DataChange
from fisheries.surveys.services.changes import Place, data_version

# The stock's fields that bear on a result. Its name, region and notes do not.
ASSESSED_FIELDS = (
    "species_id",
    "length_type",
    "temperature_c",
    "simulated",
    "minimum_length_cm",
    "closed_months",
    *REFERENCE_POINT_FIELDS,
)


def stamp(stock: Stock, first_day: dt.date, last_day: dt.date) -> tuple[object, ...]:
    """A cheap value that differs after any change to what a snapshot of this period would hold."""
    sites = sorted(stock.sites.values_list("pk", flat=True))
    return (
        data_version(stock.species, stock.sites.all(), first_day, last_day),
        *sites,
        stock.revision,
        *stock.life_history.values_list("name", "value", "log_sd", "source"),
        *stock.conversions.values_list("from_type", "to_type", "intercept_cm", "slope"),
        *stock.tables.values_list("pk", "imported_at"),
    )


def settings_changed(stock_ids: Iterable[int]) -> None:
    _mark(Assessment.objects.filter(stock__in=list(stock_ids)))


def data_changed(kind: str, months: Iterable[Place]) -> None:
    """Fish matter to the periods that hold their month; landings to those of their year or later."""
    changed: dict[tuple[int, int], set[dt.date]] = defaultdict(set)
    for species, site, month in months:
        changed[species, site].add(month)
    fresh = Assessment.objects.filter(
        out_of_date=False, stock__species__in={species for species, _ in changed}
    ).order_by()

    def mark() -> None:
        rows = fresh.values_list("pk", "stock__species", "stock__sites", "period_start", "period_end")
        stale = {
            pk
            for pk, species, site, start, end in rows
            if (species, site) in changed and _touches(kind, changed[species, site], start, end)
        }
        if stale:
            Assessment.objects.filter(pk__in=stale).update(out_of_date=True)

    mark()
    _again_on_commit(mark)


def _touches(kind: str, months: set[dt.date], start: dt.date, end: dt.date) -> bool:
    if kind == DataChange.Kind.LANDINGS:
        return min(months).year <= end.year
    return any(start.replace(day=1) <= month <= end for month in months)


def _mark(versions: QuerySet[Assessment]) -> None:
    mark = partial(versions.filter(out_of_date=False).update, out_of_date=True)
    mark()
    _again_on_commit(mark)


def _again_on_commit(mark: Callable[[], object]) -> None:
    """A version may be saved, from the old data, while this change is uncommitted. SQLite has one writer."""
    if connection.vendor != "sqlite" and connection.in_atomic_block:
        transaction.on_commit(mark)
