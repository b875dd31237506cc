"""ELEFAN and what follows from its curve, in the pipeline."""

import numpy as np
import pytest

from analyses.lengths import LengthFrequency
from analyses.simulation import Design, TrueStock, simulate
from plugins import pipeline
from plugins.findings import InputError
from plugins.request import Request
from plugins.result import bounds
from plugins.snapshot import Snapshot
from plugins.stock import Supplied
from tests.growth_data import cohorts, public_table, snapshot_of
from tests.support import assess, codes, survey_snapshot


@pytest.fixture(scope="module")
def clean():
    return snapshot_of(cohorts())


def elefan(snapshot, fix=None, draws=0, **options):
    return assess(snapshot, fix, draws=draws, options={"elefan": options})


def finding(result, code):
    return next(finding for finding in result.context.findings if finding.code == code)


def test_clean_cohorts_give_their_curve_with_no_warning_from_elefan(clean):
    result = assess(clean, exhibits=["elefan", "growth"])
    context = result.context
    assert (context["linf_cm"], context["k"], context["t_anchor"]) == pytest.approx((50, 0.5, 0.3), rel=0.08)
    assert (context["elefan_linf_cm"], context["elefan_k"], context["c"]) == (
        context["linf_cm"],
        context["k"],
        0,
    )
    assert not [code for code in codes(result) if code.startswith("elefan")]
    shown = {exhibit.name for section in result.sections for exhibit in section.exhibits}
    assert shown == {"curves", "k-scan", "surface", "peaks", "curve", "length-at-age"}


@pytest.mark.parametrize(
    ("name", "cm_a_unit", "k"),
    [
        ("synLFQ4", 1, 0.5),
        ("synLFQ5", 1, 0.5),
        ("synLFQ6", 1, 0.47),
        ("synLFQ7", 1, 0.2),
        ("synLFQ8", 1, 0.5),
        ("alba", 0.1, 2.5),  # the middle of fishboot's 1.5 to 4.2
    ],
)
def test_the_defaults_keep_out_of_the_low_k_trap(shared, name, cm_a_unit, k):
    context = assess(snapshot_of(public_table(shared / "data" / f"{name}.csv"), cm_a_unit)).context
    assert 0.75 < context["k"] / k < 1.7


def test_wide_bounds_on_synlfq5_fall_into_the_trap_and_name_the_rival(shared):
    snapshot = snapshot_of(public_table(shared / "data" / "synLFQ5.csv"))
    result = elefan(snapshot, linf_min_cm=60, linf_max_cm=110, k_min=0.1, k_max=1.5, moving_average=5)
    assert result.context["k"] == pytest.approx(0.115, abs=0.002)
    assert finding(result, "elefan-rival-peak").severity == "warning"


def test_a_species_that_lives_four_months_gets_a_high_k_and_an_interval_that_holds_it():
    stock = TrueStock(linf_cm=4, k=9, m=10, f=5, c=0, pulse_sd=0.03)
    estimate = elefan(survey_snapshot(simulate(stock)), draws=100).context.estimates["k"]
    low, high = bounds(estimate)
    assert 3 < estimate.value < 15
    assert low < 9 < high


def test_a_result_on_a_bound_says_which(clean):
    result = assess(clean, {"linf_cm": 50}, options={"elefan": {"k_min": 0.52}}, exhibits=["elefan"])
    captions = [exhibit.caption for section in result.sections for exhibit in section.exhibits]
    assert any("lies outside the search" in caption for caption in captions)
    assert "K = 0.520" in finding(result, "elefan-on-bound").message


@pytest.mark.parametrize(
    "options", [{"k_min": 20}, {"k_max": 0.01}, {"linf_max_cm": 5}, {"linf_min_cm": 300}]
)
def test_one_bound_far_from_the_data_is_kept(clean, options):
    context = elefan(clean, **options).context
    assert options.get("k_min", 0) <= context["k"] <= options.get("k_max", np.inf)
    assert options.get("linf_min_cm", 0) <= context["linf_cm"] <= options.get("linf_max_cm", np.inf)


@pytest.mark.parametrize(
    ("options", "cure"), [({"moving_average": 4}, "3 or 5"), ({"k_min": 2, "k_max": 1}, "swap them")]
)
def test_options_that_cannot_be_used_are_refused_with_the_cure(clean, options, cure):
    with pytest.raises(InputError, match=cure):
        elefan(clean, **options)


def test_one_sample_cannot_carry_a_verdict_unless_growth_is_supplied():
    lfq = cohorts()
    snapshot = snapshot_of(LengthFrequency(lfq.edges_cm, lfq.dates[:1], lfq.counts[:, :1]))
    assert finding(assess(snapshot, draws=10, exhibits=["elefan"]), "elefan-one-sample").blocking
    assert "elefan-one-sample" not in codes(assess(snapshot, {"linf_cm": 50, "k": 0.5}))


def test_the_seed_fixes_every_draw_on_any_number_of_cores(monkeypatch):
    snapshot, found = survey_snapshot(simulate()), []
    for threads in ("1", "3"):
        monkeypatch.setenv("SHOAL_THREADS", threads)
        estimate = elefan(snapshot, draws=60).context.estimates["k"]
        found.append([estimate.value, *estimate.draws])
    assert found[0] == found[1]
    assert np.quantile(found[0], 0.025) < TrueStock().k < np.quantile(found[0], 0.975)


def test_doubt_in_a_supplied_linf_reaches_k_along_the_ridge(clean):
    request = Request(method="classic", draws=40, supplied={"linf_cm": Supplied(value=50, log_sd=0.06)})
    context = pipeline.run(clean, request, exhibits=False).context
    assert np.corrcoef(context.draws("linf_cm"), context.draws("k"))[0, 1] < -0.8


def test_elefan_stands_beside_the_integrated_fit_and_warns_when_they_differ():
    snapshot = survey_snapshot(simulate(design=Design(fish_per_month=250)))
    apart = assess(snapshot, method="integrated", draws=10, options={"elefan": {"k_min": 2}})
    assert apart.context.source("k") == "integrated"
    assert apart.context["elefan_k"] >= 2
    assert not apart.context.varies("elefan_k")
    assert "elefan-disagrees" in codes(apart)
    near = {"linf_min_cm": 38, "linf_max_cm": 42, "k_min": 0.5, "k_max": 0.7}
    assert "elefan-disagrees" not in codes(assess(snapshot, method="integrated", options={"elefan": near}))


def test_supplied_growth_gives_what_follows_without_any_fish():
    context = assess(Snapshot(), {"linf_cm": 100, "k": 0.1, "a": 0.01, "b": 3}).context
    expected = {"phi_prime": 3, "winf_g": 10_000, "phi": 5 / 3, "longevity": 30, "t0": -(10**0.0954)}
    assert {name: context[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize(("linf_cm", "severity"), [(25, "warning"), (46, "note")])
def test_fish_longer_than_linf_are_a_warning_only_when_many(clean, linf_cm, severity):
    result = assess(clean, {"linf_cm": linf_cm, "k": 0.5}, exhibits=["elefan", "growth", "recruitment"])
    assert finding(result, "fish-longer-than-linf").severity == severity
