"""Leaves out counts that only restate other counts of the file, though nothing labels them as totals."""

import numpy as np
import pandas as pd

from fisheries.tables.sieve import Sieve
from fisheries.tables.text import quoted
from fisheries.tables.values.dates import parse_date
from plugins.language import _

_MOST_PERIODS = 200


def drop_sums(sieve: Sieve, dates: np.ndarray, length_cm: np.ndarray, count: np.ndarray) -> None:
    if "count" in sieve.records.fields:
        _drop_periods(sieve, dates, count)
        _drop_sections(sieve, dates, length_cm, count)


def _drop_periods(sieve: Sieve, dates: np.ndarray, count: np.ndarray) -> None:
    """A year or a quarter that holds just the fish of its own months."""
    cells = sieve.records["date"]
    parsed = {text: date for text in cells.texts if (date := parse_date(text)) and date.year}
    periods = {text: date for text, date in parsed.items() if date.months or not date.month}
    finer = cells.map(lambda text: text not in periods)
    for text, date in list(periods.items())[:_MOST_PERIODS]:
        start = np.datetime64(f"{date.year}-{date.month or 1:02}")
        within = sieve.keep & finer & (dates >= start) & (dates < start + (date.months or 12))
        own = sieve.keep & cells.map(text.__eq__)
        if count[own].sum() and np.isclose(count[own].sum(), count[within].sum()):
            sieve.keep &= ~own
            sieve.log.note(
                "sum-not-read",
                _("{period} is the sum of its months, and was not read.").format(period=quoted(text)),
            )


def _drop_sections(sieve: Sieve, dates: np.ndarray, length_cm: np.ndarray, count: np.ndarray) -> None:
    """A table that gives the others again, in per cent or added together."""
    sections = _sections(sieve)
    if not sections.any():
        return
    frame = pd.DataFrame({"section": sections, "date": dates, "length": length_cm, "count": count})
    frame = frame[sieve.keep & (count > 0)]
    shares = _in_per_cent(frame)
    summed = _added_together(frame[~frame["section"].isin(shares)])
    for found, message in (
        (shares, _("Not read: {rows}, which give the other tables again, in per cent.")),
        (summed, _("Not read: {rows}, which give the other tables again, added together.")),
    ):
        if (restated := sieve.keep & np.isin(sections, found)).any():
            sieve.log.note("sum-not-read", message.format(rows=sieve.where(restated)))
            sieve.keep &= ~restated


def _sections(sieve: Sieve) -> np.ndarray:
    """Numbers the records by the header that they are under, counting each time that it is repeated."""
    records = sieve.records
    edges = np.searchsorted(records.block, np.arange(len(records.blocks) + 1))
    sections, first = np.zeros(len(records), int), 0
    for block, start, stop in zip(records.blocks, edges, edges[1:], strict=False):
        sections[start:stop] = first + np.searchsorted(block.repeats, records.row[start:stop])
        first += len(block.repeats) + 1
    return sections


def _in_per_cent(frame: pd.DataFrame) -> list[int]:
    """The sections whose samples each add up to 100, and are counted in another section."""
    sizes = frame.groupby(["section", "date"], dropna=False)["count"].sum()
    hundreds = (abs(sizes - 100) < 0.6).groupby(level="section").all()
    fractions = (frame["count"] % 1 > 0).groupby(frame["section"]).any()
    shares = frame["section"].isin(hundreds.index[hundreds & fractions])
    counted = frame["date"][shares].isin(frame["date"][~shares]).groupby(frame["section"][shares]).all()
    return counted.index[counted].tolist()


def _added_together(frame: pd.DataFrame) -> list[int]:
    """The section, if any, that equals two or more others class by class."""
    totals = frame.groupby("section")["count"].sum()
    if len(totals) < 3:
        return []
    largest = int(totals.idxmax())
    signed = frame["count"].where(frame["section"] != largest, -frame["count"])
    balance = signed.groupby([frame["date"], frame["length"]], dropna=False).sum()
    return [largest] if np.allclose(balance, 0) else []
