import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

from analyses import growth
from analyses.arrays import CannotEstimate
from analyses.extremes import fit_gumbel
from analyses.growth_fits import fabens, fit_length_at_age, gulland_holt, von_bertalanffy_plot
from analyses.mixtures import Mixture, bhattacharya, normsep
from analyses.powell_wetherall import powell_wetherall
from analyses.recruitment import fit_pulses, recruitment_pattern
from analyses.shepherd import shepherd_scores
from analyses.simulation import Design, TrueStock, simulate
from tests.growth_data import cohorts

EDGES = np.arange(0.0, 61)


def test_mrigala_growth_figures_match_mohsin_2021():
    assert growth.phi_prime(38.85, 0.18) == pytest.approx(2.434, abs=5e-4)
    assert growth.phi(649.5, 0.18) == pytest.approx(1.130, abs=5e-4)
    # The study prints the logarithm of −t0 as t0.
    assert np.log10(-growth.pauly_t0(38.85, 0.18)) == pytest.approx(-0.056, abs=1e-3)


@given(age=st.floats(0.1, 6), c=st.floats(0, 0.99), ts=st.floats(0, 1))
def test_age_at_length_inverts_the_seasonal_curve(age, c, ts):
    length_cm = growth.length_at_age(age, 50, 0.5, -0.2, c, ts)
    assert growth.age_at_length(length_cm, 50, 0.5, -0.2, c, ts) == pytest.approx(age)


def test_powell_wetherall_matches_tropfishr_on_synlfq3(shared):
    reference = json.loads((shared / "reference" / "classic.json").read_text())
    table, case = reference["catch_curve"]["synLFQ3"], reference["powell_wetherall"]["synLFQ3"]
    edges = np.append(table["mid_length_cm"], table["mid_length_cm"][-1] + 2) - 1.0
    plot = powell_wetherall(edges, np.array(table["catch"], float), case["first_mid_cm"], case["last_mid_cm"])
    assert {"linf_cm": plot.linf_cm, "z_over_k": plot.z_over_k} == pytest.approx(case["expected"])


def test_powell_wetherall_recovers_a_steady_stock():
    survivors = 1e5 * (1 - EDGES / 60) ** 2.5
    plot = powell_wetherall(EDGES, -np.diff(survivors))
    assert (plot.linf_cm, plot.z_over_k) == pytest.approx((60, 2.5), rel=0.02)


def test_shepherds_best_score_is_at_the_true_curve():
    ks = np.geomspace(0.2, 1.5, 200)
    (scores,), (anchors,) = shepherd_scores([cohorts()], np.array([50.0]), ks)
    assert ks[scores.argmax()] == pytest.approx(0.5, rel=0.03)
    assert anchors.flat[scores.argmax()] == pytest.approx(0.3, abs=0.03)


def test_the_expected_largest_fish_is_unbiased_and_its_interval_holds_the_truth():
    rng = np.random.default_rng(1)
    truth = rng.gumbel(40, 2, (20_000, 12)).max(axis=1).mean()
    fits = [fit_gumbel(largest) for largest in rng.gumbel(40, 2, (300, 12))]
    assert np.mean([fit.expected_largest(12) for fit in fits]) == pytest.approx(truth, rel=0.01)
    ends = np.array([np.quantile(fit.draws(rng, 300).expected_largest(12), [0.025, 0.975]) for fit in fits])
    assert 0.91 < np.mean((ends[:, 0] < truth) & (truth < ends[:, 1])) < 0.98


GROUPS = np.array([[12, 1.8, 3000], [24, 2.5, 1500], [34, 3, 600]])


def test_bhattacharya_recovers_three_groups():
    counts = sum(fish * np.diff(ndtr((EDGES - mean) / sd)) for mean, sd, fish in GROUPS)
    assert bhattacharya(EDGES, counts).groups == pytest.approx(GROUPS, rel=0.06)


def test_normsep_recovers_three_groups_from_noisy_lengths_and_a_start_with_five():
    rng = np.random.default_rng(1)
    counts = np.histogram(np.concatenate([rng.normal(m, sd, int(n)) for m, sd, n in GROUPS]), EDGES)[0]
    start = Mixture.of(np.array([[mean, 3, 1000] for mean in (10, 15, 22, 30, 40)], float))
    found = normsep(EDGES, counts, start)
    assert found.groups == pytest.approx(GROUPS, rel=0.1)
    assert found.separation == pytest.approx([12 / 2.15, 10 / 2.75, 10 / 2.75], rel=0.07)


def test_exact_lengths_at_age_give_their_curve_by_fit_and_by_plot():
    age = np.arange(1.0, 7)
    length_cm = 50 * (1 - np.exp(-0.4 * (age + 0.3)))
    assert fit_length_at_age(age, length_cm).values == pytest.approx({"linf_cm": 50, "k": 0.4, "t0": -0.3})
    line = von_bertalanffy_plot(age, length_cm, 50, np.ones(6))
    assert (line.slope, -line.intercept / line.slope) == pytest.approx((0.4, -0.3))


def test_intervals_from_aged_fish_hold_the_true_k():
    rng, held = np.random.default_rng(1), 0
    for _ in range(250):
        age = rng.uniform(0.5, 8, 80)
        length_cm = 50 * (1 - np.exp(-0.4 * age)) * rng.normal(1, 0.08, 80)
        low, high = np.quantile(fit_length_at_age(age, length_cm).draws(rng, 400)["k"], [0.025, 0.975])
        held += low < 0.4 < high
    assert 0.9 <= held / 250 <= 0.98


def test_the_number_of_fish_behind_mean_lengths_does_not_narrow_the_errors():
    age, means = np.arange(1.0, 7), np.array([20, 31, 36, 42, 43.5, 46.5])
    many = fit_length_at_age(age, means, np.full(6, 100.0))
    assert many.covariance == pytest.approx(fit_length_at_age(age, means).covariance, rel=1e-3)


@pytest.mark.parametrize(
    ("age", "length_cm", "code"),
    [
        ([1, 1, 2, 2], [10, 11, 20, 21], "too-few-ages"),
        ([1, 2, 3, 4], [10, 20, 30, 40], "growth-not-slowing"),
        ([1, 2, 3, 4], [40, 30, 20, 10], "no-growth"),
    ],
)
def test_ages_that_cannot_give_a_curve_are_refused(age, length_cm, code):
    with pytest.raises(CannotEstimate) as refusal:
        fit_length_at_age(np.array(age, float), np.array(length_cm, float))
    assert refusal.value.code == code


def test_fabens_is_exact_and_gulland_holt_runs_low_by_its_known_factor():
    released, years = np.linspace(10, 40, 8), np.full(8, 2.0)
    recaught = 50 - (50 - released) * np.exp(-0.5 * years)
    assert fabens(released, recaught, years).values == pytest.approx({"linf_cm": 50, "k": 0.5})
    for held in ({}, {"linf_cm": 50}):
        fit = gulland_holt(released, recaught, years, held)
        assert fit.values == pytest.approx({"linf_cm": 50, "k": np.tanh(0.5)})


@pytest.mark.parametrize(
    ("stock", "peaks"),
    [
        (TrueStock(t_anchor=0.98, c=0), [0.98]),
        (TrueStock(t_anchor=0.6, c=0.7, ts=0.5), [0.6]),
        (TrueStock(t_anchor=0.3, second_pulse_share=0.4, pulse_sd=0.04, k=1, l50_cm=8), [0.3, 0.8]),
    ],
)
def test_recruitment_pulses_are_found_within_a_month_on_simulated_stocks(stock, peaks):
    lfq = simulate(stock, Design(months=24, fish_per_month=250)).table()
    pattern = recruitment_pattern(lfq, stock.linf_cm, stock.k, stock.c, stock.ts)
    found = np.array([pulse.peak for pulse in fit_pulses(pattern).pulses])
    assert pattern.sum() == pytest.approx(1)
    assert found.size == len(peaks)
    assert np.abs((found - peaks + 0.5) % 1 - 0.5).max() < 1 / 12


def test_a_known_t0_moves_the_pulse_from_length_zero_to_birth():
    (pulse,) = fit_pulses(recruitment_pattern(cohorts(), 50, 0.5, t0=-0.25)).pulses
    assert pulse.peak == pytest.approx(0.55, abs=0.03)


def test_an_even_pattern_has_no_pulse():
    assert fit_pulses(np.full(12, 1 / 12)).pulses == ()
