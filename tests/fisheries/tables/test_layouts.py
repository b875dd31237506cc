from pathlib import Path

import pytest

from fisheries.tables import read
from tests.fisheries.tables.files import THREE, aside, column, fish, reading, refusal, said

TABLE = [("2024-01-15", 11, 5), ("2024-01-15", 13, 8), ("2024-03-15", 11, 2), ("2024-03-15", 15, 10)]
TABLES = {
    "midpoints": "Midpoint (cm),Jan 2024,Mar 2024\n11,5,2\n13,8,0\n15,0,10",
    "lower limits": "Lower limit (cm),2024-01,2024-03\n10,5,2\n12,8,-\n14,,10",
    "upper limits": "Length upper limit (cm),Jan-24,Mar-24\n12,5,2\n14,8,0\n16,0,10",
    "both limits": "From (cm),To (cm),Jan-24,Mar-24\n10,12,5,2\n12,14,8,0\n14,16,0,10",
    "limits under one header": "Length (cm),,Jan-24,Mar-24\nmin,max,,\n10,12,5,2\n12,14,8,0\n14,16,0,10",
    "ranges": "Classe de taille (cm);janv-24;mars-24\n[10-12[;5;2\n[12-14[;8;0\n[14-16[;0;10",
    "ranges to .9": "Talla (cm);ene-24;mar-24\n10,0 – 11,9;5;2\n12,0 – 13,9;8;0\n14,0 – 15,9;0;10",
    "R's intervals": 'TL_cm,X2024.01.15,X2024.03.15\n"(10,12]",5,2\n"(12,14]",8,0\n"(14,16]",0,10',
    "open ends": "Length (cm),Jan-24,Mar-24\n<12,5,2\n12-14,8,0\n14+,0,10",
    "range and midpoint": "No,Selang kelas (cm),Nilai tengah,Jan-24,Mar-24\n1,10-12,11,5,2\n2,12-14,13,8,0\n3,14-16,15,0,10",
    "longest first": "Length (cm),Mar-24,Jan-24\n15,10,0\n13,0,8\n11,2,5",
    "no corner": "cm\n,Jan-24,Mar-24\n11,5,2\n13,8,0\n15,0,10",
    "unit in the corner": "cm,Jan-24,Mar-24\n11,5,2\n13,8,0\n15,0,10",
    "split corner": "Length (cm) \\ Month,Jan-24,Mar-24\n11,5,2\n13,8,0\n15,0,10",
    "year over month": ",2024,\nLength (cm),Jan,Mar\n11,5,2\n13,8,0\n15,0,10",
    "year over month number": "Year,2024,2024\nMonth,1,3\nLength (cm),,\n11,5,2\n13,8,0\n15,0,10",
    "month over year": "Length (cm),Jan,Mar\n,2024,2024\n11,5,2\n13,8,0\n15,0,10",
    "a caption over the dates": "Length (cm),Number of fish,\n,Jan-24,Mar-24\n11,5,2\n13,8,0\n15,0,10",
    "rows about each sample": "Site,A,B\nDate,2024-01-15,2024-03-15\nSample weight (kg),12,15\nLength (cm),,\n11,5,2\n"
    "13,8,0\n15,0,10",
    "a pivot table": "Count of Length (cm),Column Labels,,\nRow Labels,Jan 2024,Mar 2024,Grand Total\n11,5,2,7\n13,8,,8\n"
    "15,,10,10\nGrand Total,13,12,25",
    "month initials": "2024\nLength (cm),J,F,M,A\n11,5,0,2,0\n13,8,0,0,0\n15,0,0,10,0",
    "month slash year": "Length (cm),01/24,03/24\n11,5,2\n13,8,NA\n15,NA,10",
    "decimal years": "Length (cm),2024.04,2024.204\n11,5,2\n13,8,0\n15,0,10",
    "year in the title": "Length frequencies 2024\nLength (cm),January,March\n11,5,2\n13,8,0\n15,0,10",
    "year in a column": "Year,Length (cm),Jan,Mar\n2024,11,5,2\n2024,13,8,0\n2024,15,0,10",
    "worded dates": "Length (cm),n_Jan_2024,Freq (Mar 2024)\n11,5,2\n13,8,0\n15,0,10",
    "day numbers": "Length (cm),45306,45366\n11,5,2\n13,8,0\n15,0,10",
    "totals and shares": "Length (cm),Jan-24,%,Mar-24,%,Total\n11,5,38,2,17,7\n13,8,62,0,0,8\n15,0,0,10,83,10\n"
    "N,13,100,12,100,25\nMean,12.2,,14.3,,13.2",
    "an unlabelled total": "Length (cm),Jan-24,Mar-24,\n11,5,2,7\n13,8,0,8\n15,0,10,10\n,13,12,25",
    "sexes and their total": ",Jan-24,,,Mar-24,,\nLength (cm),M,F,Total,M,F,Total\n11,5,0,5,0,2,2\n13,0,8,8,0,0,0\n"
    "15,0,0,0,10,0,10",
    "one table under another": "Length (cm),Jan-24\n11,5\n13,8\n\nLength (cm),Mar-24\n11,2\n13,0\n15,10",
    "counts under titles": "January 2024\nMid length (cm),n\n11,5\n13,8\n\nMarch 2024\nMid length (cm),n\n11,2\n13,0\n15,10",
    "counts side by side": "Jan 2024,,,Mar 2024,\nML (cm),Freq,,ML (cm),Freq\n11,5,,11,2\n13,8,,13,0\n,,,15,10",
    "turned": "Length (cm)\nDate,11,13,15,Total\n2024-01-15,5,8,0,13\n2024-03-15,2,0,10,12\nTotal,7,8,10,25",
    "turned under a caption": "Month,Length class (cm),,\n,10-12,12-14,14-16\nJan-24,5,8,0\nMar-24,2,0,10",
    "turned with a split corner": "Date/Length (cm),11,13,15\n2024-01-15,5,8,0\n2024-03-15,2,0,10",
    "turned with no corner": ",11 cm,13 cm,15 cm\nJan-24,5,8,0\nMar-24,2,0,10",
    "turned with prefixes": "Lengths in mm\nYear,Month,Site,L110,L130,L150\n2024,1,A,5,8,0\n2024,3,A,2,0,10",
    "turned with the year once": "Year,Month,11cm,13cm,15cm\n2024,Jan,5,8,\n,Mar,2,,10",
}
ROWS = {
    "totals": "Date,Length (cm)\n2024-01-20,12.5\n2024-01-20,14\nSubtotal,26.5\n2024-03-17,20.5\nMean,15.7\nSD,4.3\nn,3",
    "totals beside a date written once": "No,Date,Length (cm)\n1,2024-01-20,12.5\n2,,14\nAverage,,13.25\n3,2024-03-17,20.5\nMax,,20.5",
    "a total labelled at the right": "Length (cm),Date,Notes\n12.5,2024-01-20,\n14,,\n13.25,,Mean\n20.5,2024-03-17,",
    "dates on rows of their own": "Date,Length (cm)\n2024-01-20,\n,12.5\n,14\n2024-03-17,\n,20.5",
    "dates as section titles": "Length (cm),Weight (g)\n20 January 2024\n12.5,21\n14,30\nDate: 17/03/2024\n20.5,95",
    "a form for each day": "Date:,2024-01-20\nNo,TL (cm)\n1,12.5\n2,14\n\nDate:,2024-03-17\nNo,TL (cm)\n1,20.5",
    "a header on every page": "Date,TL (cm)\n2024-01-20,12.5\nPage 1 of 2\nDate,TL (cm)\n,14\n2024-03-17,20.5",
    "columns that change": "Date,TL (cm)\n2024-01-20,12.5\n2024-01-20,14\n\nTL (mm),Sex,Date\n205,F,2024-03-17",
    "a unit that changes": "Date,TL (cm)\n2024-01-20,12.5\n2024-01-20,14\nDate,TL (mm)\n2024-03-17,205",
    "a column for each date": "Total length (cm)\n2024-01-20,2024-03-17\n12.5,20.5\n14,",
    "numbered rows under dates": "Lengths (cm)\nNo.,2024-01-20,2024-03-17\n1,12.5,20.5\n2,14,",
    "pairs under dates": "2024-01-20,,2024-03-17,\nTL (cm),W (g),TL (cm),W (g)\n12.5,21,20.5,95\n14,30,,",
    "tables side by side": "Date,TL (cm),,Date,TL (cm)\n2024-01-20,12.5,,2024-03-17,20.5\n2024-01-20,14,,,",
    "fish across": "Date,Length 1 (cm),Length 2 (cm)\n2024-01-20,12.5,14\n2024-03-17,20.5,",
    "fish across by number": "Lengths in cm\nDate,L1,L2,L3\n2024-01-20,12.5,14,\n2024-03-17,20.5,,",
    "a column for each sex": "Date,Male TL (cm),Female TL (cm)\n2024-01-20,12.5,14\n2024-03-17,,20.5",
    "a summary at the right": "Date,TL (cm),,Class (cm),Frequency\n2024-01-20,12.5,,10,2\n2024-01-20,14,,20,1\n2024-03-17,20.5,,,",
    "a summary below": "Date,TL (cm)\n2024-01-20,12.5\n2024-01-20,14\n2024-03-17,20.5\n\nClass (cm),Frequency\n10-15,2\n20-25,1",
    "monthly means below": "Date,TL (cm)\n2024-01-20,12.5\n2024-01-20,14\n2024-03-17,20.5\n\nMonth,Mean length (cm)\nJan 2024,13.25\nMar 2024,20.5",
    "monthly means above": "Month,N,Mean TL (cm)\nJan 2024,2,13.25\nMar 2024,1,20.5\n\nDate,TL (cm)\n2024-01-20,12.5\n2024-01-20,14\n2024-03-17,20.5",
    "a size class beside the length": "Date,Size class (cm),Length (cm)\n2024-01-20,10-15,12.5\n2024-01-20,10-15,14\n2024-03-17,20-25,20.5",
    "footnotes": "Date,TL (cm)\n2024-01-20,12.5\n2024-01-20,14\n2024-03-17,20.5\n\nTL = total length\nSource: field team 2024",
}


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
        "Species: Labeo rohita\nSite:,Kaptai,Gear:,Gillnet\nDate,TL (cm)\n2024-01-20,12\nSite: Halda\n2024-01-20,13"
    )
    assert result.fish[["species", "site", "gillnet"]].values.tolist() == [
        ["Labeo rohita", "Kaptai", True],
        ["Labeo rohita", "Halda", True],
    ]
    assert aside(result) == {5: "not-data"}


def test_words_for_totals_can_be_data():
    file = "Species,Site,Type of length,Length (cm),Date\nMAX,N,total,12,2024-01-20\nSUM,Media Luna,Total length,13,2024-01-20"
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
