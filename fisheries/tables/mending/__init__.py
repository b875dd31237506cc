"""Rewrites cells that would hide a sheet's layout, before it is looked for. Every row keeps its number."""

from fisheries.tables.cells import Grid
from fisheries.tables.log import Log
from fisheries.tables.mending.date_rows import join_date_rows
from fisheries.tables.mending.dated_classes import restore_classes
from fisheries.tables.mending.lists import mark_lists
from fisheries.tables.options import ReadOptions


def mended(grid: Grid, options: ReadOptions, log: Log) -> Grid:
    return restore_classes(mark_lists(join_date_rows(grid), options), options, log)
