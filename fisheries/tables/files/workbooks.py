"""Reads XLSX, XLS and ODS workbooks, through a parser in a process of its own."""

import contextlib
import pickle
import re
import subprocess
import sys
import threading
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from fisheries.tables import limits
from fisheries.tables.cells import Grid, Stored
from fisheries.tables.errors import ReadError
from fisheries.tables.files.workbook_xml import Details
from fisheries.tables.values.dates import MONTH_NAMES
from plugins.language import _

_WORKER = Path(__file__).with_name("workbook_worker.py")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def read_workbook(content: bytes, details: Details) -> list[Grid]:
    with _parser(content) as output:
        count = _receive(output)[1]
        limits.check_sheets(count)
        grids, cells = [], 0
        for _sheet in range(count):
            _kind, name, hidden, height, width = _receive(output)
            limits.check_shape(height, width, cells)
            cells += height * width
            grid = Grid.from_rows(name, _rows(output, details.errors.get(name, {})), hidden=hidden)
            grids.append(_in_months(grid) if details.shows_months else grid)
        return grids


@contextlib.contextmanager
def _parser(content: bytes) -> Iterator[IO[bytes]]:
    command, pipe = [sys.executable, "-P", str(_WORKER)], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as process:
        assert process.stdin and process.stdout
        watch = threading.Timer(limits.MAX_WORKBOOK_SECONDS, process.kill)
        watch.start()
        try:
            with contextlib.suppress(OSError), process.stdin:  # a parser that has ended sends nothing
                process.stdin.write(content)
            yield process.stdout
        finally:
            watch.cancel()
            process.kill()


def _receive(output: IO[bytes]) -> tuple[Any, ...]:
    try:
        message = pickle.load(output)
    except (EOFError, pickle.UnpicklingError):
        raise ReadError(
            _(
                "The workbook is damaged, cut short, or has cells so far apart that it is past the limits. "
                "Open it in a spreadsheet, and save its data as XLSX or CSV."
            )
        ) from None
    if message[0] == "locked":
        raise ReadError(_("The workbook is protected by a password. Save a copy without one."))
    return message


def _rows(output: IO[bytes], errors: dict[int, dict[int, str]]) -> Iterator[list[Any]]:
    """A sheet's rows, with the error cells put back that the parser leaves empty."""
    number = 0
    while (message := _receive(output))[0] == "rows":
        for row in message[1]:
            for column, text in errors.get(number, {}).items():
                row += [""] * (column + 1 - len(row))
                row[column] = text
            number += 1
            yield row


def _in_months(grid: Grid) -> Grid:
    """A spreadsheet stores a typed `Jan 2024` as 1 January, and shows only the month."""
    dates = {text for column in grid.columns for text in column.texts if _is_date(text)}
    if not all(date.endswith("-01") for date in dates):
        return grid
    months = {date: f"{MONTH_NAMES[int(date[5:7]) - 1]} {date[:4]}" for date in dates}
    return replace(
        grid, columns=[column.renamed(lambda text: months.get(text, text)) for column in grid.columns]
    )


def _is_date(text: str) -> bool:
    return isinstance(text, Stored) and bool(_DATE.fullmatch(text))
