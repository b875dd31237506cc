import pytest

from fisheries.reports.gauges import Point, gauge
from fisheries.reports.kobe import kobe_chart
from fisheries.reports.tables import grids
from fisheries.reports.words import data_in_words, side_badge
from plugins.exhibits import Table
from tests.fisheries import results


def test_a_gauge_is_to_scale_and_shades_the_bad_side():
    bar = gauge(0.25, [Point(0.5, "target", "below"), Point(0.75, "limit", "above")], 0, 0.5, end=1)
    assert (bar.track, bar.x, bar.interval) == (("2.0%", "96.0%"), "26.0%", ("2.0%", "48.0%"))
    assert [tick.beyond for tick in bar.ticks] == [("2.0%", "48.0%"), ("74.0%", "24.0%")]
    assert not bar.runs_over


def test_a_huge_interval_runs_off_the_gauge_and_leaves_the_target_in_view():
    bar = gauge(1, [Point(1, "target", "above")], 0.5, 1e6)
    assert bar.runs_over and not bar.value_runs_over and float(bar.x[:-1]) > 30


@pytest.mark.parametrize(
    ("answer", "bad_when", "badge"),
    [
        ("yes", "below", ("Below", "bad")),
        ("no", "below", ("Above", "good")),
        ("no", "above", ("Below", "good")),
    ],
)
def test_the_side_of_a_point_is_told_in_words(answer, bad_when, badge):
    assert side_badge(answer, bad_when) == badge


def test_a_single_sample_is_not_a_span():
    data = {"fish": 1200, "samples": 1, "first_date": "2020-03-05", "last_date": "2020-03-05"}
    assert data_in_words(data) == "1,200 fish, measured on 5 Mar 2020."


def test_cells_keep_years_whole_and_round_measures():
    table = Table(name="t", title="", columns=list("abcde"), rows=[[2021, 12000, 0.12345, True]])
    assert grids(table)[0].rows == [["2021", "12,000", "0.123", "Yes", "–"]]


def test_a_wide_table_is_split_and_each_part_keeps_the_first_column():
    table = Table(name="t", title="", columns=list("abcdef"), rows=[list("ABCDEF")])
    parts = grids(table, most_columns=4)
    assert [("".join(part.head), "".join(part.rows[0])) for part in parts] == [
        ("abcd", "ABCD"),
        ("aef", "AEF"),
    ]


@pytest.mark.parametrize(("basis", "limit"), [("spr", 0.2 / 0.4), ("biomass", 0.8)])
def test_the_kobe_plot_calls_a_stock_overfished_below_its_limit_not_its_target(basis, limit):
    ratios = {
        "stock_ratio": {"value": 0.9, "low": None, "high": None},
        "fishing_ratio": {"value": 7, "low": None, "high": None},
    }
    panel = kobe_chart(results.result(overfished_basis=basis, **ratios)).panels[0]
    regions = {layer.text: layer for layer in panel.layers if layer.kind == "region"}
    assert regions["Overfished"].x == (0, limit) and regions["Overfishing"].y[0] == 1
    assert [(layer.x, layer.y) for layer in panel.layers if layer.kind == "points"] == [([0.9], [7])]
    assert panel.y_range[1] > 7
