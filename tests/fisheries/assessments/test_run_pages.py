import datetime as dt

import pytest

from fisheries.assessments.forms.runs import RunForm
from fisheries.assessments.models import Assessment
from fisheries.assessments.services import running
from plugins.request import Request
from tests.fisheries.assessments.helpers import queued, survey, untouched, url, version_url
from tests.fisheries.office import draft

POLL = {"HX-Request": "true"}


@pytest.fixture
def analyst(users, client_for):
    return client_for(users.analyst)


def post(client, stock, answers, query=""):
    address = url("run", stock) + query
    return client.post(address, untouched(client.get(address)) | answers)


def test_the_untouched_form_asks_for_the_defaults(stock, analyst, girth_plugin):
    response = post(analyst, stock, {})
    version = Assessment.objects.get()
    assert response.url == version_url("progress", version)
    assert (Request.model_validate(version.request), version.period) == (Request(), "2020")


def test_an_outside_plugins_options_are_offered_typed_and_offered_again(stock, analyst, girth_plugin):
    assert "Girth factor" in analyst.get(url("run", stock)).text
    options = {"factor": "2.5", "summary": "max", "rounded": "false", "least": "", "most": "9", "label": "x"}
    supplied = {"name": "girth_cm", "value": "12", "log_sd": "0.2", "source": "A study"}
    answers = {f"girth.{name}": value for name, value in options.items()}
    answers |= {f"supplied-0-{name}": value for name, value in supplied.items()}
    post(
        analyst, stock, answers | {"include.girth": "run", "include.vpa": "skip", "seed": "5", "note": "Mine"}
    )
    post(analyst, stock, {}, "?version=1")
    second, first = Assessment.objects.all()
    typed = {"factor": 2.5, "summary": "max", "rounded": False, "least": None, "most": 9, "label": "x"}
    assert Request.model_validate(first.request) == Request(
        seed=5,
        options={"girth": typed},
        supplied={"girth_cm": {"value": 12, "log_sd": 0.2, "source": "A study"}},
        run=("girth",),
        skip=("vpa",),
    )
    assert (first.note, second.request) == ("Mine", first.request)


M = {"supplied-0-value": "1", "supplied-0-source": "A study"}
M_AGAIN = {
    "supplied-TOTAL_FORMS": "2",
    "supplied-1-name": "m",
    "supplied-1-value": "2",
    "supplied-1-source": "x",
}


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ({"girth.factor": "-1"}, "Girth factor: Input should be greater than 0"),
        ({"girth.factor": "nan"}, "Girth factor: Enter a number"),
        (M | {"supplied-0-value": "1,250"}, "Value: Enter a number with no mark between thousands"),
        ({"draws": "1,000"}, "Draws: Enter a whole number with no mark between thousands"),
        ({"girth.most": "2"}, "Girth of the fish: The least is above the most"),
        ({"supplied-0-value": "1"}, "Say where this value comes from"),
        (M | {"supplied-0-value": "-1"}, "m cannot be -1"),
        (M | {"supplied-0-name": ""}, "Choose the estimate"),
        (M | M_AGAIN, "m is supplied twice"),
        ({"last_day": "2019-01-01"}, "The last day is before the first"),
    ],
)
def test_a_wrong_answer_is_explained(girth_plugin, answers, message):
    basics = {"first_day": "2020-01-01", "last_day": "2020-12-31", "method": "classic", "draws": 0, "seed": 1}
    rows = {"supplied-TOTAL_FORMS": 1, "supplied-INITIAL_FORMS": 0, "supplied-0-name": "m"}
    form = RunForm(basics | rows | answers)
    assert not form.is_valid()
    assert message in " ".join(form.problems())


def test_a_period_with_no_fish_is_explained_and_starts_nothing(stock, analyst):
    assert "no fish to assess" in post(analyst, stock, {"first_day": "2020-08-01"}).text
    assert not Assessment.objects.exists()


def test_each_year_can_be_run_with_the_forms_options_or_the_defaults(stock, analyst):
    for year in (2018, 2022):
        survey(stock, date=dt.date(year, 5, 1))
    post(analyst, stock, {"each_year": "yes", "first_day": "2019-01-01", "seed": "4"})
    analyst.post(url("run-years", stock))
    started = [(version.period, version.request["seed"]) for version in Assessment.objects.order_by("pk")]
    assert started == [("2020", 4), ("2022", 4), ("2018", 1), ("2020", 1), ("2022", 1)]


def test_all_stocks_start_in_one_action(stock, analyst):
    page = analyst.post(url("run-all"), {"scope": "latest", "method": "classic"}, follow=True)
    assert "Started 1 assessment." in page.text
    assert Assessment.objects.get().request["method"] == "classic"


def test_a_stock_with_no_fish_says_what_to_do(bare_stock, analyst):
    assert "no accepted fish" in analyst.get(url("run", bare_stock)).text
    assert "No year has accepted fish" in analyst.post(url("run-years", bare_stock), follow=True).text


def test_the_progress_page_follows_the_run_to_its_result(stock, users, analyst):
    result = draft(stock, users).result
    queued(stock, users.analyst)
    version = queued(stock, users.analyst)
    address = version_url("progress", version)
    assert "Waiting behind 1 other" in analyst.get(address).text
    Assessment.objects.filter(pk=version.pk).update(state="running", progress=0.4, progress_label="Growth")
    polled = analyst.get(address, headers=POLL).text
    assert 'value="0.4"' in polled
    assert "Running: Growth" in polled
    running.finish(version, result, [])
    assert analyst.get(address, headers=POLL)["HX-Redirect"] == version.get_absolute_url()


def test_a_stopped_run_can_be_tried_again(stock, users, analyst):
    version = queued(stock, users.analyst)
    assert "still running" in analyst.post(version_url("repeat", version), follow=True).text
    assert "Stopped by analyst." in analyst.post(version_url("stop", version), follow=True).text
    assert analyst.post(version_url("repeat", version)).url == url("progress", stock, 2)
    assert Assessment.objects.get(version=2).snapshot == version.snapshot
