"""Numbers and lists in words, the same in findings, the terminal and the pages."""

import datetime as dt
import math
from collections.abc import Iterable

from plugins.language import _, gettext_noop, pgettext

_MONTHS = (
    gettext_noop("January"),
    gettext_noop("February"),
    gettext_noop("March"),
    gettext_noop("April"),
    gettext_noop("May"),
    gettext_noop("June"),
    gettext_noop("July"),
    gettext_noop("August"),
    gettext_noop("September"),
    gettext_noop("October"),
    gettext_noop("November"),
    gettext_noop("December"),
)


def number(value: float | None, digits: int = 3) -> str:
    """To `digits` significant figures, with every figure before the point kept; "–" for none."""
    if value is None or not math.isfinite(value):
        return "–"
    if value == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    if not -7 <= magnitude <= 14:
        return f"{value:.{digits}g}"
    return f"{value:,.{max(digits - 1 - magnitude, 0)}f}"


def percent(share: float | None) -> str:
    return "–" if share is None or not math.isfinite(share) else f"{share:.0%}"


def chance(probability: float | None) -> str:
    """A probability from draws, which never claims certainty."""
    if probability is not None and probability > 0.99:
        return _("over 99%")
    if probability is not None and probability < 0.01:
        return _("under 1%")
    return percent(probability)


def listed(items: Iterable[str], last: str = "and") -> str:
    """Join as "a, b and c", or with another `last` word, such as "or"."""
    words = list(items)
    if len(words) < 2:
        return "".join(words)
    patterns = {"and": _("{others} and {final}"), "or": _("{others} or {final}")}
    others = ", ".join(words[:-1])
    if last in patterns:
        return patterns[last].format(others=others, final=words[-1])
    return f"{others} {last} {words[-1]}"


def month_name(month: int) -> str:
    """From 1."""
    return _(_MONTHS[month - 1])


def month_abbr(month: int) -> str:
    """From 1, and short enough for an axis."""
    names = (
        pgettext("short month", "Jan"),
        pgettext("short month", "Feb"),
        pgettext("short month", "Mar"),
        pgettext("short month", "Apr"),
        pgettext("short month", "May"),
        pgettext("short month", "Jun"),
        pgettext("short month", "Jul"),
        pgettext("short month", "Aug"),
        pgettext("short month", "Sep"),
        pgettext("short month", "Oct"),
        pgettext("short month", "Nov"),
        pgettext("short month", "Dec"),
    )
    return names[month - 1]


def short_date(day: dt.date) -> str:
    # Translators: a date, such as 15 Jan 2024.
    return _("{day} {month} {year}").format(day=day.day, month=month_abbr(day.month), year=day.year)


def unit_name(unit: str) -> str:
    """A quantity's unit as it is shown. The JSON keeps the English, which `gettext_noop` marks."""
    return _(unit)


def counted(count: float, singular: str, plural: str = "") -> str:
    """A count with its noun, in English only: "1 month", "1,200 months". To translate, use `ngettext`."""
    return f"{count:,.0f} {singular if round(count) == 1 else plural or singular + 's'}"
