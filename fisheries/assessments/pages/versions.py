"""Light rows that stand for versions, and what a reader must be told of a version's standing."""

import datetime as dt
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.utils.formats import date_format
from django.utils.timezone import localdate
from django.utils.translation import gettext as _

from fisheries.assessments.models import Assessment, Document, State, Stock
from fisheries.assessments.models.assessment import period_label
from fisheries.assessments.pages.access import precedence, standing_versions
from fisheries.reports.words import Json


class Version(NamedTuple):
    """The field names are the model's. `pk` and `finished_at` together name one unchanging result."""

    pk: int
    finished_at: dt.datetime
    stock_id: int
    version: int
    period_start: dt.date
    period_end: dt.date
    state: str
    out_of_date: bool
    published_at: dt.datetime | None
    self_approved: bool

    @classmethod
    def of(cls, assessment: Assessment) -> "Version":
        return cls(*(getattr(assessment, name) for name in cls._fields))

    @property
    def period(self) -> str:
        return period_label(self.period_start, self.period_end)

    @property
    def published(self) -> bool:
        return self.state == State.PUBLISHED

    @property
    def state_label(self) -> str:
        return str(State(self.state).label)

    @property
    def caption(self) -> str:
        words = {"period": self.period, "version": self.version, "state": self.state_label}
        if not self.published or self.published_at is None:
            return _("Assessment of %(period)s · Version %(version)d · %(state)s") % words
        words["day"] = date_format(localdate(self.published_at))
        return _("Assessment of %(period)s · Version %(version)d · Published on %(day)s") % words

    @property
    def notices(self) -> list[str]:
        by_state = {
            State.DRAFT: _("This is a draft. It has not been reviewed or published."),
            State.SUBMITTED: _("This version is waiting for review. It has not been published."),
            State.REJECTED: _("This version was sent back in review. It has not been published."),
            State.SUPERSEDED: _("A later version has replaced this one."),
            State.WITHDRAWN: _("This publication was withdrawn. Do not rely on it."),
        }
        notices = [by_state.get(State(self.state))]
        if self.out_of_date:
            notices.append(_("Out of date: the data or the stock's settings have changed since it was run."))
        if self.self_approved:
            notices.append(_("Its author approved it, with no second reviewer."))
        return [notice for notice in notices if notice]


class History(NamedTuple):
    """A stock's standing versions, as one user sees them.

    shown: the one that the stock's page opens with. periods: one a period, oldest first, the published
    where there is one. newer: the newest unpublished version made since `shown`.
    """

    shown: Version | None
    periods: tuple[Version, ...]
    newer: Version | None


def history(stock: Stock, user: Any) -> History:
    rows = standing_versions(user).filter(stock=stock).order_by().values_list(*Version._fields)
    ranked = sorted(map(Version._make, rows), key=precedence)
    if not ranked:
        return History(None, (), None)
    shown = ranked[-1]
    by_period = {(each.period_start, each.period_end): each for each in ranked}
    periods = sorted(by_period.values(), key=lambda each: (middle_year(each), each.version))
    newer = [each for each in ranked if each.version > shown.version and not each.published]
    return History(shown, tuple(periods), max(newer, key=lambda each: each.version, default=None))


def results_of(ids: Iterable[int | None]) -> dict[int | None, Json]:
    """The results of many versions, in one query."""
    stored = Document.objects.filter(assessment__in=list(ids), kind=Document.Kind.RESULT)
    return dict(stored.values_list("assessment", "content"))


def result_and_sections(version: Version) -> tuple[Json, list[Json]]:
    """What a page shows of a version, in one query."""
    kinds = Document.Kind.RESULT, Document.Kind.SECTIONS
    stored = dict(
        Document.objects.filter(assessment=version.pk, kind__in=kinds).values_list("kind", "content")
    )
    return stored.get(kinds[0]) or {}, stored.get(kinds[1]) or []


def with_results(versions: Sequence[Version]) -> list[tuple[Version, Json]]:
    results = results_of(version.pk for version in versions)
    return [(version, results[version.pk]) for version in versions]


def middle_year(version: Version) -> float:
    """The middle of the period, on a scale where the calendar year 2021 is 2021."""
    start, end = version.period_start, version.period_end
    return start.year + ((start.month - 1) + (end.year - start.year) * 12 + end.month) / 24 - 0.5
