"""Settles a column of dates together: their order, and a missing year."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fisheries.tables.cells import Cells, Stored
from fisheries.tables.errors import ReadError
from fisheries.tables.log import Log
from fisheries.tables.options import ReadOptions
from fisheries.tables.text import either, fold, listed, quoted, read_as
from fisheries.tables.values.dates import DateText, decimal_year, full_year, parse_date, travel
from fisheries.tables.values.digits import six_digit_dates
from fisheries.tables.wording import spoken_date
from plugins.language import _

Parsed = dict[int, DateText]  # by position in Cells.texts


def stated_order(header: str) -> str:
    """The order in a header such as `Date (dd/mm/yyyy)`."""
    text = re.sub(r"[./_ -]", "/", fold(header))
    day, year = "(?:dd?|jj|hh|tgl)", "(?:yy|aa|tt|thn)"
    patterns = {"dmy": f"{day}/?(?:mm?|bb|bln)/?{year}|dmy", "mdy": f"mm?/?{day}/?{year}|mdy"}
    patterns["ymd"] = rf"(?:yy|aa)/?mm/?{day}\b"
    return next((order for order, form in patterns.items() if re.search(rf"\b(?:{form})", text)), "")


def read_dates(cells: Cells, options: ReadOptions, log: Log, header_order: str = "") -> np.ndarray:
    """The dates, NaT where a cell holds none."""
    parsed = settle_dates(cells, options, log, header_order)
    dates = np.full(len(cells.texts), "NaT", "datetime64[s]")
    for index, date in parsed.items():
        dates[index] = date.to_date() or "NaT"
    return dates[cells.codes]


def settle_dates(cells: Cells, options: ReadOptions, log: Log, header_order: str = "") -> Parsed:
    digits = six_digit_dates(cells.texts, options.date_order or header_order, log)
    found = (digits[index] if index in digits else parse_date(text) for index, text in enumerate(cells.texts))
    parsed = {index: date for index, date in enumerate(found) if date}
    if any(date.decimal for date in parsed.values()):  # then 2024.04 is no month either
        parsed = {index: decimal_year(cells.texts[index]) or date for index, date in parsed.items()}
    parsed = _month_and_number(_month_slash_year(parsed), options)
    if any(date.open_order for date in parsed.values()):
        order = options.date_order or _only_order(parsed, cells.texts, header_order)
        log.understood["date_order"] = order
        parsed = _undo_swaps(parsed, cells.texts, order, options, log)
        parsed = {index: date.ordered(order) for index, date in parsed.items()}
    if serials := [index for index, date in parsed.items() if date.serial]:
        log.note(
            "date-serial",
            _(
                "Dates such as {number} were read as a spreadsheet's day numbers, which makes that one "
                "{date}."
            ).format(number=cells.texts[serials[0]], date=parsed[serials[0]].to_date()),
        )
    return _with_years(parsed, cells, options)


def _month_slash_year(parsed: Parsed) -> Parsed:
    """11/23, 12/23 and 01/24 are months: the first number changes, and the second hardly does."""
    pairs = {index: date for index, date in parsed.items() if date.open_order and not date.year}
    firsts, seconds = {date.day for date in pairs.values()}, {date.month for date in pairs.values()}
    if not pairs or max(firsts) > 12 or min(seconds) <= 12 or len(firsts) <= len(seconds):
        return parsed
    return parsed | {
        i: DateText(full_year(date.month), date.day, short_year=True) for i, date in pairs.items()
    }


def _month_and_number(parsed: Parsed, options: ReadOptions) -> Parsed:
    """Jan-24 is a month, unless its fellows or the user's year show that the number is a day."""
    short = {index: date for index, date in parsed.items() if date.short_year and not date.day}
    years = [date.year for date in short.values()]
    if not short or not all(1 <= year % 100 <= 31 for year in years):
        return parsed
    leaps = sum(abs(later - year) > 2 for year, later in pairwise(years))
    scattered = leaps > len(years) / 3 and len({date.month for date in short.values()}) > 1
    if scattered or (options.year and options.year not in years):
        return parsed | {index: DateText(0, date.month, date.year % 100) for index, date in short.items()}
    return parsed


def _only_order(parsed: Parsed, texts: Sequence[str], header_order: str) -> str:
    unsure = {index: date for index, date in parsed.items() if date.open_order}
    read = {
        order: {index: day for index, date in unsure.items() if (day := date.ordered(order).to_date())}
        for order in ("dmy", "mdy", "ymd")
    }
    only_dmy, only_mdy = read["dmy"].keys() - read["mdy"].keys(), read["mdy"].keys() - read["dmy"].keys()
    if only_dmy and only_mdy:
        raise ReadError(
            _(
                "The dates are in two orders: {day_first} has the day first and {month_first} the month "
                "first. Correct them, or have those that do not fit set aside."
            ).format(day_first=quoted(texts[min(only_dmy)]), month_first=quoted(texts[min(only_mdy)])),
            "date_order",
            ("dmy", "mdy"),
            "dmy" if len(only_dmy) >= len(only_mdy) else "mdy",
        )
    if (
        header_order == "ymd"
        and len(read["ymd"]) == len(unsure)
        and all(d.short_year for d in unsure.values())
    ):
        return header_order
    if header_order in ("dmy", "mdy") and not (only_mdy if header_order == "dmy" else only_dmy):
        return header_order
    orders = ["dmy"] if only_dmy or read["dmy"] == read["mdy"] else ["mdy"] if only_mdy else ["dmy", "mdy"]
    if all(date.short_year for date in unsure.values()) and len(read["ymd"]) >= len(read[orders[0]]):
        usual = min(travel(list(read[order].values())) for order in orders)
        if usual > 366 and travel(list(read["ymd"].values())) < usual / 2:
            orders.append("ymd")
    if len(orders) == 1:
        return orders[0]
    example = next((i for i in read[orders[0]] if read[orders[0]][i] != read[orders[1]].get(i)), min(unsure))
    ways = [
        spoken_date(day, with_year=bool(unsure[example].year))
        for order in orders
        if (day := read[order].get(example))
    ]
    likely = min(orders, key=lambda order: travel(list(read[order].values())))
    if orders == ["dmy", "mdy"] and len(unsure) > 2:  # monthly samples, more often than a few days running
        same_day = [order for order in orders if len({day.day for day in read[order].values()}) == 1]
        likely = same_day[0] if same_day else likely
    raise ReadError(
        _("The date {date} may be {readings}, and no other date settles it.").format(
            date=quoted(texts[example]), readings=either(ways)
        ),
        "date_order",
        orders,
        likely,
    )


def _undo_swaps(parsed: Parsed, texts: Sequence[str], order: str, options: ReadOptions, log: Log) -> Parsed:
    """A spreadsheet set to the other order turns 03/02 into the wrong date, and leaves 20/01 as text."""
    stored = {index: date for index, date in parsed.items() if isinstance(texts[index], Stored) and date.day}
    typed = [date.ordered(order) for date in parsed.values() if date.open_order]
    if not stored or any(date.day > 12 for date in stored.values()) or any(date.day <= 12 for date in typed):
        return parsed
    swapped = parsed | {index: DateText(date.year, date.day, date.month) for index, date in stored.items()}
    as_is, undone = (
        travel([day for date in dates.values() if (day := date.ordered(order).to_date())])
        for dates in (parsed, swapped)
    )
    changed = [index for index in stored if swapped[index] != parsed[index]]
    if undone > as_is or not changed:
        return parsed
    if not options.date_order:
        raise ReadError(
            _(
                "Some dates are text and others are not, and the spreadsheet seems to have swapped the day "
                "and month of the others: {stored} seems to mean {meant}. Giving the order in which they "
                "were typed swaps them back."
            ).format(stored=texts[changed[0]], meant=swapped[changed[0]].to_date()),
            "date_order",
            (order,),
            order,
        )
    changes = listed(read_as(texts[index], swapped[index].to_date()) for index in changed)
    log.warn(
        "dates-swapped",
        _("The spreadsheet had swapped days and months. Shoal read {changes}.").format(changes=changes),
    )
    return swapped


def _with_years(parsed: Parsed, cells: Cells, options: ReadOptions) -> Parsed:
    """Gives dates with no year the user's year, and the next year once their months start again."""
    yearless = [index for index, date in parsed.items() if not date.year and date.to_date()]
    if not yearless:
        return parsed
    if not options.year:
        # A few are slips among full dates, which the caller sets aside.
        if np.isin(cells.codes, yearless).sum() < 0.2 * max(len(cells), 1):
            return {index: date for index, date in parsed.items() if date.year}
        raise ReadError(
            _("The date {date} has no year.").format(date=quoted(cells.texts[yearless[0]])), "year"
        )
    years = (options.year + year_turns([parsed[index].month for index in yearless])).tolist()
    return parsed | {i: parsed[i]._replace(year=year) for i, year in zip(yearless, years, strict=True)}


def year_turns(months: Sequence[int]) -> np.ndarray:
    """1 for the months that follow a new year, as in Nov, Dec, Jan. Months in no order are of one year."""
    turns = np.cumsum([0, *(later < month for month, later in pairwise(months))])
    return turns * (turns[-1] == 1 and months[-1] <= months[0])
