"""How much the reader takes. A file past a limit is refused before it is parsed."""

from typing import Literal

from fisheries.tables.errors import ReadError
from plugins.language import _

MAX_FILE_BYTES = 200 * 1024**2
MAX_UNPACKED_BYTES = 1024**3
MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 40_000_000
MAX_SHEETS = 250
MAX_WORKBOOK_SECONDS = 600
MAX_SET_ASIDE = 250_000

_TOO_MANY_ROWS = _("The file has at least {count:,} rows, and the limit is {limit:,}.")
_TOO_MANY_COLUMNS = _("The file has at least {count:,} columns, and the limit is {limit:,}.")
_TOO_MANY_CELLS = _("The file has at least {count:,} cells, and the limit is {limit:,}.")


def check_file_size(size: int, of: Literal["file", "archive", "stream"] = "file") -> None:
    """`size` is of the file itself, of an archive's members, or of as much of a stream as was unpacked."""
    if size > MAX_FILE_BYTES:
        message = {
            "file": _("The file is {size:,.0f} MB, and the limit is {limit} MB."),
            "archive": _("The file unpacks to {size:,.0f} MB, and the limit is {limit} MB."),
            "stream": _("The file unpacks to at least {size:,.0f} MB, and the limit is {limit} MB."),
        }[of].format(size=size / 1024**2, limit=MAX_FILE_BYTES // 1024**2)
        raise ReadError(message + " " + _("Split it, for example by year."))


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise ReadError(
            _(
                "The file unpacks to {size:,.0f} MB, and the limit is {limit:,} MB. Save the data as CSV, "
                "or split it."
            ).format(size=size / 1024**2, limit=MAX_UNPACKED_BYTES // 1024**2)
        )


def check_shape(rows: int, columns: int, other_cells: int = 0) -> None:
    for count, limit, message in (
        (rows, MAX_ROWS, _TOO_MANY_ROWS),
        (columns, MAX_COLUMNS, _TOO_MANY_COLUMNS),
        (rows * columns + other_cells, MAX_CELLS, _TOO_MANY_CELLS),
    ):
        if count > limit:
            cure = _("Delete stray cells far from the data, or split the file.")
            raise ReadError(f"{message.format(count=count, limit=limit)} {cure}")


def check_sheets(count: int) -> None:
    if count > MAX_SHEETS:
        raise ReadError(
            _("The file has {count:,} sheets, and the limit is {limit}. Split it.").format(
                count=count, limit=MAX_SHEETS
            )
        )


def check_set_aside(count: int) -> None:
    if count > MAX_SET_ASIDE:
        raise ReadError(
            _(
                "More than {limit:,} rows cannot be used, which is the limit. Check that the right columns "
                "are being read, or delete the rows that hold no measurement."
            ).format(limit=MAX_SET_ASIDE)
        )
