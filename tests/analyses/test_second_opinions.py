import json

import numpy as np
import pytest
from scipy.stats import norm

from analyses import indicators
from analyses.lbspr import fit_lbspr, growth_groups
from analyses.ogives import Ogive
from tests.steady import L50_CM, LINF_CM, F, K, M, catch_at_length, follow_cohort

EDGES_CM = np.arange(4.0, 64.0)


@pytest.fixture(scope="module")
def reference(shared):
    return json.loads((shared / "reference" / "lbspr.json").read_text())


def varied_catch(f):
    """The steady stock's catch, when L∞ differs between fish by a CV of 0.1."""
    deviates = np.linspace(-2, 2, 9)
    return sum(
        norm.pdf(z) * catch_at_length(EDGES_CM, f=f, linf_cm=LINF_CM * (1 + 0.1 * z)) for z in deviates
    )


def test_forward_spr_matches_the_lbspr_package(reference):
    for case in reference["forward"]:
        groups = growth_groups(
            np.array([0.0, case["class_width"]]), case["linf"], case["m_over_k"], case["cv_linf"]
        )
        ogives = (Ogive.from_l95(case[f"{of}_l50"], case[f"{of}_l95"]) for of in ("selection", "maturity"))
        assert groups.spr(case["f_over_m"], *ogives) == pytest.approx(case["expected"]["spr"], abs=0.001)


def test_fits_match_the_lbspr_package(reference):
    case = reference["fit"]
    expected, years = case["expected"], len(case["years"])
    groups = growth_groups(np.arange(0.0, 131, 5), np.full(years, case["linf"]), case["m_over_k"])
    fit = fit_lbspr(groups, np.array(case["counts"], float))
    spr = groups.spr(fit.f_over_m, fit.selection, Ogive.from_l95(case["maturity_l50"], case["maturity_l95"]))
    assert spr == pytest.approx(expected["spr"], abs=0.003)
    assert fit.f_over_m == pytest.approx(expected["f_over_m"], abs=0.01)
    assert fit.selection.l50_cm == pytest.approx(expected["selection_l50"], abs=0.05)


@pytest.mark.parametrize("f", [0.05, F, 3.0])
def test_lbspr_recovers_fishing_and_selection(f):
    fit = fit_lbspr(growth_groups(EDGES_CM, LINF_CM, M / K, lagged=False), varied_catch(f))
    assert fit.f_over_m == pytest.approx(f / M, rel=0.03, abs=0.02)
    assert fit.selection.l50_cm == pytest.approx(L50_CM, rel=0.01)


def test_the_packages_spr_rises_with_class_width_and_the_midpoint_one_does_not():
    def spawning(f):
        lives = {z: follow_cohort(f, linf_cm=LINF_CM * (1 + 0.1 * z)) for z in np.linspace(-2, 2, 13)}
        return sum(
            norm.pdf(z) * lived @ (lengths**3 * maturity.at(lengths / (1 + 0.1 * z)))
            for z, (lengths, lived, _) in lives.items()
        )

    def spr(width_cm, lagged):
        groups = growth_groups(np.array([0, width_cm]), LINF_CM, M / K, lagged=lagged)
        return groups.spr(F / M, Ogive(np.array(L50_CM), np.array(1.0)), maturity).item()

    maturity = Ogive.from_l95(28.0, 32.0)
    truth = spawning(F) / spawning(0)
    assert [spr(0.5, False), spr(2.5, False)] == pytest.approx([truth, truth], abs=0.002)
    assert truth < spr(0.5, True) < spr(2.5, True)


def test_lbspr_stops_at_no_fishing_when_m_is_too_high_and_skips_a_failed_draw():
    with np.errstate(all="ignore"):
        groups = growth_groups(EDGES_CM, LINF_CM, np.array([3 * (M + F) / K, np.nan]))
        np.testing.assert_array_equal(fit_lbspr(groups, varied_catch(F)).f_over_m, [0, np.nan])


def test_a_stray_giant_does_not_move_the_lbspr_fit():
    groups, counts = growth_groups(EDGES_CM, LINF_CM, M / K), varied_catch(F)
    strayed = counts + 20 * (EDGES_CM[:-1] == 62)
    assert fit_lbspr(groups, strayed).f_over_m == pytest.approx(fit_lbspr(groups, counts).f_over_m, rel=0.01)


def test_the_indicators_lengths_by_hand():
    edges, counts = np.arange(10.0, 23, 2), np.array([10, 20, 40, 0, 28, 2.0])
    assert indicators.first_capture(edges, counts) == pytest.approx((13, (260 + 600 + 532 + 42) / 90))
    assert indicators.length_quantile(edges, counts, 0.25) == pytest.approx(13.5)
    assert indicators.length_quantile(edges, counts, 0.84) == pytest.approx(19)
    assert indicators.mean_of_largest(edges, counts, 0.16) == pytest.approx((14 * 19.5 + 2 * 21) / 16)
    assert indicators.share_above(edges, counts, 19.0) == pytest.approx(0.16)


def test_the_reference_length_is_the_mean_of_a_stock_fished_at_m():
    edges = np.arange(0, 50.01, 0.1)
    counts = catch_at_length(edges, f=1.5 * K, m=1.5 * K, scale_cm=1e-9)
    lc_cm, mean_cm = indicators.first_capture(edges, counts)
    assert mean_cm == pytest.approx(indicators.mean_length_at_f_equal_m(lc_cm, LINF_CM), rel=0.003)
