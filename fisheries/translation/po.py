"""Reads a translator's file, and refuses one that Babel would read with a loss."""

import gettext
import io
import re
import struct
from pathlib import Path
from typing import Any

from babel.messages import Catalog, Message
from babel.messages.mofile import read_mo
from babel.messages.pofile import PoFileError, PoFileParser

from plugins.findings import InputError
from plugins.language import _

_LINE = re.compile(r'(?:#~ *)?(?:(?:msgctxt|msgid|msgid_plural|msgstr(?:\[\d+\])?) +)?"(?:[^"\\]|\\.)*"|#.*|')


class _Strict(Catalog):
    def __setitem__(self, id: Any, message: Message) -> None:
        if id and self.get(id, message.context):
            raise PoFileError(_("this text is in the file twice"), self, "", (message.lineno or 1) - 1)
        super().__setitem__(id, message)


def read(path: Path) -> Catalog | None:
    """The translations in a .po file or, where there is none, in the .mo file beside it."""
    if not path.exists():
        return _compiled(path.with_suffix(".mo"))
    try:
        return parse(path.read_bytes().decode("utf-8-sig"), path)
    except UnicodeDecodeError:
        raise InputError(_("{file} is not UTF-8 text. Save it as UTF-8.").format(file=path)) from None


def parse(text: str, path: Path) -> Catalog:
    """Raises InputError, with the line, where `text` is not a catalogue. `path` names it."""
    # An editor may note what a retired text used to be, in lines that Babel does not know.
    lines = ["" if line.startswith("#~|") else line.strip() for line in io.StringIO(text, newline=None)]
    catalogue = _Strict(fuzzy=False)
    try:
        for index, line in enumerate(lines):
            if not _LINE.fullmatch(line):
                cause = _('a text stands between two " marks, with \\" for one inside it')
                raise PoFileError(cause, catalogue, line, index)
        PoFileParser(catalogue, abort_invalid=True).parse(lines)
    except PoFileError as error:
        message = _("Line {line} of {path} cannot be read: {cause}. Nothing was changed.")
        cause = str(error).removesuffix(f" on {error.lineno}")  # not translated
        raise InputError(message.format(line=error.lineno + 1, path=path, cause=cause)) from None
    except (ValueError, LookupError) as error:
        message = _("{path} cannot be read: {cause}. Check its header. Nothing was changed.")
        raise InputError(message.format(path=path, cause=error)) from None
    if not _plural_rule_works(catalogue):
        message = _("The Plural-Forms line of {path} does not give each count a form. Nothing was changed.")
        raise InputError(message.format(path=path))
    return catalogue


def _compiled(path: Path) -> Catalog | None:
    try:
        return read_mo(io.BytesIO(path.read_bytes()))
    except (OSError, ValueError, LookupError, struct.error):
        return None


def _plural_rule_works(catalogue: Catalog) -> bool:
    try:
        form_of = gettext.c2py(catalogue.plural_expr)
        return all(0 <= form_of(count) < catalogue.num_plurals for count in range(1001))
    except (ValueError, ArithmeticError):
        return False
