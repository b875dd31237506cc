"""The recruitment pattern and the optional growth routines, in the pipeline."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analyses.simulation import Design, TrueStock, simulate
from plugins.result import bounds
from plugins.snapshot import Snapshot
from tests.growth_data import cohorts, snapshot_of
from tests.support import STUDIES, assess, codes, mrigala, shoal_json, table_snapshot

FROM_LENGTHS = ("powell_wetherall", "maximum_length", "modal_progression", "shepherd")
ROUTINES = (*FROM_LENGTHS, "length_at_age", "tagging")


def tags(count=60):
    rng = np.random.default_rng(1)
    released, days = rng.uniform(10, 34, count), rng.integers(30, 600, count)
    recaught = 40 - (40 - released) * np.exp(-0.6 * days / 365.25) + rng.normal(0, 0.5, count)
    return pd.DataFrame({"release_length_cm": released, "recapture_length_cm": recaught, "days": days})


@pytest.fixture(scope="module")
def survey():
    """L∞ 40 and K 0.6, with every fifth fish aged, and tag returns."""
    stock = TrueStock(f=0.3, c=0, linf_cv=0.04, k_cv=0.02, pulse_sd=0.04, l50_cm=8)
    simulated = simulate(stock, Design(fish_per_month=400, school_size=1))
    fish = pd.DataFrame({"date": simulated.columns()["date"], "length_cm": simulated.length_cm})
    fish["age_years"] = np.where(fish.index % 5, np.nan, simulated.age)
    return Snapshot(fish, tables={"tags": tags()})


@pytest.fixture(scope="module")
def everything(survey):
    return assess(survey, draws=40, run=FROM_LENGTHS, exhibits=[*ROUTINES, "recruitment"])


@pytest.mark.parametrize("routine", ROUTINES)
def test_each_routine_recovers_the_truth_beside_the_chain(everything, routine):
    context = everything.context
    if routine == "shepherd":  # it finds the ridge of equal φ′, but not the place along it
        assert context["shepherd_k"] * context["shepherd_linf_cm"] ** 2 == pytest.approx(0.6 * 40**2, rel=0.1)
    else:
        assert context[f"{routine}_linf_cm"] == pytest.approx(40, rel=0.15)
    assert None not in bounds(context.estimates[f"{routine}_linf_cm"])
    if routine in ("modal_progression", "length_at_age", "tagging"):
        assert context[f"{routine}_k"] == pytest.approx(0.6, rel=0.2)
    assert context.source("linf_cm") == context.source("k") == "elefan"
    (section,) = (section for section in everything.sections if section.analysis == routine)
    assert section.references
    assert "chart" in {exhibit.kind for exhibit in section.exhibits}


@pytest.mark.parametrize("routine", ROUTINES)
def test_each_routine_can_feed_the_chain(survey, routine):
    context = assess(survey, options={routine: {"use_in_chain": True}}).context
    assert context.source("linf_cm") == routine
    assert context["linf_cm"] == context[f"{routine}_linf_cm"] == context["elefan_linf_cm"]
    assert context.source("k") == (routine if context.has(f"{routine}_k") else "elefan")


def test_tags_feed_the_integrated_fit_with_their_doubt(survey):
    context = assess(
        survey, method="integrated", draws=20, options={"tagging": {"use_in_chain": True}}
    ).context
    assert (context.source("k"), context.source("z")) == ("tagging", "integrated")
    assert context.varies("k")
    assert context["z"] == pytest.approx(1.2, rel=0.25)


def test_routines_hold_a_supplied_linf(survey):
    context = assess(survey, {"linf_cm": 40}, run=FROM_LENGTHS).context
    for routine in ROUTINES[2:]:
        assert (context[f"{routine}_linf_cm"], context[f"{routine}_k"]) == pytest.approx((40, 0.6), rel=0.06)
    assert context["bertalanffy_plot_t0"] == pytest.approx(0, abs=0.1)


@pytest.mark.parametrize(("method", "error"), [("bhattacharya", 0.1), ("normsep", 0.05)])
def test_modal_progression_links_clean_cohorts(method, error):
    context = assess(snapshot_of(cohorts()), options={"modal_progression": {"method": method}}).context
    assert context["modal_progression_links"] >= 30
    assert (context["modal_progression_linf_cm"], context["modal_progression_k"]) == pytest.approx(
        (50, 0.5), rel=error
    )


@pytest.mark.parametrize(
    "snapshot",
    [mrigala(), table_snapshot([10, 11], [0, 3]), table_snapshot([10, 11, 12], np.full((3, 5), 20))],
    ids=["coarse", "three fish", "flat"],
)
def test_poor_data_gets_findings_and_no_routine_raises(snapshot):
    result = assess(snapshot, draws=5, run=ROUTINES, exhibits=True)
    assert "no-ages" in codes(result)
    assert all(np.isfinite(estimate.value) for estimate in result.context.estimates.values())


def test_weighting_by_ages_ignores_how_many_fish_each_age_has():
    table = pd.DataFrame({"age_years": [1.0, 2, 3, 4, 5], "length_cm": [20, 31, 36, 42, 43.5]})
    uneven = Snapshot(tables={"length_at_age": table.assign(count=[500, 200, 50, 5, 1])})
    even = assess(Snapshot(tables={"length_at_age": table})).context["length_at_age_k"]
    by_ages = assess(uneven, options={"length_at_age": {"weighting": "ages"}})
    assert by_ages.context["length_at_age_k"] == pytest.approx(even)
    assert assess(uneven).context["length_at_age_k"] > 1.1 * even


def test_recruitment_runs_by_default_and_finds_two_pulses():
    snapshot = snapshot_of(cohorts(k=1, z=2, births=((0.25, 2), (0.75, 1))))
    context = assess(snapshot, {"linf_cm": 50, "k": 1}).context
    expected = {"pulses": 2, "peak": 0.25, "second_peak": 0.75, "second_share": 1 / 3}
    assert {name: context[f"recruitment_{name}"] for name in expected} == pytest.approx(expected, abs=0.05)
    forced = assess(snapshot, {"linf_cm": 50, "k": 1}, options={"recruitment": {"pulses": "one"}})
    assert forced.context["recruitment_pulses"] == 1


def test_recruitment_all_year_is_said_to_be_even():
    snapshot = snapshot_of(cohorts(births=[(month / 12, 1) for month in range(12)]))
    assert "recruitment-even" in codes(assess(snapshot, {"linf_cm": 50, "k": 0.5}))


def test_bad_tag_returns_are_left_out_and_counted(survey):
    table = tags()
    table.loc[:2, "days"] = [-30, -1, 3]
    result = assess(replace(survey, tables={"tags": table}))
    messages = {finding.code: finding.message for finding in result.context.findings}
    assert "2 tag returns" in messages["tags-left-out"]
    assert "1 tag return " in messages["tags-too-brief"]
    assert "no-time-at-liberty" in codes(assess(replace(survey, tables={"tags": table.drop(columns="days")})))


def test_the_command_reads_tags_and_ages_in_millimetres(tmp_path):
    table, start = tags(), pd.Timestamp("2020-01-20")
    pd.DataFrame(
        {
            "Release length (mm)": (10 * table["release_length_cm"]).round(),
            "Recapture length (mm)": (10 * table["recapture_length_cm"]).round(),
            "Release date": start,
            "Recapture date": start + pd.to_timedelta(table["days"], "D"),
        }
    ).to_csv(tmp_path / "tags.csv", index=False)
    ages = np.arange(1, 8)
    lengths_mm = (400 * (1 - np.exp(-0.6 * (ages + 0.2)))).round(1)
    pd.DataFrame({"Age": ages, "Length (mm)": lengths_mm}).to_csv(tmp_path / "ages.csv", index=False)
    tables = ("--table", f"tags={tmp_path / 'tags.csv'}", "--table", f"length_at_age={tmp_path / 'ages.csv'}")
    result = shoal_json(
        "assess", STUDIES / "mrigala_lengths.csv", "--method", "classic", "--draws", 0, *tables
    )
    expected = {
        "tagging_linf_cm": 40,
        "tagging_k": 0.6,
        "length_at_age_linf_cm": 40,
        "length_at_age_t0": -0.2,
    }
    assert {name: result["estimates"][name]["value"] for name in expected} == pytest.approx(
        expected, rel=0.05
    )
