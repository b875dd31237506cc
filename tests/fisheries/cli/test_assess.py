"""`shoal assess`, from a file to its verdict."""

import json
import re

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyses.simulation import Design, TrueStock, simulate
from fisheries.cli.main import main
from tests.support import STUDIES, shoal_json

MRIGALA = STUDIES / "mrigala_lengths.csv"
METHODS = ("classic", "integrated")
STUDY = ["--fix=linf_cm=38.85", "--fix=k=0.18", "--fix=z=1.17", "--fix=a=0.014", "--fix=b=2.936"]
NEVER_NEGATIVE = ("z", "m", "f", "e", "k", "linf_cm", "spr", "biomass_kg", "msy_kg")


def survey(stock=None, seed=1, **design):
    columns = simulate(stock, Design(**{"fish_per_month": 60} | design), seed).columns()
    return pd.DataFrame(columns)[["date", "length_cm", "weight_g"]]


def values(result):
    return {name: estimate["value"] for name, estimate in result["estimates"].items()}


def codes(result):
    return {finding["code"] for finding in result["findings"]}


@pytest.mark.parametrize("method", METHODS)
def test_the_mrigala_study_comes_back_from_its_own_inputs(method):
    result = shoal_json(
        "assess", MRIGALA, *STUDY, "--temperature=23", "--catch-kg=106.653", f"--method={method}", "--draws=0"
    )
    published = {
        "winf_g": 649.5,
        "phi_prime": 2.434,
        "m": 0.494,
        "e": 0.579,
        "biomass_kg": 157.5,
        "msy_kg": 92.16,
    }
    assert {name: values(result)[name] for name in published} == pytest.approx(published, rel=0.003)
    assert result["schema"] == "shoal.assessment/1"
    assert result["data"].items() >= {"fish": 720, "samples": 6, "first_date": "2020-01-15"}.items()
    assert (result["estimates"]["k"]["source"], result["estimates"]["k"]["low"]) == ("supplied", None)
    assert result["status"]["overfishing"] == "yes"


def test_the_summary_opens_with_the_verdict_and_the_report_stands_alone(tmp_path, capsys):
    report = tmp_path / "out.html"
    assert main(["assess", str(MRIGALA), *STUDY, "--method=classic", "--draws=0", f"--report={report}"]) == 0
    assert capsys.readouterr().out.startswith("Fishing is too heavy")
    page = report.read_text(encoding="utf-8")
    assert "Cirrhinus" in page or "mrigala_lengths.csv" in page
    assert len(re.findall("<figure", page)) >= 8
    assert not re.findall(r'(?:src|href)="(?!data:|#)', page)


def test_flags_reach_the_stock_the_options_and_the_supplied_estimates():
    flags = [
        *("--fix", "m=0.5", "--fix-sd", "m=0.3", "--fix-source", "m=Otoliths, 2019"),
        *("--set", "elefan.moving_average=3", "--skip", "vpa", "--seed", "7", "--draws", "40"),
        *("--reference", "spr_limit=0.25", "--rule", "closed_months=6,7", "--method", "classic"),
    ]
    result = shoal_json("assess", MRIGALA, *STUDY, *flags)
    m = result["estimates"]["m"]
    assert (m["citation"], m["low"] < 0.4, m["high"] > 0.6) == ("Otoliths, 2019", True, True)
    assert (result["options"]["elefan"]["moving_average"], result["seed"]) == (3, 7)
    assert "vpa" not in result["plugins"]
    assert result["stock"]["reference_points"]["spr_limit"] == 0.25
    assert result["stock"]["rules"]["closed_months"] == [6, 7]


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        ("--fix linf=38", "Did you mean linf_cm?"),
        ("--fix k", "no equals sign"),
        ("--fix k=0,18", "decimal point"),
        ("--fix k=nan", "finite"),
        ("--fix m=-1", "above 0"),
        ("--fix-sd m=0.3", "Add --fix m="),
        ("--set seasonal=true", "names no plugin"),
        ("--set elefan.k_max=fast", "elefan.k_max cannot be 'fast'"),
        ("--temperature 77", "in °C"),
        ("--catch-kg -5", "--catch-kg cannot be"),
        ("--draws -1", "--draws cannot be"),
        ("--reference target=f_01", "fishing_target"),
        ("--rule closed_months=13", "closed_months"),
        ("--table nets=x.csv", "No analysis takes a table named 'nets'"),
        ("--report no/such/folder/out.html", "There is no folder"),
        (f"--report {MRIGALA}", "would be overwritten"),
        ("--with absent.csv", "absent.csv"),
    ],
)
def test_input_that_cannot_be_used_exits_2_with_the_cause(flags, told, capsys):
    assert main(["assess", str(MRIGALA), *flags.split(maxsplit=1)]) == 2
    output = capsys.readouterr()
    assert told in output.err
    assert not output.out


def _table_with_empty_classes():
    table = pd.read_csv(MRIGALA, index_col=0)
    return table.reindex([*table.index, "41-45", "46-50"], fill_value=0).reset_index()


def _rising_lengths():
    counts = {"Length (cm)": range(10, 22, 2), "15 Jan 2020": [5, 10, 20, 40, 80, 160]}
    return pd.DataFrame(counts)


FOUR_MONTHS = TrueStock(linf_cm=4, k=9, m=10, f=6, c=0)
GROWTH = ["--fix=linf_cm=40", "--fix=k=0.6"]
AWKWARD = {
    "a month with no fish": (lambda: pd.read_csv(MRIGALA).assign(**{"Mar 2020": 0}), [], "empty-sample"),
    "one sample": (lambda: survey(months=1, fish_per_month=300), [], "short-series"),
    "one fish": (lambda: survey().head(1), [], "few-fish"),
    "fish longer than L∞": (survey, ["--fix=linf_cm=25", "--fix=k=0.6"], "fish-longer-than-linf"),
    "Lm above L∞": (survey, [*GROWTH, "--fix=lm_cm=45"], "lm-above-linf"),
    "M above Z": (survey, [*GROWTH, "--fix=m=9", "--catch-kg=900"], "fishing-not-detected"),
    "a rising catch curve": (_rising_lengths, [*GROWTH, "--classes=mid"], "few-classes"),
    "several years": (lambda: survey(months=48, fish_per_month=25), GROWTH, "years-pooled|f-by-year"),
    "trailing empty classes": (_table_with_empty_classes, [*STUDY, "--catch-kg=900"], "few-classes"),
    "lengths alone": (lambda: survey().drop(columns="weight_g"), GROWTH, "no-weights"),
    "a life of four months": (lambda: survey(FOUR_MONTHS), [], "few-fish"),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_data_give_findings_and_never_a_fault_or_an_impossible_value(case, method, tmp_path):
    frame, flags, expected = AWKWARD[case]
    frame().to_csv(tmp_path / "fish.csv", index=False)
    result = shoal_json("assess", tmp_path / "fish.csv", *flags, f"--method={method}", "--draws=20")
    assert codes(result) & set(expected.split("|"))
    assert not [finding for finding in result["findings"] if finding["severity"] == "error"]
    for name in set(NEVER_NEGATIVE) & result["estimates"].keys():
        estimate = result["estimates"][name]
        assert 0 <= (estimate["low"] or 0) <= estimate["value"] <= (estimate["high"] or estimate["value"])
    if case in ("one sample", "one fish"):
        assert (result["status"]["overfishing"], result["status"]["overfished"]) == ("unknown", "unknown")


@settings(max_examples=4)
@given(seed=st.integers(0, 1000), linf_cm=st.integers(12, 90), method=st.sampled_from(METHODS))
def test_the_same_fish_in_mm_and_in_cm_give_the_same_result(seed, linf_cm, method, tmp_path_factory):
    folder, in_cm = tmp_path_factory.mktemp("units"), survey(TrueStock(linf_cm=linf_cm), seed)
    in_mm = in_cm.rename(columns={"length_cm": "length_mm"}).assign(
        length_mm=(in_cm["length_cm"] * 10).round()
    )
    results = []
    for name, frame in (("cm.csv", in_cm), ("mm.csv", in_mm)):
        frame.to_csv(folder / name, index=False)
        results.append(
            shoal_json("assess", folder / name, f"--method={method}", "--temperature=25", "--draws=20")
        )
    assert "m" in results[0]["estimates"]
    for part in ("data", "estimates", "status"):
        assert results[0][part] == results[1][part]


@pytest.mark.parametrize("method", METHODS)
def test_the_same_seed_gives_the_same_result_on_any_number_of_cores(method, tmp_path, monkeypatch):
    survey().to_csv(tmp_path / "fish.csv", index=False)

    def assessed(cores):
        monkeypatch.setenv("SHOAL_THREADS", cores)
        result = shoal_json("assess", tmp_path / "fish.csv", f"--method={method}", "--draws=40")
        return json.dumps(result | {"seconds": None})

    assert assessed("1") == assessed("3")
