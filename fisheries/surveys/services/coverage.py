"""Which months have been sampled at which sites."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Sum
from django.utils import timezone

from fisheries.surveys.models import Landing, LengthTally, Site, Species, Specimen, Survey
from fisheries.surveys.services.changes import months_between


@dataclass(frozen=True)
class Cell:
    """One site in one month. `waiting` of its `fish` are in surveys not yet accepted."""

    month: dt.date
    fish: int
    waiting: int
    landings: bool
    lacking: int
    ahead: bool


def grid(
    sites: Sequence[Site], year: int, species: Species | None, target: int
) -> list[tuple[Site, list[Cell]]]:
    first, last = dt.date(year, 1, 1), dt.date(year, 12, 31)
    only = {"excluded": False} | ({"species": species.pk} if species else {})
    fish: Counter[tuple[int, int]] = Counter()
    waiting: Counter[tuple[int, int]] = Counter()
    for model in (Specimen, LengthTally):
        rows = model.objects.filter(survey__site__in=sites, survey__date__range=(first, last), **only)
        for site, date, state, count in rows.values_list(
            "survey__site", "survey__date", "survey__state"
        ).annotate(Sum("count")):
            fish[site, date.month] += count
            waiting[site, date.month] += count if state != Survey.State.ACCEPTED else 0
    landings = Landing.objects.filter(site__in=sites, start__lte=last, end__gte=first, **only).order_by()
    landed = {
        (site, month.month)
        for site, start, end in landings.values_list("site", "start", "end").distinct()
        for month in months_between(max(start, first), min(end, last))
    }

    def cell(site: Site, month: dt.date) -> Cell:
        key, ahead = (site.pk, month.month), month > timezone.localdate()
        count = round(fish[key])
        return Cell(month, count, round(waiting[key]), key in landed, max(target - count, 0), ahead)

    return [(site, [cell(site, month) for month in months_between(first, last)]) for site in sites]
