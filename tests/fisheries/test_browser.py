"""The site's own pages in Chromium."""

import pytest

from fisheries.accounts.users import create_user
from tests.fisheries.conftest import PHONE
from tests.fisheries.office import new_stock

pytestmark = pytest.mark.browser


def test_a_policymaker_on_a_phone_signs_in_takes_a_token_and_reads_the_offline_docs(
    page, check_page, office, live_server
):
    create_user("minister", "policymaker", password="a long password")
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.set_viewport_size(PHONE)

    page.goto("/national-status/")
    check_page()
    page.get_by_label("Username").fill("minister")
    page.get_by_label("Password").fill("a long password")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Mrigal").wait_for()
    assert page.locator(".site-nav a").all_inner_texts() == ["Stocks", "National status"]
    check_page()

    page.get_by_role("link", name="minister").click()
    page.get_by_label("Name of a new token").fill("Dashboard")
    page.get_by_role("button", name="Make token").click()
    token = page.locator("#new-token").inner_text()
    check_page()
    answer = page.request.get("/api/v1/status/", headers={"Authorization": f"Token {token}"})
    assert [row["stock_name"] for row in answer.json()["results"]] == ["Mrigal"]

    page.goto("/api/v1/docs/")
    page.get_by_text("sdg-14-4-1").wait_for(timeout=120_000)
    check_page()
    assert [url for url in fetched if not url.startswith((live_server.url, "data:"))] == []


def test_a_decimal_comma_is_read_as_one_and_a_doubtful_comma_is_refused(page, sign_in, office, users):
    stock = new_stock(office, "Carp")
    sign_in(users.analyst)
    page.goto(f"/stocks/{stock.pk}/edit/")
    field = page.locator('[name="minimum_length_cm"]')

    field.press_sequentially("1,250")
    field.press("Enter")
    assert "no mark between thousands" in field.evaluate("field => field.validationMessage")

    field.clear()
    field.press_sequentially("2,5")
    with page.expect_navigation():
        field.press("Enter")
    stock.refresh_from_db()
    assert stock.minimum_length_cm == 2.5
