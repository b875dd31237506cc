"""Counts changes to the data that assessments read.

Saving or deleting a model does this by itself (see `signals`). Bulk writes must call it.
"""

import datetime as dt
from collections.abc import Iterable, Iterator

from django.db import connection
from django.db.models import Q, QuerySet, Sum
from django.dispatch import Signal
from django.utils import timezone

from fisheries.surveys.models import DataChange, Landing, LengthTally, Site, Species, Specimen, Survey

Place = tuple[int, int, dt.date]  # species, site, a day of the month

# Sent inside the writer's transaction, with `kind` and `months`: sorted (species, site, first day).
data_changed = Signal()


def data_version(
    species: Species, sites: Iterable[Site] | None, start: dt.date | None, end: dt.date | None
) -> int:
    """A number that rises when the period's usable fish, or any year's landings, change.

    Read it before reading the data. `sites=None` is every site.
    """
    period = Q(kind=DataChange.Kind.FISH)
    if start:
        period &= Q(month__gte=start.replace(day=1))
    if end:
        period &= Q(month__lte=end)
    changes = DataChange.objects.filter(period | Q(kind=DataChange.Kind.LANDINGS), species=species)
    if sites is not None:
        changes = changes.filter(site__in=sites)
    return changes.aggregate(total=Sum("count"))["total"] or 0


def note_change(kind: str, places: Iterable[Place]) -> None:
    # Sorted, so that two writers take their row locks in the same order.
    months = sorted({(species, site, day.replace(day=1)) for species, site, day in places})
    if not months:
        return
    table = DataChange._meta.db_table
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    with connection.cursor() as cursor:
        cursor.executemany(
            f'INSERT INTO {table} (species_id, site_id, "month", kind, "count", changed_at) '
            'VALUES (%s, %s, %s, %s, 1, %s) ON CONFLICT (species_id, site_id, "month", kind) '
            f'DO UPDATE SET "count" = {table}."count" + 1, changed_at = excluded.changed_at',
            [(species, site, month.isoformat(), str(kind), now) for species, site, month in months],
        )
    data_changed.send(DataChange, kind=kind, months=months)


def note_surveys(surveys: QuerySet[Survey]) -> None:
    """Count a change to every species in those of the surveys that are accepted."""
    accepted = surveys.filter(state=Survey.State.ACCEPTED).order_by()
    places: set[Place] = set()
    for model in (Specimen, LengthTally):
        rows = model.objects.filter(survey__in=accepted)
        places.update(rows.values_list("species", "survey__site", "survey__date").distinct())
    note_change(DataChange.Kind.FISH, places)


def note_landings(landings: QuerySet[Landing]) -> None:
    places: set[Place] = set()
    sampled: set[tuple[int, dt.date]] = set()
    rows = landings.order_by().values_list("species", "site", "start", "end", "kind").distinct()
    for species, site, start, end, kind in rows:
        places.update((species, site, month) for month in months_between(start, end))
        if kind == Landing.Kind.SAMPLED:
            sampled.add((site, start.replace(day=1)))
    # A day sampled for one species is a zero catch of the others that are followed at that site.
    for site, year in {(site, month.year) for site, month in sampled}:
        others = Landing.objects.filter(site=site, start__year=year, kind=Landing.Kind.SAMPLED)
        months = [month for at, month in sampled if at == site and month.year == year]
        for species in others.order_by().values_list("species", flat=True).distinct():
            places.update((species, site, month) for month in months)
    note_change(DataChange.Kind.LANDINGS, places)


def months_between(start: dt.date, end: dt.date) -> Iterator[dt.date]:
    """The first day of each month that the period touches."""
    for index in range(start.year * 12 + start.month - 1, end.year * 12 + end.month):
        yield dt.date(index // 12, index % 12 + 1, 1)
