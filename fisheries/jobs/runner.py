"""Runs the pipeline in a child process, so that an analysis which never ends, or crashes, fails alone."""

import multiprocessing
from collections.abc import Callable
from time import monotonic
from typing import Any

from fisheries.jobs import child
from plugins.findings import InputError
from plugins.language import _
from plugins.request import Request
from plugins.snapshot import Snapshot

Computed = tuple[dict[str, Any], list[dict[str, Any]]]  # the result and its sections, as JSON
Progress = Callable[[str, float], None]  # the running analysis's title, and the share done

_POLL_SECONDS = 0.2
_LEAST_START_SECONDS = 120


class Cancelled(Exception):
    """The caller no longer wants the result."""


class _Stopped(Exception):
    def __init__(self, analysis: str, reason: str, *, crashed: bool) -> None:
        self.analysis, self.reason, self.crashed = analysis, reason, crashed


class Runner:
    """Keeps its child between runs, since loading the science takes longer than a small assessment."""

    def __init__(self, plugin_seconds: float) -> None:
        self._plugin_seconds = plugin_seconds
        self._process: Any = None
        self._pipe: Any = None

    def run(
        self, snapshot: Snapshot, request: Request, progress: Progress, cancelled: Callable[[], bool]
    ) -> Computed:
        """Raises InputError with the reason for a run that gives no result, or Cancelled.

        An analysis that overruns is left out of a new run. A crash may be no fault of the analysis, so
        it is left out only after its second.
        """
        abandoned: dict[str, str] = {}
        crashed_in: set[str] = set()
        while True:
            try:
                return self._attempt((snapshot, request, abandoned), progress, cancelled)
            except Cancelled:
                self.close()
                raise
            except _Stopped as stop:
                self.close()
                if stop.crashed and stop.analysis not in crashed_in:
                    crashed_in.add(stop.analysis)
                elif stop.analysis:
                    abandoned[stop.analysis] = stop.reason
                else:
                    message = _("The assessment could not start: {reason}. Check the worker's log.")
                    raise InputError(message.format(reason=stop.reason)) from None

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._pipe.close()
            self._process = None

    def _start(self) -> None:
        self.close()
        context = multiprocessing.get_context("spawn")  # a fork would copy other threads' locks
        self._pipe, far_end = context.Pipe()
        process = context.Process(target=child.serve, args=(far_end,), name="shoal-pipeline", daemon=True)
        with far_end:
            process.start()
        self._process = process

    def _attempt(self, job: tuple[Any, ...], progress: Progress, cancelled: Callable[[], bool]) -> Computed:
        if self._process is None or not self._process.is_alive():
            self._start()
        analysis, since, limit = "", monotonic(), max(self._plugin_seconds, _LEAST_START_SECONDS)
        try:
            self._pipe.send(job)
            while not cancelled():
                match self._pipe.recv() if self._pipe.poll(_POLL_SECONDS) else None:
                    case ("done", result, sections):
                        return result, sections
                    case ("failed", message):
                        raise InputError(message)
                    case ("progress", name, title, share):
                        if name != analysis:
                            analysis, since, limit = name, monotonic(), self._plugin_seconds
                        progress(title, share)
                if monotonic() - since > limit:
                    reason = _("it ran past the limit of {seconds:g} seconds (SHOAL_PLUGIN_SECONDS)")
                    raise _Stopped(analysis, reason.format(seconds=limit), crashed=False)
        except (EOFError, OSError):
            reason = _("its process ended twice, perhaps for want of memory")
            raise _Stopped(analysis, reason, crashed=True) from None
        raise Cancelled
