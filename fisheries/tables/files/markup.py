"""Reads the HTML tables and the XML spreadsheets that web systems export under the name of .xls."""

import re
from html.parser import HTMLParser

from fisheries.tables import limits
from fisheries.tables.cells import Grid
from fisheries.tables.errors import ReadError
from plugins.language import _

_STARTS = re.compile(rb"\s*<(\?xml|!doctype|html|table|meta|head|body|style|div|workbook)", re.IGNORECASE)


def is_markup(content: bytes) -> bool:
    return bool(_STARTS.match(content[:1000]))


def read_markup(content: bytes) -> list[Grid]:
    parser = _Tables()
    try:
        parser.feed(content.decode(errors="replace"))
        parser.close()
    except AssertionError:  # how the parser refuses a broken declaration
        parser.sheets.clear()
    sheets = [(name, rows) for name, rows in parser.sheets if rows]
    if not sheets:
        raise ReadError(
            _("The file is a web page or XML with no table in it. Download the data itself, as CSV or XLSX.")
        )
    return [Grid.from_rows(name, rows) for name, rows in sheets]


class _Tables(HTMLParser):
    """The tables of a web page make one sheet."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[tuple[str, list[list[str]]]] = [("", [])]
        self._cell: int | None = None
        self._tall: dict[int, int] = {}  # the columns that a cell above still covers, and down to which row

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        sizes = {name: int(value) for name, value in given.items() if value.isdecimal() and len(value) < 8}
        tag, rows = tag.rpartition(":")[2], self.sheets[-1][1]
        if tag == "worksheet":
            self.sheets.append((given.get("name", ""), []))
            limits.check_sheets(len(self.sheets) - 1)
        elif tag in ("tr", "row"):
            limits.check_shape(max(sizes.get("index", 0), len(rows)), 1)
            rows.extend([] for _ in range(max(sizes.get("index", 0) - len(rows), 1)))
        elif tag in ("td", "th", "cell") and rows:
            self._open_cell(rows, sizes)
        elif tag == "br":
            self.handle_data(" ")

    def _open_cell(self, rows: list[list[str]], sizes: dict[str, int]) -> None:
        column = max(len(rows[-1]), sizes.get("index", 0) - 1)
        while self._tall.get(column, 0) >= len(rows):
            column += 1
        stop = column + max(sizes.get("colspan", 1), sizes.get("mergeacross", 0) + 1)
        limits.check_shape(len(rows), stop)
        rows[-1] += [""] * (stop - len(rows[-1]))
        self._tall |= dict.fromkeys(range(column, stop), len(rows) + sizes.get("rowspan", 1) - 1)
        self._cell = column

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in ("td", "th", "cell", "data", "tr", "row"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        rows = self.sheets[-1][1]
        if self._cell is not None and rows and self._cell < len(rows[-1]):
            rows[-1][self._cell] += data
