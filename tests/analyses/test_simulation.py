from dataclasses import replace

import numpy as np
import pytest

from analyses.simulation import Design, TrueStock, random_case, simulate

# No scatter of any kind, and births all year: the stock of the textbook formulas.
TEXTBOOK = TrueStock(c=0, linf_cv=0, k_cv=0, year_class_sd=0, all_year_share=1, l50_cm=14, l95_cm=14.01)
EXACT = Design(months=3, fish_per_month=3000, school_size=1, measuring_cv=0, step_cm=0.001)


def test_the_seed_fixes_the_fish():
    design = Design(months=2, fish_per_month=30)
    first, again, other = (simulate(design=design, seed=seed).length_cm for seed in (4, 4, 5))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_mean_length_is_that_of_beverton_and_holt():
    stock = TEXTBOOK
    expected = (stock.k * stock.linf_cm + stock.z * 14) / (stock.z + stock.k)
    assert simulate(stock, EXACT).length_cm.mean() == pytest.approx(expected, rel=0.015)


def test_without_scatter_every_fish_lies_on_the_curve():
    survey = simulate(TEXTBOOK, replace(EXACT, fish_per_month=100))
    assert survey.length_cm == pytest.approx(40 * (1 - np.exp(-0.6 * survey.age)), abs=0.001)


@pytest.mark.parametrize(
    ("stock", "design"),
    [
        (replace(TEXTBOOK, linf_cv=0.1), EXACT),
        (TEXTBOOK, replace(EXACT, measuring_cv=0.1)),
    ],
    ids=["linf", "measuring"],
)
def test_lengths_at_age_scatter_by_the_cv_asked_for(stock, design):
    survey = simulate(stock, replace(design, months=1))
    older = survey.age > 1.2
    ratios = survey.length_cm[older] / (40 * (1 - np.exp(-0.6 * survey.age[older])))
    assert ratios.std() == pytest.approx(0.1, rel=0.15)


def test_each_fish_has_its_own_k():
    survey = simulate(replace(TEXTBOOK, k_cv=0.1), replace(EXACT, months=1))
    assert np.log(-np.log1p(-survey.length_cm / 40) / survey.age).std() == pytest.approx(0.1, rel=0.15)


def test_growth_is_fastest_at_ts_and_stops_half_a_year_later():
    stock = replace(TEXTBOOK, c=1, ts=0.54, all_year_share=0, pulse_sd=0, l50_cm=1, l95_cm=1.1)
    survey = simulate(stock, replace(EXACT, months=14, fish_per_month=100))
    cohort = np.abs(survey.age - survey.sample / 12 - 0.74) < 0.1
    lengths = np.array([survey.length_cm[cohort & (survey.sample == n)].mean() for n in range(14)])
    pace = -np.diff(np.log(40 - lengths)) * 12 / 0.6
    assert pace[5:7] == pytest.approx(2, abs=0.1)  # June to August
    assert pace[11:] == pytest.approx(0, abs=0.1)  # December to February


def test_births_fall_in_two_pulses():
    stock = replace(TEXTBOOK, all_year_share=0, pulse_sd=0.02, second_pulse_share=0.3, second_pulse_lag=0.4)
    survey = simulate(stock, replace(EXACT, months=12, fish_per_month=200))
    birthday = (survey.table().times[survey.sample] - survey.age) % 1
    first, second = (np.abs(birthday - peak) < 0.1 for peak in (0.3, 0.7))
    assert (first | second).all()
    assert second.mean() == pytest.approx(0.3, abs=0.06)


@pytest.mark.parametrize(
    ("stock", "design"),
    [(TEXTBOOK, {"school_size": 8}), (replace(TEXTBOOK, year_class_sd=1), {})],
    ids=["schools", "year classes"],
)
def test_samples_vary_more_than_random_ones(stock, design):
    plain = replace(EXACT, months=36, fish_per_month=150)
    spreads = [
        survey.length_cm.reshape(36, -1).mean(axis=1).std()
        for survey in (simulate(TEXTBOOK, plain), simulate(stock, replace(plain, **design)))
    ]
    assert spreads[1] > 2 * spreads[0]


@pytest.mark.parametrize("change", [{"dome": 0.99}, {"f_before": 4}])
def test_a_dome_or_heavier_past_fishing_leaves_fewer_large_fish(change):
    design = replace(EXACT, months=1)
    plain, changed = (simulate(stock, design).length_cm for stock in (TEXTBOOK, replace(TEXTBOOK, **change)))
    assert np.mean(changed > 32) < 0.5 * np.mean(plain > 32)


def test_random_cases_fill_the_benchmarks_ranges():
    cases = [random_case(seed) for seed in range(300)]
    for values, low, high in (
        ([stock.linf_cm for stock, _ in cases], 15, 90),
        ([stock.f / stock.m for stock, _ in cases], 0.25, 3),
        ([design.fish_per_month for _, design in cases], 45, 250),
    ):
        assert low <= min(values) < 1.1 * low
        assert 0.9 * high < max(values) <= high
    assert {design.months for _, design in cases} == {12, 24}
    assert {stock.second_pulse_share > 0 for stock, _ in cases} == {True, False}
