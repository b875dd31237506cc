"""Looks into a workbook's XML for what its parser does not tell: error cells, formats, and stray cells."""

import html
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce

from fisheries.tables import limits

_PIECE = 4 * 1024**2
_SMALL_PART = 8 * 1024**2
_ERROR_CELL = re.compile(rb'<(?:\w+:)?c ([^<>]*\bt="e"[^<>]*)>(?:[^#]{0,2000}?>(#[\w/!?]{1,12})<)?')
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3})\d+"[^<>/]*><(?!/)')
_PLACE = re.compile(rb'\br="([A-Z]{1,3})(\d{1,7})"')
_BUILT_IN_MONTH_FORMAT = "17"  # mmm-yy


@dataclass(frozen=True)
class Details:
    """`errors` is by sheet, row and column. `shows_months` says that a date format in use has no day."""

    errors: dict[str, dict[int, dict[int, str]]] = field(default_factory=dict)
    shows_months: bool = False


def xlsx_details(archive: zipfile.ZipFile) -> Details:
    targets = {  # not translated
        link.get("Id"): link.get("Target", "")
        for link in _tags(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    sheets = _tags(archive, "xl/workbook.xml", "sheet")
    limits.check_sheets(len(sheets))
    errors = {}
    for sheet in sheets:
        target = targets.get(sheet.get("id"), "")
        errors[sheet.get("name", "")] = _scan(
            archive, target[1:] if target.startswith("/") else f"xl/{target}"
        )
    monthly = {_BUILT_IN_MONTH_FORMAT} | {
        style.get("numFmtId")
        for style in _tags(archive, "xl/styles.xml", "numFmt")
        if _is_monthly(style.get("formatCode", ""))
    }
    return Details(
        errors, any(style.get("numFmtId") in monthly for style in _tags(archive, "xl/styles.xml", "xf"))
    )


def _is_monthly(code: str) -> bool:
    letters = set(re.sub(r'\[[^\]]*\]|"[^"]*"|\\.', "", code).lower())
    return {"m", "y"} <= letters and "d" not in letters


def _tags(archive: zipfile.ZipFile, part: str, tag: str) -> list[dict[str, str]]:
    """The attributes of each such tag, without their prefixes."""
    if part not in archive.namelist():
        return []
    with archive.open(part) as stream:
        text = stream.read(_SMALL_PART).decode(errors="replace")
    return [
        {name: html.unescape(value) for name, value in re.findall(r'\b(\w{1,40})="([^"]*)"', attributes)}
        for attributes in re.findall(rf"<(?:\w{{1,9}}:)?{tag} ([^<>]*)>", text)
    ]


def _scan(archive: zipfile.ZipFile, part: str) -> dict[int, dict[int, str]]:
    """A sheet's error cells. Refuses a sheet whose values reach past the limits, before it is parsed."""
    errors: dict[int, dict[int, str]] = {}
    rows = columns = 1
    for piece in _pieces(archive, part) if part in archive.namelist() else ():
        columns = max(columns, 1 + max(map(_column, set(_FAR_CELL.findall(piece))), default=0))
        last = _PLACE.match(
            piece, piece.rfind(b' r="', 0, max(piece.rfind(b"v>"), piece.rfind(b"is>"), 0)) + 1
        )
        rows = max(rows, int(last[2]) if last else 0)
        limits.check_shape(rows, columns)
        for attributes, text in _ERROR_CELL.findall(piece) if b't="e"' in piece else ():
            if place := _PLACE.search(attributes):
                errors.setdefault(int(place[2]) - 1, {})[_column(place[1])] = text.decode() or "#VALUE!"
    return errors


def _pieces(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """The part in pieces that overlap by more than a cell."""
    with archive.open(part) as stream:
        before = b""
        while piece := stream.read(_PIECE):
            yield before + piece
            before = piece[-4096:]


def _column(letters: bytes) -> int:
    return reduce(lambda number, letter: number * 26 + letter - 64, letters, 0) - 1
