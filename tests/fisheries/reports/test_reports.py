import json
import os
import re
import subprocess
import sys

import pytest

from fisheries.reports import render_brief, render_report
from fisheries.reports.text import summary
from plugins.formatting import chance
from tests.fisheries import results
from tests.fisheries.results import MARKUP, Html


@pytest.fixture(scope="module")
def report():
    return render_report(results.result(), results.sections(), "Carp")


def test_the_report_opens_with_the_verdict_and_the_advice(report):
    result = results.result()
    assert Html(report).in_order(
        result["status"]["headline"],
        "Is there overfishing? Yes",
        result["advice"]["items"][0]["text"],
        result["advice"]["items"][0]["assumptions"][0],
        "Against the targets and limits",
        "Warnings",
        "Estimates",
        "Lengths measured",
        "References",
        result["snapshot_hash"],
    )


def test_an_estimate_links_to_the_analysis_that_it_is_from(report):
    table = re.search(r'<section id="estimates">.*?</table>', report, re.DOTALL)[0]
    links = set(re.findall(r'<a href="#analysis-(\w+)">(.*?)</a>', table))
    assert links
    assert links <= {(section["analysis"], section["title"]) for section in results.sections()}


def test_the_report_has_every_estimate_method_figure_and_reference(report):
    page, sections = Html(report), results.sections()
    exhibits = [exhibit for section in sections for exhibit in section["exhibits"]]
    expected = [estimate["label"] for estimate in results.result()["estimates"].values()]
    expected += [text for section in sections for text in (section["description"], *section["references"])]
    assert [text for text in expected + [each["title"] for each in exhibits] if text not in page.text] == []
    kobe_plots = 1
    assert page.values("role", "svg").count("img") == kobe_plots + sum(
        each["kind"] == "chart" for each in exhibits
    )


def test_the_report_needs_no_other_file(report):
    page = Html(report)
    addresses = (
        page.values("href") + page.values("src") + page.values("xlink:href") + re.findall(r"url\((.)", report)
    )
    assert addresses and all(address.startswith(("#", "data:")) for address in addresses)


def test_a_supplied_estimate_is_marked_with_its_source(report):
    assert "Asymptotic length, L∞ (cm) 40 – Supplied Otoliths, 2019" in Html(report).text
    assert re.search(r"L∞ +40 cm +supplied: Otoliths, 2019", summary(results.result()))
    assert "Asymptotic length, L∞ = 40 cm" in Html(render_brief(results.result(), "Carp")).text


def test_simulated_data_is_marked_at_the_top_and_on_figures(report):
    result = results.result()
    result["data"]["simulated"] = True
    assert "Simulated" not in Html(report).text
    assert Html(render_report(result, [], "Carp")).text.count("Simulated data") == 2
    assert "Simulated data" in render_brief(result, "Carp")
    assert summary(result).startswith("SIMULATED DATA.")


def test_an_unknown_status_gives_its_reason_and_judges_nothing():
    text = Html(render_report(results.unknown_result(), [], "Carp")).text
    assert "Why Only 12 fish were measured." in text and "No advice on an unknown status." in text
    assert "Do not act on them" in text and "Kobe" not in text and "chance of yes" not in text


def test_a_result_with_only_the_fixed_fields_can_be_read():
    data = {"fish": 0, "samples": 0, "first_date": None, "last_date": None, "mean_length_cm": None}
    status = {"overfishing": "unknown", "p_overfishing": None, "overfished": "unknown", "p_overfished": None}
    bare = {"data": data, "estimates": {}, "status": status, "findings": [], "seconds": {}}
    for text in (render_report(bare, [], "Carp"), render_brief(bare, "Carp"), summary(bare)):
        assert "No fish were measured." in text


def test_a_verdict_from_catch_and_effort_names_that_data():
    result = results.result(overfished_basis="biomass")
    assert "dates from" in summary(result, 500) and "Yearly catch and effort." in summary(result, 500)
    result["data"]["fish"] = 0
    assert "Data: Yearly catch and effort. No fish were measured." in summary(result, 500)


def test_users_text_stays_text():
    result, sections = results.with_markup()
    head = {"subtitle": MARKUP, "notices": [MARKUP]}
    for document in (render_report(result, sections, MARKUP, **head), render_brief(result, MARKUP, **head)):
        assert MARKUP in Html(document).text and "<script" not in document


def test_a_figure_that_cannot_be_drawn_fails_alone():
    _result, sections = results.with_markup()
    sections[0]["exhibits"][0]["panels"][0]["layers"][0]["y"] = [1, 2, 3]
    document = render_report(results.result(), sections, "Carp")
    assert "could not be drawn" in document and "−1.50" in document and "<script" not in document


def test_the_summary_gives_the_verdict_first_and_fits_the_width():
    result = results.result()
    text = summary(result, width=100)
    assert text.startswith(result["status"]["headline"])
    assert f"Is there overfishing?     YES  chance {chance(result['status']['p_overfishing'])}" in text
    assert max(map(len, text.splitlines())) <= 100


def test_the_summary_counts_the_notes_that_it_leaves_out():
    result = results.result()
    result["findings"] = [
        {"code": code, "severity": "note", "message": f"On {code}."} for code in ("unit", "b", "c")
    ]
    text = " ".join(summary(result, notes=["unit"]).split())
    assert "On unit." in text and "On b." not in text and "2 more notes" in text


def test_the_summary_shows_an_outside_plugin_s_estimates_and_no_control_characters():
    result = results.result(headline="Heavy\x1b[2J")
    girth = {"value": 12.345, "low": 11, "high": 14, "unit": "cm", "source": "girth", "label": "Girth"}
    result["estimates"]["girth_cm"] = girth
    text = summary(result)
    assert re.search(r"Girth +12.3 cm +11.0 to 14.0 +from girth", text)
    assert "Class width" not in text and "\x1b" not in text


@pytest.mark.process
def test_a_report_is_written_with_no_project_and_no_data_folder(tmp_path):
    code = (
        "import json, sys; from fisheries.reports import render_report; "
        "print(ascii(render_report(json.load(sys.stdin), [], 'Carp')))"
    )
    env = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    done = subprocess.run(
        [sys.executable, "-c", code],
        input=json.dumps(results.unknown_result()),
        env=env | {"SHOAL_HOME": str(tmp_path / "home")},
        capture_output=True,
        text=True,
        check=True,
    )
    assert "The status is unknown." in done.stdout and not (tmp_path / "home").exists()


@pytest.mark.browser
def test_the_brief_prints_on_one_page_however_many_warnings_there_are(browser):
    page = browser.new_page()
    for count in (0, 3, 30):
        result = results.result()
        result["findings"] = [
            {"code": "odd", "severity": "warning", "message": "Measure more fish. " * 14}
        ] * count
        result["data"]["simulated"] = True
        page.set_content(
            render_brief(result, "Carp of the river " * 4, subtitle="2021", notices=["Draft."] * 2)
        )
        for paper in ("A4", "Letter"):
            assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1
        assert ("more warnings are in the technical report" in page.inner_text("main")) or count < 30
    page.close()


@pytest.mark.browser
def test_nothing_in_the_printed_report_is_wider_than_the_paper(browser, report):
    page = browser.new_page(viewport={"width": 680, "height": 1000})  # A4, less its margins
    page.emulate_media(media="print")
    page.set_content(report)
    assert page.evaluate("document.documentElement.scrollWidth") == 680
    page.close()
