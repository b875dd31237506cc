"""Reads the environment variables that configure Shoal. docs/settings.md describes each."""

import os
import zoneinfo
from collections.abc import Collection
from pathlib import Path

import platformdirs

from plugins.findings import InputError
from plugins.language import _

_YES, _NO = ("1", "true", "yes", "on"), ("0", "false", "no", "off")


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def flag(name: str) -> bool:
    value = text(name, "no").lower()
    if value not in (*_YES, *_NO):
        raise InputError(_("{name} is {value!r}. Set it to true or false.").format(name=name, value=value))
    return value in _YES


def count(name: str, default: int, lowest: int = 1) -> int:
    value = text(name, str(default))
    if not (value.isascii() and value.isdigit() and int(value) >= lowest):
        message = _("{name} is {value!r}. Set it to a whole number, {lowest} or more.")
        raise InputError(message.format(name=name, value=value, lowest=lowest))
    return int(value)


def one_of(name: str, default: str, choices: Collection[str]) -> str:
    value = text(name, default).lower()
    if value not in choices:
        message = _("{name} is {value!r}. Set it to one of: {choices}.")
        raise InputError(message.format(name=name, value=value, choices=", ".join(choices)))
    return value


def time_zone(name: str) -> str:
    value = text(name, "UTC")
    try:
        return zoneinfo.ZoneInfo(value).key
    except (KeyError, OSError, ValueError):
        message = _("{name} is {value!r}. Set it to a zone's name, such as Asia/Dhaka.")
        raise InputError(message.format(name=name, value=value)) from None


def home() -> Path:
    """The folder that holds this installation's state. It may not exist yet."""
    return Path(text("SHOAL_HOME") or platformdirs.user_data_dir("shoal", False)).expanduser().absolute()


def unusable_home(error: OSError) -> InputError:
    message = _(
        "The data folder {folder} cannot be used: {cause}. Set SHOAL_HOME to a folder that you can write to."
    )
    return InputError(message.format(folder=home(), cause=error.strerror))
