"""Extraction, merging and checking, on a few texts."""

import gettext
import sys

import pytest

from fisheries.cli.main import main
from fisheries.translation import catalogue, checks, extraction
from fisheries.translation.extraction import Text
from plugins.findings import InputError

WEIGHED = Text("Only {count} fish were weighed.", "plugins/a.py", 1)
CURE = Text("Supply it with --fix m=VALUE.", "plugins/a.py", 2)
MONTHS = Text("{count} month", "plugins/a.py", 3, plural="{count} months")
MAY = Text("May", "plugins/a.py", 4, context="short month")
TEXTS = [WEIGHED, CURE, MONTHS, MAY]
SPANISH = {
    'weighed."\nmsgstr ""': 'weighed."\nmsgstr "Solo se pesaron {count} peces."',
    'msgstr[0] ""': 'msgstr[0] "{count} mes"',
    'msgstr[1] ""': 'msgstr[1] "{count} meses"',
    'msgstr[2] ""': 'msgstr[2] "{count} meses"',
    '"May"\nmsgstr ""': '"May"\nmsgstr "may."',
}


def edit(path, changes):
    text = path.read_text("utf-8")
    for old, new in changes.items():
        text = text.replace(old, new)
    path.write_text(text, "utf-8")


def compiled(path):
    with path.with_suffix(".mo").open("rb") as file:
        return gettext.GNUTranslations(file)


def speaks_spanish(path):
    spoken = compiled(path)
    said = (
        spoken.gettext(WEIGHED.english),
        spoken.ngettext(MONTHS.english, MONTHS.plural, 2),
        spoken.pgettext("short month", "May"),
    )
    return said == ("Solo se pesaron {count} peces.", "{count} meses", "may.")


@pytest.fixture
def po(tmp_path, monkeypatch):
    """A file with three of its four texts translated."""
    monkeypatch.setenv("SHOAL_HOME", str(tmp_path))
    path = catalogue.update("es-mx", TEXTS).path
    assert path == tmp_path / "locale/es_MX/LC_MESSAGES/django.po"
    edit(path, SPANISH)
    return path


def test_python_gives_its_marks_refusals_and_notes():
    source = """
# Translators: a unit,
# as in 3 per year.
unit = _("1/year")
raise CannotEstimate("few", "Only {count} " "fish.", count=ngettext("a day", "days", 2))
said = f"{pgettext('short month', 'May')} {_(unit)} {_(error.message)}"
"""
    assert extraction.in_python(source, "a.py") == [
        Text("1/year", "a.py", 4, note="Translators: a unit, as in 3 per year."),
        Text("Only {count} fish.", "a.py", 5),
        Text("a day", "a.py", 5, plural="days"),
        Text("May", "a.py", 6, context="short month"),
    ]


def test_an_outside_plugins_text_is_found_without_running_it(tmp_path, monkeypatch):
    (tmp_path / "shoal_otoliths.py").write_text('raise SystemExit(_("Otoliths"))')
    (tmp_path / "shoal_otoliths-1.dist-info").mkdir()
    (tmp_path / "shoal_otoliths-1.dist-info/METADATA").write_text("Name: shoal-otoliths")
    (tmp_path / "shoal_otoliths-1.dist-info/entry_points.txt").write_text("[shoal]\nages = shoal_otoliths")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(extraction, "_OWN", ())
    assert next(extraction.texts()) == Text("Otoliths", "shoal_otoliths.py", 1)


def test_a_template_gives_its_texts_as_django_looks_them_up():
    source = """<p>gettext('not this')</p>{# Translators: of an estimate. #}
{% translate "95% interval" %} {% translate "It's open" context "season" %}
{% blocktranslate count n=rows %}One row{% plural %}{{ n }} rows{% endblocktranslate %}"""
    found = extraction.in_template(source, "a.html")
    assert [(text.english, text.plural, text.context, text.line) for text in found] == [
        ("95%% interval", None, None, 2),
        ("It's open", None, "season", 2),
        ("One row", "%(n)s rows", None, 3),
    ]
    assert found[0].note == "Translators: of an estimate."


@pytest.mark.parametrize(
    ("english", "forms", "fault"),
    [
        (["{a} of {b:.1f}"], ["{b:.1f}: {a}"], ""),
        (["{a} of {b:.1f}"], ["{a} de {b}"], "{a} and {b:.1f}"),
        (["{a} fish"], ["{a peces"], "{a}"),
        (["Fish"], ["{peces}"], "no fields"),
        (["%(a)s of %(b)s"], ["%(b)s: %(a)s"], ""),
        (["%(a)s of %(b)s"], ["%(a)s de %(c)s"], "%(a)s and %(b)s"),
        (["%s of %d"], ["%d de %s"], "%s and %d"),
        (["95% interval"], ["Intervalo del 95 % de confianza"], ""),
        (["95%% interval"], ["Intervalo del 95 % de confianza"], "twice"),
        (["Share"], ["% de peces"], "as a word"),
        (["Give --fix m=VALUE."], ["Indique --fix m=VALOR."], ""),
        (["Give --fix m=VALUE."], ["Indique --fijar m=VALUE."], "--fix m="),
        (["Give --fix m=VALUE."], ["Indique --fix z=VALUE."], "--fix m="),
        (["Give --method classic."], ["Indique --method clásico."], "--method classic"),
        (["One row", "%(n)s rows"], ["Una fila", "%(n)s filas"], ""),
        (["One row", "%(n)s rows"], ["Satu baris"], "%(n)s"),
        (["One row", "%(n)s rows"], ["Una fila", ""], "empty"),
    ],
)
def test_a_translation_must_keep_its_fields_and_flags(english, forms, fault):
    found = checks.fault(english, forms)
    assert fault in found if fault else not found


def test_a_translation_outlasts_its_text_and_returns_with_it(po):
    edit(po, {"#: plugins/a.py:1": "# Ask Rosa.\n#: plugins/a.py:1"})
    assert catalogue.update("es-mx", TEXTS)[1:] == (4, 3, 0, [])
    for _again in range(2):
        assert catalogue.update("es-mx", [CURE])[1:] == (1, 0, 0, [])
    assert catalogue.update("es-mx", TEXTS).translated == 3
    assert speaks_spanish(po)
    assert "# Ask Rosa." in po.read_text("utf-8")


def test_a_catalogue_that_came_compiled_is_kept(po):
    catalogue.update("es-mx", TEXTS)
    po.unlink()
    catalogue.update("es-mx", TEXTS)
    assert speaks_spanish(po)


def test_a_file_saved_by_notepad_is_read(po):
    po.write_bytes(b"\xef\xbb\xbf" + po.read_bytes().replace(b"\n", b"\r\n"))
    catalogue.update("es-mx", TEXTS)
    assert speaks_spanish(po)


def test_a_bad_translation_is_named_by_its_line_kept_and_not_used(po, monkeypatch, capsys):
    edit(po, {'VALUE."\nmsgstr ""': 'VALUE."\nmsgstr "Use --fijar m=VALUE."'})
    monkeypatch.setattr(extraction, "texts", lambda: TEXTS)
    assert main(["translate", "es_MX"]) == 0
    said, lines = capsys.readouterr(), po.read_text("utf-8").splitlines()
    line = lines.index(f'msgid "{CURE.english}"') + 1
    assert said.err.startswith(f"{po}:{line}: It must have the flags --fix m=")
    assert "3 of 4" in said.out
    assert lines[line] == 'msgstr "Use --fijar m=VALUE."'
    assert compiled(po).gettext(CURE.english) == CURE.english
    assert speaks_spanish(po)


def test_a_fuzzy_translation_is_kept_and_not_used(po):
    edit(po, {'msgctxt "short': '#, fuzzy\nmsgctxt "short'})
    assert catalogue.update("es-mx", TEXTS)[1:] == (4, 2, 1, [])
    assert compiled(po).pgettext("short month", "May") == "May"
    assert 'msgstr "may."' in po.read_text("utf-8")


@pytest.mark.parametrize(
    ("changes", "refusal"),
    [
        ({'"may."': '"may.'}, r"Line \d+ .* marks"),
        ({'"may."': '"may."\n\nmsgctxt "short month"\nmsgid "May"\nmsgstr "mayo"'}, r"Line \d+ .* twice"),
        ({"msgstr[1]": "msgstr[7]"}, r"Line \d+ "),
        ({"plural=": "plural=9 + "}, "Plural-Forms"),
    ],
)
def test_a_file_that_cannot_be_read_whole_is_left_as_it_is(po, changes, refusal):
    edit(po, changes)
    before = po.read_bytes()
    with pytest.raises(InputError, match=refusal):
        catalogue.update("es-mx", TEXTS)
    assert po.read_bytes() == before


def test_what_stops_the_command_is_explained(monkeypatch, capsys):
    assert main(["translate", "fish"]) == 2
    assert "no language 'fish'" in capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "babel", None)
    assert main(["translate", "fr"]) == 2
    assert "pip install babel" in capsys.readouterr().err


def test_an_unknown_language_stops_a_command_that_reads_no_settings(monkeypatch, capsys):
    monkeypatch.setenv("SHOAL_LANGUAGE", "fish")
    assert main(["plugins"]) == 2
    assert "SHOAL_LANGUAGE is 'fish'" in capsys.readouterr().err
