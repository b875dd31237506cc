"""Gives records their dates, and sets aside those that have none."""

import datetime as dt

import numpy as np

from fisheries.tables.cells import Cells
from fisheries.tables.sieve import Sieve
from fisheries.tables.text import listed, quoted
from fisheries.tables.values.dates import join_date, parse_date, split_year
from fisheries.tables.values.dating import read_dates, stated_order, year_turns
from fisheries.tables.vocabulary import is_missing
from fisheries.tables.wording import MONTHS_IN_FULL
from plugins.language import _


def date_texts(sieve: Sieve) -> Cells:
    """Each record's date as one text, with its year where a title or a split year gives it."""
    return _with_title_years(sieve, _with_split_years(sieve))


def _with_title_years(sieve: Sieve, dates: Cells) -> Cells:
    years = sieve.records["title_year"]
    if sieve.options.year or not years.filled.any():
        return dates
    months = [
        date.month
        for text in dates.texts
        if (date := parse_date(text)) and not (date.year or date.open_order)
    ]
    if months and len(set(years.texts) - {""}) == 1 and year_turns(months).any():
        return dates  # they run over a new year, and the title may name either year
    blank = Cells.constant("", len(dates))
    joined = Cells.combine(join_date, dates, years, blank, blank).where(dates.filled, blank)
    if set(joined.texts) - set(dates.texts) - {""}:
        named = listed(sorted(set(years.texts) - {""}))
        sieve.log.note(
            "from-title", _("The year was taken from a title or a sheet's name: {years}.").format(years=named)
        )
    return joined


def _with_split_years(sieve: Sieve) -> Cells:
    dates, years = sieve.records["date"], sieve.records["year"]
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

    joined = Cells.combine(in_calendar, dates, years)
    if start:
        month = MONTHS_IN_FULL[start[0] - 1]
        sieve.log.note(
            "split-year-start",
            _("Split years were taken to start in {month}, the file's first month.").format(month=month),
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
                _(
                    "The file has no dates, so growth and mortality cannot be followed through time. Name "
                    "the column with --column date=HEADER, or give one sampling date with --date "
                    "YYYY-MM-DD."
                ),
            )
        return np.full(len(cells), options.date or "NaT", "datetime64[s]")
    if are_split_years(cells):
        cells = cells.renamed(lambda text: f"{split_year(text) + 1}-01-01" if split_year(text) else text)
        log.warn(
            "year-only", _("The samples have a split year but no month, and were dated 1 January within it.")
        )
    dates = read_dates(cells, options, log, stated_order(sieve.records.header("date").text))
    if options.date:
        dates[missing], missing = options.date, np.zeros(len(cells), bool)
    sieve.drop(missing, "no-date")
    sieve.drop(np.isnat(dates), "unreadable-date", "date")
    if years := [text for text in cells.texts if (date := parse_date(text)) and not date.month]:
        log.warn(
            "year-only",
            _("A year with no month was read as 1 July: {years}.").format(years=listed(map(quoted, years))),
        )
    check_dates(sieve, dates)
    return dates


def are_split_years(cells: Cells) -> bool:
    texts = [text for text in cells.texts if not is_missing(text)]
    return bool(texts) and all(map(split_year, texts)) and (len(texts) > 1 or not parse_date(texts[0]))


def check_dates(sieve: Sieve, dates: np.ndarray) -> None:
    future, stray = misdated(dates, sieve.keep)
    if future.any():
        sieve.log.warn(
            "future-date",
            _("Dates lie in the future in {rows}. Check the year.").format(rows=sieve.where(future, "date")),
        )
    if stray.any():
        sieve.log.warn(
            "stray-date",
            _("Dates lie years from all the others in {rows}. Check the year.").format(
                rows=sieve.where(stray, "date")
            ),
        )


def misdated(dates: np.ndarray, among: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which dates are in the future, and which few lie years from all the others."""
    future = among & (dates > np.datetime64(dt.date.today() + dt.timedelta(1)))
    past = among & ~future & ~np.isnat(dates)
    if past.sum() < 10:
        return future, np.zeros(len(dates), bool)
    seconds = dates.astype("datetime64[s]").astype(np.int64)
    low, high = np.quantile(seconds[past], (0.1, 0.9), method="nearest")
    reach = max(3 * 366 * 86400, 2 * (high - low))
    return future, past & ((seconds < low - reach) | (seconds > high + reach))
