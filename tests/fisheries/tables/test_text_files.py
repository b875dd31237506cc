import gzip

import pytest

from tests.fisheries.tables.files import THREE, archive, aside, column, fish, reading, refusal

PLAIN = "date,length_cm\n2024-01-20,12.5\n2024-01-20,14\n2024-03-17,20.5\n"
FORMS = {
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "doubled returns": PLAIN.replace("\n", "\r\r\n"),
    "no last line end": PLAIN.strip(),
    "DOS end of file": PLAIN + "\x1a",
    "tabs": PLAIN.replace(",", "\t"),
    "semicolons and decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": PLAIN.replace(",", "\t").replace(".", ","),
    "spaces and decimal commas": PLAIN.replace(",", " ").replace(".", ","),
    "padded commas": PLAIN.replace(",", " , "),
    "separator line": "sep=;\n" + PLAIN.replace(",", ";"),
    "trailing separators": PLAIN.replace("\n", ",,,\n"),
    "separator after the data only": PLAIN.replace("5\n", "5,\n").replace("4\n", "4,\n"),
    "whole lines quoted": "".join(f'"{line}"\n' for line in PLAIN.splitlines()),
    "comments": "# Lake survey, north; shore\n# by the field team\n" + PLAIN,
    "quoted decimal commas": 'date,length_cm\n2024-01-20,"12,5"\n2024-01-20,14\n2024-03-17,"20,5"',
    "a comma in a semicolon header": "date;length, cm\n2024-01-20;12,5\n2024-01-20;14,0\n2024-03-17;20,5",
    "lined up": "Sampling date   Total length (cm)\n20 Jan 2024     12.5\n20 Jan 2024     14\n"
    "17 Mar 2024     20.5",
    "single spaces": "Date Length (cm)\n2024-01-20 12.5\n2024-01-20 14\n2024-03-17 20.5",
    "Markdown": "| date | length_cm |\n|---|---|\n| 2024-01-20 | 12.5 |\n| 2024-01-20 | 14 |\n"
    "| 2024-03-17 | 20.5 |",
    "R's write.table": '"date" "length_cm"\n"1" "2024-01-20" 12.5\n"2" "2024-01-20" 14\n'
    '"3" "2024-03-17" 20.5',
    "R's write.csv": '"","date","length_cm"\n"1",2024-01-20,12.5\n"2",2024-01-20,14\n"3",2024-03-17,20.5',
    "a note over two lines": 'date,length_cm,note\n2024-01-20,12.5,"torn\nfin"\n2024-01-20,14,\n'
    "2024-03-17,20.5,",
    "a header over two lines": PLAIN.replace("length_cm", '"Length\n(cm)"'),
    "a note with no header": PLAIN.replace("14\n", "14,torn fin\n"),
    "cells kept as text": PLAIN.replace("12.5", '="12.5"').replace("20.5", "'20.5"),
    "files joined end to end": "date,length_cm\n2024-01-20,12.5\n2024-01-20,14\n\ufeffdate,length_cm\n"
    "2024-03-17,20.5",
    "a stray NUL": PLAIN.replace("14", "14\x00"),
    "a code fence": "```\nlength_cm,date\n12.5,20240120\n14,20240120\n20.5,20240317\n```",
    "Bengali digits": PLAIN.replace("12.5", "১২.৫").replace("2024-03-17", "২০২৪-০৩-১৭"),
    "a web page": "<html><table><tr><th>Date<th>Length (cm)<tr><td rowspan=2>2024-01-20<td>12.5<tr><td>14"
    "<tr><td>2024-03-17</td><td>20.5&nbsp;</td></tr></table>",
    "gzip": gzip.compress(PLAIN.encode()),
    "zip": archive({"data/fish.csv": PLAIN, "__MACOSX/data/._fish.csv": "\x00\x05"}),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_same_fish_in_any_form(form):
    assert fish(FORMS[form]) == THREE


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"],
)
def test_accents_survive_any_usual_encoding(encoding):
    text = "Date;Espèce;Lieu;Longueur (cm)\n20/01/2024;Mérou;São Tomé;12,5\n"
    result = reading(text.encode(encoding)).fish
    assert result.loc[0, ["species", "site"]].tolist() == ["Mérou", "São Tomé"]


def test_rows_in_two_encodings():
    file = "site,length_cm\nSão Tomé,12\n".encode() + "São Tomé,13".encode("cp1252")
    assert column(file, "site") == ["São Tomé"] * 2


def test_an_encoding_can_be_named():
    assert column("site,length_cm\nДон,12".encode("cp1251"), "site", encoding="cp1251") == ["Дон"]
    assert refusal(PLAIN, encoding="klingon").option == "encoding"


def test_one_column_with_decimal_commas():
    assert column("Longueur (cm)\n12,5\n14\n20,5", "length_cm") == [12.5, 14, 20.5]


def test_an_unquoted_decimal_comma_does_not_shift_the_cells():
    result = reading("date,length_cm,weight_g\n2024-01-20,12,5,21\n2024-01-20,14,30\n2024-01-20,15,33")
    assert aside(result) == {2: "extra-cells"}
    assert "decimal comma" in str(refusal("date,length_cm\n2024-01-20,12,5\n2024-01-20,14,5"))


def test_a_stray_quotation_mark_cannot_swallow_rows():
    file = 'date,length_cm,note\n2024-01-20,12,"big\n2024-01-20,13,\n2024-01-20,14,\n'
    assert "Row 2 opens a quotation mark" in str(refusal(file))


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    assert column("Title\n\ndate,length_cm\n\n2024-01-20,12\n\n2024-01-20,13", "row") == [5, 7]


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (b"", "empty"),
        (b" \n,,\n", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n", "picture"),
        (b'[{"length": 1}]', "JSON"),
        (bytes(range(256)) * 4, "neither text nor a spreadsheet"),
        (b"PK\x03\x04 cut short", "damaged"),
        (gzip.compress(PLAIN.encode())[:-12], "damaged"),
        (archive({"word/document.xml": "<w/>"}), "no CSV file or workbook"),
        (gzip.compress(gzip.compress(PLAIN.encode())), "inside an archive"),
        (b"<html><p>Please log in</p></html>", "no table"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_named(file, cause):
    assert cause in str(refusal(file))


def test_a_large_file_keeps_its_row_numbers():
    result = reading('Title\n\n"date","length_cm"\r\n' + '"2024-01-20",12.5\r\n' * 20_000 + "2024-01-20,lost")
    assert (len(result.fish), aside(result)) == (20_000, {20_004: "unreadable-length"})
