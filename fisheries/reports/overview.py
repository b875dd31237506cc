"""Reads an assessment's JSON into the parts that every report opens with."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import NamedTuple

from django.utils.safestring import SafeString

from fisheries.reports.gauges import Gauge, Point, gauge
from fisheries.reports.words import (
    Badge,
    Json,
    answer_badge,
    data_in_words,
    severity_badge,
    side_badge,
    span,
)
from plugins.formatting import chance, number, percent, unit_name
from plugins.language import _

# The estimates that a short account gives, in this order.
KEY_ESTIMATES = ("linf_cm", "k", "z", "m", "f", "e", "l50_cm", "lm_cm", "spr", "b_over_bmsy", "msy_kg")
_SUPPLIED = "supplied"


class Question(NamedTuple):
    text: str
    meaning: str
    answer: Badge
    chance: str


class Reference(NamedTuple):
    role: str
    label: str
    value: str
    side: Badge
    chance: str


class Indicator(NamedTuple):
    label: str
    value: str
    interval: str
    unit: str
    references: list[Reference]
    gauge: Gauge

    @property
    def judged(self) -> bool:
        return all(reference.side.tone != "unknown" for reference in self.references)


class Remark(NamedTuple):
    badge: Badge
    message: str
    code: str
    blocking: bool


class Estimate(NamedTuple):
    """`source` is an analysis's name, or for a supplied value, where it was taken from.

    `section` is the title of that analysis, where the page has a section for it.
    """

    name: str
    label: str
    value: str
    interval: str
    unit: str
    source: str
    supplied: bool
    section: str = ""

    @property
    def row(self) -> SafeString:
        """Built here because a template takes many times as long over some eighty estimates."""
        unit = f' <span class="muted nowrap">({escape(self.unit)})</span>' if self.unit else ""
        badge = f'<span class="badge info">{escape(_("Supplied"))}</span> ' if self.supplied else ""
        source = escape(self.source)
        if self.section:
            source = f'<a href="#analysis-{source}">{escape(self.section)}</a>'
        return SafeString(
            f'<tr><th scope="row">{escape(self.label)}{unit}</th><td class="num">{escape(self.value)}</td>'
            f'<td class="num">{escape(self.interval) or "–"}</td>'
            f'<td class="muted">{badge}{source}</td></tr>'
        )


@dataclass(frozen=True)
class Overview:
    """A result, in words. Only the fields that `shoal.assessment/1` fixes need be there.

    `titles` are those of the sections that are shown with it, by analysis.
    """

    result: Json
    titles: Mapping[str, str] = field(default_factory=dict)

    @property
    def status(self) -> Json:
        return self.result["status"]

    @cached_property
    def simulated(self) -> bool:
        return bool(self.result["data"].get("simulated"))

    @property
    def headline(self) -> str:
        return self.status.get("headline") or _("The status was not assessed.")

    @property
    def answered(self) -> bool:
        return {self.status["overfishing"], self.status["overfished"]} != {"unknown"}

    @property
    def explanation(self) -> list[str]:
        return self.status.get("explanation", [])

    @property
    def data(self) -> str:
        lengths = data_in_words(self.result["data"])
        by_biomass = self.status.get("overfished_basis") == "biomass"
        return " ".join([_("Yearly catch and effort."), lengths]) if by_biomass else lengths

    @property
    def questions(self) -> list[Question]:
        by_proxy = self.status.get("overfished_basis") == "spr"
        asked = {
            "overfishing": (
                _("Is there overfishing?"),
                _("Whether fish are being caught faster than the target allows."),
            ),
            "overfished": (
                _("Is the stock overfished?"),
                _("Whether too little spawning is left: a proxy for the stock's size.")
                if by_proxy
                else _("Whether the stock has fallen below its limit."),
            ),
        }
        return [
            Question(text, meaning, answer_badge(self.status[key]), _chance(self.status[f"p_{key}"]))
            for key, (text, meaning) in asked.items()
        ]

    @property
    def advice(self) -> list[Json]:
        return self.result.get("advice", {}).get("items", [])

    @property
    def why_no_advice(self) -> str:
        return self.result.get("advice", {}).get("reason") or _("No advice is given.")

    @cached_property
    def indicators(self) -> list[Indicator]:
        """Each measure that the stock has a target or a limit for."""
        measures: dict[str, list[Json]] = {}
        for row in self.status.get("indicators", []):
            if row["role"] != "other" and None not in (row["value"], row["reference"]):
                measures.setdefault(row["label"], []).append(row)
        return [_indicator(rows) for rows in measures.values()]

    @cached_property
    def other_points(self) -> list[tuple[str, str, Reference]]:
        """The usual points that the stock is not judged by, each after its measure and current value."""
        rows = [row for row in self.status.get("indicators", []) if row["role"] == "other"]
        return [(row["label"], number(row["value"]), _reference(row, number)) for row in rows]

    @property
    def unjudged(self) -> bool:
        """Whether some indicator has a value that the data cannot stand behind."""
        return not all(indicator.judged for indicator in self.indicators)

    @cached_property
    def warnings(self) -> list[Remark]:
        return [_remark(finding) for finding in self.result["findings"] if finding["severity"] != "note"]

    @cached_property
    def notes(self) -> list[Remark]:
        return [_remark(finding) for finding in self.result["findings"] if finding["severity"] == "note"]

    @property
    def further_warnings(self) -> list[Remark]:
        """The warnings that the explanation has not already given."""
        return [remark for remark in self.warnings if remark.message not in self.explanation]

    @cached_property
    def estimates(self) -> list[Estimate]:
        return [_estimate(name, fields, self.titles) for name, fields in self.result["estimates"].items()]

    @cached_property
    def key_estimates(self) -> list[Estimate]:
        by_name = {estimate.name: estimate for estimate in self.estimates}
        return [by_name[name] for name in KEY_ESTIMATES if name in by_name]

    @property
    def supplied(self) -> list[Estimate]:
        return [estimate for estimate in self.estimates if estimate.supplied]

    @property
    def record(self) -> list[tuple[str, str]]:
        """What is needed to get the same numbers again."""
        terms = {
            "method": _("Method"),
            "draws": _("Draws behind the intervals"),
            "seed": _("Seed"),
            "snapshot_hash": _("SHA-256 of the input"),
        }
        return [(term, str(self.result[key])) for key, term in terms.items() if key in self.result]

    @cached_property
    def settings(self) -> list[tuple[str, str]]:
        """Each analysis with its version, and the options that had a value."""
        options = self.result.get("options", {})
        return [
            (f"{name} {version}", _assignments(options.get(name, {})))
            for name, version in self.result.get("plugins", {}).items()
        ]


def _assignments(options: Json) -> str:
    return ", ".join(f"{name}={value}" for name, value in options.items() if value is not None)


def _chance(probability: float | None) -> str:
    return "" if probability is None else chance(probability)


def _remark(finding: Json) -> Remark:
    badge = severity_badge(finding["severity"])
    return Remark(badge, finding["message"], finding["code"], finding.get("blocking", False))


def _estimate(name: str, fields: Json, titles: Mapping[str, str]) -> Estimate:
    supplied = fields["source"] == _SUPPLIED
    source = fields.get("citation", "") if supplied else fields["source"]
    return Estimate(
        name=name,
        label=fields.get("label", name),
        # A supplied value is shown as it was given.
        value=f"{fields['value']:,.10g}" if supplied else number(fields["value"]),
        interval=span(fields["low"], fields["high"]),
        unit=unit_name(fields["unit"]),
        source="" if source == _SUPPLIED else source,
        supplied=supplied,
        section="" if supplied else titles.get(source, ""),
    )


def _indicator(rows: list[Json]) -> Indicator:
    rows = sorted(rows, key=lambda row: row["role"] == "limit")
    value, low, high = (rows[0][key] for key in ("value", "low", "high"))
    share = rows[0]["name"].startswith("spr_")
    shown = percent if share else number
    references = [_reference(row, shown) for row in rows]
    points = [
        Point(row["reference"], row["role"], row["bad_when"], f"{each.role} {each.value}")
        for row, each in zip(rows, references, strict=True)
    ]
    bar = gauge(value, points, low, high, 1 if share else None)
    label, unit = rows[0]["label"], unit_name(rows[0]["unit"])
    return Indicator(label, shown(value), span(low, high, shown), unit, references, bar)


def _reference(row: Json, shown: Callable[[float], str]) -> Reference:
    role = {"target": _("Target"), "limit": _("Limit")}.get(row["role"], "")
    wording = _("chance above: {chance}") if row["bad_when"] == "above" else _("chance below: {chance}")
    likelihood = "" if row["probability"] is None else wording.format(chance=chance(row["probability"]))
    side = side_badge(row["answer"], row["bad_when"])
    return Reference(role, row["reference_label"], shown(row["reference"]), side, likelihood)
