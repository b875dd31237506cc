"""Plugins that hang or crash, installed by entry point for the child process to find."""

import multiprocessing

import pytest

from fisheries.jobs.runner import Cancelled, Runner
from tests import support
from tests.fisheries.office import GROWTH, QUICK

pytestmark = pytest.mark.process

PLUGIN = """
import os
from pathlib import Path

from plugins.analysis import Analysis, Outcome
from plugins.hookspecs import hookimpl


class Endless(Analysis):
    name = title = "endless"
    version, by_default = "1", False

    def compute(self, context, options):
        while True:
            context.progress(0.5)
            sum(range(10**6))


class Fatal(Endless):
    name = title = "fatal"

    def compute(self, context, options):
        with Path(__file__).with_name("crashes").open("a") as tally:
            tally.write("x")
        os._exit(1)


@hookimpl
def shoal_analyses():
    return [Endless(), Fatal()]
"""


@pytest.fixture
def runner(tmp_path, monkeypatch):
    (tmp_path / "faulty.py").write_text(PLUGIN)
    about = tmp_path / "faulty-1.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: faulty\nVersion: 1\n")
    (about / "entry_points.txt").write_text("[shoal]\nfaulty = faulty\n")
    monkeypatch.syspath_prepend(tmp_path)
    runner = Runner(plugin_seconds=600)
    yield runner
    runner.close()


def run(runner, analyses, progress, cancelled=lambda: False):
    return runner.run(
        support.mrigala(temperature_c=23), QUICK.model_copy(update={"run": analyses}), progress, cancelled
    )


def test_plugins_that_never_end_or_crash_twice_fail_alone(runner, tmp_path, monkeypatch):
    from fisheries.jobs import runner as module

    clock = [0]
    monkeypatch.setattr(module, "monotonic", lambda: clock[0])

    def progress(title, share):
        clock[0] += 250 * (title == "endless")

    result, sections = run(runner, ("endless", "fatal"), progress)

    failures = sorted(
        finding["message"] for finding in result["findings"] if finding["code"] == "plugin-failed"
    )
    assert "endless was stopped: it ran past the limit of 600 seconds" in failures[0]
    assert "fatal was stopped: its process ended twice" in failures[1]
    assert (tmp_path / "crashes").read_text() == "xx"
    undisturbed = support.assess(support.mrigala(temperature_c=23), GROWTH, skip=("elefan",))
    assert result["estimates"] == undisturbed.to_json()["estimates"]
    assert "mortality" in [section["analysis"] for section in sections]


def test_a_run_that_is_no_longer_wanted_leaves_no_process(runner):
    seen = []
    with pytest.raises(Cancelled):
        run(runner, ("endless",), lambda title, share: seen.append(title), lambda: "endless" in seen)
    assert multiprocessing.active_children() == []
