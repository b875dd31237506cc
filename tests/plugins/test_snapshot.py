import json

import pandas as pd
import pytest

from plugins.findings import InputError
from plugins.snapshot import Snapshot
from plugins.stock import Stock

FISH = pd.DataFrame(
    {
        "date": ["2021-03-15", "2021-01-15", "2021-01-15", None],
        "length_cm": [20.0, 10.0, 10.0, 40.0],
        "weight_g": [80.0, None, None, 640.0],
        "sex": ["female", None, None, "male"],
    }
)


def test_the_summary_counts_undated_fish_but_no_sample_for_them():
    summary = Snapshot(FISH).summary()
    assert (summary["fish"], summary["samples"], summary["mean_length_cm"]) == (4, 2, 20)
    assert (summary["first_date"], summary["last_date"]) == ("2021-01-15", "2021-03-15")


def test_the_hash_ignores_row_order_and_how_like_fish_are_counted():
    counted = FISH.drop(index=2).assign(count=[1, 2, 1]).iloc[::-1]
    assert Snapshot(counted).digest == Snapshot(FISH).digest


def test_the_hash_follows_the_fish_and_the_stock():
    others = Snapshot(FISH.assign(length_cm=FISH["length_cm"] + 0.1)), Snapshot(FISH, Stock(temperature_c=20))
    assert len({Snapshot(FISH).digest, *(other.digest for other in others)}) == 3


def test_a_stored_snapshot_comes_back_whole():
    landings = pd.DataFrame({"year": [2021], "catch_kg": [5.5], "complete": [False]})
    tags = pd.DataFrame({"released": pd.to_datetime(["2020-02-01"]), "cm": [3.0], "tag": ["=A1"]})
    snapshot = Snapshot(FISH, Stock(name="Reba"), landings, {"tags": tags})
    restored = Snapshot.from_json(json.loads(json.dumps(snapshot.to_json())))
    pd.testing.assert_frame_equal(restored.fish, snapshot.fish)
    pd.testing.assert_frame_equal(restored.landings, snapshot.landings)
    pd.testing.assert_frame_equal(restored.tables["tags"], snapshot.tables["tags"])
    assert restored.digest == snapshot.digest


def test_a_snapshot_of_a_later_format_is_refused():
    with pytest.raises(InputError, match="Upgrade Shoal"):
        Snapshot.from_json(Snapshot(FISH).to_json() | {"schema": "shoal.snapshot/2"})


@pytest.mark.parametrize("change", [{"length_cm": 0.0}, {"length_cm": float("nan")}, {"count": -1.0}])
def test_an_impossible_fish_is_refused(change):
    with pytest.raises(InputError, match="length above zero"):
        Snapshot(FISH.assign(**change))
