"""Opens a file of any kind, by its content and not its name."""

from pathlib import Path

from fisheries.tables.cells import Grid
from fisheries.tables.errors import ReadError
from fisheries.tables.files.decoding import to_utf8
from fisheries.tables.files.delimited import read_delimited
from fisheries.tables.files.workbooks import read_workbook
from fisheries.tables.log import Log

Source = Path | str | bytes


def open_grids(source: Source, encoding: str | None, log: Log) -> list[Grid]:
    try:
        content = source if isinstance(source, bytes) else Path(source).read_bytes()
    except OSError as error:
        raise ReadError(f"{source} cannot be opened: {error.strerror}.") from None
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_workbook(content)
    return [read_delimited(to_utf8(content, encoding, log), "")]
