"""Tables as text for a page, and the tables that every result has."""

import math
from html import escape
from typing import Any, NamedTuple

from django.utils.safestring import SafeString

from fisheries.reports.words import Json
from plugins.exhibits import Table
from plugins.formatting import number
from plugins.language import _

# A whole number under this may be a year, so it gets no thousands separator.
_YEARS_END = 3000
# Text of up to this many letters stays on one line.
_SHORT = 16


class Grid(NamedTuple):
    """Cells as text. `looks` gives each column its class in the stylesheet."""

    looks: list[str]
    head: list[str]
    rows: list[list[str]]

    @property
    def html(self) -> SafeString:
        """Built here because a template takes many times as long over thousands of cells."""
        head = "".join(
            f'<th scope="col" class="{look}">{escape(text)}</th>'
            for text, look in zip(self.head, self.looks, strict=True)
        )
        first = "".join(f'<th scope="row" class="{look}">{{}}</th>' for look in self.looks[:1])
        others = "".join(f'<td class="{look}">{{}}</td>' for look in self.looks[1:])
        line = f"<tr>{first}{others}</tr>"
        body = "".join(line.format(*map(escape, row)) for row in self.rows)
        return SafeString(f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>")


def grids(table: Table, most_rows: int | None = None, most_columns: int | None = None) -> list[Grid]:
    """A table's cells as text. One wider than `most_columns` is split, and each part repeats column one."""
    count = len(table.columns)
    rows = [[*row, *[None] * count][:count] for row in table.rows[:most_rows]]
    looks = [_look([row[index] for row in rows]) for index in range(count)]
    lines = [looks, table.columns, *([_text(value) for value in row] for row in rows)]
    others = max(count - 1, 1)
    step = math.ceil(others / math.ceil(others / (most_columns - 1))) if most_columns else others
    parts = [
        [line[:1] + line[start : start + step] for line in lines] for start in range(1, others + 1, step)
    ]
    return [Grid(part[0], part[1], part[2:]) for part in parts]


def _look(values: list[Any]) -> str:
    filled = [value for value in values if value not in (None, "")]
    if 2 * sum(type(value) in (int, float) for value in filled) > len(filled):
        return "num"
    return "short" if all(len(str(value)) <= _SHORT for value in filled) else "words"


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, int):
        return str(value) if abs(value) < _YEARS_END else f"{value:,}"
    if isinstance(value, float):
        return number(value).replace("-", "−")
    return "–" if value is None else str(value)


def estimates_table(result: Json) -> Table:
    fields = ("label", "value", "low", "high", "unit", "source", "citation")
    return Table(
        name="estimates",
        title=_("Estimates"),
        columns=["name", *fields],
        rows=[[name, *map(estimate.get, fields)] for name, estimate in result["estimates"].items()],
    )


def indicators_table(result: Json) -> Table:
    fields = ["name", "label", "value", "low", "high", "unit"]
    fields += ["reference", "reference_label", "role", "bad_when", "probability", "answer"]
    rows = [[row.get(field) for field in fields] for row in result["status"].get("indicators", [])]
    return Table(name="indicators", title=_("Indicators"), columns=fields, rows=rows)
