"""Generated studies, sound and slipped. Their arithmetic is written out here, apart from the audit's."""

import json
from dataclasses import replace
from math import exp, log10

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyses.simulation import random_case, simulate
from fisheries.audit import report, study
from tests.support import survey_snapshot

LIVES = st.fixed_dictionaries(
    {
        "linf": st.floats(8, 150),
        "k": st.floats(0.12, 2.5),
        "warmth": st.floats(10, 30),
        "f_over_m": st.floats(0.1, 3),
        "b": st.floats(2.7, 3.3),
        "catch": st.floats(20_000, 5e6),
        "unit": st.sampled_from(["cm", "mm"]),
        "decimals": st.sampled_from([2, 3, 4]),
        "temperature_given": st.booleans(),
    }
)


def pauly_m(linf, k, warmth):
    return 10 ** (-0.0066 - 0.279 * log10(linf) + 0.6543 * log10(k) + 0.4634 * log10(warmth))


def printed(life, slip=None):
    linf, k, b, catch = (life[name] for name in ("linf", "k", "b", "catch"))
    scale, a = (10 if life["unit"] == "mm" else 1), 0.01 * (linf / 2) ** (3 - b)
    m = pauly_m(10 * linf if slip == "pauly-m-length-unit" else linf, k, life["warmth"])
    z = pauly_m(linf, k, life["warmth"]) * (1 + life["f_over_m"])
    f, log_t0 = z - m, -0.3922 - 0.2752 * log10(linf) - 1.038 * log10(k)
    catch = 600 * a * (linf / 2) ** b / 1000 if slip == "catch-is-sample-weight" else catch
    figures = {
        "mean_weight_g": a * (linf / 2) ** b,
        "lmax": 0.9 * linf * scale,
        "b": b,
        "linf": linf * scale,
        "winf_g": a * linf**b,
        "k": k,
        "t0": log_t0 if slip == "t0-log-not-inverted" else -(10**log_t0),
        "phi_prime": log10(k) + 2 * log10(10 * linf if slip == "phi-prime-length-unit" else linf),
        "lopt": 3 * linf * scale / (3 + m / k),
        "z": z,
        "m": m,
        "f": f,
        "e": f / z,
        "u": f / z * (1 - exp(-z)) + (0.15 if slip == "exploitation-ratio-mismatch" else 0),
        "catch_kg": catch,
        "biomass_kg": catch / f,
        "msy_kg": 0.5 * z * catch / f,
    }
    published = {name: f"{value:.{life['decimals']}f}" for name, value in figures.items()}
    warmth = {"temperature_c": f"{life['warmth']:.1f}"} if life["temperature_given"] else {}
    return {"length_unit": life["unit"], "published": published | {"fish": 600, "a": f"{a:.3g}"}} | warmth


def warnings(fields):
    findings = report.audit(study.from_fields(fields))["findings"]
    return {finding["code"] for finding in findings if finding["severity"] != "note"}


@settings(max_examples=200)
@given(LIVES)
def test_a_sound_study_raises_no_warning(life):
    assert warnings(printed(life)) == set()


@pytest.mark.parametrize(
    "slip", ["phi-prime-length-unit", "exploitation-ratio-mismatch", "catch-is-sample-weight"]
)
@given(life=LIVES)
def test_a_slip_that_leaves_the_verdict_is_found_alone(slip, life):
    assert warnings(printed(life, slip)) == {slip}


@given(LIVES)
def test_t0_left_as_its_logarithm_is_found_unless_the_two_coincide(life):
    slipped = printed(life, "t0-log-not-inverted")
    apart = abs(float(slipped["published"]["t0"]) - float(printed(life)["published"]["t0"]))
    assert warnings(slipped) == {"t0-log-not-inverted"} or apart < 0.03


@given(LIVES)
def test_m_from_millimetres_is_found_and_the_verdict_changes_when_it_should(life):
    life |= {"unit": "mm", "warmth": min(life["warmth"], 28)}
    found = warnings(printed(life, "pauly-m-length-unit"))
    assert found - {"verdict-changes"} == {"pauly-m-length-unit"}
    if abs(life["f_over_m"] - 1) > 0.15:  # slipped, F/M is at least 1.09
        assert ("verdict-changes" in found) == (life["f_over_m"] < 1)


@settings(max_examples=150)
@given(
    st.dictionaries(
        st.sampled_from(list(study.FIGURES)),
        st.sampled_from(["0", "0.01", "0.5", "1", "3", "40", "-1"]),
        min_size=1,
    ),
    st.sampled_from([{}, {"temperature_c": 0}, {"temperature_c": 25}]),
)
def test_any_mix_of_figures_gives_strict_json_and_text(published, warmth):
    allowed = {key: text for key, text in published.items() if study.FIGURES[key].allows(float(text))}
    result = report.audit(
        study.from_fields({"length_unit": "cm", "published": {"k": "1"} | allowed} | warmth)
    )
    assert "nan" not in (json.dumps(result, allow_nan=False) + report.as_text(result)).split()


def test_a_true_curve_never_contradicts_its_own_simulated_table():
    for seed in range(12):
        stock, design = random_case(seed)
        published = {"linf": f"{stock.linf_cm:.1f}", "k": f"{stock.k:.2f}"}
        sound = study.from_fields({"length_unit": "cm", "published": published})
        result = report.audit(replace(sound, fish=survey_snapshot(simulate(stock, design, seed)).fish))
        assert not result["findings"]
