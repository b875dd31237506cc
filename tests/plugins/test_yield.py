"""Yield per recruit, SPR, VPA and MSY through the pipeline, and the three source studies."""

import tomllib

import numpy as np
import pandas as pd
import pytest

from plugins.snapshot import Snapshot
from plugins.stock import Stock
from tests.steady import (
    L50_CM,
    MIDS_CM,
    F,
    M,
    catch_at_length,
    exhibit,
    finding,
    follow_cohort,
    steady_snapshot,
    with_growth,
)
from tests.support import STUDIES, assess, codes, mrigala

STEADY = steady_snapshot()
QUARTILES = {"l25_cm": L50_CM - np.log(3), "l50_cm": L50_CM, "l75_cm": L50_CM + np.log(3)}
TRUTH = {"m": M, "f": F} | QUARTILES
WEIGHTS = {"a": 0.01, "b": 3.1}
BOTH_METHODS = pytest.mark.parametrize("method", ["classic", "integrated"])


def study(name):
    """A study in mm: its published figures, its temperature, and its own inputs in cm."""
    read = tomllib.loads((STUDIES / f"{name}.toml").read_text(encoding="utf-8"))
    published = read["published"]
    inputs = {key: published[key] for key in ("k", "z", "m", "a", "b", "catch_kg") if key in published}
    inputs |= {"linf_cm": published["linf"] / 10, "l50_cm": published["l50"] / 10}
    return published, read.get("temperature_c"), inputs


@BOTH_METHODS
def test_mrigala_comes_back_from_its_own_inputs(method):
    inputs = {"linf_cm": 38.85, "k": 0.18, "z": 1.17, "a": 0.014, "b": 2.936}
    result = assess(mrigala(temperature_c=23, catch_kg=106.653), inputs, method=method)
    published = {"m": 0.493, "f": 0.677, "e": 0.579, "biomass_kg": 157.538, "msy_kg": 92.160}
    assert {name: result.context[name] for name in published} == pytest.approx(published, rel=0.003)
    assert result.context["u"] == pytest.approx(0.399, abs=0.001)  # printed as 0.699
    assert result.context["annual_stock_kg"] == pytest.approx(106.653 / 0.399, rel=0.003)
    assert "catch-is-sample-weight" in codes(result)


@BOTH_METHODS
@pytest.mark.parametrize("name", ["reba_2019", "reba_2021", "reba_2022", "denisonii_2013"])
def test_the_yield_points_come_back_whatever_fish_are_in_the_file(name, method):
    published, _, inputs = study(name)
    context = assess(mrigala(), inputs, method=method).context
    assert context["e"] == pytest.approx(published["e"], abs=0.005)
    assert [context["e_max"], context["e_05"]] == pytest.approx(
        [published["e_max"], published["e_05"]], abs=0.003
    )
    assert 0.025 < context["e_01"] - published["e_01"] < 0.075  # FiSAT II's E0.1 is lower
    assert context.get("msy_kg", 0) == pytest.approx(published.get("msy_kg", 0), rel=0.001)


@pytest.mark.parametrize(
    ("name", "m", "e"), [("reba_2019", 1.06, 0.30), ("reba_2021", 1.08, 0.18), ("reba_2022", 1.01, 0.41)]
)
def test_reba_is_not_overfished_with_pauly_fed_centimetres(name, m, e):
    _, temperature_c, inputs = study(name)
    del inputs["m"]
    context = assess(Snapshot(stock=Stock(temperature_c=temperature_c)), inputs).context
    assert [context["m"], context["e"]] == pytest.approx([m, e], abs=0.006)


def test_denisonii_lopt_is_117_mm():
    assert assess(Snapshot(), study("denisonii_2013")[2]).context["lopt_cm"] == pytest.approx(11.7, abs=0.05)


@pytest.mark.parametrize(("selection", "scale_cm"), [("ogive", 1.0), ("knife_edge", 1e-9), ("auto", 1e-9)])
def test_grams_a_recruit_match_a_cohort_followed_in_small_steps(selection, scale_cm):
    result = with_growth(STEADY, TRUTH | WEIGHTS, options={"yield_per_recruit": {"selection": selection}})
    lengths, _, caught = follow_cohort(scale_cm=scale_cm)
    grams = caught @ (0.01 * lengths**3.1)
    assert result.context["yield_per_recruit_g"] == pytest.approx(grams, rel=0.002)
    assert result.context["biomass_per_recruit_g"] == pytest.approx(grams / F, rel=0.002)


def test_spr_needs_no_weights_temperature_or_landings():
    result = with_growth(STEADY, TRUTH | {"lm_cm": 28, "lm95_cm": 28}, exhibits=True)
    (lengths, fished, _), (_, unfished, _) = follow_cohort(), follow_cohort(f=0)
    eggs = lengths**3 * (lengths >= 28)
    assert result.context["spr"] == pytest.approx(fished @ eggs / (unfished @ eggs), rel=0.003)
    assert {"no-weights", "no-landings"} <= codes(result)
    assert not any(map(result.context.has, ("yield_per_recruit_g", "msy_kg", "vpa_biomass_kg")))
    assert "relative" in exhibit(result, "vpa", "classes").caption


@pytest.mark.parametrize(
    ("fix", "code", "lost"),
    [({"lm_cm": 55}, "lm-above-linf", "lbspr_spr"), ({"l50_cm": 55}, "capture-above-linf", "e_max")],
)
def test_a_length_above_linf_costs_only_what_rests_on_it(fix, code, lost):
    result = with_growth(STEADY, fix, draws=10, exhibits=True)
    assert "--fix" in finding(result, code).message
    assert not result.context.has("spr") and not result.context.has(lost)
    assert result.context.has("e") and result.context.has("lopt_cm")


def test_a_curve_with_no_peak_has_no_fmax():
    result = with_growth(STEADY, {"m": 1.0, "l50_cm": 35}, exhibits=True)
    assert "no-f-max" in codes(result) and not result.context.has("f_max") and result.context["e_max"] == 1


def test_doubt_in_m_bands_the_figures_and_leaves_msy_without_a_ceiling():
    result = with_growth(steady_snapshot(catch_kg=1e5), WEIGHTS, draws=40, exhibits=True)
    for place in (
        ("yield_per_recruit", "curves"),
        ("spr", "curve"),
        ("mortality", "survival"),
        ("vpa", "population"),
    ):
        assert "band" in {layer.kind for layer in exhibit(result, *place).panels[-1].layers}
    assert np.isfinite(result.context.draws("f_max")).all()
    assert result.to_json()["estimates"]["msy_kg"]["high"] is None
    assert "no upper bound" in finding(result, "msy-caution").message


def test_the_raised_vpa_finds_the_true_recruits_and_biomass():
    lengths, lived, caught = follow_cohort()
    weights_kg = 0.01 * lengths**3.1 / 1000
    result = with_growth(steady_snapshot(catch_kg=1e6 * caught @ weights_kg), TRUTH | WEIGHTS)
    assert result.context["vpa_recruits"] == pytest.approx(1e6 * lived[lengths >= 4][0] / lived[0], rel=0.01)
    assert result.context["vpa_biomass_kg"] == pytest.approx(1e6 * lived @ weights_kg, rel=0.01)
    assert "catch-is-sample-weight" not in codes(result)


def two_gears(landings=None, **tables):
    """The steady stock, with a seine that takes the fish under 30 cm and is sampled ten times as hard."""
    small = STEADY.fish["length_cm"] < 30
    fish = STEADY.fish.assign(
        gear=np.where(small, "Seine", "Line"), count=STEADY.fish["count"] * (1 + 9 * small)
    )
    frames = {name: pd.DataFrame(columns) for name, columns in tables.items()}
    snapshot = Snapshot(fish, landings=pd.DataFrame(landings), tables=frames)
    return with_growth(snapshot, TRUTH | WEIGHTS, run=("thompson_bell",), draws=5, exhibits=True)


KG = 0.01 * MIDS_CM**3.1 / 1000
LANDED = [catch_at_length() @ (KG * side) for side in (MIDS_CM < 30, MIDS_CM > 30)]


def test_thompson_bell_prices_a_plan_for_two_gears():
    gears = {"gear": ["seine ", "LINE"], "catch_kg": LANDED, "effort_multiple": [0, 1]}
    result = two_gears(gears=gears, prices={"length_cm": [10, 40], "price_per_kg": [1, 5]})
    now, then, value = (
        catch_at_length(),
        catch_at_length(l50_cm=30, scale_cm=1e-9),
        KG * np.where(MIDS_CM > 40, 5, 1),
    )
    assert result.context["tb_planned_yield"] == pytest.approx(then @ KG / (now @ KG), rel=0.005)
    assert result.context["tb_planned_value"] == pytest.approx(then @ value / (now @ value), rel=0.005)
    assert result.context["tb_effort_at_max_value"] < result.context["tb_effort_at_max_yield"]


def test_thompson_bell_takes_each_gears_recorded_landings():
    result = two_gears({"year": 2020, "gear": ["Seine", "Line"], "catch_kg": LANDED})
    assert exhibit(result, "thompson_bell", "scenarios").rows[0][1:] == pytest.approx(
        [sum(LANDED), *LANDED[::-1]]
    )
    peak = max(catch_at_length(f=f) @ KG for f in np.linspace(0.6, 1.0, 9))
    assert result.context["tb_max_yield_kg"] == pytest.approx(peak, rel=0.005)
    assert "gear-landings-missing" not in codes(result)


def test_thompson_bell_without_landings_warns_and_gives_no_kilograms():
    result = two_gears()
    assert "gear-landings-missing" in codes(result) and not result.context.has("tb_max_yield_kg")


@pytest.mark.parametrize(
    ("table", "columns", "cause"),
    [
        ("gears", {"gear": ["Trawl"]}, "Trawl"),
        ("gears", {"gear": ["Line", "line"]}, "twice"),
        ("prices", {"length_cm": [0], "price_per_kg": [-1]}, "negative"),
        ("prices", {"length_cm": [0, 0], "price_per_kg": [1, 2]}, "two prices"),
        ("prices", {"length_cm": [0], "price_per_kg": [1], "gear": ["Line"]}, "no price for seine"),
    ],
)
def test_an_unusable_table_is_named_with_its_fault(table, columns, cause):
    assert cause in finding(two_gears(**{table: columns}), f"{table}-table-unusable").message
