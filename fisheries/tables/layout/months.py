"""Recognises months in headers that name them only by a number or an initial."""

from dataclasses import replace

from fisheries.tables.layout.headers import SURE, Header
from fisheries.tables.values.dates import MONTH_NAMES

_INITIALS = ("JFMAMJJASOND", "EFMAMJJASOND")
_FEWEST_INITIALS = 4


def with_month_headers(headers: tuple[Header, ...], *, year_given: bool) -> tuple[Header, ...]:
    """The headers, with a date on `Month 3`, on a run such as J F M A, and on 1 to 12 beside lengths."""
    months = _by_initial(headers) or _by_number(headers, year_given)
    return tuple(
        replace(
            header, date=f"{MONTH_NAMES[months[column] - 1]} {header.date}".strip(), role="", sex="", label=""
        )
        if column in months
        else header
        for column, header in enumerate(headers)
    )


def _by_initial(headers: tuple[Header, ...]) -> dict[int, int]:
    letters = {c: h.pieces[-1].upper() for c, h in enumerate(headers) if h.pieces and len(h.pieces[-1]) == 1}
    run = "".join(letters.values())
    for initials in _INITIALS if len(run) >= _FEWEST_INITIALS else ():
        if (start := (initials * (len(run) // 12 + 2)).find(run)) >= 0:
            return {column: (start + place) % 12 + 1 for place, column in enumerate(letters)}
    return {}


def _by_number(headers: tuple[Header, ...], year_given: bool) -> dict[int, int]:
    numbers = {}
    for column, header in enumerate(headers):
        digits = [word for word in header.words if word.isdecimal()]
        if not header.date and len(digits) == 1 and 1 <= int(digits[0]) <= 12:
            numbers[column] = int(digits[0])
    named = {
        c: number for c, number in numbers.items() if (headers[c].role, headers[c].rank) == ("month", SURE)
    }
    bare = {column: number for column, number in numbers.items() if headers[column].text.isdecimal()}
    beside_lengths = any(header.role == "length" for header in headers)
    all_bare = len(bare) == sum(bool(header.label) for header in headers) > 1
    return named or (bare if all_bare and year_given and beside_lengths else {})
