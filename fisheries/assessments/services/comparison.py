"""What differs between two versions: in their data, their options and their results."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
from django.core.exceptions import FieldDoesNotExist
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fisheries.assessments.models import Assessment, Stock
from fisheries.reports.overview import KEY_ESTIMATES
from plugins import registry
from plugins.formatting import number
from plugins.request import Request
from plugins.snapshot import Snapshot

# Other processors and library builds may order a sum differently, which moves the last digits.
ROUNDING = 1e-9


@dataclass(frozen=True)
class Change:
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class EstimatePair:
    """One estimate's JSON in each version, or None where a version lacks it."""

    before: Mapping[str, Any] | None
    after: Mapping[str, Any] | None

    @property
    def either(self) -> Mapping[str, Any]:
        return self.after or self.before or {}

    @property
    def same(self) -> bool:
        if self.before is None or self.after is None:
            return False
        return all(_close(self.before[key], self.after[key]) for key in ("value", "low", "high"))

    @property
    def change(self) -> str:
        """The change in the value, as a share of the first."""
        if self.before is None or self.after is None or not self.before["value"]:
            return ""
        share = (self.after["value"] - self.before["value"]) / abs(self.before["value"])
        return f"{share:+.1%}".replace("-", "−") if abs(share) >= 0.0005 else ""


@dataclass(frozen=True)
class Comparison:
    data: list[Change]
    options: list[Change]
    estimates: list[EstimatePair]
    findings_gone: list[Mapping[str, Any]]
    findings_new: list[Mapping[str, Any]]

    @property
    def changed_estimates(self) -> list[EstimatePair]:
        return [pair for pair in self.estimates if not pair.same]


@dataclass(frozen=True)
class Repeat:
    """Whether a repeat gave the numbers of its original, and which plugins' versions differ."""

    same: bool
    plugins: list[Change]


def compare(before: Assessment, after: Assessment) -> Comparison:
    """Both versions must have a result."""
    old, new = _result(before), _result(after)
    return Comparison(
        data=list(_data_changes(before, after)),
        options=changes(_settings(before), _settings(after)) + _option_changes(old, new),
        estimates=_pairs(old, new),
        findings_gone=[finding for finding in old["findings"] if finding not in new["findings"]],
        findings_new=[finding for finding in new["findings"] if finding not in old["findings"]],
    )


def repeat_check(assessment: Assessment) -> Repeat | None:
    """None unless this is a repeat, and both have a result. Estimates of newer plugins do not count."""
    original = assessment.rerun_of
    if original is None or not (original.has_result and assessment.has_result):
        return None
    old, new = _result(original), _result(assessment)
    answers = ("overfishing", "p_overfishing", "overfished", "p_overfished")
    same = all(pair.same for pair in _pairs(old, new) if pair.before is not None)
    same = same and all(_close(old["status"][key], new["status"][key]) for key in answers)
    return Repeat(same, changes(old["plugins"], new["plugins"]))


def departures(assessment: Assessment) -> list[Change]:
    """What the analyst chose otherwise than by default. `before` is the default."""
    request, usual = assessment.request, Request()
    chosen = changes(_basics(usual.model_dump()), _basics(request))
    for name, given in request["options"].items():
        analysis = registry.load().analyses.get(name)
        defaults = analysis.options().model_dump(mode="json") if analysis else {}
        for option, value in given.items():
            chosen.append(Change(": ".join(_titles(name, option)), _text(defaults.get(option)), _text(value)))
    chosen += [Change(_titles(name)[0], _("Run"), _("Left out")) for name in request["skip"]]
    return chosen + [Change(_titles(name)[0], _("Left out"), _("Run")) for name in request["run"]]


def changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Change]:
    """The entries that differ, from two mappings of label to value."""
    labels = [label for label in {**before, **after} if before.get(label) != after.get(label)]
    return [Change(label, _text(before.get(label)), _text(after.get(label))) for label in labels]


def stock_fields(values: Mapping[str, Any]) -> dict[str, Any]:
    """Values of a stock's fields, under their labels and with choices in words."""
    labelled = {}
    for name, value in values.items():
        try:
            field: Any = Stock._meta.get_field(name)
        except FieldDoesNotExist:
            labelled[name] = value
        else:
            labelled[str(capfirst(field.verbose_name))] = (
                dict(field.choices).get(value) if field.choices else value
            )
    return labelled


def _result(assessment: Assessment) -> Mapping[str, Any]:
    if assessment.result is None:
        raise ValueError(f"{assessment} has no result")  # not translated
    return assessment.result


def _close(first: Any, second: Any) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return abs(first - second) <= ROUNDING * max(abs(first), abs(second))
    return bool(first == second)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, float):
        return f"{value:,.10g}"
    if isinstance(value, list | tuple):
        value = ", ".join(map(str, value))
    return "–" if value in (None, "") else str(value)


def _pairs(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[EstimatePair]:
    before, after = old["estimates"], new["estimates"]
    names = dict.fromkeys([*KEY_ESTIMATES, *before, *after])
    return [
        EstimatePair(before.get(name), after.get(name)) for name in names if name in before or name in after
    ]


def _data_changes(before: Assessment, after: Assessment) -> Iterator[Change]:
    yield from changes({_("Period"): before.period}, {_("Period"): after.period})
    if before.snapshot_hash == after.snapshot_hash:
        return
    old, new = Snapshot.from_json(before.snapshot), Snapshot.from_json(after.snapshot)
    yield from changes(_totals(old), _totals(new))
    if before.period == after.period:
        yield from _part_changes(_months(old), _months(new))
    yield from _part_changes(_landings(old), _landings(new))
    yield from _part_changes(_tables(old), _tables(new))
    yield from changes(_stated(old), _stated(new))


def _totals(snapshot: Snapshot) -> dict[str, Any]:
    summary = snapshot.summary()
    return {
        _("Fish"): float(summary["fish"]),
        _("Samples"): summary["samples"],
        _("First sample"): summary["first_date"],
        _("Last sample"): summary["last_date"],
        _("Mean length (cm)"): number(summary["mean_length_cm"], 4),
    }


# A part of the data: by label, its description and its rows.
Parts = dict[str, tuple[str, pd.DataFrame]]


def _part_changes(before: Parts, after: Parts) -> Iterator[Change]:
    for label in sorted({*before, *after}):
        (old, old_rows), (new, new_rows) = (
            side.get(label, ("–", pd.DataFrame())) for side in (before, after)
        )
        if old != new:
            yield Change(label, old, new)
        elif not old_rows.reset_index(drop=True).equals(new_rows.reset_index(drop=True)):
            yield Change(label, old, _("%(same)s, with other values") % {"same": new})


def _months(snapshot: Snapshot) -> Parts:
    return {
        _("Fish in %(month)s") % {"month": month}: (_text(float(rows["count"].sum())), rows)
        for month, rows in snapshot.fish.groupby(snapshot.fish["date"].dt.strftime("%Y-%m"))
    }


def _landings(snapshot: Snapshot) -> Parts:
    return {
        _("Landings in %(year)s (kg)") % {"year": year}: (number(rows["catch_kg"].sum(min_count=1)), rows)
        for year, rows in snapshot.landings.groupby("year")
    }


def _tables(snapshot: Snapshot) -> Parts:
    return {
        _("Rows of the table %(name)s") % {"name": name}: (str(len(rows)), rows)
        for name, rows in snapshot.tables.items()
    }


def _stated(snapshot: Snapshot) -> dict[str, Any]:
    stated = snapshot.stock.model_dump(mode="json")
    life_history = _supplied(stated.pop("life_history"), _("Life history: %(estimate)s"))
    nested = stated.pop("reference_points") | stated.pop("rules")
    return stock_fields(stated | nested) | life_history


def _supplied(given: Mapping[str, Mapping[str, Any]], label: str) -> dict[str, str]:
    quantities = registry.load().quantities
    described = {}
    for name, entry in given.items():
        error = _(", log SD %(sd)g") % {"sd": entry["log_sd"]} if entry["log_sd"] else ""
        estimate = quantities[name].label if name in quantities else name
        described[label % {"estimate": estimate}] = f"{_text(entry['value'])}{error} ({entry['source']})"
    return described


def _basics(request: Mapping[str, Any]) -> dict[str, Any]:
    settings = {_("Method"): request["method"], _("Draws"): request["draws"], _("Seed"): request["seed"]}
    return settings | _supplied(request["supplied"], _("Supplied: %(estimate)s"))


def _settings(assessment: Assessment) -> dict[str, Any]:
    versions = {
        _("%(analysis)s: version run") % {"analysis": _titles(name)[0]}: version
        for name, version in assessment.plugin_versions.items()
    }
    return _basics(assessment.request) | versions


def _option_changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Change]:
    """The options in effect, defaults included, of the analyses that ran in both."""
    both = [name for name in old["options"] if name in new["options"]]
    before, after = (
        {
            ": ".join(_titles(name, key)): value
            for name in both
            for key, value in side["options"][name].items()
        }
        for side in (old, new)
    )
    return changes(before, after)


def _titles(name: str, option: str = "") -> tuple[str, str]:
    """An analysis's title and its option's, or their names if the plugin is no longer installed."""
    analysis = registry.load().analyses.get(name)
    field = analysis.options.model_fields.get(option) if analysis else None
    return analysis.title if analysis else name, (field and field.title) or option
