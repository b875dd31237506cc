"""Reads records into the frame of landings and effort."""

import calendar
import datetime as dt
import re

import numpy as np
import pandas as pd

from fisheries.tables.cells import Cells
from fisheries.tables.errors import ReadError
from fisheries.tables.layout import terms
from fisheries.tables.log import Log
from fisheries.tables.reading import READ_LANDING_COLUMNS
from fisheries.tables.sieve import Sieve, factors
from fisheries.tables.text import quoted, words
from fisheries.tables.timing import are_split_years, date_texts
from fisheries.tables.traits import measured
from fisheries.tables.values.dates import DateText, split_year
from fisheries.tables.values.dating import Parsed, settle_dates, stated_order
from fisheries.tables.vocabulary import KG_IN, is_missing
from plugins.language import _


def read_landings(sieve: Sieve) -> pd.DataFrame:
    species = sieve.species()
    catch = _catch(sieve)
    effort = measured(sieve, "effort", zero=True).values
    sieve.drop(np.isnan(catch) & np.isnan(effort), "no-catch")
    start, end, split = _periods(sieve)
    days = measured(sieve, "fishing_days").values
    sieve.drop(days > 31, "too-many-days", "fishing_days")
    if (gaps := sieve.keep & np.isnan(catch)).any() and (sieve.keep & ~gaps).any():
        sieve.log.warn(
            "effort-only",
            _("There is effort but no catch in {rows}. Write 0 if there was none.").format(
                rows=sieve.where(gaps)
            ),
        )
    sampled = (start == end) & ("fishing_days" in sieve.records.fields)
    site, gear = sieve.names("site"), sieve.names("gear")
    if sampled.any():  # the month's fishing days may be written on only one of its rows
        months = [
            start.astype("datetime64[M]").astype(np.int64),
            site.categorical().codes,
            gear.categorical().codes,
        ]
        stated = pd.Series(np.where(sieve.keep, days, np.nan)).groupby(months).transform("max").to_numpy()
        days = np.where(sampled & np.isnan(days), stated, days)
        sieve.drop(sampled & np.isnan(days), "no-fishing-days")
    columns = {
        "species": species,
        "site": site,
        "gear": gear,
        "start": start,
        "end": end,
        "split_year": split,
        "catch_kg": catch,
        "effort": effort,
        "effort_unit": sieve.names("effort_unit").otherwise(Cells.constant(_effort_unit(sieve), len(effort))),
        "sampled": sampled,
        "fishing_days": days,
    }
    return sieve.frame(columns, READ_LANDING_COLUMNS)


def _catch(sieve: Sieve) -> np.ndarray:
    numbers = sieve.numbers("catch")
    values = np.where(np.isin(numbers.values, (-1, -9, -99, -999, -9999)), np.nan, numbers.values)
    sieve.drop(numbers.unreadable | (values < 0), "unreadable-catch", "catch")
    present = sieve.keep & np.isfinite(values)
    given = sieve.options.catch_unit
    units = sieve.units("catch", numbers.units, present, given)
    if not given and sieve.options.weight_unit == "kg":
        units = units.renamed(lambda unit: unit or "kg")
    if (unknown := present & ~units.filled).any():
        raise ReadError(
            _("The catches under {header} have no unit. They run from {least:,g} to {most:,g}.").format(
                header=quoted(sieve.records.header("catch").text),
                least=values[unknown].min(),
                most=values[unknown].max(),
            ),
            "catch_unit",
            ("kg", "t"),
            "kg",
        )
    kilograms = (values * factors(units, KG_IN)).round(9)
    sieve.drop(present & np.isnan(kilograms), "unknown-unit", "catch")
    sieve.understood("catch_unit", units, present)
    return kilograms


def _effort_unit(sieve: Sieve) -> str:
    """What is left of `Effort in boat days`."""
    text = re.sub(
        r"(?i)effort|esfuerzo|esfor[cç]o|upaya|fishing|number", " ", sieve.records.header("effort").text
    )
    return " ".join(word for word in words(text) if word not in terms.COMPANIONS and word != "total")


def _periods(sieve: Sieve) -> tuple[np.ndarray, np.ndarray, Cells]:
    """The first and last day of each record, and its split year if it has one."""
    records, cells = sieve.records, date_texts(sieve)
    in_years = any(map(split_year, records["year"].texts)) or are_split_years(cells)
    split = cells.renamed(
        lambda text: f"{year}/{(year + 1) % 100:02}" if in_years and (year := split_year(text)) else ""
    )
    cells = split.renamed(lambda text: text[:4]).otherwise(cells)
    both = Cells.concat([cells, records["end"]])
    parsed = settle_dates(both, sieve.options, sieve.log, stated_order(records.header("date").text))
    if not records.fields.keys() & {"end", "fishing_days", "day"}:
        parsed = _as_whole_periods(parsed, sieve.log)
    limits = np.full((len(both.texts), 2), "NaT", "datetime64[s]")
    for index, date in parsed.items():
        if date.to_date():
            limits[index] = _first_and_last(date)
    (start, end), stated_end = limits[both.codes[: len(cells)]].T.copy(), limits[both.codes[len(cells) :], 1]
    end = np.where(records["end"].filled, stated_end, end)
    sieve.drop(cells.map(is_missing), "no-date")
    sieve.drop(np.isnat(start), "unreadable-date", "date")
    sieve.drop(np.isnat(end) | (end < start), "unreadable-date", "end")
    if split.filled.any():
        sieve.log.note(
            "split-year",
            _("A split year such as {example} is counted in its first year.").format(
                example=split[int(split.filled.argmax())]
            ),
        )
    return start, end, split


def _first_and_last(date: DateText) -> tuple[dt.date, dt.date]:
    last_month = date.month + max(date.months - 1, 0) or 12
    last_day = date.day or calendar.monthrange(date.year, last_month)[1]
    return dt.date(date.year, date.month or 1, date.day or 1), dt.date(date.year, last_month, last_day)


def _as_whole_periods(parsed: Parsed, log: Log) -> Parsed:
    """Dates that all open or all close a month stand for that month, or for that year."""
    days = {day for date in parsed.values() if date.day and (day := date.to_date())}
    for edges in (days, {day + dt.timedelta(1) for day in days}):
        if len(days) > 1 and all(edge.day == 1 for edge in edges):
            yearly = all(edge.month == 1 for edge in edges)
            log.note(
                "whole-periods",
                _("Every date is at the edge of a year, so each row was read as a whole year.")
                if yearly
                else _("Every date is at the edge of a month, so each row was read as a whole month."),
            )
            return {
                i: DateText(date.year, 0 if yearly else date.month)
                for i, date in parsed.items()
                if date.to_date()
            }
    return parsed
