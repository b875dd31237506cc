"""Tells in plain text what a file holds."""

import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fisheries.tables.options import ROLES
from fisheries.tables.reading import Reading
from fisheries.tables.text import listed, quoted

LAYOUTS = {
    "fish": "one row a fish",
    "counts": "one row a length, with a count",
    "table": "a length table, with dates across",
    "table-turned": "a length table, with classes across",
    "length-columns": "several columns of lengths",
    "landings": "landings and effort",
}
_BARS = 16
_BAR_WIDTH = 40


def describe(reading: Reading) -> str:
    data, outline = reading.summary(), reading.outline
    place = f"headers in row {outline.header_row}" if outline.header_row else "no headers"
    place += f" of sheet {quoted(outline.sheet)}" if outline.sheet else ""
    facts = [
        *(_fish(data) if data["fish"] else ()),
        *(_landings(data["landings"]) if data["landings"] else ()),
        ("Layout", f"{LAYOUTS[outline.layout]}; {place}"),
        (
            "Columns",
            "; ".join(f"{ROLES[role]}: {quoted(header)}" for role, header in outline.columns.items()),
        ),
        (
            "Read as",
            "; ".join(f"{name.replace('_', ' ')} {value}" for name, value in reading.understood.items()),
        ),
    ]
    parts = [
        "\n".join([reading.name, *(_wrapped(f"  {label:<10}", text) for label, text in facts if text)]),
        "\n".join(_histogram(reading.fish)) if data["fish"] else "",
        "\n".join(
            _wrapped(f"{finding.severity.title() + ':':<9}", finding.message) for finding in reading.findings
        ),
    ]
    return "\n\n".join(part for part in parts if part)


def _wrapped(label: str, text: str) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.fill(
        text, 100, initial_indent=label, subsequent_indent=" " * len(label), break_on_hyphens=False
    )


def _fish(data: dict[str, Any]) -> Iterator[tuple[str, str]]:
    weighed = f", {data['weighed']:,} of them weighed" if data["weighed"] else ""
    yield "Fish", f"{data['fish']:,}{weighed}"
    dates = dict.fromkeys((data["first_date"], data["last_date"]))
    yield "Samples", f"{data['samples']:,}, {' to '.join(dates)}" if data["samples"] else "no dates"
    yield (
        "Length",
        f"{data['min_length_cm']:g} to {data['max_length_cm']:g} cm, mean {data['mean_length_cm']:.2f} cm",
    )
    yield "Species", listed(f"{name} ({count:,})" for name, count in data["species"].items())


def _landings(totals: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield "Landings", f"{totals['records']:,} records, {totals['first_year']} to {totals['last_year']}"
    for label, key, unit in (("Catch", "catch_kg", " kg"), ("Effort", "effort", "")):
        if totals[key] is not None:
            yield label, f"{totals[key]:,.10g}{unit} in all"


def _histogram(fish: pd.DataFrame) -> Iterator[str]:
    """Bars on round limits, or on whole numbers of the file's own classes."""
    caught = fish[fish["count"] > 0]
    lengths, own = caught["length_cm"].to_numpy(), float(caught["class_width_cm"].max())
    rough = max(np.ptp(lengths) / _BARS, lengths.max() / 100)
    if own:
        width, start = own * np.ceil(rough / own), lengths.min() - own / 2
    else:
        power = 10 ** np.floor(np.log10(rough))
        width = next(step * power for step in (1, 2, 5, 10) if step * power >= rough)
        start = lengths.min() // width * width
    counts = np.bincount(((lengths - start) / width + 1e-9).astype(int), caught["count"])
    for place, count in enumerate(counts):
        limits = f"{start + place * width:.5g}-{start + (place + 1) * width:.5g} cm"
        yield f"{limits:>18} {count:>9,.0f} {'#' * int(np.ceil(_BAR_WIDTH * count / counts.max()))}".rstrip()
