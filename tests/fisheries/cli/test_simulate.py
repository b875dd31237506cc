import json

import pytest

from fisheries.cli.main import main
from tests.support import shoal_json

SMALL = ("--months", "3", "--fish-per-month", "20")


def simulate(path, *arguments):
    return main(["simulate", str(path), *SMALL, *arguments])


def test_writes_a_survey_that_shoal_reads_and_its_truth(tmp_path):
    assert simulate(tmp_path / "survey.csv", "--set", "m=0.5", "--set", "f=1.5") == 0
    written = json.loads((tmp_path / "survey.truth.json").read_text(encoding="utf-8"))
    assert written["simulated"]
    assert (written["truth"]["z"], written["truth"]["e"], written["truth"]["overfishing"]) == (2, 0.75, True)
    data = shoal_json("inspect", tmp_path / "survey.csv")["data"]
    assert (data["fish"], data["samples"]) == (60, 3)


def test_the_seed_fixes_the_file(tmp_path):
    for name, seed in (("a", "7"), ("b", "7"), ("c", "8")):
        simulate(tmp_path / f"{name}.csv", "--random", "--seed", seed)
    a, b, c = ((tmp_path / f"{name}.csv").read_bytes() for name in "abc")
    assert a == b != c


def test_a_file_is_replaced_only_when_forced(tmp_path, capsys):
    path = tmp_path / "survey.csv"
    path.write_text("field notes")
    assert simulate(path) == 2
    assert "--force" in capsys.readouterr().err
    assert path.read_text() == "field notes"
    assert simulate(path, "--force") == 0
    assert path.read_text().startswith("date,length_cm")


@pytest.mark.parametrize(
    ("setting", "told"),
    [
        ("speed=2", "Choose from"),
        ("k=fast", "Give a number"),
        ("k=nan", "k must be"),
        ("k=0", "above zero"),
        ("c=2", "between 0 and 1"),
        ("l50_cm=50", "below both"),
        ("f=1e9", "f must be at most"),
        ("m=1e-300", "m must be at least"),
        ("step_cm=-1", "step_cm must be"),
        ("start=9999-12-01", "start must"),
        ("months=99999", "Ask for fewer"),
    ],
)
def test_a_bad_setting_is_explained_and_nothing_is_written(tmp_path, capsys, setting, told):
    assert simulate(tmp_path / "survey.csv", "--set", setting) == 2
    assert told in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
