"""The age-structured VPA."""

import numpy as np
import pandas as pd
import pytest

from analyses.age_vpa import cohort_vpa, steady_vpa
from plugins.snapshot import Snapshot
from tests.steady import exhibit, finding
from tests.support import assess, codes, shoal_json

M = 0.3
YEARS, AGES = np.arange(2005, 2020), np.arange(1, 8)
TRUE_F = np.outer(np.linspace(0.3, 0.9, YEARS.size), [0.1, 0.5, 1, 1, 1, 1, 1])


def simulate():
    """Numbers and catches, projected forwards. The last age is a plus group."""
    rng = np.random.default_rng(3)
    numbers = [1e5 * np.exp(-0.5 * np.arange(AGES.size))]
    for f in TRUE_F[:-1]:
        alive = numbers[-1] * np.exp(-f - M)
        numbers.append(np.array([1e5 * rng.lognormal(0, 0.5), *alive[:-2], alive[-2:].sum()]))
    return np.array(numbers), numbers * TRUE_F / (TRUE_F + M) * (1 - np.exp(-TRUE_F - M))


NUMBERS, CATCH = simulate()


def table():
    index = pd.MultiIndex.from_product([YEARS.astype(str), [*"123456", "7+"]], names=["year", "age"])
    return pd.DataFrame(
        {"count": CATCH.ravel(), "weight_g": np.tile(100.0 * AGES, YEARS.size)}, index
    ).reset_index()


def run(rows, fix=None, **options):
    snapshot = Snapshot(tables={"catch_at_age": rows})
    return assess(snapshot, {"m": M} if fix is None else fix, options={"age_vpa": options}, exhibits=True)


def test_the_true_terminal_f_gives_back_every_number_and_rate():
    result = run(table(), terminal_f=0.9)
    for name, truth in (("numbers", NUMBERS), ("f", TRUE_F)):
        found = exhibit(result, "age_vpa", name)
        assert np.array([row[1:] for row in found.rows]) == pytest.approx(truth, rel=1e-3)
    assert found.columns[-1] == "Age 7+"
    assert result.context["age_vpa_biomass_kg"] == pytest.approx(NUMBERS[-1] @ AGES / 10, rel=1e-3)
    assert result.context["age_vpa_f"] == pytest.approx(0.6, rel=1e-3)


@pytest.mark.parametrize("tied", [True, False])
def test_a_wrong_terminal_f_fades_in_the_early_years(tied):
    errors = cohort_vpa(CATCH, M, 0.5, plus_group=True, tied=tied).numbers[:, 0] / NUMBERS[:, 0] - 1
    assert abs(errors[-1]) > 0.5
    assert np.abs(errors[:6]).max() < 0.06


@pytest.mark.parametrize(
    ("pope", "expected"),
    [
        (False, [0.164299, 0.373982, 1.143718, 1.069361, 0.918581, 1.092227, 0.5]),
        (True, [0.162557, 0.370394, 1.145405, 1.071894, 0.920834, 1.105166, 0.5]),
    ],
)
def test_one_cohort_matches_tropfishr_on_sparre_and_venemas_whiting(pope, expected):
    catch = np.array([599.0, 860, 1071, 269, 69, 25, 8])
    assert steady_vpa(catch, 0.2, 0.5, plus_group=True, pope=pope).f[0] == pytest.approx(expected, abs=2e-4)


def test_empty_cells_give_no_negative_or_missing_numbers():
    catch = CATCH * (np.random.default_rng(1).random(CATCH.shape) > 0.3)
    found = cohort_vpa(catch, np.array([0.1, 1.5]), np.array([0.02, 3.0]), plus_group=False)
    assert (found.numbers >= catch).all()
    assert (found.f >= 0).all()


@pytest.mark.parametrize(
    ("change", "told"),
    [
        (lambda rows: rows[rows["year"] != "2010"], "no catch in 2010"),
        (lambda rows: rows.replace({"age": {"3": "2.5"}}), "“2.5”"),
        (lambda rows: rows.replace({"age": {"3": "3+"}}), "plus group below"),
        (lambda rows: pd.concat([rows, rows[:1]]), "two rows"),
        (lambda rows: rows[rows["age"] < "3"], "2 ages"),
        (lambda rows: rows.assign(count=-rows["count"]), "below zero"),
    ],
)
def test_a_table_that_cannot_be_used_says_why(change, told):
    assert told in finding(run(change(table())), "catch-at-age-unusable").message


def test_guesses_and_gaps_are_owned_up_to():
    assert {"terminal-f-assumed", "catch-at-age-gaps"} <= codes(run(table()[1:]))
    assert "--fix m=" in finding(run(table(), fix={}), "analysis-skipped").message


def test_the_command_reads_one_steady_year_with_a_plus_group(tmp_path):
    """With Z = 0.8 at every age, each age's catch is exp(−0.8) times the last."""
    survival = np.exp(-0.8)
    catch = 1000 * 0.5 / 0.8 * survival ** np.arange(5) * [*[1 - survival] * 4, 1]
    pd.DataFrame({"Age": [0, 1, 2, 3, "4+"], "Numbers": catch}).to_csv(tmp_path / "ages.csv", index=False)
    (tmp_path / "catch.csv").write_text("Year,Catch (kg)\n2019,100\n2020,120\n")
    arguments = (
        f"--table=catch_at_age={tmp_path / 'ages.csv'}",
        "--fix=m=0.3",
        "--set=age_vpa.terminal_f=0.5",
    )
    estimates = shoal_json("assess", tmp_path / "catch.csv", *arguments)["estimates"]
    assert estimates["age_vpa_recruits"]["value"] == pytest.approx(1000)
    assert estimates["age_vpa_f"]["low"] < 0.49 < 0.51 < estimates["age_vpa_f"]["high"]
