"""Whether a translation can stand in for its English without losing a figure or breaking a cure."""

import re
from collections.abc import Sequence

from plugins.formatting import listed
from plugins.language import _, fields

# A space cannot follow the sign, so "95% interval" holds none.
_PERCENT_FIELD = re.compile(r"%%|%(?:\(\w+\))?[-+#0]?\d*(?:\.\d+)?[dfgirs]")
# A flag, with the name that it sets or the method that it names.
_FLAG = re.compile(r"(?<![-a-zA-Z])--(?:method (?:classic|integrated)|[a-z][a-z-]*(?: [a-z_][a-z0-9_.]*=)?)")


def is_percent_format(english: str) -> bool:
    return bool(_PERCENT_FIELD.search(english))


def fault(english: Sequence[str], forms: Sequence[str]) -> str:
    """What is wrong with a text's translation, or nothing. A text with a plural has several of each."""
    if not all(form.strip() for form in forms):
        return _("A form is empty. Fill in each.")
    # English may leave the count out of its singular, and then so may one form among several.
    for index, form in enumerate(forms):
        found = _fault(english[-1], form)
        if found and (len(forms) == 1 or index == len(forms) - 1 or _fault(english[0], form)):
            return found
    return ""


def _fault(english: str, translated: str) -> str:
    if fields(translated) != fields(english) or _percent_fields(translated, english) != _percent_fields(
        english, english
    ):
        wanted = [*re.findall(r"\{[^{}]*\}", english), *_PERCENT_FIELD.findall(english)]
        if names := listed(dict.fromkeys(each for each in wanted if each != "%%")):
            return _("It must have the fields {fields}, as they are, and no others.").format(fields=names)
        return _("The English has no fields, so it can have none.")
    if is_percent_format(english) and "%" in _PERCENT_FIELD.sub("", translated):
        return _("Write each per cent sign twice in this text.")
    # Pages and the commands' help fill in every text, whether or not it has fields.
    if "%" in translated and "%" not in english:
        return _("The English has no per cent sign, so it can have none. Write it as a word.")
    flags = _FLAG.findall(english)
    if {*_FLAG.findall(translated)} != {*flags}:
        if flags:
            return _("It must have the flags {flags}, as they are, and no others.").format(
                flags=listed(flags)
            )
        return _("The English has no flags, so it can have none.")
    return ""


def _percent_fields(text: str, english: str) -> tuple[set[str], list[str]]:
    """Named fields may move and repeat. The others are filled in order."""
    found = [each for each in _PERCENT_FIELD.findall(text) if each != "%%"]
    unnamed = [each for each in found if "(" not in each] if is_percent_format(english) else []
    return {each for each in found if "(" in each}, unnamed
