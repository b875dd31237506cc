"""ELEFAN's speed beside TropFishR, and the speed and memory of whole assessments. Prints Markdown.

python benchmarks/elefan.py [--recorded] [--data FOLDER]
"""

import argparse
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from analyses.compiled import core_count
from analyses.elefan.scoring import restructure, score
from fisheries.tables import merge, read
from plugins import pipeline
from plugins.request import Request
from plugins.result import Result

HERE = Path(__file__).resolve().parent
SEEDS = range(1, 11)
CURVES = 20_000


class Peer(NamedTuple):
    """TropFishR's results: one ELEFAN_GA fit of its default size, and one lfqFitCurves."""

    fit_seconds: float
    rn: float
    score_seconds: float


@dataclass(frozen=True)
class Case:
    """`linf` is in the file's unit. `recorded` is from single runs on a shared two-core machine."""

    name: str
    cm_a_unit: float
    linf: tuple[float, float]
    k: tuple[float, float]
    best_rn: float
    recorded: Peer

    @property
    def options(self) -> dict[str, float]:
        low, high = (self.cm_a_unit * end for end in self.linf)
        return {
            "linf_min_cm": low,
            "linf_max_cm": high,
            "k_min": self.k[0],
            "k_max": self.k[1],
            "moving_average": 5,
        }


CASES = (
    Case("alba", 0.1, (8, 16), (0.1, 5), 0.4102, Peer(7.7, 0.3813, np.nan)),
    Case("synLFQ7", 1, (100, 150), (0.05, 1), 0.3009, Peer(27, 0.2456, np.nan)),
    Case("synLFQ5", 1, (60, 110), (0.1, 1.5), 0.3125, Peer(89, 0.2619, 0.044)),
)


class Run(NamedTuple):
    seconds: float
    megabytes: float
    printed: str


def has_tropfishr() -> bool:
    check = ["Rscript", "-e", "library(TropFishR)"]
    return bool(shutil.which("Rscript")) and subprocess.run(check, capture_output=True).returncode == 0


def time_peer(case: Case, path: Path) -> Peer:
    command = ["Rscript", HERE / "elefan_tropfishr.R", path, *case.linf, *case.k]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True, cwd=folder)
    return Peer(*map(float, done.stdout.split()[-3:]))


def shoal(*arguments: object) -> Run:
    """A command from start to end. Peak memory is NaN where the system does not report it."""
    command = [sys.executable, "-m", "fisheries", *map(str, arguments)]
    started, megabytes = time.perf_counter(), np.nan
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        process = subprocess.Popen(command, stdout=output)
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        if process.wait():
            raise subprocess.CalledProcessError(process.returncode, command)
        seconds = time.perf_counter() - started
        output.seek(0)
        return Run(seconds, megabytes, output.read())


def classic(case: Case, path: Path, seed: int) -> Result:
    request = Request(method="classic", draws=0, seed=seed, options={"elefan": case.options})
    return pipeline.run(merge([read(path)]), request, exhibits=False)


def search_row(case: Case, path: Path, peer: Peer) -> list[str]:
    results = [classic(case, path, seed) for seed in SEEDS]
    scores = [result.context["rn"] for result in results]
    reached = sum(round(rn, 4) >= case.best_rn for rn in scores)
    seconds = statistics.median(result.seconds["elefan"] for result in results)
    settings = [word for name, value in case.options.items() for word in ("--set", f"elefan.{name}={value}")]
    printed = shoal("assess", path, "--json", "--method", "classic", "--draws", 0, *settings).printed
    in_command = json.loads(printed)["seconds"]["elefan"]
    sooner = peer.fit_seconds / max(seconds, in_command)
    return [
        case.name,
        f"{peer.rn:.4f} in {peer.fit_seconds:.1f} s",
        f"{case.best_rn:.4f}",
        f"{reached} of {len(SEEDS)} (up to {max(scores):.4f})",
        f"{1000 * seconds:.1f} ms",
        f"{1000 * in_command:.1f} ms",
        f"{sooner:,.0f}",
        verdict(reached >= 9 and sooner >= 1000),
    ]


def score_rows(case: Case, path: Path, peer: Peer) -> list[list[str]]:
    """The curves are spread as in elefan_tropfishr.R: evenly over K, at the middle L∞."""
    table = restructure(classic(case, path, 1).context.lfq)
    shares = (np.arange(CURVES) + 0.5) / CURVES
    curves = np.zeros((CURVES, 5))
    curves[:, 0], curves[:, 1], curves[:, 2] = np.mean(case.linf), np.interp(shares, (0, 1), case.k), shares
    curves = np.random.default_rng(1).permutation(curves)
    together = min(timeit.repeat(lambda: score(table, curves), number=1, repeat=5)) / CURVES
    alone = min(timeit.repeat(lambda: [score(table, c) for c in curves[:1000]], number=1, repeat=5)) / 1000
    return [
        [
            how,
            f"{1000 * peer.score_seconds:.1f} ms",
            f"{1e6 * seconds:.2f} µs",
            f"{peer.score_seconds / seconds:,.0f}",
            verdict(peer.score_seconds / seconds >= 10_000) if seconds is together else "for comparison",
        ]
        for how, seconds in (
            ("In the kernel, as the search calls it", together),
            ("One call from Python", alone),
        )
    ]


def assessment_rows(case: Case, path: Path, peer: Peer) -> list[list[str]]:
    rows = []
    for what, flags, limit in (
        ("Default, with intervals", (), 0.25),
        ("Classic, 1,000 refits", ("--method", "classic", "--draws", 1000), 1),
    ):
        run = shoal("assess", path, "--json", *flags)
        computing, share = sum(json.loads(run.printed)["seconds"].values()), run.seconds / peer.fit_seconds
        cells = [
            f"{computing:.2f} s",
            f"{run.seconds:.2f} s",
            f"{share:.2f}",
            f"{limit:g}",
            f"{run.megabytes:.0f} MB",
        ]
        rows.append([case.name, what, *cells, verdict(share <= limit and not run.megabytes > 500)])
    return rows


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def show(title: str, header: str, rows: Sequence[Sequence[str]]) -> None:
    columns = header.split("|")
    print(f"\n### {title}\n")
    for cells in (columns, ["---"] * len(columns), *rows):
        print("| " + " | ".join(cells) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=HERE.parents[1] / "shared" / "data")
    parser.add_argument(
        "--recorded", action="store_true", help="use TropFishR's recorded times; do not run it"
    )
    args = parser.parse_args()
    paths = [(args.data / f"{case.name}.csv").resolve() for case in CASES]
    if not all(path.is_file() for path in paths):
        parser.error(f"{args.data} lacks alba.csv, synLFQ5.csv or synLFQ7.csv: name their folder with --data")
    live = not args.recorded and has_tropfishr()
    print(
        f"{platform.system()} {platform.machine()}, {core_count()} cores, Python {platform.python_version()}."
    )
    print(
        "TropFishR was timed in this run, on one core."
        if live
        else "TropFishR was not run: its times are those recorded on another two-core machine."
    )
    # Commands come first, while this process is small: a child's peak memory starts from its parent's.
    shoal("assess", paths[0], "--json")  # compiles the kernels, if this is their first use
    peers = [
        time_peer(case, path) if live else case.recorded for case, path in zip(CASES, paths, strict=True)
    ]
    cases = list(zip(CASES, paths, peers, strict=True))
    show(
        "Whole assessments (target: the share of one ELEFAN_GA fit, within 500 MB)",
        "Data|Assessment|Computing|Whole command|Share of a fit|At most|Peak memory|Target",
        [row for each in cases for row in assessment_rows(*each)],
    )
    show(
        "The search (target: the best known Rn on 9 seeds of 10, 1,000 times sooner)",
        "Data|ELEFAN_GA|Best known Rn|Seeds that reach it|Median time|In `shoal assess`|Times sooner|Target",
        [search_row(*each) for each in cases],
    )
    show(
        "One score on synLFQ5 (target: 10,000 times faster)",
        "Scored|lfqFitCurves|Shoal|Times faster|Target",
        score_rows(*cases[-1]),
    )
    seconds = statistics.median(shoal("--help").seconds for _ in range(5))
    print(f"\n`shoal --help` takes {seconds:.2f} s (target: under 0.5 s, {verdict(seconds < 0.5)}).")


if __name__ == "__main__":
    main()
