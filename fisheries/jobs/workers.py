"""Worker threads, and one more that renews their claims and sweeps up those of dead workers."""

import logging
import threading
import time
from collections.abc import Callable
from functools import partial

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.utils.translation import gettext as _

from fisheries.assessments.models import Assessment
from fisheries.assessments.services import running
from fisheries.jobs import claims, queue
from fisheries.jobs.claims import Claim
from fisheries.jobs.runner import Cancelled, Runner
from plugins.findings import InputError

log = logging.getLogger(__name__)

_QUEUE_SECONDS = 0.2  # between looks at the queue
_DATABASE_SECONDS = 2  # between looks for versions that the queue never announced
_HEARTBEAT_SECONDS = 0.5
_IDLE_SECONDS = 900  # after which a worker frees its child's memory
_RETRY_SECONDS = 5


def work_on(claim: Claim, runner: Runner, stopping: Callable[[], bool] = lambda: False) -> None:
    """Compute a claimed version, and store its result or why it has none."""

    def progress(label: str, share: float) -> None:
        claim.label, claim.progress = label, share

    assessment = Assessment.objects.get(pk=claim.pk)
    try:
        computed = runner.run(*running.inputs(assessment), progress, lambda: claim.lost or stopping())
        running.finish(assessment, *computed, claimed_by=claim.token)
    except Cancelled:
        claim.release()
    except InputError as error:
        running.fail(assessment, str(error), claimed_by=claim.token)
    except DatabaseError:
        log.error("Assessment %s could not be stored.", claim.pk)
        raise  # the claim lapses, and the version is run again
    except Exception as error:
        log.exception("Assessment %s failed", claim.pk)
        message = _("The worker met an error (%(error)s). Its log has the details. No data was lost.")
        running.fail(assessment, message % {"error": type(error).__name__}, claimed_by=claim.token)


class Pool:
    """`with Pool(2):` runs two workers. Leaving hands their versions back to the queue."""

    def __init__(self, workers: int) -> None:
        queue.open_storage()  # refuses a wrong REDIS_URL now
        self._stop = threading.Event()
        self._held: dict[str, Claim] = {}
        self._next_sweep = 0.0
        jobs: list[Callable[[], None]] = [partial(self._repeat, self._keep_watch), *[self._work] * workers]
        self._threads = [threading.Thread(target=job, name="shoal-worker", daemon=True) for job in jobs]

    def __enter__(self) -> "Pool":
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_exception: object) -> None:
        self._stop.set()
        for thread in self._threads:
            thread.join(10)

    def _repeat(self, step: Callable[[], float]) -> None:
        """Take steps until stopped, each giving the pause before the next. No error ends the thread."""
        pause = 0.0
        while not self._stop.wait(pause):
            try:
                pause = step()
            except Exception as error:
                log.error("Trying again after: %s", error, exc_info=not isinstance(error, DatabaseError))
                connection.close()
                pause = _RETRY_SECONDS
        connection.close()

    def _keep_watch(self) -> float:
        for claim in self._held.copy().values():
            claim.renew()
        if time.monotonic() >= self._next_sweep:
            claims.sweep(alive=list(self._held))
            self._next_sweep = time.monotonic() + _DATABASE_SECONDS
        return _HEARTBEAT_SECONDS

    def _work(self) -> None:
        runner = Runner(settings.SHOAL_PLUGIN_SECONDS)
        next_look = last_job = 0.0

        def step() -> float:
            nonlocal next_look, last_job
            pk = queue.shared().take()
            claim = None if pk is None else claims.claim(pk)
            if claim is None and time.monotonic() >= next_look:
                claim, next_look = claims.claim_oldest(), time.monotonic() + _DATABASE_SECONDS
            if claim is not None:
                self._hold(claim, runner)
                next_look = last_job = time.monotonic()
            elif time.monotonic() - last_job > _IDLE_SECONDS:
                runner.close()
            return 0 if claim or pk else _QUEUE_SECONDS

        self._repeat(step)
        runner.close()

    def _hold(self, claim: Claim, runner: Runner) -> None:
        self._held[claim.token] = claim
        try:
            work_on(claim, runner, self._stop.is_set)
        finally:
            del self._held[claim.token]
