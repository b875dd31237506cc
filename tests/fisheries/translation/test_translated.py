"""Real processes, under a catalogue that `shoal translate` made and in which every text is translated."""

import html
import json
import re

import pytest

from tests.fisheries.translation import pseudo
from tests.installation import Client, Installation
from tests.support import STUDIES, shoal_json

pytestmark = pytest.mark.process

ASSESS = ("assess", STUDIES / "mrigala_lengths.csv", "--method=classic", "--temperature=23", "--draws=0")
# The JSON's fields that are for people.
WORDS = {"message", "label", "title", "text", "headline", "explanation", "assumptions", "reason"}
WORDS |= {"reference_label"}
NAMES = {"Emax", "Fmax", "Lopt", "Pauly"}


@pytest.fixture(scope="module")
def french(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("home"), SHOAL_LANGUAGE="fr", SHOAL_WORKERS=0) as shoal:
        assert "Texts translated: 0 of" in shoal.run("translate", "fr")
        pseudo.translate(shoal.home / "locale/fr/LC_MESSAGES/django.po")
        assert re.search(r"Texts translated: ([\d,]+) of \1\.$", shoal.run("translate", "fr"))
        yield shoal


def split(value, words):
    """The JSON without its words, which are added to `words`."""
    if isinstance(value, dict):
        spoken = value.keys() & (WORDS | {"method", "measure"} if "measure" in value else WORDS)
        words += [json.dumps(value[key], ensure_ascii=False) for key in spoken if value[key]]
        return {key: split(item, words) for key, item in value.items() if key not in {*spoken, "seconds"}}
    return [split(item, words) for item in value] if isinstance(value, list) else value


def english_in(text):
    """Less symbols, and the authors that name a method."""
    return pseudo.english_in(re.sub(r"\w+ and \w+ \(\d{4}\)", "", text)) - NAMES


def text_of(pattern, page):
    found = re.findall(pattern, page, re.DOTALL)
    assert found
    return html.unescape(re.sub(r"<[^>]*>", " ", " ".join(found)))


def test_the_command_line_changes_its_words_and_nothing_else(french, tmp_path):
    printed = french.run(*ASSESS, "--json", "--report", tmp_path / "report.html")
    result, _end = json.JSONDecoder().raw_decode(printed, printed.index("{"))
    words = []
    assert split(result, words) == split(shoal_json(*ASSESS), [])
    assert result["estimates"]["k"]["unit"] == "1/year"
    assert len(words) > 50
    assert english_in(" ".join(words)) == set()

    report = (tmp_path / "report.html").read_text("utf-8")
    assert '<html lang="fr">' in report
    assert pseudo.accented("1/year") in report
    for part in (
        r"<h[23].*?</h[23]>",
        r"<figcaption.*?</figcaption>",
        r"<text.*?</text>",
        r"<thead.*?</thead>",
    ):
        assert english_in(text_of(part, report)) == set(), part

    assert english_in(french.run("audit", "--help")) == {"shoal", "audit", "toml"}
    assert not (french.home / "shoal.sqlite3").exists()

    port = french.serve().says(r"127\.0\.0\.1:(\d+)/ ")[1]
    page = Client(int(port)).get("/accounts/login/").text
    assert 'lang="fr"' in page
    assert pseudo.accented("Sign in") in text_of(r"<h1.*?</h1>", page)


@pytest.mark.parametrize("language", ["de", "pt-br"])
def test_pages_write_numbers_as_results_do_and_dates_as_the_language_does(tmp_path, language):
    page = '{{ 1032|floatformat:"0g" }} {{ 1.032 }} {{ 12000 }} {{ day|date:"SHORT_DATE_FORMAT" }}'
    show = (
        "import datetime; from django.template import Context, Template; "
        f"print(Template({page!r}).render(Context({{'day': datetime.date(2024, 1, 31)}})))"
    )
    with Installation(tmp_path, SHOAL_LANGUAGE=language) as shoal:
        said = shoal.run("manage", "shell", "--no-imports", "-c", show)
    assert re.search(r"1,032 1\.032 12000 31[./]01[./]2024", said)


def test_a_damaged_catalogue_leaves_english(tmp_path):
    folder = tmp_path / "locale/fr/LC_MESSAGES"
    folder.mkdir(parents=True)
    (folder / "django.mo").write_bytes(b"\xde\x12\x04\x95 cut short")
    with Installation(tmp_path, SHOAL_LANGUAGE="fr") as shoal:
        look_up = "from django.utils.translation import gettext; print(gettext('Is there overfishing?'))"
        said = shoal.run("manage", "shell", "--no-imports", "-c", look_up)
    assert "Make it again with `shoal translate fr`" in said
    assert "Is there overfishing?" in said
