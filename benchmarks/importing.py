"""Times `shoal import` on 100,000 and 1,000,000 simulated fish, beside a bare SQLite bulk insert.

    python benchmarks/importing.py [--fish N] [--repeats N] [--postgres URL]

Each import runs in a process of its own, on an empty database. It prints a Markdown table, and exits 1 if a
limit is missed. With --postgres, a scratch database is made on that server and dropped afterwards.
"""

import argparse
import contextlib
import io
import json
import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from tests.installation import postgres_database

FISH_A_SURVEY = 200
MOST_GROWTH, MOST_OVER_BARE, MOST_MB = 12, 10, 1000


def simulated_fish(count: int) -> pd.DataFrame:
    """Ten sites and five species, with one length in 5,000 ten times too long."""
    random = np.random.default_rng(1)
    survey = np.arange(count) // FISH_A_SURVEY
    length_cm = (8 + random.gamma(4, 3, count)).round(1)
    weight_g = (0.01 * length_cm**3 * random.lognormal(0, 0.1, count)).round(1)
    length_cm[::5000] *= 10
    return pd.DataFrame(
        {
            "date": (np.datetime64("2010-01-01") + survey // 10 * 7).astype(str),
            "site": np.char.add("Site ", (survey % 10).astype(str)),
            "species": np.char.add("Species ", random.integers(5, size=count).astype(str)),
            "length_cm": length_cm.round(1),
            "weight_g": weight_g,
            "sex": random.choice(["F", "M"], count),
            "maturity": random.choice(["immature", "maturing", "ripe", "spent"], count),
        }
    )


def time_bare_insert(file: Path) -> dict[str, float]:
    """The same values, already parsed, into one table with no index or constraint."""
    rows = list(zip(*(column.tolist() for _name, column in pd.read_csv(file).items()), strict=True))
    with contextlib.closing(sqlite3.connect(Path(os.environ["SHOAL_HOME"]) / "bare.sqlite3")) as database:
        database.execute("CREATE TABLE fish (date, site, species, length_cm, weight_g, sex, maturity)")
        with timed() as times, database:
            database.executemany("INSERT INTO fish VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
    return times | {"rows": len(rows)}


def time_import(file: Path) -> dict[str, float]:
    """From opening the file to the commit. Starting Python and making the empty database are not timed."""
    from fisheries.cli.main import main
    from fisheries.startup import setup_django

    setup_django()
    import fisheries.surveys.services.importing  # noqa: F401
    from fisheries.surveys.models import Specimen

    with timed() as times, contextlib.redirect_stdout(io.StringIO()):
        if main(["import", str(file), "--json"]):
            raise SystemExit("The import failed.")
    return times | {"rows": Specimen.objects.count(), "mb": peak_mb()}


@contextlib.contextmanager
def timed() -> Iterator[dict[str, float]]:
    times: dict[str, float] = {}
    wall, cpu = time.perf_counter(), time.process_time()
    yield times
    times.update(seconds=time.perf_counter() - wall, cpu=time.process_time() - cpu)


def peak_mb() -> float:
    """The process's peak resident memory, which only Linux gives apart from its parent's. Elsewhere NaN."""
    status = Path("/proc/self/status")
    if not status.exists():
        return float("nan")
    return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def measure(task: str, file: Path, count: int, repeats: int, server: str = "") -> dict[str, float]:
    """The run with the median time."""
    runs = []
    for _repeat in range(repeats):
        database = postgres_database(server) if server else contextlib.nullcontext("")
        with tempfile.TemporaryDirectory() as home, database as url:
            environment = os.environ | {"SHOAL_HOME": home, "DATABASE_URL": url}
            command = [sys.executable, __file__, "--task", task, "--file", str(file)]
            runs.append(json.loads(subprocess.check_output(command, env=environment)))
        if runs[-1]["rows"] != count:
            raise SystemExit(f"{runs[-1]['rows']:,} of {count:,} fish were stored.")
    return sorted(runs, key=lambda run: run["seconds"])[repeats // 2]


def report(fish: int, repeats: int, postgres: str) -> bool:
    tasks = {"Bare SQLite insert": ("bare", ""), "Import, SQLite": ("import", "")}
    tasks |= {"Import, PostgreSQL": ("import", postgres)} if postgres else {}
    print("| Task | Fish | Seconds | CPU seconds | Peak memory (MB) |\n|---|--:|--:|--:|--:|")
    found = {}
    for count in (fish // 10, fish):
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "simulated.csv"
            simulated_fish(count).to_csv(file, index=False)
            for label, (task, server) in tasks.items():
                run = found[label, count] = measure(task, file, count, repeats, server)
                memory = f"{run['mb']:,.0f}" if "mb" in run else "–"
                print(f"| {label} | {count:,} | {run['seconds']:.2f} | {run['cpu']:.2f} | {memory} |")
    large, small = found["Import, SQLite", fish], found["Import, SQLite", fish // 10]
    bare = found["Bare SQLite insert", fish]
    limits = (
        ("Time over that of a tenth of the fish", large["seconds"] / small["seconds"], MOST_GROWTH),
        ("Time over that of the bare insert", large["seconds"] / bare["seconds"], MOST_OVER_BARE),
        ("Peak memory (MB)", large["mb"], MOST_MB),
    )
    print(f"\n| {fish:,} fish on SQLite | Measured | Limit | Met |\n|---|--:|--:|---|")
    for label, value, limit in limits:
        met = "not measured" if np.isnan(value) else "yes" if value <= limit else "no"
        print(f"| {label} | {value:,.1f} | {limit:,} | {met} |")
    return not any(value > limit for _label, value, limit in limits)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--fish", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--postgres", default="", metavar="URL")
    parser.add_argument("--task", choices=("bare", "import"), help=argparse.SUPPRESS)
    parser.add_argument("--file", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.task:
        print(json.dumps((time_bare_insert if args.task == "bare" else time_import)(args.file)))
        return 0
    return 0 if report(args.fish, args.repeats, args.postgres) else 1


if __name__ == "__main__":
    sys.exit(main())
