import datetime as dt
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyses.arrays import CannotEstimate
from analyses.elefan.pilot import Pilot
from analyses.elefan.scoring import Curve, explained_peaks, restructure, score
from analyses.elefan.search import Bounds, refit, response_surface, search
from analyses.lengths import LengthFrequency
from tests.growth_data import cohorts, public_table
from tests.support import monthly

NEW_YEAR = (dt.date(2020, 1, 1),)


def test_restructuring_and_all_480_scores_match_tropfishr(shared):
    compared = 0
    for case in json.loads((shared / "reference" / "elefan.json").read_text())["cases"]:
        table = restructure(public_table(shared / case["file"]), case["moving_average"])
        curves = np.array(case["curves"])
        if "restructured" in case:
            assert table.values == pytest.approx(np.array(case["restructured"]), abs=1e-7)
        assert table.asp == pytest.approx(case["asp"])
        assert explained_peaks(table, curves[:, :5]) == pytest.approx(curves[:, 5], abs=1e-8)
        assert score(table, curves[:, :5]) == pytest.approx(curves[:, 6], rel=1e-8)
        compared += len(curves)
    assert compared == 480


def test_restructuring_and_score_match_a_sum_by_hand():
    # Over their moving averages, 1, 4, 1 are 0.6, 2, 0.6: that is −7/16, 7/8, −7/16 about their mean.
    # The last becomes 0, and the first is then scaled to balance the peak.
    table = restructure(LengthFrequency.from_mids([10, 20, 30], NEW_YEAR, [1, 4, 1]), 3)
    assert table.values.ravel() == pytest.approx([-7 / 8, 7 / 8, 0])
    # Half a year old, with L∞ 40: 21 cm at K 1.5, and next year 36 cm, which is beyond the table.
    assert score(table, Curve(40, 1.5, 0.5)) == pytest.approx(1)
    # At K 0.5 the cohorts are 9, 21 and 29 cm: the trough cancels the peak.
    assert score(table, Curve(40, 0.5, 0.5)) == pytest.approx(0.1)


def test_a_peak_hit_twice_counts_once_and_a_life_span_drops_old_cohorts():
    lfq = LengthFrequency.from_mids([10, 20, 30], NEW_YEAR, [1, 4, 1])
    crowded = Curve(24, 3, 0.5)  # 18.6 and 23.7 cm
    assert score(restructure(lfq, 3, life_span=5), crowded) == pytest.approx(1)
    assert score(restructure(lfq, 3, life_span=0.4), crowded) == pytest.approx(0.1)


def test_an_empty_sample_is_dropped_and_a_table_without_peaks_is_refused():
    lfq = LengthFrequency.from_mids([10, 20, 30], tuple(monthly(2)), [[0, 1], [0, 4], [0, 1]])
    assert restructure(lfq, 3).values.shape == (3, 1)
    with pytest.raises(CannotEstimate, match="No sample has a peak"):
        restructure(LengthFrequency.from_mids([10, 20], NEW_YEAR, [0, 7]))


@given(
    seed=st.integers(0, 999),
    k=st.floats(0.05, 8),
    c=st.sampled_from([0.0, 0.4, 1.0]),
    life_span=st.sampled_from([None, 0.6, 3.3]),
)
def test_the_sweep_finds_what_scoring_every_anchor_finds(seed, k, c, life_span):
    rng = np.random.default_rng(seed)
    edges = np.cumsum(rng.uniform(0.5, 3, 21))
    table = restructure(LengthFrequency(edges, tuple(monthly(7)), rng.poisson(4, (20, 7))), 5, life_span)
    linf_cm, ts = rng.uniform(20, 50), rng.random()
    # The sweep's anchors are even on the clock of growth, so find the dates at which it reads them.
    dates = np.linspace(-1, 2, 300_001)
    clock = dates + c / (2 * np.pi) * np.sin(2 * np.pi * (dates - ts))
    anchors = np.interp(0.001 + np.arange(256) / 256, clock, dates) % 1
    plain = score(table, [Curve(linf_cm, k, anchor, c, ts) for anchor in anchors]).max()
    assert response_surface(table, np.array([linf_cm]), np.array([k]), c, ts).item() == pytest.approx(plain)


@pytest.mark.parametrize(
    ("name", "linf", "k", "best_known"),
    [
        ("alba", (8, 16), (0.1, 5), 0.4102),
        ("synLFQ7", (100, 150), (0.05, 1), 0.3009),
        ("synLFQ5", (60, 110), (0.1, 1.5), 0.3125),
    ],
)
def test_the_search_reaches_the_best_known_rn_on_nine_seeds_of_ten(shared, name, linf, k, best_known):
    table = restructure(public_table(shared / "data" / f"{name}.csv"))
    found = [search(table, Bounds.of(linf, k), seed)[0].rn for seed in range(10)]
    assert sum(round(rn, 4) >= best_known for rn in found) >= 9


def test_the_search_recovers_seasonal_growth():
    table = restructure(cohorts(c=0.8, ts=0.6, classes=100), 9)
    best = search(table, Bounds.of((40, 60), (0.25, 1), seasonal=True))[0]
    assert best.curve[:2] == pytest.approx((50, 0.5), rel=0.06)
    assert (best.curve.c, best.curve.ts) == pytest.approx((0.8, 0.6), abs=0.12)
    assert best.rn > search(table, Bounds.of((40, 60), (0.25, 1)))[0].rn


@pytest.mark.parametrize(
    "held", [{"linf_cm": 50}, {"k": 0.5}, {"t_anchor": 0.3}, {"linf_cm": 50, "k": 0.5}, {"c": 0.5}]
)
def test_held_parameters_stay_while_the_rest_are_found(held):
    table = restructure(cohorts(c=held.get("c", 0), ts=0.6, classes=100), 9)
    bounds = Bounds.of((40, 60), (0.25, 1)).holding(**held)
    for curve in (search(table, bounds)[0].curve, refit(table, bounds, np.random.default_rng(1))):
        assert {name: getattr(curve, name) for name in held} == held
        assert curve[:3] == pytest.approx((50, 0.5, 0.3), rel=0.12)


def test_rivals_lie_at_other_k_and_score_less():
    best, *rivals = search(restructure(cohorts()), Bounds.of((40, 60), (0.05, 5)))
    assert rivals
    assert all(abs(np.log(rival.curve.k / best.curve.k)) > 0.3 and rival.rn <= best.rn for rival in rivals)


@pytest.mark.parametrize(("linf_cm", "k"), [(120, 0.12), (50, 0.5), (12, 2)])
def test_the_pilot_finds_k_from_the_movement_of_the_peaks(linf_cm, k):
    lfq = cohorts(linf_cm, k, z=1.5 * k)
    assert Pilot.for_table(lfq).choose(lfq) == pytest.approx((linf_cm, k), rel=0.3)
