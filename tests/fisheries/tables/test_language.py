"""The reader decides alike in every language. A process has one language, so another process reads too."""

import json
import subprocess
import sys
from pathlib import Path

# In this language, every word is one that the reader knows.
SPEAKER = """
import json, re
from plugins import language

def garbled(text):
    return re.sub(r"({.*?})|[A-Za-z]+", lambda match: match[1] or "length", text)

language._catalogue.gettext = garbled
language._catalogue.pgettext = lambda context, text: garbled(text)
language._catalogue.ngettext = lambda one, many, count: garbled(many)

from tests.fisheries.tables.test_language import outcomes
print(json.dumps(outcomes()))
"""


def outcomes():
    """What was decided of each file, and what was said of it."""
    from fisheries.tables import ReadError, ReadOptions, read
    from fisheries.tables.describing import describe
    from tests.fuzz.inputs import COMMAS, decode, seeds

    files = [decode(seed)[0] for seed in seeds() if seed[0] == COMMAS]
    found = []
    for file in [*files, b"date,,x\n2024-01-20,12,a", b"TL (cm),Length type\n12,TL\n13,FL"]:
        try:
            result = read(file, options=ReadOptions(weight_unit="g"))
            found.append([[result.summary(), [each.code for each in result.findings]], describe(result)])
        except ReadError as error:
            found.append([[error.option, error.choices, error.suggestion], str(error)])
    return json.loads(json.dumps(found))


def test_another_language_changes_the_words_and_nothing_else():
    root = Path(__file__).parents[3]
    foreign = json.loads(subprocess.check_output([sys.executable, "-c", SPEAKER], cwd=root))
    for (decided, words), (decided_there, words_there) in zip(outcomes(), foreign, strict=True):
        assert decided == decided_there
        assert words != words_there
