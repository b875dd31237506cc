import pytest

from tests.fisheries import results
from tests.fisheries.conftest import PHONE
from tests.fisheries.results import Html


@pytest.fixture
def what_if(add_stock, add_version):
    result = results.result()
    result["stock"]["rules"]["closed_months"] = [6, 7]
    return add_version(add_stock(), result=result).get_absolute_url() + "what-if/"


def test_it_opens_on_today_s_fishery_with_the_closure_in_force(what_if, policymaker):
    page = Html(policymaker.get(what_if))
    assert "Catch in the first year 0% against today's Catch in the long run 0%" in page.text
    assert [found["value"] for _tag, found in page.elements if "checked" in found] == ["6", "7"]


def test_no_fishing_gives_no_catch_and_all_the_spawning(what_if, policymaker):
    page = Html(policymaker.get(what_if, {"effort": 0}))
    assert "Catch in the long run −100% against today's Spawning potential 100%" in page.text
    figure = policymaker.get(page.values("src", "img")[-1])
    assert figure.content.startswith(b"<svg") and figure["Cache-Control"] == "private, max-age=604800"


def test_lifting_the_closure_raises_the_first_year_s_catch(what_if, policymaker):
    assert "Catch in the first year +" in Html(policymaker.get(what_if, {"effort": 100})).text


@pytest.mark.parametrize(
    "wrong", [{"effort": -1}, {"minimum_length_cm": "nan"}, {"minimum_length_cm": 400}, {"closed_months": 13}]
)
def test_an_impossible_scenario_is_explained(what_if, policymaker, wrong):
    page = Html(policymaker.get(what_if, {"effort": 100} | wrong))
    assert "alert" in page.values("role") and "Catch in the long run" not in page.text


def test_nothing_is_projected_from_an_unknown_status(add_stock, add_version, policymaker):
    path = add_version(add_stock(), result=results.unknown_result()).get_absolute_url() + "what-if/"
    page = Html(policymaker.get(path))
    assert "cannot carry a forecast" in page.text and "effort" not in page.values("name")


@pytest.mark.browser
def test_the_result_follows_the_slider_by_keyboard(what_if, page, sign_in, users, check_page):
    sign_in(users.policymaker)
    page.set_viewport_size(PHONE)
    page.goto(what_if)
    page.get_by_label("Fishing effort").first.press("Home")
    page.get_by_text("−100%").first.wait_for()
    assert page.locator("output").inner_text() == "0%" and "effort=0" in page.url
    check_page()
    page.get_by_role("link", name="Try the advice").click()
    assert 0 < int(page.locator("[name=effort]").input_value()) < 100


@pytest.mark.browser
def test_a_decimal_comma_is_read_while_it_is_typed(add_stock, add_version, page, sign_in, users):
    sign_in(users.manager)
    page.goto(f"{add_version(add_stock()).get_absolute_url()}what-if/")
    page.get_by_label("Minimum size").press_sequentially("20,5")
    page.wait_for_url("**minimum_length_cm=20.5*")
