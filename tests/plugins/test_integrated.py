import numpy as np
import pandas as pd
import pytest

from analyses.simulation import Design, TrueStock, simulate
from fisheries.tables import ReadOptions, merge, read
from plugins import pipeline, registry
from plugins.drawing import render
from plugins.request import Request
from plugins.snapshot import Snapshot
from plugins.stock import Supplied
from tests.support import assess, codes, mrigala, survey_snapshot, table_snapshot

TRUTH = TrueStock().truth()
CHAIN = ("stock", "lengths", "integrated", "mortality", "adequacy", "status")
OTHERS = tuple(name for name in registry.load().analyses if name not in CHAIN)


@pytest.fixture(scope="module")
def survey():
    return simulate(seed=3)


@pytest.fixture(scope="module")
def snapshot(survey):
    return survey_snapshot(survey)


@pytest.fixture(scope="module")
def default(snapshot):
    return fit(snapshot, draws=200, exhibits=True)


def fit(snapshot, fix=None, *, draws=0, exhibits=False, **options):
    options = {"integrated": {"dome_case": 0.8 * exhibits} | options}
    return assess(
        snapshot, fix, method="integrated", draws=draws, exhibits=exhibits, skip=OTHERS, options=options
    )


def blocking(result):
    return {finding.code for finding in result.context.findings if finding.blocking}


def exhibits_of(result):
    section = next(section for section in result.sections if section.analysis == "integrated")
    return {exhibit.name: exhibit for exhibit in section.exhibits}


def test_intervals_hold_the_truth_and_nothing_is_flagged(default):
    estimates = default.to_json()["estimates"]
    for name in ("linf_cm", "k", "z", "l50_cm", "t_anchor", "c"):
        assert estimates[name]["source"] == "integrated"
        assert estimates[name]["low"] < TRUTH[name] < estimates[name]["high"]
    assert not [finding for finding in default.context.findings if finding.severity != "note"]


def test_draws_are_joint_and_m_has_its_own_error(default):
    linf, k, z, m, f = (default.context.draws(name) for name in ("linf_cm", "k", "z", "m", "f"))
    assert np.corrcoef(linf, k)[0, 1] < -0.7
    assert np.log(m).std() == pytest.approx(0.6, abs=0.08)
    assert f == pytest.approx(np.maximum(z - m, 0))


def test_the_core_count_changes_nothing(default, snapshot, monkeypatch):
    monkeypatch.setenv("SHOAL_THREADS", "5")
    assert fit(snapshot, draws=200, exhibits=True).to_json()["estimates"] == default.to_json()["estimates"]


def test_exhibits_show_the_samples_and_can_be_drawn(default):
    shown = exhibits_of(default)
    assert set(shown) == {"fit", "residuals", "year-classes", "particulars", "support", "convergence", "dome"}
    bars = shown["fit"].panels[0].layers[0]
    assert np.sum(bars.values) == 1800
    assert np.sum(bars.fitted) == pytest.approx(1800, rel=0.01)
    assert render(shown["fit"], "svg").count(b"<path") > 20


@pytest.mark.parametrize(
    "names", [("linf_cm", "c"), ("k", "ts", "t_anchor"), ("z", "m", "l50_cm")], ids="+".join
)
def test_supplied_values_are_held_and_the_rest_fitted(snapshot, names):
    result = fit(snapshot, {name: TRUTH[name] for name in names})
    own = result.context.opinions["integrated"]
    assert [own[name] for name in names] == pytest.approx([TRUTH[name] for name in names])
    assert [own["linf_cm"], own["k"]] == pytest.approx([40, 0.6], rel=0.1)


def test_supplied_f_and_m_settle_z_and_one_quartile_the_others(snapshot):
    context = fit(snapshot, {"f": 1.5, "m": 1.0, "l25_cm": 13}).context
    assert (context["z"], context["e"]) == pytest.approx((2.5, 0.6))
    assert 13 < context["l50_cm"] < context["l75_cm"] < 17


def test_k_follows_an_uncertain_supplied_linf(snapshot):
    request = Request(draws=100, skip=OTHERS, supplied={"linf_cm": Supplied(value=40, log_sd=0.1)})
    context = pipeline.run(snapshot, request, exhibits=False).context
    assert np.corrcoef(context.draws("linf_cm"), context.draws("k"))[0, 1] < -0.8


@pytest.mark.parametrize("m", [0.05, 8])
def test_a_wrong_m_hardly_moves_z(default, snapshot, m):
    assert fit(snapshot, {"m": m}).context["z"] == pytest.approx(default.context["z"], rel=0.1)


def test_priors_and_switches_take_effect(snapshot):
    options = {"k_prior": 0.8, "k_prior_log_sd": 0.01, "seasonal": False, "pulses": "two"}
    result = fit(snapshot, exhibits=True, **options)
    assert result.context["k"] == pytest.approx(0.8, rel=0.03)
    assert result.context["c"] == 0
    assert {row[2] for row in exhibits_of(result)["convergence"].rows} == {2}


def test_a_long_series_gives_the_latest_years_fishing():
    stock = TrueStock(f_before=0.2, f=3, year_class_sd=0.2)
    result = fit(survey_snapshot(simulate(stock, Design(months=72))), {"m": 0.9}, draws=50, exhibits=True)
    by_year = [row[-1] for row in exhibits_of(result)["f-by-year"].rows]
    assert by_year == pytest.approx(np.linspace(0.8, 2.8, 6), abs=0.6)
    assert result.context["f"] == pytest.approx(by_year[-1])
    assert "f-by-year" in codes(result)


def test_the_dome_case_lowers_z_where_linf_is_known():
    context = fit(
        survey_snapshot(simulate(TrueStock(f=0.2))), {"m": 0.9, "linf_cm": 40}, dome_case=0.9
    ).context
    assert context["z_dome"] < 0.9 * context["z"]


@pytest.mark.parametrize("kind", ["one sample", "same every month", "shrinking", "recruits all year"])
def test_modes_that_do_not_move_give_no_verdict(survey, kind):
    lfq = (
        simulate(TrueStock(all_year_share=1, year_class_sd=0)).table(2) if "all" in kind else survey.table(2)
    )
    pooled = lfq.counts.sum(axis=1) / lfq.fish
    counts = {
        "one sample": lfq.counts[:, :1],
        "same every month": np.random.default_rng(0).multinomial(200, pooled, 12).T,
        "shrinking": lfq.counts[:, ::-1],
    }.get(kind, lfq.counts)
    result = fit(table_snapshot(lfq.mids_cm, counts))
    assert "no-moving-modes" in blocking(result)
    assert result.to_json()["status"]["overfishing"] == "unknown"


def test_one_sample_gives_z_when_growth_is_supplied():
    sample = survey_snapshot(simulate(design=Design(months=1, fish_per_month=800), seed=3))
    result = fit(sample, {"linf_cm": 40, "k": 0.6}, draws=100)
    z = result.to_json()["estimates"]["z"]
    assert z["low"] < TRUTH["z"] < z["high"]
    assert not blocking(result)


@pytest.mark.parametrize(
    ("fix", "code"), [({"k": 40}, "fit-on-bound"), ({"linf_cm": 4, "k": 0.6}, "fit-poor")]
)
def test_supplied_values_that_the_fish_contradict_give_no_verdict(snapshot, fix, code):
    assert code in blocking(fit(snapshot, fix, draws=20, exhibits=True))


def test_a_fit_cut_short_gives_no_verdict(snapshot, monkeypatch):
    monkeypatch.setattr("analyses.integrated.optimise._LONGEST_STEP", 1e-4)
    assert "fit-not-converged" in blocking(fit(snapshot, {"k": 0.6}, pulses="one"))


def test_growth_too_fast_to_believe_gives_no_verdict_unless_a_prior_vouches_for_it():
    stock = TrueStock(linf_cm=90, k=5, m=7, f=3)
    snapshot = survey_snapshot(simulate(stock, Design(fish_per_month=300, school_size=1)))
    assert "growth-implausible" in blocking(fit(snapshot))
    assert not blocking(fit(snapshot, k_prior=5))


def test_a_slipped_decimal_is_left_out_and_named(snapshot):
    result = fit(Snapshot(pd.concat([snapshot.fish, snapshot.fish[:1].assign(length_cm=250.0)])))
    assert "fit-stray-lengths" in codes(result)
    assert result.context["linf_cm"] == pytest.approx(40, rel=0.1)


def test_mrigalas_six_wide_classes_give_no_verdict():
    result = fit(mrigala(temperature_c=23), draws=100, exhibits=True)
    assert "fit-poor" in codes(result)
    assert result.to_json()["status"]["overfishing"] == "unknown"


@pytest.mark.parametrize(("name", "linf_cm", "k"), [("synLFQ4", 80, 0.5), ("synLFQ7", 123, 0.2)])
def test_recovers_the_growth_that_tropfishr_simulated(shared, name, linf_cm, k):
    context = fit(merge([read(shared / "data" / f"{name}.csv")])).context
    assert context["linf_cm"] == pytest.approx(linf_cm, rel=0.08)
    assert context["k"] == pytest.approx(k, rel=0.15)


def test_albas_k_is_within_fishboots_range(shared):
    assert 1.5 < fit(merge([read(shared / "data" / "alba.csv")])).context["k"] < 4.2


def test_ruffe_is_seen_to_be_a_stratified_sample(shared):
    reading = read(shared / "data" / "ruffe.csv", options=ReadOptions(length_unit="mm", weight_unit="g"))
    assert "lengths-look-stratified" in blocking(fit(merge([reading])))
