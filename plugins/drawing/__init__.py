"""Draws the charts that `plugins.exhibits` describes.

Importing this package is cheap: matplotlib is loaded when the first chart is drawn.
"""

from typing import Literal, NamedTuple

from plugins.drawing.layout import Layout
from plugins.exhibits import Chart
from plugins.language import _

__all__ = ["MEDIA_TYPES", "DrawingError", "Format", "Pick", "pick_positions", "picture_size", "render"]

Format = Literal["svg", "png"]
MEDIA_TYPES = {"svg": "image/svg+xml", "png": "image/png"}


class DrawingError(ValueError):
    """A chart that cannot be drawn, such as one whose series differ in length."""


class Pick(NamedTuple):
    """A point that can be clicked. `x` and `y` are shares of the picture, from its top left corner."""

    x: float
    y: float
    value: float


def render(chart: Chart, format: Format = "svg", *, narrow: bool = False, stamp: str = "") -> bytes:
    """The chart as a picture; the same chart always gives the same bytes. Safe to call from any thread.

    narrow: lay it out for a phone, in one column.
    stamp: a few words for the bottom corner, such as that the data are simulated.
    """
    from plugins.drawing.figure import picture

    if format not in MEDIA_TYPES:
        raise ValueError(f"A chart is drawn as svg or png, not as {format!r}.")  # not translated
    try:
        return picture(chart, format, narrow, stamp)
    except (ValueError, IndexError, ArithmeticError) as error:
        message = _("“{title}” could not be drawn ({error}). Tell the author of its plugin.")
        raise DrawingError(message.format(title=chart.title, error=error)) from error


def pick_positions(chart: Chart, *, narrow: bool = False) -> list[Pick]:
    """Where each visible point with a `picks` value lies in the picture that `render` gives.

    They run from left to right, whatever their layers, since the arrow keys follow this order.
    """
    from plugins.drawing.figure import pickable

    return [Pick(*point) for point in sorted(pickable(chart, narrow))]


def picture_size(chart: Chart, *, narrow: bool = False) -> tuple[int, int]:
    """The width and height of the SVG in CSS pixels, without drawing it."""
    width, height = Layout.of(chart, narrow).inches
    return round(width * 96), round(height * 96)
