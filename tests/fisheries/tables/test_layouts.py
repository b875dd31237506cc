import datetime as dt
from pathlib import Path

import pytest

from fisheries.tables import read
from tests.fisheries.tables.files import THREE, aside, column, fish, forms, reading, refusal, said, workbook

TABLE = [("2024-01-15", 11, 5), ("2024-01-15", 13, 8), ("2024-03-15", 11, 2), ("2024-03-15", 15, 10)]
TABLES, ROWS = forms("table_forms.txt"), forms("row_forms.txt")


@pytest.mark.parametrize("form", TABLES)
def test_the_same_table_in_any_form(form):
    result = reading(TABLES[form])
    assert fish(result) == TABLE
    assert set(result.fish["class_width_cm"]) == {2}


@pytest.mark.parametrize("form", ROWS)
def test_the_same_rows_in_any_form(form):
    assert fish(ROWS[form]) == THREE


def test_whole_number_ranges_include_both_ends():
    result = read(Path(__file__).parents[3] / "fixtures/studies/mrigala_lengths.csv")
    assert set(result.fish["class_width_cm"]) == {5}
    assert result.summary()["mean_length_cm"] == pytest.approx(23.479, abs=5e-4)


def test_unmarked_labels_are_midpoints_unless_the_user_says():
    file = "Length (cm),Jan-24\n10,5\n12,8\n16,1"
    assert "--classes lower" in said(reading(file), "classes-assumed")
    assert column(file, "length_cm") == [10, 12, 16]
    assert column(file, "length_cm", classes="lower") == [11, 13, 17]
    assert column("Length (cm),Jan-24\n0,5\n5,8", "length_cm") == [2.5, 7.5]


def test_a_column_of_counts_for_each_sex():
    result = reading("Length (cm),Males,Females,Unsexed,Total\n10,1,2,3,6\n11,4,0,0,4").fish
    assert result.groupby("sex")["count"].sum().to_dict() == {"male": 5, "female": 2, "": 3}


def test_a_table_with_unknown_columns_is_not_read_as_one_fish_a_row():
    file = "Length (cm),North,South\n10,1,2\n12,5,7\n14,9,3\n16,4,0\n18,1,1"
    question = refusal(file)
    assert (question.option, question.suggestion) == ("columns.count", "*")
    assert sum(column(file, "count", columns={"count": "*"})) == 33
    assert sum(column(file, "count", columns={"count": "South"})) == 13


def test_a_bad_cell_costs_only_itself():
    result = reading("Length (cm),Jan-24,Mar-24\n11,5,two\n13,8,-3")
    assert fish(result) == TABLE[:2]
    assert '2 ("two" under "Mar-24")' in said(result, "unreadable-count")


def test_a_mistyped_date_header_is_a_warning():
    result = reading("Length (cm),Jan-24,Fbe-24,Mar-24\n11,5,1,2\n13,8,1,0")
    assert [finding.severity for finding in result.findings if "Fbe-24" in finding.message] == ["warning"]


def test_a_total_that_does_not_add_up_is_a_warning():
    result = reading("Length (cm),Jan-24,Mar-24\n11,5,2\n13,8,0\nTotal,13,12")
    assert '"Mar-24"' in said(result, "total-differs")
    assert "Jan" not in said(result, "total-differs")


def test_percentages_are_pointed_out():
    assert said(reading("Length (cm),Jan-24,Mar-24\n11,38.5,50\n13,61.5,50"), "percentages")


def test_years_as_columns():
    assert fish("Length (cm),2019,2020\n11,5,2\n13,8,0")[0] == ("2019-07-01", 11, 5)


def test_titles_name_the_species_and_site():
    result = reading(
        "Species: Labeo rohita\nSite:,Kaptai,Gear:,Gillnet\nDate,TL (cm)\n2024-01-20,12\nSite: Halda\n"
        "2024-01-20,13"
    )
    assert result.fish[["species", "site", "gillnet"]].values.tolist() == [
        ["Labeo rohita", "Kaptai", True],
        ["Labeo rohita", "Halda", True],
    ]
    assert aside(result) == {5: "not-data"}


def test_words_for_totals_can_be_data():
    file = (
        "Species,Site,Type of length,Length (cm),Date\nMAX,N,total,12,2024-01-20\n"
        "SUM,Media Luna,Total length,13,2024-01-20"
    )
    assert column(file, "species") == ["MAX", "SUM"]


def test_numbered_columns_are_months_only_with_a_year():
    file = "Length (cm),1,3\n11,5,2\n13,8,0\n15,0,10"
    assert "--year" in str(refusal(file))
    assert fish(file, year=2024) == TABLE


def test_a_date_over_two_columns_is_pointed_out():
    assert said(reading("Length (cm),Jan-24,Jan-24\n11,5,2\n13,8,0"), "repeated-column")


def test_sections_that_may_be_species_are_not_joined_in_silence():
    file = "Date,TL (cm)\nRohu\n2024-01-20,30\nTilapia\n2024-01-20,22"
    assert '"Tilapia"' in said(reading(file), "sections-joined")
    named = file.replace("Rohu", "Labeo rohita").replace("Tilapia", "Species: Tilapia")
    assert column(named, "species") == ["Labeo rohita", "Tilapia"]


@pytest.mark.parametrize(
    "file",
    [
        "Genus,Species,TL (cm)\nLabeo,rohita,30",
        "Nombre común,Talla (cm)\nLabeo rohita,30",
        "Art,TL (cm)\nLabeo rohita,30",
        "Local name,Scientific name,TL (cm)\nRui,Labeo rohita,30",
    ],
)
def test_the_species_is_found(file):
    assert column(file, "species") == ["Labeo rohita"]


def test_a_row_with_a_cell_left_out_is_not_read_shifted():
    assert aside(reading("site,length_cm,weight_g\nA,12,20\n13,25\nA,14,30\nA,15")) == {3: "extra-cells"}


def test_rows_for_both_sexes_together_are_not_counted_again():
    assert column("Length (cm),Sex,n\n10,M,2\n10,F,3\n10,Both,5\n11,F,1\n11,Total,1", "count") == [2, 3, 1]


@pytest.mark.parametrize(
    "title", ["Marine fishes", "Length data", "Lake victoria", "Annual report, March 2025"]
)
def test_an_ordinary_title_names_no_species_or_date(title):
    assert reading(f'"{title}"\nTL (cm),W (g)\n12,20').species() == {}
    assert column(f'"{title}"\nTL (cm),W (g)\n12,20', "date") == [None]


@pytest.mark.parametrize("header", ["Nbre de poissons", "Qtd", "Jml", "Frec.", "Nº ind.", "Nos.", "Total"])
def test_counts_under_a_short_header(header):
    assert sum(column(f"Length (cm),{header}\n11,5\n13,8\n15,2", "count")) == 15


def test_classes_that_a_spreadsheet_made_dates_of_are_restored():
    result = reading("Class (cm),Jan-24\n10-Aug,1\n12-Oct,2\nDec-14,3\n14-16,4\n16-18,5\n18-20,6\n20-22,7")
    assert [row[1:] for row in fish(result)] == [(7 + 2 * count, count) for count in range(1, 8)]
    assert '"12-Oct" as 10-12' in said(result, "class-as-date")


def test_species_codes_are_known_by_their_shape():
    file = "Date,Kode FAO,Length (cm)\n2024-01-20,SAA,12\n2024-01-20,NUL,40"
    assert column(file, "species") == ["SAA", "NUL"]


def test_the_species_asked_for_finds_its_own_column():
    file = "Date,Nom wolof,Length (cm)\n2024-01-20,Yaboy,12\n2024-01-20,Thiof,40"
    assert column(file, "length_cm", species="thiof") == [40]


def test_nines_that_recur_above_the_other_fish_are_missing_lengths():
    file = "Length (cm)\n31\n44\n60\n52\n99"
    assert max(column(file, "length_cm")) == 99
    assert aside(reading(file + "\n99\n99")) == dict.fromkeys((6, 7, 8), "no-length")


def test_points_among_hundreds_of_fish_or_millimetres_mark_the_thousands():
    assert sum(column("Talla (cm);ene-24\n11;1.200\n13;500", "count")) == 1700
    assert column("Data;CT (mm)\n20/01/2024;950\n20/01/2024;1.050", "length_cm") == [95, 105]


def test_swapped_days_and_months_are_queried_even_when_they_stay_in_order():
    rows = [["Date", "TL (cm)"], ["20/01/2024", 12], [dt.date(2024, 3, 2), 14], ["17/03/2024", 16]]
    file = workbook({"Fish": rows})
    assert refusal(file).option == "date_order"
    assert fish(file, date_order="dmy")[1] == ("2024-02-03", 14, 1)


@pytest.mark.parametrize(("last", "total"), [("11,5\n13,7", 12), ("11,7\n13,5", 24)])
def test_a_table_that_adds_up_the_others_class_by_class_is_not_read(last, total):
    parts = {"Males": "11,2\n13,4", "Females": "11,3\n13,3", "Combined": last}
    file = "\n".join(f"{title}\nLength (cm),Jan-24\n{rows}" for title, rows in parts.items())
    assert sum(column(file, "count")) == total
    assert ("rows 11 and 12" in said(reading(file), "sum-not-read")) == (total == 12)


def test_unlabelled_sums_under_each_date_are_not_fish():
    file = "Date,TL (cm)\n2024-01-20,10\n,11\n,12\n,33\n2024-03-17,10\n,12\n,22\n2024-04-17,20"
    assert aside(reading(file)) == {5: "total-row"}


def test_a_sheet_that_adds_up_the_sexes_is_not_read():
    sheets = {"Machos": (2, 4), "Hembras": (3, 1), "Total": (5, 5)}
    tables = {name: [["Talla (cm)", "Ene-24"], [11, one], [13, two]] for name, (one, two) in sheets.items()}
    assert sum(column(workbook(tables), "count")) == 10


def test_rising_lengths_with_gaps_beside_an_unknown_count_are_queried():
    file = "Taille (cm),Eff.\n10,1\n13,4\n14,9\n16,6\n20,2\n25,1"
    assert refusal(file).suggestion == "Eff."
