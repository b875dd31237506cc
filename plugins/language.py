"""Text for people, in the installation's language (docs/translating.md).

A process has one language, chosen before the modules that speak are imported, so `_` may be called
anywhere, at import too. Mark whole sentences, and name what varies:

    _("Only {count} fish were weighed.").format(count=12)
"""

import functools
import gettext
import string
import struct
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # it imports numpy, which `shoal --help` does without
    from analyses.arrays import CannotEstimate

DOMAIN = "django"  # one catalogue serves the pages and everything else

_catalogue = gettext.NullTranslations()


def speak(locale: str, folder: Path) -> None:
    """Use the catalogue of `locale`, such as "pt_BR", in `folder`. Without one, text stays in English."""
    global _catalogue
    _catalogue = load(locale, folder)


def load(locale: str, folder: Path) -> gettext.NullTranslations:
    """Raises ValueError for a catalogue that cannot be read."""
    try:
        return gettext.translation(DOMAIN, folder, [locale], fallback=True)
    except (OSError, LookupError, TypeError, struct.error) as error:
        raise ValueError(str(error)) from error


def _(text: str) -> str:
    return _sound(_catalogue.gettext(text), text) if text else text


def ngettext(singular: str, plural: str, count: float) -> str:
    """The form for `count`. Both forms must name the same fields."""
    whole = round(count)
    return _sound(_catalogue.ngettext(singular, plural, whole), singular if whole == 1 else plural)


def pgettext(context: str, text: str) -> str:
    """For a short text that means different things in different places."""
    return _sound(_catalogue.pgettext(context, text), text)


def gettext_noop(text: str) -> str:
    """Marks a text that is kept in English, and passed to `_` where it is shown."""
    return text


def reason(error: "CannotEstimate") -> str:
    """Why an estimate could not be made. The science has no language, so its words are translated here."""
    return _(error.message).format(**error.values) if error.values else _(error.message)


@functools.lru_cache(maxsize=8192)
def fields(text: str) -> frozenset[tuple[str, str | None, str | None]] | None:
    """The fields that `str.format` would fill, each with its format, or None if it cannot read the text."""
    try:
        return frozenset(
            (name, spec, how)
            for _words, name, spec, how in string.Formatter().parse(text)
            if name is not None
        )
    except ValueError:
        return None


def _sound(translated: str, english: str) -> str:
    """A translation that lost, renamed or rounded a field would fail or mislead, so English stands."""
    return translated if translated is english or fields(translated) == fields(english) else english
