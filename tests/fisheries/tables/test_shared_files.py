import json

import pytest

from fisheries.cli.main import main
from fisheries.tables import ReadOptions, merge, read
from tests.conftest import SHARED

EXPECTED = SHARED / "inputs" / "expected.json"
CASES = json.loads(EXPECTED.read_text()) if EXPECTED.exists() else {"absent": {}}


@pytest.mark.parametrize("name", CASES)
def test_inspect_gives_what_is_expected(shared, name, capsys):
    case = CASES[name]
    status = main(["inspect", str(shared / "inputs" / name), "--json", *case["args"]])
    out, err = capsys.readouterr()
    assert status == case.get("exit", 0)
    if status:
        assert case["error_mentions"] in err
        return
    result = json.loads(out)
    assert {key: result["data"][key] for key in case["data"]} == pytest.approx(case["data"], abs=1e-4)
    assert case.get("finding_mentions", "") in " ".join(finding["message"] for finding in result["findings"])


@pytest.mark.parametrize(
    ("name", "units", "expected"),
    [
        ("ruffe.csv", {"length_unit": "mm", "weight_unit": "g"}, {"fish": 738, "weighed": 736}),
        ("spiny_eel_lengths.xlsx", {"length_unit": "cm"}, {"fish": 984, "samples": 8}),
        ("spiny_eel_weights.xlsx", {"length_unit": "cm", "weight_unit": "g"}, {"fish": 185, "weighed": 185}),
        ("leuciscus.csv", {}, {"fish": 2626, "samples": 5}),
        ("citharus.dat", {"length_unit": "cm"}, {"fish": 1003, "samples": 10}),
    ],
)
def test_public_data_has_its_published_counts(shared, name, units, expected):
    result = read(shared / "data" / name, options=ReadOptions(**units))
    assert expected.items() <= result.summary().items()
    assert not result.set_aside


@pytest.mark.parametrize("name", ["alba", "synLFQ4", "synLFQ5", "synLFQ6", "synLFQ7", "synLFQ8"])
def test_plain_tables_read_whole(shared, name):
    path = shared / "data" / f"{name}.csv"
    total = sum(float(cell) for line in path.read_text().splitlines()[1:] for cell in line.split(",")[1:])
    result = read(path)
    assert result.summary()["fish"] == total
    assert not result.findings


def test_all_eleven_maturity_labels_of_ruffe_are_understood(shared):
    ruffe = read(shared / "data" / "ruffe.csv", options=ReadOptions(length_unit="mm", weight_unit="g")).fish
    assert (ruffe["maturity"] == "").sum() == 34  # labelled "unknown"
    assert (ruffe["maturity"] == "immature").sum() == 28 + 98  # and young of the year


def test_garfish_catch_and_effort_join_by_split_year(shared):
    landings = merge([read(shared / "data" / f"garfish_{part}.csv") for part in ("catch", "effort")]).landings
    assert landings["year"].tolist() == list(range(2004, 2020))
    assert landings.loc[0, ["catch_kg", "effort"]].tolist() == [54889, 901]
