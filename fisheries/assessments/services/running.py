"""Starts a version, and stores what becomes of it. `fisheries.jobs` decides who runs it and when."""

import datetime as dt
import logging
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from fisheries import jobs
from fisheries.assessments.models import Assessment, AssessmentQuerySet, Document, State, Stock
from fisheries.assessments.services import access, freshness, snapshots
from plugins import pipeline, registry
from plugins.findings import InputError
from plugins.request import Request
from plugins.snapshot import Snapshot, digest_of

log = logging.getLogger(__name__)


def start(
    stock: Stock,
    first_day: dt.date | None = None,
    last_day: dt.date | None = None,
    request: Request | None = None,
    *,
    user: Any,
    note: str = "",
    enqueue: bool = True,
    snapshot_later: bool = False,
) -> Assessment:
    """Queue the stock's next version. A day left out is that end of the years with data.

    snapshot_later: leave the snapshot to the worker, so that starting many versions is quick.
    Raises InputError for a request that cannot be used, or a period with nothing to assess.
    """
    _require_analyst(user)
    request = request or Request()
    registry.load().check(request)
    period = period_of(stock, first_day, last_day)
    fields = {"period_start": period[0], "period_end": period[1], "request": request.model_dump(mode="json")}
    taken = None if snapshot_later else _take_snapshot(stock, *period)
    with transaction.atomic():
        assessment = _next_version(stock, created_by=user, note=note, simulated=stock.simulated, **fields)
        if taken:
            _keep_snapshot(assessment, taken[0])
    if taken:
        _mark_if_changed(assessment, taken[1])
    if enqueue:
        transaction.on_commit(partial(jobs.enqueue, assessment.pk))
    return assessment


def rerun(assessment: Assessment, *, user: Any, enqueue: bool = True) -> Assessment:
    """Queue a new version from this one's stored snapshot, options and seed."""
    _require_analyst(user)
    if not assessment.is_finished:
        raise InputError(_("This version is still running. Wait for it to finish."))
    if not assessment.snapshot:
        raise InputError(_("This version failed before it had any data to keep. Run a new one."))
    kept = ("period_start", "period_end", "request", "snapshot_hash", "simulated", "fish", "samples")
    with transaction.atomic():
        stored = Assessment.objects.values(*kept, "out_of_date").get(pk=assessment.pk)
        repeat = _next_version(assessment.stock, created_by=user, rerun_of=assessment, **stored)
        repeat.documents.create(kind=Document.Kind.SNAPSHOT, content=assessment.snapshot)
    if enqueue:
        transaction.on_commit(partial(jobs.enqueue, repeat.pk))
    return repeat


def period_of(stock: Stock, first_day: dt.date | None, last_day: dt.date | None) -> tuple[dt.date, dt.date]:
    if first_day is None or last_day is None:
        span = snapshots.data_span(stock)
        if span is None:
            message = _(
                "%(stock)s has no accepted fish. Enter or import surveys at its sites, and accept them."
            )
            raise InputError(message % {"stock": stock})
        first_day, last_day = first_day or span[0], last_day or span[1]
    if last_day < first_day:
        message = _("The period ends on %(last)s, before it starts on %(first)s. Check both days.")
        raise InputError(message % {"first": first_day.isoformat(), "last": last_day.isoformat()})
    return first_day, last_day


def inputs(assessment: Assessment) -> tuple[Snapshot, Request]:
    """What the pipeline reads: always the stored copy, so that a repeat reads exactly the same."""
    if not assessment.snapshot:
        stored, stamp = _take_snapshot(assessment.stock, assessment.period_start, assessment.period_end)
        with transaction.atomic():
            _keep_snapshot(assessment, stored)
        _mark_if_changed(assessment, stamp)
    if digest_of(assessment.snapshot) != assessment.snapshot_hash:
        raise InputError(_("The stored snapshot does not match its hash. Restore it from a backup."))
    return Snapshot.from_json(assessment.snapshot), Request.model_validate(assessment.request)


def execute(
    assessment: Assessment,
    *,
    progress: pipeline.Progress | None = None,
    abandoned: Mapping[str, str] | None = None,
    claimed_by: str | None = None,
) -> bool:
    """Compute a version in this process, and store its result or its failure. See `finish`."""
    _held(assessment, claimed_by).filter(started_at=None).update(started_at=timezone.now())
    try:
        result = pipeline.run(*inputs(assessment), progress=progress, abandoned=abandoned)
        sections = [section.model_dump(mode="json") for section in result.sections]
        stored = result.to_json()
    except InputError as error:
        return fail(assessment, str(error), claimed_by=claimed_by)
    except Exception as error:
        log.exception("Assessment %s failed", assessment.pk)
        message = _("Shoal met an error of its own (%(error)s). The log has the details. No data was lost.")
        return fail(assessment, message % {"error": type(error).__name__}, claimed_by=claimed_by)
    return finish(assessment, stored, sections, claimed_by=claimed_by)


def finish(
    assessment: Assessment,
    result: Mapping[str, Any],
    sections: Sequence[Mapping[str, Any]],
    *,
    claimed_by: str | None = None,
) -> bool:
    """Store the result as a draft. False, with nothing written, if it has finished or changed hands."""
    done = {"state": State.DRAFT, "finished_at": timezone.now(), "progress": 1.0, "progress_label": ""}
    with transaction.atomic():
        won = bool(_held(assessment, claimed_by).update(**done, **_copies(result)))
        if won:
            assessment.documents.create(kind=Document.Kind.RESULT, content=result)
            assessment.documents.create(kind=Document.Kind.SECTIONS, content=list(sections))
    assessment.refresh_from_db()
    return won


def fail(assessment: Assessment, message: str, *, claimed_by: str | None = None) -> bool:
    """End the version with the reason. False, with nothing written, if it has finished or changed hands."""
    won = _held(assessment, claimed_by).update(state=State.FAILED, error=message, finished_at=timezone.now())
    assessment.refresh_from_db()
    return bool(won)


def lock(stock_id: int) -> None:
    """Take turns with all who number or review this stock's versions, until the transaction ends."""
    Stock.objects.select_for_update(no_key=True).values_list("pk").get(pk=stock_id)


def _require_analyst(user: Any) -> None:
    access.require(user, access.RUN, _("Only an analyst can run an assessment."))


def _next_version(stock: Stock, **fields: Any) -> Assessment:
    lock(stock.pk)
    last = stock.assessments.aggregate(last=Max("version"))["last"] or 0
    return Assessment.objects.create(stock=stock, version=last + 1, **fields)


def _take_snapshot(stock: Stock, first_day: dt.date, last_day: dt.date) -> tuple[Snapshot, object]:
    """The snapshot, and the stamp of the data from just before it was read."""
    stamp = freshness.stamp(stock, first_day, last_day)
    snapshot = snapshots.build(Stock.objects.select_related("species").get(pk=stock.pk), first_day, last_day)
    registry.load().check_supplied(snapshot.stock.life_history)
    return snapshot, stamp


def _keep_snapshot(assessment: Assessment, snapshot: Snapshot) -> None:
    """Store it, unless another worker has just stored one."""
    stored, summary = snapshot.to_json(), snapshot.summary()
    copies = {name: summary[name] for name in ("fish", "samples", "simulated")}
    empty = Assessment.objects.filter(pk=assessment.pk, snapshot_hash="")
    if empty.update(snapshot_hash=digest_of(stored), out_of_date=False, **copies):
        assessment.documents.create(kind=Document.Kind.SNAPSHOT, content=stored)
    assessment.refresh_from_db()


def _mark_if_changed(assessment: Assessment, stamp: object) -> None:
    """A change made while the snapshot was being read found no version to mark."""
    if freshness.stamp(assessment.stock, assessment.period_start, assessment.period_end) != stamp:
        Assessment.objects.filter(pk=assessment.pk).update(out_of_date=True)
        assessment.out_of_date = True


def _held(assessment: Assessment, claimed_by: str | None) -> AssessmentQuerySet:
    rows = Assessment.objects.filter(pk=assessment.pk).unfinished()
    return rows if claimed_by is None else rows.filter(claimed_by=claimed_by)


def _copies(result: Mapping[str, Any]) -> dict[str, Any]:
    """The few fields that lists show, so that they never load a result."""
    status = result["status"]
    return {
        **{name: status[name] for name in ("overfishing", "p_overfishing", "overfished", "p_overfished")},
        **{name: (status.get(name) or {}).get("value") for name in ("fishing_ratio", "stock_ratio")},
        **{name: status.get(name) or "" for name in ("overfished_basis", "headline")},
        "point_values_only": bool(status.get("point_values_only")),
        "warnings": sum(finding["severity"] != "note" for finding in result["findings"]),
        "plugin_versions": result["plugins"],
    }
