"""Inputs on which fuzzing once ended the reader with a traceback."""

import pytest

from fisheries.tables import merge
from tests.fisheries.tables.files import aside, fish, reading, refusal


def test_more_fishing_days_than_a_month_has():
    result = reading("date;Catch (t);Fishing days in month\n2024-01-20;12;14\n2024-02-20;1;45311")
    assert aside(result) == {3: "too-many-days"}
    assert merge([result]).landings["catch_kg"].tolist() == [12_000 * 14]


def test_dates_over_numbers_beside_one_column_of_weights():
    assert refusal("2024-01-20;2024-02-20;weight_g\n12;13;20\n14;12.5;21").option == "columns.length"
    assert refusal("1e9;12;weight_g\n2024-01-20;12;13;Gear;;13\n\n20/01/24;14;12.5\n").option


def test_a_sampled_month_with_no_fishing_days():
    result = reading("date;Catch (kg);Fishing days in month\n2024-01-20;10;14\n2024-01-22;20;\n2024-02-20;1;")
    assert aside(result) == {4: "no-fishing-days"}
    assert merge([result]).landings["catch_kg"].tolist() == [15 * 14]


@pytest.mark.parametrize("months", [("01/03/2024", "01/04/2024"), ("03/01/2024", "04/01/2024")])
def test_months_stored_as_their_first_day_in_either_order(months):
    file = f"Month,Day,length_cm\n{months[0]},20,12\n{months[1]},9,14"
    assert [row[0] for row in fish(file)] == ["2024-03-20", "2024-04-09"]


@pytest.mark.parametrize("month", ["14/13/2024", "03/04/2024"])
def test_a_month_cell_that_names_no_one_month(month):
    result = reading(f"Month,Day,length_cm\nMar 2024,20,12\nApr 2024,9,14\n{month},9,13")
    assert aside(result) == {4: "unreadable-date"}


@pytest.mark.filterwarnings("error")
def test_landings_of_which_no_row_lines_up():
    file = "\nCatch (t)\nYear,12 13 15\n\n\n\n\n\n\nJan,Feb,Mar,Total\n2023,1,2,4,7\n2024,3,1,1,5\n"
    assert "do not line up" in str(refusal(file))


@pytest.mark.filterwarnings("error")
def test_a_list_of_lengths_under_a_header_with_a_stray_row():
    file = "Site,length_cm,Effort\n\nlength_cm\n14,12 13 15\n"
    assert [row[1] for row in fish(file)] == [12, 13, 15]


def test_three_lengths_under_no_header_are_no_date():
    assert fish("length_cm\n14,12 13 15\n") == [("", 14, 1)]
