"""Builds small files, and gives what was read of them in a form that is easy to compare."""

import io
import textwrap
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook

from fisheries.tables import ReadError, ReadOptions, read

# The fish of most files here, as (date, length in cm, count).
THREE = [("2024-01-20", 12.5, 1), ("2024-01-20", 14.0, 1), ("2024-03-17", 20.5, 1)]


def forms(name):
    """The small files in a text file beside this one, each under a line `== title`."""
    parts = ("\n" + Path(__file__).with_name(name).read_text(encoding="utf-8")).split("\n== ")[1:]
    return dict(part.rstrip().split("\n", 1) for part in parts)


def content(file):
    return file if isinstance(file, bytes) else textwrap.dedent(file).removeprefix("\n").encode()


def reading(file, **options):
    return read(content(file), "file", ReadOptions(**options))


def fish(file, **options):
    frame = (reading(file, **options) if isinstance(file, str | bytes) else file).fish
    frame = frame[frame["count"] > 0].assign(day=frame["date"].dt.strftime("%Y-%m-%d").fillna(""))
    return sorted(zip(frame["day"], frame["length_cm"], frame["count"], strict=True))


def column(file, name, **options):
    values = reading(file, **options).fish[name]
    return values.astype(object).where(values.notna(), None).tolist()


def refusal(file, **options):
    with pytest.raises(ReadError) as raised:
        reading(file, **options)
    return raised.value


def said(result, code):
    return " ".join(finding.message for finding in result.findings if finding.code == code)


def aside(result):
    return {row.row: row.code for row in result.set_aside}


def workbook(sheets, change=None):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def archive(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, file in members.items():
            packed.writestr(name, content(file))
    return out.getvalue()


def ods(rows_xml):
    office = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{office}:{name}:1.0"' for name in ("office", "table", "text"))
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{office}:manifest:1.0"/>',
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Fish">{rows_xml}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )
