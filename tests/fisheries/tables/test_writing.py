import csv
import datetime as dt
import io

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook

from fisheries.tables.writing import csv_bytes, csv_chunks, xlsx_bytes

FORMULAS = ["=1+1", "+1", "-1+A1", "@SUM(A1)", " =1", "\t=1", "＝1"]


@pytest.mark.parametrize("text", FORMULAS)
def test_text_in_csv_cannot_run(text):
    rows = list(csv.reader(io.StringIO(csv_bytes([text], [[text]]).decode("utf-8-sig"))))
    assert rows == [["'" + text]] * 2


def test_text_in_xlsx_stays_text():
    book = load_workbook(
        io.BytesIO(xlsx_bytes({"a/b": (["=A1"], [[text] for text in [*FORMULAS, "bell\x07"]])}))
    )
    cells = book["a b"]["A"]
    assert [cell.value for cell in cells] == ["=A1", *FORMULAS, "bell"]
    assert {cell.data_type for cell in cells} == {"s"}


def test_numbers_and_dates_stay_what_they_are():
    row = [-1.5, np.int64(3), np.nan, pd.NaT, dt.date(2024, 1, 20), True, None]
    assert csv_bytes("abcdefg", [row], bom=False).splitlines()[1] == b"-1.5,3,,,2024-01-20,true,"


def test_csv_streams_without_reading_all_rows():
    rows = iter([[n] for n in range(10_000)])
    next(csv_chunks(["n"], rows))
    assert next(rows) < [5000]
