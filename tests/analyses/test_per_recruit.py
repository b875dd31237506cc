import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyses.ogives import Ogive
from analyses.per_recruit import cohort, f_at_spr, knife_edge_points, optimum_length, yield_points
from analyses.projection import LONG_RUN, Fishery, project
from tests.steady import L50_CM, LINF_CM, F, K, M, follow_cohort

SELECTION, MATURITY = Ogive(np.array(L50_CM), np.array(1.0)), Ogive(np.array(28.0), np.array(1.5))
FISHERY = Fishery(LINF_CM, K, M, F, SELECTION, 3.1, MATURITY)


def closed_form(e, lc_over_linf, m_over_k):
    """Beverton and Holt's Y′/R, and biomass as a share of unfished."""
    u = 1 - lc_over_linf

    def g(x):
        return 1 - 3 * u / (1 + x) + 3 * u**2 / (1 + 2 * x) - u**3 / (1 + 3 * x)

    return e * u**m_over_k * g((1 - e) / m_over_k), (1 - e) * g((1 - e) / m_over_k) / g(1 / m_over_k)


def stepped(f=F, **stock):
    """Yield and mature biomass of FISHERY's cohort, followed in small steps."""
    lengths, lived, caught = follow_cohort(f, **stock)
    weights = (lengths / LINF_CM) ** FISHERY.b
    return caught @ weights, lived @ (weights * MATURITY.at(lengths))


@given(st.floats(0.01, 0.95), st.floats(0.1, 0.85), st.floats(0.4, 5))
def test_the_integral_matches_the_closed_knife_edge_formula(e, lc_over_linf, m_over_k):
    life = cohort(1.0, 1.0, m_over_k, Ogive.knife_edge(lc_over_linf))
    found = life.relative_yield(life.f_at(e)), life.relative_biomass(life.f_at(e))
    assert found == pytest.approx(closed_form(e, lc_over_linf, m_over_k), rel=1e-4)


def test_e01_is_0_654_where_f01_is_at_0_481():
    points = knife_edge_points(0.5, 1.5)
    assert points.e_01 == pytest.approx(0.654, abs=5e-4)
    assert points.f_01 / (points.f_01 + 1.5) == pytest.approx(0.481, abs=5e-4)


def test_emax_is_the_peak_and_e05_halves_the_biomass():
    ratios, points = np.linspace(0, 0.99, 99_001), knife_edge_points(0.4, 1.2)
    assert points.e_max == pytest.approx(ratios[np.argmax(closed_form(ratios, 0.4, 1.2)[0])], abs=1e-4)
    assert closed_form(points.e_05, 0.4, 1.2)[1] == pytest.approx(0.5, abs=1e-4)


def test_there_is_no_fmax_when_capture_starts_past_lopt():
    points = knife_edge_points(1.05 * optimum_length(1.0, 1.0, 2.0), 2.0)
    assert np.isnan(points.f_max) and points.e_max == 1 and np.isfinite(points.f_01)


def test_ogive_yield_and_spr_match_a_cohort_followed_in_small_steps():
    life = cohort(LINF_CM, K, M, SELECTION, FISHERY.b, MATURITY)
    assert life.relative_yield(F) == pytest.approx(stepped()[0], rel=2e-3)
    assert life.spr(F) == pytest.approx(stepped()[1] / stepped(0)[1], rel=2e-3)
    assert stepped(f_at_spr(life, 0.4))[1] / stepped(0)[1] == pytest.approx(0.4, abs=1e-3)


def test_no_f_depletes_a_stock_that_spawns_long_before_capture():
    life = cohort(LINF_CM, K, 1.2, Ogive.knife_edge(42.0), maturity=Ogive.knife_edge(15.0))
    assert np.isnan(f_at_spr(life, 0.4))


def test_draws_equal_single_runs_and_a_failed_draw_stays_missing():
    together = yield_points(cohort(LINF_CM, K, np.array([0.3, 0.9, np.nan]), SELECTION)).f_01
    alone = [yield_points(cohort(LINF_CM, K, m, SELECTION)).f_01 for m in (0.3, 0.9)]
    np.testing.assert_allclose(together, [*alone, np.nan])


def test_a_projection_with_no_change_stays_level():
    course = project(FISHERY, np.array([0, 0.5, 3, np.inf]))
    np.testing.assert_allclose(course.yields, 1)
    np.testing.assert_allclose(course.spr, stepped()[1] / stepped(0)[1], rtol=1e-3)


def test_half_the_effort_first_halves_the_catch_and_then_settles():
    course = project(FISHERY, np.array([0, 1, 2, np.inf]), effort=0.5)
    assert course.yields[[0, -1]] == pytest.approx([0.5, stepped(F / 2)[0] / stepped()[0]], rel=1e-3)
    assert (np.diff(course.yields) > 0).all() and (np.diff(course.spr) > 0).all()


def test_a_minimum_size_well_above_the_ogive_acts_as_a_knife_edge():
    expected = stepped(l50_cm=30, scale_cm=1e-9)[0] / stepped()[0]
    assert project(FISHERY, LONG_RUN, minimum_length_cm=30).yields == pytest.approx(expected, rel=1e-3)


def test_the_recovery_matches_a_population_stepped_through_time():
    step = 0.002
    lengths = LINF_CM * (1 - np.exp(-K * step * (np.arange(12_000) + 0.5)))
    selected, weights = SELECTION.at(lengths), lengths**FISHERY.b
    numbers = np.exp(-np.cumsum((M + F * selected) * step))
    before = numbers @ (selected * weights)
    for _ in range(round(1.5 / step)):
        numbers = np.append(1, numbers[:-1]) * np.exp(-(M + 0.3 * F * selected) * step)
    expected = 0.3 * numbers @ (selected * weights) / before
    assert project(FISHERY, np.array([1.5]), effort=0.3).yields == pytest.approx(expected, rel=2e-3)
