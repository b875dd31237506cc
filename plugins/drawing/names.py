"""Writes the names of points beside them, where they cover least."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox

from plugins.drawing.layers import floats
from plugins.drawing.layout import FONT_POINTS, wrapped
from plugins.exhibits import Points

# Directions from the point, best first.
_SIDES = ((1, 1), (1, -1), (-1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))
_MOST_NAMES = 60


def write_names(axes: Axes, layers: list[Points]) -> None:
    """Call this once the layout is settled. A name with no free place is left out."""
    named = [
        (name, (x, y))
        for layer in layers
        for name, x, y in zip(layer.names, floats(layer.x), floats(layer.y), strict=False)
        if name and math.isfinite(x + y)
    ][:_MOST_NAMES]
    centres = axes.transData.transform(np.reshape([place for _, place in named], (-1, 2)))
    radius = 2.5 * axes.figure.dpi / 72
    taken = [Bbox([centre - radius, centre + radius]) for centre in centres]
    taken += [text.get_window_extent() for text in axes.texts]  # the regions' names
    room = axes.bbox.padded(2 * radius)
    drawn = [line for line in axes.lines if line.get_linestyle() != "None"]
    lines = [line.get_transform().transform_path(line.get_path()) for line in drawn]
    for (name, place), centre in zip(named, centres, strict=True):
        if not axes.bbox.padded(1).contains(*centre):
            continue
        note = axes.annotate(
            wrapped(name, 22, 2), place, (0, 0), textcoords="offset points", size=FONT_POINTS - 1.5, zorder=6
        )
        if box := _free_place(note, room, taken, lines) or _free_place(note, room, taken, []):
            taken.append(box)
        else:
            note.remove()


def _free_place(note: Annotation, room: Bbox, taken: list[Bbox], lines: list[Path]) -> Bbox | None:
    """Move the note to the first side that is free of marks, names and these lines."""
    for across, up in _SIDES:
        distance = 5 if across and up else 8
        note.set_position((across * distance, up * distance))
        note.set(ha=("center", "left", "right")[across], va=("center", "bottom", "top")[up])
        box = note.get_window_extent()
        inside = room.contains(*box.min) and room.contains(*box.max)
        crossed = any(line.intersects_bbox(box, filled=False) for line in lines)
        if inside and not crossed and not box.count_overlaps(taken):
            return box
    return None
