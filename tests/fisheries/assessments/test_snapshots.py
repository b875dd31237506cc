import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fisheries.assessments.services import snapshots
from fisheries.surveys.models import Gear, Landing, LengthTally, QualityFlag, Site, Species
from plugins.findings import InputError
from tests import support
from tests.fisheries.assessments.helpers import YEAR, survey

FORK = {"length_type": "fork"}


def build(stock):
    return snapshots.build(stock, *YEAR)


def findings(snapshot):
    return {finding.code: finding for finding in snapshot.findings}


def land(stock, year, catch_kg, **fields):
    start, end = snapshots.whole_year(year)
    place = {"site": stock.sites.first(), "species": stock.species}
    return Landing.objects.create(start=start, end=end, catch_kg=catch_kg, **place | fields)


def test_a_stored_table_comes_back_as_it_was_read(stock):
    columns = ["date", "length_cm", "class_width_cm", "count"]
    stored, read = (
        fish.loc[fish["count"] > 0, columns].to_numpy().tolist()
        for fish in (build(stock).fish, support.mrigala().fish)
    )
    assert stored == read


def test_only_usable_fish_of_the_species_sites_and_period_are_read(bare_stock):
    stock = bare_stock
    survey(stock, [10], date=YEAR[0])
    survey(stock, [11], date=YEAR[1])
    survey(stock, [20], date=dt.date(2019, 12, 31))
    survey(stock, [21], date=dt.date(2021, 1, 1))
    survey(stock, [22], state="draft")
    survey(stock, [23], state="submitted")
    survey(stock, [24], site=Site.objects.create(name="Elsewhere"))
    survey(stock, [25], fish={"species": Species.objects.create(name="Labeo rohita")})
    survey(stock, [26], fish={"excluded": True, "exclusion_reason": "Damaged", "count": 3})
    snapshot = build(stock)
    assert snapshot.fish["length_cm"].tolist() == [10, 11]
    assert "2 surveys" in findings(snapshot)["surveys-not-accepted"].message
    assert "3 fish" in findings(snapshot)["fish-excluded"].message


def test_the_database_counts_like_fish_in_a_fixed_number_of_queries(bare_stock):
    survey(bare_stock, [20])
    with CaptureQueriesContext(connection) as few:
        build(bare_stock)
    for day in range(2, 8):
        survey(bare_stock, [20, 20, 20, 21], date=dt.date(2020, 3, day))
    with CaptureQueriesContext(connection) as many:
        fish = build(bare_stock).fish
    assert len(many) == len(few)
    assert any("GROUP BY" in query["sql"] and "surveys_specimen" in query["sql"] for query in many)
    assert fish["count"].tolist() == [1, *[3, 1] * 6]


def test_every_recorded_detail_reaches_the_snapshot_in_cm_and_g(bare_stock):
    gear = Gear.objects.create(name="Gillnet", is_gillnet=True)
    details = {"sex": "female", "maturity": "ripe", "gonad_g": 9.0, "age_years": 2.0}
    typed = {"length_unit": "mm", "weight": 0.25, "weight_unit": "kg"}
    survey(bare_stock, [215], gear=gear, mesh_cm=4, fish=details | typed)
    survey(bare_stock, [215], gear=gear, mesh_cm=4, fish=details | typed)
    first, second = build(bare_stock).fish.to_dict("records")
    expected = {"site": "Chashma", "gear": "Gillnet", "gillnet": True, "mesh_cm": 4, "weight_g": 250}
    assert first.items() >= (details | expected | {"length_cm": 21.5}).items()
    assert first["survey"] != second["survey"]


def test_another_length_type_is_left_out_and_named(bare_stock):
    survey(bare_stock, [20])
    survey(bare_stock, [18, 19], fish=FORK)
    bare_stock.conversions.create(from_type="fork", to_type="standard", slope=0.9, source="Not to total")
    snapshot = build(bare_stock)
    assert snapshot.fish["length_cm"].tolist() == [20]
    finding = findings(snapshot)["length-type-left-out"]
    assert (finding.severity, "2 fish measured as fork" in finding.message) == ("warning", True)


def test_a_stated_conversion_moves_lengths_and_class_limits(bare_stock):
    bare_stock.conversions.create(
        from_type="fork", to_type="total", intercept_cm=-1, slope=1.1, source="Ours"
    )
    visit = survey(bare_stock, [20, 0.5], fish=FORK)
    LengthTally.objects.create(survey=visit, species=bare_stock.species, lower_cm=10, upper_cm=12, **FORK)
    snapshot = build(bare_stock)
    assert snapshot.fish[["length_cm", "class_width_cm"]].to_numpy().tolist() == [[11.1, 2.2], [21, 0]]
    assert findings(snapshot).keys() == {"length-type-converted", "length-conversion-impossible"}


def test_an_unstated_type_is_a_warning_only_beside_other_types(bare_stock):
    survey(bare_stock, [20], fish={"length_type": ""})
    assert findings(build(bare_stock))["length-type-assumed"].severity == "note"
    survey(bare_stock, [20], fish=FORK)
    assert findings(build(bare_stock))["length-type-assumed"].severity == "warning"


@pytest.mark.parametrize(
    ("fields", "cure"),
    [
        ({"fish": FORK}, "State a conversion"),
        ({"state": "submitted"}, "until an analyst accepts"),
        ({"date": dt.date(2019, 5, 1)}, "Choose another period"),
    ],
)
def test_nothing_to_assess_gives_the_cure(bare_stock, fields, cure):
    survey(bare_stock, **fields)
    with pytest.raises(InputError, match=cure):
        build(bare_stock)


def test_temperature_is_the_stocks_or_else_the_mean_of_monthly_means(bare_stock):
    for month, day, temperature_c in ((1, 1, 10), (1, 2, 12), (1, 3, 14), (7, 1, 30), (8, 1, None)):
        survey(bare_stock, date=dt.date(2020, month, day), temperature_c=temperature_c)
    assert build(bare_stock).stock.temperature_c == 23
    bare_stock.temperature_c = None
    snapshot = build(bare_stock)
    assert snapshot.stock.temperature_c == 21
    assert findings(snapshot)["temperature-from-surveys"].severity == "warning"


def test_a_mistyped_year_does_not_become_the_latest(stock):
    survey(stock, [20], date=dt.date(2025, 3, 1))
    snapshot = snapshots.build(stock, YEAR[0], dt.date(2025, 12, 31))
    assert snapshot.fish["count"].sum() == 720
    assert "1 fish dated 2025-03-01" in findings(snapshot)["misdated-left-out"].message


def test_findings_on_landings_name_no_site_since_they_are_published(bare_stock, site):
    place = {"site": site, "species": bare_stock.species}
    for catch_kg in (5, 6):
        Landing.objects.create(start="2020-01-01", end="2020-01-31", catch_kg=catch_kg, **place)
    messages = [finding.message for finding in build(bare_stock).findings]
    assert sum("site 1" in message for message in messages) == 2  # the overlap, and the missing months
    assert not any(site.name in message for message in messages)


def test_landings_run_up_to_the_periods_last_year_and_need_no_fish(bare_stock):
    for year in (2019, 2020, 2021):
        land(bare_stock, year, year - 2000)
    land(bare_stock, 2020, 500, site=Site.objects.create(name="Elsewhere"))
    assert build(bare_stock).landings.groupby("year")["catch_kg"].sum().to_dict() == {2019: 19, 2020: 20}
    assert snapshots.data_span(bare_stock) == (dt.date(2019, 1, 1), dt.date(2021, 12, 31))


def test_any_simulated_record_marks_the_snapshot(bare_stock):
    survey(bare_stock)
    assert not build(bare_stock).stock.simulated
    landing = land(bare_stock, 2020, 5, simulated=True)
    assert build(bare_stock).stock.simulated
    landing.delete()
    survey(bare_stock, simulated=True)
    snapshot = build(bare_stock)
    assert snapshot.stock.simulated
    assert "simulated-among-real" in findings(snapshot)


def test_open_quality_queries_are_a_warning(bare_stock):
    QualityFlag.objects.create(survey=survey(bare_stock), kind="heaping", message="Round numbers")
    assert findings(build(bare_stock))["quality-queries-open"].severity == "warning"


def test_the_stock_states_its_points_rules_and_life_history(stock):
    stock.target_f_over_m, stock.minimum_length_cm, stock.closed_months = 0.5, 30, [6, 7]
    stock.life_history.create(name="lm_cm", value=25, log_sd=0.1, source="A study")
    stated = build(stock).stock
    assert (stated.reference_points.target_f_over_m, stated.species) == (0.5, "Cirrhinus mrigala")
    assert stated.rules.model_dump() == {"minimum_length_cm": 30, "closed_months": (6, 7)}
    assert stated.life_history["lm_cm"].model_dump() == {"value": 25, "log_sd": 0.1, "source": "A study"}
