"""One piece of advice, and the words for what a measure would cost and gain."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analyses.projection import LONG_RUN, project
from plugins.builtin._draws import point_values
from plugins.builtin._life import can_project, fishery_of
from plugins.context import Context
from plugins.formatting import percent

STEADY_RECRUITS = "The same number of young fish arrive each year, however many adults there are."


@dataclass(frozen=True)
class Item:
    code: str
    title: str
    text: str
    assumptions: list[str]
    values: dict[str, Any]


def consequences(
    context: Context, measure: str, effort: float = 1.0, minimum_cm: float = 0.0
) -> tuple[str, dict[str, float]]:
    """What one measure would do, in a sentence and in numbers. Both are empty without a length-based fit."""
    values = point_values(context)
    if not can_project(values):
        return "", {}
    course = project(fishery_of(values), np.append((np.arange(12) + 0.5) / 12, LONG_RUN), effort, minimum_cm)
    loss, long_run, spr = max(1 - course.yields[:-1].mean(), 0.0), course.yields[-1], course.spr[-1]
    words = (
        f"On its own, {measure} lowers the first year's catch by about {percent(loss)}, and in the long run "
        f"gives {percent(long_run)} of today's catch"
    ) + (f" and a spawning potential of {percent(spr)}." if np.isfinite(spr) else ".")
    return words, {"first_year_loss": loss, "long_run_yield": long_run, "long_run_spr": spr}


def sentences(*parts: str) -> str:
    return " ".join(part for part in parts if part)
