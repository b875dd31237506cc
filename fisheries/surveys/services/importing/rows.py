"""Naming a file's rows in findings."""

import numpy as np
import pandas as pd

from plugins.formatting import listed

_MOST_RANGES = 20


def named(rows: pd.DataFrame) -> str:
    """Such as "rows 2–13 and 20", with the sheet where there is one."""
    parts = []
    for sheet, numbers in rows["row"].groupby(rows["sheet"], observed=True):
        ordered = np.unique(numbers)
        runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1)[:_MOST_RANGES] + 1)
        words = [f"{run[0]}–{run[-1]}" if run.size > 1 else str(run[0]) for run in runs[:_MOST_RANGES]]
        words += [f"{run.size:,} more" for run in runs[_MOST_RANGES:]]
        parts.append(
            f"{'rows' if ordered.size > 1 else 'row'} {listed(words)}" + (f" of {sheet}" if sheet else "")
        )
    return "; ".join(parts)
