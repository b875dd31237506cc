"""Reads users' files into tidy frames, and writes tables for them. No database."""

from fisheries.tables.declared import read_table
from fisheries.tables.errors import ReadError
from fisheries.tables.merging import merge
from fisheries.tables.options import ROLES, ReadOptions
from fisheries.tables.reader import outline, read
from fisheries.tables.reading import Outline, Reading, SetAside

__all__ = [
    "ROLES",
    "Outline",
    "ReadError",
    "ReadOptions",
    "Reading",
    "SetAside",
    "merge",
    "outline",
    "read",
    "read_table",
]
