"""Keeps account of every row that is not used, and words the findings that name them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from fisheries.tables.layout.headers import column_names
from fisheries.tables.limits import check_set_aside
from fisheries.tables.reading import SetAside
from fisheries.tables.text import listed, name_rows, quoted, rows_called
from plugins.findings import Finding, Severity
from plugins.language import _, ngettext

if TYPE_CHECKING:
    from fisheries.tables.layout.blocks import Block

# Each cause with its severity, what is wrong with the row, and the cure.
CAUSES: dict[str, tuple[Severity, str, str]] = {
    "total-row": ("note", _("a total or an average, not data"), ""),
    "not-data": ("note", _("a title or a note, not data"), ""),
    "other-table": (
        "warning",
        _("under other headers, which name no length or catch"),
        _("If they are data, give them the same headers as the rest."),
    ),
    "repeated-header": ("note", _("the header again"), ""),
    "extra-cells": (
        "warning",
        _("the cells do not line up with the headers"),
        _(
            "A decimal comma or a space may have been taken for a separator. Save the file as XLSX, or with "
            "semicolons."
        ),
    ),
    "rejected-submission": ("warning", _("rejected on the form's server"), ""),
    "no-length": ("warning", _("no length"), ""),
    "unreadable-length": ("warning", _("the length is not a number"), _("Correct it in the file.")),
    "impossible-length": (
        "warning",
        _("the length is impossible, or far from all the others"),
        _("Look for a slipped decimal mark or unit. To keep long fish, give --max-length-cm."),
    ),
    "unknown-unit": ("warning", _("the unit is not one that Shoal knows"), _("Correct it in the file.")),
    "no-count": ("warning", _("no number of fish"), _("Write 1 for a single fish.")),
    "unreadable-count": ("warning", _("the number of fish is not a count"), _("Correct it in the file.")),
    "no-date": ("warning", _("no date"), _("Write it in the file.")),
    "unreadable-date": ("warning", _("the date is not a possible date"), _("Correct it in the file.")),
    "no-species": ("warning", _("no species, in a file that names them"), _("Write it in the file.")),
    "no-catch": ("warning", _("neither catch nor effort"), _("Write 0 for a period with no catch.")),
    "unreadable-catch": (
        "warning",
        _("the catch is not a number of zero or more"),
        _("Correct it in the file."),
    ),
    "too-many-days": ("warning", _("more fishing days than a month has"), _("Count days, not boat days.")),
    "no-fishing-days": (
        "warning",
        _("a sampled day with no fishing days for its month"),
        _("Write them in the file."),
    ),
    "missing-value": (
        "warning",
        _("a value that is needed is missing or unreadable"),
        _("Correct it in the file."),
    ),
}
_SHOWN = 12


class Aside:
    def __init__(self) -> None:
        self._rows: dict[tuple[str, int, str], SetAside] = {}
        self._shown: dict[tuple[str, str], dict[int, list[str]]] = defaultdict(dict)

    def rows(
        self,
        block: "Block",
        rows: np.ndarray,
        code: str,
        shown: Sequence[str] = (),
        fish: Sequence[dict[str, Any]] = (),
    ) -> None:
        """Sets aside rows of a block's grid. `shown` is the text at fault in each."""
        check_set_aside(len(self._rows) + len(rows))
        sheet, reason = block.grid.name, CAUSES[code][1]
        names = column_names(block.plan.headers)
        for place, row in enumerate(rows.tolist()):
            text = shown[place] if shown else ""
            faults = self._shown[code, sheet].setdefault(row + 1, [])
            if text and text not in faults:
                faults.append(text)
            if (sheet, row, code) not in self._rows:
                values = {
                    name: str(cell) for name, cell in zip(names, block.grid.row(row), strict=True) if cell
                }
                if code in ("not-data", "total-row"):
                    faults.append(quoted(next(iter(values.values()), "")))
                why = reason[0].upper() + reason[1:] + (f": {text}." if text else ".")
                self._rows[sheet, row, code] = SetAside(
                    sheet, row + 1, code, why, values, fish[place] if fish else {}
                )

    def all(self) -> tuple[SetAside, ...]:
        return tuple(self._rows[key] for key in sorted(self._rows))

    def findings(self, *, name_sheets: bool) -> list[Finding]:
        findings = []
        for (code, sheet), rows in self._shown.items():
            severity, reason, cure = CAUSES[code]
            if len(rows) <= _SHOWN and any(rows.values()):
                named = [
                    f"{row} ({listed(faults, 3)})" if faults else str(row)
                    for row, faults in sorted(rows.items())
                ]
                where = rows_called(listed(named), len(rows))
            else:
                examples = list(dict.fromkeys(text for faults in rows.values() for text in faults))
                where = name_rows(rows, 200)
                if examples:
                    where = _("{rows}, which hold {values}").format(rows=where, values=listed(examples, 5))
            message = _heading(len(rows), name_sheet=name_sheets).format(
                count=len(rows), sheet=quoted(sheet), reason=reason, rows=where
            )
            findings.append(Finding(code, severity, f"{message} {cure}".strip()))
        return findings


def _heading(count: int, *, name_sheet: bool) -> str:
    if count <= _SHOWN:
        if name_sheet:
            return _("Set aside of sheet {sheet} ({reason}): {rows}.")
        return _("Set aside ({reason}): {rows}.")
    if name_sheet:
        return ngettext(
            "Set aside {count:,} row of sheet {sheet} ({reason}): {rows}.",
            "Set aside {count:,} rows of sheet {sheet} ({reason}): {rows}.",
            count,
        )
    return ngettext(
        "Set aside {count:,} row ({reason}): {rows}.", "Set aside {count:,} rows ({reason}): {rows}.", count
    )
