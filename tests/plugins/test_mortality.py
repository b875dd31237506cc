import json

import numpy as np
import pytest

from plugins.findings import InputError
from plugins.snapshot import Snapshot
from tests.steady import (
    L50_CM,
    MIDS_CM,
    F,
    M,
    catch_at_length,
    exhibit,
    finding,
    steady_snapshot,
    with_growth,
)
from tests.support import assess, codes, table_snapshot

STEADY, WARM = steady_snapshot(), steady_snapshot(temperature_c=25)


def chosen(snapshot=STEADY, fix=None, draws=0, exhibits=False, **options):
    return with_growth(snapshot, fix, options={"mortality": options}, draws=draws, exhibits=exhibits)


def assert_sound(result):
    """Nothing stored is missing a number, or below zero where it cannot be."""
    for name, estimate in json.loads(json.dumps(result.to_json(), allow_nan=False))["estimates"].items():
        assert estimate["value"] >= 0 or name in ("t0", "phi", "phi_prime"), name
    assert not [each for each in result.context.findings if " nan" in each.message.lower()]


def test_the_goatfish_case_comes_through_the_options(shared):
    case = json.loads((shared / "reference" / "classic.json").read_text())["catch_curve"]["goatfish"]
    snapshot, growth = table_snapshot(case["mid_length_cm"], case["catch"]), {"linf_cm": 23.1, "k": 0.59}
    context = chosen(snapshot, growth, first_length_cm=13.5, last_length_cm=19.5).context
    for name in ("z", "l50_cm", "l75_cm"):
        assert context[name] == pytest.approx(case["expected"][name], rel=1e-6)


def test_a_steady_stock_gives_back_its_rates():
    context = chosen(fix={"m": M}).context
    assert [context[name] for name in ("z", "f", "e")] == pytest.approx([M + F, F, F / (M + F)], rel=0.015)
    assert context["l25_cm"] < context["l50_cm"] < context["l75_cm"]
    assert context["vpa_f"] == pytest.approx(F, rel=0.06)


@pytest.mark.parametrize(
    ("snapshot", "asked", "used", "code"),
    [
        (WARM, "auto", "pauly", None),
        (STEADY, "auto", "then", "no-temperature"),
        (steady_snapshot(temperature_c=-1), "auto", "then", "no-temperature"),
        (WARM, "hamel_cope", "hamel_cope", None),
        (STEADY, "pauly", "then", "m-estimator-unavailable"),
    ],
)
def test_which_formula_gives_m(snapshot, asked, used, code):
    result = chosen(snapshot, {"tmax": 9}, m_estimator=asked)
    assert result.context["m"] == result.context[f"m_{used}"]
    assert result.context["m_hamel_cope"] == pytest.approx(0.6) and result.context.has("m_then_tmax")
    assert codes(result) & {"no-temperature", "m-estimator-unavailable"} == {code} - {None}


def test_no_age_is_made_up_from_k():
    assert not chosen().context.has("m_hamel_cope")


def test_a_formula_chosen_beside_a_supplied_m_is_reported():
    assert "m-estimator-unused" in codes(chosen(fix={"m": M}, m_estimator="then"))


@pytest.mark.parametrize(
    ("options", "log_sd"), [({}, 0.6), ({"m_estimator": "hamel_cope"}, 0.31), ({"m_log_sd": 0.1}, 0.1)]
)
def test_m_is_drawn_with_its_formulas_error_and_carried_on(options, log_sd):
    context = chosen(WARM, {"tmax": 9}, draws=60, **options).context
    z, m = context.draws("z"), context.draws("m")
    assert np.std(np.log(m)) == pytest.approx(log_sd, rel=0.03) and np.std(z) > 0
    np.testing.assert_allclose(context.draws("f"), np.maximum(z - m, 0))
    assert context.draws("spr")[np.argmax(m)] > context["spr"] > context.draws("spr")[np.argmin(m)]


def test_m_above_z_gives_no_fishing_and_no_stock_size():
    result = chosen(steady_snapshot(catch_kg=1e5), {"m": 2.0}, draws=10, exhibits=True)
    assert (result.context["f"], result.context["e"], result.context["spr"]) == (0, 0, 1)
    assert "cannot be detected" in finding(result, "fishing-not-detected").message
    assert "msy-unbounded" in codes(result) and not result.context.has("biomass_kg")
    assert_sound(result)


@pytest.mark.parametrize(
    ("first", "last", "code"), [(25, 27, "catch-curve-too-few-points"), (5, 15, "catch-curve-rising")]
)
def test_a_curve_with_no_line_blocks_the_verdict_unless_z_is_supplied(first, last, code):
    result = chosen(first_length_cm=first, last_length_cm=last, draws=10, exhibits=True)
    assert finding(result, code).severity == "warning" and finding(result, "no-total-mortality").blocking
    assert result.to_json()["status"]["overfishing"] == "unknown" and not result.context.has("z")
    assert exhibit(result, "mortality", "catch-curve").pick_options
    assert_sound(result)
    supplied = chosen(fix={"z": 2.0}, first_length_cm=first, last_length_cm=last)
    assert finding(supplied, code).severity == "note" and "no-total-mortality" not in codes(supplied)


def test_clicked_points_become_the_ends_of_the_line():
    chart = exhibit(chosen(exhibits=True), "mortality", "catch-curve")
    picks = next(layer.picks for layer in chart.panels[0].layers if layer.label == "Used")
    clicked = chosen(exhibits=True, **dict(zip(chart.pick_options, (picks[2], picks[5]), strict=True)))
    rows = exhibit(clicked, "mortality", "catch-curve-points").rows
    assert [row[0] for row in rows if row[-1] == "yes"] == picks[2:6]


@pytest.mark.parametrize(
    ("fix", "options"),
    [
        ({}, {"first_length_cm": 30, "last_length_cm": 20}),
        ({"z": 1.0, "f": 1.5}, {}),
        ({"e": 1.0}, {}),
        ({"l25_cm": 20, "l50_cm": 15}, {}),
        ({"lm_cm": 30, "lm95_cm": 20}, {}),
    ],
)
def test_impossible_requests_are_refused(fix, options):
    with pytest.raises(InputError):
        chosen(fix=fix, **options)


def test_supplied_rates_that_do_not_add_up_are_reported():
    assert "rates-disagree" in codes(chosen(fix={"z": 2.0, "m": 0.5, "f": 0.5}))
    assert "rates-disagree" not in codes(chosen(fix={"z": 1.17, "m": 0.493, "f": 0.677, "e": 0.579}))


def test_a_knife_edge_catch_takes_its_capture_from_the_rising_limb():
    result = chosen(steady_snapshot(catch_at_length(scale_cm=1e-9)))
    assert "capture-rough" in codes(result) and result.context["l50_cm"] == pytest.approx(L50_CM, abs=0.1)


def test_rates_need_no_fish_when_they_are_supplied():
    context = with_growth(Snapshot(), {"z": 1.0, "m": 0.4, "l50_cm": 20}, exhibits=True).context
    assert context["f"] == pytest.approx(0.6) and context.has("e_max")


def test_lengths_with_no_growth_curve_give_no_verdict():
    assert finding(assess(STEADY, skip=("elefan",), exhibits=True), "no-total-mortality").blocking


AWKWARD = {
    "an empty month": table_snapshot(MIDS_CM, np.outer(catch_at_length(), [1, 1, 0, 1, 1, 1])),
    "one sample": steady_snapshot(months=1),
    "five years pooled": steady_snapshot(months=60),
    "trailing empty classes": steady_snapshot(
        np.append(catch_at_length(), np.zeros(6)), np.arange(5.0, 62, 2)
    ),
    "fish longer than L∞": steady_snapshot(np.append(catch_at_length(), [9, 4, 2]), np.arange(5.0, 56, 2)),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_samples_still_give_the_true_z(name):
    result = chosen(AWKWARD[name], {"m": M, "a": 0.01, "b": 3, "catch_kg": 1e5}, draws=10, exhibits=True)
    assert result.context["z"] == pytest.approx(M + F, rel=0.01)
    assert result.context["biomass_kg"] == pytest.approx(1e5 / F, rel=0.02)
    assert result.context["vpa_biomass_kg"] > 0
    assert_sound(result)


@pytest.mark.parametrize("linf_cm", [3, 9, 30, 500])
def test_a_wild_linf_gives_findings_and_no_failure(linf_cm):
    result = chosen(fix={"linf_cm": linf_cm, "catch_kg": 1e5, "a": 0.01, "b": 3}, draws=10, exhibits=True)
    assert any(each.severity == "warning" for each in result.context.findings)
    assert_sound(result)


def test_a_species_that_lives_four_months_is_the_same_stock_on_a_faster_clock():
    slow, fast = (chosen(fix={"k": 0.4 * pace, "m": M * pace}, exhibits=True).context for pace in (1, 22.5))
    for name in ("z", "f_01", "f_max", "f_spr40", "vpa_f"):
        assert fast[name] == pytest.approx(22.5 * slow[name])
    for name in ("e", "e_max", "spr", "lbspr_spr", "l50_cm"):
        assert fast[name] == pytest.approx(slow[name], rel=1e-4)
