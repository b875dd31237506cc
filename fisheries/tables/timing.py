"""Gives records their dates, and sets aside those that have none."""

import datetime as dt

import numpy as np

from fisheries.tables.cells import Cells
from fisheries.tables.sieve import Sieve
from fisheries.tables.text import listed, quoted
from fisheries.tables.values.dates import MONTH_NAMES, parse_date, split_year
from fisheries.tables.values.dating import read_dates, stated_order
from fisheries.tables.vocabulary import is_missing


def date_texts(sieve: Sieve) -> Cells:
    """Each record's date as one text. A month of a split year gets its calendar year."""
    records = sieve.records
    dates, years = records["date"], records["year"]
    if not any(map(split_year, years.texts)):
        return dates
    start: list[int] = []

    def in_calendar(date: str, year: str) -> str:
        first, part = split_year(year), date.removesuffix(year).strip(" /")
        parsed = parse_date(part)
        if not first or not parsed or parsed.year:
            return date
        start[:] = start or [parsed.month]
        return f"{part} {first + (parsed.month < start[0])}"

    order = np.arange(len(dates))
    joined = Cells.combine(in_calendar, dates.take(order), years.take(order))
    if start:
        sieve.log.note(
            "split-year-start",
            f"Split years were taken to start in {MONTH_NAMES[start[0] - 1]}, the first month in the file.",
        )
    return joined


def sampling_dates(sieve: Sieve) -> np.ndarray:
    """The date of each fish. All are NaT when the file has none, and none is given."""
    cells, options, log = date_texts(sieve), sieve.options, sieve.log
    missing = cells.map(is_missing)
    if missing.all():
        if not options.date:
            log.warn(
                "no-dates",
                "The file has no dates, so growth and mortality cannot be followed through time. Name the "
                "column with --column date=HEADER, or give one sampling date with --date YYYY-MM-DD.",
            )
        return np.full(len(cells), options.date or "NaT", "datetime64[s]")
    if are_split_years(cells):
        cells = cells.renamed(lambda text: f"{split_year(text) + 1}-01-01" if split_year(text) else text)
        log.warn(
            "year-only", "The samples have a split year but no month, and were dated 1 January within it."
        )
    dates = read_dates(cells, options, log, stated_order(sieve.records.header("date").text))
    if options.date:
        dates[missing], missing = options.date, np.zeros(len(cells), bool)
    sieve.drop(missing, "no-date")
    sieve.drop(np.isnat(dates), "unreadable-date", "date")
    if years := [text for text in cells.texts if (date := parse_date(text)) and not date.month]:
        log.warn("year-only", f"A year with no month was read as 1 July: {listed(map(quoted, years))}.")
    check_dates(sieve, dates)
    return dates


def are_split_years(cells: Cells) -> bool:
    texts = [text for text in cells.texts if not is_missing(text)]
    return bool(texts) and all(map(split_year, texts)) and (len(texts) > 1 or not parse_date(texts[0]))


def check_dates(sieve: Sieve, dates: np.ndarray) -> None:
    """Warns of dates in the future, and of a few that lie years from all the others."""
    future = sieve.keep & (dates > np.datetime64(dt.date.today() + dt.timedelta(1)))
    if future.any():
        sieve.log.warn(
            "future-date", f"Dates lie in the future in {sieve.where(future, 'date')}. Check the year."
        )
    known = dates[sieve.keep & ~future]
    if len(known) < 10:
        return
    low, high = np.quantile(known.astype(np.int64), (0.1, 0.9), method="nearest")
    reach = max(3 * 366 * 86400, 2 * (high - low))
    seconds = dates.astype(np.int64)
    stray = sieve.keep & ~future & ((seconds < low - reach) | (seconds > high + reach))
    if stray.any():
        sieve.log.warn(
            "stray-date",
            f"Dates lie years from all the others in {sieve.where(stray, 'date')}. Check the year.",
        )
