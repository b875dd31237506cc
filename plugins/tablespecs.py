"""How a plugin asks for data beyond fish and landings, such as tag returns."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Column:
    """One column of a table. A `length` arrives in cm, a `weight` in g and a `catch` in kg.

    `aliases` are other headers that mean this column, without their units.
    """

    name: str
    label: str
    kind: Literal["length", "weight", "catch", "number", "date", "text"]
    aliases: tuple[str, ...] = ()
    required: bool = True


@dataclass(frozen=True)
class TableSpec:
    """A table that users import with `--table NAME=FILE` or on the stock's page."""

    name: str
    title: str
    columns: tuple[Column, ...]
    description: str = ""
