"""Starts many versions in one action. Workers take their snapshots, so this returns quickly."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from django.db import transaction
from django.utils.translation import gettext as _

from fisheries.assessments.models import Assessment, State, Stock
from fisheries.assessments.services import running, snapshots
from plugins.findings import InputError
from plugins.request import Request

Scope = Literal["latest", "each", "whole"]


@dataclass
class Batch:
    started: list[Assessment] = field(default_factory=list)
    without_data: list[Stock] = field(default_factory=list)
    up_to_date: int = 0


def every_year(
    stock: Stock, request: Request | None = None, *, user: Any, years: range | None = None, note: str = ""
) -> list[Assessment]:
    """One version for each calendar year that has accepted fish, within `years` if given."""
    chosen = [year for year in snapshots.sampled_years(stock) if years is None or year in years]
    if not chosen:
        raise InputError(_("No year has accepted fish. Enter or import surveys, and accept them."))
    with transaction.atomic():
        return [
            running.start(
                stock, *snapshots.whole_year(year), request, user=user, note=note, snapshot_later=True
            )
            for year in chosen
        ]


def all_stocks(
    stocks: Iterable[Stock],
    request: Request | None = None,
    *,
    user: Any,
    scope: Scope = "latest",
    only_needed: bool = True,
) -> Batch:
    """Assess each stock's latest year with fish, each such year, or all of them as a whole.

    A stock with only landings is assessed over their whole series.

    only_needed: pass over a period that has a version, finished or under way, that is not out of date.
    """
    batch = Batch()
    for stock in stocks:
        periods = _periods(stock, scope)
        if not periods:
            batch.without_data.append(stock)
        covered = _covered(stock) if only_needed else set()
        for period in periods:
            if period in covered:
                batch.up_to_date += 1
            else:
                batch.started.append(running.start(stock, *period, request, user=user, snapshot_later=True))
    return batch


def _periods(stock: Stock, scope: Scope) -> list[tuple[dt.date, dt.date]]:
    each = [snapshots.whole_year(year) for year in snapshots.sampled_years(stock)]
    if each and scope != "whole":
        return each if scope == "each" else each[-1:]
    span = snapshots.data_span(stock)
    return [span] if span else []


def _covered(stock: Stock) -> set[tuple[dt.date, dt.date]]:
    sound = stock.assessments.exclude(state__in=(State.FAILED, State.REJECTED, State.WITHDRAWN))
    return set(sound.filter(out_of_date=False).values_list("period_start", "period_end"))
