"""Joins the repeat groups of a KoboToolbox or ODK export to the submissions that they belong to."""

from dataclasses import replace

import numpy as np

from fisheries.tables.cells import Cells, Grid
from fisheries.tables.errors import ReadError
from fisheries.tables.log import Log
from fisheries.tables.text import name_rows, quoted
from plugins.language import _

_LINKS = {"_parent_index": "_index", "PARENT_KEY": "KEY"}  # a child's column, and its parent's


def join_repeats(grids: list[Grid], log: Log) -> list[Grid]:
    """Each repeat group with its ancestors' columns at its right."""
    parents = {grid: parent for grid in grids if (parent := _parent(grid, grids))}

    def joined(grid: Grid, depth: int = 0) -> Grid:
        if depth > len(grids):
            raise ReadError(
                _("The repeat groups of this export refer to each other in a circle. Export it again.")
            )
        return _join(grid, joined(parents[grid], depth + 1), log) if grid in parents else grid

    whole = {grid: joined(grid) for grid in grids}
    for parent in dict.fromkeys(parents.values()):
        _report_childless(parent, [grid for grid in parents if parents[grid] is parent], log)
    return [replace(whole[grid], is_parent=grid in parents.values()) for grid in grids]


def _column(grid: Grid, header: str) -> Cells | None:
    return next((column for column in grid.columns if len(column) and column[0] == header), None)


def _keys(child: Grid, parent: Grid) -> tuple[Cells, Cells] | None:
    for own, theirs in _LINKS.items():
        links, keys = _column(child, own), _column(parent, theirs)
        if links is not None and keys is not None:
            return links, keys
    return None


def _parent(child: Grid, grids: list[Grid]) -> Grid | None:
    others = [grid for grid in grids if grid is not child and _keys(child, grid)]
    if len(child) < 2 or not others:
        return None
    if _column(child, "PARENT_KEY") is not None:
        return max(others, key=lambda grid: np.count_nonzero(_places(child, grid)[1:] >= 0))
    named = _column(child, "_parent_table_name")
    roots = [grid for grid in others if _column(grid, "_parent_index") is None]
    return next(iter([grid for grid in others if named is not None and grid.name == named[1]] or roots), None)


def _places(child: Grid, parent: Grid) -> np.ndarray:
    """The parent's row for each of the child's, or -1. The header goes with the header."""
    linked = _keys(child, parent)
    assert linked
    links, keys = linked
    rows = {keys[row]: row for row in range(1, len(keys)) if keys[row]}
    places = links.map(lambda link: rows.get(link, -1), int)
    places[0] = 0
    return places


def _join(child: Grid, parent: Grid, log: Log) -> Grid:
    places = _places(child, parent)
    orphans = np.flatnonzero((places < 0) & (child.cells_filled > 0)) + 1
    if orphans.size:
        log.warn(
            "no-parent",
            _("The export has no submission for {rows} of {sheet}. Export it again, whole.").format(
                rows=name_rows(orphans.tolist()), sheet=quoted(child.name)
            ),
        )
    added = [
        Cells(np.where(places < 0, len(column.texts), column.codes[places]), [*column.texts, ""])
        for column in parent.columns
    ]
    width = len(child.columns) + len(added)
    return replace(
        child, columns=[*child.columns, *added], widths=np.full(len(child), width), joined=len(added)
    )


def _report_childless(parent: Grid, children: list[Grid], log: Log) -> None:
    places = np.concatenate([_places(child, parent) for child in children])
    if (rows := np.setdiff1d(parent.used_rows, places) + 1).size:
        log.note(
            "empty-submission",
            _("Nothing is recorded under {rows} of {sheet}.").format(
                rows=name_rows(rows.tolist()), sheet=quoted(parent.name)
            ),
        )


def is_bookkeeping(header: str) -> bool:
    """Whether a column is one that KoboToolbox or ODK adds for itself."""
    return header.startswith("_") or header in (*_LINKS, *_LINKS.values())
