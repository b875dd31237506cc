"""Draws each kind of layer. Each function returns the artist that stands for it in the legend."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator

from analyses.arrays import Floats
from plugins.drawing.layout import FONT_POINTS, wrapped
from plugins.drawing.scales import tick_text
from plugins.drawing.style import INK, SOFT_INK, SURFACE, TONES, Style
from plugins.exhibits import Band, Bars, Contours, Histograms, Line, Points, Region, Rule

# More points than this are a cloud, and become one bitmap inside an SVG.
_CLOUD = 600
_LETTERS_UP_A_PANEL = 36
# Bars of different tones differ in lightness too, for grey print.
_BAR_STRENGTHS = {"muted": 0.38, "second": 0.65, "main": 0.65}
_HATCHES = ("", "///", "...", "xxx")


def floats(values: Any) -> Floats:
    """Gaps become NaN, which matplotlib leaves out."""
    return np.array(values, dtype=np.float64)


def line(axes: Axes, layer: Line, style: Style) -> Artist:
    width = 1.1 if style.slight else 1.8
    dash = style.dash(layer.dashed)
    return axes.plot(floats(layer.x), floats(layer.y), color=style.colour, ls=dash, lw=width, zorder=4)[0]


def points(axes: Axes, layer: Points, style: Style) -> Artist:
    x, y = floats(layer.x), floats(layer.y)
    if layer.low and layer.high:
        axes.vlines(x, floats(layer.low), floats(layer.high), color=style.colour, lw=1.3, zorder=4)
    many = x.size > 150
    size = 3 if many else 5 if x.size > 40 else 7
    # A lone hollow mark is a little larger, and lies lower, so that it rings a solid one in its place.
    return axes.plot(
        x,
        y,
        ls="none",
        marker=style.marker,
        ms=size + 1.5 * (layer.hollow and x.size < 6),
        mfc="white" if layer.hollow else style.colour,
        mec=style.colour if layer.hollow else "white",
        mew=1.2 if layer.hollow else 0 if many else 0.6,
        alpha=0.45 if many else None,
        rasterized=x.size > _CLOUD,
        zorder=3 if many else 4.5 if layer.hollow else 5,
    )[0]


def bars(axes: Axes, layer: Bars, style: Style) -> Artist:
    x, y, width, bottom = np.broadcast_arrays(*map(floats, (layer.x, layer.y, layer.width, layer.bottom)))
    left, right, top = x - width / 2, x + width / 2, bottom + y
    corners = np.stack([[left, bottom], [left, top], [right, top], [right, bottom]]).transpose(2, 0, 1)
    shapes = PolyCollection(
        list(corners[np.isfinite(corners).all(axis=(1, 2))]),
        facecolor=style.tint(_BAR_STRENGTHS.get(layer.tone, 0.6)),
        edgecolor="white",
        linewidth=0.6 if x.size < 80 else 0,
        hatch=_HATCHES[style.turn % len(_HATCHES)],
        zorder=2,
    )
    shapes.sticky_edges.y.append(0)
    return axes.add_collection(shapes)


def band(axes: Axes, layer: Band, style: Style) -> Artist:
    x, low, high = floats(layer.x), floats(layer.low), floats(layer.high)
    return axes.fill_between(x, low, high, color=style.colour, alpha=0.16, lw=0, zorder=2.5)


def rule(axes: Axes, layer: Rule, style: Style) -> Artist | None:
    drawn = None
    for place, draw in ((layer.x, axes.axvline), (layer.y, axes.axhline)):
        if place is not None and np.isfinite(place):
            dash = style.dash(broken=True) if layer.label else "solid"
            drawn = draw(place, color=style.colour, ls=dash, lw=1.3 if layer.label else 0.8, zorder=3.5)
    return drawn


def region(axes: Axes, layer: Region, style: Style) -> Artist:
    (left, right), (bottom, top) = layer.x, layer.y
    shape = Rectangle((left, bottom), right - left, top - bottom, fc=style.tint(0.14), lw=0, zorder=0.4)
    return axes.add_patch(shape)


def contours(axes: Axes, layer: Contours, _style: Style) -> None:
    z = np.ma.masked_invalid(floats(layer.z))
    if z.ndim != 2 or min(z.shape) < 2 or not z.count():
        return
    x, y = floats(layer.x), floats(layer.y)
    levels = MaxNLocator(9, steps=[1, 2, 2.5, 5, 10]).tick_values(z.min(), z.max())
    surface = axes.contourf(x, y, z, levels=levels, cmap=SURFACE, zorder=0.6)
    surface.set_edgecolor("#ffffff99")
    surface.set_linewidth(0.4)
    bar = axes.figure.colorbar(surface, ax=axes, format=FuncFormatter(tick_text), pad=0.02, aspect=24)
    bar.set_label(wrapped(layer.label, 30, 2))
    bar.outline.set_visible(False)


def histograms(axes: Axes, layer: Histograms, style: Style) -> Artist | None:
    x, edges = floats(layer.x), floats(layer.edges)
    values, fitted = np.nan_to_num(floats(layer.values)), np.nan_to_num(floats(layer.fitted))
    if not values.size:
        return None
    gap = float(np.median(np.diff(np.unique(x)))) if np.unique(x).size > 1 else 1 / 12
    two_sided = bool((values < 0).any())
    reach = gap * (0.5 if two_sided else 0.88)
    largest = np.abs(np.vstack([values, fitted]) if fitted.size else values).max(axis=0)
    largest = np.full_like(largest, largest.max()) if layer.shared_scale else largest
    scale = reach / np.where(largest > 0, largest, 1)

    def outlines(widths: Floats, **look: Any) -> Artist:
        steps = x + np.pad(np.repeat(widths * scale, 2, axis=0), ((1, 1), (0, 0)))
        heights = np.repeat(edges, 2)
        return axes.add_collection(PolyCollection([np.c_[side, heights] for side in steps.T], **look))

    drawn = outlines(values.clip(min=0), fc=style.tint(0.42), ec=style.tint(0.6), lw=0.4, zorder=2)
    if two_sided:
        outlines(values.clip(max=0), fc="#eef0f2", ec=TONES["muted"], lw=0.4, zorder=1.9)
    if fitted.size:
        outlines(fitted, fc="none", ec=INK, lw=0.7, zorder=3)
    # Curves drawn over the samples run on beyond them; the samples set the view.
    axes.set_xlim(x.min() - 0.6 * gap, x.max() + reach + 0.2 * gap)
    return drawn


def show_whole_marks(axes: Axes) -> None:
    """A mark on the panel's edge, such as one at no fishing, is not cut in half."""
    for marks in axes.lines:
        dots = axes.transData.transform(marks.get_xydata())
        inside = axes.bbox.padded(0.01).count_contains(dots) == np.isfinite(dots).all(axis=1).sum()
        if marks.get_linestyle() == "None" and inside:
            marks.set(clip_on=False, in_layout=False)


def write_in_region(axes: Axes, layer: Region, letters: int) -> None:
    """Name a region in the corner of its visible part that is farthest from the panel's middle."""
    to_share = axes.transData + axes.transAxes.inverted()
    corners = np.nan_to_num(to_share.transform(list(zip(layer.x, layer.y, strict=True)))).clip(0, 1)
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
    longest = max(map(len, layer.text.split()), default=0)
    room, across = int((right - left) * letters * 1.1), top - bottom
    upright = room < longest
    if upright:
        room, across = int((top - bottom) * _LETTERS_UP_A_PANEL), right - left
    if room < longest or across < 0.06:
        return
    at_right, at_top = left + right > 1.001, bottom + top >= 1
    axes.annotate(
        wrapped(layer.text, room),
        (right if at_right else left, top if at_top else bottom),
        xycoords="axes fraction",
        xytext=(-5 if at_right else 5, -5 if at_top else 5),
        textcoords="offset points",
        ha="right" if at_right else "left",
        va="top" if at_top else "bottom",
        fontsize=FONT_POINTS - 1.5,
        color=SOFT_INK,
        rotation=90 if upright else 0,
    ).set_in_layout(False)


PAINTERS: dict[str, Callable[[Axes, Any, Style], Artist | None]] = {
    painter.__name__: painter for painter in (line, points, bars, band, rule, region, contours, histograms)
}
