"""Landing records to totals."""

import datetime as dt
import math

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fisheries.tables.totals import total_landings
from fisheries.tables.totals.spans import month_end

BLANK = {
    "site": "A",
    "gear": "",
    "effort": None,
    "effort_unit": "",
    "sampled": False,
    "fishing_days": None,
    "source": "",
}


def record(start, end, catch_kg, **more):
    return BLANK | {"start": start, "end": end, "catch_kg": catch_kg} | more


def year(number, catch_kg, **more):
    return record(dt.date(number, 1, 1), dt.date(number, 12, 31), catch_kg, **more)


def month(number, catch_kg, **more):
    first = dt.date(2023, number, 1)
    return record(first, month_end(first), catch_kg, **more)


def day(number, catch_kg, fishing_days=20, **more):
    date = dt.date(2023, 1, number)
    return record(date, date, catch_kg, sampled=bool(fishing_days), fishing_days=fishing_days, **more)


def total(*records):
    found = total_landings(pd.DataFrame(records))
    return found.frame, {finding.code: finding.message for finding in found.findings}


def test_sampled_days_are_raised_by_site_and_gear_with_errors_in_quadrature():
    frame, _ = total(
        day(3, 10, gear="net"),
        day(9, 0, gear="net"),
        day(3, 1, 10, gear="net", site="B"),
        day(4, 3, 10, gear="net", site="B"),
        day(5, 7, 2, gear="trap"),
        day(6, 9, 2, gear="trap"),
    )
    net, trap = frame.itertuples()
    assert (net.catch_kg, trap.catch_kg, trap.se_kg) == (5 * 20 + 2 * 10, 16, 0)
    assert net.se_kg == pytest.approx(math.sqrt(20**2 * 0.9 * 50 / 2 + 10**2 * 0.8 * 2 / 2))


def test_one_sampled_day_has_an_unknown_error():
    frame, said = total(day(3, 10))
    assert math.isnan(frame["se_kg"][0]) and "landings-one-day" in said


def test_disagreeing_fishing_days_take_the_newest_and_say_so():
    frame, said = total(day(3, 10, 20), day(4, 10, 25))
    assert frame["catch_kg"][0] == 250 and "25" in said["fishing-days-differ"]


@pytest.mark.parametrize(
    ("records", "catch_kg"),
    [
        ([year(2023, 1200), month(3, 90)], 1200),
        ([month(3, 90), month(3, 95)], 95),
        ([month(1, 90), day(3, 10), day(4, 12)], 90),
        ([day(3, 10), day(3, 12), day(4, 12)], 240),
        ([month(3, 90), month(3, 60, gear="net"), month(3, 20, gear="trap")], 90),
        ([month(3, 90), year(2023, 600, gear="net"), year(2023, 200, gear="trap")], 800),
        ([year(2023, 600, gear="net"), *(month(number, 70) for number in range(1, 13))], 840),
        ([day(3, 10, None, source="f"), day(3, 10, None, source="f")], 10),
    ],
)
def test_overlapping_records_count_once_and_are_named(records, catch_kg):
    frame, said = total(*records)
    assert frame["catch_kg"].sum() == pytest.approx(catch_kg)
    assert "2023-" in said["landings-overlap"]


def test_other_sites_and_gears_do_not_overlap():
    frame, said = total(month(3, 1, gear="net"), month(3, 2, gear="trap"), month(3, 4, site="B"))
    assert frame["catch_kg"].sum() == 7 and "landings-overlap" not in said


def test_the_trips_of_a_logbook_are_added_up():
    frame, said = total(*(day(3, catch_kg, None, source="f") for catch_kg in (10, 10, 4)))
    assert frame["catch_kg"].sum() == 24 and {"landings-trips-added", "landings-few-days"} <= said.keys()


@given(st.lists(st.tuples(st.integers(0, 700), st.integers(0, 400)), min_size=1, max_size=8))
def test_a_steady_fishery_never_lands_more_than_its_days(periods):
    first = dt.date(2022, 1, 1)
    frame, _ = total(
        *(record(first + dt.timedelta(at), first + dt.timedelta(at + n), n + 1) for at, n in periods)
    )
    covered = {day for at, n in periods for day in range(at, at + n + 1)}
    assert max(n + 1 for _at, n in periods) - 1e-6 <= frame["catch_kg"].sum() <= len(covered) + 1e-6


def test_missing_months_are_named_and_a_zero_is_not_missing():
    frame, said = total(year(2022, 5), *(month(number, 0) for number in (1, 2, 3, 5, 6, 7, 8, 9)))
    assert dict(frame.groupby("year")["complete"].all()) == {2022: True, 2023: False}
    assert "2023: Apr, Oct–Dec at A" in said["landings-months-missing"]


def test_a_month_that_one_gear_lacks_is_missing():
    frame, said = total(
        year(2023, 5, gear="net"), *(month(number, 1, gear="trap") for number in range(2, 13))
    )
    assert not frame["complete"].any() and "Jan at A (trap)" in said["landings-months-missing"]


def test_a_year_that_one_site_skips_is_incomplete():
    frame, _ = total(
        *(year(n, 5) for n in (2021, 2022, 2023)), year(2021, 1, site="B"), year(2023, 1, site="B")
    )
    assert frame["complete"].tolist() == [True, False, True]


def test_a_period_across_two_years_is_shared_by_days():
    frame, _ = total(record(dt.date(2022, 12, 22), dt.date(2023, 1, 30), 40))
    assert frame["catch_kg"].tolist() == [10, 30]


def test_catch_and_effort_from_separate_records_are_joined():
    frame, said = total(year(2023, 500), year(2023, None, effort=40))
    assert frame[["catch_kg", "effort"]].values.tolist() == [[500, 40]] and not said


@pytest.mark.parametrize(
    ("other", "code"),
    [({}, "effort-incomplete"), ({"effort": 3, "effort_unit": "hooks"}, "effort-units-differ")],
)
def test_effort_that_does_not_match_the_catch_is_left_out(other, code):
    frame, said = total(year(2023, 500, effort=40, effort_unit="days"), year(2023, 300, site="B", **other))
    assert frame["effort"].isna().all() and code in said
