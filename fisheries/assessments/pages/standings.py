"""One light row for each stock, with the version that speaks for it."""

import datetime as dt
from html import escape
from typing import Any, NamedTuple

from django.db import models
from django.db.models.functions import Cast
from django.utils.safestring import SafeString

from fisheries.assessments.models import Assessment, State, Stock
from fisheries.assessments.models.assessment import period_label
from fisheries.assessments.pages.access import precedence, standing_versions
from fisheries.reports.gauges import Gauge, Point, gauge
from fisheries.reports.kobe import limit_over_target
from fisheries.reports.words import Badge, Json, answer_badge
from plugins.formatting import chance, number
from plugins.language import _, ngettext

# Every row's gauge runs to this many times the target, so that rows can be compared.
_GAUGE_END = 3


class Concern(models.TextChoices):
    """From most to least. A stock is in the first that either of its answers puts it in."""

    YES = "yes", _("Need action")
    UNCERTAIN = "uncertain", _("Uncertain")
    UNKNOWN = "unknown", _("Unknown")
    NO = "no", _("Within bounds")

    @property
    def tone(self) -> str:
        return answer_badge(self.value).tone


_BY_RANK = list(Concern)
_RANKS = {concern.value: rank for rank, concern in enumerate(Concern)}


class Measure(NamedTuple):
    question: str
    answer: Badge
    chance: str
    ratio: str
    gauge: Gauge | None

    @property
    def html(self) -> SafeString:
        """Built here because a template takes many times as long over a dashboard's fifty."""
        badge = f'<span class="badge {self.answer.tone}">{escape(self.answer.words)}</span>'
        likely = f' · <span class="nowrap">{escape(self.chance)}</span>' if self.chance else ""
        return SafeString(
            f'<div class="measure"><p><span class="asked">{escape(self.question)}</span> {badge}</p>\n'
            f"{self.gauge.svg if self.gauge else ''}\n"
            f'<p class="muted small">{escape(self.ratio)}{likely}</p></div>'
        )


class Standing(NamedTuple):
    """From `id` on, the fields are the version's; their defaults stand for a stock with none."""

    stock: int
    name: str
    species: str
    region: str
    marked_simulated: bool
    id: int | None = None
    period_start: dt.date | None = None
    period_end: dt.date | None = None
    version: int | None = None
    state: str = ""
    overfishing: str = "unknown"
    p_overfishing: float | None = None
    fishing_ratio: float | None = None
    overfished: str = "unknown"
    p_overfished: float | None = None
    stock_ratio: float | None = None
    overfished_basis: str = ""
    warnings: int = 0
    out_of_date: bool = False
    simulated: bool = False

    @property
    def period(self) -> str:
        return (
            period_label(self.period_start, self.period_end) if self.period_start and self.period_end else ""
        )

    @property
    def published(self) -> bool:
        return self.state == State.PUBLISHED

    @property
    def warnings_in_words(self) -> str:
        return ngettext("{count} warning", "{count} warnings", self.warnings).format(count=self.warnings)

    @property
    def concern(self) -> Concern:
        return _BY_RANK[min(_RANKS[self.overfishing], _RANKS[self.overfished])]

    def urgency(self) -> tuple[Any, ...]:
        """Sorts the worse answer first, then the other answer, then the heavier fishing."""
        ranks = sorted((_RANKS[self.overfishing], _RANKS[self.overfished]))
        return *ranks, self.version is None, -(self.fishing_ratio or 0), self.name.casefold()


def measures(result: Json) -> list[Measure]:
    """A result's two answers, each on a bar whose scale is multiples of the target."""
    status = result["status"]
    by_biomass = status.get("overfished_basis") == "biomass"
    stock_words = _("Biomass {times}× target") if by_biomass else _("Spawning {times}× target")
    stock_points = [Point(1, "target", "below"), Point(limit_over_target(result), "limit", "below")]
    fishing_points = [Point(1, "target", "above"), *_fishing_limit(status)]
    fishing = _scale(status.get("fishing_ratio"), _("Fishing {times}× target"), fishing_points)
    stock = _scale(status.get("stock_ratio"), stock_words, stock_points)
    return [
        Measure(_("Overfishing"), *_answer(status, "overfishing"), *fishing),
        Measure(_("Overfished"), *_answer(status, "overfished"), *stock),
    ]


def _answer(status: Json, question: str) -> tuple[Badge, str]:
    probability = status[f"p_{question}"]
    likely = "" if probability is None else _("chance of yes: {chance}").format(chance=chance(probability))
    return answer_badge(status[question]), likely


def _fishing_limit(status: Json) -> list[Point]:
    """The limit as a multiple of the target, where both are on one scale: F, or E."""
    rows = {row["role"]: row for row in status.get("indicators", []) if row["bad_when"] == "above"}
    target, limit = rows.get("target"), rows.get("limit")
    if not target or not limit or not limit["value"] or not status.get("fishing_ratio"):
        return []
    if target["name"].startswith("e_") != limit["name"].startswith("e_") or target["name"] == "f_over_fmsy":
        return []
    multiple = status["fishing_ratio"]["value"] * limit["reference"] / limit["value"]
    return [Point(multiple, "limit", "above")] if multiple < _GAUGE_END else []


def _scale(ratio: Json | None, wording: str, points: list[Point]) -> tuple[str, Gauge | None]:
    if not ratio or ratio["value"] is None:
        return "", None
    bar = gauge(ratio["value"], points, ratio["low"], ratio["high"], _GAUGE_END)
    return wording.format(times=number(ratio["value"], 2)), bar


class Outline(NamedTuple):
    """All that can change in what a user's dashboard shows. It is quick to read, and serves as its key."""

    stocks: tuple[tuple[Any, ...], ...]
    versions: tuple[tuple[Any, ...], ...]


def outline(user: Any) -> Outline:
    stocks = Stock.objects.visible_to(user).order_by("pk")
    versions = standing_versions(user).order_by("pk")
    # The time tells apart versions that a restored database numbers alike. As text, it need not be parsed.
    finished = Cast("finished_at", models.TextField())
    return Outline(
        tuple(stocks.values_list("pk", "name", "species__name", "region", "simulated")),
        tuple(versions.values_list("pk", "state", "out_of_date", finished)),
    )


def standings(seen: Outline) -> list[Standing]:
    """Each stock of the outline, with the version that speaks for it. The most urgent come first."""
    stocks = {row[0]: Standing(*row) for row in seen.stocks}
    changing = {pk: {"state": state, "out_of_date": stale} for pk, state, stale, _time in seen.versions}
    fields = Standing._fields[Standing._fields.index("id") :]
    candidates = [
        stocks[row["stock"]]._replace(**row | changing[row["id"]])
        for row in Assessment.objects.with_result().order_by().values("stock", *fields)
        if row["id"] in changing and row["stock"] in stocks
    ]
    speaking = {each.stock: each for each in sorted(candidates, key=precedence)}
    return sorted((stocks | speaking).values(), key=Standing.urgency)
