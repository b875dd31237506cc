"""What the reader gives back: tidy frames, what it understood, and what it has to say."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from plugins.findings import Finding
from plugins.snapshot import FISH_COLUMNS, Snapshot, summarise_fish
from plugins.stock import Stock

# Every column is always there, with this value where the file gives none. Text is categorical.
READ_FISH_COLUMNS: dict[str, Any] = {
    "sheet": "",
    "row": 0,  # as a spreadsheet numbers it
    **FISH_COLUMNS,
    "species": "",
    "length_typed": np.nan,  # in length_unit; a class's midpoint
    "length_unit": "",
    "length_type": "",  # one of plugins.stock.LengthType, or "" where the file does not say
    "weight_typed": np.nan,
    "weight_unit": "",
    "maturity_typed": "",
    "temperature_c": np.nan,
    "recorder": "",
}
READ_LANDING_COLUMNS: dict[str, Any] = {
    "sheet": "",
    "row": 0,
    "site": "",
    "gear": "",
    "species": "",
    "start": None,
    "end": None,  # the period's last day
    "split_year": "",  # such as "2004/05"; start and end then span its first calendar year
    "catch_kg": np.nan,
    "effort": np.nan,
    "effort_unit": "",
    "sampled": False,  # one sampled day, to be raised by fishing_days
    "fishing_days": np.nan,
}


@dataclass(frozen=True)
class SetAside:
    """A row that was not used.

    `values` holds its cells by header, as typed. `fish` holds what could be read of it, by the names of
    READ_FISH_COLUMNS, in JSON's types; it is empty for a row that is no fish.
    """

    sheet: str
    row: int
    code: str
    reason: str
    values: dict[str, str]
    fish: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Outline:
    """A file's first table before any value is read, so that a page can show it beside a question.

    `layout` is fish, counts, table, table-turned, length-columns, landings or unknown. `columns` maps
    each role to its header. `fingerprint` is the same for files with the same headers, whatever
    their dates.
    """

    sheets: tuple[str, ...]
    sheet: str
    layout: str
    header_row: int
    headers: tuple[str, ...]
    columns: dict[str, str]
    first_rows: tuple[tuple[str, ...], ...]
    fingerprint: str


@dataclass(frozen=True, eq=False)
class Reading:
    """One file, read.

    `fish` has READ_FISH_COLUMNS; its dates are NaT when the file has none at all, and a length table
    keeps its empty classes with a count of 0. `landings` has READ_LANDING_COLUMNS. `understood` holds
    what the file or the options settled, such as length_unit, weight_unit, date_order and classes.
    """

    name: str
    outline: Outline
    fish: pd.DataFrame
    landings: pd.DataFrame
    set_aside: tuple[SetAside, ...] = ()
    findings: tuple[Finding, ...] = ()
    understood: dict[str, str] = field(default_factory=dict)

    @property
    def simulated(self) -> bool:
        """Whether the file says so, in a column headed `simulated`."""
        return self.understood.get("origin") == "simulated"

    def species(self) -> dict[str, float]:
        """The number of fish of each named species, commonest first."""
        totals = self.fish.groupby("species", observed=True)["count"].sum()
        totals = totals.sort_values(ascending=False, kind="stable")
        return {str(name): _plain(total) for name, total in totals.items() if name}

    def summary(self) -> dict[str, Any]:
        """The `data` object of the JSON output."""
        fish = self.fish[["date", "length_cm", "count"]]
        lengths = fish["length_cm"][fish["count"] > 0]
        outline = {key: value for key, value in asdict(self.outline).items() if key != "first_rows"}
        return summarise_fish(fish) | {
            "min_length_cm": _plain(lengths.min()) if len(lengths) else None,
            "max_length_cm": _plain(lengths.max()) if len(lengths) else None,
            "weighed": _plain(fish["count"][self.fish["weight_g"].notna()].sum()),
            "species": self.species(),
            "set_aside": len(self.set_aside),
            "rows_set_aside": self._rows_set_aside(),
            "landings": self._landing_totals(),
            "understood": outline | self.understood,
        }

    def to_json(self) -> dict[str, Any]:
        return {
            "schema": "shoal.assessment/1",
            "data": self.summary(),
            "findings": [finding.to_json() for finding in self.findings],
        }

    def to_snapshot(self, stock: Stock | None = None) -> Snapshot:
        """The input of an assessment. Several species, or mixed length types, are refused."""
        from fisheries.tables.merging import merge

        return merge([self], stock)

    def _rows_set_aside(self) -> list[dict[str, Any]]:
        groups: dict[tuple[str, str], list[int]] = {}
        for row in self.set_aside:
            groups.setdefault((row.sheet, row.code), []).append(row.row)
        return [{"sheet": sheet, "code": code, "rows": rows} for (sheet, code), rows in groups.items()]

    def _landing_totals(self) -> dict[str, Any] | None:
        rows = self.landings
        if rows.empty:
            return None
        catch, effort = rows["catch_kg"].dropna(), rows["effort"].dropna()
        return {
            "records": len(rows),
            "years": int(rows["start"].dt.year.nunique()),
            "first_year": int(rows["start"].min().year),
            "last_year": int(rows["start"].max().year),
            "catch_kg": _plain(catch.sum()) if len(catch) else None,
            "effort": _plain(effort.sum()) if len(effort) else None,
            "sampled_days": int(rows["sampled"].sum()),
        }


def _plain(number: float) -> float:
    rounded = round(float(number), 6)
    return int(rounded) if rounded.is_integer() else rounded
