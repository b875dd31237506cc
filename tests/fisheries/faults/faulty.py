"""Plugins that wait, raise or never end, for a worker to load by entry point."""

import os
import threading
from pathlib import Path

from plugins.analysis import Analysis, Outcome
from plugins.hookspecs import hookimpl
from tests.installation import until

GATE_FOLDER = "FAULTY_GATE_FOLDER"


class Gate:
    """Holds another process at a known point until the test opens it, so that nothing rests on timing."""

    def __init__(self, folder=None):
        self.folder = Path(folder or os.environ[GATE_FOLDER])

    def wait(self, note=""):
        with (self.folder / "arrivals").open("a") as arrivals:
            arrivals.write(f"{note}\n")
        until((self.folder / "open").exists)

    def open(self):
        (self.folder / "open").touch()

    def arrivals(self):
        """The note of each who has reached it."""
        path = self.folder / "arrivals"
        return path.read_text().splitlines() if path.exists() else []


class Gated(Analysis):
    name = title = "gated"
    version, by_default = "1", False

    def compute(self, context, options):
        Gate().wait()
        return Outcome()


class Raising(Gated):
    name = title = "raising"

    def compute(self, context, options):
        raise RuntimeError("a slip")


class Endless(Gated):
    name = title = "endless"

    def compute(self, context, options):
        threading.Event().wait()


@hookimpl
def shoal_analyses():
    return [Gated(), Raising(), Endless()]
