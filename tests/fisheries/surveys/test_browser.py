"""Entry and import in Chromium."""

from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from django.core.signals import request_started
from django.urls import reverse
from playwright.sync_api import expect

from fisheries.surveys.models import LengthTally, Specimen
from fisheries.surveys.quality.norm import learn
from fisheries.surveys.quality.single import fish_doubts
from fisheries.surveys.services import workflow
from fisheries.surveys.services.storing import complete_fish
from tests.fisheries.conftest import PHONE
from tests.fisheries.surveys.helpers import CARP, as_bytes, bring_in, open_flags, sound_fish

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)


@pytest.fixture
def phone(page, sign_in, team):
    page.set_viewport_size(PHONE)
    sign_in(team.enumerator)
    page.goto(reverse("surveys:survey-entry", args=[team.survey.pk]))
    expect(page.get_by_text("opens without a connection")).to_be_visible()
    return page


def type_fish(page, *fields):
    for number, text in enumerate(fields):
        if number:
            page.keyboard.press("Tab")
        page.keyboard.type(str(text))
    page.keyboard.press("Enter")


def test_twenty_fish_at_phone_width_across_a_lost_connection(phone, check_page):
    fish = list(sound_fish(20)[["length_cm", "weight_g"]].itertuples(index=False, name=None))
    sync, served = phone.locator("#sync"), []

    def count_request(environ, **_):
        served.append(environ["PATH_INFO"])

    for one in fish[:6]:
        type_fish(phone, *one, "f", "3")
    expect(sync).to_have_text("All sent")

    phone.context.set_offline(True)
    for one in fish[6:13]:
        type_fish(phone, *one, "m", "1")
    request_started.connect(count_request)
    phone.reload()
    expect(phone.locator("#total")).to_have_text("13 fish")
    request_started.disconnect(count_request)
    assert not [path for path in served if path.endswith("/entry/")]
    for length, weight in fish[13:]:
        type_fish(phone, str(length).replace(".", ","), weight)
    expect(sync).to_have_text("Kept on this device: 14")
    expect(phone.get_by_role("button", name="Submit the survey")).to_be_disabled()
    assert phone.locator("#histogram rect").count() > 3 and Specimen.objects.count() == 6
    check_page()

    def lose_the_answer(route):
        if route.request.method == "GET":
            return route.continue_()
        route.fetch()
        return route.abort()

    phone.context.route("**/entries/", lose_the_answer)
    with phone.expect_event("requestfailed", lambda request: request.method == "POST"):
        phone.context.set_offline(False)
    assert Specimen.objects.count() == 20 and "14" in sync.inner_text()
    phone.context.unroute_all(behavior="ignoreErrors")
    phone.reload()
    expect(sync).to_have_text("All sent")
    expect(phone.locator("#total")).to_have_text("20 fish")
    stored = Specimen.objects.order_by("pk")
    assert list(stored.values_list("length_cm", "weight_g")) == fish
    assert list(stored.values_list("sex", "maturity"))[5:7] == [("female", "ripe"), ("male", "immature")]
    phone.get_by_role("button", name="Submit the survey").click()
    expect(phone.get_by_text("Submitted for an analyst")).to_be_visible()


def test_doubts_tallies_and_refused_entries(phone, team, check_page):
    phone.on("dialog", lambda dialog: dialog.accept())
    workflow.accept(workflow.submit(team.survey, team.enumerator), team.analyst)
    type_fish(phone, "12..5")
    expect(phone.get_by_role("alert")).to_contain_text("as a number")
    type_fish(phone, "1,250")
    expect(phone.get_by_role("alert")).to_contain_text("Type 1250, or 1,25 if")
    type_fish(phone, 48, "1,253")
    expect(phone.get_by_role("alert")).to_contain_text("Type 1253, or 1,2530 if")
    phone.locator("#fish").evaluate("form => { form.reset(); form.elements[0].focus(); }")
    type_fish(phone, 185)
    expect(phone.get_by_role("dialog")).to_contain_text("greatest credible length, 60 cm")
    check_page()
    phone.get_by_role("button", name="Make it 18.5 cm").click()
    expect(phone.locator("#refused")).to_contain_text("18.5 cm")
    workflow.reopen(team.survey, team.analyst, reason="More fish")
    phone.get_by_role("button", name="Send again").click()
    expect(phone.locator("#sync")).to_have_text("All sent")

    phone.get_by_label("Length (cm)", exact=True).focus()
    type_fish(phone, 15, 9000)
    phone.get_by_role("button", name="It is right").click()
    type_fish(phone, 11)
    phone.get_by_role("button", name="Remove").first.click()
    phone.get_by_label("Tally").check()
    for name in ("12 to 13 cm: 0", "12 to 13 cm: 1", "12 to 13 cm: 2", "Take one from 12 to"):
        phone.get_by_role("button", name=name).click()
    expect(phone.locator("#sync")).to_have_text("All sent")
    assert sorted(Specimen.objects.values_list("length", flat=True)) == [15, 18.5]
    assert LengthTally.objects.get().count == 2 and open_flags().get().remark


def test_the_browser_and_the_server_doubt_the_same_fish(phone):
    known, random = sound_fish(200), np.random.default_rng(3)
    norm = learn(known["length_cm"].to_numpy(), known["weight_g"].to_numpy(), 120, "total")
    fish = sound_fish(400, seed=4)
    fish["length_cm"] = (fish["length_cm"] * random.choice([1, 1, 1, 0.1, 4, 10], 400)).round(2)
    fish["weight_g"] = (fish["weight_g"] * random.choice([1, 1, np.nan, 0.001, 1.5, 10], 400)).round(4)
    server = {
        one.row: list(one.suggestion.values())
        for one in fish_doubts(complete_fish(fish).assign(survey_id=1), norm)
    }
    browser = phone.evaluate(
        """async ([rows, norm]) => {
          const { doubtAbout } = await import("/static/surveys/doubts.js");
          const { words } = JSON.parse(document.getElementById("start").textContent);
          const units = { length_unit: "cm", weight_unit: "g" };
          const fish = rows.map(([length, weight]) => ({ length, weight: weight || null, ...units }));
          return fish.map((one) => doubtAbout(one, null, norm, words));
        }""",
        [fish[["length_cm", "weight_g"]].values.tolist(), asdict(norm)],
    )
    assert 100 < len(server) < 350
    assert {row: [one["meant"]] if "meant" in one else [] for row, one in enumerate(browser) if one} == server


def test_an_import_from_upload_to_undo(page, sign_in, team, check_page):
    earlier = sound_fish(10, date="2024-02-20")
    bring_in(earlier)
    fish = pd.concat([earlier, sound_fish(40, seed=2)], ignore_index=True)
    length_mm = (fish.pop("length_cm") * 10).round()
    table = fish.assign(length=length_mm, species="Cirhinus reba")
    sign_in(team.analyst)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(reverse("surveys:import-list"))
    page.get_by_label("File").set_input_files(
        {"name": "march.csv", "mimeType": "text/csv", "buffer": as_bytes(table)}
    )
    page.get_by_label("Site").fill("North")
    page.get_by_role("button", name="Upload").click()
    page.get_by_role("radio", name="mm").check()
    page.get_by_role("button", name="Go on").click()
    expect(page.locator(".histogram rect").first).to_be_visible()
    page.get_by_label("Species “Cirhinus reba”").select_option(label=CARP)
    page.get_by_role("button", name="Apply changes").click()
    expect(page.get_by_text("10 fish (rows 2–11)")).to_be_visible()
    page.set_viewport_size(PHONE)
    check_page()
    page.get_by_role("button", name="Import 40 fish").click()
    expect(page.get_by_role("heading", name="Imported")).to_be_visible()
    assert team.species.specimens.usable().count() == 50
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_role("heading", name="Undone")).to_be_visible()
    assert Specimen.objects.count() == 10


def test_the_other_pages_fit_a_phone_and_pass_axe(page, sign_in, team, check_page):
    fish = sound_fish(12)
    fish.loc[0, "length_cm"] = 185
    bring_in(fish, accept=False)
    bring_in("date,catch_kg,fishing_days\n2024-01-03,4,20\n2024-01-09,0,20\n")
    flag = open_flags().get()
    sign_in(team.analyst)
    page.set_viewport_size(PHONE)
    names = ("survey-list", "quality-queue", "coverage", "landing-totals", "landing-new", "field-forms")
    for address in (
        flag.get_absolute_url(),
        flag.survey.get_absolute_url(),
        *(reverse(f"surveys:{n}") for n in names),
    ):
        assert page.goto(address).ok
        check_page()
