"""The reader's codes in the user's language. Only for messages: nothing is decided by these words."""

import datetime as dt

from plugins.language import _, pgettext

_TERMS = {
    "date": pgettext("what a column holds", "date"),
    "year": pgettext("what a column holds", "year"),
    "month": pgettext("what a column holds", "month"),
    "length": pgettext("what a column holds", "length"),
    "count": pgettext("what a column holds", "count"),
    "weight": pgettext("what a column holds", "weight"),
    "sex": pgettext("what a column holds", "sex"),
    "gonad": pgettext("what a column holds", "gonad"),
    "age": pgettext("what a column holds", "age"),
    "species": pgettext("what a column holds", "species"),
    "site": pgettext("what a column holds", "site"),
    "gear": pgettext("what a column holds", "gear"),
    "mesh": pgettext("what a column holds", "mesh"),
    "survey": pgettext("what a column holds", "survey"),
    "temperature": pgettext("what a column holds", "temperature"),
    "recorder": pgettext("what a column holds", "recorder"),
    "catch": pgettext("what a column holds", "catch"),
    "effort": pgettext("what a column holds", "effort"),
    "fishing_days": pgettext("what a column holds", "number of fishing days"),
    "total": pgettext("type of length", "total"),
    "fork": pgettext("type of length", "fork"),
    "standard": pgettext("type of length", "standard"),
    "carapace": pgettext("type of length", "carapace"),
    "mantle": pgettext("type of length", "mantle"),
    "mid": pgettext("labels of length classes", "mid"),
    "lower": pgettext("labels of length classes", "lower"),
    "upper": pgettext("labels of length classes", "upper"),
    "ranges": pgettext("labels of length classes", "ranges"),
    "simulated": pgettext("origin of data", "simulated"),
}
MONTHS_IN_FULL = (
    *(_("January"), _("February"), _("March"), _("April"), _("May"), _("June")),
    *(_("July"), _("August"), _("September"), _("October"), _("November"), _("December")),
)


def spoken_date(day: dt.date, *, with_year: bool = True) -> str:
    form = _("{day} {month} {year}") if with_year else _("{day} {month}")
    return form.format(day=day.day, month=MONTHS_IN_FULL[day.month - 1], year=day.year)


def term(code: str) -> str:
    """A role, a type of length or the like, for a sentence. A unit or a plugin's own name stands as it is."""
    return _TERMS.get(code, code)
