"""What would follow from a change in effort, minimum size or closed months, from a stored assessment."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from analyses.arrays import Floats
from analyses.projection import LONG_RUN, Fishery, project
from plugins.builtin._life import PROJECTED_FROM, fishery_of
from plugins.exhibits import Chart, Table
from plugins.findings import InputError
from plugins.formatting import listed, month_name, number, percent
from plugins.language import _, pgettext
from plugins.quantities import STANDARD
from plugins.stock import Record, ReferencePoints
from plugins.what_if_charts import course_chart, long_run_chart

YEARS = 10
_STEPS_A_YEAR = 12
_SAME = 0.005  # a change that would print as 0%

Stored = Mapping[str, Any]


class Scenario(Record):
    """A change to the fishery.

    effort: fishing in an open month, as a multiple of today's.
    minimum_length_cm: fully kept to. None leaves the sizes as they are caught now.
    closed_months: from 1. None keeps the closure in force.
    """

    effort: float = Field(1.0, ge=0, le=5)
    minimum_length_cm: float | None = Field(None, ge=0)
    closed_months: tuple[Annotated[int, Field(ge=1, le=12)], ...] | None = None


@dataclass(frozen=True)
class Projection:
    """Yields are shares of today's. A `range` is over the 95% interval of M, with Z held.

    fishing_ratio: the year's fishing, after effort and closure, as a multiple of today's.
    years_to_recover: the first year in which yield is back to today's; None if not within ten.
    """

    fishing_ratio: float
    yield_ratio: float
    yield_range: tuple[float, float] | None
    spr: float | None
    spr_range: tuple[float, float] | None
    spr_now: float | None
    yearly_yield: list[float]
    first_year_loss: float
    years_to_recover: int | None
    summary: list[str]
    assumptions: list[str]
    exhibits: list[Chart | Table]


def unavailable(result: Stored) -> str:
    """Why this assessment cannot be projected, or nothing if it can."""
    values = _values(result)
    if result["status"]["overfishing"] == "unknown" or any(
        each.get("blocking") for each in result["findings"]
    ):
        return _("The length data cannot carry a verdict, so they cannot carry a forecast either.")
    if missing := [STANDARD[name].label for name in PROJECTED_FROM if name not in values]:
        return _("A forecast needs what this assessment lacks: {estimates}.").format(
            estimates="; ".join(missing)
        )
    if values["l50_cm"] >= values["linf_cm"]:
        return _("The length at capture is not below L∞. Check both, and assess again.")
    if values["f"] == 0:
        return _("Fishing cannot be detected in these data, so they cannot show what changing it would do.")
    return ""


def advised(result: Stored) -> Scenario:
    """The scenario that takes all the advice. Added closed months count towards the cut in fishing."""
    items = {item["code"]: item["values"] for item in result.get("advice", {}).get("items", ())}
    closure = Scenario(closed_months=items.get("closed-season", {}).get("advised_months"))
    left = 1 - items.get("fishing", {}).get("advised_cut", 0.0)
    opened = _open_ratio(result, closure) if len(_closed_now(result)) < 12 else 1.0
    return Scenario(
        effort=round(min(left / opened, 1.0), 2) if opened else 1.0,
        minimum_length_cm=items.get("minimum-size", {}).get("advised_cm"),
        closed_months=closure.closed_months,
    )


def what_if(result: Stored, scenario: Scenario) -> Projection:
    """Project the assessment `result` (its JSON). Raises InputError where `unavailable` gives a reason."""
    if reason := unavailable(result):
        raise InputError(reason)
    fishery, minimum_cm = fishery_of(_values(result)), scenario.minimum_length_cm or 0.0
    if minimum_cm >= fishery.linf_cm:
        raise InputError(
            _(
                "The average fish never reaches {minimum:g} cm, as L∞ is {linf} cm. "
                "Give a smaller minimum size, in cm."
            ).format(minimum=minimum_cm, linf=number(fishery.linf_cm))
        )
    effort = scenario.effort * _open_ratio(result, scenario)
    times = np.concatenate([[0.0], (np.arange(YEARS * _STEPS_A_YEAR) + 0.5) / _STEPS_A_YEAR, LONG_RUN])
    course = project(fishery, times, effort, minimum_cm)
    others = [project(each, times, effort, minimum_cm) for each in _under_other_m(result, fishery)]
    yields, sprs = (
        np.array([getattr(each, name) for each in (course, *others)]) for name in ("yields", "spr")
    )
    yearly = yields[:, 1:-1].reshape(-1, YEARS, _STEPS_A_YEAR).mean(axis=-1)
    recovered = np.flatnonzero(yearly[0] > 1 - _SAME)
    projection = Projection(
        fishing_ratio=effort,
        yield_ratio=float(course.yields[-1]),
        yield_range=_range(yields[:, -1]),
        spr=_known(course.spr[-1]),
        spr_range=_range(sprs[:, -1]),
        spr_now=_known(course.spr[0]),
        yearly_yield=yearly[0].tolist(),
        first_year_loss=max(1 - float(yearly[0, 0]), 0.0),
        years_to_recover=int(recovered[0]) + 1 if recovered.size else None,
        summary=[],
        assumptions=_assumptions(result, scenario),
        exhibits=[],
    )
    points = ReferencePoints.model_validate(result["stock"]["reference_points"])
    exhibits: list[Chart | Table] = [
        course_chart(times[:-1], yearly, sprs[:, :-1], points),
        long_run_chart(fishery, effort, minimum_cm, points),
    ]
    return replace(projection, summary=_summary(projection, points), exhibits=exhibits)


def _values(result: Stored) -> dict[str, float]:
    return {name: estimate["value"] for name, estimate in result["estimates"].items()}


def _closed_now(result: Stored) -> set[int]:
    return set(result["stock"]["rules"]["closed_months"])


def _open_ratio(result: Stored, scenario: Scenario) -> float:
    """The open months, as a multiple of today's."""
    if scenario.closed_months is None:
        return 1.0
    # Fish were caught under a closure of the whole year, so it was not kept to.
    open_now = 12 - len(_closed_now(result)) or 12
    return (12 - len(set(scenario.closed_months))) / open_now


def _under_other_m(result: Stored, fishery: Fishery) -> list[Fishery]:
    """The stock at each end of M's interval. Lengths show Z, so F takes up the difference."""
    z, m = fishery.m + fishery.f, result["estimates"]["m"]
    ends = [] if m["low"] is None else [min(m["low"], z), min(m["high"], z)]
    return [replace(fishery, m=end, f=z - end) for end in ends]


def _known(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _range(values: Floats) -> tuple[float, float] | None:
    return (float(values.min()), float(values.max())) if np.ptp(values) > _SAME else None


def _between(ends: tuple[float, float] | None) -> str:
    if not ends:
        return ""
    words = _("({low} to {high}, given the doubt in natural mortality)")
    return " " + words.format(low=percent(ends[0]), high=percent(ends[1]))


def _summary(projection: Projection, points: ReferencePoints) -> list[str]:
    # Translators: {range} is empty, or a space and a remark in brackets.
    long_run = _("In the long run the catch is {share} of today's{range}.")
    said = [long_run.format(share=percent(projection.yield_ratio), range=_between(projection.yield_range))]
    if projection.first_year_loss > _SAME:
        said.append(_first_loss(percent(projection.first_year_loss), projection.years_to_recover))
    elif projection.yearly_yield[0] > max(projection.yield_ratio, 1) + _SAME:
        first_year = _("The first year gives {share}, but that does not last.")
        said.append(first_year.format(share=percent(projection.yearly_yield[0])))
    if projection.spr is not None:
        # Translators: {range} is empty, or a space and a remark in brackets.
        course = _("Spawning potential is {now} now, and settles at {later}{range}.").format(
            now=percent(projection.spr_now),
            later=percent(projection.spr),
            range=_between(projection.spr_range),
        )
        said.append(f"{course} {_standing(projection.spr, points)}")
    return said


def _first_loss(share: str, years_to_recover: int | None) -> str:
    if years_to_recover:
        words = _("The first year's catch falls by {share}, and it is back to today's level in year {year}.")
        return words.format(share=share, year=years_to_recover)
    words = _("The first year's catch falls by {share}, and it is still below today's after {years} years.")
    return words.format(share=share, years=YEARS)


def _standing(spr: float, points: ReferencePoints) -> str:
    # Where the two round alike, "40% is below 40%" would read as a slip.
    if spr < points.spr_limit:
        if percent(spr) == percent(points.spr_limit):
            return _("That is just short of the limit of {limit}.").format(limit=percent(points.spr_limit))
        return _("That is below the limit of {limit}.").format(limit=percent(points.spr_limit))
    if spr < points.spr_target:
        if percent(spr) == percent(points.spr_target):
            return _("That is just short of the target of {target}.").format(
                target=percent(points.spr_target)
            )
        return _("That is below the target of {target}.").format(target=percent(points.spr_target))
    return _("That is at or above the target of {target}.").format(target=percent(points.spr_target))


def _assumptions(result: Stored, scenario: Scenario) -> list[str]:
    said = [
        _(
            "The same number of young fish arrive each year. A depleted stock may gain more from a cut than "
            "is shown, and lose more from a rise."
        ),
        _("The stock is in balance with today's fishing, and fishing deaths follow effort in proportion."),
    ]
    if scenario.minimum_length_cm:
        said.append(_("Everyone keeps to the minimum size, and no smaller fish dies in the gear."))
    if scenario.closed_months is not None and set(scenario.closed_months) != _closed_now(result):
        now = listed(map(month_name, sorted(_closed_now(result)))) or pgettext("months", "none")
        said.append(
            _(
                "Fishing is even over the open months (closed now: {months}), and does not move out of a "
                "closed one. So only the number of closed months counts: any gain from sparing spawners is "
                "left out."
            ).format(months=now)
        )
    return said
