import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.fisheries.conftest import PHONE
from tests.support import STUDIES

REBA = {"length_unit": "mm", "temperature_c": "25.83", "linf": "258.3", "k": "0.45", "z": "1.52", "m": "0.56"}


def upload(name):
    return SimpleUploadedFile(name, (STUDIES / name).read_bytes())


@pytest.fixture
def analyst(client_for, users):
    return client_for(users.analyst)


def test_typed_figures_are_audited_and_text_stays_text(analyst):
    page = analyst.post("/audit/", REBA | {"citation": "<script>x</script>"}).text
    assert "The verdict changes" in page
    assert "<script>x" not in page


def test_an_uploaded_study_reads_no_file_on_the_server(analyst):
    alone = analyst.post("/audit/", {"study_file": upload("mrigala_2020.toml")}).text
    assert "Choose it below" in alone
    assert "mean length rises" not in alone
    both = {"study_file": upload("mrigala_2020.toml"), "length_table": upload("mrigala_lengths.csv")}
    assert "mean length rises from 18.78 cm to 29.48 cm" in analyst.post("/audit/", both).text


def test_a_bad_figure_is_named_and_the_others_are_kept(analyst):
    page = analyst.post("/audit/", REBA | {"k": "0,45"}).text
    assert "k cannot be" in page
    assert 'value="258.3"' in page


@pytest.mark.browser
def test_an_example_can_be_changed_and_audited_again_on_a_phone(page, users, sign_in, check_page):
    sign_in(users.analyst)
    page.set_viewport_size(PHONE)
    page.goto("/audit/?example=denisonii_2013")
    check_page()
    page.get_by_label("Water temperature").fill("20")
    page.get_by_role("button", name="Recompute").click()
    assert "Recomputed, E is 0.2" in page.locator("section.card").inner_text()
