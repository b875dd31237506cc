"""Turns landing records into totals in which no day is counted twice."""

from fisheries.tables.totals.yearly import Totals, total_landings

__all__ = ["Totals", "total_landings"]
