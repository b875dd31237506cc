"""Reads one date as typed, leaving open whatever the text leaves open."""

import datetime as dt
import re
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from fisheries.tables.text import fold, word_set
from fisheries.tables.vocabulary import MONTHS

FIRST_YEAR, LAST_YEAR = 1850, 2200
MONTH_NAMES = tuple(next(name.title() for name in MONTHS if MONTHS[name] == month) for month in range(1, 13))
_SERIALS = range(20_000, 73_000)  # a spreadsheet's day numbers, from 1954 to 2099
_TIME = re.compile(
    r"(?:(?<=\d)t|(?<=\d{4}):|[ ,]+(?:at )?)\d{1,2}(?:[:h]\d\d(?::\d\d(?:[.,]\d+)?)?|\.\d\d\.\d\d)"
    r" ?(?:[ap]\.? ?m\.?)? ?(?:z|utc|gmt|[a-z]{3,4})? ?(?:[+-]\d\d(?::?\d\d)?)?(?= \d{4}$|$)"
)
_FILLERS = word_set(  # not translated
    "st nd rd th er o of de del le the x m monday tuesday wednesday thursday friday saturday sunday mon tue "
    "tues wed thu thur thurs fri sat sun lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes "
    "miercoles jueves viernes sabado domingo segunda terca quarta quinta sexta feira senin selasa rabu "
    "kamis jumat sabtu minggu lun mer jeu ven sam dim mie jue vie sab dom 年 月 日"
)
_ROMAN = dict(
    zip(["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"], range(1, 13), strict=True)
)
# A footnote's mark, a word in brackets, Tuesday in French or Spanish, and a time such as 10.30.
_ASIDES = re.compile(r"\*+$| ?\([a-z. ]+\)$|^mar[.,]+ (?=\d\d? [a-z])|(?<=[/.-]\d{4}) \d\d?\.\d\d$")
_STAMPED = re.compile(r"(\d+[/-]\d+[/-]\d+)[T ]\d\d?:\d\d")
_SPREADSHEET_ZERO = (1899, 1900)  # the years in which an empty or small number lands as a date
_SPLIT_YEAR = re.compile(r"(?:fy ?)?(\d{4}) ?[/_-] ?(\d\d|\d{4})")


class DateText(NamedTuple):
    """The parts of a date, 0 where absent.

    With `open_order`, `day` and `month` are the first and second numbers, and may be the other way
    round. `short_year` is a year typed in two digits. `serial` is a spreadsheet's day number.
    `months` is the length of a quarter or another run of months. `decimal` is a year such as 2024.37.
    """

    year: int = 0
    month: int = 0
    day: int = 0
    open_order: bool = False
    short_year: bool = False
    serial: bool = False
    months: int = 0
    decimal: bool = False

    def ordered(self, order: str) -> "DateText":
        if not self.open_order:
            return self
        if order == "mdy":
            return DateText(self.year, self.day, self.month)
        if order == "ymd" and self.short_year:
            return DateText(full_year(self.day), self.month, self.year % 100 or 99)
        return DateText(self.year, self.month, self.day)

    def to_date(self) -> dt.date | None:
        """A month with no day is its 15th, and a year with no month is its middle."""
        try:
            if not self.month:
                return None if self.day else dt.date(self.year, 7, 1)
            if self.months:
                years, month = divmod(self.month - 1 + self.months // 2, 12)
                return dt.date((self.year or 2000) + years, month + 1, 15 if self.months % 2 else 1)
            return dt.date(self.year or 2000, self.month, self.day or 15)
        except ValueError:
            return None


def full_year(short: int) -> int:
    return short + (2000 if 2000 + short <= dt.date.today().year + 10 else 1900)


def travel(days: list[dt.date]) -> int:
    """The days covered in going through the dates as the file lists them."""
    return sum(abs((later - day).days) for day, later in pairwise(days))


def without_time(text: str) -> str:
    """A quick cut that spares parsing a million distinct timestamps."""
    match = _STAMPED.match(text)
    return match[1] if match else text


@lru_cache(maxsize=8192)
def parse_date(text: str) -> DateText | None:
    if len(text) > 60:
        return None
    text = _TIME.sub("", _ASIDES.sub("", fold(text)))
    if match := re.fullmatch(r"x?(\d{4,8})(?:[.,]0+|(?<=\d{5})[.,]\d+)?", text):
        return _from_digits(match[1])
    if match := re.fullmatch(r"(\d{1,2})[ ./-]+([ivx]{1,4})[ ./-]+(\d{4}|\d\d)", text):
        return _with_year(match[3], _ROMAN[match[2]], int(match[1])) if match[2] in _ROMAN else None
    if period := _from_period(text):
        return period
    if re.search(r"[^\w\s.,/'’\\°-]|^-", text):
        return None
    parts = [part for part in re.findall(r"[^\W\d_]+|\d+", text) if part not in _FILLERS]
    numbers = [part for part in parts if part.isdecimal()]
    names = [part for part in parts if not part.isdecimal()]
    if any(len(number) not in (1, 2, 4) or (not int(number) and len(number) != 2) for number in numbers):
        return None
    if not names:
        return _from_numbers(numbers, text)
    if len(names) == 1 and names[0] in MONTHS:
        return _from_named(MONTHS[names[0]], numbers, month_first=parts[0] == names[0])
    return None


def _with_year(year: str, month: int, day: int | None = None, *, open_order: bool = False) -> DateText | None:
    short = len(year) == 2
    number = full_year(int(year)) if short else int(year)
    if (
        not FIRST_YEAR <= number <= LAST_YEAR
        or not month
        or day == 0
        or (day and number in _SPREADSHEET_ZERO)
    ):
        return None
    return DateText(number, month, day or 0, open_order, short)


def decimal_year(text: str) -> DateText | None:
    match = re.fullmatch(r"x?((?:19|20)\d\d)[.,](\d+)", text.lower())
    if not match:
        return None
    date = dt.date(int(match[1]), 1, 1) + dt.timedelta(int(float(f"0.{match[2]}") * 365))
    return DateText(date.year, date.month, date.day, decimal=True)


def _from_period(text: str) -> DateText | None:
    """A quarter, a run of months, the middle of a few days, or a decimal year that cannot be a month."""
    if match := re.fullmatch(r"(?:(\d{4})[ ._/-]?)?(?:q|t(?=.* \d{4}))([1-4])(?:[ ._/-]+(\d{4}))?", text):
        return _months(match[1] or match[3], int(match[2]) * 3 - 2, 3)
    if (match := re.fullmatch(r"([a-z]+)\.? ?[-/] ?([a-z]+)\.?(?:[ -](\d{4}))?", text)) and {
        match[1],
        match[2],
    } <= MONTHS.keys():
        first, last = MONTHS[match[1]], MONTHS[match[2]]
        return _months(match[3], first, last - first + 1) if first < last else None
    if match := re.fullmatch(r"(\d\d?) ?- ?(\d\d?)( [a-z]+\.? \d{4})", text):
        return (
            parse_date(f"{(int(match[1]) + int(match[2])) // 2}{match[3]}")
            if int(match[1]) < int(match[2])
            else None
        )
    return None if re.fullmatch(r"x?\d{4}\.(0?[1-9]|1[0-2])", text) else decimal_year(text)


def _months(year: str | None, first: int, count: int) -> DateText | None:
    possible = not year or FIRST_YEAR <= int(year) <= LAST_YEAR
    return DateText(int(year or 0), first, months=count) if possible else None


def _from_digits(digits: str) -> DateText | None:
    if len(digits) == 4:
        return DateText(int(digits)) if FIRST_YEAR <= int(digits) <= LAST_YEAR else None
    if len(digits) == 5 and int(digits) in _SERIALS:
        date = dt.date(1899, 12, 30) + dt.timedelta(int(digits))
        return DateText(date.year, date.month, date.day, serial=True)
    if len(digits) in (6, 8) and digits[:2] in ("19", "20") and 1 <= int(digits[4:6]) <= 12:
        return _with_year(digits[:4], int(digits[4:6]), int(digits[6:]) if digits[6:] else None)
    if len(digits) >= 7:
        return _with_year(digits[-4:], int(digits[-6:-4]), int(digits[:-6]), open_order=True)
    return None


def _from_numbers(numbers: list[str], text: str) -> DateText | None:
    sizes = [len(number) == 4 for number in numbers]
    if sizes == [True, False, False]:
        return _with_year(numbers[0], int(numbers[1]), int(numbers[2]))
    if sizes in ([False, False, True], [False, False, False]):
        return _with_year(numbers[2], int(numbers[1]), int(numbers[0]), open_order=True)
    if sizes in ([True, False], [False, True]):
        year, month = numbers if sizes[0] else numbers[::-1]
        return _with_year(year, int(month)) if int(month) <= 12 else None
    if sizes == [False, False] and "/" in text and all(map(int, numbers)):
        return DateText(0, int(numbers[1]), int(numbers[0]), open_order=True)
    return None


def _from_named(month: int, numbers: list[str], *, month_first: bool) -> DateText | None:
    if not numbers:
        return DateText(0, month)
    if len(numbers) == 1:
        only = numbers[0]
        if len(only) == 4 or (len(only) == 2 and (month_first or not 1 <= int(only) <= 31)):
            return _with_year(only, month)
        return DateText(0, month, int(only))
    if len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _with_year(year, month, int(day))
    return None


def split_year(text: str) -> int:
    """The first year of a text such as 2004/05, or 0."""
    match = _SPLIT_YEAR.fullmatch(_ASIDES.sub("", fold(text)))
    if match and FIRST_YEAR <= int(match[1]) < LAST_YEAR and str(int(match[1]) + 1).endswith(match[2]):
        return int(match[1])
    return 0


def find_date(text: str) -> str:
    """The longest run of words that is a date, in text such as `Catch of 20 March 2024`."""
    parts = re.findall(r"[^\s_():;=\[\]]+", text)[:30]
    for size in range(min(len(parts), 6), 0, -1):
        runs = [" ".join(parts[at : at + size]).strip(",.-") for at in range(len(parts) - size + 1)]
        dated = [run for run in runs if (date := parse_date(run)) and not (date.serial or date.decimal)]
        dated = [run for run in dated if not re.fullmatch(r"\d\d?[ ,]+\d\d?[ ,]+\d\d?|\d\d? \d{4}", run)]
        if dated:
            return max(dated, key=lambda run: sum(map(bool, (parse_date(run) or ())[:3])))
    return ""


def join_date(date: str, year: str, month: str, day: str) -> str:
    """One text for a date that is spread over several cells."""
    if day.isdecimal() and not month and (parsed := parse_date(date)) and parsed.month and not parsed.day:
        date, month = "", date
    for whole in (date, day):
        if (parsed := parse_date(whole)) and parsed.month and parsed.year:
            return whole
    year, month, day = (re.sub(r"[.,]0+$", "", part) for part in (year, month, day))
    if date.isdecimal() and len(date) <= 2 and month:
        date, day = "", date
    if month and len(date) == 4 and date.isdecimal():
        date, year = "", date
    year = str(full_year(int(year))) if year.isdecimal() and len(year) == 2 else year
    if date:
        parsed = parse_date(date)
        return f"{date}/{year}" if year and parsed and not parsed.year else date
    if month.isdecimal() and len(month) <= 2 and 1 <= int(month) <= 12:
        month = MONTH_NAMES[int(month) - 1]
    elif (named := parse_date(month)) and named.year and named.month:
        if not day and not (year and named.short_year):
            return month
        if not (number := _month_meant(named)):
            return f"{day} ({month}) {year}".strip() if day else month
        year, month = year or str(named.year), MONTH_NAMES[number - 1]
    elif month and not named:
        return f"{day} ({month}) {year}".strip()  # no month, so no date
    return " ".join(part for part in (day, month, year) if part) if month else year


def _month_meant(date: DateText) -> int:
    """The month of a date that stands for a month, or 0. Spreadsheets store a month as its first day."""
    numbers = {date.day, date.month} if date.open_order else {date.month}
    if max(numbers) <= 12 and len(numbers) == 2:
        numbers -= {1}
    possible = [number for number in numbers if number <= 12]
    return possible[0] if len(possible) == 1 else 0
