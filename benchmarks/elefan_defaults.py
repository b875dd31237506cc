"""How ELEFAN's default bounds do on simulated stocks, beside wide ones. Prints Markdown.

python benchmarks/elefan_defaults.py [--stocks N] [--draws N]
"""

import argparse
from typing import Any

import numpy as np
import pandas as pd

from analyses.simulation import SimulatedSurvey, random_case, simulate
from plugins import pipeline
from plugins.registry import load
from plugins.request import Request
from plugins.result import bounds
from plugins.snapshot import Snapshot

FIRST_SEED = 700_000  # the defaults were tuned on seeds 5000 to 5119


def fit(survey: SimulatedSurvey, options: dict[str, Any], draws: int) -> dict[str, float]:
    others = tuple(set(load().analyses) - {"lengths", "elefan"})
    request = Request(method="classic", draws=draws, options={"elefan": options}, skip=others)
    snapshot = Snapshot(pd.DataFrame(survey.columns())[["date", "length_cm"]])
    context = pipeline.run(snapshot, request, exhibits=False).context
    row = {"on_bound": float(any(finding.code == "elefan-on-bound" for finding in context.findings))}
    for name in ("linf_cm", "k"):
        truth = getattr(survey.stock, name)
        low, high = (end or np.nan for end in bounds(context.estimates[name]))
        row |= {name: context[name] / truth, f"{name}_held": low <= truth <= high, f"{name}_span": high / low}
    return row


def wide(survey: SimulatedSurvey) -> dict[str, Any]:
    lmax = survey.length_cm.max()
    return {
        "linf_min_cm": 0.7 * lmax,
        "linf_max_cm": 1.3 * lmax,
        "k_min": 0.05,
        "k_max": 5,
        "moving_average": 5,
    }


def summary(fits: pd.DataFrame) -> dict[str, str]:
    rows = {"K under half the truth": f"{(fits['k'] < 0.5).mean():.0%}"}
    for name, symbol in (("linf_cm", "L∞"), ("k", "K")):
        rows[f"Median error of {symbol}"] = f"{(fits[name] - 1).abs().median():.0%}"
        rows[f"95% intervals that hold {symbol}"] = f"{fits[f'{name}_held'].mean():.0%}"
        rows[f"Median high/low of {symbol}"] = f"{fits[f'{name}_span'].median():.2f}"
    return rows | {"Best curve on a bound": f"{fits['on_bound'].mean():.0%}"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=100)
    parser.add_argument("--draws", type=int, default=100)
    args = parser.parse_args()
    surveys = [simulate(*random_case(seed), seed) for seed in range(FIRST_SEED, FIRST_SEED + args.stocks)]
    usual = summary(pd.DataFrame(fit(survey, {}, args.draws) for survey in surveys))
    other = summary(pd.DataFrame(fit(survey, wide(survey), args.draws) for survey in surveys))
    print(f"| {args.stocks} simulated stocks | Defaults | L∞ 0.7–1.3 Lmax, K 0.05–5, moving average 5 |")
    print("|---|---|---|")
    for measure, value in usual.items():
        print(f"| {measure} | {value} | {other[measure]} |")


if __name__ == "__main__":
    main()
