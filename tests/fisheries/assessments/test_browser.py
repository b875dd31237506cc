import pytest
from playwright.sync_api import expect

from fisheries.accounts.users import create_token
from fisheries.assessments.models import Assessment
from fisheries.assessments.services import running
from fisheries.jobs.workers import Pool
from tests.fisheries.assessments.helpers import queued, url
from tests.fisheries.conftest import PHONE
from tests.fisheries.office import GROWTH, draft

pytestmark = pytest.mark.browser
PATIENCE = 120_000  # ms; a first run compiles its kernels


def test_from_the_analysts_run_through_approval_to_the_policymakers_call(
    stock, users, page, sign_in, check_page
):
    page.set_default_timeout(PATIENCE)
    token = {"Authorization": f"Token {create_token(users.policymaker, 'ministry')}"}

    def status():
        return page.request.get("/api/v1/status/", headers=token).json()["results"]

    sign_in(users.analyst)
    page.goto(stock.get_absolute_url())
    page.get_by_role("link", name="Run an assessment").first.click()
    page.wait_for_url("**/run/")
    page.locator('select[name="method"]').select_option("classic")
    page.get_by_label("Draws", exact=True).fill("20")
    elefan = page.locator("details", has_text="Growth by ELEFAN").first
    elefan.locator("summary").click()
    elefan.get_by_label("Run this analysis").select_option("skip")
    for name, value in GROWTH.items():
        page.get_by_role("button", name="Supply another").click()
        row = page.locator(".row").last
        row.get_by_label("Estimate").select_option(name)
        row.get_by_label("Value").fill(str(value))
        row.get_by_label("Source").fill("A study")
    check_page()
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.get_by_text("Waiting for a worker.")).to_be_visible(timeout=PATIENCE)
    with Pool(1):
        page.get_by_role("button", name="Submit for review").click()
    page.wait_for_url("**/review/")
    assert status() == []

    sign_in(users.manager)
    page.goto(url("review-queue"))
    page.get_by_role("link", name="Mrigal, 2020, version 1").click()
    page.get_by_label("Comment or reason").fill("Agreed.")
    check_page()
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_text("Policymakers can now read it")).to_be_visible(timeout=PATIENCE)

    page.context.clear_cookies()
    version = Assessment.objects.get()
    [row] = status()
    assert version.result["estimates"]["k"]["citation"] == "A study"
    assert (row["version"], row["overfishing"]) == (1, version.result["status"]["overfishing"])
    assert row["p_overfishing"] == version.result["status"]["p_overfishing"]


def test_points_on_the_bench_are_chosen_by_mouse_and_keyboard(stock, users, page, sign_in, check_page):
    page.set_default_timeout(PATIENCE)
    running.fail(queued(stock, users.analyst), "Only its options are wanted.")
    sign_in(users.analyst)
    page.goto(url("bench", stock) + "?version=1")
    first, last = (page.locator(f'[name="mortality.{end}_length_cm"]') for end in ("first", "last"))

    def z_after(action):
        action()
        page.wait_for_selector("#bench-status.done")
        return page.locator('[data-estimate="z"] b').inner_text()

    z_after(page.locator('circle[data-value="18.0"]').click)
    page.locator("circle").first.focus()
    page.keyboard.press("End")
    page.keyboard.press("ArrowLeft")
    expect(page.locator('circle[data-value="28.0"]')).to_be_focused()
    page.keyboard.press("ArrowRight")
    from_18 = z_after(lambda: page.keyboard.press("Enter"))
    assert (first.input_value(), last.input_value()) == ("18.0", "33.0")
    expect(page.locator('circle[data-value="33.0"]')).to_be_focused()
    for backwards in ("33.0", "18.0"):
        page.locator(f'circle[data-value="{backwards}"]').click()
        page.wait_for_selector("#bench-status.done")
    assert (first.input_value(), last.input_value()) == ("18.0", "33.0")
    assert z_after(lambda: first.fill("23")) != from_18
    check_page()

    for source in page.get_by_label("Source").all():
        source.fill("A study")
    page.get_by_role("button", name="Save as a version").click()
    page.wait_for_url("**/versions/2/progress/")
    options = Assessment.objects.get(version=2).request["options"]
    assert options == {"mortality": {"first_length_cm": 23, "last_length_cm": 33}}


def test_a_question_about_a_table_keeps_the_chosen_file(bare_stock, users, page, sign_in, girth_plugin):
    page.set_default_timeout(PATIENCE)
    sign_in(users.analyst)
    page.goto(url("table", bare_stock, "girths"))
    file = {"name": "girths.csv", "mimeType": "text/csv", "buffer": b"Date,Girth\n2020-03-01,105\n"}
    page.get_by_label("File").set_input_files(file)
    page.get_by_role("button", name="Import").click()
    page.get_by_label("have no unit").select_option("mm")
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("cell", name="10.5")).to_be_visible(timeout=PATIENCE)


def test_the_densest_other_pages_fit_a_phone_and_pass_axe(stock, users, page, sign_in, check_page):
    draft(stock, users)
    draft(stock, users, overfishing="no")
    sign_in(users.admin)
    page.set_viewport_size(PHONE)
    for name in ("stock-edit", "version-list", "compare"):
        assert page.goto(url(name, stock)).ok
        check_page()
