"""Times the reader on simulated files, beside pandas reading the same file with no checks.

    python benchmarks/reader.py [--rows 100000 1000000]

Each measurement runs in a new process. Memory is that process's peak, where the system reports it.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from fisheries.tables import read

FORMS = {
    "plain CSV": {},
    "semicolons, decimal commas, day first": {"sep": ";", "decimal": ",", "date_format": "%d/%m/%Y"},
}


def simulated(rows: int) -> pd.DataFrame:
    random = np.random.default_rng(1)
    length = random.gamma(16, 1.5, rows).round(1)
    return pd.DataFrame(
        {
            "id": np.arange(1, rows + 1),
            "date": pd.Timestamp("2020-01-01")
            + pd.to_timedelta(np.sort(random.integers(0, 1500, rows)), "D"),
            "site": random.choice([f"Site {number}" for number in range(20)], rows),
            "species": random.choice(["Labeo rohita", "Cirrhinus reba"], rows),
            "length_cm": length,
            "weight_g": (0.011 * length**3 * random.lognormal(0, 0.1, rows)).round(1),
            "sex": random.choice(["F", "M", ""], rows),
        }
    )


def measure(path: Path) -> dict[str, float | None]:
    start = time.process_time()
    fish = len(read(path).fish)
    seconds = time.process_time() - start
    return {"fish": fish, "seconds": seconds, "peak_mb": peak_mb()}


def peak_mb() -> float | None:
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(line.split()[1]) / 1024 for line in lines if line.startswith("VmHWM")), None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.measure:
        print(json.dumps(measure(args.measure)))
        return
    print("| File | Rows | CPU seconds | Times `pandas.read_csv` | Peak MB |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "fish.csv"
        for rows in args.rows:
            for name, form in FORMS.items():
                simulated(rows).to_csv(path, index=False, **form)
                found = json.loads(subprocess.check_output([sys.executable, __file__, "--measure", path]))
                if found["fish"] != rows:
                    raise SystemExit(f"{found['fish']:,} of {rows:,} fish were read.")
                start = time.process_time()
                pd.read_csv(path, sep=form.get("sep", ","), decimal=form.get("decimal", "."))
                ratio = found["seconds"] / (time.process_time() - start)
                peak = f"{found['peak_mb']:.0f}" if found["peak_mb"] else "unknown"
                print(f"| {name} | {rows:,} | {found['seconds']:.2f} | {ratio:.1f} | {peak} |")


if __name__ == "__main__":
    main()
