"""One light row for each stock, with the version that speaks for it."""

import datetime as dt
from typing import Any, NamedTuple

from django.db import models
from django.db.models import OuterRef, Subquery
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fisheries.assessments.models import Assessment, State, Stock
from fisheries.assessments.models.assessment import period_label
from fisheries.assessments.pages.access import BEST_FIRST, standing_versions
from fisheries.reports.gauges import Gauge, Point, gauge
from fisheries.reports.words import Badge, answer_badge
from plugins.formatting import chance, number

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


class Measure(NamedTuple):
    question: str
    answer: Badge
    chance: str
    ratio: str
    gauge: Gauge | None


class Standing(NamedTuple):
    """From `period_start` on, the fields are the version's; their defaults stand for a stock with none."""

    pk: int
    name: str
    species: str
    region: str
    marked_simulated: bool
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
    def concern(self) -> Concern:
        return next(each for each in Concern if each in (self.overfishing, self.overfished))

    def urgency(self) -> tuple[Any, ...]:
        """Sorts the worse answer first, then the other answer, then the heavier fishing."""
        ranks = sorted(Concern.values.index(answer) for answer in (self.overfishing, self.overfished))
        return *ranks, self.version is None, -(self.fishing_ratio or 0), self.name.casefold()

    @property
    def measures(self) -> list[Measure]:
        stock = (
            gettext("Biomass %s× target")
            if self.overfished_basis == "biomass"
            else gettext("Spawning %s× target")
        )
        return [
            _measure(
                gettext("Overfishing"),
                self.overfishing,
                self.p_overfishing,
                self.fishing_ratio,
                gettext("Fishing %s× target"),
                "above",
            ),
            _measure(
                gettext("Overfished"), self.overfished, self.p_overfished, self.stock_ratio, stock, "below"
            ),
        ]


def _measure(
    question: str, answer: str, probability: float | None, ratio: float | None, wording: str, bad_when: str
) -> Measure:
    likelihood = "" if probability is None else chance(probability)
    if ratio is None:
        return Measure(question, answer_badge(answer), likelihood, "", None)
    bar = gauge(ratio, [Point(1, "target", bad_when)], end=_GAUGE_END)
    return Measure(question, answer_badge(answer), likelihood, wording % number(ratio, 2), bar)


def standings(user: Any) -> tuple[Standing, ...]:
    """Every stock that the user may see, in two queries."""
    best = standing_versions(user).filter(stock=OuterRef("pk")).order_by(*BEST_FIRST).values("pk")[:1]
    fields = Standing._fields[Standing._fields.index("period_start") :]
    chosen = Assessment.objects.filter(pk__in=Stock.objects.values(best=Subquery(best))).order_by()
    versions = {row[0]: row[1:] for row in chosen.values_list("stock", *fields)}
    stocks = Stock.objects.visible_to(user).order_by("pk")
    rows = stocks.values_list("pk", "name", "species__name", "region", "simulated")
    return tuple(Standing(*row, *versions.get(row[0], ())) for row in rows)
