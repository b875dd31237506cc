"""Who is running a version. Each change is one conditional UPDATE, timed by the database's clock."""

import datetime as dt
import os
import socket
import uuid
from collections.abc import Collection
from dataclasses import dataclass

from django.conf import settings
from django.db.models import F, Q
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from fisheries.assessments.models import Assessment, AssessmentQuerySet, State

MAX_ATTEMPTS = 2
_UNCLAIMED = {"state": State.QUEUED, "claimed_by": "", "progress": 0.0, "progress_label": ""}


@dataclass
class Claim:
    """One attempt at one version. Its worker sets `progress` and `label`, and `renew` stores them."""

    pk: int
    token: str
    progress: float = 0.0
    label: str = ""
    lost: bool = False

    def renew(self) -> None:
        held = self._row().update(heartbeat_at=Now(), progress=self.progress, progress_label=self.label[:200])
        self.lost = not held

    def release(self) -> None:
        """Hand the version back, as a worker that is shut down does. The attempt does not count."""
        self._row().update(attempts=F("attempts") - 1, **_UNCLAIMED)

    def _row(self) -> AssessmentQuerySet:
        return Assessment.objects.filter(pk=self.pk, state=State.RUNNING, claimed_by=self.token)


def claim(pk: int) -> Claim | None:
    """Take a queued version. Of any number who try at once, one gets it."""
    token = f"{socket.gethostname()[:100]}:{os.getpid()}:{uuid.uuid4().hex[:12]}"
    won = Assessment.objects.filter(pk=pk, state=State.QUEUED).update(
        state=State.RUNNING,
        claimed_by=token,
        attempts=F("attempts") + 1,
        heartbeat_at=Now(),
        started_at=Now(),
    )
    return Claim(pk, token) if won else None


def claim_oldest() -> Claim | None:
    waiting = Assessment.objects.filter(state=State.QUEUED).order_by("pk").values_list("pk", flat=True)
    return next(filter(None, map(claim, waiting[:20])), None)


def sweep(alive: Collection[str] = ()) -> None:
    """Queue again each version whose worker has gone silent, or fail it if that has happened before.

    alive: claims known to be held, whose heartbeats a busy database or a sleeping laptop has delayed.
    """
    lapsed = Q(heartbeat_at__lt=Now() - dt.timedelta(seconds=settings.SHOAL_LEASE_SECONDS))
    running = Assessment.objects.filter(state=State.RUNNING).exclude(claimed_by__in=alive)
    silent = running.filter(lapsed | Q(heartbeat_at=None))
    if not silent.exists():  # a read takes no lock
        return
    silent.filter(attempts__lt=MAX_ATTEMPTS).update(**_UNCLAIMED)
    message = _(
        "Its worker stopped twice while running it, perhaps for want of memory or disk space. "
        "No data was lost. Check the worker's log, and run it again."
    )
    silent.filter(attempts__gte=MAX_ATTEMPTS).update(state=State.FAILED, error=message, finished_at=Now())
