import datetime as dt
import io
import zipfile

import pytest
import xlwt

from fisheries.tables import ReadError, limits, read
from tests.fisheries.tables.files import (
    THREE,
    archive,
    aside,
    column,
    fish,
    ods,
    reading,
    refusal,
    said,
    workbook,
)

JANUARY, MARCH = dt.date(2024, 1, 20), dt.datetime(2024, 3, 17, 6, 30)
DATA = [["Date", "Length (cm)"], [JANUARY, 12.5], [JANUARY, 14], [MARCH, 20.5]]


def test_notes_lists_and_summaries_are_passed_over():
    sheets = {
        "Read me": [
            ["Column", "Meaning"],
            ["Date", "Day of landing"],
            ["Length (cm)", "To the nearest 0.5"],
            ["Rows", 3],
        ],
        "Empty": [],
        "Summary": [["Month", "N", "Mean length (cm)", "Max length (cm)"], ["Jan 2024", 2, 13.25, 14]],
        "Pivot": [["Length (cm)", "Jan 2024", "Mar 2024"], ["10-15", 2, 0], ["20-25", 0, 1]],
        "Data": DATA,
    }
    result = reading(workbook(sheets))
    assert fish(result) == THREE
    assert "Summary" in said(result, "sheet-not-read")
    assert "Pivot" in said(result, "table-not-read")


def test_a_sheet_for_each_date():
    sheets = {"20 Jan 2024": [["TL (cm)"], [12.5], [14]], "17-03-2024": [["TL (mm)"], [205], ["lost"]]}
    result = reading(workbook(sheets))
    assert fish(result) == THREE
    assert [(row.sheet, row.row) for row in result.set_aside] == [("17-03-2024", 3)]


def test_sheets_that_may_be_different_species_are_asked_about():
    file = workbook({"Hilsa": DATA, "Rohu": [DATA[0], [JANUARY, 40], [MARCH, 41]]})
    assert refusal(file).choices == ("Hilsa", "Rohu", "*")
    assert fish(file, sheet="hilsa") == THREE
    assert len(fish(file, sheet="*")) == 5
    assert 'no sheet "Cod"' in str(refusal(file, sheet="Cod"))


def test_a_copy_of_a_sheet_is_not_counted_twice():
    assert "same fish" in str(refusal(workbook({"Sheet1": DATA, "Sheet2": DATA[:3]})))


def test_sheets_of_each_sex_and_of_landings_are_read_together():
    sheets = {"Males": DATA[:2], "Females": [DATA[0], *DATA[2:]], "Catch": [["Year", "Catch (t)"], [2024, 2]]}
    result = reading(workbook(sheets))
    assert result.fish["sex"].tolist() == ["male", "female", "female"]
    assert result.landings["catch_kg"].tolist() == [2000]


def test_a_hidden_sheet_is_named_and_not_read():
    file = workbook({"Data": DATA, "Old": DATA}, lambda book: setattr(book["Old"], "sheet_state", "hidden"))
    result = reading(file)
    assert fish(result) == THREE
    assert "Old" in said(result, "sheet-not-read")


def test_an_error_cell_is_not_a_blank():
    table = [[], [None, "Length (cm)", "Jan 2024"], [None, 11, "#DIV/0!"], [None, 13, 4]]
    assert '3 ("#DIV/0!"' in said(reading(workbook({"Table": table})), "unreadable-count")
    once = [DATA[0], DATA[1], [None, 13], ["#REF!", 14]]
    assert aside(reading(workbook({"Fish": once}))) == {4: "unreadable-date"}


def test_stored_numbers_are_not_in_doubt():
    rows = [["Length (cm)", "Weight (kg)"], ["45,5", 1.234], [0.1 + 0.2 + 40, 1.125]]
    assert column(workbook({"Fish": rows}), "weight_g") == [1234, 1125]


def test_a_date_shown_as_a_month_is_its_15th():
    def show_months(book):
        for cell in book["Table"][1][1:]:
            cell.number_format = "mmm-yy"

    table = {"Table": [["Length (cm)", dt.date(2024, 1, 1), dt.date(2024, 2, 1)], [11, 1, 0], [13, 0, 1]]}
    assert [day for day, *_ in fish(workbook(table, show_months))] == ["2024-01-15", "2024-02-15"]
    assert [day for day, *_ in fish(workbook(table))] == ["2024-01-01", "2024-02-01"]


def test_ranges_that_a_spreadsheet_made_into_dates_are_restored_if_they_fit():
    table = [["Length class (cm)", "Jan 2024"], [dt.date(2024, 6, 10), 2], ["16-20", 4], ["21-25", 1]]
    assert [length for _, length, _ in fish(workbook({"Table": table}))] == [8, 18, 23]
    table[1][0] = dt.date(2024, 6, 1)
    assert aside(reading(workbook({"Table": table}))) == {2: "unreadable-length"}


def test_csv_lines_pasted_in_one_column():
    lines = [["date;length_cm"], ["2024-01-20;12,5"], ["2024-01-20;14"], ["2024-03-17;20,5"]]
    assert fish(workbook({"Fish": lines})) == THREE


def test_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Fish")
    for row, (date, length) in enumerate(DATA, 2):
        sheet.write(row, 1, date, xlwt.easyxf(num_format_str="dd/mm/yyyy"))
        sheet.write(row, 2, length)
    book.save(out := io.BytesIO())
    assert fish(out.getvalue()) == THREE
    assert column(out.getvalue(), "row") == [4, 5, 6]


def ods_row(*cells, repeat=1):
    return f'<table:table-row table:number-rows-repeated="{repeat}">{"".join(cells)}</table:table-row>'


def ods_text(text):
    return f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'


def test_ods_with_repeated_rows():
    date = '<table:table-cell office:value-type="date" office:date-value="2024-01-20"/>'
    length = '<table:table-cell office:value-type="float" office:value="12.5"/>'
    rows = ods_row(ods_text("Date"), ods_text("TL (cm)")) + ods_row(date, length, repeat=2)
    blank = ods_row('<table:table-cell table:number-columns-repeated="1024"/>', repeat=1_048_000)
    assert fish(ods(rows + blank)) == [THREE[0]] * 2


def test_excel_2003_xml():
    cells = [("Date", "TL (cm)"), ("2024-01-20T00:00:00.000", "12.5")]
    rows = "".join(
        f'<Row><Cell><Data>{a}</Data></Cell><Cell ss:Index="3"><Data>{b}</Data></Cell></Row>'
        for a, b in cells
    )
    file = f'<?xml version="1.0"?><Workbook><Worksheet ss:Name="Fish">{rows}</Worksheet></Workbook>'
    assert fish(file) == THREE[:1]


def with_sheet(change):
    source = zipfile.ZipFile(io.BytesIO(workbook({"Fish": DATA})))
    parts = {name: source.read(name) for name in source.namelist()}
    return archive(parts | {"xl/worksheets/sheet1.xml": change(parts["xl/worksheets/sheet1.xml"])})


@pytest.mark.parametrize(("place", "cause"), [("XFD1048576", "columns"), ("AZ1000000", "cells")])
def test_a_stray_cell_far_away_is_refused(place, cause):
    stray = f'<row><c r="{place}"><v>1</v></c></row></sheetData>'.encode()
    assert cause in str(refusal(with_sheet(lambda xml: xml.replace(b"</sheetData>", stray))))


def test_a_workbook_that_ends_its_parser_does_not_end_the_reader():
    unseen = b"<row><c r='XFD1048576'><v>1</v></c></row></sheetData>"
    assert "past the limits" in str(refusal(with_sheet(lambda xml: xml.replace(b"</sheetData>", unseen))))


def test_damaged_workbooks_are_refused():
    assert "damaged" in str(refusal(with_sheet(lambda xml: xml[: len(xml) // 2])))
    assert "damaged" in str(refusal(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)))


@pytest.mark.parametrize(
    ("limit", "file", "cause"),
    [
        ("MAX_FILE_BYTES", "length_cm\n12", "The file is"),
        ("MAX_ROWS", "length_cm\n12\n13\n14", "rows"),
        ("MAX_COLUMNS", "length_cm,a,b\n12", "columns"),
        ("MAX_CELLS", "length_cm,a\n12,1", "cells"),
        ("MAX_SET_ASIDE", "length_cm\n12\nNA\nNA\nNA", "cannot be used"),
        ("MAX_SHEETS", archive(dict.fromkeys(("a.csv", "b.csv", "c.csv"), "x")), "sheets"),
        ("MAX_UNPACKED_BYTES", workbook({"Fish": DATA}), "unpacks to"),
    ],
    ids=lambda value: value if str(value).startswith("MAX") else "",
)
def test_each_limit_refuses(monkeypatch, limit, file, cause):
    monkeypatch.setattr(limits, limit, 2)
    assert cause in str(refusal(file))


def test_a_path_that_is_no_file(tmp_path):
    with pytest.raises(ReadError, match="folder"):
        read(tmp_path)
    with pytest.raises(ReadError, match="cannot be opened"):
        read(tmp_path / "absent.csv")
