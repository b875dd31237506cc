from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analyses.moving_modes import chance_of_no_movement
from analyses.simulation import Design, TrueStock, simulate
from plugins.snapshot import Snapshot
from tests.support import assess, mrigala, survey_snapshot

CHECKS = {"few-fish", "short-series", "few-classes", "no-moving-modes", "no-large-fish", "mostly-gillnets"}
STEADY = TrueStock(all_year_share=1.0, year_class_sd=0.0, c=0.0)
GROWTH = {"linf_cm": 40, "k": 0.6}


def shortfalls(snapshot, fix=None, **request):
    """Each failed check, and whether it withholds the verdict."""
    findings = assess(snapshot, fix, **request).context.findings
    return {finding.code: finding.blocking for finding in findings if finding.code in CHECKS}


def surveyed(stock=None, **design):
    return survey_snapshot(simulate(stock, Design(**design)))


def test_a_year_of_good_samples_passes_every_check():
    assert shortfalls(surveyed()) == {}


@pytest.mark.parametrize(
    ("design", "code", "blocks"),
    [
        ({"fish_per_month": 60}, "few-fish", False),
        ({"fish_per_month": 10}, "few-fish", True),
        ({"months": 7}, "short-series", False),
        ({"months": 3, "fish_per_month": 400}, "short-series", True),
    ],
)
def test_too_few_fish_or_months(design, code, blocks):
    assert shortfalls(surveyed(**design))[code] is blocks


def test_too_few_classes():
    for width_cm, blocks in ((6, False), (15, True)):
        options = {"lengths": {"class_width_cm": width_cm}}
        assert shortfalls(surveyed(), GROWTH, options=options)["few-classes"] is blocks


def test_supplied_growth_needs_no_series():
    assert shortfalls(surveyed(months=1, fish_per_month=400), GROWTH) == {"short-series": False}


def test_one_fish_with_a_late_date_cannot_carry_the_verdict_of_its_year():
    fish = surveyed().fish
    late = fish.head(1).assign(date=fish["date"].max() + pd.DateOffset(years=3))
    findings = assess(Snapshot(pd.concat([fish, late])), GROWTH, method="integrated").context.findings
    assert [finding.code for finding in findings if finding.blocking] == ["few-recent-fish"]


def test_no_large_fish():
    snapshot = surveyed()
    assert shortfalls(snapshot, GROWTH | {"linf_cm": 60}) == {"no-large-fish": False}
    assert shortfalls(snapshot, GROWTH | {"linf_cm": 400})["no-large-fish"] is True  # given in mm


def test_mostly_gillnets():
    fish = surveyed().fish
    assert shortfalls(Snapshot(fish.assign(gillnet=fish.index % 3 > 0))) == {"mostly-gillnets": False}
    assert shortfalls(Snapshot(fish.assign(gillnet=fish.index % 3 == 0))) == {}


def test_recruitment_all_year_leaves_elefan_no_modes_to_follow():
    assert shortfalls(surveyed(STEADY))["no-moving-modes"] is True


def test_the_test_of_moving_modes_holds_its_size_and_has_power():
    def chances(stock):
        tables = (simulate(stock, Design(fish_per_month=80), seed).table() for seed in range(20))
        return np.array([chance_of_no_movement(table, np.random.default_rng(1)) for table in tables])

    assert np.mean(chances(STEADY) <= 0.1) <= 0.25
    assert np.mean(chances(replace(STEADY, all_year_share=0.0)) <= 0.1) >= 0.9


@pytest.mark.parametrize("method", ["classic", "integrated"])
def test_the_mrigala_table_comes_with_warnings_and_no_firm_verdict(method):
    result = assess(mrigala(temperature_c=23), method=method, draws=100).to_json()
    warned = {finding["code"] for finding in result["findings"] if finding["severity"] == "warning"}
    assert {"short-series", "few-classes"} <= warned
    assert result["status"]["overfishing"] in ("uncertain", "unknown")
