import json
import zipfile

import frictionless
import numpy as np
import pandas as pd
import pytest

from fisheries import packages
from fisheries.assessments.services import running
from fisheries.cli.main import main
from plugins.findings import InputError
from plugins.request import Request
from plugins.snapshot import Snapshot
from plugins.stock import Stock
from tests.fisheries.office import QUICK

TEXTS = ["=1+1", "'quoted", "'=both", "-3", ' a, "b"\r\nc ', "NA", "007", "রুই", ""]
AWKWARD = Snapshot(
    fish=pd.DataFrame(
        {
            "date": [None, *["2020-01-15"] * 8],
            "site": TEXTS,
            "length_cm": np.arange(1, 10) / 3,
            "gillnet": True,
        }
    ),
    stock=Stock(name="Ñ", temperature_c=23.5),
    landings=pd.DataFrame({"year": [2020], "catch_kg": [1e-7], "complete": [False]}),
    tables={
        "tags": pd.DataFrame({"released": pd.to_datetime(["2020-02-01"]), "tag": ["1"], "gain_cm": [-0.5]})
    },
)


@pytest.fixture
def unpacked(tmp_path):
    packages.write_package(
        tmp_path / "p.zip", AWKWARD, Request(seed=5, options={"lengths": {"pool": "month"}})
    )
    zipfile.ZipFile(tmp_path / "p.zip").extractall(tmp_path / "p")
    return tmp_path / "p"


def edit(file, old, new):
    assert old in file.read_bytes()
    file.write_bytes(file.read_bytes().replace(old, new))


def test_a_downloaded_package_is_valid_and_the_command_gives_the_same_numbers(
    office, users, api_for, tmp_path, capsys
):
    version = running.start(office.stock, request=QUICK.model_copy(update={"draws": 10}), user=users.analyst)
    running.execute(version)
    file = tmp_path / "package.zip"
    file.write_bytes(api_for(users.analyst).get(f"/api/v1/assessments/{version.pk}/package/").content)

    assert frictionless.validate(file, type="package").flatten(["message"]) == []
    assert main(["assess", str(file), "--json"]) == 0
    assert json.loads(capsys.readouterr().out) | {"seconds": {}} == version.result | {"seconds": {}}


def test_awkward_text_and_every_kind_of_column_come_back_exactly(unpacked):
    for path in (unpacked.with_suffix(".zip"), unpacked, unpacked / "datapackage.json"):
        snapshot, request = packages.read_package(path)
        assert packages.is_package(path)
        assert (snapshot.to_json(), request.seed) == (AWKWARD.to_json(), 5)
    assert frictionless.validate(unpacked / "datapackage.json").flatten(["message"]) == []
    assert b",=1+1" not in (unpacked / "fish.csv").read_bytes()


def test_changed_data_and_other_plugin_versions_are_pointed_out(unpacked):
    edit(unpacked / "landings.csv", b"2020", b"2021")
    edit(unpacked / "datapackage.json", b'"plugins": {}', b'"plugins": {"lengths": "0.0"}')
    codes = [finding.code for finding in packages.read_package(unpacked)[0].findings]
    assert codes == ["package-changed", "package-plugins-differ"]


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("datapackage.json", b'"shoal":', b'"other":', "not one of Shoal's"),
        ("datapackage.json", b"shoal.package/1", b"shoal.package/2", "Upgrade Shoal"),
        ("datapackage.json", b'"table-tags.csv"', b'"table-/../../tags.csv"', "lies outside"),
        ("datapackage.json", b'"resources"', b"resources", "damaged"),
        ("landings.csv", b"2020", b"twenty", "line 2 of landings.csv"),
        ("fish.csv", b"length_cm", b"length_mm", "columns of fish.csv"),
        ("fish.csv", b"2020-01-15", b"01/02/2020", "of fish.csv"),
    ],
)
def test_a_package_that_cannot_be_used_says_why(unpacked, file, old, new, cause):
    edit(unpacked / file, old, new)
    with pytest.raises(InputError, match=cause):
        packages.read_package(unpacked)


def test_other_files_are_not_packages(tmp_path, unpacked):
    with zipfile.ZipFile(tmp_path / "odk.zip", "w") as archive:
        archive.writestr("survey.csv", "KEY\n")
    for path in (tmp_path / "odk.zip", unpacked / "fish.csv", tmp_path, tmp_path / "absent"):
        assert not packages.is_package(path)
