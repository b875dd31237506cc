"""From cells to values: numbers, units, dates and length classes."""
