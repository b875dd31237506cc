"""Figures and tables, described as data.

An assessment stores these descriptions, so its pages stay as they were whatever later happens to the
plugin that made them, and nothing is drawn until someone looks. `plugins.drawing` draws them.
"""

import math
from collections.abc import Callable
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo

_STORED = "stored"


def _number(value: Any) -> float | None:
    return None if value is None or not math.isfinite(value) else float(f"{value:.8g}")


def _numbers(values: Any) -> list[float | None]:
    return [_number(value) for value in np.asarray(values, dtype=np.float64).ravel().tolist()]


def _cell(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    return _number(value) if isinstance(value, float) else value


def _unless_stored(tidy: Callable[[Any], Any]) -> BeforeValidator:
    def validate(value: Any, info: ValidationInfo) -> Any:
        return value if info.context == _STORED else tidy(value)

    return BeforeValidator(validate)


# Any array-like goes in. Eight digits are kept, and a value that is not finite is a gap.
Series = Annotated[Any, _unless_stored(_numbers)]
Grid = Annotated[Any, _unless_stored(lambda rows: [_numbers(row) for row in rows])]
Cell = Annotated[Any, _unless_stored(_cell)]
# Tones carry meaning; "auto" takes the next of a series that also differs by dash and marker.
Tone = Literal["auto", "main", "second", "muted", "good", "caution", "bad"]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Marks(Part):
    label: str = ""
    tone: Tone = "auto"


class Line(Marks):
    kind: Literal["line"] = "line"
    x: Series
    y: Series
    dashed: bool = False


class Points(Marks):
    """Markers, with optional vertical intervals and names beside them.

    `picks` gives each point the value that clicking it puts into the chart's `pick_options`.
    """

    kind: Literal["points"] = "points"
    x: Series
    y: Series
    low: Series = []
    high: Series = []
    names: list[str] = []
    picks: Series = []
    hollow: bool = False


class Bars(Marks):
    """Upright bars centred on x. `width` is one a bar, or one for all."""

    kind: Literal["bars"] = "bars"
    x: Series
    y: Series
    width: Series = [0.8]
    bottom: Series = [0.0]


class Band(Marks):
    """The area between two curves, such as a 95% interval."""

    kind: Literal["band"] = "band"
    x: Series
    low: Series
    high: Series


class Rule(Marks):
    """A line across the whole panel, at one x or one y."""

    kind: Literal["rule"] = "rule"
    x: float | None = None
    y: float | None = None


class Region(Marks):
    """A tinted rectangle. `text` is written inside it."""

    kind: Literal["region"] = "region"
    x: tuple[float, float]
    y: tuple[float, float]
    text: str = ""


class Contours(Marks):
    """A surface. `z` has one row for each y; `label` names the colour bar."""

    kind: Literal["contours"] = "contours"
    x: Series
    y: Series
    z: Grid


class Histograms(Marks):
    """One sideways histogram at each x, over classes with the limits `edges` on the y axis.

    `values` has one row a class and one column an x; negative values point left. `fitted`, of the same
    shape, is outlined over them. Each column is scaled on its own unless `shared_scale`.
    """

    kind: Literal["histograms"] = "histograms"
    x: Series
    edges: Series
    values: Grid
    fitted: Grid = []
    shared_scale: bool = False


Layer = Annotated[
    Line | Points | Bars | Band | Rule | Region | Contours | Histograms, Field(discriminator="kind")
]


class Panel(Part):
    """One pair of axes. The "date" scale reads decimal years; `*_names` label the positions 0, 1, 2, …"""

    layers: list[Layer]
    x_label: str = ""
    y_label: str = ""
    title: str = ""
    x_scale: Literal["linear", "log", "date", "whole"] = "linear"
    y_scale: Literal["linear", "log"] = "linear"
    x_range: tuple[float | None, float | None] = (None, None)
    y_range: tuple[float | None, float | None] = (None, None)
    x_names: list[str] = []
    y_names: list[str] = []


class Exhibit(Part):
    """`name` is unique within its analysis. `caption` says how to read it, and serves as alt text."""

    name: str = Field(pattern=r"^[a-z0-9][a-z0-9_-]*$")
    title: str
    caption: str = ""


class Chart(Exhibit):
    """Panels laid out in `columns`. `pick_options` names the options that clicks on points set, in turn."""

    kind: Literal["chart"] = "chart"
    panels: list[Panel] = Field(min_length=1)
    columns: int = 1
    pick_options: list[str] = []


class Table(Exhibit):
    """Cells are text, numbers or None."""

    kind: Literal["table"] = "table"
    columns: list[str]
    rows: list[list[Cell]]


class Section(Part):
    """One analysis's part of the report."""

    analysis: str
    title: str
    description: str = ""
    references: list[str] = []
    exhibits: list[Annotated[Chart | Table, Field(discriminator="kind")]] = []

    @classmethod
    def stored(cls, section: Any) -> "Section":
        """From the JSON of a section. Its numbers were rounded as it was made, which is not done again."""
        return cls.model_validate(section, context=_STORED)
