import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fisheries.assessments.models import Assessment, State, Stock
from fisheries.assessments.pages.memory import Memory
from fisheries.assessments.pages.standings import measures
from tests.fisheries import results
from tests.fisheries.results import Html


def ratio(value):
    return {"value": value, "low": None, "high": None}


def listed(client, query=""):
    rows = csv.DictReader(io.StringIO(client.get(f"/exhibits/stocks.csv{query}").content.decode("utf-8-sig")))
    return {row["name"]: row for row in rows}


def test_stocks_are_sorted_by_concern(add_stock, add_version, manager):
    expected = [
        ("G both", "yes", "yes", 1.5),
        ("F heavier", "yes", "no", 3.0),
        ("E heavy", "yes", "no", 2.0),
        ("D doubtful", "no", "uncertain", 0.5),
        ("C unknown", "unknown", "unknown", None),
        ("A sound", "no", "no", 0.5),
    ]
    for name, overfishing, overfished, fishing in reversed(expected):
        add_version(
            add_stock(name),
            overfishing=overfishing,
            overfished=overfished,
            fishing_ratio=fishing and ratio(fishing),
        )
    add_stock("B never assessed")
    page = Html(manager.get("/"))
    assert page.in_order(*sorted([row[0] for row in expected] + ["B never assessed"], reverse=True))
    assert "3 Need action 1 Uncertain 2 Unknown 1 Within bounds" in page.text


def test_filters_narrow_the_list_and_its_download(add_stock, add_version, manager):
    add_version(add_stock("North carp", region="North & hills"))
    add_stock("South carp", region="South")
    add_stock("North perch", "Perca fluviatilis", region="North & hills")
    for query, names in {
        "?region=North+%26+hills": {"North carp", "North perch"},
        "?species=Cyprinus+carpio": {"North carp", "South carp"},
        "?region=South&species=Perca+fluviatilis": set(),
        "?concern=yes&page=x": {"North carp"},
    }.items():
        text = Html(manager.get(f"/{query}")).text
        assert {stock.name for stock in Stock.objects.all() if stock.name in text} == names
        assert set(listed(manager, query)) == names


def test_the_latest_published_period_speaks_for_a_stock(add_stock, add_version, manager):
    stock = add_stock()
    latest = add_version(stock, 2021)
    add_version(stock, 2020)
    add_version(stock, 2022, State.DRAFT)
    assert listed(manager)["Carp"]["version"] == str(latest.version)
    assert Assessment.objects.current().get() == latest


def test_a_policymaker_sees_only_what_is_published(add_stock, add_version, manager, policymaker):
    add_version(add_stock("Public"))
    add_version(add_stock("Drafted"), state=State.DRAFT)
    add_version(add_stock("Recalled"), state=State.WITHDRAWN)
    assert "Not published" in Html(manager.get("/")).text
    assert "Drafted" not in Html(policymaker.get("/")).text
    assert {name: row["overfishing"] for name, row in listed(policymaker).items()} == {
        "Public": "yes",
        "Recalled": "unknown",
    }


def test_a_change_shows_at_once_on_pages_already_rendered(add_stock, add_version, policymaker):
    stock = add_stock()
    add_version(stock, headline="Old news.")

    def seen(words):
        return [words in Html(policymaker.get(path)).text for path in ("/", stock.get_absolute_url())]

    assert seen("Out of date") == [False, False]
    Assessment.objects.update(out_of_date=True)
    assert seen("Out of date") == [True, True]
    Stock.objects.update(name="Renamed")
    assert seen("Renamed") == [True, True]
    Assessment.objects.update(state=State.WITHDRAWN)
    assert seen("assessment in force") == [True, True] and seen("Old news.") == [False, False]


def test_queries_do_not_grow_with_the_stocks_and_the_list_has_pages(add_stock, add_version, manager):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert manager.get("/").status_code == 200
        return len(captured)

    add_version(add_stock("Stock 00"))
    with_one = queries()
    for number in range(1, 30):
        add_version(add_stock(f"Stock {number:02}", region="North"))
    assert queries() == with_one
    first = Html(manager.get("/?region=North"))
    assert "Stock 25" in first.text and "Stock 26" not in first.text
    assert "?region=North&page=2" in first.values("href")
    assert "Stock 26" in Html(manager.get("/?region=North&page=2")).text


def test_a_row_s_limits_are_placed_as_multiples_of_the_target():
    rows = [
        {"name": "f_over_m", "role": "target", "bad_when": "above", "value": 2.0, "reference": 1.0},
        {"name": "f_max", "role": "limit", "bad_when": "above", "value": 0.8, "reference": 0.6},
    ]
    fishing, stock = measures(results.result(indicators=rows, fishing_ratio=ratio(2.0)))
    # M is 0.4, so Fmax is 1.5 times the target: the middle of a bar that ends at 3. SPR's is 0.2/0.4.
    assert [tick.x for tick in fishing.gauge.ticks] == ["34.0%", "50.0%"]
    assert [tick.x for tick in stock.gauge.ticks] == ["34.0%", "18.0%"]


def test_memory_forgets_what_was_used_longest_ago():
    memory = Memory(most_bytes=2500)
    for key in "abac":
        memory.get(key, lambda: "x" * 1000)
    assert memory.get("a", pytest.fail) == "x" * 1000
    assert memory.get("b", lambda: "made again") == "made again"
