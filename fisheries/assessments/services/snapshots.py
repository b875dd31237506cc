"""Gathers a stock's data for a period into a snapshot. The database groups and counts the fish."""

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
from django.db.models import Exists, Max, Min, OuterRef, QuerySet, Sum
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fisheries.assessments.models import Stock
from fisheries.assessments.models.assessment import period_label
from fisheries.assessments.services.length_types import in_stock_type, so_many_fish
from fisheries.surveys.models import Landing, LengthTally, QualityFlag, Specimen, Survey
from fisheries.surveys.services import landings as landing_totals
from fisheries.tables.merging import well_dated
from plugins import stock as stated
from plugins.findings import Finding, InputError
from plugins.formatting import number
from plugins.snapshot import Snapshot

_SPECIMEN_FIELDS = ("length_cm", "weight_g", "sex", "maturity", "gonad_g", "age_years")
_TALLY_FIELDS = ("lower_cm", "upper_cm", "weight_g", "sex", "maturity")
_SURVEY_COLUMNS = {
    "survey_id": "pk",
    "date": "date",
    "site": "site__name",
    "gear": "gear__name",
    "gillnet": "gear__is_gillnet",
    "mesh_cm": "mesh_cm",
    "temperature_c": "temperature_c",
    "simulated": "simulated",
}
_MONTHS_FOR_A_YEARLY_MEAN = 9


def build(stock: Stock, first_day: dt.date, last_day: dt.date) -> Snapshot:
    """The accepted fish of the period, the landings up to its last year, and all that the stock states.

    Raises InputError when there is nothing to assess.
    """
    surveys = _surveys(stock).filter(date__range=(first_day, last_day))
    fish, findings = in_stock_type(_grouped_fish(stock, surveys), stock)
    visits = _describe(surveys, fish["survey_id"])
    landings, landing_findings = landing_totals.yearly(stock.species, stock.sites.all(), last_day.year)
    tables = frames_of(dict(stock.tables.values_list("name", "data")))
    left_out = list(_left_out(stock, surveys))
    if not fish["count"].sum() and landings.empty and not tables:
        raise InputError(_nothing_to_assess(stock, first_day, last_day, findings + left_out))

    temperature_c, temperature_findings = _temperature(stock, visits)
    simulated = bool(visits["simulated"].any()) or _has_simulated_landings(stock, last_day)
    if visits["simulated"].nunique() > 1:
        message = _("Simulated surveys are mixed with real ones. Remove them before relying on this result.")
        findings.append(Finding("simulated-among-real", "warning", message))
    fish = fish.merge(visits, on="survey_id").astype({"date": "datetime64[s]"})
    fish = well_dated(fish, findings)
    return Snapshot(
        fish=fish,
        stock=_stated(stock, temperature_c, stock.simulated or simulated),
        landings=landings,
        tables=tables,
        findings=(*findings, *left_out, *temperature_findings, *landing_findings, *_table_warnings(stock)),
    )


def data_span(stock: Stock) -> tuple[dt.date, dt.date] | None:
    """The whole years that hold the stock's accepted fish or, if it has none, its landings."""
    span = _sampled(stock).aggregate(first=Min("date"), last=Max("date"))
    if span["first"] is None:
        span = _landings(stock).aggregate(first=Min("start"), last=Max("end"))
    if span["first"] is None:
        return None
    return dt.date(span["first"].year, 1, 1), dt.date(span["last"].year, 12, 31)


def sampled_years(stock: Stock) -> list[int]:
    """The years in which the stock has accepted fish, in order."""
    return [day.year for day in _sampled(stock).dates("date", "year")]


def whole_year(year: int) -> tuple[dt.date, dt.date]:
    return dt.date(year, 1, 1), dt.date(year, 12, 31)


def frames_of(stored: dict[str, Any]) -> Mapping[str, pd.DataFrame]:
    """Tables, from the form in which a snapshot stores them."""
    return Snapshot.from_json(Snapshot().to_json() | {"tables": stored}).tables if stored else {}


def _surveys(stock: Stock) -> QuerySet[Survey]:
    return Survey.objects.filter(site__in=stock.sites.all()).order_by()


def _landings(stock: Stock) -> QuerySet[Landing]:
    return Landing.objects.filter(species=stock.species_id, site__in=stock.sites.all(), excluded=False)


def _with_fish(stock: Stock, surveys: QuerySet[Survey]) -> QuerySet[Survey]:
    own = {"survey": OuterRef("pk"), "species": stock.species_id, "excluded": False, "count__gt": 0}
    return surveys.filter(Exists(Specimen.objects.filter(**own)) | Exists(LengthTally.objects.filter(**own)))


def _sampled(stock: Stock) -> QuerySet[Survey]:
    return _with_fish(stock, _surveys(stock).filter(state=Survey.State.ACCEPTED))


def _grouped_fish(stock: Stock, surveys: QuerySet[Survey]) -> pd.DataFrame:
    """One row for each kind of fish in each survey, with its count."""
    specimens = _count(Specimen, _SPECIMEN_FIELDS, stock, surveys).assign(class_width_cm=0.0)
    tallies = _count(LengthTally, _TALLY_FIELDS, stock, surveys)
    lower, upper = tallies.pop("lower_cm"), tallies.pop("upper_cm")
    tallies = tallies.assign(length_cm=(lower + upper) / 2, class_width_cm=upper - lower)
    fish = pd.concat([specimens, tallies], ignore_index=True)
    return fish.astype({"survey_id": int, "length_cm": float, "class_width_cm": float, "count": float})


def _count(model: Any, fields: tuple[str, ...], stock: Stock, surveys: QuerySet[Survey]) -> pd.DataFrame:
    keys = ("survey_id", "length_type", *fields)
    rows = model.objects.usable().filter(species=stock.species_id, survey__in=surveys).order_by()
    return pd.DataFrame(list(rows.values_list(*keys).annotate(Sum("count"))), columns=[*keys, "count"])


def _describe(surveys: QuerySet[Survey], wanted: pd.Series) -> pd.DataFrame:
    """The surveys that hold fish. They are numbered within their date, so no database key is kept."""
    rows = list(surveys.values_list(*_SURVEY_COLUMNS.values()))
    visits = pd.DataFrame(rows, columns=list(_SURVEY_COLUMNS)).astype({"survey_id": int})
    visits = visits[visits["survey_id"].isin(wanted)].sort_values(["date", "site", "gear", "survey_id"])
    return visits.assign(survey=(visits.groupby("date").cumcount() + 1).astype(str))


def _temperature(stock: Stock, visits: pd.DataFrame) -> tuple[float | None, list[Finding]]:
    """The stock's own, or the mean of the monthly means, so that a busy month does not tilt it."""
    recorded = visits.dropna(subset="temperature_c")
    if stock.temperature_c is not None or recorded.empty:
        return stock.temperature_c, []
    months = recorded["temperature_c"].astype(float).groupby(pd.to_datetime(recorded["date"]).dt.month).mean()
    mean = round(float(months.mean()), 6)
    message = ngettext(
        "The temperature, %(mean)s °C, is the mean of what surveys recorded in %(count)d month of the year.",
        "The temperature, %(mean)s °C, is the mean of what surveys recorded in %(count)d months of the year.",
        months.size,
    ) % {"mean": number(mean), "count": months.size}
    if months.size >= _MONTHS_FOR_A_YEARLY_MEAN:
        return mean, [Finding("temperature-from-surveys", "note", message)]
    message += " " + _("Natural mortality needs the whole year's mean: state it in the stock's settings.")
    return mean, [Finding("temperature-from-surveys", "warning", message)]


def _table_warnings(stock: Stock) -> Iterator[Finding]:
    """What the reader warned of when a table was imported, such as rows set aside."""
    for file_name, findings in stock.tables.values_list("file_name", "findings"):
        for finding in map(Finding.from_json, findings):
            if finding.severity != "note":
                yield replace(finding, message=f"{file_name}: {finding.message}")


def _has_simulated_landings(stock: Stock, last_day: dt.date) -> bool:
    return _landings(stock).filter(simulated=True, start__year__lte=last_day.year).exists()


def _stated(stock: Stock, temperature_c: float | None, simulated: bool) -> stated.Stock:
    return stated.Stock.model_validate(
        {
            "name": stock.name,
            "species": stock.species.name,
            "length_type": stock.length_type,
            "temperature_c": temperature_c,
            "simulated": simulated,
            "reference_points": stock.reference_points,
            "rules": stock.rules,
            "life_history": {
                given.name: stated.Supplied(value=given.value, source=given.source, log_sd=given.log_sd)
                for given in stock.life_history.all()
            },
        }
    )


def _left_out(stock: Stock, surveys: QuerySet[Survey]) -> Iterator[Finding]:
    """What the period holds besides the fish used, and what is still in doubt among them."""
    if waiting := _with_fish(stock, surveys.exclude(state=Survey.State.ACCEPTED)).count():
        message = ngettext(
            "Left out until an analyst accepts them: %(count)s survey of this period.",
            "Left out until an analyst accepts them: %(count)s surveys of this period.",
            waiting,
        ) % {"count": f"{waiting:,}"}
        yield Finding("surveys-not-accepted", "note", message)
    accepted = surveys.filter(state=Survey.State.ACCEPTED)
    struck = {"species": stock.species_id, "survey__in": accepted, "excluded": True}
    totals = [model.objects.filter(**struck).aggregate(n=Sum("count")) for model in (Specimen, LengthTally)]
    if excluded := sum(total["n"] or 0 for total in totals):
        message = _("Left out as excluded, or held for review: %(fish)s.") % {"fish": so_many_fish(excluded)}
        yield Finding("fish-excluded", "note", message)
    flags = QualityFlag.objects.filter(state=QualityFlag.State.OPEN, survey__in=_with_fish(stock, accepted))
    if doubts := flags.count():
        message = ngettext(
            "These surveys have %(count)s open quality query, and the fish in doubt were used. "
            "Settle them in the quality queue, and assess again.",
            "These surveys have %(count)s open quality queries, and the fish in doubt were used. "
            "Settle them in the quality queue, and assess again.",
            doubts,
        ) % {"count": f"{doubts:,}"}
        yield Finding("quality-queries-open", "warning", message)


def _nothing_to_assess(stock: Stock, first_day: dt.date, last_day: dt.date, why: list[Finding]) -> str:
    problem = _("%(stock)s has no fish to assess in %(period)s.") % {
        "stock": stock,
        "period": period_label(first_day, last_day),
    }
    cures = [finding.message for finding in why] or [
        _("Choose another period, check the stock's sites, or enter and accept surveys.")
    ]
    return " ".join([problem, *cures])
