"""Puts a chart's panels together on a matplotlib figure, and saves it."""

import io
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from plugins.drawing.layers import PAINTERS, floats, show_whole_marks, write_in_region
from plugins.drawing.layout import Layout, legend_labels, legend_shape, wrapped
from plugins.drawing.names import write_names
from plugins.drawing.scales import finish_axes
from plugins.drawing.style import SETTINGS, SOFT_INK, styles
from plugins.exhibits import Chart, Panel, Points, Region

# Matplotlib reads its settings from one global table, and shares its fonts between threads.
_ONE_AT_A_TIME = threading.Lock()
_DOTS_AN_INCH = 160
_BOLD = 0.85  # bold letters that fit, for each plain one
_FOOT_INCHES = 0.08  # kept clear for the stamp
_POINTS_A_LEGEND_LINE = 13
_METADATA = {"svg": ("Date", "Creator", "Format", "Type"), "png": ("Software",)}  # not translated


def picture(chart: Chart, format: str, narrow: bool, stamp: str) -> bytes:
    output = io.BytesIO()
    with _drawn(chart, narrow) as (figure, _):
        figure.text(
            0.995, 0, wrapped(stamp, 40, 1), ha="right", va="bottom", size=8, color=SOFT_INK, style="italic"
        )
        figure.savefig(output, format=format, dpi=_DOTS_AN_INCH, metadata=dict.fromkeys(_METADATA[format]))
    return (
        _compact(output.getvalue().decode(), chart.title).encode() if format == "svg" else output.getvalue()
    )


def pickable(chart: Chart, narrow: bool) -> list[tuple[float, float, float]]:
    found = []
    with _drawn(chart, narrow) as (figure, all_axes):
        for axes, panel in zip(all_axes, chart.panels, strict=True):
            for layer in _points(panel):
                dots = axes.transData.transform(np.c_[floats(layer.x), floats(layer.y)])
                for dot, value in zip(dots, layer.picks, strict=False):
                    if value is not None and axes.bbox.padded(1).contains(*dot):
                        across, up = (dot / figure.bbox.size).tolist()
                        found.append((round(across, 4), round(1 - up, 4), value))
    return found


@contextmanager
def _drawn(chart: Chart, narrow: bool) -> Iterator[tuple[Figure, list[Axes]]]:
    """The finished figure, under Shoal's settings alone, whatever the user's matplotlibrc says."""
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with _ONE_AT_A_TIME, matplotlib.rc_context(defaults | SETTINGS), warnings.catch_warnings():
        # An SVG leaves other scripts to the reader's fonts, and an empty panel is drawn empty.
        warnings.filterwarnings(  # not translated
            "ignore", "Glyph .* missing|Matplotlib currently does not|Data has no positive"
        )
        layout = Layout.of(chart, narrow)
        foot = _FOOT_INCHES / layout.inches[1]
        engine = ConstrainedLayoutEngine(rect=(0, foot, 1, 1 - foot), w_pad=0.06, h_pad=0.06)
        figure = Figure(layout.inches, dpi=72, layout=engine)
        FigureCanvasAgg(figure)
        grid = figure.add_gridspec(len(layout.row_heights), layout.columns, height_ratios=layout.row_heights)
        all_axes = [figure.add_subplot(grid[index]) for index in range(len(chart.panels))]
        # Small multiples with the same key show it once, over the whole figure.
        keys = {tuple(legend_labels(panel)) for panel in chart.panels}
        shared = len(keys) == 1 and len(chart.panels) > 1
        for axes, panel in zip(all_axes, chart.panels, strict=True):
            handles = _draw_panel(axes, panel, layout.letters)
            lines = 0 if shared else _legend(axes, handles, layout.letters)
            axes.set_title(
                wrapped(panel.title, int(_BOLD * layout.letters), 2), pad=6 + _POINTS_A_LEGEND_LINE * lines
            )
        if shared:
            _legend(figure, handles, layout.letters * layout.columns)
        # Settle the layout once, so that both formats and the pick positions agree.
        engine.execute(figure)
        figure.set_layout_engine(None)
        for axes, panel in zip(all_axes, chart.panels, strict=True):
            write_names(axes, _points(panel))
        yield figure, all_axes


def _points(panel: Panel) -> list[Points]:
    return [layer for layer in panel.layers if isinstance(layer, Points)]


def _draw_panel(axes: Axes, panel: Panel, letters: int) -> dict[str, tuple[Artist, ...]]:
    """Returns the artists that each label stands for."""
    if panel.x_scale == "log":
        axes.set_xscale("log")
    if panel.y_scale == "log":
        axes.set_yscale("log")
    handles: dict[str, dict[str, Artist]] = {}
    for layer, style in zip(panel.layers, styles(panel.layers), strict=True):
        artist = PAINTERS[layer.kind](axes, layer, style)
        if artist is not None and layer.label:
            handles.setdefault(layer.label, {}).setdefault(layer.kind, artist)
    finish_axes(axes, panel, letters)
    show_whole_marks(axes)
    if not any(layer.kind in ("contours", "region") for layer in panel.layers):
        axes.grid(axis="x" if panel.y_names else "y")
    for layer in panel.layers:
        if isinstance(layer, Region) and layer.text:
            write_in_region(axes, layer, letters)
    return {label: tuple(kinds.values()) for label, kinds in handles.items()}


def _legend(owner: Axes | Figure, handles: dict[str, tuple[Artist, ...]], letters: int) -> int:
    """Put the key above the data, never on it. Returns its lines of text."""
    columns, lines = legend_shape(list(handles), letters)
    artists: list[Any] = list(handles.values())  # a tuple is drawn as one key, which the stubs do not know
    labels = [wrapped(label, letters - 3) for label in handles]
    if handles and isinstance(owner, Figure):
        owner.legend(artists, labels, ncols=columns, loc="outside upper center")
    elif handles:
        owner.legend(artists, labels, ncols=columns, loc="lower left", bbox_to_anchor=(0, 1))
    return lines


def _compact(svg: str, title: str) -> str:
    """Drop the prologue, unused names and digits finer than any screen shows, and add the title."""

    def shorten(tag: re.Match[str]) -> str:
        text = re.sub(r"\s+", " ", tag[0])
        text = re.sub(r'^<g id="[^"]*"', "<g", text)
        return text if text.startswith("<image") else re.sub(r"(\.\d\d)\d+", r"\1", text)

    svg = re.sub(r"<[^>]*>", shorten, svg[svg.index("<svg") :])
    opening, rest = re.sub(r">\s+<", "><", svg).split(">", 1)
    return f"{opening}><title>{escape(wrapped(title, 300, 1))}</title>{rest}"
