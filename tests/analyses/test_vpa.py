import json

import numpy as np
import pytest

from analyses.catch_curve import years_in_class
from analyses.thompson_bell import best_effort, predict, share_stock
from analyses.vpa import length_vpa, raise_to_landings
from tests.steady import EDGES_CM, LINF_CM, MIDS_CM, F, K, M, catch_at_length

CATCH = catch_at_length()
WEIGHTS_KG = 1e-5 * MIDS_CM**3


def steady_vpa(catch=CATCH, **options):
    return length_vpa(EDGES_CM, catch, LINF_CM, K, M, F / (M + F), **options)


def shared_stock(catches, prices=1.0):
    population = steady_vpa(catches.sum(axis=0))
    return share_stock(catches, WEIGHTS_KG, prices, population, years_in_class(EDGES_CM, LINF_CM, K), M)


# TropFishR solves the catch equation only to about 1e-4, and weighs its last class half-way to L∞.
@pytest.mark.parametrize(("name", "tolerance"), [("jones_cohort_analysis", 1e-6), ("vpa", 1e-3)])
def test_hake_matches_tropfishr(shared, name, tolerance):
    case = json.loads((shared / "reference" / "classic.json").read_text())["vpa"]["hake"]
    mids, catch = np.array(case["mid_length_cm"], float), 1000.0 * np.array(case["catch_thousands"])
    parameters = (case[key] for key in ("linf_cm", "k", "m", "terminal_e"))
    population = length_vpa(np.append(mids - 3, 90), catch, *parameters, jones=name != "vpa")
    biomass_t = population.biomass(catch, case["a_kg"] * mids ** case["b"] / 1000)
    expected = case["expected"][name]
    assert population.f == pytest.approx(expected["f"], rel=tolerance)
    assert population.survivors == pytest.approx(expected["survivors"], rel=tolerance)
    assert biomass_t[:-1] == pytest.approx(expected["mean_biomass_t"][:-1], rel=tolerance)


@pytest.mark.parametrize(("jones", "tolerance"), [(False, 0.005), (True, 0.05)])
def test_a_steady_stock_gives_back_its_f_and_recruits(jones, tolerance):
    population = steady_vpa(jones=jones)
    assert population.f[(MIDS_CM > 24) & (MIDS_CM < 46)] == pytest.approx(F, rel=tolerance)
    reaching_first_class = 10_000 * (1 - EDGES_CM[0] / LINF_CM) ** (M / K)
    assert population.survivors[0] == pytest.approx(reaching_first_class, rel=tolerance)


def test_trailing_empty_classes_change_nothing():
    catch = np.where(MIDS_CM < 36, CATCH, 0.0)
    short = length_vpa(EDGES_CM[:17], catch[:16], LINF_CM, K, M, F / (M + F))
    np.testing.assert_allclose(steady_vpa(catch).f, np.append(short.f, np.zeros(7)))


def test_fish_past_linf_join_the_plus_group_and_an_empty_class_has_no_f():
    catch = np.where(MIDS_CM == 25, 0.0, CATCH)
    population = length_vpa(EDGES_CM, catch, 38.0, K, M, 0.5, plus_group_cm=100)
    assert population.catch.sum() == pytest.approx(catch.sum())
    assert EDGES_CM[population.plus_group] == 36 and population.f[MIDS_CM == 25] == 0
    assert (population.biomass(catch, WEIGHTS_KG)[: population.plus_group + 1] > 0).all()


def test_the_raised_catch_weighs_as_much_as_the_landings():
    assert raise_to_landings(CATCH, 1000 * WEIGHTS_KG, 750.0) @ WEIGHTS_KG == pytest.approx(750)


@pytest.mark.parametrize("effort", [0.3, 1.0, 2.0])
def test_thompson_bell_predicts_the_true_yield_at_another_effort(effort):
    predicted = predict(shared_stock(CATCH[None]), np.array([effort])).yield_kg
    assert predicted == pytest.approx(catch_at_length(f=effort * F) @ WEIGHTS_KG, rel=0.015)


def test_todays_effort_gives_back_each_gears_catch_and_value():
    catches = CATCH * np.array([1 - MIDS_CM / 50, MIDS_CM / 50])
    prices = np.array([np.full(MIDS_CM.size, 2.0), MIDS_CM / 10])
    today = predict(shared_stock(catches, prices), np.ones(2))
    assert today.yield_kg == pytest.approx(catches @ WEIGHTS_KG)
    assert today.value == pytest.approx((catches * prices) @ WEIGHTS_KG)


def test_stopping_the_gear_for_small_fish_is_a_larger_length_at_capture():
    stock = shared_stock(CATCH * np.array([MIDS_CM < 30, MIDS_CM > 30]))
    expected = catch_at_length(l50_cm=30, scale_cm=1e-9) @ WEIGHTS_KG
    assert predict(stock, np.array([0.0, 1.0])).yield_kg == pytest.approx([0, expected], rel=0.005)


def test_the_best_effort_lies_between_grid_points_or_does_not_exist():
    efforts = np.linspace(0, 3, 7)
    assert best_effort(efforts, -((efforts - 1.23) ** 2)) == pytest.approx(1.23)
    assert np.isnan(best_effort(efforts, efforts))
