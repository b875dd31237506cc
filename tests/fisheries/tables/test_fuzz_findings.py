"""Inputs on which fuzzing once ended the reader with a traceback."""

from fisheries.tables import merge
from tests.fisheries.tables.files import aside, reading, refusal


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
