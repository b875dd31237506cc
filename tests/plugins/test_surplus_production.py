"""Surplus production, from the landings to the verdict."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analyses.production.dynamic import Assumptions, fit_dynamic
from analyses.production.simulation import simulate_series
from analyses.production.tempering import sample_posterior
from plugins.builtin._catch_and_effort import yearly_series
from plugins.findings import InputError
from plugins.snapshot import Snapshot
from tests.steady import M, finding, steady_snapshot, with_growth
from tests.support import assess, codes, shoal_json

DOWN_AND_UP = np.interp(np.arange(20), [0, 7, 13, 19], [0.3, 1.9, 0.6, 0.5])
DOWN_UP_AND_DOWN = np.interp(np.arange(20), [0, 5, 8, 11, 14, 19], [0.3, 2, 0.4, 0.4, 1.7, 1.7])


def simulated(history, **stock):
    return simulate_series(history, np.random.default_rng(1), fmsy=0.35, effort_error=0.1, **stock)


def landings(series, last_year=2020):
    years = last_year + 1 + np.arange(-series.catch_kg.size, 0)
    return pd.DataFrame({"year": years, "catch_kg": series.catch_kg, "effort": series.effort})


def test_the_equilibrium_curves_match_tropfishr_on_the_java_trawl_fishery(shared):
    reference = json.loads((shared / "reference" / "classic.json").read_text())
    case = reference["equilibrium_production"]["java_trawl"]
    rows = {
        "year": case["year"],
        "catch_kg": 1e6 * np.array(case["yield_kt"]),
        "effort": case["effort_vessels"],
    }
    result = assess(Snapshot(landings=pd.DataFrame(rows)))
    for shape in ("Schaefer", "Fox"):
        found = result.context[f"{shape.lower()}_msy_kg"] / 1e6, result.context[f"{shape.lower()}_effort_msy"]
        assert found == pytest.approx((case["expected"][f"{shape}_MSY"], case["expected"][f"{shape}_fMSY"]))
    assert "production-few-years" in codes(result)


def test_the_equilibrium_curve_is_exact_for_a_steady_stock():
    effort = np.array([100.0, 300, 500, 700, 900])
    rows = pd.DataFrame(
        {"year": range(2001, 2006), "catch_kg": effort * (10 - effort / 100), "effort": effort}
    )
    context = assess(Snapshot(landings=rows)).context
    assert (context["schaefer_msy_kg"], context["schaefer_effort_msy"]) == pytest.approx((2500, 500))


def test_the_sampler_finds_a_posterior_that_is_known():
    """A standard normal prior, and one observation of 2 with an error of 0.1."""
    cloud = sample_posterior(lambda z: -50 * (z[:, 0] - 2) ** 2, 3, 2000, np.random.default_rng(1))
    assert cloud.mean(axis=0) == pytest.approx([200 / 101, 0, 0], abs=0.08)
    assert cloud.std(axis=0) == pytest.approx([101**-0.5, 1, 1], rel=0.08)


@pytest.mark.parametrize("shape", ["schaefer", "fox"])
def test_the_intervals_hold_the_truth_and_are_narrow_enough_to_matter(shape):
    held, spans = [], []
    for seed in range(12):
        rng = np.random.default_rng(seed)
        truth = simulate_series(DOWN_AND_UP, rng, shape=shape, fmsy=rng.uniform(0.2, 0.5))
        fit = fit_dynamic(truth.catch_kg, truth.catch_kg / truth.effort, Assumptions(shape), rng, size=400)
        draws = [fit.parameters.msy, fit.b_over_bmsy[:, -1], fit.f_over_fmsy[:, -1]]
        low, high = np.quantile(draws, [0.025, 0.975], axis=1)
        true = np.array([truth.msy_kg, truth.b_over_bmsy[-1], truth.f_over_fmsy[-1]])
        held.append((low < true) & (true < high))
        spans.append(high / low)
    assert np.sum(held, axis=0).min() >= 10
    assert np.median(spans, axis=0).max() < 2.5


@pytest.mark.parametrize(("history", "answer"), [(DOWN_AND_UP, "no"), (DOWN_UP_AND_DOWN, "yes")])
def test_catch_and_effort_alone_give_a_verdict_and_no_complaints_about_lengths(history, answer):
    truth = simulated(history)
    result = assess(Snapshot(landings=landings(truth)), method="integrated", draws=100, exhibits=True)
    status = result.published["status"]
    assert (status["overfishing"], status["overfished"], status["overfished_basis"]) == (
        answer,
        answer,
        "biomass",
    )
    assert result.context["b_over_bmsy"] == pytest.approx(truth.b_over_bmsy[-1], rel=0.2)
    assert codes(result) - {"equilibrium-beyond-data"} == {"no-lengths"}
    assert finding(result, "no-lengths").severity == "note"
    assert {section.analysis for section in result.sections} == {"agreement", "surplus_production"}
    assert result.published["advice"]["items"][0]["title"].startswith("Cut" if answer == "yes" else "Do not")


def test_a_sound_fit_answers_in_place_of_the_spr_proxy_unless_it_is_out_of_date():
    for last_year, basis in ((2020, "biomass"), (2012, "spr")):
        snapshot = replace(steady_snapshot(), landings=landings(simulated(DOWN_AND_UP), last_year))
        result = with_growth(snapshot, {"m": M})
        assert result.published["status"]["overfished_basis"] == basis
        assert ("production-out-of-date" in codes(result)) == (basis == "spr")


def test_a_series_with_no_contrast_says_so_and_leaves_the_verdict_to_the_lengths():
    rows = landings(simulated(np.ones(12), first_share=0.5))
    result = with_growth(replace(steady_snapshot(), landings=rows), {"m": M})
    assert "no contrast" in finding(result, "production-no-contrast").message
    assert not result.context.has("b_over_bmsy")
    assert result.published["status"]["overfished_basis"] == "spr"


def test_identical_years_give_no_verdict_and_no_fault():
    rows = pd.DataFrame({"year": range(2001, 2012), "catch_kg": 500.0, "effort": 50.0})
    result = assess(Snapshot(landings=rows), draws=20, exhibits=True)
    assert {"production-no-contrast", "equilibrium-not-falling"} <= codes(result)
    assert "no contrast" in result.published["status"]["explanation"][0]


def test_a_catch_rate_that_rises_with_effort_is_not_trusted():
    effort = np.linspace(100, 400, 12)
    rows = pd.DataFrame({"year": range(2001, 2013), "catch_kg": effort**2, "effort": effort})
    assert "production-rate-not-falling" in codes(assess(Snapshot(landings=rows)))


def test_catch_with_no_effort_says_what_is_lacking():
    rows = pd.DataFrame({"year": range(2001, 2013), "catch_kg": 500.0})
    assert codes(assess(Snapshot(landings=rows))) == {"no-lengths", "no-effort"}


def test_a_short_series_beside_lengths_is_left_alone():
    snapshot = replace(steady_snapshot(), landings=landings(simulated(DOWN_AND_UP[:6])))
    assert "surplus_production" not in with_growth(snapshot).versions


def test_garfish_gets_no_verdict_as_its_catch_rate_trebles_in_one_year(shared):
    catch, effort = (shared / "data" / f"garfish_{name}.csv" for name in ("catch", "effort"))
    result = shoal_json("assess", catch, "--with", effort)
    assert result["status"]["overfished"] == "unknown"
    assert "in 2009" in result["status"]["explanation"][0]
    assert [each["code"] for each in result["findings"] if each["severity"] != "note"] == ["production-step"]


def test_a_change_in_the_unit_of_effort_is_noticed_and_can_be_cut_off():
    rows = landings(simulated(DOWN_AND_UP))
    rows.loc[rows["year"] < 2013, "effort"] *= 8
    assert "in 2013" in finding(assess(Snapshot(landings=rows)), "production-step").message
    result = assess(Snapshot(landings=rows), options={"surplus_production": {"first_year": 2013}})
    assert "8 years" in finding(result, "production-few-years").message


def test_a_recovery_alone_leaves_msy_too_loose_for_a_verdict():
    rows = landings(simulate_series(np.linspace(1.5, 0.3, 14), np.random.default_rng(1), first_share=0.2))
    assert "only one way" in finding(assess(Snapshot(landings=rows)), "production-imprecise").message


def test_the_series_takes_every_gears_catch_and_one_gears_rate():
    nets = {"year": [2001, 2003, 2004, 2005], "gear": "Net", "catch_kg": 100.0, "effort": [1, 10, np.nan, 20]}
    lines = {"year": [2004, 2005], "gear": "Line", "catch_kg": 50.0, "effort": 5000.0}
    rows = Snapshot(landings=pd.concat(map(pd.DataFrame, (nets, lines)))).landings
    series, findings = yearly_series(rows, None, creep=0.1)
    assert series.years.tolist() == [2003, 2004, 2005]
    assert series.catch_kg.tolist() == [100, 150, 150]
    assert series.rate == pytest.approx([10 * 1.1**2, np.nan, 5], nan_ok=True)
    assert [each.code for each in findings] == ["production-gear", "production-years-left-out"]
    assert yearly_series(rows, "line", 0)[0].rate.tolist() == [0.01, 0.01]
    with pytest.raises(InputError, match="“Line” and “Net”"):
        yearly_series(rows, "trap", 0)


def test_a_year_with_months_missing_is_not_taken_for_a_poor_one():
    rows = landings(simulated(DOWN_AND_UP[:5])).assign(complete=[True] * 4 + [False])
    assert yearly_series(Snapshot(landings=rows).landings, None, 0)[0].years[-1] == 2019
