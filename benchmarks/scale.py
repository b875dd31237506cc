"""Times a site of 200 stocks with 100,000 and with 1,000,000 simulated fish, on SQLite and PostgreSQL.

    python benchmarks/scale.py [--postgres URL] [--redis URL] [--only PART ...] [--fish N] [--stocks N]

All traffic is on loopback. Scratch databases are made on the PostgreSQL server, and dropped. It prints a
Markdown table, and exits 1 if a target is missed. Run it on Linux, on a machine that is otherwise idle.
"""

import argparse
import contextlib
import datetime as dt
import http.client
import itertools
import json
import os
import platform
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median, quantiles
from typing import Any

from tests.installation import Client, Installation, postgres_database, until

INSIDE = "benchmarks.scale_site"
REPEATS, FIRST_VIEWS, CLIENTS, MOST_CALLS_A_CLIENT = 40, 25, 50, 2000
MOST_GROWTH, MOST_OVER_BARE, MOST_MEMORY_GROWTH, LEAST_SPEED_UP, SLOWEST_BUSY_MS = 1.5, 10, 1.2, 1.7, 500
LONGEST_FILL_SECONDS = 3600
STOCKS_A_ROUND = 40
PARTS = ("export", "pages", "snapshots", "crowd", "workers", "sizes")
STATUS = "/api/v1/status/"


@dataclass(frozen=True)
class Row:
    """One measurement. It is judged if it has a `most` or a `least`."""

    label: str
    value: float
    digits: int = 1
    most: float | None = None
    least: float | None = None

    @property
    def target(self) -> str:
        return f"≥ {self.least:g}" if self.least else "" if self.most is None else f"≤ {self.most:g}"

    @property
    def missed(self) -> bool:
        return self.value < (self.least or 0) or (self.most is not None and self.value > self.most)

    def __str__(self) -> str:
        verdict = (", **missed**" if self.missed else ", met") if self.target else ""
        return f"{self.value:,.{self.digits}f}{verdict}"


class Site:
    """A database and its server. It is filled in the background, beside the others, until `open`."""

    def __init__(self, host: Installation, fish: int, stocks: int) -> None:
        self.host, self.fish, self.size = host, fish // stocks * stocks, f"{fish:,} fish"
        self._filling = host.start("fill", stocks, self.fish, module=INSIDE)

    def open(self) -> None:
        self.facts = json.loads(self._filling.says(r"(?m)^\{.*", LONGEST_FILL_SECONDS)[0])
        self.stocks, self.server = self.facts["stocks"], self.host.serve(module=INSIDE)
        self.readers = [
            (Client(self.server.port, session=each["session"]), Client(self.server.port, token=each["token"]))
            for each in self.facts["readers"]
        ]
        self.browser, self.api = self.readers[0]

    def ms(self, path: str, reader: int = 0) -> float:
        """From connecting to the last byte. Any answer but 200 is an error."""
        began = time.perf_counter()
        with self.readers[reader][path.startswith("/api/")].open("GET", path) as response:
            response.read()
        if response.status != 200:
            raise http.client.HTTPException(f"{path} gave {response.status}")
        return 1000 * (time.perf_counter() - began)

    def pages(self, stock: int = 0) -> dict[str, str]:
        page = f"/stocks/{self.stocks[stock % len(self.stocks)]}/"
        return {"Dashboard": "/", "Stock page": page, f"`{STATUS}`": STATUS}


def export(small: Site, large: Site) -> Iterator[Row]:
    """It comes first, so that nothing else has raised the server's peak memory."""
    peaks = []
    for site in (small, large):
        site.ms(STATUS)
        began = time.perf_counter()
        with site.api.open("GET", "/api/v1/specimens/?format=csv") as response:
            lines = sum(chunk.count(b"\n") for chunk in iter(lambda: response.read(2**16), b""))
        seconds = time.perf_counter() - began
        if lines != site.fish + 1:
            raise SystemExit(f"The export has {lines:,} lines for {site.fish:,} fish.")
        status = Path(f"/proc/{site.server.pid}/status").read_text()
        peaks.append(int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6)
        yield Row(f"Server's peak memory in an export of {site.size} (MB)", peaks[-1], 0)
    yield Row("… larger over smaller", peaks[1] / peaks[0], 2, most=MOST_MEMORY_GROWTH)
    yield Row("Fish exported a second", large.fish / seconds, 0)


def pages(small: Site, large: Site) -> Iterator[Row]:
    paths = large.pages()
    yield from _against_bare(small, large, "repeat view", [paths] * REPEATS)
    # Addresses that the server has not yet rendered, as after a publication. It keeps no filtered list.
    fresh = [
        large.pages(number) | {"Dashboard": f"/?fresh={number}", f"`{STATUS}`": f"{STATUS}?simulated=true"}
        for number in range(1, min(FIRST_VIEWS + 1, len(large.stocks)))
    ]
    yield from _against_bare(small, large, "first view", fresh)


def _against_bare(small: Site, large: Site, view: str, rounds: Sequence[dict[str, str]]) -> Iterator[Row]:
    """The sites and pages take turns, so that a passing disturbance falls on all alike."""
    cases = list(itertools.product(["bare", *rounds[0]], (small, large)))
    times = [[site.ms(paths.get(name, "/bare")) for name, site in cases] for paths in rounds]
    ms = dict(zip(cases, map(median, zip(*times, strict=True)), strict=True))
    bare = ms["bare", large]
    yield Row(f"Bare view with one query, among the {view}s (ms)", bare, 2)
    for name in rounds[0]:
        yield Row(f"{name}, {view}, {large.size} (ms)", ms[name, large])
        yield Row(f"… over that at {small.size}", ms[name, large] / ms[name, small], 2, most=MOST_GROWTH)
        yield Row("… over the bare view", ms[name, large] / bare, most=MOST_OVER_BARE)


def snapshots(small: Site, large: Site) -> Iterator[Row]:
    few, many = (site.browser.get("/snapshot").json for site in (small, large))
    each = large.fish // len(large.stocks)
    yield Row(f"Snapshot of a stock of {each:,} fish (ms)", 1000 * many["seconds"], 0)
    yield Row("… its queries", many["queries"], 0)
    yield Row("… over those for a tenth of the fish", many["queries"] / few["queries"], 2, most=1)
    yield Row("… its bytes a fish", many["bytes"] / each, 0)


def crowd(site: Site, seconds: float) -> Iterator[Row]:
    """Each client is another user, who asks for one thing after another with no pause."""
    end = time.monotonic() + seconds

    def browse(reader: int) -> list[float | None]:
        times: list[float | None] = []
        paths = itertools.chain.from_iterable(site.pages(stock).values() for stock in itertools.count(reader))
        while time.monotonic() < end and len(times) < MOST_CALLS_A_CLIENT:
            try:
                times.append(site.ms(next(paths), reader))
            except (OSError, http.client.HTTPException):
                times.append(None)
        return times

    with ThreadPoolExecutor(CLIENTS) as pool:
        calls = [ms for times in pool.map(browse, range(1, CLIENTS + 1)) for ms in times]
    answered = [ms for ms in calls if ms is not None]
    yield Row(f"Errors among {CLIENTS} clients in {seconds:g} s", len(calls) - len(answered), 0, most=0)
    yield Row("… requests answered a second", len(answered) / (seconds + time.monotonic() - end), 0)
    yield Row("… 95th percentile (ms)", _percentile_95(answered), 0)


def assess(site: Site, stocks: Sequence[int], browsing: bool = False) -> tuple[float, list[float]]:
    """The seconds that default assessments of these stocks take, and the site's times meanwhile."""
    started = site.browser.post("/assess", stocks=stocks).json
    times, paths = [], itertools.cycle(site.pages().values())

    def finished(number: int) -> dt.datetime | None:
        version = site.api.get(f"/api/v1/assessments/{number}/").json
        if version["error"]:
            raise SystemExit(f"An assessment failed: {version['error']}")
        if version["finished_at"]:
            return dt.datetime.fromisoformat(version["finished_at"])
        if browsing:
            times.append(site.ms(next(paths)))
        time.sleep(0.4 if browsing else 3)
        return None

    ends = [until(partial(finished, number)) for number in started["ids"]]
    return (max(ends) - dt.datetime.fromisoformat(started["began"])).total_seconds(), times


@contextlib.contextmanager
def at_work(site: Site, count: int) -> Iterator[None]:
    """So many workers, each of which has loaded the science."""
    started = [site.host.start("worker") for _number in range(count)]
    for worker in started:
        worker.says("Waiting for assessments")
    assess(site, site.stocks[:count])
    yield
    for worker in started:
        worker.terminate()
        worker.ends()


def workers(site: Site) -> Iterator[Row]:
    """One worker and two each assess every stock. They take turns, since a machine's speed drifts."""
    rounds = [site.stocks[at : at + STOCKS_A_ROUND] for at in range(0, len(site.stocks), STOCKS_A_ROUND)]
    seconds: dict[int, list[float]] = {1: [], 2: []}
    for number, stocks in enumerate(rounds):
        for count in (2, 1) if number % 2 else (1, 2):
            with at_work(site, count):
                seconds[count].append(assess(site, stocks)[0])
    with at_work(site, 2):
        browsed, times = assess(site, rounds[-1], browsing=True)
    ratios = [one / two for one, two in zip(seconds[1], seconds[2], strict=True)]
    one, two = sum(seconds[1]), sum(seconds[2])
    yield Row(f"Seconds an assessment, one worker on {len(site.stocks)} stocks", one / len(site.stocks), 2)
    yield Row("… speed of two workers over one", one / two, 2, least=LEAST_SPEED_UP)
    yield Row("… in the worst round", min(ratios), 2)
    yield Row("… in the best round", max(ratios), 2)
    yield Row("… in a round whose cores are shared with pages", seconds[1][-1] / browsed, 2)
    yield Row("… those pages, 95th percentile (ms)", _percentile_95(times), 0, most=SLOWEST_BUSY_MS)


def sizes(site: Site) -> Iterator[Row]:
    yield Row("Bytes a fish, with its surveys and indexes", site.facts["bytes_a_fish"], 0)
    yield Row("A version's result and figures (kB)", site.facts["result_bytes"] / 1000, 0)


def _percentile_95(times: Sequence[float]) -> float:
    return quantiles(times, n=20, method="inclusive")[-1]


def new_site(stack: contextlib.ExitStack, postgres: str, redis: str, fish: int, stocks: int) -> Site:
    variables: dict[str, Any] = {"SHOAL_WORKERS": 0, "SHOAL_THREADS": 1}
    if postgres:
        variables |= {"DATABASE_URL": stack.enter_context(postgres_database(postgres)), "REDIS_URL": redis}
    home = stack.enter_context(tempfile.TemporaryDirectory())
    return Site(stack.enter_context(Installation(home, **variables)), fish, stocks)


def measure(small: Site, large: Site, args: argparse.Namespace) -> Iterator[Row]:
    steps = [step(small, large) for step in (export, pages, snapshots)]
    steps += [crowd(large, args.seconds), workers(large), sizes(large)]
    for row in itertools.chain(*(step for part, step in zip(PARTS, steps, strict=True) if part in args.only)):
        print(f"{time.strftime('%X')} {row.label}: {row}", file=sys.stderr)
        yield row


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--postgres", default="postgres://127.0.0.1:5432/test", help='"" for SQLite alone')
    parser.add_argument("--fish", type=int, default=1_000_000, help="the larger size")
    parser.add_argument("--stocks", type=int, default=200)
    parser.add_argument("--redis", default="redis://127.0.0.1:6379/0", help="the queue beside PostgreSQL")
    parser.add_argument(
        "--only", nargs="+", choices=PARTS, default=PARTS, metavar="PART", help=" ".join(PARTS)
    )
    parser.add_argument("--seconds", type=float, default=60, help="how long the 50 clients go on")
    args = parser.parse_args()
    servers = {"SQLite": ""} | ({"PostgreSQL": args.postgres} if args.postgres else {})
    with contextlib.ExitStack() as stack:
        pairs = [
            [new_site(stack, server, args.redis, fish, args.stocks) for fish in (args.fish // 10, args.fish)]
            for server in servers.values()
        ]
        for site in itertools.chain(*pairs):
            site.open()
        columns = [list(measure(small, large, args)) for small, large in pairs]
    machine = f"{os.cpu_count()} cores, {platform.system()} on {platform.machine()}"
    print(f"{args.stocks} stocks; {machine}; Python {platform.python_version()}.\n")
    print(f"| Measure | Target | {' | '.join(servers)} |\n|---|---|{'--:|' * len(servers)}")
    for cells in zip(*columns, strict=True):
        print(f"| {cells[0].label} | {cells[0].target} | {' | '.join(map(str, cells))} |")
    return int(any(row.missed for column in columns for row in column))


if __name__ == "__main__":
    sys.exit(main())
