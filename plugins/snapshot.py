"""The frozen input of an assessment: tidy frames in a canonical order, with a stable hash."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from plugins.findings import Finding, InputError
from plugins.language import _
from plugins.stock import Stock

SCHEMA = "shoal.snapshot/1"
SEXES = ("female", "male")
# Every stage but the first counts as mature; "ripe" covers ripe and running fish.
STAGES = ("immature", "maturing", "ripe", "spent", "resting")

# Each column with the value that it takes when it is absent or empty.
FISH_COLUMNS: dict[str, Any] = {
    "date": None,  # a fish without one is in no sample, but serves length-weight and maturity
    "survey": "",  # tells apart the surveys of one date; the unit that is resampled
    "site": "",
    "gear": "",
    "gillnet": False,
    "mesh_cm": np.nan,
    "length_cm": np.nan,  # a class's midpoint, where class_width_cm is not 0
    "class_width_cm": 0.0,
    "weight_g": np.nan,  # of one fish
    "sex": "",
    "maturity": "",
    "gonad_g": np.nan,
    "age_years": np.nan,
    "count": 1.0,
}
LANDING_COLUMNS: dict[str, Any] = {
    "year": 0,  # a split year such as 2004/05 is its first
    "month": 0,  # 0 is the whole year
    "gear": "",
    "catch_kg": np.nan,
    "se_kg": np.nan,
    "effort": np.nan,
    "complete": True,  # false for the rows of a year with months missing
}
_DECIMALS = 9  # hides the last bits that a change of unit leaves


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Everything that an assessment reads.

    Frames may come with columns left out and rows in any order. `fish` then has FISH_COLUMNS, like
    rows merged into one count. `landings` has LANDING_COLUMNS, and its rows never overlap. `tables`
    holds what plugins declare in a TableSpec. `findings` are remarks made while the data was gathered;
    they are not part of the hash.
    """

    fish: pd.DataFrame = field(default_factory=pd.DataFrame)
    stock: Stock = field(default_factory=Stock)
    landings: pd.DataFrame = field(default_factory=pd.DataFrame)
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()

    def __post_init__(self) -> None:
        fish = _conform(self.fish, FISH_COLUMNS)
        if not (fish["length_cm"] > 0).all() or (fish["count"] < 0).any():
            raise InputError(_("Every fish needs a length above zero and a count that is not negative."))
        keys = [name for name in FISH_COLUMNS if name != "count"]
        fish = fish.groupby(keys, dropna=False, sort=True, as_index=False)["count"].sum()
        object.__setattr__(self, "fish", fish)
        object.__setattr__(self, "landings", _sorted(_conform(self.landings, LANDING_COLUMNS)))
        tables = {name: _sorted(_plain(self.tables[name])) for name in sorted(self.tables)}
        object.__setattr__(self, "tables", tables)

    @property
    def without_fish(self) -> bool:
        """Whether it holds only other data, such as catch and effort, so that lengths are not missed."""
        return self.fish.empty and bool(len(self.landings) or self.tables)

    def summary(self) -> dict[str, Any]:
        """The `data` object of the assessment JSON."""
        return summarise_fish(self.fish) | {"simulated": self.stock.simulated}

    def to_json(self) -> dict[str, Any]:
        return {
            "schema": SCHEMA,
            "stock": self.stock.model_dump(mode="json"),
            "fish": _frame_to_json(self.fish),
            "landings": _frame_to_json(self.landings),
            "tables": {name: _frame_to_json(frame) for name, frame in self.tables.items()},
            "findings": [finding.to_json() for finding in self.findings],
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Snapshot":
        if stored.get("schema") != SCHEMA:
            message = _("This snapshot is {found!r}, not {known!r}. Upgrade Shoal.")
            raise InputError(message.format(found=stored.get("schema"), known=SCHEMA))
        return cls(
            fish=_frame_from_json(stored["fish"]),
            stock=Stock.model_validate(stored["stock"]),
            landings=_frame_from_json(stored["landings"]),
            tables={name: _frame_from_json(frame) for name, frame in stored["tables"].items()},
            findings=tuple(Finding.from_json(finding) for finding in stored["findings"]),
        )

    @cached_property
    def digest(self) -> str:
        return digest_of(self.to_json())


def digest_of(stored: Mapping[str, Any]) -> str:
    """The SHA-256 of a stored snapshot's content."""
    content = {key: value for key, value in stored.items() if key != "findings"}
    return hashlib.sha256(json.dumps(content, sort_keys=True, allow_nan=False).encode()).hexdigest()


def summarise_fish(fish: pd.DataFrame) -> dict[str, Any]:
    """Totals of a frame with `date`, `length_cm` and `count`."""
    caught = fish[fish["count"] > 0]
    if caught.empty:
        return {"fish": 0, "samples": 0, "first_date": None, "last_date": None, "mean_length_cm": None}
    total = round(float(caught["count"].sum()), 6)
    dates = caught["date"].dropna()
    return {
        "fish": int(total) if total.is_integer() else total,
        "samples": int(dates.nunique()),
        "first_date": dates.min().date().isoformat() if len(dates) else None,
        "last_date": dates.max().date().isoformat() if len(dates) else None,
        "mean_length_cm": round(float(np.average(caught["length_cm"], weights=caught["count"])), 6),
    }


def _conform(frame: pd.DataFrame, columns: Mapping[str, Any]) -> pd.DataFrame:
    conformed = pd.DataFrame(index=range(len(frame)))
    for name, default in columns.items():
        given = frame[name].reset_index(drop=True) if name in frame else pd.Series(default, conformed.index)
        if default is None:
            conformed[name] = pd.to_datetime(given).astype("datetime64[s]")
        elif isinstance(default, float):
            conformed[name] = given.astype("float64").fillna(default).round(_DECIMALS)
        else:
            conformed[name] = given.astype(object).where(given.notna(), default).astype(type(default))
    return conformed


def _plain(frame: pd.DataFrame) -> pd.DataFrame:
    """A plugin's table with columns by name, each of dates, floats or text."""
    defaults: dict[str, Any] = {}
    for name in sorted(frame.columns):
        if pd.api.types.is_datetime64_any_dtype(frame[name]):
            defaults[name] = None
        else:
            defaults[name] = np.nan if pd.api.types.is_numeric_dtype(frame[name]) else ""
    return _conform(frame, defaults)


def _sorted(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.sort_values(list(frame.columns), ignore_index=True)


def _frame_to_json(frame: pd.DataFrame) -> dict[str, Any]:
    stored = {}
    for name, column in frame.items():
        if pd.api.types.is_datetime64_any_dtype(column):
            kind, values = "date", column.dt.strftime("%Y-%m-%d")
        else:
            kind, values = ("number" if pd.api.types.is_float_dtype(column) else "plain"), column
        stored[name] = {"kind": kind, "values": values.astype(object).where(column.notna(), None).tolist()}
    return stored


def _frame_from_json(stored: Mapping[str, Any]) -> pd.DataFrame:
    types = {"date": "datetime64[s]", "number": "float64", "plain": object}
    return pd.DataFrame(
        {name: pd.Series(column["values"], dtype=types[column["kind"]]) for name, column in stored.items()}
    )
