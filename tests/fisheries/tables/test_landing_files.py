import pytest

from fisheries.tables import ReadError, merge
from tests.fisheries.tables.files import aside, reading, refusal, said


def periods(file, **options):
    rows = reading(file, **options).landings
    return sorted(zip(rows["start"].astype(str), rows["end"].astype(str), rows["catch_kg"], strict=True))


YEARS = [("2004-01-01", "2004-12-31", 1500), ("2005-01-01", "2005-12-31", 0)]
MONTHS = [("2024-01-01", "2024-01-31", 1500), ("2024-02-01", "2024-02-29", 0)]


@pytest.mark.parametrize(
    "file",
    [
        "Year,Catch (kg)\n2004,1500\n2005,0\nTotal,1500",
        "Year,Total catch (t),CPUE (kg/day)\n2004,1.5,3\n2005,0,0",
        "Année;Débarquements (tonnes)\n2004;1,5\n2005;0",
        "Tahun,Produksi (ton)\n2004,1.5\n2005,0",
        "Year,Landings ('000 kg)\n2004,1.5\n2005,0",
        'Year,Catch (kg)\n2004,"1,500"\n2005,0',
        "Season,Catch in kg\n2004/05,1500\n2005/06,0",
        "Fishing year,Catch kg\n2004-05,1500\n2005-2006,0",
        "Campagne;Captures (tonnes)\n2004/2005;1,500\n2005/2006;0",
        "Year,Weight (kg)\n2004,1500\n2005,0",
        "Year,Tonnes\n2004,1.5\n2005,0",
        "Year,Catch,Unit\n2004,1.5,t\n2005,0,t",
        "Year,Catch (t)\n2004*,1.5\n2005 (provisional),0",
        "Landings in tonnes\nYear,Hilsa\n2004,1.5\n2005,0",
        "Catch (t)\nSpecies,2004,2005\nHilsa,1.5,0",
        "Year,2004,2005\nCatch (t),1.5,0",
    ],
)
def test_yearly_landings(file):
    assert periods(file) == YEARS


@pytest.mark.parametrize(
    "file",
    [
        "Year,Month,Catch (kg)\n2024,1,1500\n,2,0\n,Total,1500",
        "Mes,Captura (kg)\nenero 2024,1500\nfebrero 2024,0",
        "Month,Catch (kg)\n2024-01,1500\n2024-02,0",
        "Start date,End date,Catch (kg)\n2024-01-01,2024-01-31,1500\n2024-02-01,2024-02-29,0",
        "Catch (kg)\nYear,Jan,Feb,Total\n2024,1500,0,1500",
        "Catch (kg)\nMonth,2024,2025\nJan,1500,\nFeb,0,",
    ],
)
def test_monthly_landings(file):
    assert periods(file) == MONTHS


def test_totals_dated_on_the_first_of_each_month_are_months():
    file = "Date,Catch (kg)\n2024-01-01,1500\n2024-02-01,0\n2024-03-01,7"
    assert periods(file)[:2] == MONTHS
    assert said(reading(file), "whole-periods")


def test_months_of_a_split_year_fall_in_both_years():
    starts = [start for start, *_ in periods("Year,Month,Catch (kg)\n2004/05,Jul,1\n2004/05,Feb,2")]
    assert starts == ["2004-07-01", "2005-02-01"]


def test_effort_keeps_its_unit_and_a_year_with_no_catch():
    rows = reading(
        "Year,Catch (t),Effort (boat days)\n2004/05,1,20\n2005/06,NA,30\n2006/07,,\n2007/08,lots,5"
    )
    assert rows.landings[["split_year", "effort", "effort_unit"]].values.tolist() == [
        ["2004/05", 20, "boat days"],
        ["2005/06", 30, "boat days"],
    ]
    assert aside(rows) == {4: "no-catch", 5: "unreadable-catch"}


def test_catch_with_no_unit_is_asked():
    assert refusal("Year,Catch\n2004,1.5").option == "catch_unit"
    assert periods("Year,Catch\n2004,1.5\n2005,0", catch_unit="t") == YEARS


def test_a_column_for_each_gear_or_species():
    rows = reading("Year,Gillnet (kg),Trawl (kg)\n2004,10,20").landings
    assert rows[["gear", "catch_kg"]].values.tolist() == [["Gillnet", 10], ["Trawl", 20]]
    assert periods("Year,Gillnet (kg),Trawl (kg),Total (kg)\n2004,10,20,30")[0][2] == 30
    assert refusal("Year,Hilsa (t),Rohu (t)\n2004,10,20").option == "columns.catch"


def test_fish_with_an_unknown_length_header_are_not_landings():
    assert (
        refusal("Date,Lunghezza,Weight (kg)\n2024-01-20,45,1.2\n2024-01-20,52,1.9").option == "columns.length"
    )


def test_sampled_days_are_raised_to_the_month():
    file = "Date,Catch (kg),Fishing days in the month\n2024-01-05,30,20\n2024-01-19,0,20"
    assert merge([reading(file)]).landings["catch_kg"].tolist() == [15 * 20]


def test_landings_of_other_species_stay_out_of_an_assessment():
    landings = reading("Year,Species,Catch (kg)\n2024,Hilsa,10\n2024,Rohu,500")
    snapshot = merge([reading("species,length_cm\nhilsa,30"), landings])
    assert snapshot.landings["catch_kg"].tolist() == [10]
    assert "Rohu" in said(snapshot, "other-species")
    with pytest.raises(ReadError, match="--species"):
        merge([reading("length_cm\n30"), landings])


def test_the_same_fish_in_two_files_are_refused():
    with pytest.raises(ReadError, match="same fish"):
        merge([reading("length_cm\n30"), reading("length_mm\n300")])


def test_quarters():
    assert periods("Year,Quarter,Catch (kg)\n2024,1,5\n2024,2,6")[1] == ("2024-04-01", "2024-06-30", 6)


def test_a_row_for_all_gears_is_a_total():
    assert aside(reading("Year,Gear,Catch (t)\n2020,Net,3\n2020,Line,2\n2020,All gears,5")) == {
        4: "total-row"
    }


def test_fishing_days_are_effort_unless_they_repeat_beside_sampled_days():
    assert reading("Year,Catch (t),Fishing days\n2020,3,20\n2021,3,20").landings["effort"].tolist() == [
        20,
        20,
    ]
    assert (
        reading("Date,Catch (kg),Fishing days\n2024-01-05,30,24\n2024-01-19,0,24").landings["sampled"].all()
    )


def test_a_log_of_boats_is_landings():
    assert periods("Date,Vessel length (m),Weight (kg),Price\n2024-01-20,12,120,3")[0][2] == 120


def test_landings_under_a_table_of_fish():
    result = reading("date,length_cm\n2024-01-20,12\n2024-01-20,13\n\nCatch in tonnes\nYear,Catch\n2024,2")
    assert (len(result.fish), result.landings["catch_kg"].tolist()) == (2, [2000])
    assert not said(result, "rows-above-header")
