import pytest

from fisheries.assessments.site_words import on_the_site, reworded


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("To take Z from it, give --method classic.", "To take Z from it, run the classic method."),
        (
            "Supply growth with --fix linf_cm=… --fix k=….",
            "Supply growth with “Asymptotic length, L∞” and “Growth rate, K” under the run's supplied "
            "estimates.",
        ),
        ("Give them with --table gears=FILE.", "Give them with the stock's “Other data”."),
        ("Record them, or give --catch-kg.", "Record them."),
        (
            "Choose it with mortality.last_length_cm.",
            "Choose it with the option “Mortality and selection: Last length (cm)”.",
        ),
        ("Give a temperature (--temperature).", "Give a temperature."),
        ("Pour cela, utilisez --method classic.", "Pour cela, utilisez the classic method."),
        ("Notez-les ou donnez --catch-kg.", "Notez-les ou donnez a year's landings."),
        ("Donnez --fix k=VALEUR.", "Donnez “Growth rate, K” under the run's supplied estimates."),
        ("--table gears=ফাইল দিন।", "the stock's “Other data” দিন।"),
        ("ages.csv: 3.5 cm is odd, e.g. in row 2.", "ages.csv: 3.5 cm is odd, e.g. in row 2."),
    ],
)
def test_a_cure_names_the_sites_controls(message, shown):
    assert reworded(message) == shown


def test_the_stored_result_keeps_its_words():
    said = "Use --method classic."
    result = {"findings": [{"message": said}], "status": {"explanation": [said]}}
    shown = on_the_site(result)
    assert shown["findings"][0]["message"] == shown["status"]["explanation"][0] == "Run the classic method."
    assert result == {"findings": [{"message": said}], "status": {"explanation": [said]}}
