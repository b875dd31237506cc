"""Brings a language's catalogue up to date with the source, checks it and compiles it."""

import io
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import write_po

from fisheries import environment
from fisheries.translation import checks, choice, po
from fisheries.translation.extraction import Text
from plugins.findings import InputError
from plugins.language import DOMAIN, _, fields

Key = tuple[str | None, str]


class Outcome(NamedTuple):
    """`faults` gives the line of each translation that was left out, and why. `unsure` counts the fuzzy."""

    path: Path
    texts: int
    translated: int
    unsure: int
    faults: list[tuple[int, str]]


def language_code(given: str) -> str:
    """Django's code for "pt-br" or "pt_BR". Raises InputError for a language that it does not know."""
    code, known = given.strip().lower().replace("_", "-"), choice.known_codes()
    if code not in known:
        message = _("There is no language {name!r}. Choose from: {names}.")
        raise InputError(message.format(name=given, names=", ".join(known)))
    return code


def update(code: str, texts: Iterable[Text]) -> Outcome:
    """Write the translator's file, and compile the sound translations beside it."""
    locale = choice.locale_of(code)
    path = choice.folder() / locale / "LC_MESSAGES" / f"{DOMAIN}.po"
    try:
        environment.home().mkdir(mode=0o700, parents=True, exist_ok=True)
        path.parent.mkdir(parents=True, exist_ok=True)
        old = po.read(path)
        written = io.BytesIO()
        write_po(written, _merged(_empty(locale) if old is None else old, texts), width=100)
        catalogue = po.parse(written.getvalue().decode(), path)  # for the lines as they now are
        sound, faults = _checked(catalogue)
        compiled = io.BytesIO()
        write_mo(compiled, sound)
        _replace(path, written.getvalue())
        _replace(path.with_suffix(".mo"), compiled.getvalue())
    except OSError as error:
        raise environment.unusable_home(error) from error
    unsure = sum(message.fuzzy and any(_forms(message)) for message in catalogue if message.id)
    return Outcome(path, len(catalogue), len(sound), unsure, faults)


def _empty(locale: str) -> Catalog:
    header = "# Shoal's text. Fill in each msgstr, and run `shoal translate` again."  # not translated
    project = "Shoal"  # not translated
    return Catalog(locale, header_comment=header, project=project, version=version("shoal-fisheries"))


def _like(other: Catalog) -> Catalog:
    """No texts, under the same header. That holds the rule for plurals."""
    catalogue = Catalog(header_comment=other.header_comment, fuzzy=False)
    catalogue.mime_headers = other.mime_headers
    catalogue.charset = "utf-8"
    return catalogue


def _merged(old: Catalog, texts: Iterable[Text]) -> Catalog:
    """A translation whose text has gone is kept at the end, and returns if the text does."""
    known: dict[Key, Message] = {
        (message.context, _english(message)[0]): message
        for message in (*old.obsolete.values(), *old)
        if message.id and (any(_forms(message)) or message.user_comments)
    }
    uses: dict[Key, list[Text]] = {}
    for text in texts:
        uses.setdefault((text.context, text.english), []).append(text)
    merged = _like(old)
    for key, found in uses.items():
        message = _message(found, merged.num_plurals)
        if key in known:
            _carry(known.pop(key), message)
        merged[message.id] = message
    for message in known.values():
        message.locations = []
    merged.obsolete = {
        (english, context) if context else english: each for (context, english), each in known.items()
    }
    return merged


def _message(uses: list[Text], forms: int) -> Message:
    english, plural = uses[0].english, next((use.plural for use in uses if use.plural), None)
    message = Message(
        (english, plural) if plural else english,
        ("",) * forms if plural else "",
        locations=[(use.path, use.line) for use in uses],
        auto_comments=[use.note for use in uses if use.note],
        context=uses[0].context,
    )
    # These tell an editor what to check. Babel's own guess takes "95% interval" for a format.
    message.flags = {"python-brace-format"} if fields(english) else set()
    if checks.is_percent_format(plural or english):
        message.flags.add("python-format")
    return message


def _carry(old: Message, new: Message) -> None:
    new.user_comments = list(old.user_comments)
    if old.pluralizable == new.pluralizable:
        new.string = old.string
    else:
        new.user_comments += [" ".join(form.split()) for form in _forms(old) if form]
    if old.fuzzy or (any(_forms(new)) and _english(old) != _english(new)):
        new.flags.add("fuzzy")


def _checked(catalogue: Catalog) -> tuple[Catalog, list[tuple[int, str]]]:
    sound, faults = _like(catalogue), []
    for message in catalogue:
        if message.id and any(_forms(message)) and not message.fuzzy:
            if fault := checks.fault(_english(message), _forms(message)):
                faults.append((message.lineno or 0, fault))
            else:
                sound[message.id] = message
    return sound, faults


def _english(message: Message) -> tuple[str, ...]:
    return (message.id,) if isinstance(message.id, str) else tuple(message.id)


def _forms(message: Message) -> tuple[str, ...]:
    return (message.string,) if isinstance(message.string, str) else tuple(message.string or ())


def _replace(path: Path, content: bytes) -> None:
    """Whole or not at all, so that a full disk costs no translation."""
    draft = path.with_name(f"{path.name}.new")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
