"""How close the assessment comes to known truth, and how often its intervals and verdicts are right.

Prints the tables of docs/benchmarks/accuracy.md. Each assessment takes about a second.
"""

import argparse
import functools
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analyses.growth import length_at_age
from analyses.lengths import decimal_year
from analyses.simulation import TrueStock, random_case, simulate
from fisheries.tables import ReadOptions, merge, read
from plugins import pipeline
from plugins.request import Request
from plugins.snapshot import Snapshot
from plugins.stock import Supplied

Json = dict[str, Any]

FIRST_SEED = 10_000  # the method was tuned on seeds below 1,000
ESTIMATES = {"linf_cm": "L∞", "k": "K", "z": "Z"}
MOST_ERROR = {"linf_cm": 0.05, "k": 0.09, "z": 0.11}
# No verdict rests on these, and they would only slow the run.
SECOND_OPINIONS = ("lbspr", "indicators", "agreement", "vpa", "recruitment", "verdict_basis", "advice")
BREACHES: dict[str, Callable[[TrueStock], TrueStock]] = {
    "Dome: 80% missed at L∞": lambda stock: replace(stock, dome=0.8),
    "Dome: 99% missed at L∞": lambda stock: replace(stock, dome=0.99),
    "Recruitment all year": lambda stock: replace(stock, all_year_share=1.0),
    "F has tripled": lambda stock: replace(stock, f_before=stock.f / 3),
    "F has fallen to a third": lambda stock: replace(stock, f_before=stock.f * 3),
}
# L∞ (cm), K and Z, as the authors of TropFishR simulated them. synLFQ8's Z is that of its last year.
SYNTHETIC = {
    "synLFQ4": (80, 0.5, 1.0),
    "synLFQ5": (80, 0.5, 1.0),
    "synLFQ6": (33.7, 0.47, 2.1),
    "synLFQ7": (123, 0.2, 0.5),
    "synLFQ8": (80, 0.5, 0.8),
}
ALBA_K = (1.5, 4.2)  # the range of fishboot's 200 refits


@dataclass(frozen=True)
class Trials:
    """Assessments of simulated stocks. A missing estimate counts as a miss in every measure."""

    stocks: list[TrueStock]
    results: list[Json]

    def first(self, count: int) -> "Trials":
        return Trials(self.stocks[:count], self.results[:count])

    def ratios(self, name: str, field: str = "value") -> np.ndarray:
        """An estimate, or an end of its interval, over the truth."""
        found = [result["estimates"].get(name, {}).get(field) for result in self.results]
        return np.array(found, dtype=float) / [getattr(stock, name) for stock in self.stocks]

    def error(self, name: str) -> float:
        return float(np.median(np.nan_to_num(np.abs(self.ratios(name) - 1), nan=np.inf)))

    def bias(self, name: str) -> float:
        return float(np.nanmedian(self.ratios(name)) - 1)

    def coverage(self, name: str) -> float:
        return float(np.mean((self.ratios(name, "low") <= 1) & (self.ratios(name, "high") >= 1)))

    def width(self, name: str) -> float:
        return float(
            np.median(np.nan_to_num(self.ratios(name, "high") / self.ratios(name, "low"), nan=np.inf))
        )

    def share(self, *answers: str) -> float:
        return float(np.mean([result["status"]["overfishing"] in answers for result in self.results]))

    def right(self) -> float:
        """The share of the firm answers on overfishing that are right."""
        answers = np.array([result["status"]["overfishing"] for result in self.results])
        truths = np.array(["yes" if stock.f > stock.m else "no" for stock in self.stocks])
        firm = np.isin(answers, ("yes", "no"))
        return float(np.mean(answers[firm] == truths[firm])) if firm.any() else np.nan


def assess(snapshot: Snapshot, method: str = "integrated", m: float | None = None) -> Json:
    supplied = {} if m is None else {"m": Supplied(value=m)}
    request = Request.model_validate({"method": method, "supplied": supplied, "skip": SECOND_OPINIONS})
    result = pipeline.run(snapshot, request, exhibits=False).to_json()
    if failures := [each["message"] for each in result["findings"] if each["code"].startswith("plugin-")]:
        raise RuntimeError(failures)
    return result


@functools.cache
def sampled(seed: int, breach: str) -> tuple[TrueStock, Snapshot]:
    stock, design = random_case(seed)
    stock = BREACHES[breach](stock) if breach else stock
    return stock, Snapshot(pd.DataFrame(simulate(stock, design, seed).columns())[["date", "length_cm"]])


def trials(seeds: range, method: str, true_m: bool, breach: str = "") -> Trials:
    print(f"{len(seeds)} stocks: {method}, true M {true_m}, breach {breach or None}", file=sys.stderr)
    cases = [sampled(seed, breach) for seed in seeds]
    results = [assess(snapshot, method, stock.m if true_m else None) for stock, snapshot in cases]
    return Trials([stock for stock, _ in cases], results)


def show(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = ("| " + " | ".join(row) + " |" for row in (columns, ["---"] * len(columns), *rows))
    print(f"### {title}\n", *lines, "", sep="\n", flush=True)


def met(passed: bool) -> str:
    return "met" if passed else "**missed**"


def percent(share: float, form: str = ".0%") -> str:
    return "–" if np.isnan(share) else format(share, form).replace("-", "−")


def each(measure: Callable[[str], float], form: str) -> str:
    return ", ".join(percent(measure(name), form) for name in ESTIMATES)


def show_targets(run: Trials) -> None:
    firm, right = run.share("yes", "no"), run.right()
    accurate = all(run.error(name) <= most for name, most in MOST_ERROR.items())
    honest, narrow = min(map(run.coverage, ESTIMATES)) >= 0.9, max(map(run.width, ESTIMATES)) < 2.2
    rows = [
        ("Median error of L∞, K, Z", "at most 5%, 9%, 11%", each(run.error, ".1%"), met(accurate)),
        ("95% intervals that hold the truth", "at least 90%", each(run.coverage, ".1%"), met(honest)),
        ("Median high/low of the intervals", "under 2.2", each(run.width, ".2f"), met(narrow)),
        ("Stocks given a firm `yes` or `no`", "at least 70%", percent(firm, ".1%"), met(firm >= 0.7)),
        ("Firm answers that are right", "at least 92%", percent(right, ".1%"), met(right >= 0.92)),
    ]
    show(
        f"Targets: {len(run.stocks)} stocks, true M supplied", ("Measure", "Target", "Found", "Result"), rows
    )


def show_runs(title: str, heading: str, runs: dict[str, Trials]) -> None:
    columns = (heading, "Median error of L∞, K, Z", "Bias of Z", "Intervals that hold", "High/low")
    rows = [
        (
            label,
            each(run.error, ".1%"),
            percent(run.bias("z"), "+.0%"),
            each(run.coverage, ".0%"),
            each(run.width, ".2f"),
            *map(percent, (run.share("yes", "no"), run.right(), run.share("unknown"))),
        )
        for label, run in runs.items()
    ]
    show(title, (*columns, "Firm", "Right", "Unknown"), rows)


def with_interval(result: Json, name: str) -> str:
    estimate = result["estimates"][name]
    return f"{estimate['value']:.3g} ({estimate['low']:.3g}–{estimate['high']:.3g})"


def show_synthetic(folder: Path) -> None:
    rows = []
    for name, truth in SYNTHETIC.items():
        result = assess(merge([read(folder / f"{name}.csv")]))
        errors = np.array([result["estimates"][estimate]["value"] for estimate in ESTIMATES]) / truth - 1
        cells = [
            f"{with_interval(result, n)}, {percent(e, '+.1%')}"
            for n, e in zip(ESTIMATES, errors, strict=True)
        ]
        passed = abs(errors[0]) <= 0.08 and abs(errors[1]) <= 0.15
        rows.append((name, ", ".join(f"{value:g}" for value in truth), *cells, met(passed)))
    columns = ("Set", "True L∞, K, Z", "L∞ (cm)", "K", "Z", "L∞ within 8%, K within 15%")
    show("TropFishR's simulated sets, M not supplied", columns, rows)


def show_real(folder: Path) -> None:
    ruffe = merge([read(folder / "ruffe.csv", options=ReadOptions(length_unit="mm", weight_unit="g"))])
    results = {"alba": assess(merge([read(folder / "alba.csv")])), "ruffe": assess(ruffe)}
    in_range = ALBA_K[0] <= results["alba"]["estimates"]["k"]["value"] <= ALBA_K[1]
    targets = {"alba": f"K within {ALBA_K[0]}–{ALBA_K[1]}: {met(in_range)}", "ruffe": "see its aged fish"}
    rows = [
        (name, *(with_interval(result, estimate) for estimate in ("linf_cm", "k", "c", "z")), targets[name])
        for name, result in results.items()
    ]
    show("Real samples", ("Set", "L∞ (cm)", "K", "C", "Z", "Target"), rows)
    growth = [
        results["ruffe"]["estimates"][name]["value"] for name in ("linf_cm", "k", "t_anchor", "c", "ts")
    ]
    show("Ruffe's aged fish, which the fit does not use", *_aged_fish(ruffe.fish, *growth))


def _aged_fish(
    fish: pd.DataFrame, linf_cm: float, k: float, t_anchor: float, c: float, ts: float
) -> tuple[Sequence[str], list[Sequence[str]]]:
    """An age counts the new years that a fish has seen."""
    rows: list[Sequence[str]] = []
    for age, aged in fish.dropna(subset="age_years").groupby("age_years"):
        caught = np.array([decimal_year(date) for date in aged["date"].dt.date])
        fitted = length_at_age(caught, linf_cm, k, np.floor(caught) - aged["age_years"] + t_anchor, c, ts)
        lengths = ", ".join(f"{length:.1f}" for length in sorted(aged["length_cm"]))
        rows.append((f"{age:g}", lengths, f"{fitted.mean():.1f}"))
    return ("Age", "Measured (cm)", "Fitted mean (cm)"), rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=200, help="simulated stocks (default 200)")
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--compare", type=int, default=0, help="stocks for the classic method, and without M")
    parser.add_argument("--breaches", type=int, default=0, help="stocks for each broken assumption")
    parser.add_argument("--data", type=Path, help="a folder with synLFQ4 to synLFQ8, alba and ruffe, as CSV")
    args = parser.parse_args()

    seeds = range(args.first_seed, args.first_seed + args.stocks)
    default = trials(seeds, "integrated", true_m=True)
    show_targets(default)
    if args.data:
        show_synthetic(args.data)
        show_real(args.data)
    if some := seeds[: args.compare]:
        runs = {
            "Integrated, true M": default.first(len(some)),
            "Integrated, M not supplied": trials(some, "integrated", true_m=False),
            "Classic, true M": trials(some, "classic", true_m=True),
            "Classic, M not supplied": trials(some, "classic", true_m=False),
        }
        show_runs(f"Both methods: the first {len(some)} stocks", "Method", runs)
    if some := seeds[: args.breaches]:
        runs = {"None": default.first(len(some))}
        runs |= {breach: trials(some, "integrated", True, breach) for breach in BREACHES}
        show_runs(f"Broken assumptions: the first {len(some)} stocks, true M supplied", "Breach", runs)


if __name__ == "__main__":
    main()
