"""Parses the workbook on standard input, and pickles its rows to standard output.

Calamine ends its whole process when a damaged or hostile workbook makes it ask for too much memory, so it
runs here, apart from the server. This file is run by its path and imports nothing of Shoal.
"""

import contextlib
import io
import pickle
import sys
from collections.abc import Iterator
from itertools import islice
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

MAX_MEMORY_BYTES = 3 * 1024**3
_CELLS_A_MESSAGE = 20_000


def messages(content: bytes) -> Iterator[tuple[Any, ...]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    listed = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    yield "book", len(listed)
    for about in listed:
        sheet = book.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (-1, -1)
        yield "sheet", about.name, about.visible != SheetVisibleEnum.Visible, last_row + 1, last_column + 1
        rows = sheet.iter_rows() if sheet.end else iter(())
        while chunk := list(islice(rows, _CELLS_A_MESSAGE // (last_column + 2) + 1)):
            yield "rows", [[""] * (last_column + 1 - len(row)) + row for row in chunk]
        yield ("end",)


def main() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # Windows has no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        for message in messages(sys.stdin.buffer.read()):
            pickle.dump(message, sys.stdout.buffer)
    except PasswordError:
        pickle.dump(("locked",), sys.stdout.buffer)


if __name__ == "__main__":
    main()
