"""A species' landings, totalled."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pandas as pd
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fisheries.surveys.models import Landing, Species
from fisheries.tables.totals import Totals, total_landings
from fisheries.tables.totals.spans import month_end
from plugins.findings import Finding

_COLUMNS = {
    "number": "pk",
    "source": "batch",
    "species_id": "species",
    "site_id": "site",
    "gear_id": "gear",
    "site": "site__name",
    "gear": "gear__name",
    "start": "start",
    "end": "end",
    "catch_kg": "catch_kg",
    "effort": "effort",
    "effort_unit": "effort_unit",
    "kind": "kind",
    "fishing_days": "fishing_days",
}
_DAY = ["site", "gear", "start"]


def yearly(
    species: Species, sites: Iterable[Any] | None = None, last_year: int | None = None
) -> tuple[pd.DataFrame, tuple[Finding, ...]]:
    """The landings of a snapshot, for all years up to `last_year`. `sites=None` is every site.

    Its findings are published, so they number the sites: a name would say where a rare species is caught.
    """
    found = totals(species, sites, last_year, name_sites=False)
    numbered = re.compile(r"\b" + re.escape(_numbered_site(0)).replace("0", r"\d+"))
    where_named = _("The yearly totals under Landings name the sites.")
    findings = tuple(
        replace(one, message=f"{one.message} {where_named}") if numbered.search(one.message) else one
        for one in found.findings
    )
    return found.frame, findings


def totals(
    species: Species,
    sites: Iterable[Any] | None = None,
    last_year: int | None = None,
    *,
    name_sites: bool = True,
) -> Totals:
    landings = Landing.objects.filter(excluded=False)
    if last_year:
        landings = landings.filter(start__year__lte=last_year)
    if sites is not None:
        landings = landings.filter(site__in=sites)
    own = records_of(landings.filter(species=species))
    zeros = _implied_zeros(own, landings.exclude(species=species))
    records = pd.concat([own, zeros], ignore_index=True) if len(zeros) else own
    if not name_sites:
        numbers = {
            name: _numbered_site(number) for number, name in enumerate(sorted(set(records["site"])), 1)
        }
        records = records.assign(site=records["site"].map(numbers).astype(object))
    found = total_landings(records)
    if zeros.empty:
        return found
    message = ngettext(
        "Counted as a zero catch: %(count)s sampled day on which only other species "
        "were recorded for that site and gear.",
        "Counted as a zero catch: %(count)s sampled days on which only other species "
        "were recorded for that site and gear.",
        len(zeros),
    ) % {"count": f"{len(zeros):,}"}
    return replace(found, findings=(*found.findings, Finding("landings-zero-days", "note", message)))


def overlapping(landing: Landing) -> list[Landing]:
    """Other records that cover some of the same catch. A sampled day stands for its whole month."""
    if landing.excluded:
        return []
    first, last = landing.start.replace(day=1), month_end(landing.end)
    sampled = landing.kind == Landing.Kind.SAMPLED
    start, end = (first, last) if sampled else (landing.start, landing.end)
    days = Q(start=landing.start) if sampled else Q(start__range=(first, last))
    others = Landing.objects.filter(site=landing.site_id, species=landing.species_id, excluded=False).filter(
        Q(kind=Landing.Kind.TOTAL, start__lte=end, end__gte=start) | Q(days, kind=Landing.Kind.SAMPLED)
    )
    if landing.gear_id:
        others = others.filter(Q(gear=landing.gear_id) | Q(gear=None))
    measures = [
        Q(**{f"{name}__isnull": False})
        for name in ("catch_kg", "effort")
        if getattr(landing, name) is not None
    ]
    return list(
        others.filter(Q(*measures, _connector=Q.OR)).exclude(pk=landing.pk).select_related("site", "species")
    )


def records_of(landings: QuerySet[Landing]) -> pd.DataFrame:
    """The records as `total_landings` takes them."""
    rows = list(landings.order_by("pk").values_list(*_COLUMNS.values()))
    frame = pd.DataFrame(rows, columns=list(_COLUMNS), dtype=object)
    return frame.assign(
        gear=frame["gear"].fillna(""),
        gear_id=frame["gear_id"].fillna(0),
        start=pd.to_datetime(frame["start"]),
        end=pd.to_datetime(frame["end"]),
        source=[str(batch or "") for batch in frame["source"]],
        sampled=frame["kind"] == Landing.Kind.SAMPLED,
        year=[start.year for start in frame["start"]],
    )


def _numbered_site(number: int) -> str:
    # Translators: stands for a site's name, within a sentence.
    return _("site %(number)s") % {"number": number}


def _implied_zeros(own: pd.DataFrame, others: QuerySet[Landing]) -> pd.DataFrame:
    """Days sampled without this species, in a year when it was followed. Dropping them inflates the mean."""
    sampled = own[own["sampled"]]
    if sampled.empty:
        return sampled
    days = others.filter(kind=Landing.Kind.SAMPLED, site__name__in=set(sampled["site"]))
    zeros = records_of(days).drop_duplicates(_DAY, keep="last")
    zeros = zeros[_among(zeros, sampled, ["site", "gear", "year"]) & ~_among(zeros, sampled, _DAY)]
    return zeros.assign(
        number=0, source="", catch_kg=0.0, effort=zeros["effort"] if sampled["effort"].notna().any() else None
    )


def _among(rows: pd.DataFrame, others: pd.DataFrame, columns: list[str]) -> Any:
    return pd.MultiIndex.from_frame(rows[columns]).isin(pd.MultiIndex.from_frame(others[columns]))
