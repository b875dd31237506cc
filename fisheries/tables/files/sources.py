"""Opens a file of any kind, by its content and not its name."""

import gzip
import io
import lzma
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path, PurePosixPath

from fisheries.tables import limits
from fisheries.tables.cells import Grid
from fisheries.tables.errors import ReadError
from fisheries.tables.files.decoding import to_utf8
from fisheries.tables.files.delimited import read_delimited, split_single_column
from fisheries.tables.files.forms import join_repeats
from fisheries.tables.files.markup import is_markup, read_markup
from fisheries.tables.files.workbook_xml import Details, xlsx_details
from fisheries.tables.files.workbooks import read_workbook
from fisheries.tables.log import Log
from plugins.language import _

Source = Path | str | bytes

_ZIP, _OLD_OFFICE, _GZIP = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b"
_TABLES = (".csv", ".tsv", ".tab", ".txt", ".dat", ".xlsx", ".xls", ".ods")
_OTHER_KINDS = {
    (b"%PDF",): _("The file is a PDF document, not a table."),
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8"): _("The file is a picture, not a table."),
    (b"{\\rtf",): _("The file is a word-processor document, not a table."),
    (b"Rar!", b"7z\xbc\xaf"): _("The file is a RAR or 7z archive, not a table."),
    (b"SQLite format", b"\x00\x01\x00\x00Standard"): _("The file is a database, not a table."),
    (b'{"', b"[{", b"{\n", b"[\n", b"{\r", b"[\r"): _("The file is JSON, not a table."),
}
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    OverflowError,
)


def open_grids(source: Source, encoding: str | None, log: Log) -> list[Grid]:
    """Every sheet of a file, with a form's repeat groups joined to their parents."""
    grids = _grids(_content(source), encoding, log)
    if not any(len(grid.used_rows) for grid in grids):
        raise ReadError(_("The file is empty: it has no rows."))
    return join_repeats(grids, log)


def _content(source: Source) -> bytes:
    if not isinstance(source, bytes):
        path = Path(source)
        if path.is_dir():
            raise ReadError(_("{path} is a folder. Name a file in it.").format(path=path))
        try:
            limits.check_file_size(path.stat().st_size)
            with path.open("rb") as stream:
                source = stream.read(limits.MAX_FILE_BYTES + 1)
        except OSError as error:
            raise ReadError(
                _("{path} cannot be opened: {cause}. Check its name and folder.").format(
                    path=path, cause=error.strerror
                )
            ) from None
    limits.check_file_size(len(source))
    return source


def _grids(content: bytes, encoding: str | None, log: Log, *, packed: bool = False) -> list[Grid]:
    for starts, kind in _OTHER_KINDS.items():
        if content.startswith(starts):
            raise ReadError(kind + " " + _("Save the data as CSV or XLSX."))
    if content.startswith(_OLD_OFFICE):
        return _sheets(content, Details())
    if not content.startswith((_ZIP, _GZIP)):
        text = to_utf8(content, encoding, log)
        return read_markup(text) if is_markup(text) else [read_delimited(text, "")]
    try:
        if content.startswith(_ZIP):
            return _from_zip(content, encoding, log, packed=packed)
        with gzip.open(io.BytesIO(content)) as stream:
            return _unpacked(stream.read(limits.MAX_FILE_BYTES + 1), encoding, log, packed=packed)
    except ReadError:
        raise
    except _DAMAGE:
        raise ReadError(
            _("The file is damaged, cut short or protected by a password. Save or download it again.")
        ) from None


def _sheets(content: bytes, details: Details) -> list[Grid]:
    return [split_single_column(grid) for grid in read_workbook(content, details)]


def _from_zip(content: bytes, encoding: str | None, log: Log, *, packed: bool) -> list[Grid]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    names = archive.namelist()
    if any(name.startswith("xl/") for name in names) or "content.xml" in names:
        limits.check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        return _sheets(content, xlsx_details(archive))
    members = [member for member in archive.infolist() if _is_table(member.filename)]
    if not members:
        raise ReadError(
            _(
                "The file is an archive or a document with no CSV file or workbook in it. Save the data as "
                "one."
            )
        )
    limits.check_sheets(len(members))
    limits.check_file_size(sum(member.file_size for member in members), "archive")
    grids: list[Grid] = []
    for member in members:
        with archive.open(member) as stream:
            inner = _unpacked(stream.read(member.file_size), encoding, log, packed=packed)
        grids += [replace(grid, name=f"{member.filename} {grid.name}".strip()) for grid in inner]
        limits.check_sheets(len(grids))
        limits.check_shape(1, 1, sum(len(grid) * len(grid.columns) for grid in grids))
    return grids


def _unpacked(content: bytes, encoding: str | None, log: Log, *, packed: bool) -> list[Grid]:
    if packed:
        raise ReadError(_("The file is an archive inside an archive. Unpack it first."))
    limits.check_file_size(len(content), "stream")
    return _grids(content, encoding, log, packed=True)


def _is_table(name: str) -> bool:
    """Not a form's attachments or audit log, nor the litter of a Mac or of an open workbook."""
    path = PurePosixPath(name)
    litter = path.name.startswith((".", "~$")) or {"__MACOSX", "media"} & set(path.parts[:-1])
    return path.suffix.lower() in _TABLES and not litter and not path.stem.endswith(" - audit")
