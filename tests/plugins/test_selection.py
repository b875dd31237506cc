"""Gillnet and trawl selection, and the length table corrected for them."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analyses.selection import trawl_likelihood
from plugins.findings import InputError
from plugins.snapshot import Snapshot
from tests.steady import MIDS_CM, F, M, catch_at_length, exhibit, finding, steady_snapshot, with_growth
from tests.support import assess, codes, shoal_json

FACTOR, SD_CM, MESHES_CM = 4.0, 5.0, np.array([5.0, 6.0, 7.5])
METHODS = ("regression", "likelihood")
# Every fish of the steady stock, as a gear with no selection would take them.
MET = catch_at_length(l50_cm=0.0)


def bell(mesh_cm):
    return np.exp(-((MIDS_CM - FACTOR * mesh_cm) ** 2) / (2 * SD_CM**2))


def logistic(l50_cm=16.0, scale_cm=2.0):
    return 1 / (1 + np.exp((l50_cm - MIDS_CM) / scale_cm))


def nets(efforts=(1, 1, 1)):
    return pd.concat(
        pd.DataFrame(
            {"mesh_cm": mesh, "length_cm": MIDS_CM, "count": effort * MET * bell(mesh), "effort": effort}
        )
        for mesh, effort in zip(MESHES_CM, efforts, strict=True)
    )


def codend():
    return pd.DataFrame({"length_cm": MIDS_CM, "codend": MET * logistic(), "cover": MET * (1 - logistic())})


def gillnets(table, **options):
    return assess(Snapshot(tables={"meshes": table}), options={"gillnet_selection": options}, exhibits=True)


@pytest.fixture
def tilapia(shared):
    case = json.loads((shared / "reference" / "classic.json").read_text())["gillnet_selection"]["tilapia"]
    wide = pd.DataFrame(case["catch"], pd.Index(case["mid_length_cm"], name="length_cm"), case["mesh_cm"])
    return wide.reset_index().melt("length_cm", var_name="mesh_cm", value_name="count").astype(float), case


def test_holts_method_matches_tropfishr_on_tilapia(tilapia):
    result, expected = gillnets(tilapia[0]), tilapia[1]["expected"]
    assert result.context["gillnet_selection_factor"] == pytest.approx(expected["SF"], rel=1e-7)
    assert result.context["gillnet_sd_cm"] == pytest.approx(expected["stand.dev"], rel=1e-7)
    best = [row[-1] for row in exhibit(result, "gillnet_selection", "meshes").rows]
    assert best == pytest.approx([expected["LmNet1"], expected["LmNet2"]], rel=1e-6)


def test_the_likelihood_matches_tropfishrs_select_millar_on_tilapia(tilapia):
    context = gillnets(tilapia[0], method="likelihood").context
    assert 8.1 * context["gillnet_selection_factor"] == pytest.approx(20.8238, abs=0.005)
    assert context["gillnet_sd_cm"] == pytest.approx(1.2647, abs=0.002)


@pytest.mark.parametrize("method", METHODS)
def test_three_meshes_fished_unequally_give_the_true_curve(method):
    context = gillnets(nets(efforts=(1, 3, 2)), method=method).context
    assert [context["gillnet_selection_factor"], context["gillnet_sd_cm"]] == pytest.approx(
        [FACTOR, SD_CM], rel=1e-3
    )
    assert not context.has("l50_cm")


def test_the_fishs_own_meshes_serve_in_place_of_a_table():
    snapshot = Snapshot(nets().assign(date="2020-06-15", class_width_cm=2.0))
    result = with_growth(snapshot, run=("gillnet_selection",))
    assert result.context["gillnet_selection_factor"] == pytest.approx(FACTOR, rel=1e-4)
    assert "gillnet-equal-effort" in codes(result)


@pytest.mark.parametrize("method", METHODS)
def test_nets_that_cannot_give_a_curve_say_why(method):
    table = nets()
    assert "gillnet-one-mesh" in codes(gillnets(table[table["mesh_cm"] == 5], method=method))
    assert "gillnet-no-curve" in codes(gillnets(table.assign(mesh_cm=13 - table["mesh_cm"]), method=method))
    in_mm = table.assign(mesh_cm=10 * table["mesh_cm"])
    assert "gillnet-factor-unlikely" in codes(gillnets(in_mm, method=method))
    with pytest.raises(InputError, match="one effort above zero"):
        gillnets(table.assign(effort=np.arange(len(table)) + 1.0), method=method)


def test_correcting_for_gillnets_gives_the_true_z_and_leaves_the_catch_as_it_was():
    snapshot = replace(steady_snapshot(MET * bell(6.0)), tables={"meshes": nets()})
    line = {"mortality": {"first_length_cm": 19, "last_length_cm": 35}}
    plain, corrected = (
        with_growth(
            snapshot,
            {"m": M},
            options=line | {"gillnet_selection": {"mesh_cm": 6, "use_in_chain": fed}},
            exhibits=True,
            draws=20,
        )
        for fed in (False, True)
    )
    assert plain.context["z"] > 1.5 * (M + F)
    assert corrected.context["z"] == pytest.approx(M + F, rel=0.01)
    assert np.median(corrected.context.draws("z")) == pytest.approx(M + F, rel=0.1)
    assert corrected.context["l50_cm"] == pytest.approx(24 - SD_CM * np.sqrt(2 * np.log(2)), abs=0.01)
    assert corrected.context.lfq.fish == pytest.approx(plain.context.lfq.fish)
    assert corrected.context["lbi_lopt"] == pytest.approx(plain.context["lbi_lopt"])
    assert "From 36 cm up" in finding(corrected, "correction-partial").message
    for analysis, name in (("lengths", "table"), ("gillnet_selection", "corrected")):
        assert exhibit(corrected, analysis, name) == exhibit(plain, analysis, name)
    restored = np.array([row[1:] for row in exhibit(plain, "gillnet_selection", "corrected").rows]).sum(
        axis=1
    )
    assert restored[bell(6.0) > 0.05] == pytest.approx(MET[bell(6.0) > 0.05], abs=0.1)


def test_the_integrated_method_has_only_its_large_fish_put_back():
    snapshot = replace(steady_snapshot(MET * bell(6.0)), tables={"meshes": nets()})
    options = {"gillnet_selection": {"mesh_cm": 6, "use_in_chain": True}}
    lfq = assess(snapshot, method="integrated", skip=("integrated", "elefan"), options=options).context.lfq
    kept = lfq.counts.sum(axis=1)[:15] / MET[:15]
    assert kept / kept.max() == pytest.approx(np.where(MIDS_CM < 24, bell(6.0), 1)[:15], rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_a_covered_codend_gives_the_true_ogive_and_feeds_it_to_the_chain(method):
    snapshot = replace(steady_snapshot(catch_at_length(scale_cm=2.0)), tables={"codend": codend()})
    options = {
        "trawl_selection": {"method": method, "mesh_cm": 4, "use_in_chain": True},
    }
    context = with_growth(snapshot, options=options).context
    assert [context[name] for name in ("l50_cm", "l75_cm")] == pytest.approx(
        [16, 16 + 2 * np.log(3)], rel=1e-3
    )
    assert context["trawl_selection_factor"] == pytest.approx(4, rel=1e-3)
    assert context["z"] == pytest.approx(M + F, rel=0.015)


def test_the_trawl_regression_matches_tropfishr_on_sparre_and_venemas_bream(tmp_path):
    cover, kept = [1, 6, 7, 4, 5, 13, 8, 3, 0, 1], [0, 1, 2, 2, 7, 30, 61, 27, 7, 4]
    table = pd.DataFrame({"Length (mm)": np.arange(95, 186, 10), "Cover": cover, "Cod end": kept})
    # TropFishR's select() leaves the last class out of its regression.
    table[:9].to_csv(tmp_path / "codend.csv", index=False)
    (tmp_path / "fish.csv").write_text("date,length_cm\n2020-01-15,12\n2020-01-15,15\n")
    arguments = (
        "--method=classic",
        "--skip=elefan",
        "--draws=60",
        f"--table=codend={tmp_path / 'codend.csv'}",
    )
    estimates = shoal_json("assess", tmp_path / "fish.csv", *arguments)["estimates"]
    found = [estimates[f"trawl_l{share}_cm"] for share in (25, 50, 75)]
    assert [each["value"] for each in found] == pytest.approx([11.635237, 13.168332, 14.701427], rel=1e-6)
    assert found[1]["low"] < 13 < 13.3 < found[1]["high"]


def test_the_interval_of_l50_is_as_wide_as_repeated_experiments_show():
    rng = np.random.default_rng(1)
    expected = codend()[["cover", "codend"]].to_numpy() / 10
    repeats = [trawl_likelihood(MIDS_CM, rng.poisson(expected)).l50_cm for _ in range(150)]
    table = codend().assign(cover=expected[:, 0], codend=expected[:, 1])
    options = {"trawl_selection": {"method": "likelihood"}}
    context = assess(Snapshot(tables={"codend": table}), options=options, draws=150).context
    assert context.draws("trawl_l50_cm").std() == pytest.approx(np.std(repeats), rel=0.25)


@pytest.mark.parametrize("method", METHODS)
def test_a_swapped_cover_and_codend_are_noticed(method):
    swapped = codend().rename(columns={"cover": "codend", "codend": "cover"})
    result = assess(Snapshot(tables={"codend": swapped}), options={"trawl_selection": {"method": method}})
    assert "swapped" in finding(result, "trawl-no-curve").message
