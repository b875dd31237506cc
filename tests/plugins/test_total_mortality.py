"""The optional estimators of Z, and Rikhter and Efanov's M."""

import json

import numpy as np
import pytest

from analyses.growth import length_at_age
from analyses.lengths import decimal_year
from analyses.natural_mortality import rikhter_efanov
from tests.steady import (
    EDGES_CM,
    GROWTH,
    LINF_CM,
    F,
    K,
    M,
    catch_at_length,
    exhibit,
    finding,
    steady_snapshot,
    with_growth,
)
from tests.support import assess, codes, monthly, table_snapshot

ROUTINES = ("beverton_holt", "ault_ehrhardt", "jones_van_zalinge", "seasonal_catch_curve")


def test_beverton_holt_matches_tropfishr_on_synlfq2(shared):
    case = json.loads((shared / "reference" / "classic.json").read_text())["beverton_holt_z"]["synLFQ2"]
    snapshot = table_snapshot(case["mid_length_cm"], case["catch"])
    options = {"beverton_holt": {"first_length_cm": case["mid_length_cm"][0]}}
    result = with_growth(snapshot, {name: case[name] for name in GROWTH}, options=options, exhibits=True)
    assert result.context["z_beverton_holt"] == pytest.approx(case["expected"]["Z"], rel=1e-7)
    caption = exhibit(result, "beverton_holt", "lengths").caption
    assert f"L′ = {case['expected']['Lprime']} cm" in caption
    assert f"average {case['expected']['Lmean']:.1f} cm" in caption


@pytest.fixture(scope="module")
def steady():
    return with_growth(steady_snapshot(), {"m": M}, run=ROUTINES, draws=40, exhibits=True)


@pytest.mark.parametrize("routine", ROUTINES)
def test_each_routine_recovers_the_z_of_a_steady_stock(steady, routine):
    estimate = steady.to_json()["estimates"][f"z_{routine}"]
    assert estimate["value"] == pytest.approx(M + F, rel=0.02)
    assert estimate["low"] < M + F < estimate["high"]
    assert [section.exhibits[0].kind for section in steady.sections if section.analysis == routine] == [
        "chart"
    ]


def test_they_are_second_opinions_unless_asked_to_feed_the_chain(steady):
    assert steady.context.source("z") == "mortality"
    rows = {row["method"]: row for row in steady.published["agreement"]}
    assert rows["Per recruit"]["estimate"] == "spr"
    for method in ("Beverton–Holt", "Ault–Ehrhardt", "Jones–van Zalinge", "Seasonal catch curve"):
        assert rows[method]["value"] == pytest.approx(F / M, rel=0.04)


@pytest.mark.parametrize("routine", ROUTINES)
def test_a_routine_that_feeds_the_chain_sets_z_and_f(routine):
    context = with_growth(steady_snapshot(), {"m": M}, options={routine: {"use_in_chain": True}}).context
    assert context.source("z") == routine
    assert context["f"] == context[f"z_{routine}"] - M


def test_feeding_the_chain_says_so_when_z_is_already_settled():
    result = with_growth(steady_snapshot(), {"z": 2}, options={"beverton_holt": {"use_in_chain": True}})
    assert result.context["z"] == 2
    assert "supplied" in finding(result, "z-routine-unused").message


def test_ault_ehrhardt_allows_for_large_fish_that_leave_and_beverton_holt_does_not():
    counts = np.where(EDGES_CM[1:] <= 34, catch_at_length(), 0)
    context = with_growth(steady_snapshot(counts), run=ROUTINES[:2]).context
    assert context["z_ault_ehrhardt"] == pytest.approx(M + F, rel=0.03)
    assert context["z_beverton_holt"] > 1.3 * (M + F)


def test_the_seasonal_catch_curve_recovers_z_where_the_ordinary_one_is_misled():
    """One pulse of recruits a year, whose growth stops each winter."""
    growth, z = {"linf_cm": 30.0, "k": 1.0, "c": 1.0, "ts": 0.5}, 2.5
    edges, dates = np.arange(0, 30.1, 0.25), monthly(12)
    births = np.add.outer(np.arange(2010, 2021), np.linspace(0.6, 0.9, 1000)).ravel()
    columns = []
    for now in map(decimal_year, dates):
        born = births[births < now]
        lengths = length_at_age(now, 30, 1, born, 1, 0.5)
        columns.append(np.histogram(lengths, edges, weights=1000 * np.exp(-z * (now - born)))[0])
    limits = {"first_length_cm": 12, "last_length_cm": 26}
    options = {"seasonal_catch_curve": limits, "mortality": limits, "lengths": {"weighting": "fish"}}
    result = with_growth(table_snapshot(edges[1:] - 0.125, np.array(columns).T), growth, options=options)
    seasonal, ordinary = (result.context[name] for name in ("z_seasonal_catch_curve", "z_catch_curve"))
    assert seasonal == pytest.approx(z, rel=0.03)
    assert ordinary < 0.92 * z


def test_with_no_seasons_it_is_the_ordinary_curve_and_says_so(steady):
    assert steady.context["z_seasonal_catch_curve"] == pytest.approx(steady.context["z_catch_curve"])
    assert "growth-not-seasonal" in codes(steady)


def test_fish_that_are_all_longer_than_linf_give_a_reason_and_no_z():
    result = with_growth(steady_snapshot(), {"linf_cm": 5}, run=ROUTINES)
    assert {f"{routine.replace('_', '-')}-no-z" for routine in ROUTINES} <= codes(result)


def test_rikhter_efanov_matches_tropfishr_and_is_never_negative():
    assert rikhter_efanov(3) == pytest.approx(0.535, abs=5e-4)  # M_empirical(tm50 = 3)
    assert np.isnan(rikhter_efanov(30))


def test_rikhter_efanov_takes_the_age_at_maturity_or_finds_it_from_the_length():
    chosen = {"mortality": {"m_estimator": "rikhter_efanov"}}
    by_length = {"lm_cm": LINF_CM * (1 - np.exp(-K * 3.5)), "t0": -0.5}
    for given in ({"tm": 3}, by_length):
        assert with_growth(steady_snapshot(), given, options=chosen).context["m"] == pytest.approx(
            0.535, abs=5e-4
        )
    assert "m-estimator-unavailable" in codes(assess(steady_snapshot(), GROWTH | {"tm": 30}, options=chosen))


def test_a_guessed_length_at_maturity_gives_no_m_unasked():
    assert not with_growth(steady_snapshot()).context.has("m_rikhter_efanov")
    assert with_growth(steady_snapshot(), {"lm_cm": 25}).context.has("m_rikhter_efanov")
