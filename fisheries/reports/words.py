"""The wording that the terminal, the reports and the pages share."""

import datetime as dt
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from plugins.formatting import number, short_date
from plugins.language import _, ngettext

Json = Mapping[str, Any]
# An interval's lower end is written as 0 when it is under this share of the upper.
_NEGLIGIBLE = 1e-5


class Badge(NamedTuple):
    """A status in words. The stylesheet gives each `tone` a shape as well as a colour."""

    words: str
    tone: str


_TONES = {"yes": "bad", "uncertain": "warn", "no": "good", "unknown": "unknown"}


def answer_badge(answer: str) -> Badge:
    """The answer to a question whose "yes" is bad news."""
    words = {
        "yes": _("Yes"),
        "no": _("No"),
        "uncertain": _("Uncertain"),
        "unknown": _("Unknown"),
    }
    return Badge(words[answer], _TONES[answer])


def side_badge(answer: str, bad_when: str) -> Badge:
    """Which side of a reference point an indicator is on."""
    above, below = _("Above"), _("Below")
    bad, good = (above, below) if bad_when == "above" else (below, above)
    words = {"yes": bad, "no": good, "uncertain": _("Uncertain")}
    return Badge(words.get(answer, _("Not judged")), _TONES[answer])


def severity_badge(severity: str) -> Badge:
    words = {"error": _("Error"), "warning": _("Warning"), "note": _("Note")}
    return Badge(words[severity], severity)


def simulated_stamp(simulated: bool) -> str:
    return _("Simulated data") if simulated else ""


def span(low: float | None, high: float | None, shown: Callable[[float], str] = number) -> str:
    """An interval as "0.41 to 0.73", or nothing."""
    if low is None or high is None:
        return ""
    low = 0 if abs(low) < _NEGLIGIBLE * abs(high) else low
    return _("{low} to {high}").format(low=shown(low), high=shown(high))


def data_in_words(data: Json) -> str:
    """What an assessment rests on, from its JSON's `data`."""
    if not data["fish"]:
        return _("No fish were measured.")
    fish, dates = data["fish"], data["samples"]
    if not data["first_date"]:
        sentence = ngettext("{fish:,.0f} fish, with no dates.", "{fish:,.0f} fish, with no dates.", fish)
        return sentence.format(fish=fish)
    first, last = (short_date(dt.date.fromisoformat(data[key])) for key in ("first_date", "last_date"))
    if dates == 1:
        sentence = ngettext(
            "{fish:,.0f} fish, measured on {date}.", "{fish:,.0f} fish, measured on {date}.", fish
        )
        return sentence.format(fish=fish, date=first)
    sentence = ngettext(
        "{fish:,.0f} fish, measured on {dates:,} date from {first} to {last}.",
        "{fish:,.0f} fish, measured on {dates:,} dates from {first} to {last}.",
        dates,
    )
    return sentence.format(fish=fish, dates=dates, first=first, last=last)
