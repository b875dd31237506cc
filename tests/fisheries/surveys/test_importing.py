"""From a file to stored records, and back."""

import json
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from django.core.exceptions import PermissionDenied

from fisheries import tables
from fisheries.cli.main import main
from fisheries.surveys.models import ImportBatch, Landing, LengthTally, Site, Species, Specimen, Survey
from fisheries.surveys.services import editing, importing, landings, workflow
from fisheries.surveys.services.asfis import import_asfis
from fisheries.surveys.services.changes import data_version
from fisheries.surveys.services.errors import Conflict
from fisheries.surveys.services.importing.batches import content_of
from plugins.findings import InputError
from tests.fisheries.surveys.helpers import CARP, as_bytes, bring_in, open_flags, said, sound_fish
from tests.support import shoal_json

RICH = """date,gear,mesh_cm,haul,temperature,FL (mm),weight (kg),sex,maturity,gonad_g,age
2024-01-20,Gill net,4.5,H1,24,125,0.0215,F,ripe,1.5,2
2024-01-20,Gill net,4.5,H1,24,140,,M,,,
2024-01-20,100% cast 'net',,H2,,151,0.036,,immature,,1
"""
TABLE = "length_cm,2024-01-15,2024-02-15\n10-12,4,0\n12-14,9,5\n14-16,0,2\n"
LANDINGS = "year,catch_kg\n2021,500\n2022,700\n"


def test_every_value_of_a_file_is_stored(team):
    batch = bring_in(RICH).batch
    first, second, third = Specimen.objects.order_by("source_row")
    assert (first.length, first.length_unit, first.length_cm, first.length_type) == (125, "mm", 12.5, "fork")
    assert (first.weight, first.weight_unit, first.weight_g, second.weight_g) == (0.0215, "kg", 21.5, None)
    assert (first.sex, first.maturity, first.gonad_g, first.age_years, first.source_row) == (
        "female",
        "ripe",
        1.5,
        2,
        2,
    )
    survey = first.survey
    assert (survey.mesh_cm, survey.temperature_c, survey.label, survey.state) == (4.5, 24, "H1", "accepted")
    assert (
        survey == second.survey != third.survey
        and survey.gear.is_gillnet
        and not third.survey.gear.is_gillnet
    )
    assert content_of(batch) == RICH.encode()


@pytest.mark.parametrize("count", [1, 50, 137])
def test_bulk_insertion_loses_no_row_and_no_digit(team, count):
    fish = sound_fish(count).assign(weight_g=None, length_cm=np.linspace(10.123456, 20, count).round(6))
    bring_in(fish)
    assert list(Specimen.objects.order_by("source_row").values_list("length_cm", flat=True)) == list(
        fish["length_cm"]
    )


def test_a_length_table_keeps_its_classes_even_the_empty_ones(team):
    bring_in(TABLE)
    rows = LengthTally.objects.filter(survey__date="2024-01-15").order_by("lower_cm")
    assert list(rows.values_list("lower_cm", "upper_cm", "count")) == [(10, 12, 4), (12, 14, 9), (14, 16, 0)]


def test_a_failure_half_way_leaves_nothing(team, monkeypatch):
    monkeypatch.setattr("fisheries.surveys.services.storing.note_fish", lambda fish: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        bring_in(sound_fish(), site="New site")
    assert (ImportBatch.objects.count(), Specimen.objects.count(), Site.objects.count()) == (0, 0, 2)


def test_the_same_file_again_adds_nothing_even_for_another_site(team):
    first, again = bring_in(RICH), bring_in(RICH, site="Far")
    assert again.batch == first.batch and again.to_json()["data"]["added"]["fish"] == 0
    assert "already imported" in said(again)["already-imported"] and Specimen.objects.count() == 3


def test_each_species_of_a_file_can_be_taken_once(team):
    file = sound_fish(4).assign(species=[CARP, CARP, CARP, "Labeo rohita"])
    outcomes = [
        bring_in(file, options={"species": name}) for name in (CARP, "Labeo rohita", CARP.upper(), None)
    ]
    assert [one.to_json()["data"]["added"]["fish"] for one in outcomes] == [3, 1, 0, 0]


@pytest.mark.parametrize("weighed", [True, False])
def test_a_grown_file_adds_only_its_new_rows_and_names_the_rest(team, weighed):
    grown = pd.concat([sound_fish(30), sound_fish(20, seed=2, date="2024-04-15")])
    grown = grown if weighed else grown.drop(columns="weight_g")
    bring_in(grown.iloc[:25])
    assert "25 fish (rows 2–26)" in said(bring_in(grown))["overlapping-rows"]
    assert sorted(Specimen.objects.values_list("length_cm", flat=True)) == sorted(grown["length_cm"])


def test_a_haul_is_recognised_under_a_new_number_and_another_haul_is_not_doubted(team):
    bring_in(sound_fish(8).assign(haul="1"))
    outcome = bring_in(pd.concat([sound_fish(8).assign(haul="2"), sound_fish(8, seed=2).assign(haul="3")]))
    assert Specimen.objects.count() == 16 and "same-day-stored" not in said(outcome)


def test_overlapping_rows_can_be_kept(team):
    bring_in(sound_fish(10))
    assert "overlapping-rows" in said(bring_in(sound_fish(10).iloc[::-1], keep_overlaps=True))
    assert Specimen.objects.count() == 20


def test_another_large_sample_of_the_same_day_is_not_taken_for_a_copy(team):
    for seed in (1, 2):
        outcome = bring_in(sound_fish(1000, seed).drop(columns="weight_g").round())
    assert Specimen.objects.count() == 2000 and "same-day-stored" in said(outcome)


def test_a_table_with_a_new_month_adds_that_month(team):
    bring_in("length_cm,2024-01-15\n10-12,4\n12-14,9\n14-16,0\n")
    assert bring_in(TABLE).batch.data["added"]["fish"] == 7 and LengthTally.objects.count() == 6


def test_repeated_landings_are_left_out_and_other_overlaps_count_once(team):
    bring_in(LANDINGS)
    outcome = bring_in("year,catch_kg\n2021,500\n2022,750\n2023,900\n")
    assert "row 2" in said(outcome)["overlapping-rows"] and "2022" in said(outcome)["landings-overlap"]
    assert landings.yearly(team.species)[0]["catch_kg"].tolist() == [500, 750, 900]


def test_undo_takes_back_the_rows_and_lets_the_file_in_again(team):
    file = sound_fish(20)
    file.loc[3, "length_cm"] = 185
    batches = [bring_in(one).batch for one in (file, TABLE, LANDINGS)]
    version = data_version(team.species, None, None, None)
    for batch in batches:
        importing.undo(batch, team.analyst)
    assert not any(
        rows.exists() for rows in (Specimen.objects, LengthTally.objects, Landing.objects, open_flags())
    )
    assert Survey.objects.get() == team.survey and data_version(team.species, None, None, None) > version
    with pytest.raises(Conflict):
        importing.undo(batches[0], team.analyst)
    assert not bring_in(file).already_imported


def test_undo_keeps_fish_typed_into_an_imported_survey(team):
    batch = bring_in(sound_fish(5)).batch
    typed = editing.create(
        Specimen(survey=batch.surveys.get(), species=team.species, length=14), team.analyst
    )
    importing.undo(batch, team.analyst)
    assert Specimen.objects.get() == typed


def test_an_enumerators_import_waits_for_an_analyst_and_is_theirs_to_undo_until_then(team):
    batch = bring_in(sound_fish(5), team.enumerator).batch
    assert not Specimen.objects.usable()
    workflow.accept(batch.surveys.get(), team.analyst)
    with pytest.raises(PermissionDenied, match="accepted"):
        importing.undo(batch, team.enumerator)


def test_an_enumerator_cannot_import_to_another_site_or_add_names(team):
    for site, file in (("Far", sound_fish(4)), ("North", sound_fish(2).assign(site=["North", "Far"]))):
        with pytest.raises(PermissionDenied, match="Far"):
            bring_in(file, team.enumerator, site)
    with pytest.raises(InputError, match="Nowhere"):
        bring_in(sound_fish(4), team.enumerator, "Nowhere")
    assert not Specimen.objects.exists()


def test_names_match_by_case_code_and_alias_and_a_near_miss_is_pointed_out(team):
    Species.objects.filter(pk=team.species.pk).update(code="CRB", aliases=["Tatkini"])
    file = sound_fish(4).assign(species=["cirrhinus  REBA", "CRB", "tatkini", "Cirhinus reba"])
    outcome = bring_in(file, options={"species": None})
    assert team.species.specimens.count() == 3 and CARP in said(outcome)["name-like-another"]


def test_a_given_site_takes_unknown_stations_and_leaves_known_sites(team):
    bring_in(sound_fish(3).assign(site=["Far", "St 1", "St 2"]))
    stored = Survey.objects.exclude(batch=None).values_list("site__name", "label")
    assert sorted(stored) == [("Far", ""), ("North", "St 1"), ("North", "St 2")]


def test_asfis_fills_gaps_and_never_replaces_a_local_code(team):
    Species.objects.create(name="Local goby", code="NAN")
    listed = f"3A_CODE,Scientific_name\nCRB,{CARP}\nNAN,Nandus nandus\nMAR,Testus maris\n"
    merged = import_asfis(listed.encode(), "asfis.csv", team.analyst)
    assert (merged.added, merged.completed, merged.codes_taken) == (2, 1, ["NAN"])
    assert import_asfis(listed.encode(), "asfis.csv", team.analyst).added == 0
    bring_in(sound_fish(2).assign(species=["MAR", "NAN"]), options={"species": None})
    assert sorted(Species.objects.filter(in_use=True).values_list("name", flat=True)) == [
        CARP,
        "Local goby",
        "Testus maris",
    ]


@pytest.mark.parametrize(
    ("file", "flags", "cure"),
    [
        (RICH, [], "--site"),
        ("length_cm\n12\n13\n", ["--site", "North"], "--date"),
        ("date,length\n2024-01-20,12\n", ["--site", "North"], "--length-unit"),
        (None, ["--site", "North"], "cannot be read"),
    ],
)
def test_the_command_refuses_with_a_cure_and_stores_nothing(team, tmp_path, capsys, file, flags, cure):
    if file:
        (tmp_path / "fish.csv").write_text(file)
    assert main(["import", str(tmp_path / "fish.csv"), *flags]) == 2
    assert cure in capsys.readouterr().err and not ImportBatch.objects.exists()


def test_every_shared_input_is_stored_as_expected(db, shared):
    cases = json.loads((shared / "inputs" / "expected.json").read_text())
    for name, case in cases.items():
        if "data" in case:
            data = shoal_json("import", shared / "inputs" / name, "--site", name, *case["args"])["data"]
            own = {"survey__site__name": name}
            stored = [
                count
                for model in (Specimen, LengthTally)
                for count in model.objects.usable().filter(**own).values_list("count", flat=True)
            ]
            assert sum(stored) == data["fish"] == case["data"]["fish"], name


def test_a_stock_gets_from_the_database_what_the_command_reads_from_the_file(team):
    from fisheries.assessments.models import Stock
    from fisheries.assessments.services import snapshots

    stock = Stock.objects.create(name="Carp", species=team.species, length_type="fork")
    stock.sites.add(team.site)
    files = RICH, TABLE.replace("length_cm", "FL (cm)"), LANDINGS
    for file in files:
        bring_in(file)
    stored = snapshots.build(stock, *snapshots.whole_year(2024))
    read = tables.merge([tables.read(as_bytes(file), f"{n}.csv") for n, file in enumerate(files)])
    columns = ["date", "length_cm", "class_width_cm", "weight_g", "sex", "maturity", "gonad_g", "count"]
    pd.testing.assert_frame_equal(
        *(one.fish[columns].sort_values(columns, ignore_index=True) for one in (stored, read))
    )
    pd.testing.assert_frame_equal(stored.landings, read.landings)


@pytest.mark.process
def test_the_command_works_in_a_fresh_home(tmp_path):
    (tmp_path / "fish.csv").write_bytes(as_bytes(sound_fish(12)))
    command = [sys.executable, "-m", "fisheries", "import", tmp_path / "fish.csv", "--site", "Lake", "--json"]
    fresh = {
        "SHOAL_HOME": str(tmp_path / "new"),
        "DATABASE_URL": "",
        "DJANGO_SETTINGS_MODULE": "fisheries.settings",
    }
    result = json.loads(subprocess.check_output(command, env=os.environ | fresh))
    assert result["data"]["fish"] == result["data"]["added"]["fish"] == 12
    assert {"no-species", "site-added"} <= {finding["code"] for finding in result["findings"]}
