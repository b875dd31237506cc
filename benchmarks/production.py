"""How often the biomass-dynamic fit's 95% intervals hold the truth, on simulated stocks.

python benchmarks/production.py [STOCKS_A_HISTORY]
"""

import sys

import numpy as np

from analyses.production.dynamic import Assumptions, fit_dynamic
from analyses.production.simulation import simulate_series
from analyses.production.soundness import judge_fit
from analyses.status import judge
from plugins.stock import ReferencePoints

LIMIT = ReferencePoints().b_over_bmsy_limit
# F/Fmsy at even steps through the series, the range of the first year's share of the unfished stock,
# and the true curve. The fit always takes Schaefer's.
HISTORIES = {
    "Fished down, then eased": ((0.3, 1.3, 2.0, 0.8, 0.6), (0.8, 1.0), "schaefer"),
    "The same, from Fox's curve": ((0.3, 1.3, 2.0, 0.8, 0.6), (0.8, 1.0), "fox"),
    "Effort only rises": ((0.2, 1.7), (0.8, 1.0), "schaefer"),
    "Effort only falls": ((1.6, 0.4), (0.15, 0.4), "schaefer"),
    "Steady effort": ((1.0, 1.0), (0.4, 0.6), "schaefer"),
    "Always light": ((0.1, 0.4, 0.2), (0.8, 1.0), "schaefer"),
}


def trial(history: str, seed: int) -> dict[str, float]:
    rng = np.random.default_rng([seed, list(HISTORIES).index(history)])
    knots, first_shares, shape = HISTORIES[history]
    years = int(rng.integers(12, 31))
    path = np.interp(np.linspace(0, 1, years), np.linspace(0, 1, len(knots)), knots)
    truth = simulate_series(
        path * rng.uniform(0.75, 1.25) * rng.lognormal(0, 0.1, years),
        rng,
        shape="fox" if shape == "fox" else "schaefer",
        fmsy=float(np.exp(rng.uniform(np.log(0.1), np.log(0.6)))),
        first_share=rng.uniform(*first_shares),
        effort_error=rng.uniform(0.08, 0.3),
        growth_error=rng.uniform(0.0, 0.12),
    )
    rates = truth.catch_kg / truth.effort
    fit = fit_dynamic(truth.catch_kg, rates, Assumptions(), rng)
    pairs = {
        "msy": (fit.parameters.msy, truth.msy_kg),
        "b": (fit.b_over_bmsy[:, -1], truth.b_over_bmsy[-1]),
        "f": (fit.f_over_fmsy[:, -1], truth.f_over_fmsy[-1]),
    }
    row = {"sound": float(not judge_fit(truth.catch_kg, rates, fit).faults)}
    for name, (draws, true) in pairs.items():
        row[name] = float(np.quantile(draws, 0.025) <= true <= np.quantile(draws, 0.975))
    draws, true = pairs["b"]
    answer = judge(LIMIT - float(np.median(draws)), LIMIT - draws).answer
    return row | {
        "error": abs(np.median(draws) / true - 1),
        "wrong": answer == ("no" if true < LIMIT else "yes"),
    }


def line(name: str, rows: list[dict[str, float]]) -> str:
    sound = [row for row in rows if row["sound"]]
    cells = ["–"] * 5
    if sound:
        cells = [f"{np.mean([row[key] for row in sound]):.0%}" for key in ("msy", "b", "f")]
        cells += [
            f"{np.median([row['error'] for row in sound]):.0%}",
            str(sum(row["wrong"] for row in sound)),
        ]
    return f"| {name} | {len(sound)} of {len(rows)} | {' | '.join(cells)} |"


def main(stocks: int = 30) -> None:
    print("| History | Sound fits | MSY held | B/Bmsy held | F/Fmsy held | Error in B/Bmsy | Wrong answers |")
    print("|---|---|---|---|---|---|---|")
    everything = []
    for history in HISTORIES:
        rows = [trial(history, seed) for seed in range(stocks)]
        everything += rows
        print(line(history, rows), flush=True)
    print(line("All", everything))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
