import contextlib
import csv
import datetime as dt
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fisheries.tables import ReadError, merge
from fisheries.tables.cells import Grid
from fisheries.tables.describing import describe
from fisheries.tables.files.bulk import split_in_bulk
from tests.fisheries.tables.files import fish, reading

DAYS = st.dates(dt.date(1990, 1, 1), dt.date(2025, 12, 31))
FISH = st.lists(st.tuples(DAYS, st.integers(100, 199)), min_size=1, max_size=12)  # lengths in mm
STYLES = st.fixed_dictionaries(
    {
        "separator": st.sampled_from(",;\t|"),
        "mark": st.sampled_from(".,"),
        "ending": st.sampled_from(["\n", "\r\n", "\r"]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        "dates": st.sampled_from(["%Y-%m-%d", "%d %b %Y", "%B %d, %Y", "%Y%m%d"]),
        "unit": st.sampled_from(["cm", "mm"]),
        "title": st.sampled_from([[], [["Campagne de pêche"], []]]),
        "turned": st.booleans(),
    }
)
CELLS = st.sampled_from(
    [
        *(
            "",
            "",
            "12",
            "13,5",
            "0",
            "-999",
            "1,250",
            "1e9",
            "10-12",
            "12-14",
            "40+",
            "<5",
            "NA",
            "Total",
            '"',
        ),
        *("2024-01-20", "01/02/2024", "Jan-24", "Feb", "2024", "2004/05", "date", "Year", "Month", "cm", "n"),
        *(
            "length_cm",
            "TL",
            "weight_g",
            "Catch (t)",
            "Effort",
            "species",
            "Males",
            "Lower limit (mm)",
            "Site:",
        ),
    ]
)


def written(rows, style):
    out = io.StringIO()
    csv.writer(out, delimiter=style["separator"], lineterminator=style["ending"]).writerows(
        style["title"] + rows
    )
    return out.getvalue().encode(style["encoding"])


def length(mm, style):
    return str(mm if style["unit"] == "mm" else mm / 10).replace(".", style["mark"])


@given(FISH, STYLES)
def test_fish_come_back_however_they_are_written(caught, style):
    rows = [["Date", f"Longueur ({style['unit']})"]]
    rows += [[day.strftime(style["dates"]), length(mm, style)] for day, mm in caught]
    file = written([row[::-1] for row in rows] if style["turned"] else rows, style)
    assert fish(file) == sorted((day.isoformat(), mm / 10, 1) for day, mm in caught)


@given(
    st.dictionaries(DAYS, st.lists(st.integers(1, 500), min_size=4, max_size=4), min_size=1, max_size=5),
    STYLES,
)
def test_a_table_comes_back_either_way_up(samples, style):
    classes = [105, 115, 125, 135]
    rows = [[f"Length ({style['unit']})", *(length(mm, style) for mm in classes)]]
    rows += [[day.strftime(style["dates"]), *counts] for day, counts in samples.items()]
    file = written(rows if style["turned"] else list(zip(*rows, strict=True)), style)
    expected = [
        (str(day), mm / 10, n)
        for day, counts in samples.items()
        for mm, n in zip(classes, counts, strict=True)
    ]
    assert fish(file) == sorted(expected)


@settings(max_examples=8)
@given(FISH)
def test_the_same_fish_in_mm_and_in_cm_make_one_snapshot(caught):
    files = [
        f"date,length_{unit}\n" + "".join(f"{day},{mm / per}\n" for day, mm in caught)
        for unit, per in (("mm", 1), ("cm", 10))
    ]
    assert len({merge([reading(file)]).digest for file in files}) == 1


@given(st.lists(st.dates(dt.date(2020, 1, 1), dt.date(2024, 12, 31)), min_size=1, max_size=4), st.booleans())
def test_a_date_order_is_right_or_asked(days, day_first):
    file = "date,length_cm\n" + "".join(
        f"{day:{'%d/%m/%Y' if day_first else '%m/%d/%Y'}},12\n" for day in days
    )
    if all(day.day <= 12 for day in days) and any(day.day != day.month for day in days):
        with pytest.raises(ReadError, match="--date-order"):
            reading(file)
    else:
        assert [day for day, *_ in fish(file)] == sorted(map(str, days))


@settings(max_examples=50)
@given(st.lists(st.tuples(CELLS, CELLS, CELLS), max_size=6))
def test_every_row_is_read_or_named(rows):
    rows = [("date", "length_cm", "weight_g"), ("2024-01-20", "12", "20"), *rows]
    out = io.StringIO()
    csv.writer(out, delimiter=";").writerows(rows)
    with contextlib.suppress(ReadError):
        result = reading(out.getvalue())
        accounted = {*result.fish["row"], *result.landings["row"], *(row.row for row in result.set_aside)}
        assert {number for number, row in enumerate(rows[1:], 2) if any(row)} <= accounted | result_headers(
            result
        )


def result_headers(result):
    """A later row may have been read as a further header, which a finding then says."""
    text = " ".join(
        f.message for f in result.findings if f.code in ("further-table", "table-not-read", "empty-sample")
    )
    return set(range(2, 9)) if text else set()


@settings(max_examples=80)
@given(st.lists(st.lists(CELLS, min_size=1, max_size=4), max_size=6))
def test_any_jumble_gives_a_result_or_a_message(rows):
    with contextlib.suppress(ReadError):
        result = reading("\n".join(";".join(row) for row in rows))
        json.dumps(result.to_json(), allow_nan=False)
        assert describe(result)
        assert (result.fish["length_cm"] > 0).all()
        merge([result])


@settings(max_examples=150)
@given(
    st.lists(
        st.sampled_from(["a", "12", " ", ",", ",", "\n", "\n", "\r\n", '"', '"b,c"', '"d\ne"', "é"]),
        min_size=1,
        max_size=14,
    )
)
def test_large_files_are_split_as_small_ones_are(parts):
    text = "".join(parts)
    if quick := split_in_bulk(text.encode(), "", ","):
        plain = Grid.from_rows("", csv.reader(io.StringIO(text, newline=""), skipinitialspace=True))
        assert quick.widths.tolist() == plain.widths.tolist()
        assert [quick.row(row) for row in range(len(quick))] == [plain.row(row) for row in range(len(plain))]
