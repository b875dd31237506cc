"""The three source studies, recomputed. The expected values were worked out apart from this code."""

import pytest

from fisheries.audit import report, study
from plugins.findings import InputError
from tests.support import STUDIES


def audited(name):
    return report.audit(study.load(STUDIES / f"{name}.toml"))


def from_text(text):
    return report.audit(study.parse(text.encode(), "study.toml"))


def warnings(result):
    return {finding["code"] for finding in result["findings"] if finding["severity"] != "note"}


def value(result, name):
    return result["estimates"][name]["value"]


def test_mrigala_has_four_slips_and_its_verdict_stands():
    result = audited("mrigala_2020")
    assert warnings(result) == {
        "t0-log-not-inverted",
        "exploitation-ratio-mismatch",
        "catch-is-sample-weight",
        "growth-contradicts-lengths",
    }
    expected = {"winf_g": 649.5, "phi_prime": 2.434, "phi": 1.130, "m": 0.494, "t0": -0.878, "u": 0.399}
    assert {name: value(result, name) for name in expected} == pytest.approx(expected, rel=0.002)
    assert result["status"]["overfishing"] == "yes"


@pytest.mark.parametrize(("year", "m", "e"), [(2019, 1.06, 0.30), (2021, 1.08, 0.18), (2022, 1.01, 0.41)])
def test_rebas_verdict_reverses_with_m_from_cm(year, m, e):
    result = audited(f"reba_{year}")
    assert warnings(result) == {
        "pauly-m-length-unit",
        "phi-prime-length-unit",
        "mean-kn-not-one",
        "verdict-changes",
    }
    assert (value(result, "m"), value(result, "e")) == pytest.approx((m, e), abs=0.006)
    rows = {row["name"]: row for row in result["comparison"]}
    assert [rows[name]["agreement"] for name in ("e_max", "e_05", "msy_kg")] == ["agrees"] * 3
    assert 0.025 < rows["e_01"]["from_its_figures"] - rows["e_01"]["published"] < 0.075
    assert "only as sure as M" in result["findings"][0]["message"]


def test_denisoniis_m_implies_water_that_is_too_cold():
    result = audited("denisonii_2013")
    assert warnings(result) == {"pauly-m-length-unit", "lopt-mismatch", "verdict-changes"}
    assert value(result, "lopt_cm") == pytest.approx(11.7, abs=0.05)
    assert result["estimates"]["m"]["source"] == "supplied"  # with no temperature, it is only suspected


def test_another_estimator_of_m_is_no_fault():
    text = 'length_unit = "cm"\ntemperature_c = 25\n[published]\nlinf = 30.0\nk = 0.50\nm = 0.81\n'
    assert not warnings(from_text(text))
    assert value(from_text(text), "m") == 0.81
    assert warnings(from_text(f'm_method = "pauly"\n{text}')) == {"m-not-reproduced"}


def test_rounding_alone_does_not_change_a_verdict():
    result = from_text('length_unit = "cm"\n[published]\nz = 1.01\nm = 0.50\nf = 0.51\ne = 0.50\n')
    assert not warnings(result)


def test_m_above_z_gives_no_negative_fishing_and_no_endless_stock():
    head = 'length_unit = "mm"\ntemperature_c = 25.83\n[published]\nlinf = 258.3\nk = 0.45\n'
    result = from_text(head + "z = 1.00\nm = 0.56\nf = 0.44\ncatch_kg = 44\nbiomass_kg = 100\nmsy_kg = 50\n")
    assert (value(result, "f"), value(result, "e")) == (0, 0)
    assert not {"biomass_kg", "msy_kg"} & result["estimates"].keys()


def test_a_for_millimetres_is_recognised():
    text = 'length_unit = "mm"\n[published]\nlinf = 300\na = 0.0000100\nb = 3.000\nwinf_g = 270\n'
    assert not warnings(from_text(text))
    assert value(from_text(text), "a") == pytest.approx(0.01)


def test_an_unknown_figure_is_named_not_dropped():
    result = from_text('length_unit = "cm"\n[published]\nk = 0.5\nl_inf = 30\n')
    assert "If it means linf" in result["findings"][0]["message"]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("[published]\nk = 0.5", "length_unit"),
        ('length_unit = "cm"', "no figures"),
        ('length_unit = "cm"\n[published]\nk = 0,5', "not valid TOML"),
        ('length_unit = "cm"\n[published]\nk = "fast"', "k cannot be 'fast'"),
        ('length_unit = "cm"\n[published]\nk = nan', "k cannot be"),
        ('length_unit = "cm"\n[published]\nlinf = -3', "above 0"),
        ('length_unit = "cm"\ntemperature_c = 77\n[published]\nk = 1', "at most 45"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(text, told):
    with pytest.raises(InputError, match=told):
        from_text(text)


@pytest.mark.parametrize(
    ("figures", "code", "cause"),
    [
        ("m = 2.12", "pauly-m-temperature-unit", "°F"),  # at 80.6, where 27 gives 1.28
        ("phi_prime = 7.95", "phi-prime-mismatch", "natural logarithms"),
        ("a = 0.0100\nb = 3.000\nwinf_g = 2.03", "winf-length-unit", "correct length_unit"),
    ],
)
def test_other_slips_of_unit_and_base_are_named(figures, code, cause):
    head = 'length_unit = "cm"\ntemperature_c = 27\n[published]\nlinf = 58.8\nk = 0.82\n'
    assert cause in {each["code"]: each["message"] for each in from_text(head + figures)["findings"]}[code]
