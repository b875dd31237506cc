"""The wording that the terminal, the reports and the pages share."""

import datetime as dt
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django.conf import settings
from django.utils import translation

from plugins.formatting import number

Json = Mapping[str, Any]
# An interval's lower end is written as 0 when it is under this share of the upper.
_NEGLIGIBLE = 1e-5


def gettext(text: str) -> str:
    """Translated on the site. The command line runs without Django's settings, in English."""
    return translation.gettext(text) if settings.configured else text


class Badge(NamedTuple):
    """A status in words. The stylesheet gives each `tone` a shape as well as a colour."""

    words: str
    tone: str


_TONES = {"yes": "bad", "uncertain": "warn", "no": "good", "unknown": "unknown"}


def answer_badge(answer: str) -> Badge:
    """The answer to a question whose "yes" is bad news."""
    words = {
        "yes": gettext("Yes"),
        "no": gettext("No"),
        "uncertain": gettext("Uncertain"),
        "unknown": gettext("Unknown"),
    }
    return Badge(words[answer], _TONES[answer])


def side_badge(answer: str, bad_when: str) -> Badge:
    """Which side of a reference point an indicator is on."""
    above, below = gettext("Above"), gettext("Below")
    bad, good = (above, below) if bad_when == "above" else (below, above)
    words = {"yes": bad, "no": good, "uncertain": gettext("Uncertain")}
    return Badge(words.get(answer, gettext("Not judged")), _TONES[answer])


def severity_badge(severity: str) -> Badge:
    words = {"error": gettext("Error"), "warning": gettext("Warning"), "note": gettext("Note")}
    return Badge(words[severity], severity)


def simulated_stamp(simulated: bool) -> str:
    return gettext("Simulated data") if simulated else ""


def span(low: float | None, high: float | None, shown: Callable[[float], str] = number) -> str:
    """An interval as "0.41 to 0.73", or nothing."""
    if low is None or high is None:
        return ""
    low = 0 if abs(low) < _NEGLIGIBLE * abs(high) else low
    return gettext("%(low)s to %(high)s") % {"low": shown(low), "high": shown(high)}


def data_in_words(data: Json) -> str:
    """What an assessment rests on, from its JSON's `data`."""
    if not data["fish"]:
        return gettext("No fish were measured.")
    if not data["first_date"]:
        return gettext("%s fish, with no dates.") % f"{data['fish']:,.0f}"
    first, last = (dt.date.fromisoformat(data[key]) for key in ("first_date", "last_date"))
    if data["samples"] == 1:
        sentence = gettext("%(fish)s fish, measured on %(first)s.")
    else:
        sentence = gettext("%(fish)s fish, measured on %(samples)s dates from %(first)s to %(last)s.")
    return sentence % {
        "fish": f"{data['fish']:,.0f}",
        "samples": f"{data['samples']:,}",
        "first": f"{first.day} {first:%b %Y}",
        "last": f"{last.day} {last:%b %Y}",
    }
