"""A made-up language in which no letter is English, so that text left untranslated stands out.

python -m tests.fisheries.translation.pseudo PATH/django.po
"""

import re
import string
import sys
from pathlib import Path

from babel.messages.pofile import read_po, write_po

_LETTERS = str.maketrans(string.ascii_letters, "áƀçđéƒĝĥíĵķĺɱñóþɋŕšţúṽŵẋýžÁƁÇĐÉƑĜĤÍĴĶĹṀÑÓÞɊŔŠŢÚṼŴẊÝŽ")
# What a translator leaves as it is: fields, markup, flags with their arguments, and options' names.
_KEPT = re.compile(
    r"(\{[^{}]*\}|%%|%(?:\(\w+\))?[\d.]*[dfgrs]|<[^>]*>|&\w+;"
    r"|--method \w+|--[a-z-]+(?: [\w.]+=)?|\b[a-z_]+\.[a-z_0-9]+\b)"
)


def accented(text):
    return "".join(
        part if index % 2 else part.translate(_LETTERS) for index, part in enumerate(_KEPT.split(text))
    )


def translate(path):
    """Fill in every text of a .po file."""
    with path.open("rb") as file:
        catalogue = read_po(file)
    for message in catalogue:
        if message.pluralizable:
            one, many = map(accented, message.id)
            message.string = (
                *[one][: catalogue.num_plurals - 1],
                *[many] * max(catalogue.num_plurals - 1, 1),
            )
        elif message.id:
            message.string = accented(message.id)
    with path.open("wb") as file:
        write_po(file, catalogue, width=0)


def english_in(text):
    """Its words of three or more plain letters, other than flags and names such as linf_cm."""
    return set(re.findall(r"(?<![\w-])[A-Za-z][a-z]{2,}(?![\w=])", _KEPT.sub(" ", text)))


if __name__ == "__main__":
    translate(Path(sys.argv[1]))
