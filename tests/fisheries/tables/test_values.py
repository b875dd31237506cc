import pytest

from fisheries.tables import ReadError, merge
from tests.fisheries.tables.files import aside, column, reading, refusal, said

USUAL = [(11, 14.6), (12.5, 21.5), (14, 30.2), (15.5, 41), (18.5, 69.6), (21, 101.9), (23.5, 142.8)]


def with_rows(*rows):
    lines = (f"2024-01-20;{length};{weight}" for length, weight in (*USUAL, *rows))
    return "date;length_cm;weight_g\n" + "\n".join(lines)


@pytest.mark.parametrize(
    "text", ["12.5", "12,5", "12.50", " 12.5 cm", "125mm", "12½", "1.25E+01", "+12.5", "12·5", "12.5 cm TL"]
)
def test_a_length_however_it_is_written(text):
    assert column(with_rows((text, "")), "length_cm")[-1] == 12.5


@pytest.mark.parametrize(
    "text",
    [
        "12..5",
        "1 2",
        "12.5?",
        "l2",
        "12/13",
        "inf",
        "1e999",
        "12 kg",
        "#REF!",
        "12.5.1",
        "TRUE",
        "12-14",
        ">30",
    ],
)
def test_a_length_that_is_no_number_is_named(text):
    result = reading(with_rows((text, 20)))
    assert list(aside(result)) == [9]
    assert text in " ".join(finding.message for finding in result.findings)


@pytest.mark.parametrize(
    "code", ["", "NA", "n/a", "-", "?", ".", "NULL", "-999", "-1", "0", "9999", "999.9", "#N/A", "s/d"]
)
def test_missing_value_codes(code):
    result = reading(with_rows((13, code), (code, 20)))
    assert result.summary()["fish"] == 8
    assert result.summary()["weighed"] == 7
    assert list(aside(result)) == [10]


def test_nines_among_like_values_are_values():
    assert column("length_mm,weight_g\n950,999\n999,1100", "weight_g") == [999, 1100]


@pytest.mark.parametrize(
    ("file", "grams"),
    [
        ("length_cm;weight_g\n45,5;1.250\n40;950", [1250, 950]),
        ("length_cm;weight_g\n45;1.250,5\n40;1 020", [1250.5, 1020]),
        ('length_cm,weight_g\n45.5,"1,250"\n40,950', [1250, 950]),
        ("length_cm;weight_kg\n45;1,250\n40;0,950", [1250, 950]),
        ("length_cm,weight_kg\n45,1.250\n50,2.125", [1250, 2125]),
        ("length_cm,weight\n45,1.25 kg\n40,950 g", [1250, 950]),
        ("length_cm,weight,unit\n45,1.25,kg\n40,950,grams", [1250, 950]),
    ],
)
def test_thousands_and_decimal_marks(file, grams):
    assert column(file, "weight_g") == grams


def test_a_mark_that_could_be_either_is_asked():
    file = "length_cm;weight_g\n45;1,250\n40;950"
    assert refusal(file).option == "decimal"
    assert column(file, "weight_g", decimal="point") == [1250, 950]


def test_units_are_asked_with_a_suggestion():
    file = "length,weight\n125,0.021\n140,0.030"
    assert refusal(file).suggestion == "mm"
    assert "--weight-unit" in str(refusal(file))
    assert refusal(file, length_unit="mm").suggestion == "kg"
    read = reading(file, length_unit="mm", weight_unit="kg").fish
    assert read.loc[0, ["length_cm", "length_typed", "length_unit", "weight_g"]].tolist() == [
        12.5,
        125,
        "mm",
        21,
    ]


def test_a_unit_on_some_cells_says_nothing_of_the_others():
    assert "row 3" in str(refusal("date,length\n2024-01-20,125 mm\n2024-01-20,14"))


def test_a_flag_against_a_header_needs_a_second_word():
    file = "length_cm\n125"
    assert refusal(file, length_unit="mm").option == "override_units"
    assert column(file, "length_cm", length_unit="mm", override_units=True) == [12.5]


@pytest.mark.parametrize(
    "file",
    ["length_cm,weight_g\n125,21\n140,30", "length_mm,weight_g\n12.5,21\n14,30", "length_cm\n160\n180"],
)
def test_a_header_with_the_wrong_unit_is_doubted(file):
    assert said(reading(file), "units-doubtful")


@pytest.mark.parametrize("row", [(185, 69.6), (185, ""), (1.85, 69.6), (50, 1.4), (5000, "")])
def test_a_slipped_length_is_set_aside_with_what_was_read(row):
    (slipped,) = reading(with_rows(row)).set_aside
    assert (slipped.row, slipped.code, slipped.fish["length_cm"]) == (9, "impossible-length", row[0])
    assert slipped.fish["date"] == "2024-01-20"


def test_a_giant_whose_weight_agrees_is_kept():
    result = reading(with_rows((100, 11_000)))
    assert not result.set_aside
    assert not result.findings


def test_a_length_that_is_only_doubtful_is_kept_and_named():
    assert "row 9" in said(reading(with_rows((60, ""))), "doubtful-length")


def test_the_longest_length_can_be_given():
    assert not reading(with_rows((185, "")), max_length_cm=200).set_aside
    assert list(aside(reading(with_rows(), max_length_cm=22))) == [8]


def test_a_sample_typed_in_another_unit_is_never_used():
    lines = [f"2024-01-20,{n}" for n in (12, 13, 15)] + [f"2024-02-20,{n}" for n in (120, 135, 150, 160, 170)]
    assert "ten times" in str(refusal("date,length_cm\n" + "\n".join(lines)))


def test_each_species_is_judged_by_its_own_lengths():
    assert not reading("species,length_cm\n" + "anchovy,8\nanchovy,9\n" * 5 + "tuna,120").set_aside


def test_species_are_one_despite_case_accents_and_spaces():
    file = "species,length_cm\nMérou,12\nMérou,13\n MEROU ,14\nNAN,15\nNAN,15\n,16"
    assert reading(file).species() == {"Mérou": 3, "NAN": 2}
    chosen = reading(file, species="merou")
    assert (len(chosen.fish), aside(chosen)) == (3, {7: "no-species"})
    assert refusal(file, species="cod").choices == ("Mérou", "NAN")
    with pytest.raises(ReadError, match=r"Mérou and NAN.*--species"):
        merge([reading(file)])


def test_length_types_in_a_column_are_never_mixed():
    file = "length_cm,length_type\n12,TL\n13,fork"
    with pytest.raises(ReadError, match="--length-type"):
        merge([reading(file)])
    assert merge([reading(file, length_type="fork")]).stock.length_type == "fork"
    assert column(file, "length_cm", length_type="fork") == [13]


@pytest.mark.parametrize(
    ("labels", "sexes"),
    [
        ("M F ?", ["male", "female", ""]),
        ("M H I", ["male", "female", ""]),
        ("J B -", ["male", "female", ""]),
        ("F J H", ["female", "", ""]),
        ("Mâle fêmea ♀", ["male", "female", "female"]),
        ("1 2 0", ["", "", ""]),
    ],
)
def test_sexes(labels, sexes):
    assert column("length_cm,sex\n" + "\n".join(f"12,{label}" for label in labels.split()), "sex") == sexes


def test_numbered_maturity_stages_are_not_guessed():
    file = "length_cm,maturity\n12,III\n13,Ripe\n14,II - immature"
    assert column(file, "maturity") == ["", "ripe", "immature"]
    assert '"III"' in said(reading(file), "unknown-maturity")
    assert column(file, "maturity", maturity={"iii": "maturing"})[0] == "maturing"


def test_the_weight_of_several_fish_is_not_one_fishs_weight():
    file = "length_cm,count,weight_g\n10,5,50\n12,1,17\n14,3,82\n16,8,330"
    assert column(file, "weight_g") == [None, 17, None, None]
    assert column(file.replace("weight_g", "mean weight (g)"), "weight_g") == [50, 17, 82, 330]


def test_everything_else_about_a_fish():
    header = (
        "TL (cm),Gonad weight (g),Age (months),Gear,Mesh size (mm),Water temp (°F),Recorded by,Haul,Station"
    )
    read = reading(f"{header}\n12,1.5,18,Jaring insang,45,77,Team 1,7,North").fish.iloc[0]
    assert read[["gonad_g", "age_years", "gillnet", "mesh_cm", "temperature_c"]].tolist() == [
        1.5,
        1.5,
        True,
        4.5,
        25,
    ]
    assert read[["recorder", "survey", "site"]].tolist() == ["Team 1", "7", "North"]
