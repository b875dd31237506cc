"""Settles dates of six digits, such as 240120, whose year may come first or last."""

import datetime as dt
import re
from collections.abc import Sequence

from fisheries.tables.errors import ReadError
from fisheries.tables.log import Log
from fisheries.tables.text import either, quoted
from fisheries.tables.values.dates import DateText, full_year, parse_date, travel
from fisheries.tables.wording import spoken_date
from plugins.language import _

_ORDERS = ("ymd", "dmy", "mdy")
_DIGITS = re.compile("[0-9]{5,6}")  # a spreadsheet drops a leading zero
_FIRST_MONTHLY_YEAR = 1950


def is_six_digit_date(text: str) -> bool:
    return len(text) == 6 and bool(_DIGITS.fullmatch(text)) and any(_day(text, order) for order in _ORDERS)


def six_digit_dates(texts: Sequence[str], stated: str, log: Log) -> dict[int, DateText | None]:
    """What each such text means, by its position. `stated` is the order that the user or the header gives."""
    digits = {index: text for index, text in enumerate(texts) if _DIGITS.fullmatch(text)}
    full = [text for text in digits.values() if len(text) == 6]
    if sum(map(is_six_digit_date, full)) <= 0.3 * len(digits) or _are_months(full, stated, log):
        return {}
    order = stated or _only_order(list(digits.values()))
    log.understood["date_order"] = order
    days = {index: _day(text, order) for index, text in digits.items()}
    return {index: DateText(day.year, day.month, day.day) if day else None for index, day in days.items()}


def _day(text: str, order: str) -> dt.date | None:
    parts = dict(zip(order, map(int, re.findall("..", text.zfill(6))), strict=True))
    try:
        return dt.date(full_year(parts["y"]), parts["m"], parts["d"])
    except ValueError:
        return None


def _are_months(texts: list[str], stated: str, log: Log) -> bool:
    """Whether they are a year and a month, as 202401 is. 200112 may also be a day in 2020."""
    months = [date for text in texts if (date := parse_date(text)) and date.year >= _FIRST_MONTHLY_YEAR]
    days = sum(map(is_six_digit_date, texts))
    if len(months) != days:
        return len(months) > days
    if stated != "ymd":
        log.warn(
            "date-digits",
            _(
                "Dates such as {date} were read as a year and a month. If they are a year, a month and a "
                "day, give --date-order ymd."
            ).format(date=quoted(texts[0])),
        )
    return stated != "ymd"


def _only_order(texts: list[str]) -> str:
    """The order that makes the most days in the past, unless one that nearly does keeps them closer."""
    read = {order: [day for text in texts if (day := _day(text, order))] for order in _ORDERS}
    past = {order: [day for day in days if day <= dt.date.today()] for order, days in read.items()}
    read = past if any(past.values()) else read
    best = max(read.values(), key=len)
    orders = [
        order
        for order, days in read.items()
        if len(days) == len(best) or (len(days) >= 0.6 * len(best) and travel(days) < travel(best) / 2)
    ]
    example = next((text for text in texts if len({_day(text, order) for order in orders} - {None}) > 1), "")
    if not example:
        return max(orders, key=lambda order: len(read[order]))
    ways = dict.fromkeys(spoken_date(day) for order in orders if (day := _day(example, order)))
    raise ReadError(
        _("The date {date} may be {readings}, and no other date settles it.").format(
            date=quoted(example), readings=either(ways)
        ),
        "date_order",
        orders,
        min(orders, key=lambda order: travel(read[order])),
    )
