"""Counts under an unknown header, and the columns that only look like them."""

import pytest

from fisheries.tables import ReadOptions, read
from tests.fisheries.tables.files import column, content, reading, refusal, said

ONCE = (14, 11, 16, 12, 13, 18, 15, 17)
COUNTS = (7, 2, 3, 5, 12, 1, 4, 2)
SINGLE = (14, 12, 14, 13, 12, 15, 14, 13)


def file_of(header, lengths, values, months=(1, 2, 3)):
    rows = [f"2024-0{month}-20,{a},{b}" for month in months for a, b in zip(lengths, values, strict=True)]
    return "\n".join([f"date,length_cm,{header}", *rows])


@pytest.mark.parametrize("header", ["x", "Jumlah tangkapan", "Fish", "সংখ্যা"])
def test_unknown_counts_beside_unsorted_lengths_are_a_question(header):
    file = file_of(header, ONCE, COUNTS)
    question = refusal(file)
    assert (question.option, question.suggestion) == ("columns.count", header)
    answers = [ReadOptions().answered(question.option, choice) for choice in question.choices]
    assert [read(content(file), options=answer).summary()["fish"] for answer in answers] == [108, 24]


@pytest.mark.parametrize("header", ["Jumlah ikan", "Qty fish"])
def test_known_counts_beside_unsorted_lengths_are_read(header):
    assert sum(column(file_of(header, ONCE, COUNTS), "count")) == 108


def test_too_few_rows_to_be_sure_give_a_warning():
    result = reading(file_of("x", ONCE[:6], COUNTS[:6], months=[1]))
    assert "--column count=HEADER" in said(result, "counts-not-read")


@pytest.mark.parametrize(
    ("header", "lengths", "values"),
    [
        ("x", SINGLE, COUNTS),
        ("x", ONCE, range(1, 9)),
        ("x", ONCE, (3, 3, 3, 3, 7, 7, 7, 7)),
        ("x", ONCE, (2, 1, 3, 1, 2, 4, 3, 4)),
        ("Tag", ONCE, COUNTS),
        ("Age", ONCE, COUNTS),
        ("Station", ONCE, COUNTS),
    ],
)
def test_ids_stations_and_ages_pass_quietly(header, lengths, values):
    result = reading(file_of(header, lengths, values, months=(1, 2)))
    assert result.summary()["fish"] == 16
    assert not said(result, "counts-not-read")


@pytest.mark.parametrize("header", ["Frequency", "n"])
def test_small_counts_beside_classes_are_no_running_number(header):
    assert sum(column(file_of(header, range(10, 16), (1, 4, 1, 2, 3, 1), months=[1]), "count")) == 12


@pytest.mark.parametrize("cell", ["", "IIII"])
def test_a_count_column_with_no_numbers_is_warned_of(cell):
    result = reading(file_of("Frequency", ONCE, [cell] * 8))
    assert result.summary()["fish"] == 24
    assert 'no numbers under "Frequency"' in said(result, "counts-not-read")
