import datetime as dt
import io
from urllib.parse import urlsplit

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fisheries.assessments.models import Assessment, PublishedEstimate, State
from fisheries.assessments.pages import trend
from fisheries.assessments.pages.versions import Version, with_results
from fisheries.surveys.models import Site
from tests.fisheries import results
from tests.fisheries.results import MARKUP, Html


def add_study(stock, **fields):
    figures = {"citation": "Survey of 1999", "length_unit": "mm", "linf": 500, "k": 0.4}
    return PublishedEstimate.objects.create(species=stock.species, **figures | fields)


def test_the_stock_page_goes_from_the_answer_to_the_analyses(add_stock, add_version, policymaker):
    stock = add_stock()
    add_version(stock, 2019, headline="The earlier verdict.")
    add_version(stock, 2020, headline="The latest verdict.")
    add_study(stock)
    page = Html(policymaker.get(stock.get_absolute_url()))
    assert "The earlier verdict." not in page.text
    assert page.in_order(
        "The latest verdict.",
        "How sure",
        "On what data",
        "What to do",
        "Against the targets and limits",
        "The trend",
        "Kobe plot",
        "Warnings",
        "Survey of 1999 50.0 0.400 3.00",  # cm from mm, and φ′ = log 0.4 + 2·log 50
        "Lengths measured",
    )
    assert set(page.values("loading", "img")) == {"lazy"}


def test_every_figure_and_table_on_the_page_downloads(add_stock, add_version, policymaker):
    stock = add_stock()
    for year in (2019, 2020):
        add_version(stock, year)
    add_study(stock)
    starts = {"svg": b"<svg", "png": b"\x89PNG", "csv": b"\xef\xbb\xbf", "xlsx": b"PK"}
    links = [
        link
        for link in Html(policymaker.get(stock.get_absolute_url())).values("href")
        if "/exhibits/" in link
    ]
    for link in links:
        response = policymaker.get(link)
        assert response.content.startswith(starts[urlsplit(link).path.rsplit(".")[-1]]), link
        assert response["Cache-Control"] == "private, max-age=604800", link
    assert {urlsplit(link).path.split("/")[-1] for link in links} >= {
        *("trend.svg", "kobe.png", "growth.svg", "samples.png"),
        *("periods.csv", "published.xlsx", "estimates.csv", "indicators.xlsx", "table.csv"),
    }


def test_a_figure_is_not_sent_twice_and_a_wrong_name_is_not_found(add_stock, add_version, manager):
    base = add_version(add_stock()).get_absolute_url() + "exhibits/"
    first = manager.get(base + "spr/curve.svg")
    assert manager.get(base + "spr/curve.svg", headers={"If-None-Match": first["ETag"]}).status_code == 304
    assert manager.get(base + "spr/curve.svg?narrow=1").content != first.content
    for wrong in ("spr/curve.csv", "spr/other.svg", "other/curve.svg", "estimates.png", "growth.svg"):
        assert manager.get(base + wrong).status_code == 404


def test_a_policymaker_gets_nothing_of_a_draft_that_a_manager_has_opened(
    add_stock, add_version, manager, policymaker
):
    stock = add_stock(notes="Spawns at the third weir.")
    stock.sites.add(Site.objects.create(name="Weir", latitude=12.3456, longitude=76.5432))
    published, draft = add_version(stock, 2020), add_version(stock, 2021, State.DRAFT)
    for tail in ("", "brief/", "what-if/", "exhibits/estimates.csv", "exhibits/lengths/table.csv"):
        assert manager.get(draft.get_absolute_url() + tail).status_code == 200
        assert policymaker.get(draft.get_absolute_url() + tail).status_code == 404
    assert "newer work" in Html(manager.get(stock.get_absolute_url())).text
    assert b"2021,Yes" in manager.get(f"{stock.get_absolute_url()}exhibits/periods.csv").content
    assert policymaker.get(f"{stock.get_absolute_url()}exhibits/periods.csv").status_code == 404
    for path in (stock.get_absolute_url(), published.get_absolute_url()):
        source = policymaker.get(path).content.decode()
        assert not [
            word
            for word in ("newer work", "Draft", "12.3456", "76.5432", "third weir", "/package")
            if word in source
        ]


def test_each_role_is_offered_its_own_actions(add_stock, add_version, users, client_for):
    stock = add_stock()
    add_version(stock)
    for user, may_run in ((users.analyst, True), (users.policymaker, False), (users.manager, False)):
        links = Html(client_for(user).get(stock.get_absolute_url())).values("href")
        assert (f"{stock.get_absolute_url()}run/" in links) == may_run


@pytest.mark.parametrize(
    ("state", "words"),
    [(State.DRAFT, "is a draft"), (State.SUPERSEDED, "has replaced"), (State.WITHDRAWN, "Do not rely on it")],
)
def test_a_printed_version_says_when_it_is_not_in_force(add_stock, add_version, manager, state, words):
    version = add_version(
        add_stock(), state=state, result=results.unknown_result(), sections=results.with_markup()[1]
    )
    for kind in ("brief/", "report/"):
        assert words in manager.get(version.get_absolute_url() + kind).content.decode()


def test_a_version_with_no_result_leads_to_its_progress(add_stock, manager):
    day = dt.date(2020, 1, 1)
    queued = Assessment.objects.create(stock=add_stock(), version=1, period_start=day, period_end=day)
    assert manager.get(queued.get_absolute_url())["Location"] == f"{queued.get_absolute_url()}progress/"
    assert "no assessment in force" in Html(manager.get(queued.stock.get_absolute_url())).text


def test_the_trend_leaves_a_gap_for_an_unknown_year_and_marks_a_draft(add_stock, add_version):
    stock = add_stock()
    versions = [
        add_version(stock, 2018, fishing_ratio={"value": 0.5, "low": 0.4, "high": 0.6}),
        add_version(stock, 2019, result=results.unknown_result()),
        add_version(stock, 2020, State.DRAFT, fishing_ratio={"value": 2, "low": None, "high": None}),
    ]
    periods = with_results([Version.of(version) for version in versions])
    line, published, draft, _target = trend.exhibits(periods[0][0], periods)[0].panels[0].layers
    assert (line.x, line.y) == ([2018, 2019, 2020], [0.5, None, 2])
    assert (published.x, published.low, published.high, published.hollow) == ([2018], [0.4], [0.6], False)
    assert (draft.x, draft.hollow) == ([2020], True)


def test_the_stock_page_s_queries_do_not_grow_with_its_years(add_stock, add_version, manager):
    stock, counts = add_stock(), []
    for years in ([2009, 2010], range(2011, 2018)):
        for year in years:
            add_version(stock, year)
            add_study(stock, period=str(year))
        with CaptureQueriesContext(connection) as captured:
            assert manager.get(stock.get_absolute_url()).status_code == 200
        counts.append(len(captured))
    assert counts[0] == counts[1]


@pytest.fixture
def marked_up(add_stock, add_version):
    stock = add_stock(f"{MARKUP}\r\nX-Odd: 1", MARKUP, region=MARKUP, notes=MARKUP)
    add_study(stock, citation=MARKUP, place=MARKUP)
    add_version(add_stock())
    result, sections = results.with_markup()
    return add_version(stock, result=result, sections=sections)


def test_users_text_stays_text_in_pages_and_figures(marked_up, manager):
    version = marked_up.get_absolute_url()
    pages = [
        "/",
        marked_up.stock.get_absolute_url(),
        version,
        *(version + tail for tail in ("brief/", "report/", "what-if/")),
    ]
    for path in (*pages, version + "exhibits/odd/chart.svg"):
        page = Html(manager.get(path))
        assert MARKUP in page.text and not page.has_inline_script, path
    kobe = Html(manager.get("/exhibits/kobe.svg"))
    assert "<script>" in kobe.text and not kobe.has_inline_script


def test_users_text_stays_text_in_headers_csv_and_xlsx(marked_up, manager):
    base = marked_up.get_absolute_url() + "exhibits/odd/table"
    response = manager.get(f"{base}.csv")
    assert (
        response["Content-Disposition"]
        == 'attachment; filename="scriptalertxscriptamp-x-odd-1-v1-odd-table.csv"'
    )
    assert response.content.decode().splitlines()[1] == "\"'" + MARKUP.replace('"', '""') + '",-1.5'
    for path in (f"{base}.xlsx", "/exhibits/stocks.xlsx"):
        sheet = openpyxl.load_workbook(io.BytesIO(manager.get(path).content)).active
        assert {cell.data_type for row in sheet for cell in row if cell.value == MARKUP} == {"s"}


def test_a_download_of_simulated_data_says_so(add_stock, add_version, manager):
    result = results.result()
    result["data"]["simulated"] = True
    base = add_version(add_stock(), result=result).get_absolute_url()
    assert b"Simulated data" in manager.get(f"{base}exhibits/spr/curve.svg").content
    assert "simulated" in manager.get(f"{base}exhibits/estimates.csv")["Content-Disposition"]
