"""Length-weight and maturity, from fish with known truth."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from scipy.stats import linregress, t

from analyses.maturity import fit_maturity, peak_months
from plugins.result import bounds
from plugins.snapshot import Snapshot
from tests.steady import exhibit, finding, with_growth
from tests.support import codes, monthly


def examined(count=1200, seed=3):
    """W = 0.008·L^3.15. Females mature at 26 cm and males at 20. They are ripe in December and January."""
    rng = np.random.default_rng(seed)
    lengths, female = rng.uniform(10, 45, count).round(1), rng.random(count) < 0.5
    dates = pd.to_datetime(rng.choice(monthly(12), count))
    mature = rng.random(count) < expit((lengths - np.where(female, 26, 20)) / 1.5)
    ripe = mature & (rng.random(count) < np.where(dates.month.isin([12, 1]), 0.85, 0.05))
    weights = 0.008 * lengths**3.15 * rng.lognormal(0, 0.1, count)
    return pd.DataFrame(
        {
            "date": dates,
            "length_cm": lengths,
            "weight_g": weights,
            "sex": np.where(female, "female", "male"),
            "maturity": np.select([ripe, mature], ["ripe", "resting"], "immature"),
            "gonad_g": weights * np.where(ripe, 0.1, 0.01),
        }
    )


FISH = examined()


def run(fish=FISH, fix=None, **request):
    return with_growth(Snapshot(fish), fix, **request)


@pytest.fixture(scope="module")
def result():
    return run(draws=100, exhibits=True)


def test_ruffe_gives_the_published_line(shared):
    ruffe = pd.read_csv(shared / "data" / "ruffe.csv").dropna(subset="length")
    dates = pd.to_datetime(ruffe[["year", "month", "day"]])
    context = run(
        pd.DataFrame({"date": dates, "length_cm": ruffe["length"] / 10, "weight_g": ruffe["weight"]})
    ).context
    assert [context["b"], np.log(context["a"])] == pytest.approx([2.9225, -4.1592], abs=5e-5)


def test_the_line_and_its_intervals_match_scipy(result):
    peer = linregress(np.log(FISH["length_cm"]), np.log(FISH["weight_g"]))
    margins = t.ppf(0.975, len(FISH) - 2) * np.array([0, -1, 1])
    for context, tolerance in ((run().context, 1e-6), (result.context, 3e-3)):
        a, b = ([context[name], *bounds(context.estimates[name])] for name in "ab")
        assert b == pytest.approx(peer.slope + margins * peer.stderr, rel=tolerance)
        assert np.log(a) == pytest.approx(peer.intercept + margins * peer.intercept_stderr, rel=tolerance)


def test_the_table_tests_isometry_by_sex_and_month(result):
    table = exhibit(result, "length_weight", "groups")
    rows = {row[0]: dict(zip(table.columns, row, strict=True)) for row in table.rows}
    assert len(rows) == 1 + 2 + 12 and rows["Female"]["Fish"] == (FISH["sex"] == "female").sum()
    assert rows["All"]["Growth"] == "positive allometric"
    assert rows["All"]["Kn"] == pytest.approx(np.exp(0.1**2 / 2), abs=0.001)
    assert rows["All"]["Mean factor"] == pytest.approx(np.exp(0.1**2 / 2), abs=0.001)
    assert rows["All"]["Fulton's K"] == pytest.approx(
        (100 * FISH["weight_g"] / FISH["length_cm"] ** 3).mean()
    )


@pytest.mark.parametrize(("fix", "name", "expected"), [({"b": 3.15}, "a", 0.008), ({"a": 0.008}, "b", 3.15)])
def test_one_supplied_coefficient_refits_the_other(fix, name, expected):
    assert run(fix=fix).context[name] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("weights", "code"),
    [
        (FISH["weight_g"] / 1000, "condition-implausible"),
        (FISH["weight_g"].where(FISH.index != 7, 90_000), "weight-outliers"),
        (FISH["weight_g"].where(FISH.index < 3), "too-few-weights"),
        (FISH["length_cm"] ** 2, "length-weight-unusual"),
        (100.0, "weights-unrelated"),
    ],
)
def test_doubtful_weights_are_reported(result, weights, code):
    assert code in codes(run(FISH.assign(weight_g=weights), exhibits=True)) - codes(result)


def test_fish_with_no_date_still_give_weights_and_maturity():
    context = run(FISH.assign(date=pd.NaT), exhibits=True).context
    assert context["b"] == pytest.approx(3.15, abs=0.02) and context["lm_cm"] == pytest.approx(26, abs=0.7)


def test_maturity_is_that_of_females_unless_asked(result):
    estimates = result.to_json()["estimates"]
    assert estimates["lm_cm"]["low"] < 26 < estimates["lm_cm"]["high"] < estimates["lm_cm"]["low"] + 2
    assert estimates["lm95_cm"]["value"] == pytest.approx(26 + 1.5 * np.log(19), abs=1.2)
    assert run(options={"maturity": {"sex": "male"}}).context["lm_cm"] == pytest.approx(20, abs=0.7)


def test_young_fish_that_could_not_be_sexed_still_count():
    unsexed = FISH.assign(sex=FISH["sex"].where(FISH["length_cm"] > 16, ""))
    assert run(unsexed).context["lm_cm"] == pytest.approx(run().context["lm_cm"], abs=0.1)


@pytest.mark.parametrize(
    ("stages", "severity"),
    [("", "note"), ("ripe", "warning"), (np.resize(["ripe", "immature"], len(FISH)), "warning")],
)
def test_without_an_ogive_lm_comes_from_the_largest_fish(stages, severity):
    result = run(FISH.assign(maturity=stages), exhibits=True)
    assert result.context["lm_cm"] == pytest.approx(24.83, abs=0.01)  # Binohlan and Froese at 45 cm
    assert finding(result, "maturity-from-lmax").severity == severity


def test_a_clean_split_between_young_and_adults_has_a_finite_ogive():
    lengths = np.array([10, 12, 14, 15, 16, 18, 22, 24, 25, 26, 28, 30.0])
    ogive = fit_maturity(lengths, lengths > 20, np.full(12, 20.0)).ogive()
    assert ogive.l50_cm == pytest.approx(20) and 20 < ogive.l95_cm < 22


def test_spawning_months_come_from_stages_or_else_gonads(result):
    assert result.to_json()["spawning"] == {
        "months": [1, 12],
        "basis": "stages",
        "sampled_months": [*range(1, 13)],
    }
    by_gonads = run(FISH.assign(maturity="")).to_json()["spawning"]
    assert (by_gonads["months"], by_gonads["basis"]) == ([1, 12], "gonads")


@pytest.mark.parametrize(
    "index", [np.linspace(0.4, 0.6, 12), np.linspace(0, 0.05, 12), np.array([0, 0.9, 0] + [np.nan] * 9)]
)
def test_a_flat_or_short_index_shows_no_season(index):
    assert peak_months(index, 0.15) == ()
