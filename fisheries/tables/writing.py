"""Writes tables for download. Users' text stays text: no cell can run as a formula."""

import csv
import datetime as dt
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain, islice
from typing import Any

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

Rows = Iterable[Sequence[Any]]

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ROWS_A_CHUNK = 2000
_ROWS_A_SHEET = 1_048_575


def neutralise(text: str) -> str:
    """Text that a spreadsheet opening a CSV file will not take for a formula."""
    return "'" + text if _FORMULA.match(text) else text


def csv_chunks(headers: Sequence[str], rows: Rows, *, bom: bool = True) -> Iterator[bytes]:
    """A UTF-8 CSV file in pieces, in flat memory. Excel needs the byte-order mark to see UTF-8."""
    remaining = chain([headers], rows)
    start = "\ufeff" if bom else ""
    while chunk := list(islice(remaining, _ROWS_A_CHUNK)):
        out = io.StringIO()
        csv.writer(out).writerows(map(_csv_cell, row) for row in chunk)
        yield (start + out.getvalue()).encode(errors="replace")
        start = ""


def csv_bytes(headers: Sequence[str], rows: Rows, *, bom: bool = True) -> bytes:
    return b"".join(csv_chunks(headers, rows, bom=bom))


def xlsx_bytes(sheets: Mapping[str, tuple[Sequence[str], Rows]]) -> bytes:
    """A workbook from `{title: (headers, rows)}`. Rows past Excel's limit go on in a further sheet."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for title, (headers, rows) in sheets.items():
        sheet = _add_sheet(book, title, headers)
        for number, row in enumerate(rows):
            if number and number % _ROWS_A_SHEET == 0:
                sheet = _add_sheet(book, title, headers)
            sheet.append([_xlsx_cell(sheet, cell) for cell in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _add_sheet(book: Any, title: str, headers: Sequence[str]) -> Any:
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    name = re.sub(r"[\[\]:*?/\\]", " ", _NOT_IN_XML.sub("", title)).strip("' ")[:28]
    sheet = book.create_sheet(name or "Sheet")  # not translated
    sheet.freeze_panes = "A2"
    cells = [_text_cell(sheet, str(header)) for header in headers]
    for number, cell in enumerate(cells, 1):
        cell.font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(number)].width = min(max(len(cell.value) + 3, 13), 50)
    sheet.append(cells)
    return sheet


def _plain(value: Any) -> Any:
    """None, a number, a date or text."""
    if hasattr(value, "item"):  # a numpy scalar
        value = value.item()
    if isinstance(value, float | Decimal):
        return value if math.isfinite(value) else None
    if isinstance(value, dt.date):
        return value if value == value else None  # pandas's NaT is a date unequal to itself
    return value if value is None or isinstance(value, int | str) else str(value)


def _csv_cell(value: Any) -> Any:
    kind = type(value)  # the usual kinds first, since an export has millions of cells
    if value is None or kind is int or (kind is float and math.isfinite(value)):
        return value
    if kind is not str and kind is not bool:
        value = _plain(value)
    if isinstance(value, str):
        return neutralise(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    return value.isoformat() if isinstance(value, dt.date) else value


def _xlsx_cell(sheet: Any, value: Any) -> Any:
    value = _plain(value)
    if isinstance(value, dt.datetime) and value.tzinfo:  # Excel has no time zones
        return value.astimezone(dt.UTC).replace(tzinfo=None)
    return _text_cell(sheet, value) if isinstance(value, str) and value else value


def _text_cell(sheet: Any, text: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("", text))
    cell.data_type = "s"
    if _FORMULA.match(text):
        cell.quotePrefix = True  # stays text when the cell is edited, too
    return cell
