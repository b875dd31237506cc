"""Which language this installation speaks, and where its catalogue lies."""

from pathlib import Path

from fisheries import environment
from plugins import language


def folder() -> Path:
    return environment.home() / "locale"


def locale_of(code: str) -> str:
    """A language's code as gettext and Django name its folder: "pt-br" is "pt_BR", "zh-hans" is "zh_Hans"."""
    tongue, _dash, variant = code.lower().partition("-")
    return f"{tongue}_{variant.title() if len(variant) > 2 else variant.upper()}" if variant else tongue


def speak_as_set() -> None:
    language.speak(locale_of(environment.text("SHOAL_LANGUAGE", "en-gb")), folder())
