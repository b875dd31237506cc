"""What fish and landings share: which records are kept, their names, and their units."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fisheries.tables.aside import Aside
from fisheries.tables.cells import Cells
from fisheries.tables.errors import ReadError
from fisheries.tables.layout.records import Records
from fisheries.tables.log import Log
from fisheries.tables.options import ReadOptions
from fisheries.tables.text import fold, listed, name_rows, on_sheet, quoted
from fisheries.tables.values.numbers import Numbers, read_numbers
from fisheries.tables.vocabulary import is_missing, unit_of
from fisheries.tables.wording import term
from plugins.language import _

_SMALL_UNITS = (("length", "mm"), ("weight", "g"), ("catch", "kg"))
_NO_NAME = ("", "-", "?", "NA", "N/A", "n/a", "#N/A")


class Sieve:
    """Records, less those set aside so far. A record is set aside for the first fault found in it."""

    def __init__(self, records: Records, options: ReadOptions, aside: Aside, log: Log) -> None:
        self.records = records
        self.options = options
        self.log = log
        self.keep = np.ones(len(records), bool)
        self._aside = aside
        self._style = records.decimal_style(options.decimal)

    def numbers(self, role: str, *, whole: bool = False) -> Numbers:
        small = role == "effort" or (role, self.records.header(role).unit) in _SMALL_UNITS
        return read_numbers(self.records[role], replace(self._style, small_unit=small), whole=whole)

    def drop(
        self,
        faulty: np.ndarray,
        code: str,
        role: str = "",
        fish: Callable[[int], dict[str, Any]] | None = None,
    ) -> None:
        faulty = faulty & self.keep
        self.keep &= ~faulty
        for number in np.unique(self.records.block[faulty]):
            places = np.flatnonzero(faulty & (self.records.block == number)).tolist()
            block, cells, columns = self.records.blocks[number], self.records[role], self.records["column"]
            own = role in block.plan.panels[0].columns
            shown = [_shown(cells[at], columns[at] if own else None) for at in places]
            self._aside.rows(
                block, self.records.row[places], code, shown, [fish(at) for at in places] if fish else ()
            )

    def where(self, chosen: np.ndarray, role: str = "") -> str:
        """Names the rows of some records, for a message."""
        places = np.flatnonzero(chosen)
        sheets = self.records.sheets().take(places)
        named = []
        for sheet in dict.fromkeys(sheets.texts):
            rows = np.unique(self.records.row[places[sheets.map(sheet.__eq__)]]) + 1
            several = len({block.grid.name for block in self.records.blocks}) > 1
            place = name_rows(rows.tolist())
            named.append(on_sheet(place, sheet) if several else place)
        texts = [quoted(text) for text in self.records[role].take(places).texts[:6] if text]
        return "; ".join(named) + (f" ({', '.join(texts[:5])}{', ...' * (len(texts) > 5)})" if texts else "")

    def names(self, role: str) -> Cells:
        """A column of names, each in its commonest spelling. Case, accents and spaces make no difference."""
        cells = self.records[role].renamed(lambda text: "" if text in _NO_NAME else " ".join(text.split()))
        uses: Counter[str] = Counter()
        for text, count in zip(
            cells.texts, np.bincount(cells.codes, minlength=len(cells.texts)), strict=True
        ):
            uses[text] += count
        spelling = {name_key(text): text for text, _uses in reversed(uses.most_common())}
        return cells.renamed(lambda text: spelling[name_key(text)])

    def species(self) -> Cells:
        """The species of each record. Where the user names one, the others are left out."""
        names, wanted = self.names("species"), self.options.species
        if not wanted or not names.filled.any():
            return Cells.constant(wanted, len(names)) if wanted else names
        chosen = names.map(lambda name: name_key(name) == name_key(wanted))
        others = sorted({name for name in names.take(np.flatnonzero(~chosen)).texts if name})
        if not chosen.any():
            raise ReadError(
                _("The file has no {species}. It has {other_species}.").format(
                    species=quoted(wanted), other_species=listed(others, 30)
                ),
                "species",
                others,
            )
        self.drop(~names.filled, "no-species")
        if others:
            self.log.note(
                "other-species",
                _("Left out {species}: {rows}.").format(
                    species=listed(others), rows=self.where(~chosen & names.filled)
                ),
            )
        self.keep &= chosen
        return names

    def units(self, role: str, in_cells: Cells, present: np.ndarray, given: str | None) -> Cells:
        """Each value's unit: from its cell, a column of units, a header, a title or the user."""
        column = self.records[f"{role}_unit"].renamed(
            lambda text: "" if is_missing(text) else unit_of(text) or "?"
        )
        units = in_cells.otherwise(column).otherwise(self.records[f"{role}_stated"])
        stated = set(units.take(np.flatnonzero(present & self.keep)).texts)
        if given and self.options.override_units:
            if stated - {"", given}:
                said = listed(sorted(stated - {"", given}))
                self.log.warn(
                    "unit-overridden",
                    _(
                        "The file gives the {quantity} in {units}. It was read in {asked_unit}, as asked."
                    ).format(quantity=term(role), units=said, asked_unit=given),
                )
            return Cells.constant(given, len(units))
        if given and stated and not stated & {"", given}:
            raise ReadError(
                _("The file gives the {quantity} in {units}, but {asked_unit} was asked for.").format(
                    quantity=term(role), units=listed(sorted(stated)), asked_unit=given
                ),
                "override_units",
                ("yes",),
            )
        return units.renamed(lambda unit: unit or given or "")

    def understood(self, option: str, cells: Cells, present: np.ndarray) -> None:
        if found := sorted(set(cells.take(np.flatnonzero(present & self.keep)).texts) - {""}):
            self.log.understood[option] = ", ".join(found)

    def frame(self, columns: Mapping[str, Any], defaults: Mapping[str, Any]) -> pd.DataFrame:
        """The kept records, with every column of `defaults`."""
        kept = np.flatnonzero(self.keep)
        given = {"sheet": self.records.sheets(), "row": self.records.row + 1, **columns}
        for name, column in given.items():
            if isinstance(column, Cells):
                given[name] = column.take(kept).categorical()
            elif len(kept) < len(column):
                given[name] = column[kept]
        return tidy_frame(given, defaults, len(kept))


def _shown(text: str, header: str | None) -> str:
    if text and header is not None:
        return _("{value} under {header}").format(value=quoted(text), header=quoted(header))
    return quoted(text) if text else ""


def tidy_frame(columns: Mapping[str, Any], defaults: Mapping[str, Any], size: int) -> pd.DataFrame:
    def absent(default: Any) -> Any:
        if isinstance(default, str):
            return Cells.constant(default, size).categorical()
        return np.full(size, np.datetime64("NaT", "s") if default is None else default)

    built = {
        name: columns[name] if name in columns else absent(default) for name, default in defaults.items()
    }
    return pd.DataFrame(built, copy=False)


def name_key(name: str) -> str:
    return fold(name.replace("_", " "))


def factors(units: Cells, table: Mapping[str, float]) -> np.ndarray:
    """What converts each value, NaN for a unit that is not in the table."""
    return units.map(lambda unit: table.get(unit, np.nan), float)
