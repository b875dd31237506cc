"""Mistakes that analysts make with `shoal assess`."""

import pandas as pd
import pytest

from analyses.simulation import Design, simulate
from fisheries.cli.main import main
from tests.support import shoal_json

GROWTH = ["--fix=linf_cm=40", "--fix=k=0.6"]
CLASSIC = ["--method=classic", "--draws=0"]


@pytest.fixture(scope="module")
def fish():
    columns = simulate(None, Design(fish_per_month=90), 1).columns()
    return pd.DataFrame(columns)[["date", "length_cm", "weight_g"]]


@pytest.fixture
def assessed(tmp_path):
    def run(frame, *flags):
        frame.to_csv(tmp_path / "fish.csv", index=False)
        result = shoal_json("assess", tmp_path / "fish.csv", *flags)
        return result["status"]["overfishing"], {each["code"]: each["message"] for each in result["findings"]}

    return run


@pytest.mark.parametrize("factor", [1, 10, 0.1])
def test_lengths_that_the_weights_contradict_give_no_verdict(fish, assessed, factor):
    scaled = fish.assign(length_cm=(fish["length_cm"] * factor).round(2))
    answer, said = assessed(scaled, f"--fix=linf_cm={40 * factor}", "--fix=k=0.6", *CLASSIC)
    assert (answer == "unknown") == ("condition-implausible" in said) == (factor != 1)


@pytest.mark.parametrize(
    ("flags", "code", "cure"),
    [
        (["--fix=linf_cm=400", "--fix=k=0.6"], "no-large-fish", "give them in cm"),
        (["--fix=linf_cm=18", "--fix=k=0.6", "--fix=z=2"], "fish-longer-than-linf", "units"),
        ([*GROWTH, "--fix=l50_cm=120"], "capture-beyond-catch", "in cm"),
    ],
)
def test_a_supplied_length_that_the_fish_contradict_gives_no_verdict(fish, assessed, flags, code, cure):
    answer, said = assessed(fish, *flags, *CLASSIC)
    assert answer == "unknown"
    assert cure in said[code]


def test_an_a_for_millimetres_is_queried(fish, assessed):
    assert "0.012" in assessed(fish, *GROWTH, "--fix=a=0.000012", "--fix=b=3", *CLASSIC)[1]["a-implausible"]


def test_the_samples_weight_as_the_catch_is_queried_without_weights(fish, assessed):
    catch = f"--catch-kg={fish['weight_g'].sum() / 1000}"
    assert "catch-is-sample-weight" in assessed(fish.drop(columns="weight_g"), *GROWTH, catch, *CLASSIC)[1]


def test_options_of_the_classic_chain_say_when_they_decide_nothing(fish, assessed):
    flags = ["--set=elefan.linf_min_cm=45", "--set=mortality.first_length_cm=20"]
    unused = {"elefan-second-opinion", "points-for-second-opinion"}
    assert unused <= assessed(fish, *flags, "--draws=0")[1].keys()
    assert not unused & assessed(fish, *flags, *CLASSIC)[1].keys()


def test_fish_with_no_dates_still_give_their_length_and_weight(fish, tmp_path, capsys):
    fish.drop(columns="date").to_csv(tmp_path / "fish.csv", index=False)
    assert main(["assess", str(tmp_path / "fish.csv"), *CLASSIC]) == 0
    printed = capsys.readouterr().out
    assert f"Data: {len(fish):,} fish, with no dates." in printed
    assert "Length-weight b" in printed
