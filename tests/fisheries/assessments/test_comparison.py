import datetime as dt

from fisheries.surveys.models import Specimen
from plugins.stock import Supplied
from tests.fisheries.assessments.helpers import computed, survey, url
from tests.fisheries.office import QUICK, draft


def listed(changes):
    return {change.label: (change.before, change.after) for change in changes}


def test_changes_in_data_options_and_results_are_each_named(stock, users, client_for):
    def with_m(value, **changes):
        supplied = QUICK.supplied | {"m": Supplied(value=value, source="A study")}
        return computed(stock, users.analyst, supplied=supplied, **changes)

    survey(stock, [20], date=dt.date(2020, 1, 15))
    with_m(0.4)
    Specimen.objects.update(length_cm=21)
    survey(stock, [22, 23], date=dt.date(2020, 7, 15))
    stock.target_f_over_m = 0.5
    stock.save()
    with_m(0.5, seed=2, options={"mortality": {"first_length_cm": 23}})

    page = client_for(users.manager).get(url("compare", stock))
    comparison = page.context["comparison"]
    assert listed(comparison.data).items() >= {
        "Fish": ("721", "723"),
        "Fish in 2020-01": ("104", "104, with other values"),
        "Fish in 2020-07": ("–", "2"),
        "Target F/M": ("1", "0.5"),
    }.items()  # fmt: skip
    assert "Fish in 2020-02" not in listed(comparison.data)
    assert listed(comparison.options).items() >= {
        "Seed": ("1", "2"),
        "Supplied: Natural mortality, M": ("0.4 (A study)", "0.5 (A study)"),
    }.items()  # fmt: skip
    assert [(each.before, each.after) for each in comparison.options if "Mortality" in each.label] == [
        ("–", "23")
    ]
    changed = {pair.either["label"]: pair.change for pair in comparison.changed_estimates}
    assert changed["Natural mortality, M"] == "+25.0%"
    assert "Growth rate, K" not in changed


def test_like_versions_show_no_change_and_a_wrong_number_is_not_found(stock, users, client_for):
    client, address = client_for(users.analyst), url("compare", stock)
    draft(stock, users)
    assert "does not have two versions" in client.get(address).text
    draft(stock, users)
    page = client.get(address).text
    for sentence in ("Both read the same data", "the same options and seed", "Every estimate and interval"):
        assert sentence in page
    assert {client.get(address, {"a": wrong}).status_code for wrong in ("9", "x", "9" * 30)} == {404}
