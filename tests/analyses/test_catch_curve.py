import json

import numpy as np
import pytest

from analyses.catch_curve import capture_lengths, catch_curve, rising_limb_lengths
from analyses.natural_mortality import default_estimator, hamel_cope, pauly, then_growth, then_tmax
from analyses.ogives import Ogive, complete_quartiles
from analyses.rates import complete_rates, survival
from tests.steady import EDGES_CM, L50_CM, LINF_CM, MIDS_CM, F, K, M, catch_at_length

CATCH = catch_at_length()


@pytest.mark.parametrize("name", ["goatfish", "synLFQ3"])
def test_catch_curve_and_capture_match_tropfishr(shared, name):
    case = json.loads((shared / "reference" / "classic.json").read_text())["catch_curve"][name]
    mids, growth, expected = np.array(case["mid_length_cm"]), (case["linf_cm"], case["k"]), case["expected"]
    edges = np.append(mids, 2 * mids[-1] - mids[-2]) - (mids[1] - mids[0]) / 2
    curve = catch_curve(
        edges, np.array(case["catch"], float), *growth, case["first_mid_cm"], case["last_mid_cm"]
    )
    found = [curve.z, curve.line.slope_se, curve.line.r2, *capture_lengths(curve, curve.z, *growth)[1:]]
    assert found == pytest.approx([expected[key] for key in ("z", "se", "r2", "l50_cm", "l75_cm")], rel=1e-6)
    assert curve.z_interval == pytest.approx(expected["ci95"], rel=1e-6)


def test_a_steady_stock_gives_back_its_z_and_selection():
    curve = catch_curve(EDGES_CM, CATCH, LINF_CM, K)
    assert curve.z == pytest.approx(M + F, rel=0.01)
    # Projecting Z back over small fish, which die at M alone, puts L50 a little high.
    assert capture_lengths(curve, curve.z, LINF_CM, K)[1] == pytest.approx(L50_CM, rel=0.04)


def test_automatic_points_start_past_the_peak_and_stop_short_of_linf():
    curve = catch_curve(EDGES_CM, 100 * CATCH, LINF_CM, K)
    assert np.argmax(curve.used) == np.nanargmax(curve.log_rates) + 1
    assert MIDS_CM[curve.used].max() == 45


def test_automatic_points_stop_at_the_sparse_tail_but_not_at_one_gap():
    counts = np.array([20, 300, 200, 120, 2, 50, 30, 3, 1, 6, 1.0])
    used = catch_curve(np.arange(10.0, 22), counts, 40.0, K).used
    assert np.flatnonzero(used).tolist() == [2, 3, 4, 5, 6]


@pytest.mark.parametrize(("first", "last"), [(25, 27), (5, 15)], ids=["two points", "rising"])
def test_no_z_without_three_falling_points(first, last):
    assert np.isnan(catch_curve(EDGES_CM, CATCH, LINF_CM, K, first, last).z)


def test_many_curves_at_once_equal_each_alone():
    counts, linf, k = np.stack([CATCH, catch_at_length(f=2), CATCH]), [50, 41, np.nan], [0.4, 0.7, 0.4]
    with np.errstate(all="ignore"):
        together = catch_curve(EDGES_CM, counts, linf, k).z
    alone = [catch_curve(EDGES_CM, counts[i], linf[i], k[i]).z for i in (0, 1)]
    np.testing.assert_allclose(together, [*alone, np.nan])


def test_rising_limb_interpolates_between_midpoints():
    lengths = rising_limb_lengths(np.arange(10.0, 15), np.array([10, 50, 100, 20.0]))
    assert lengths == pytest.approx([10.875, 11.5, 12.0])


def test_pauly_matches_mrigala_and_shows_the_reba_slip():
    assert pauly(38.85, 0.18, 23) == pytest.approx(0.494, abs=5e-4)
    assert [pauly(258.3, 0.45, 25.83), pauly(25.83, 0.45, 25.83)] == pytest.approx([0.56, 1.06], abs=0.005)
    assert np.isnan(pauly(30, 0.3, 0))


def test_the_other_formulas_at_round_numbers():
    assert [then_growth(100, 0.1), then_tmax(10), hamel_cope(10)] == pytest.approx(
        [0.1678, 0.5944, 0.54], abs=1e-4
    )


def test_only_the_integrated_method_prefers_an_observed_age():
    available = ("pauly", "then", "hamel_cope")
    assert default_estimator("classic", available).name == "pauly"
    assert default_estimator("integrated", available).name == "hamel_cope"


@pytest.mark.parametrize("names", ["zm", "zf", "ze", "mf", "me", "fe", "zmf", "zmfe"])
def test_any_two_rates_give_the_rest(names):
    truth = {"z": 2.0, "m": 0.5, "f": 1.5, "e": 0.75}
    known = {name: np.array(truth[name]) for name in names}
    assert complete_rates(known, np.array(9.0), np.array(7.0)) == pytest.approx(truth)


def test_f_is_zero_where_m_passes_z():
    rates = complete_rates({}, np.array([1.0, 1.0]), np.array([0.25, 1.5]))
    assert (rates["f"].tolist(), rates["e"].tolist()) == ([0.75, 0], [0.75, 0])


@pytest.mark.parametrize(
    ("known", "expected"),
    [
        ([np.nan, np.nan, np.nan], [9, 10, 11]),
        ([np.nan, 20, np.nan], [18, 20, 22]),
        ([15, np.nan, 25], [15, 20, 25]),
        ([17, 20, np.nan], [17, 20, 23]),
    ],
)
def test_known_quartiles_set_the_others(known, expected):
    assert complete_quartiles(np.array(known), np.array([9.0, 10, 11])) == pytest.approx(expected)


def test_survival_falls_at_m_until_capture_and_at_z_after():
    ages, first_caught = np.linspace(0, 4, 4001), -np.log(1 - L50_CM / LINF_CM) / K
    expected = np.exp(-M * ages - F * np.maximum(ages - first_caught, 0))
    np.testing.assert_allclose(
        survival(ages, LINF_CM, K, M, F, Ogive.knife_edge(L50_CM)), expected, rtol=1e-3
    )
