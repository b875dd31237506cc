"""The national status table, for FAO's questionnaire on SDG indicator 14.4.1.

The indicator is the share of marine stocks of known status that are not overfished (UN SDG metadata
for 14.4.1, 2023). It goes by abundance alone, so overfishing does not enter it.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields
from typing import Any

from django.utils.translation import gettext as _

from fisheries.assessments.models import Assessment
from fisheries.tables.writing import csv_bytes, xlsx_bytes

# The rows are in the questionnaire's own words, which have no "uncertain".
_YES, _NO, _UNKNOWN = "Yes", "No", "Unknown"  # not translated
_ANSWERS = {"yes": _YES, "no": _NO}
_STOCK_MEASURES = {"spr": "Spawning potential ratio", "biomass": "B/Bmsy"}  # not translated


@dataclass(frozen=True)
class Row:
    """One stock. `proxy` says that spawning potential stands in for biomass."""

    stock: int
    stock_name: str
    species_name: str
    species_code: str
    common_name: str
    region: str
    period_start: str
    period_end: str
    version: int
    published_on: str
    method: str
    overfished: str
    p_overfished: float | None
    abundance_measure: str
    abundance: float | None
    abundance_limit: float | None
    proxy: bool
    overfishing: str
    p_overfishing: float | None
    fishing_over_target: float | None
    fishing_target: str
    landings_tonnes: float | None
    point_values_only: bool
    out_of_date: bool
    inland: bool
    simulated: bool
    in_indicator: bool


@dataclass(frozen=True)
class Share:
    stocks: int
    sustainable: int
    overfished: int
    unknown: int
    by_proxy: int
    percent_sustainable: float | None  # of those whose status is known

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Share":
        good, bad = (sum(row.overfished == answer for row in rows) for answer in (_NO, _YES))
        percent = round(100 * good / (good + bad), 1) if good + bad else None
        by_proxy = sum(row.proxy and row.overfished != _UNKNOWN for row in rows)
        return cls(len(rows), good, bad, len(rows) - good - bad, by_proxy, percent)


@dataclass(frozen=True)
class NationalTable:
    """`indicator` leaves out inland and simulated stocks; `all_stocks` counts every row."""

    indicator: Share
    all_stocks: Share
    notes: list[str]
    results: list[Row]

    def to_csv(self) -> bytes:
        return csv_bytes(_names(Row), map(astuple, self.results))

    def to_xlsx(self) -> bytes:
        shares = [(name, *astuple(getattr(self, name))) for name in ("indicator", "all_stocks")]
        return xlsx_bytes(  # not translated
            {
                "Stocks": (_names(Row), map(astuple, self.results)),
                "Share": (["scope", *_names(Share)], shares),
                "Notes": (["note"], [[note] for note in self.notes]),
            }
        )


def national_table() -> NationalTable:
    published = Assessment.objects.current().select_related("stock__species").order_by("stock__name")
    rows = [_row(assessment) for assessment in published.prefetch_results()]
    notes = [
        _("A stock is sustainable when it is not overfished. An uncertain answer is given as Unknown."),
        _("The indicator leaves out inland stocks and simulated data. The share leaves out unknown status."),
        _(
            "A proxy is spawning potential, from lengths, in place of biomass. It is judged by the stock's "
            "own limit, which may lie below the level of maximum sustainable yield that FAO goes by."
        ),
    ]
    return NationalTable(Share.of([row for row in rows if row.in_indicator]), Share.of(rows), notes, rows)


def _row(assessment: Assessment) -> Row:
    stock, result, basis = assessment.stock, assessment.result or {}, assessment.overfished_basis
    points = result["stock"]["reference_points"]
    estimate, limit = ("spr", "spr_limit") if basis == "spr" else ("b_over_bmsy", "b_over_bmsy_limit")
    catch_kg = _value(result, "catch_kg") or result["stock"]["catch_kg"]
    simulated = assessment.simulated or stock.simulated
    return Row(  # not translated
        stock=stock.pk,
        stock_name=stock.name,
        species_name=stock.species.name,
        species_code=stock.species.code,
        common_name=stock.species.common_name,
        region=stock.region,
        period_start=assessment.period_start.isoformat(),
        period_end=assessment.period_end.isoformat(),
        version=assessment.version,
        published_on=assessment.published_at.date().isoformat() if assessment.published_at else "",
        method="Surplus production" if basis == "biomass" else f"Length-based ({result['method']})",
        overfished=_ANSWERS.get(assessment.overfished, _UNKNOWN),
        p_overfished=assessment.p_overfished,
        abundance_measure=_STOCK_MEASURES.get(basis, ""),
        abundance=_value(result, estimate) if basis else None,
        abundance_limit=points[limit] if basis else None,
        proxy=basis == "spr",
        overfishing=_ANSWERS.get(assessment.overfishing, _UNKNOWN),
        p_overfishing=assessment.p_overfishing,
        fishing_over_target=assessment.fishing_ratio,
        fishing_target=_fishing_target(result) if assessment.fishing_ratio is not None else "",
        landings_tonnes=catch_kg and catch_kg / 1000,
        point_values_only=assessment.point_values_only,
        out_of_date=assessment.out_of_date,
        inland=stock.inland,
        simulated=simulated,
        in_indicator=not (stock.inland or simulated),
    )


def _value(result: dict[str, Any], name: str) -> float | None:
    return result["estimates"].get(name, {}).get("value")


def _fishing_target(result: dict[str, Any]) -> str:
    """The point that decided overfishing, which the status lists first among the rates of fishing."""
    rates = (row for row in result["status"].get("indicators", ()) if row["bad_when"] == "above")
    return next((row["reference_label"] for row in rates if row["role"] == "target"), "")


def _names(kind: Any) -> list[str]:
    return [field.name for field in fields(kind)]
