"""How much the reader takes. A file past a limit is refused before it is parsed."""

from fisheries.tables.errors import ReadError

MAX_FILE_BYTES = 200 * 1024**2
MAX_UNPACKED_BYTES = 1024**3
MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 40_000_000
MAX_SHEETS = 250
MAX_WORKBOOK_SECONDS = 600
MAX_SET_ASIDE = 250_000


def check_file_size(size: int, verb: str = "is") -> None:
    if size > MAX_FILE_BYTES:
        raise ReadError(
            f"The file {verb} {size / 1024**2:,.0f} MB, and the limit is {MAX_FILE_BYTES // 1024**2} MB. "
            "Split it, for example by year."
        )


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise ReadError(
            f"The file unpacks to {size / 1024**2:,.0f} MB, and the limit is "
            f"{MAX_UNPACKED_BYTES // 1024**2:,} MB. Save the data as CSV, or split it."
        )


def check_shape(rows: int, columns: int, other_cells: int = 0) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns + other_cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise ReadError(
                f"The file has at least {count:,} {what}, and the limit is {limit:,}. "
                "Delete stray cells far from the data, or split the file."
            )


def check_sheets(count: int) -> None:
    if count > MAX_SHEETS:
        raise ReadError(f"The file has {count:,} sheets, and the limit is {MAX_SHEETS}. Split it.")


def check_set_aside(count: int) -> None:
    if count > MAX_SET_ASIDE:
        raise ReadError(
            f"More than {MAX_SET_ASIDE:,} rows cannot be used, which is the limit. Check that the right "
            "columns are being read, or delete the rows that hold no measurement."
        )
