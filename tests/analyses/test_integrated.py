import datetime as dt
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import digamma, gammaln
from scipy.stats import dirichlet_multinomial

from analyses.arrays import CannotEstimate
from analyses.integrated import diagnostics, posterior, recruitment
from analyses.integrated.fit import fit
from analyses.integrated.likelihood import log_likelihood, score
from analyses.integrated.model import Model
from analyses.integrated.optimise import Objective
from analyses.integrated.parameters import EVEN_RECRUITMENT, P, Settings
from analyses.integrated.priors import priors_of
from analyses.integrated.samples import Samples, prepare
from analyses.lengths import LengthFrequency
from analyses.simulation import Design, TrueStock, random_case, simulate

AMPLE = Design(months=12, fish_per_month=600, school_size=1)


@pytest.fixture(scope="module")
def table():
    return simulate(seed=3).table(2)


def fitted_values(fitted):
    return {
        name: float(value) for name, value in posterior.estimates(fitted.centre.x, fitted.settings).items()
    }


def test_likelihood_differs_from_scipys_by_a_constant():
    counts = np.array([[3.0, 0, 9, 8]])
    gaps = [
        log_likelihood(counts, np.array([shares]), precision)
        - dirichlet_multinomial.logpmf(counts[0], precision * 20 * np.array(shares), 20)
        for shares, precision in (([0.1, 0.2, 0.3, 0.4], 0.5), ([0.4, 0.1, 0.25, 0.25], 7))
    ]
    assert gaps[0] == pytest.approx(gaps[1])


@pytest.mark.parametrize("precision", [1e-3, 0.5, 50])
@pytest.mark.parametrize("fish", [0.3, 12, 1e6])
def test_the_likelihoods_own_gamma_functions_match_scipys(fish, precision):
    counts = fish * np.array([[0.01, 0, 0.2, 0.3, 0.49]])
    shares = np.array([[1e-7, 0.05, 0.4, 0.25, 0.3 - 1e-7]])
    expected, whole = precision * fish * shares, precision * fish
    value = (gammaln(counts + expected) - gammaln(expected)).sum() - gammaln(whole + fish) + gammaln(whole)
    slopes = digamma(counts + expected) - digamma(expected) - digamma(whole + fish) + digamma(whole)
    found = score(counts, shares, precision)
    assert found.value == pytest.approx(value, rel=1e-10)
    assert found.by_share == pytest.approx(expected * slopes, rel=1e-8)


@pytest.mark.parametrize(
    "settings",
    [Settings(), Settings({"t_anchor": 0.3, "c": 0.4}, dome=0.5, z_by_year=True)],
    ids=["default", "every option"],
)
def test_gradient_matches_finite_differences(table, settings):
    samples = prepare(table)
    model = Model(replace(samples, times=4 * samples.times), settings, pulses=2)
    objective = Objective(model, priors_of(model), inflation=2)
    x = objective.priors.start + np.random.default_rng(0).normal(0, 0.1, model.size)
    steps = 1e-6 * np.eye(model.size)
    differences = [(objective.at(x + step).value - objective.at(x - step).value) / 2e-6 for step in steps]
    assert objective.at(x).gradient == pytest.approx(differences, abs=1e-4)


@pytest.mark.parametrize("dome", [0, 0.95])
def test_model_expects_the_lengths_that_fish_by_fish_simulation_gives(dome):
    stock = TrueStock(c=0, year_class_sd=0, all_year_share=1, f=2, l50_cm=16, l95_cm=21, dome=dome)
    samples = prepare(simulate(stock, replace(AMPLE, fish_per_month=4000, measuring_cv=0)).table(2)).pooled()
    # The simulator's dome is stated at L∞, and the model's at the length of the large fish.
    at_top = 1 - (1 - dome) ** ((samples.top_cm - 21) / (40 - 21)) ** 2
    model = Model(samples, Settings(dome=at_top), pulses=1)
    x = priors_of(model).start
    x[: P.ANCHOR] = np.log([40, 0.6, 2.9, 0.9, 16, 5 / 16 / math.log(19), 0.08, 0.08])
    x[P.ALL_YEAR] = EVEN_RECRUITMENT
    observed = samples.counts / samples.sizes
    assert np.abs(np.cumsum(model.shares(x)[0] - observed)).max() < 0.015


def test_recovers_the_truth_of_seeded_stocks():
    """Few stocks leave much to chance, so these get the benchmark's fullest design and wider bounds."""
    errors, held = [], []
    for seed in range(500, 510):
        stock, design = random_case(seed)
        design = replace(design, months=24, fish_per_month=250)
        fitted = fit(prepare(simulate(stock, design, seed).table()), Settings({"m": stock.m}))
        truth = np.log([stock.linf_cm, stock.k, stock.z])
        low, high = np.quantile(posterior.draw(fitted, 300, np.random.default_rng(1)), [0.025, 0.975], axis=0)
        errors.append(np.abs(fitted.centre.x[: P.M] - truth))
        held.append((low[: P.M] < truth) & (truth < high[: P.M]) & (high - low < math.log(4))[: P.M])
    assert (np.median(errors, axis=0) < [0.07, 0.12, 0.15]).all()
    assert np.mean(held) >= 0.85


def test_recovers_seasons_selection_and_two_pulses():
    stock = TrueStock(k=0.9, c=0.7, ts=0.6, l50_cm=8, pulse_sd=0.05, second_pulse_share=0.35, year_class_sd=0)
    fitted = fit(prepare(simulate(stock, AMPLE).table(1)), Settings())
    values = fitted_values(fitted)
    assert (values["c"], values["ts"]) == pytest.approx((0.7, 0.6), abs=0.08)
    assert values["l50_cm"] == pytest.approx(8, rel=0.08)
    assert sorted(pulse.peak for pulse in recruitment.pulses(fitted.centre)) == pytest.approx(
        [0.3, 0.8], abs=0.06
    )


def test_year_classes_rank_as_the_simulated_fish_do():
    stock = TrueStock(year_class_sd=0.9, l50_cm=8)
    survey = simulate(stock, replace(AMPLE, months=60, fish_per_month=150), seed=2)
    lfq = survey.table(1.5)
    born = np.rint(lfq.times[survey.sample] - survey.age - stock.t_anchor).astype(int)
    # In a sample, the ratio of two cohorts is that of their strengths, times a year's survival.
    mays = [survey.sample == month for month in (16, 28, 40)]
    caught = [
        np.sum(born[may] == year) / np.sum(born[may] == year - 1) for year, may in enumerate(mays, 2022)
    ]
    pulse = recruitment.pulses(fit(prepare(lfq), Settings(pulses=(1,))).centre)[0]
    strength = dict(zip(pulse.births.astype(int), pulse.strengths, strict=True))
    fitted = [strength[year] / strength[year - 1] for year in (2022, 2023, 2024)]
    assert np.corrcoef(np.log(caught), np.log(fitted))[0, 1] > 0.9


@pytest.mark.parametrize(
    "stock",
    [TrueStock(linf_cm=0.6, k=2, m=3, f=2), TrueStock(linf_cm=12, k=5, m=9, f=5)],
    ids=["six millimetres", "lives four months"],
)
def test_small_and_short_lived_animals(stock):
    values = fitted_values(fit(prepare(simulate(stock, AMPLE).table()), Settings()))
    assert values["linf_cm"] == pytest.approx(stock.linf_cm, rel=0.1)
    assert values["k"] == pytest.approx(stock.k, rel=0.25)


def test_raised_counts_and_shares_become_the_fish_measured(table):
    counts = np.vstack([np.ones(12), table.counts[1:]])
    measured = prepare(replace(table, counts=counts)).counts
    for changed in (counts * 1e9, counts * np.linspace(20, 900, 12), counts / counts.sum(axis=0)):
        assert prepare(replace(table, counts=changed)).counts == pytest.approx(measured)


def test_few_full_classes_are_not_taken_for_raised_ones(table):
    counts = np.tile([[20.0], [50], [40], [10]], 12)
    assert prepare(LengthFrequency(np.arange(10, 31, 5), table.dates, counts)).sizes == pytest.approx(120)


def test_only_the_last_twenty_years_are_kept(table):
    dates = (dt.date(1980, 1, 1), *table.dates[1:])
    samples = prepare(replace(table, dates=dates))
    assert (samples.first_year, samples.times.size) == (2022, 11)


@pytest.mark.parametrize("counts", [[[0], [0], [0], [0]], [[50], [60], [40], [0]], [[2], [3], [2], [2]]])
def test_too_little_data_is_refused_with_advice(counts):
    with pytest.raises(CannotEstimate, match="Measure"):
        prepare(LengthFrequency(np.arange(10, 15), (dt.date(2020, 1, 1),), np.array(counts)))


def test_flat_tops_are_told_from_random_samples(table):
    assert not diagnostics.flat_topped(prepare(table))
    assert diagnostics.flat_topped(prepare(replace(table, counts=np.minimum(table.counts, 5))))


def test_the_search_takes_samples_from_the_densest_two_years():
    times = np.concatenate([np.arange(10.0), 10 + np.arange(48) / 24])
    part = Samples(np.arange(3.0), times, np.ones((58, 2)), 2000, 2.0).densest(25)
    assert part.times.size == 25
    assert part.times[0] >= 10


def test_calendar_time_undoes_the_growth_clock():
    times = np.linspace(-1.4, 2.3, 50)
    clock = posterior.growth_clock(times, 0.9, 0.7)
    assert posterior.calendar_time(clock, 0.9, 0.7) == pytest.approx(times)
