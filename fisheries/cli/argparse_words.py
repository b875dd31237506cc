"""Translates argparse's own words, for which Python ships no catalogue."""

import argparse

from plugins.language import _, gettext_noop

# Those that a user meets. A text that another Python words otherwise stays in English.
_TEXTS = (
    gettext_noop("usage: "),
    gettext_noop("positional arguments"),
    gettext_noop("options"),
    gettext_noop("show this help message and exit"),
    gettext_noop("%(prog)s: error: %(message)s\n"),
    gettext_noop("argument %(argument_name)s: %(message)s"),
    gettext_noop("the following arguments are required: %s"),
    gettext_noop("unrecognized arguments: %s"),
    gettext_noop("expected one argument"),
    gettext_noop("not allowed with argument %s"),
    gettext_noop("invalid %(type)s value: %(value)r"),
    gettext_noop("invalid choice: %(value)r (choose from %(choices)s)"),
)


def install() -> None:
    """Argparse has no hook for this but the name under which it imports gettext."""
    vars(argparse)["_"] = lambda text: _(text) if text in _TEXTS else text
