import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fisheries.assessments.models import Assessment
from plugins import registry
from tests.fisheries.assessments.helpers import computed, queued, url

GIRTHS = b"Date,Girth (mm)\n2020-03-01,100\n2020-04-01,140\n"


@pytest.fixture
def analyst(users, client_for, girth_plugin):
    return client_for(users.analyst)


def upload(client, stock, content, **answers):
    data = {"file": SimpleUploadedFile("girths.csv", content)}
    return client.post(url("table", stock, "girths"), data | {f"answer.{k}": v for k, v in answers.items()})


def test_an_imported_table_is_shown_and_its_plugin_runs_unasked(stock, users, analyst):
    assert "Girth of the fish" in analyst.get(url("table-list", stock)).text
    assert upload(analyst, stock, GIRTHS + b"2020-05-01,torn\n").status_code == 302
    page = analyst.get(url("table", stock, "girths")).context
    assert (page["headers"], page["cells"]) == (
        ["Date", "Girth (cm)"],
        [["2020-03-01", "10"], ["2020-04-01", "14"]],
    )
    version = computed(stock, users.analyst)
    assert any(
        "girths.csv" in each["message"] and "torn" in each["message"] for each in version.result["findings"]
    )
    assert (version.result["estimates"]["girth_cm"]["value"], version.plugin_versions["girth"]) == (12, "2.1")


def test_the_readers_questions_are_asked_in_turn_and_never_guessed(bare_stock, analyst):
    content = b"Date,Waist\n2020-03-01,100\n"
    assert 'name="answer.columns.girth_cm"' in upload(analyst, bare_stock, content).text
    column = {"columns.girth_cm": "Waist"}
    second = upload(analyst, bare_stock, content, **column).text
    assert 'name="answer.length_unit"' in second
    assert 'name="answer.columns.girth_cm" value="Waist"' in second
    assert not bare_stock.tables.exists()
    upload(analyst, bare_stock, content, length_unit="mm", **column)
    assert bare_stock.tables.get().data["girth_cm"]["values"] == [10]


def test_lengths_far_above_the_longest_fish_get_a_warning(stock, analyst):
    upload(analyst, stock, GIRTHS)
    assert not stock.tables.get().findings
    upload(analyst, stock, b"Date,Girth (cm)\n2020-03-01,200\n2020-04-01,240\n")
    assert "holds lengths such as 200 cm" in analyst.get(url("table", stock, "girths")).text


def test_replacing_marks_versions_and_a_bad_file_changes_nothing(stock, users, analyst):
    upload(analyst, stock, GIRTHS)
    version = queued(stock, users.analyst)
    assert "Nothing was changed" in upload(analyst, stock, b"").text
    assert (stock.tables.get().rows, Assessment.objects.get().out_of_date) == (2, False)
    upload(analyst, stock, GIRTHS + b"2020-05-01,150\n")
    assert (stock.tables.get().rows, Assessment.objects.get().out_of_date) == (3, True)
    analyst.post(url("table-delete", stock, "girths"))
    version.refresh_from_db()
    assert not stock.tables.exists()
    assert version.snapshot["tables"]["girths"]["girth_cm"]["values"] == [10, 14]


def test_the_blank_table_reads_back_and_the_original_is_only_a_download(bare_stock, analyst):
    filled = analyst.get(url("table-blank", bare_stock, "girths")).getvalue() + b"2020-03-01,9\r\n"
    upload(analyst, bare_stock, filled)
    assert bare_stock.tables.get().data["girth_cm"]["values"] == [9]
    original = analyst.get(url("table-original", bare_stock, "girths"))
    assert (original.getvalue(), original["Content-Type"]) == (filled, "application/octet-stream")
    assert original["Content-Disposition"].startswith("attachment")


def test_a_table_outlives_its_plugin_and_a_manager_only_reads(
    bare_stock, users, analyst, client_for, monkeypatch
):
    upload(analyst, bare_stock, GIRTHS)
    assert upload(client_for(users.manager), bare_stock, GIRTHS).status_code == 403
    monkeypatch.undo()
    registry.load.cache_clear()
    assert "2020-04-01" in analyst.get(url("table", bare_stock, "girths")).text
    assert analyst.get(url("table", bare_stock, "unheard")).status_code == 404
