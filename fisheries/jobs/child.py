"""The process that computes. It has no Django and no database, so it may be killed at any moment."""

import logging
import multiprocessing
import os
import signal
import threading
from multiprocessing.connection import Connection
from typing import Any

from plugins.findings import InputError
from plugins.language import _

log = logging.getLogger(__name__)


def serve(pipe: Connection) -> None:
    """Answer each (snapshot, request, abandoned) with "progress" messages, then "done" or "failed"."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)  # pages come first
    logging.basicConfig()
    try:
        while True:
            pipe.send(_assess(pipe, *pipe.recv()))
    except (EOFError, OSError):
        return


def _assess(pipe: Connection, snapshot: Any, request: Any, abandoned: dict[str, str]) -> tuple[Any, ...]:
    from plugins import pipeline, registry

    sending = threading.Lock()  # a plugin may report from several threads

    def progress(name: str, share: float) -> None:
        with sending:
            pipe.send(("progress", name, registry.load().analyses[name].title, float(share)))

    try:
        result = pipeline.run(snapshot, request, progress=progress, abandoned=abandoned)
        return "done", result.to_json(), [section.model_dump(mode="json") for section in result.sections]
    except InputError as error:
        return "failed", str(error)
    except Exception as error:
        log.exception("The pipeline failed")
        message = _("Shoal met an error of its own ({error}). The log has the details.")
        return "failed", message.format(error=type(error).__name__)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
