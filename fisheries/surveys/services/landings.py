"""A species' landings, totalled."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pandas as pd
from django.db.models import QuerySet

from fisheries.surveys.models import Landing, Species
from fisheries.tables.totals import Totals, total_landings
from plugins.findings import Finding
from plugins.formatting import counted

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


def yearly(species: Species, sites: Iterable[Any] | None = None) -> tuple[pd.DataFrame, tuple[Finding, ...]]:
    """The landings of a snapshot, for all years. `sites=None` is every site."""
    found = totals(species, sites)
    return found.frame, found.findings


def totals(species: Species, sites: Iterable[Any] | None = None) -> Totals:
    landings = Landing.objects.filter(excluded=False)
    if sites is not None:
        landings = landings.filter(site__in=sites)
    own = records_of(landings.filter(species=species))
    zeros = _implied_zeros(own, landings.exclude(species=species))
    found = total_landings(pd.concat([own, zeros], ignore_index=True) if len(zeros) else own)
    if zeros.empty:
        return found
    message = (
        f"Counted as a zero catch: {counted(len(zeros), 'sampled day')} on which only other species "
        "were recorded for that site and gear."
    )
    return replace(found, findings=(*found.findings, Finding("landings-zero-days", "note", message)))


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
