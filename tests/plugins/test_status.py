"""The verdict and what it rests on. With Z exact and M log-normal, each probability has a closed form."""

import math
from statistics import NormalDist

import pytest

from analyses.natural_mortality import pauly
from plugins import pipeline
from plugins.request import Request
from plugins.snapshot import Snapshot
from plugins.stock import ReferencePoints, Supplied
from tests.support import assess, codes, mrigala, table_snapshot

LIFE = {"linf_cm": 40, "k": 0.4, "l50_cm": 20, "lm_cm": 22}


def judged(fix, points=None, m_log_sd=None, draws=0):
    supplied = {
        name: Supplied(value=value, log_sd=m_log_sd if name == "m" else None) for name, value in fix.items()
    }
    snapshot = mrigala(reference_points=ReferencePoints(**points or {}))
    request = Request(method="classic", draws=draws, supplied=supplied)
    return pipeline.run(snapshot, request, exhibits=False).to_json()


def indicators(result):
    return {row["name"]: row for row in result["status"]["indicators"]}


@pytest.mark.parametrize(("z", "answer"), [(1.25, "yes"), (1.15, "no")])
def test_point_values_follow_gullands_rule_and_say_that_they_are_points(z, answer):
    result = judged(LIFE | {"z": z, "m": 0.6})
    status = result["status"]
    assert (status["overfishing"], status["p_overfishing"], status["point_values_only"]) == (
        answer,
        None,
        True,
    )
    assert status["fishing_ratio"]["value"] == pytest.approx(z / 0.6 - 1)
    assert "point-values-only" in {finding["code"] for finding in result["findings"]}


def test_exact_values_never_pass_for_a_probability():
    status = judged(LIFE | {"z": 2, "m": 0.6}, draws=20)["status"]
    assert (status["overfishing"], status["p_overfishing"]) == ("yes", None)


@pytest.mark.parametrize(("z", "answer"), [(2.4, "yes"), (1.3, "uncertain"), (0.7, "no")])
def test_the_probability_is_that_of_m_being_under_half_of_z(z, answer):
    status = judged(LIFE | {"z": z, "m": 0.6}, m_log_sd=0.5, draws=600)["status"]
    assert status["p_overfishing"] == pytest.approx(NormalDist().cdf(math.log(z / 2 / 0.6) / 0.5), abs=0.05)
    assert status["overfishing"] == answer


def test_the_stocks_own_target_decides():
    """At Lc/L∞ = 0.5 and M/K = 1.5, F0.1 is E = 0.481 and E0.1 is 0.654. Here E is 0.49."""
    fix = LIFE | {"z": 0.6 / 0.51, "m": 0.6}
    targets = [{}, {"fishing_target": "f_01"}, {"fishing_target": "e_01"}, {"target_f_over_m": 0.5}]
    assert [judged(fix, points)["status"]["overfishing"] for points in targets] == ["no", "yes", "no", "yes"]


def test_every_reference_point_is_compared_once_with_the_stocks_own_first():
    result = judged(LIFE | {"z": 1.0, "m": 0.6, "catch_kg": 1000})
    rows = indicators(result)
    assert {"f_over_m", "f_over_m_0_50", "f_over_m_0_67", "f_01", "e_01", "e_05", "e_max", "msy_kg"} <= set(
        rows
    )
    assert [row["role"] for row in result["status"]["indicators"][:4]] == ["target", "limit"] * 2
    assert (rows["f_over_m"]["answer"], rows["f_over_m_0_50"]["answer"]) == ("no", "yes")


def test_overfished_is_a_separate_answer_by_spawning_potential():
    fix = LIFE | {"z": 1.0, "m": 0.6}
    low, fair = (judged(fix | {"spr": spr})["status"] for spr in (0.19, 0.21))
    assert (low["overfishing"], low["overfished"], low["overfished_basis"]) == ("no", "yes", "spr")
    assert low["headline"] == "Fishing is within its target, but the stock is overfished."
    assert (fair["overfished"], fair["stock_ratio"]["value"]) == ("no", pytest.approx(0.21 / 0.4))


def test_biomass_replaces_the_proxy_and_needs_no_lengths():
    status = judged(LIFE | {"z": 1.0, "m": 0.6, "spr": 0.9, "b_over_bmsy": 0.5})["status"]
    assert (status["overfished"], status["overfished_basis"]) == ("yes", "biomass")
    status = assess(Snapshot(), {"b_over_bmsy": 1.2, "f_over_fmsy": 1.4}).to_json()["status"]
    assert (status["overfishing"], status["overfished"]) == ("yes", "no")


def test_data_that_cannot_carry_a_verdict_give_unknown_and_the_reason():
    snapshot = table_snapshot(range(10, 34, 2), [1, 3, 8, 9, 7, 6, 4, 3, 2, 2, 1, 1])
    result = assess(snapshot, {"linf_cm": 40, "k": 0.4})
    status = result.to_json()["status"]
    assert result.context.has("f")
    assert (status["overfishing"], status["overfished"], status["fishing_ratio"]) == (
        "unknown",
        "unknown",
        None,
    )
    assert {row["answer"] for row in status["indicators"]} == {"unknown"}
    assert "only 47 fish" in status["explanation"][0]


def test_the_verdict_flips_where_f_meets_its_target():
    fix = LIFE | {"z": 1.8, "m": 0.6}
    assert judged(fix)["estimates"]["m_flip"]["value"] == pytest.approx(0.9, rel=0.002)
    assert judged(fix, {"target_f_over_m": 0.5})["estimates"]["m_flip"]["value"] == pytest.approx(
        1.2, rel=0.002
    )


def test_the_flip_takes_in_that_a_per_recruit_target_moves_with_m():
    """F0.1 is E = 0.481 at M/K = 1.5, so with Z = 0.6/0.519 it is met at M = 0.6, whatever M was used."""
    result = judged(LIFE | {"z": 0.6 / 0.519, "m": 0.3}, {"fishing_target": "f_01"})
    assert result["estimates"]["m_flip"]["value"] == pytest.approx(0.6, rel=0.005)


def test_an_estimator_that_reverses_the_verdict_is_named():
    """The reba study of 2019: Z = 1.52, with its published M and with Pauly's."""
    result = assess(mrigala(temperature_c=25.83), {"linf_cm": 25.83, "k": 0.45, "z": 1.52, "m": 0.56})
    rows = {row["estimator"]: row for row in result.to_json()["verdict_basis"]["by_m"]}
    assert (rows["used"]["overfishing"], rows["pauly"]["overfishing"]) == ("yes", "no")
    assert rows["pauly"]["fishing_ratio"] == pytest.approx(1.52 / pauly(25.83, 0.45, 25.83) - 1)
    assert "verdict-depends-on-m" in codes(result)


def test_with_only_m_in_doubt_the_advice_is_to_age_fish():
    doubt = judged(LIFE | {"z": 1.3, "m": 0.6}, m_log_sd=0.5, draws=50)["verdict_basis"]["doubt"][0]
    assert (doubt["source"], doubt["share"]) == ("natural_mortality", 1)
    assert "Age the largest fish" in doubt["collect"]
