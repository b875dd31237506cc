import pytest

from fisheries.assessments.models import Assessment, State
from tests.fisheries import results
from tests.fisheries.conftest import PHONE


@pytest.mark.browser
def test_the_pages_pass_axe_and_fit_a_phone(add_stock, add_version, page, sign_in, users, check_page):
    stock = add_stock("Carp" * 30, region="North")
    spawning = [section for section in results.sections() if section["analysis"] == "spr"]
    published = add_version(stock, 2020, sections=spawning)
    add_version(stock, 2021, State.DRAFT, sections=spawning)
    unknown = add_version(add_stock("Perch"), result=results.unknown_result(), sections=spawning)
    Assessment.objects.update(out_of_date=True)
    sign_in(users.analyst)
    base = published.get_absolute_url()
    page.goto("/")
    check_page()
    page.set_viewport_size(PHONE)
    for path in (
        "/",
        stock.get_absolute_url(),
        unknown.get_absolute_url(),
        f"{base}report/",
    ):
        page.goto(path)
        page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
        check_page()


@pytest.mark.browser
def test_a_phone_shows_that_an_estimate_was_supplied(add_stock, add_version, page, sign_in, users):
    sign_in(users.manager)
    page.set_viewport_size(PHONE)
    page.goto(add_version(add_stock()).get_absolute_url())
    badge = page.locator("#estimates .badge").first.bounding_box()
    assert badge["x"] + badge["width"] < PHONE["width"]
