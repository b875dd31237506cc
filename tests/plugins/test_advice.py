"""Advice, the what-if projection, and the table of agreement."""

import numpy as np
import pytest
from pydantic import ValidationError

from plugins.findings import InputError
from plugins.snapshot import Snapshot
from plugins.stock import ReferencePoints, Rules, Stock
from plugins.what_if import Scenario, _standing, advised, unavailable, what_if
from tests.steady import (
    L50_CM,
    MIDS_CM,
    F,
    M,
    catch_at_length,
    exhibit,
    follow_cohort,
    steady_snapshot,
    with_growth,
)
from tests.support import codes

TRUTH = {"m": M, "f": F, "l50_cm": L50_CM, "l25_cm": L50_CM - np.log(3), "l75_cm": L50_CM + np.log(3)}
MATURITY = {"lm_cm": 27.6, "lm95_cm": 27.6}
LOW_SPR_LIMIT = {"spr_limit": 0.05}  # so that the stock is not overfished


def stored(fix=None, rules=None, points=LOW_SPR_LIMIT, ripe_months=(), **request):
    fish = steady_snapshot().fish
    if ripe_months:
        fish = fish.assign(maturity=np.where(fish["date"].dt.month.isin(ripe_months), "ripe", "resting"))
    stock = Stock(rules=Rules(**rules or {}), reference_points=ReferencePoints(**points))
    return with_growth(Snapshot(fish, stock), TRUTH | MATURITY | (fix or {}), **request).to_json()


def item(result, code):
    (found,) = (each for each in result["advice"]["items"] if each["code"] == code)
    return found


def true_yield_and_spr(f):
    (lengths, lived, caught), unfished = follow_cohort(f), follow_cohort(0)[1]
    eggs = lengths**3 * (lengths >= MATURITY["lm_cm"])
    return caught @ lengths**3, lived @ eggs / (unfished @ eggs)


@pytest.fixture(scope="module")
def result():
    return stored()


def test_the_cut_takes_f_to_m_and_says_what_follows(result):
    fishing = item(result, "fishing")
    assert fishing["values"]["advised_cut"] == pytest.approx(1 - M / F) and fishing["title"].startswith("Cut")
    (now, _), (then, spr) = true_yield_and_spr(F), true_yield_and_spr(M)
    assert [fishing["values"][key] for key in ("long_run_yield", "long_run_spr")] == pytest.approx(
        [then / now, spr], rel=0.003
    )
    assert fishing["assumptions"]


def test_a_target_in_e_is_turned_into_a_cut_in_f():
    result = stored({"e_05": 0.25}, points=LOW_SPR_LIMIT | {"fishing_target": "e_05"})
    assert item(result, "fishing")["values"]["cut"] == pytest.approx(1 - M / 3 / F)


def test_an_overfished_stock_gets_the_cut_that_rebuilds_it():
    cut = item(stored(points={}), "fishing")["values"]["advised_cut"]
    assert true_yield_and_spr(F * (1 - cut))[1] == pytest.approx(0.4, abs=0.002)


def test_light_fishing_is_never_told_to_grow():
    result = stored({"f": 0.1}, ripe_months=(5, 6))
    fishing = item(result, "fishing")
    assert all(
        item(result, code)["title"].startswith("Consider") for code in ("minimum-size", "closed-season")
    )
    assert (fishing["title"], fishing["values"]["advised_cut"]) == ("Do not let fishing grow", 0)


def test_doubt_in_m_gives_the_cut_and_the_projection_a_range():
    result = with_growth(
        steady_snapshot(), {"tmax": 11}, draws=40, options={"mortality": {"m_estimator": "hamel_cope"}}
    ).to_json()
    values = item(result, "fishing")["values"]
    assert values["cut_low"] < values["cut"] < values["cut_three_in_four"] < values["cut_high"]
    projection = what_if(result, Scenario(effort=0.5, minimum_length_cm=25))
    assert projection.yield_range[0] < projection.yield_ratio < projection.yield_range[1]
    assert "band" in {layer.kind for layer in projection.exhibits[0].panels[1].layers}


def test_an_unknown_status_gets_no_advice_no_forecast_and_no_second_opinion():
    result = with_growth(steady_snapshot(catch_at_length() / 200)).to_json()
    assert result["status"]["overfishing"] == "unknown"
    assert not result["advice"]["given"] and result["advice"]["reason"] and not result["advice"]["items"]
    assert {row["answer"] for row in result["agreement"]} == {"unknown"}
    with pytest.raises(InputError, match="cannot carry"):
        what_if(result, Scenario())


@pytest.mark.parametrize(
    ("in_force", "title", "size"),
    [
        (None, "Set a minimum size of 28 cm", 28),
        (20, "Raise the minimum size to 28 cm", 28),
        (30, "Enforce the minimum size of 30 cm", 30),
    ],
)
def test_the_minimum_size_is_set_against_the_rule_in_force(in_force, title, size):
    advice = item(stored(rules={"minimum_length_cm": in_force}), "minimum-size")
    assert (advice["title"], advice["values"]["advised_cm"]) == (title, size)


def test_a_rule_that_is_kept_and_protects_the_young_stays():
    advice = item(stored({"lm_cm": 9, "lm95_cm": 10}, {"minimum_length_cm": 10}), "minimum-size")
    assert advice["title"].startswith("Keep") and advice["values"]["advised_cm"] is None


def test_the_immature_share_is_that_of_the_catch_below_lm(result):
    catch = catch_at_length()
    assert item(result, "immature-catch")["values"]["share"] == pytest.approx(
        catch[MIDS_CM < 28].sum() / catch.sum()
    )


def test_a_closure_that_misses_the_spawning_is_shown_up():
    result = stored(rules={"closed_months": (1, 6)}, ripe_months=(11, 12, 1))
    season = item(result, "closed-season")
    assert season["title"] == "Close the fishery in November–January"
    assert (
        "misses the spawning in November and December" in season["text"]
        and "Few fish spawn in June" in season["text"]
    )
    scenario = advised(result)
    assert (scenario.closed_months, scenario.minimum_length_cm) == ((1, 11, 12), 28)
    assert what_if(result, scenario).fishing_ratio == pytest.approx(M / F, abs=0.005)


def test_a_closure_that_covers_the_spawning_is_kept_and_none_is_guessed(result):
    covered = stored(rules={"closed_months": (5, 6)}, ripe_months=(5, 6))
    assert item(covered, "closed-season")["title"] == "Keep the closed season"
    assert item(result, "closed-season")["values"]["advised_months"] is None


def test_no_change_projects_today(result):
    projection = what_if(result, Scenario())
    assert projection.yearly_yield == pytest.approx([1] * 10) and projection.first_year_loss < 1e-9
    assert projection.spr == pytest.approx(result["estimates"]["spr"]["value"], rel=0.003)


def test_a_minimum_size_costs_first_and_pays_later(result):
    projection = what_if(result, Scenario(minimum_length_cm=30))
    assert (
        projection.first_year_loss > 0.1
        and projection.yield_ratio > 1.1
        and projection.spr > projection.spr_now
    )
    year = projection.years_to_recover
    assert projection.yearly_yield[year - 2] < 0.995 < projection.yearly_yield[year - 1]


def test_closed_months_count_against_those_in_force():
    result = stored(rules={"closed_months": (1, 2)})
    ratios = [
        what_if(result, Scenario(closed_months=months)).fishing_ratio
        for months in (None, (), (3, 4, 5, 5, 6))
    ]
    assert ratios == pytest.approx([1, 1.2, 0.8])
    shut = what_if(result, Scenario(closed_months=range(1, 13)))
    assert (shut.yield_ratio, shut.years_to_recover) == (0, None) and shut.spr == pytest.approx(1)


def test_what_cannot_be_projected_is_refused(result):
    assert "cannot be detected" in unavailable(stored({"f": 0.0})) and not unavailable(result)
    with pytest.raises(InputError, match="never reaches 280 cm"):
        what_if(result, Scenario(minimum_length_cm=280))
    with pytest.raises(ValidationError):
        Scenario(effort=float("nan"))


def test_yield_is_projected_without_a_usable_maturity():
    projection = what_if(stored({"lm_cm": 60, "lm95_cm": 70}), Scenario(effort=0.5))
    assert projection.spr is None and projection.yield_ratio == pytest.approx(
        true_yield_and_spr(F / 2)[0] / true_yield_and_spr(F)[0], rel=0.003
    )


def test_the_methods_agree_on_a_steady_stock():
    result = with_growth(steady_snapshot(), {"m": M}, draws=20, exhibits=True)
    answers = {
        row["method"]: row["answer"] for row in result.to_json()["agreement"] if row["measure"] == "F/M"
    }
    assert answers == {"Catch curve": "yes", "VPA": "yes", "LBSPR": "yes"}
    assert "methods-disagree" not in codes(result) and len(exhibit(result, "indicators", "ices").rows) == 6


def test_a_supplied_z_that_the_lengths_contradict_is_reported():
    result = with_growth(steady_snapshot(), {"m": M, "z": 0.6})
    assert result.to_json()["agreement"][0]["method"] == "Supplied rates" and "methods-disagree" in codes(
        result
    )


def test_lbspr_says_when_wide_classes_flatter_it():
    fix, wide = {"m": M, "lm_cm": 20}, {"lengths": {"class_width_cm": 6}}
    snapshot = steady_snapshot(catch_at_length(f=0.4, l50_cm=26, scale_cm=2))
    assert "lbspr-wide-classes" in codes(with_growth(snapshot, fix, options=wide))
    exact = wide | {"lbspr": {"selection_at": "midpoint"}}
    assert "lbspr-wide-classes" not in codes(with_growth(snapshot, fix, options=exact))


def test_lbspr_says_when_it_cannot_fit():
    two_peaks = np.exp(-((MIDS_CM - 9) ** 2) / 8) + np.exp(-((MIDS_CM - 41) ** 2) / 8)
    assert "lbspr-poor-fit" in codes(with_growth(steady_snapshot(1000 * two_peaks)))
    assert "lbspr-on-bound" in codes(with_growth(steady_snapshot(), {"m": 0.01}))


@pytest.mark.parametrize(
    ("spr", "said"),
    [
        (0.398, "just short of the target of 40%"),
        (0.39, "below the target of 40%"),
        (0.198, "just short of the limit of 20%"),
        (0.19, "below the limit of 20%"),
    ],
)
def test_a_projection_that_rounds_to_a_point_is_not_said_to_be_below_it(spr, said):
    assert said in _standing(spr, ReferencePoints())
