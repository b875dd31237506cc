"""The length table: classes, samples and their weights."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plugins import pipeline
from plugins.builtin.lengths import Lengths
from plugins.registry import Registry
from plugins.request import Request
from plugins.snapshot import Snapshot
from tests.steady import exhibit
from tests.support import assess, codes, mrigala, table_snapshot


def built(snapshot, **options):
    request = Request(draws=0, options={"lengths": options})
    return pipeline.run(snapshot, request, registry=Registry.of([Lengths()]))


def measured(lengths_cm, date="2021-01-15", **columns):
    return pd.DataFrame({"date": date, "length_cm": lengths_cm, **columns})


def test_a_table_keeps_its_own_classes():
    lfq = built(mrigala()).context.lfq
    assert lfq.mids_cm.tolist() == [13, 18, 23, 28, 33, 38]
    assert lfq.counts[:, 0].tolist() == [4, 79, 20, 0, 0, 0]


def test_regrouping_by_a_multiple_adds_whole_classes():
    result = built(mrigala(), class_width_cm=10)
    assert result.context.lfq.counts.sum(axis=1).tolist() == [4 + 221, 316 + 76, 87 + 16]
    assert not codes(result)


def test_regrouping_across_class_limits_keeps_the_fish_and_warns():
    result = built(mrigala(), class_width_cm=3)
    assert result.context.lfq.fish == pytest.approx(720)
    assert codes(result) == {"classes-split"}


def test_the_default_width_is_wangs_rule_in_whole_measuring_steps():
    # 0.23 · 35^0.6 = 1.94 cm
    context = built(Snapshot(measured(np.arange(10, 35.1, 0.5)))).context
    assert context["class_width_cm"] == 2


def test_classes_that_cut_across_the_measuring_step_are_warned_of():
    assert "class-width-off-step" in codes(built(Snapshot(measured(np.arange(10.0, 60))), class_width_cm=1.5))


@given(st.lists(st.integers(1, 3000), min_size=1, max_size=60))
def test_every_fish_falls_in_the_class_that_holds_its_length(millimetres):
    lengths = np.array(millimetres) / 10
    lfq = built(Snapshot(measured(lengths))).context.lfq
    limits = zip(lfq.edges_cm[:-1], lfq.edges_cm[1:], strict=True)
    assert lfq.counts[:, 0].tolist() == [np.sum((low <= lengths) & (lengths < high)) for low, high in limits]
    assert lfq.fish == len(lengths)


def test_a_month_with_no_fish_is_dropped_and_named():
    result = built(table_snapshot([10, 12], [[50, 0, 70], [60, 0, 80]]))
    assert [date.month for date in result.context.lfq.dates] == [1, 3]
    assert "2020-02-15" in result.context.findings[0].message


def test_undated_fish_are_left_out_and_counted():
    result = built(Snapshot(measured([10.0, 12, 14], ["2021-01-15", None, None])))
    assert result.context.lfq.fish == 1
    assert "2 fish" in result.context.findings[0].message
    assert "no-dates" in codes(built(Snapshot(measured([10.0], None))))


def test_thin_dates_are_pooled_by_month_and_years_merge_on_request():
    fish = measured([10.0, 11, 12, 13], ["2020-01-05", "2020-01-25", "2020-02-10", "2021-02-10"])
    assert built(Snapshot(fish)).context.lfq.counts.sum(axis=0).tolist() == [2, 1, 1]
    assert built(Snapshot(fish), pool="date").context.lfq.counts.sum(axis=0).tolist() == [1, 1, 1, 1]
    assert built(Snapshot(fish), merge_years=True).context.lfq.counts.sum(axis=0).tolist() == [2, 2]


def test_months_weigh_the_same_unless_their_landings_are_known():
    snapshot = table_snapshot([10, 20], [[900, 0], [0, 100]])

    def pooled(snapshot, **options):
        context = built(snapshot, **options).context
        return context.products["pooled"](context.lfq)

    assert pooled(snapshot) == pytest.approx([500, 500])
    assert pooled(snapshot, weighting="fish") == pytest.approx([900, 100])
    # A kilogram of 10 cm fish holds eight times as many as one of 20 cm fish.
    landings = pd.DataFrame({"year": 2020, "month": [1, 2], "catch_kg": [50.0, 100.0]})
    assert pooled(Snapshot(snapshot.fish, landings=landings)) == pytest.approx([800, 200])


def test_resampling_surveys_shows_the_doubt_that_resampling_fish_would_hide():
    """Eight hauls of one size each: the mean's error is that of 8 values, not of 800 fish."""
    sizes = np.arange(10.0, 26, 2)
    context = built(Snapshot(measured(sizes, survey=list("abcdefgh"), count=100.0)), class_width_cm=2).context
    tables = [context.resampled_lfq(draw) for draw in range(500)]
    means = [np.average(table.mids_cm, weights=table.counts[:, 0]) for table in tables]
    assert np.std(means) == pytest.approx(sizes.std() / np.sqrt(8), rel=0.12)


def raised(name, landings, fix=None, **options):
    """January's 900 fish weigh 10 g each, and February's 100 weigh 80 g."""
    snapshot = Snapshot(table_snapshot([10, 20], [[900, 0], [0, 100]]).fish, landings=pd.DataFrame(landings))
    given = {"a": 0.01, "b": 3} | (fix or {})
    result = assess(snapshot, given, options={"lengths": options}, skip=("elefan",), exhibits=["lengths"])
    return [row[1:] for row in exhibit(result, "lengths", name).rows]


def test_each_sample_is_raised_to_its_months_landings():
    landings = {"year": 2020, "month": [1, 1, 2], "gear": ["net", "line", "net"], "catch_kg": [40, 50, 160]}
    assert raised("raised", landings) == [[9000, 0], [0, 2000]]


def test_a_quarters_sample_is_raised_to_the_landings_of_all_three_months():
    landings = {"year": 2020, "month": [1, 2, 3], "catch_kg": [90, 60, 20]}
    assert raised("raised", landings, pool="quarter") == [[9000], [1000]]


def test_the_pooled_lengths_are_raised_to_a_years_landings():
    """Months weigh the same, so the catch holds as many small fish as large."""
    assert raised("raised-year", {}, {"catch_kg": 900}) == [[10_000, 100], [10_000, 800]]


def test_weighting_by_landings_that_miss_a_month_falls_back_and_warns():
    landings = pd.DataFrame({"year": [2020], "month": 1, "catch_kg": 50.0})
    snapshot = Snapshot(table_snapshot([10, 20], [[900, 0], [0, 100]]).fish, landings=landings)
    assert "landings-weights-missing" in codes(built(snapshot, weighting="landings"))
