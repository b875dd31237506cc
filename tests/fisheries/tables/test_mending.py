"""Cells that hide a layout: classes that became dates, several lengths in one, and dates over three rows."""

import datetime as dt

import pytest

from tests.fisheries.tables.files import THREE, column, fish, reading, refusal, said, workbook

COUNTS = "10,1,2,3\n12,4,5,6\n14,7,0,2\n16,1,0,2"


def table(*labels, corner="Class (cm)"):
    return f"{corner},Jan-24,Feb-24\n" + "\n".join(f"{label},{3 + n},1" for n, label in enumerate(labels))


def midpoints(file, **options):
    return sorted(set(column(file, "length_cm", **options)))


@pytest.mark.parametrize(
    "labels",
    [
        ("08-Jun", "10-Aug", "12-Oct", "Dec-14"),
        ("6-Aug", "8-Oct", "10-Dec", "Dec-14"),
        ("8-Jun", "10-Aug", "12-Oct", "14-Dec"),
        ("06/08/2025", "08/10/2025", "10/12/2025", "01/12/2014"),
        ("6/8/2025", "8/10/2025", "10/12/2025", "12/1/2014"),
        ("08-Jun", "10-Aug", "12-Oct", "12-14"),
        ("45816", "45879", "45942", "12-14"),
    ],
)
def test_classes_are_restored_when_all_or_nearly_all_became_dates(labels):
    result = reading(table(*labels))
    january = [row[1:] for row in fish(result) if row[0] == "2024-01-15"]
    assert january == [(7, 3), (9, 4), (11, 5), (13, 6)]
    assert "as 10-12" in said(result, "class-as-date")


def test_classes_stored_as_dates_in_a_workbook():
    days = [dt.date(2025, 1, 5), dt.date(2025, 6, 10), dt.date(2015, 11, 1), "16-20"]
    book = workbook({"a": [["Length (cm)", "Jan 2024", "Feb 2024"], *([day, 3, 1] for day in days)]})
    assert midpoints(book) == [3, 8, 13, 18]


@pytest.mark.parametrize("last", ["Dec-14", "12-14"])
def test_classes_across_are_restored(last):
    file = f"Month,08-Jun,10-Aug,12-Oct,{last}\nJan-24,1,2,3,4\nFeb-24,2,3,4,5"
    assert midpoints(file, length_unit="cm") == [7, 9, 11, 13]


def test_an_empty_class_that_became_a_date_is_no_title():
    result = reading("Class (cm),Jan-24,Feb-24\n10-Aug,5,2\n12-Oct,3,1\nDec-14,,\n14-16,1,7")
    assert sorted(set(result.fish["length_cm"])) == [9, 11, 13, 15]
    assert not result.set_aside


@pytest.mark.parametrize("labels", [("04-Feb", "07-Apr", "11-Aug", "14-16"), ("12.Mai", "11.Mar", "12.Jun")])
def test_dates_that_make_no_classes_are_refused_with_the_cure(labels):
    assert "Format the column as text" in str(refusal(table(*labels)))


def test_real_dates_that_would_make_classes_stay_dates():
    days = ["2024-02-01", "2024-03-02", "2024-04-03", "2024-05-04"]
    turned = "Length (cm),10-12,12-14\n" + "\n".join(f"{day},1,2" for day in days)
    across = f"Length (cm),{','.join(days)}\n11,1,2,3,4\n13,4,3,2,1"
    spaced = turned.replace("\n", "\n" * 5, 1)
    titled = "Length data,Kaptai\n,TL (cm)\n" + "\n".join(f"{day},12" for day in days)
    for file in (turned, across, spaced, titled):
        assert sorted({row[0] for row in fish(file)}) == days


@pytest.mark.parametrize(
    "cells",
    [("12, 13, 15.5", "14, 16"), ("12 13 15.5", "14 16"), ("12; 13; 15,5", "14;16"), ("12,13,15.5", "14,16")],
)
def test_several_lengths_in_a_cell_are_a_fish_each(cells):
    result = reading(f'date,length_cm\n2024-01-20,"{cells[0]}"\n2024-02-17,"{cells[1]}"\n2024-03-17,17')
    assert result.fish["length_cm"].tolist() == [12, 13, 15.5, 14, 16, 17]
    assert result.fish["row"].tolist() == [2, 2, 2, 3, 3, 4]
    assert "rows 2 and 3" in said(result, "several-lengths")


def test_listed_millimetres_are_not_thousands():
    file = "date,length_mm\n2024-01-20,520 630 750\n2024-01-20,845 960\n2024-01-20,1 050"
    assert column(file, "length_cm") == [52, 63, 75, 84.5, 96, 105]


def test_bare_commas_between_lengths_are_a_question():
    file = "date;length_cm\n2024-01-20;12,13,15\n2024-02-17;14,16"
    assert refusal(file).option == "decimal"
    assert column(file, "length_cm", decimal="point") == [12, 13, 15, 14, 16]
    assert "put spaces between" in str(refusal(file, decimal="comma"))


def test_what_is_of_one_fish_cannot_go_with_several_lengths():
    file = "date,length_cm,{}\n2024-01-20,12 13 15,3\n2024-02-17,14 16,{}"
    assert column(file.format("n", 2), "count") == [1] * 5
    assert "a row of its own" in str(refusal(file.format("Frequency", 7)))
    assert "--column weight=" in str(refusal(file.format("weight_g", 70)))


def test_two_numbers_in_a_cell_are_not_guessed():
    assert "one number in each cell" in str(refusal("date,length_cm\n2024-01-20,12 5\n2024-01-20,14 5"))


@pytest.mark.parametrize(
    "header",
    [
        "Year,2023,2024,2024\nMonth,12,1,1\nDay,12,1,15\nLength (cm),,,",
        "Year,23,24,\nMonth,Dec,Jan,\nDay,12,1,15\nLength (cm),n,n,n",
        "Jour,12,1,15\nMois,12,1,1\nAnnée,2023,2024,2024\nML (cm),,,",
        "Month,12,1,1\nDay,12,1,15\nYear,2023,2024,2024",
        ",2023,2024,\n,12,1,\nLength (cm),12,1,15",
        "Length (cm),12,1,1\n,12,1,15\n,2023,2024,2024",
    ],
)
def test_dates_over_three_rows(header):
    result = reading(f"{header}\n{COUNTS}", length_unit="cm")
    sizes = result.fish.groupby(result.fish["date"].dt.strftime("%Y-%m-%d"))["count"].sum()
    assert sizes.to_dict() == {"2023-12-12": 13, "2024-01-01": 7, "2024-01-15": 13}
    assert not result.set_aside


def test_unlabelled_rows_of_days_and_months_are_not_guessed():
    assert refusal(f"Length (cm),5,11,3\n,1,1,2\n,2024,2024,2024\n{COUNTS}").option == "date_order"


def test_dates_over_three_rows_with_a_fish_in_each_column():
    assert fish("Year,2024,2024,2024\nMonth,1,1,3\nDay,20,20,17\nLength (cm),12.5,14,20.5") == THREE


@pytest.mark.parametrize(
    "head",
    [
        "Kaptai survey,,\n,,\n2024-01-20,2024-02-17,2024-03-23",
        "# Exported: 2025-07-27\n2024-01-20,2024-02-17,2024-03-23",
        "45311,45339,45374",
    ],
)
def test_a_title_that_names_the_lengths_is_not_their_header(head):
    file = f"Lengths in cm,,\n{head}\n12.1,18.3,15.7\n12.8,10.6,18.5\n19.9,10.9,18.0"
    assert fish(file)[::3] == [("2024-01-20", 12.1, 1), ("2024-02-17", 10.6, 1), ("2024-03-23", 15.7, 1)]
