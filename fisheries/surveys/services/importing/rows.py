"""Naming a file's rows in findings."""

import numpy as np
import pandas as pd
from django.utils.translation import ngettext

from plugins.formatting import listed

_MOST_RANGES = 20


def named(rows: pd.DataFrame) -> str:
    """Such as "rows 2–13 and 20", with the sheet where there is one."""
    parts = []
    for sheet, numbers in rows["row"].groupby(rows["sheet"], observed=True):
        ordered = np.unique(numbers)
        runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1)[:_MOST_RANGES] + 1)
        words = [f"{run[0]}–{run[-1]}" if run.size > 1 else str(run[0]) for run in runs[:_MOST_RANGES]]
        words += [more(run.size) for run in runs[_MOST_RANGES:]]
        if sheet:
            text = ngettext("row %(numbers)s of %(sheet)s", "rows %(numbers)s of %(sheet)s", ordered.size)
        else:
            text = ngettext("row %(numbers)s", "rows %(numbers)s", ordered.size)
        parts.append(text % {"numbers": listed(words), "sheet": sheet})
    return "; ".join(parts)


def more(count: int) -> str:
    # Translators: ends a list that is cut short, as in "2, 5 and 12 more".
    return ngettext("%(count)s more", "%(count)s more", count) % {"count": f"{count:,}"}
