import csv
import io

import openpyxl
import pandas as pd

from tests.fisheries import office as offices
from tests.support import STUDIES

SDG = "/api/v1/sdg-14-4-1/"


def test_the_indicator_is_the_share_of_marine_stocks_of_known_status_that_are_not_overfished(
    office, users, api_for
):
    for name, fields, overfished, basis in [
        ("A", {}, "no", "biomass"),
        ("B", {}, "no", "spr"),
        ("C", {}, "yes", "spr"),
        ("D", {}, "uncertain", "spr"),
        ("E", {"inland": True}, "yes", "spr"),
        ("F", {"simulated": True}, "yes", "spr"),
    ]:
        status = {"overfished": overfished, "overfished_basis": basis, "overfishing": "yes"}
        offices.published(offices.new_stock(office, name, **fields), users, 2021, **status)
    offices.published(office.stock, users, 2021, overfished="unknown", overfished_basis=None)

    table = api_for(users.policymaker).get(SDG).json()

    counts = {"stocks": 5, "sustainable": 2, "overfished": 1, "unknown": 2, "by_proxy": 2}
    assert table["indicator"] == counts | {"percent_sustainable": 66.7}
    assert table["all_stocks"]["percent_sustainable"] == 40
    assert [
        (row["overfished"], row["proxy"], row["inland"], row["in_indicator"]) for row in table["results"]
    ] == [
        ("No", False, False, True),
        ("No", True, False, True),
        ("Yes", True, False, True),
        ("Unknown", True, False, True),
        ("Yes", True, True, False),
        ("Yes", True, False, False),
        ("Unknown", False, False, True),
    ]


def test_with_nothing_published_there_is_no_share(users, api_for, client_for):
    assert api_for(users.policymaker).get(SDG).json()["indicator"]["percent_sustainable"] is None
    assert "No assessment has been published" in client_for(users.policymaker).get("/national-status/").text


def test_a_stocks_name_stays_text_in_the_table_the_page_and_a_file_name(office, users, api_for, client_for):
    name = office.stock.name = '=HYPERLINK("x")<b>\r\n鲮'
    office.stock.save()
    api = api_for(users.analyst)

    book = openpyxl.load_workbook(io.BytesIO(api.get(f"{SDG}?format=xlsx").content))
    (row,) = csv.DictReader(io.StringIO(api.get(f"{SDG}?format=csv").content.decode("utf-8-sig"), newline=""))
    package = api.get(f"/api/v1/assessments/{office.published.pk}/package/")

    assert (book["Stocks"]["B2"].data_type, book["Stocks"]["B2"].value[:18]) == ("s", name[:18])
    assert row["stock_name"] == f"'{name}"
    assert "<b>" not in client_for(users.analyst).get("/national-status/").text
    assert package["Content-Disposition"] == 'attachment; filename="hyperlinkxb-v1.zip"'


def test_the_tropfishr_table_is_the_studys_table_by_midpoint_and_date(office, users, api_for):
    url = f"/api/v1/assessments/{office.published.pk}/tropfishr/"

    table = pd.read_csv(
        io.BytesIO(api_for(users.analyst).get(url, HTTP_ACCEPT="text/csv").content), index_col=0
    )

    assert (table.index.name, list(table.index), table.columns[0]) == (
        "midLengths",
        [13, 18, 23, 28, 33, 38],
        "2020-01-15",
    )
    assert (
        table.to_numpy().tolist()
        == pd.read_csv(STUDIES / "mrigala_lengths.csv", index_col=0).to_numpy().tolist()
    )
