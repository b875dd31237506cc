"""One piece of advice, and the words for what a measure would cost and gain."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analyses.projection import LONG_RUN, project
from plugins.builtin._draws import point_values
from plugins.builtin._life import can_project, fishery_of
from plugins.context import Context
from plugins.formatting import percent
from plugins.language import _

STEADY_RECRUITS = _("The same number of young fish arrive each year, however many adults there are.")


@dataclass(frozen=True)
class Item:
    code: str
    title: str
    text: str
    assumptions: list[str]
    values: dict[str, Any]


def consequences(context: Context, cut: float = 0.0, minimum_cm: float = 0.0) -> tuple[str, dict[str, float]]:
    """What a cut or a minimum size would do, in a sentence and in numbers.

    Both are empty without a length-based fit.
    """
    values = point_values(context)
    if not can_project(values):
        return "", {}
    times = np.append((np.arange(12) + 0.5) / 12, LONG_RUN)
    course = project(fishery_of(values), times, 1 - cut, minimum_cm)
    loss, long_run, spr = max(1 - course.yields[:-1].mean(), 0.0), course.yields[-1], course.spr[-1]
    words = _wording(by_size=bool(minimum_cm), with_spr=np.isfinite(spr)).format(
        cut=percent(cut), size=minimum_cm, loss=percent(loss), long_run=percent(long_run), spr=percent(spr)
    )
    return words, {"first_year_loss": loss, "long_run_yield": long_run, "long_run_spr": spr}


def _wording(by_size: bool, with_spr: bool) -> str:
    if by_size and with_spr:
        return _(
            # Translators: {size:g} is a minimum size. The other fields are percentages.
            "On its own, keeping to {size:g} cm lowers the first year's catch by about {loss}, and in the "
            "long run gives {long_run} of today's catch and a spawning potential of {spr}."
        )
    if by_size:
        return _(
            "On its own, keeping to {size:g} cm lowers the first year's catch by about {loss}, and in the "
            "long run gives {long_run} of today's catch."
        )
    if with_spr:
        return _(
            # Translators: the cut is in fishing. All the fields are percentages.
            "On its own, a cut of {cut} lowers the first year's catch by about {loss}, and in the long run "
            "gives {long_run} of today's catch and a spawning potential of {spr}."
        )
    return _(
        "On its own, a cut of {cut} lowers the first year's catch by about {loss}, and in the long run gives "
        "{long_run} of today's catch."
    )


def sentences(*parts: str) -> str:
    return " ".join(part for part in parts if part)
