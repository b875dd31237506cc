import datetime as dt

import pytest

from fisheries.tables import merge
from tests.fisheries.tables.files import aside, fish, reading, refusal, said, workbook


def file_of(*dates, header="date"):
    return f"{header};length_cm\n" + "\n".join(f"{date};12" for date in dates)


def days(file, **options):
    return reading(file, **options).fish["date"].dt.strftime("%Y-%m-%d").tolist()


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2024-08-20",
            "2024/8/20",
            "2024.08.20",
            "20240820",
            "20082024",
            "20/08/2024",
            "8/20/2024",
            "20.8.24",
        ),
        *(
            "20-Aug-24",
            "20AUG2024",
            "Aug 20, 2024",
            "Tuesday, August 20th, 2024",
            "2024-Aug-20",
            "20.VIII.2024",
        ),
        *(
            "20 août 2024",
            "20 de agosto de 2024",
            "20/ago/24",
            "Selasa, 20 Agustus 2024",
            "45524",
            "45524.75",
        ),
        *("2024-08-20T23:30:00.000-05:00", "2024-08-20 06:15", "8/20/2024 1:05:00 PM", "20/08/2024 14h30"),
        *(
            "2024-08-20T00:00:00Z",
            "Tue Aug 20 10:00:00 UTC 2024",
            "martes, 20 de agosto de 2024",
            "20 Aug '24",
        ),
        *("20AUG2024:10:00:00", "mar. 20 août 2024", "2024年8月20日", "20 - 08 - 2024", "20/08/2024 10.30"),
    ],
)
def test_a_day_however_it_is_written(text):
    assert days(file_of(text)) == ["2024-08-20"]


@pytest.mark.parametrize(
    "text",
    ["Aug-24", "August 2024", "2024-08", "08/2024", "202408", "août-24", "ago.-24", "2024M08", "Aug'24"],
)
def test_a_month_is_its_15th(text):
    assert days(file_of(text)) == ["2024-08-15"]


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("Year;Month;Day", "2024;8;3", "2024-08-03"),
        ("Jour;Mois;Année", "3;août;2024", "2024-08-03"),
        ("Día;Mes;Año", "03;08;24", "2024-08-03"),
        ("Tanggal;Bulan;Tahun", "3;Agustus;2024", "2024-08-03"),
        ("Ano;Mês", "2024.0;8.0", "2024-08-15"),
        ("Year;Date", "2024;3 Aug", "2024-08-03"),
        ("Year;Month;Date", "2024;Aug;2024-08-03", "2024-08-03"),
        ("Month;Day", "Aug 2024;3", "2024-08-03"),
        ("dd;mm;yyyy", "3;8;2024", "2024-08-03"),
        ("Date entered;Date of capture", "2025-01-01;2024-08-03", "2024-08-03"),
        ("start;today;Sampling date", "2025-01-01;2025-01-01;2024-08-03", "2024-08-03"),
        ("Occasion", "2024-08-03", "2024-08-03"),
    ],
)
def test_a_date_in_parts_or_among_others(header, row, expected):
    assert days(file_of(row, header=header)) == [expected]


def test_one_date_settles_the_order_of_all():
    assert days(file_of("01/02/2024", "13/02/2024")) == ["2024-02-01", "2024-02-13"]
    assert days(file_of("01/02/2024", "02/13/2024")) == ["2024-01-02", "2024-02-13"]
    assert days(file_of("01/01/2024", "02/02/2024")) == ["2024-01-01", "2024-02-02"]
    assert days(file_of("01/02/2024", header="Date (mm/dd/yyyy)")) == ["2024-01-02"]


def test_an_open_order_is_asked_with_a_suggestion():
    file = file_of("01/02/2024", "01/03/2024", "01/04/2024")
    question = refusal(file)
    assert (question.option, question.choices, question.suggestion) == ("date_order", ("dmy", "mdy"), "dmy")
    assert days(file, date_order="mdy") == ["2024-01-02", "2024-01-03", "2024-01-04"]


def test_two_orders_in_one_file_are_not_mixed():
    file = file_of("13/02/2024", "02/14/2024", "01/03/2024")
    assert "two orders" in str(refusal(file))
    assert aside(reading(file, date_order="dmy")) == {3: "unreadable-date"}


def test_a_short_year_may_come_first():
    file = file_of("24-01-20", "24-02-03", "24-03-17")
    assert refusal(file).suggestion == "ymd"
    assert days(file, date_order="ymd") == ["2024-01-20", "2024-02-03", "2024-03-17"]
    assert days(file_of("20-01-24", "03-02-24", "17-03-98")) == ["2024-01-20", "2024-02-03", "1998-03-17"]


def test_a_missing_year_is_asked_and_turns_with_the_months():
    file = file_of("Nov", "Dec", "Jan")
    assert refusal(file).option == "year"
    assert days(file, year=2023) == ["2023-11-15", "2023-12-15", "2024-01-15"]
    assert days("Survey of 2022\n" + file_of("20 Jan", "3 Feb")) == ["2022-01-20", "2022-02-03"]
    assert refusal("Survey of 2022\n" + file).option == "year"  # of November, or of January?


def test_a_month_and_a_day_are_not_taken_for_a_month_and_a_year():
    file = file_of("Jan-20", "Feb-03", "Mar-17")
    assert refusal(file).option == "year"
    assert days(file, year=2024) == ["2024-01-20", "2024-02-03", "2024-03-17"]
    assert days(file_of("Dec-23", "Jan-24")) == ["2023-12-15", "2024-01-15"]
    assert days(file_of("Jun-10", "Jun-15", "Jun-20")) == ["2010-06-15", "2015-06-15", "2020-06-15"]


def test_a_year_before_each_month_is_not_taken_for_a_day():
    assert refusal(file_of("24-Jan", "24-Feb")).option == "year"


def test_dates_that_a_spreadsheet_half_swapped():
    dates = ["20/01/2024", dt.date(2024, 3, 2), "17/02/2024", dt.date(2024, 9, 3), "25/03/2024"]
    file = workbook({"Fish": [["Date", "Length (cm)"], *([date, 12] for date in dates)]})
    assert "swapped" in str(refusal(file))
    assert days(file, date_order="dmy")[1::2] == ["2024-02-03", "2024-03-09"]


@pytest.mark.parametrize(
    "text", ["31/02/2024", "2024-13-01", "soon", "0", "1899-12-30", "20/01/202", "00/01/2024"]
)
def test_an_impossible_date_sets_its_row_aside(text):
    result = reading(file_of("20/01/2024", text, "20/01/2024"))
    assert aside(result) == {3: "unreadable-date"}
    assert text in said(result, "unreadable-date")


@pytest.mark.parametrize("mark", ["", '""""', "do", "idem"])
def test_a_date_written_once(mark):
    assert days(file_of("2024-01-20", mark, "2024-03-17", mark)) == ["2024-01-20"] * 2 + ["2024-03-17"] * 2


def test_a_gap_among_dates_written_every_time_is_not_filled():
    result = reading(file_of("2024-01-20", "2024-01-20", "", "2024-03-17", "2024-03-17"))
    assert aside(result) == {4: "no-date"}


def test_a_missing_value_code_is_not_filled_from_above():
    assert aside(reading(file_of("2024-01-20", "", "NA", "", "2024-03-17", ""))) == {
        4: "no-date",
        5: "no-date",
    }


def test_strange_years_are_kept_and_named():
    result = reading(file_of(*["2024-01-20"] * 20, "2004-01-20", "2142-01-20"))
    assert "row 22" in said(result, "stray-date")
    assert "row 23" in said(result, "future-date")


def test_a_file_with_no_dates_keeps_its_fish():
    assert fish("length_cm\n12") == [("", 12, 1)]
    assert said(reading("length_cm\n12"), "no-dates")
    assert fish("length_cm\n12", date="2024-05-06") == [("2024-05-06", 12, 1)]


@pytest.mark.parametrize(
    "title", ["Exported 2024-05-01", "January to June 2024", "Survey 2024", "20/01/2024 - 17/03/2024"]
)
def test_a_title_that_is_not_the_sampling_date_dates_nothing(title):
    assert fish(f"{title}\nlength_cm,weight_g\n12,20") == [("", 12, 1)]


@pytest.mark.parametrize(
    ("text", "middle"),
    [
        ("Q1 2024", "2024-02-15"),
        ("2024Q4", "2024-11-15"),
        ("Jan-Feb 2024", "2024-02-01"),
        ("20-22 Jan 2024", "2024-01-21"),
    ],
)
def test_a_period_is_its_middle(text, middle):
    assert days(file_of(text)) == [middle]


@pytest.mark.parametrize("mistyped", ["2103-03-17", "2023-03-17", "1913-03-17"])
def test_a_mistyped_year_stays_out_of_an_assessment(mistyped):
    snapshot = merge([reading("Date,TL (cm)\n" + "2013-03-17,12\n" * 60 + f"{mistyped},14")])
    assert set(snapshot.fish["length_cm"]) == {12}
    assert mistyped in said(snapshot, "misdated-left-out")


def test_a_survey_set_wholly_in_the_future_is_assessed_as_it_is():
    assert len(merge([reading("Date,TL (cm)\n2103-03-17,12\n2103-04-17,14")]).fish) == 2


def test_a_series_that_runs_on_past_today_is_assessed_whole():
    rows = [f"{dt.date.today() + dt.timedelta(30 * month)},12" for month in range(-9, 3)]
    assert len(merge([reading("\n".join(["Date,TL (cm)", *rows]))]).fish) == 12


@pytest.mark.parametrize(
    ("file", "options"),
    [
        (file_of("240120", "240217", header="Date (yymmdd)"), {}),
        (file_of("200124", "170224", header="Fecha (ddmmaa)"), {}),
        (file_of("24/01/20", "24/02/17", header="Date (yy/mm/dd)"), {}),
        (file_of("240120", "240217"), {"date_order": "ymd"}),
        (file_of("12024", "21724", "022524"), {}),
    ],
)
def test_six_digits_in_a_stated_or_certain_order(file, options):
    assert days(file, **options)[:2] == ["2024-01-20", "2024-02-17"]


def test_six_digits_that_fit_two_orders_are_a_question():
    assert days(file_of("981120", "990217")) == ["1998-11-20", "1999-02-17"]
    question = refusal(file_of("240120", "240217", "240315"))
    assert (question.choices, question.suggestion) == (("ymd", "dmy"), "ymd")
    assert "20 January 2024 or 24 January 2020" in str(question)


def test_six_digits_may_be_a_year_and_a_month():
    assert days(file_of("202401", "202402")) == ["2024-01-15", "2024-02-15"]
    either = file_of("200112", "200210")
    assert days(either) == ["2001-12-15", "2002-10-15"]
    assert "--date-order ymd" in said(reading(either), "date-digits")
    assert days(either, date_order="ymd") == ["2020-01-12", "2020-02-10"]
    assert refusal(file_of("200112", "200210", "200315")).option == "date_order"
