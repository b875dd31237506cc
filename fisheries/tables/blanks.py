"""Blank spreadsheets to fill in, one for each layout."""

import io
from collections.abc import Sequence
from typing import Any

from fisheries.tables.text import column_letter
from fisheries.tables.writing import Rows, xlsx_bytes
from plugins.findings import InputError
from plugins.language import _
from plugins.snapshot import SEXES, STAGES

TEMPLATES = {
    "fish": _("One row a fish"),
    "counts": _("One row a length class, with a count"),
    "table": _("Length table, with a column for each date"),
    "landings": _("Landings and effort, as full totals"),
    "sampled-days": _("Landings on sampled days"),
}
# Headers and the names of sheets are read back, so they are the same in every language.
_DATA, _HELP_SHEET, _LISTS = "Data", "Help", "Lists"  # not translated
_LENGTH = "Total length (cm)"  # not translated
_HEADERS = {  # not translated
    "fish": (
        *(
            "Date",
            "Site",
            "Gear",
            "Mesh size (mm)",
            "Species",
            _LENGTH,
            "Weight (g)",
            "Sex",
            "Maturity stage",
        ),
        *("Gonad weight (g)", "Water temperature (°C)", "Recorder"),
    ),
    "counts": (
        "Date",
        "Site",
        "Gear",
        "Species",
        "Total length, lower limit (cm)",
        "Total length, upper limit (cm)",
        "Number of fish",
    ),
    "table": ("Total length, class midpoint (cm)",),
    "landings": ("Year", "Month", "Site", "Gear", "Species", "Catch (kg)", "Effort (boat days)"),
    "sampled-days": (
        "Date",
        "Site",
        "Gear",
        "Species",
        "Catch (kg)",
        "Effort (boat days)",
        "Fishing days in the month",
    ),
}
_OF_LENGTHS = _("If you measure in mm, or to the fork, change the header to say so.")
_HELP = {
    "fish": (_("Write one fish in each row. Only its date and length are needed."), _OF_LENGTHS),
    "counts": (
        _("Write one row for each class on each date. A class runs up to the next one's lower limit."),
        _OF_LENGTHS,
    ),
    "table": (
        _("Write the classes down the first column. Put each sampling date at the top of a further column."),
        _("Under each date, write how many fish were in each class. An empty cell is none."),
        _OF_LENGTHS,
    ),
    "landings": (
        _("Write everything that was landed in each month. Leave the month empty for a whole year."),
    ),
    "sampled-days": (
        _("Write everything that was landed at the site on each day that you sampled."),
        _(
            "A day with no catch matters: write 0. The last column is how many days boats fished in that "
            "month."
        ),
    ),
}
_ROWS = 20_000
_DATE_FORMAT = "yyyy-mm-dd"


def blank_template(
    name: str, sites: Sequence[str] = (), species: Sequence[str] = (), gears: Sequence[str] = ()
) -> bytes:
    """A workbook that the reader takes with no question, with these names to pick from."""
    from openpyxl import load_workbook

    if name not in TEMPLATES:
        raise InputError(
            _("There is no template {name}. There are: {templates}.").format(
                name=repr(name), templates=", ".join(TEMPLATES)
            )
        )
    known = {  # not translated
        "Site": sites,
        "Gear": gears,
        "Species": species,
        "Sex": SEXES,
        "Maturity stage": STAGES,
    }
    lists = {header: names for header, names in known.items() if names and header in _HEADERS[name]}
    longest = max(map(len, lists.values()), default=0)
    sheets: dict[str, tuple[Sequence[str], Rows]] = {
        _DATA: (_HEADERS[name], []),
        _HELP_SHEET: (
            (TEMPLATES[name],),
            [(line,) for line in (*_HELP[name], _("Write dates year first, then month and day."))],
        ),
        _LISTS: (
            list(lists),
            [
                [names[row] if row < len(names) else None for names in lists.values()]
                for row in range(longest)
            ],
        ),
    }
    book = load_workbook(
        io.BytesIO(xlsx_bytes({title: sheet for title, sheet in sheets.items() if sheet[0]}))
    )
    _guide(book[_DATA], _HEADERS[name], lists)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _guide(sheet: Any, headers: Sequence[str], lists: dict[str, Sequence[str]]) -> None:
    """Drop-down lists that still allow a new name, and checks that numbers are numbers."""
    from openpyxl.worksheet.datavalidation import DataValidation

    for column, header in enumerate(headers):
        letter = column_letter(column)
        if header in lists:
            source = column_letter(list(lists).index(header))
            rule = DataValidation("list", f"{_LISTS}!${source}$2:${source}${len(lists[header]) + 1}")
        elif header == "Date":  # not translated
            sheet.column_dimensions[letter].number_format = _DATE_FORMAT
            rule = DataValidation(
                "date", "1", operator="greaterThan", showErrorMessage=True, error="Write a date."
            )
        elif header.endswith(("m)", "g)", "days)", "fish", "month")):
            rule = DataValidation(
                "decimal", "0", operator="greaterThanOrEqual", showErrorMessage=True, error="Write a number."
            )
        else:
            continue
        rule.allow_blank = True
        rule.add(f"{letter}2:{letter}{_ROWS}")
        sheet.add_data_validation(rule)
