"""Stores frames of fish and landings in bulk. The callers check permissions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from django.db import transaction

from fisheries.surveys.models import (
    DataChange,
    Gear,
    ImportBatch,
    Landing,
    LengthTally,
    Site,
    Species,
    Specimen,
    Survey,
)
from fisheries.surveys.models.choices import UNITS_IN_A_CM
from fisheries.surveys.services import bulk
from fisheries.surveys.services.changes import note_change, note_landings
from fisheries.surveys.services.frames import none_if_nan
from fisheries.surveys.services.matching import add_entry
from fisheries.tables.reading import READ_FISH_COLUMNS, READ_LANDING_COLUMNS

NO_GEAR = 0
SURVEY_KEYS = ["date", "site_id", "gear_id", "mesh_cm", "survey"]
_FISH_FIELDS = [
    "survey_id",
    "species_id",
    "length_unit",
    "length_type",
    "sex",
    "maturity",
    "count",
    "weight_g",
]


@dataclass(frozen=True)
class Stored:
    survey_ids: list[int]
    specimens: int
    tallies: int


@transaction.atomic
def store_fish(
    frame: pd.DataFrame,
    *,
    species: Species,
    site: Site,
    state: str = Survey.State.ACCEPTED,
    simulated: bool = False,
    user: Any = None,
) -> Stored:
    """Store fish that need no checks, such as simulated ones. `frame` has any of a reading's columns."""
    fish = complete_fish(frame)
    fish = fish.assign(species_id=species.pk, site_id=site.pk, gear_id=_gear_ids(fish["gear"], user))
    for gear in Gear.objects.filter(pk__in=fish["gear_id"][fish["gillnet"]].unique(), is_gillnet=False):
        gear.is_gillnet = True
        gear.save()
    surveys, fish["survey_id"] = create_surveys(fish, state=state, simulated=simulated, recorder=user)
    insert_fish(fish)
    if state == Survey.State.ACCEPTED:
        note_fish(fish)
    tallies = int((fish["class_width_cm"] > 0).sum())
    return Stored([survey.pk for survey in surveys], len(fish) - tallies, tallies)


@transaction.atomic
def store_landings(frame: pd.DataFrame, *, species: Species, site: Site, simulated: bool = False) -> int:
    """`frame` has `start`, `end` and any other of a reading's landing columns."""
    rows = with_defaults(frame, READ_LANDING_COLUMNS)
    rows = rows.assign(species_id=species.pk, site_id=site.pk, gear_id=_gear_ids(rows["gear"], None))
    return insert_landings(rows, simulated=simulated)


def with_defaults(frame: pd.DataFrame, columns: Mapping[str, Any]) -> pd.DataFrame:
    frame = frame.reset_index(drop=True)
    for name, default in columns.items():
        if default is None:
            frame[name] = pd.to_datetime(frame.get(name, pd.NaT))
        elif name not in frame:
            frame[name] = pd.Series(default, frame.index, "category" if isinstance(default, str) else None)
        elif isinstance(default, float):
            frame[name] = frame[name].astype(float).fillna(default)
        elif isinstance(default, str) and (frame[name].dtype != "category" or frame[name].hasnans):
            frame[name] = frame[name].astype(object).fillna("").astype(str).astype("category")
    return frame


def complete_fish(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with all of a reading's columns. Values with no unit that Shoal stores are in cm and g."""
    fish = with_defaults(frame, READ_FISH_COLUMNS)
    for what, inner, units in (("length", "cm", UNITS_IN_A_CM), ("weight", "g", ("g", "kg"))):
        typed = fish[f"{what}_unit"].isin(units) & (
            fish[f"{what}_typed"].notna() | fish[f"{what}_{inner}"].isna()
        )
        fish[f"{what}_typed"] = fish[f"{what}_typed"].where(typed, fish[f"{what}_{inner}"])
        unit = fish[f"{what}_unit"].cat.set_categories(list(units))
        fish[f"{what}_unit"] = unit.where(typed, inner)
    return fish


def create_surveys(fish: pd.DataFrame, **fields: Any) -> tuple[list[Survey], np.ndarray]:
    """One survey for each site, date, gear, mesh and haul; and the id of each row's survey."""
    groups = fish.groupby(SURVEY_KEYS, dropna=False, observed=True)
    numbers = groups.ngroup().to_numpy()
    firsts = fish.iloc[np.unique(numbers, return_index=True)[1]]
    temperatures = fish["temperature_c"].groupby(numbers).mean().round(6)
    surveys = [
        Survey(
            site_id=first.site_id,
            date=first.date.date(),
            gear_id=first.gear_id or None,
            mesh_cm=none_if_nan(first.mesh_cm),
            temperature_c=none_if_nan(temperature_c),
            label=_text(first.survey, 200),
            recorder_name=_text(first.recorder, 200),
            **fields,
        )
        for first, temperature_c in zip(firsts.itertuples(), temperatures, strict=True)
    ]
    Survey.objects.bulk_create(surveys, batch_size=1000)
    return surveys, np.array([survey.pk for survey in surveys], dtype=np.int64)[numbers]


def insert_fish(fish: pd.DataFrame) -> None:
    classed = fish["class_width_cm"] > 0
    bulk.insert(Specimen, specimen_rows(fish[~classed] if classed.any() else fish))
    bulk.insert(LengthTally, tally_rows(fish[classed]))


def specimen_rows(fish: pd.DataFrame) -> pd.DataFrame:
    own = fish[["length_cm", "weight_unit", "gonad_g", "age_years"]].assign(
        length=fish["length_typed"], weight=fish["weight_typed"].where(fish["weight_g"].notna())
    )
    return pd.concat([_shared_columns(fish), own], axis=1)


def tally_rows(fish: pd.DataFrame) -> pd.DataFrame:
    half = fish["class_width_cm"] / 2
    return _shared_columns(fish).assign(
        lower_cm=(fish["length_cm"] - half).round(9).clip(lower=0),
        upper_cm=(fish["length_cm"] + half).round(9),
    )


def note_fish(fish: pd.DataFrame) -> None:
    places = fish[["species_id", "site_id", "date"]].drop_duplicates().itertuples(index=False)
    note_change(DataChange.Kind.FISH, [(species, site, date.date()) for species, site, date in places])


def insert_landings(rows: pd.DataFrame, *, simulated: bool = False, batch: ImportBatch | None = None) -> int:
    last = Landing.objects.order_by("-pk").values_list("pk", flat=True).first() or 0
    reasons = rows["exclusion_reason"] if "exclusion_reason" in rows else pd.Series("", rows.index)
    bulk.insert(
        Landing,
        rows[["species_id", "site_id", "catch_kg", "effort", "fishing_days"]].assign(
            gear_id=_nullable(rows["gear_id"]),
            kind=np.where(rows["sampled"], Landing.Kind.SAMPLED.value, Landing.Kind.TOTAL.value),
            start=rows["start"].dt.strftime("%Y-%m-%d"),
            end=rows["end"].dt.strftime("%Y-%m-%d"),
            effort_unit=[_text(unit, 50) for unit in rows["effort_unit"]],
            simulated=simulated,
            excluded=reasons != "",
            exclusion_reason=reasons,
            batch_id=batch.pk if batch else None,
            source_row=_nullable(rows["row"]),
            revision=1,
        ),
    )
    note_landings(Landing.objects.filter(pk__gt=last))
    return len(rows)


def _shared_columns(fish: pd.DataFrame) -> pd.DataFrame:
    no_reason = pd.Series("", fish.index, "category")
    return fish[_FISH_FIELDS].assign(
        excluded=False, exclusion_reason=no_reason, source_row=_nullable(fish["row"])
    )


def _gear_ids(names: pd.Series, user: Any) -> pd.Series:
    ids = {name: add_entry(Gear, name, user).pk if name else NO_GEAR for name in names.cat.categories}
    return names.map(ids).astype("int64")


def _nullable(numbers: pd.Series) -> pd.Series:
    return numbers.astype("Int64").mask(numbers == 0)


def _text(text: str, longest: int) -> str:
    return text.replace("\x00", "")[:longest]
