"""What an import would store. The page shows a plan; confirming makes one again, inside the transaction."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from pandas.api.types import union_categoricals

from fisheries.surveys.models.choices import LARGEST
from fisheries.surveys.services.importing import overlaps, rows
from fisheries.surveys.services.importing.choices import Choices
from fisheries.surveys.services.importing.given import apply_given
from fisheries.surveys.services.importing.names import (
    LISTS,
    Name,
    ids_of,
    match_names,
    settle_names,
)
from fisheries.surveys.services.storing import complete_fish, with_defaults
from fisheries.tables import ReadError, Reading
from fisheries.tables.reading import READ_LANDING_COLUMNS
from plugins.findings import Finding

# What the database takes: the lowest value, whether it is itself allowed, the highest, and the warning.
_BOUNDS = {
    "weight_g": (
        0,
        False,
        LARGEST,
        gettext_noop("An impossible weight, such as %(value)g, is left empty in %(rows)s."),
    ),
    "gonad_g": (
        0,
        True,
        LARGEST,
        gettext_noop("An impossible gonad weight, such as %(value)g, is left empty in %(rows)s."),
    ),
    "age_years": (
        0,
        True,
        1000,
        gettext_noop("An impossible age, such as %(value)g, is left empty in %(rows)s."),
    ),
    "mesh_cm": (
        0,
        False,
        500,
        gettext_noop("An impossible mesh size, such as %(value)g, is left empty in %(rows)s."),
    ),
    "temperature_c": (
        -2,
        True,
        45,
        gettext_noop("An impossible water temperature, such as %(value)g, is left empty in %(rows)s."),
    ),
}


@dataclass(frozen=True, eq=False)
class Plan:
    """Frames with `species_id`, `site_id` and `gear_id`. A fish's `doubt` is why the reader set it aside.

    `relies_on` numbers the imports that hold rows which this one leaves out as stored already.
    """

    fish: pd.DataFrame
    landings: pd.DataFrame
    names: list[Name]
    findings: list[Finding]
    simulated: bool
    relies_on: list[int]


def make_plan(reading: Reading, choices: Choices, user: Any, *, add_names: bool = False) -> Plan:
    if len(reading.fish) and reading.fish["date"].isna().all():
        raise ReadError(_("The file gives no dates. On which day were these fish measured?"), "date")
    frames = [_with_doubtful(reading), with_defaults(reading.landings, READ_LANDING_COLUMNS)]
    findings = list(apply_given(frames[0], frames[1], choices))
    names = match_names(frames, choices, user)
    if add_names:
        names, added = settle_names(names, user)
        findings += added
    fish, landings = (_matched(frame, names, findings) for frame in frames)
    why = _("Left out, because they have no date: %(rows)s.")
    fish = _keep(fish, fish["date"].notna(), findings, "rows-undated", why)
    findings += _blank_out_of_bounds(fish)
    landings = _storable(landings, findings)
    in_file = fish, landings
    if len(fish):
        fish, found = overlaps.without_stored_fish(fish, choices.keep_overlaps)
        findings += found
    if len(landings):
        landings, found = overlaps.without_stored_landings(landings, choices.keep_overlaps)
        findings += found
    relies_on = overlaps.imports_of_fish(in_file[0], fish) | overlaps.imports_of_landings(
        in_file[1], landings
    )
    return Plan(fish.reset_index(drop=True), landings, names, findings, reading.simulated, sorted(relies_on))


def _with_doubtful(reading: Reading) -> pd.DataFrame:
    """The fish, and those set aside that an analyst may yet accept or correct."""
    fish = with_defaults(complete_fish(reading.fish), {"doubt": ""})
    doubtful = [
        one.fish | {"sheet": one.sheet, "row": one.row, "doubt": one.reason}
        for one in reading.set_aside
        if one.fish.get("date")
        and 0 < (one.fish.get("length_cm") or 0) < LARGEST / 100
        and (one.fish.get("count") or 1) > 0
    ]
    if not doubtful:
        return fish
    more = with_defaults(complete_fish(pd.DataFrame(doubtful)), {"doubt": ""})
    return pd.DataFrame({name: _joined(column, more[name]) for name, column in fish.items()}, copy=False)


def _joined(column: pd.Series, more: pd.Series) -> Any:
    if column.dtype == "category":
        return union_categoricals(
            [one.cat.set_categories(one.cat.categories.astype(str)) for one in (column, more)]
        )
    return pd.concat([column, more.astype(column.dtype)], ignore_index=True)


def _matched(frame: pd.DataFrame, names: list[Name], findings: list[Finding]) -> pd.DataFrame:
    ids = {f"{kind}_id": ids_of(frame[kind], names) for kind in LISTS}
    wanted = np.logical_and.reduce([column != -1 for column in ids.values()])
    why = _("Left out, because you chose so for their names: %(rows)s.")
    return _keep(frame.assign(**ids), wanted, findings, "rows-left-out", why)


def _keep(frame: pd.DataFrame, wanted: Any, findings: list[Finding], code: str, why: str) -> pd.DataFrame:
    if wanted.all():
        return frame
    findings.append(Finding(code, "warning", why % {"rows": rows.named(frame[~wanted])}))
    return frame[wanted]


def _blank_out_of_bounds(fish: pd.DataFrame) -> Iterator[Finding]:
    for name, (low, low_allowed, high, warning) in _BOUNDS.items():
        wrong = fish[name].notna() & ~fish[name].between(low, high, "both" if low_allowed else "right")
        if wrong.any():
            example = fish[name][wrong].iloc[0]
            message = _(warning) % {"value": example, "rows": rows.named(fish[wrong])}
            yield Finding("value-left-empty", "warning", message)
            fish[name] = fish[name].mask(wrong)


def _storable(landings: pd.DataFrame, findings: list[Finding]) -> pd.DataFrame:
    figures = landings[["catch_kg", "effort"]]
    sound = figures.notna().any(axis=1) & ~((figures < 0) | (figures > LARGEST)).any(axis=1)
    sound &= landings["start"] <= landings["end"]
    why = _("Left out, because they have no usable period, catch or effort: %(rows)s.")
    landings = _keep(landings, sound, findings, "landings-unusable", why)
    days = landings["fishing_days"].where(landings["fishing_days"].between(0, 31, "right"))
    raisable = days.notna() & landings["catch_kg"].notna() & (landings["start"] == landings["end"])
    why = _("Left out, because a sampled day needs one date, its catch, and 1 to 31 fishing days: %(rows)s.")
    landings = _keep(
        landings.assign(fishing_days=days),
        raisable | ~landings["sampled"],
        findings,
        "landings-unusable",
        why,
    )
    future = landings["start"] > pd.Timestamp(timezone.localdate())
    if future.any():
        message = _("Stored as excluded, because they are dated in the future: %(rows)s.")
        findings.append(Finding("future-date", "warning", message % {"rows": rows.named(landings[future])}))
    return landings.assign(exclusion_reason=np.where(future, _("Dated in the future"), ""))
