"""Which language this installation speaks, and where its catalogue lies."""

import sys
from pathlib import Path

from fisheries import environment
from plugins import language

ENGLISH = "en-gb"


def folder() -> Path:
    return environment.home() / "locale"


def locale_of(code: str) -> str:
    """A language's code as gettext and Django name its folder: "pt-br" is "pt_BR", "zh-hans" is "zh_Hans"."""
    tongue, _dash, variant = code.lower().partition("-")
    return f"{tongue}_{variant.title() if len(variant) > 2 else variant.upper()}" if variant else tongue


def known_codes() -> list[str]:
    from django.conf import global_settings

    return [code for code, _name in global_settings.LANGUAGES]


def code() -> str:
    """The language that is set. Raises InputError for one that Django does not know."""
    if not environment.text("SHOAL_LANGUAGE"):
        return ENGLISH
    return environment.one_of("SHOAL_LANGUAGE", ENGLISH, known_codes())


def folders_for_django() -> list[Path]:
    """Its LOCALE_PATHS. A damaged catalogue there would stop every page."""
    try:
        language.load(locale_of(code()), folder())
    except ValueError:
        return []
    return [folder()]


def speak_as_set() -> None:
    """This runs at import, so it raises nothing. `code` refuses an unknown language later."""
    chosen = environment.text("SHOAL_LANGUAGE", ENGLISH)
    try:
        language.speak(locale_of(chosen), folder())
    except ValueError as error:
        print(  # not translated
            f"shoal: The catalogue of {chosen} cannot be read ({error}), so text is in English. "
            f"Make it again with `shoal translate {chosen}`.",
            file=sys.stderr,
        )
