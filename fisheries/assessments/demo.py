"""The demo's three stocks: one real length table, and two simulated from published parameters."""

import datetime as dt
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
from django.conf import settings
from django.db import transaction

from analyses.natural_mortality import pauly
from analyses.simulation import Design, TrueStock, simulate
from fisheries import tables
from fisheries.assessments.models import PublishedEstimate, State, Stock
from fisheries.assessments.services import review, running
from fisheries.surveys.models import Site, Species, name_key
from fisheries.surveys.services.storing import store_fish, store_landings
from plugins.request import Request

_SIMULATED = (  # not translated
    "The study gives no raw data, so these fish are simulated from its growth, mortality and selection. "
    "Spawning season, sex and maturity are the simulator's own. The results say nothing about the real stock."
)
_SUPPLIED_M_LOG_SD = 0.2
_FAMILY = "Cyprinidae"  # not translated


@dataclass(frozen=True)
class Study:
    """A file of fixtures/studies, and the whole months that it sampled."""

    file: str
    first_day: dt.date
    months: int = 12

    @property
    def last_day(self) -> dt.date:
        return (pd.Timestamp(self.first_day) + pd.DateOffset(months=self.months, days=-1)).date()

    @property
    def years(self) -> str:
        return "–".join(sorted({str(self.first_day.year), str(self.last_day.year)}))

    def read(self) -> dict[str, Any]:
        return tomllib.loads((settings.SHOAL_FIXTURES / "studies" / self.file).read_text(encoding="utf-8"))


@dataclass(frozen=True)
class DemoStock:
    name: str
    common_name: str
    studies: tuple[Study, ...]
    notes: str
    catch_is_landings: bool = False
    m_is_supplied: bool = False


STOCKS = (  # not translated
    DemoStock(
        "Mrigal, Chashma Barrage",
        "Mrigal carp",
        (Study("mrigala_2020.toml", dt.date(2020, 1, 1)),),
        "The length table of Mohsin, Yin, Zhang and Zhang (2021). The catch in that study is the weight "
        "of the sample, so no landings are recorded.",
    ),
    DemoStock(
        "Reba, Atrai River (simulated)",
        "Reba carp",
        tuple(Study(f"reba_{year}.toml", dt.date(year, 1, 1)) for year in (2019, 2021, 2022)),
        f"{_SIMULATED} Natural mortality is Pauly's for lengths in cm, about twice the study's, and the "
        "rest of its total mortality is fishing. Each year's landings are the study's total.",
        catch_is_landings=True,
    ),
    DemoStock(
        "Redline torpedo barb, Valapattanam River (simulated)",
        "Redline torpedo barb",
        (Study("denisonii_2013.toml", dt.date(2011, 9, 1), months=24),),
        f"{_SIMULATED} The natural mortality that they were simulated with is supplied, to show what "
        "knowing it does for a verdict. It is the study's, which the audit finds probably too low.",
        m_is_supplied=True,
    ),
)


def load(users: Mapping[str, Any], request: Request | None = None) -> None:
    """Store the stocks, then assess and publish each study's period. What is already there is kept.

    `users` maps "analyst" and "manager", and optionally "enumerator", to users with those roles.
    """
    for demo in STOCKS:
        with transaction.atomic():
            stock = Stock.objects.filter(name=demo.name).first() or _store(demo, users)
        for study in demo.studies:
            _publish(stock, study, users, request)


def _store(demo: DemoStock, users: Mapping[str, Any]) -> Stock:
    about = demo.studies[0].read()
    simulated = "lengths" not in about
    water, _, region = about["place"].partition(", ")
    species = _named(Species, about["species"], common_name=demo.common_name, family=_FAMILY)
    site_name = f"{water} (simulated)" if simulated else water
    site = _named(Site, site_name, water_body=water, region=region, environment="inland")
    if "enumerator" in users:
        site.enumerators.add(users["enumerator"])
    stock = Stock.objects.create(
        name=demo.name,
        species=species,
        region=region,
        inland=True,
        simulated=simulated,
        temperature_c=about.get("temperature_c") if len(demo.studies) == 1 else None,
        notes=demo.notes,
    )
    stock.sites.add(site)
    if demo.m_is_supplied:  # not translated
        m, source = about["published"]["m"], "The simulation's true value"
        stock.life_history.create(name="m", value=m, log_sd=_SUPPLIED_M_LOG_SD, source=source)
    place = {"species": species, "site": site, "simulated": simulated}
    for study in demo.studies:
        reported = study.read()
        record = _record(species, study, reported)
        fish = _simulated_fish(study, reported, record.estimates) if simulated else _real_fish(reported)
        store_fish(fish.assign(temperature_c=reported.get("temperature_c"), length_type="total"), **place)
        if demo.catch_is_landings:
            total = {"start": study.first_day, "end": study.last_day}
            store_landings(pd.DataFrame([total | {"catch_kg": reported["published"]["catch_kg"]}]), **place)
    return stock


def _named(model: Any, name: str, **fields: str) -> Any:
    return model.objects.get_or_create(key=name_key(name), defaults={"name": name, **fields})[0]


def _record(species: Species, study: Study, reported: Mapping[str, Any]) -> PublishedEstimate:
    fields = {field.name for field in PublishedEstimate._meta.fields}
    figures = {name: value for name, value in reported["published"].items() if name in fields}
    return PublishedEstimate.objects.get_or_create(
        species=species,
        citation=reported["citation"],
        place=reported["place"],
        period=study.years,
        defaults={"length_unit": reported["length_unit"], **figures},
    )[0]


def _real_fish(reported: Mapping[str, Any]) -> pd.DataFrame:
    path = settings.SHOAL_FIXTURES / "studies" / reported["lengths"]
    return tables.merge([tables.read(path)]).fish


def _simulated_fish(study: Study, reported: Mapping[str, Any], figures: Mapping[str, float]) -> pd.DataFrame:
    names = ("linf_cm", "k", "m", "f", "l50_cm", "lm_cm", "a", "b")
    truth = TrueStock(**{name: figures[name] for name in names if name in figures})
    if "temperature_c" in reported:
        m = float(pauly(truth.linf_cm, truth.k, reported["temperature_c"]))
        truth = replace(truth, m=m, f=truth.z - m)
    design = Design(
        months=study.months,
        fish_per_month=round(reported["published"]["fish"] / study.months),
        start=study.first_day.replace(day=15),
    )
    fish = pd.DataFrame(simulate(truth, design, seed=study.first_day.year).columns())
    fish = fish.rename(columns={"gonad_weight_g": "gonad_g"}).replace(
        {"maturity": {"developing": "maturing"}}
    )
    return fish if "a" in figures else fish.drop(columns=["weight_g", "gonad_g"])


def _publish(stock: Stock, study: Study, users: Mapping[str, Any], request: Request | None) -> None:
    """Take the period's first version to publication, from wherever an interrupted load left it."""
    versions = stock.assessments.filter(period_start=study.first_day, period_end=study.last_day)
    version = versions.exclude(state=State.FAILED).order_by("version").first() or running.start(
        stock, study.first_day, study.last_day, request, user=users["analyst"], enqueue=False
    )
    if not version.is_finished:
        running.execute(version)
    if version.state == State.DRAFT:  # not translated
        with transaction.atomic():
            review.submit(version, users["analyst"])
            review.publish(version, users["manager"], "Published as part of the demo.")
