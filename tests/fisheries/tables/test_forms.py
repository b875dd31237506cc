import datetime as dt
import io

import pytest
from openpyxl import load_workbook
from pyxform.xls2xform import convert

from fisheries.tables import ReadError
from fisheries.tables.asfis import AsfisSpecies, read_asfis
from fisheries.tables.blanks import TEMPLATES, blank_template
from fisheries.tables.xlsform import xlsform
from tests.fisheries.tables.files import THREE, archive, aside, fish, reading, said, workbook

SITES = ["Kaptai Lake", "São Tomé", "=1+1", "${site} & <b>"]


@pytest.mark.parametrize(
    "lists", [{}, {"sites": SITES, "species": [f"Fish {n}" for n in range(9)], "gears": ["Gillnet"]}]
)
def test_pyxform_takes_the_form_without_a_warning(lists):
    form = convert(io.BytesIO(xlsform(title="2024 survey", length_unit="mm", **lists)), file_type=".xlsx")
    assert not form.warnings
    assert '<repeat nodeset="/data/catch_species/fish"' in form.xform


@pytest.mark.parametrize("headed_by", ["name", "label"])
def test_an_export_of_our_own_form_reads_with_no_question(headed_by):
    sheet = load_workbook(io.BytesIO(xlsform(length_type="fork", length_unit="mm")))["survey"]
    names, *rows = sheet.values
    head = {row[1]: row[names.index(headed_by)] for row in rows}
    survey = [head[name] for name in ("date", "site", "gear", "mesh_mm", "temperature_c", "recorder")]
    of_fish = [head[name] for name in ("fork_length_mm", "weight_g", "query", "sex", "maturity")]
    links = ["_index", "_parent_table_name", "_parent_index"]
    export = {
        "Survey": [[*survey, "_index"], [dt.date(2024, 1, 20), "North", "Gillnet", 45, 26.5, "Team 1", 1]],
        "catch_species": [[head["species"], *links], ["Labeo rohita", 1, "Survey", 1]],
        "fish": [[*of_fish, *links], [125, 21.5, None, "female", "ripe", 1, "catch_species", 1]],
    }
    result = reading(workbook(export))
    assert not result.findings
    expected = {
        "length_cm": 12.5,
        "length_type": "fork",
        "weight_g": 21.5,
        "species": "Labeo rohita",
        "site": "North",
    }
    expected |= {
        "mesh_cm": 4.5,
        "temperature_c": 26.5,
        "sex": "female",
        "maturity": "ripe",
        "recorder": "Team 1",
    }
    assert expected.items() <= result.fish.iloc[0].to_dict().items()


def test_kobo_links_by_index_and_takes_no_count_or_weight_from_the_trip():
    trips = [
        ["start", "end", "trip/date", "Number of fish", "Total weight (kg)", "_validation_status", "_index"],
        ["2024-04-01", "2024-04-01", "2024-03-17", 1, 9, None, 2],
        ["2024-04-01", "2024-04-01", "2024-01-20", 2, 7, "validation_status_approved", 1],
        ["2024-04-01", "2024-04-01", "2024-02-01", 1, 7, "validation_status_not_approved", 3],
        ["2024-04-01", "2024-04-01", "2024-02-02", 0, 0, None, 4],
    ]
    lengths = [(12.5, 1), (14, 1), (20.5, 2), (15, 3), (16, 9)]
    repeat = [["fish/length_cm", "_index", "_parent_index", "_submission__submission_time"]]
    repeat += [[length, n, parent, "2024-04-02"] for n, (length, parent) in enumerate(lengths, 1)]
    result = reading(workbook({"Trips": trips, "fish": repeat}))
    assert fish(result) == THREE
    assert result.fish["weight_g"].isna().all()
    assert result.landings.empty
    assert aside(result) == {5: "rejected-submission", 6: "no-date"}
    assert "row 6" in said(result, "no-parent")
    assert "row 5" in said(result, "empty-submission")


def test_odk_links_by_key_through_nested_repeats():
    export = {
        "form.csv": "SubmissionDate,trip-date,trip-site,fish_count,meta-instanceID,KEY,SubmitterName,"
        "ReviewState\n"
        "2024-04-01T10:00:00.000Z,2024-01-20,North,2,uuid:a,uuid:a,tablet,\n"
        "2024-04-01T10:00:00.000Z,2024-03-17,South,1,uuid:b,uuid:b,tablet,approved\n"
        "2024-04-01T10:00:00.000Z,2024-03-18,South,1,uuid:c,uuid:c,tablet,rejected\n",
        "form-fish.csv": "length_cm,PARENT_KEY,KEY\n12.5,uuid:a/sp[1],uuid:a/sp[1]/fish[1]\n"
        "14,uuid:a/sp[1],uuid:a/sp[1]/fish[2]\n20.5,uuid:b/sp[1],uuid:b/sp[1]/fish[1]\n9,uuid:c/sp[1],uuid:c/sp[1]/fish[1]",
        "form-sp.csv": "species,PARENT_KEY,KEY\n"
        + "".join(f"NAN,uuid:{key},uuid:{key}/sp[1]\n" for key in "abc"),
        "form - audit.csv": "instance ID,event,node,start,end\nuuid:a,form start,,1,2",
        "media/photo.jpg": b"\xff\xd8\xff",
    }
    result = reading(archive(export))
    assert fish(result) == THREE
    assert result.fish["site"].tolist() == ["North", "North", "South"]
    assert result.species() == {"NAN": 3}
    assert not said(result, "column-not-read")


DAY = dt.date(2024, 1, 20)
FILLED = {
    "fish": (
        [[DAY, "North", "Gillnet", 45, "Rohu", 12.5, 21.5, "female", "ripe", 1.2, 26, "Team 1"]],
        {"fish": 1, "weighed": 1},
    ),
    "counts": (
        [[DAY, "North", None, "Rohu", 10, 12, 4], [DAY, "North", None, "Rohu", 12, 14, 4]],
        {"fish": 8, "mean_length_cm": 12},
    ),
    "table": ([[11, 3], [13, 1]], {"fish": 4, "mean_length_cm": 11.5, "first_date": "2024-01-20"}),
    "landings": (
        [[2023, 12, "North", None, "Rohu", 40, 2], [2024, None, "North", None, "Rohu", 900, 30]],
        {"catch_kg": 940, "effort": 32},
    ),
    "sampled-days": ([[DAY, "North", "Gillnet", "Rohu", 40, 2, 24]], {"sampled_days": 1, "catch_kg": 40}),
}


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_filled_template_reads_with_no_question(name):
    book = load_workbook(io.BytesIO(blank_template(name, sites=SITES, species=["Rohu"])))
    rows, expected = FILLED[name]
    for row in rows:
        book["Data"].append(row)
    if name == "table":
        book["Data"]["B1"] = DAY
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    book.save(out := io.BytesIO())
    result = reading(out.getvalue())
    assert expected.items() <= (result.summary()["landings"] or result.summary()).items()
    assert {finding.code for finding in result.findings} == {"sheet-not-read"}


@pytest.mark.parametrize("code", ["3A_CODE", "Alpha3_Code"])
def test_asfis_in_old_and_new_editions(code):
    text = (
        f'"ISSCAAP","TAXOCODE","{code}","Scientific_name","English_name","French_name","Family"\n'
        '33,"1","NAN","Genus prima","First, fish","Mérou","SERRANIDAE"\n33,"2","MAR","Genus altera",,,\n'
    )
    assert read_asfis(archive({"ASFIS_sp.txt": text.encode("cp1252")})) == [
        AsfisSpecies("NAN", "Genus prima", "First, fish", "Mérou", "", "Serranidae"),
        AsfisSpecies("MAR", "Genus altera"),
    ]


def test_a_wrong_or_faulty_species_list_is_refused():
    with pytest.raises(ReadError, match="not the ASFIS list"):
        read_asfis(b"date,length_cm\n2024-01-20,12")
    with pytest.raises(ReadError, match="rows 3 and 4"):
        read_asfis(b"3A_CODE,Scientific_name\nAAA,Genus prima\nAAA,Genus altera\n,Genus tertia")
