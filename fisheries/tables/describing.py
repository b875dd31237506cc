"""Tells in plain text what a file holds."""

import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fisheries.tables.options import ROLES
from fisheries.tables.reading import Reading
from fisheries.tables.text import from_to, listed, on_sheet, quoted
from fisheries.tables.wording import term
from plugins.language import _, ngettext

LAYOUTS = {
    "fish": _("one row a fish"),
    "counts": _("one row a length, with a count"),
    "table": _("a length table, with dates across"),
    "table-turned": _("a length table, with classes across"),
    "length-columns": _("several columns of lengths"),
    "landings": _("landings and effort"),
}
_SETTLED = {
    "encoding": _("encoding {value}"),
    "length_unit": _("length unit {value}"),
    "length_type": _("length type {value}"),
    "weight_unit": _("weight unit {value}"),
    "catch_unit": _("catch unit {value}"),
    "date_order": _("date order {value}"),
    "classes": _("classes {value}"),
    "origin": _("origin {value}"),
}
_SEVERITIES = {"note": _("Note:"), "warning": _("Warning:"), "error": _("Error:")}
_BARS = 16
_BAR_WIDTH = 40


def describe(reading: Reading) -> str:
    data, outline = reading.summary(), reading.outline
    place = (
        _("headers in row {row}").format(row=outline.header_row) if outline.header_row else _("no headers")
    )
    place = on_sheet(place, outline.sheet) if outline.sheet else place
    facts = [
        *(_fish(data) if data["fish"] else ()),
        *(_landings(data["landings"]) if data["landings"] else ()),
        (_("Layout"), f"{LAYOUTS[outline.layout]}; {place}"),
        (
            _("Columns"),
            "; ".join(f"{ROLES[role]}: {quoted(header)}" for role, header in outline.columns.items()),
        ),
        (_("Read as"), "; ".join(_settled(*pair) for pair in reading.understood.items())),
    ]
    width = max(10, *(len(label) + 2 for label, _text in facts))
    indent = max(map(len, _SEVERITIES.values())) + 1
    parts = [
        "\n".join([reading.name, *(_wrapped(f"  {label:<{width}}", text) for label, text in facts if text)]),
        "\n".join(_histogram(reading.fish)) if data["fish"] else "",
        "\n".join(
            _wrapped(_SEVERITIES[finding.severity].ljust(indent), finding.message)
            for finding in reading.findings
        ),
    ]
    return "\n\n".join(part for part in parts if part)


def _settled(name: str, codes: str) -> str:
    return _SETTLED[name].format(value=", ".join(map(term, codes.split(", "))))


def _wrapped(label: str, text: str) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.fill(
        text, 100, initial_indent=label, subsequent_indent=" " * len(label), break_on_hyphens=False
    )


def _fish(data: dict[str, Any]) -> Iterator[tuple[str, str]]:
    weighed = ngettext(
        "{fish:,}, {weighed:,} of them weighed", "{fish:,}, {weighed:,} of them weighed", data["weighed"]
    )
    yield (
        _("Fish"),
        (weighed if data["weighed"] else "{fish:,}").format(fish=data["fish"], weighed=data["weighed"]),
    )
    first, last = data["first_date"], data["last_date"]
    dates = first if first == last else from_to(first, last)
    yield _("Samples"), f"{data['samples']:,}, {dates}" if data["samples"] else _("no dates")
    lengths = _("{least:g} to {most:g} cm, mean {mean:.2f} cm").format(
        least=data["min_length_cm"], most=data["max_length_cm"], mean=data["mean_length_cm"]
    )
    yield _("Length"), lengths
    yield _("Species"), listed(f"{name} ({count:,})" for name, count in data["species"].items())


def _landings(totals: dict[str, Any]) -> Iterator[tuple[str, str]]:
    records = ngettext("{count:,} record, {years}", "{count:,} records, {years}", totals["records"])
    years = from_to(totals["first_year"], totals["last_year"])
    yield _("Landings"), records.format(count=totals["records"], years=years)
    if totals["catch_kg"] is not None:
        yield _("Catch"), _("{catch:,.10g} kg in all").format(catch=totals["catch_kg"])
    if totals["effort"] is not None:
        yield _("Effort"), _("{effort:,.10g} in all").format(effort=totals["effort"])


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
