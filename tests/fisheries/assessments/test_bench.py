import pytest

from fisheries.assessments.models import Assessment
from fisheries.assessments.services import running
from fisheries.assessments.services.bench import RecentSteps
from fisheries.assessments.site_words import on_the_site
from plugins import pipeline
from tests.fisheries.assessments.helpers import quick_answers, survey, url


@pytest.fixture
def bench(stock, users, client_for):
    """Posts the bench's form with some answers changed. No figure is drawn."""
    client, address = client_for(users.analyst), url("bench", stock)
    form = {"first_day": "2020-01-01", "last_day": "2020-12-31", "seed": 1, "supplied-INITIAL_FORMS": 0}
    form |= quick_answers() | {"figures": "stock"}

    def post(answers):
        headers = {} if "save" in answers else {"HX-Request": "true"}
        return client.post(address, form | answers, headers=headers)

    return post


def test_a_preview_stores_nothing_and_saving_gives_its_numbers(bench):
    answers = quick_answers(m=0.4) | {"draws": "20", "mortality.first_length_cm": "23"}
    shown = bench(answers).context["overview"].result
    assert (shown["estimates"]["m"]["value"], Assessment.objects.count()) == (0.4, 0)
    bench(answers | {"save": "yes"})
    version = Assessment.objects.get()
    running.execute(version)
    assert on_the_site(version.result) | {"seconds": {}} == shown | {"seconds": {}}


def test_a_change_repeats_only_the_steps_from_it_on_and_new_data_is_read(bench, stock, monkeypatch):
    bench({})
    taken, take = [], pipeline.take_step
    monkeypatch.setattr(
        pipeline, "take_step", lambda step, *rest: taken.append(step.name) or take(step, *rest)
    )
    bench({"mortality.first_length_cm": "18"})
    assert (taken[0], "status" in taken) == ("mortality", True)
    survey(stock)
    assert bench({}).context["overview"].result["data"]["fish"] == 721


def test_the_bench_opens_on_the_period_of_the_stocks_current_version(bench, stock, users, client_for):
    def opens_on(page):
        basics = client_for(users.analyst).get(url(page, stock)).context["form"].basics
        return str(basics["first_day"].value()), str(basics["last_day"].value())

    every_year = opens_on("bench")
    bench({"first_day": "2020-01-10", "last_day": "2020-12-20", "save": "yes"})
    running.execute(Assessment.objects.get())
    assert opens_on("bench") == ("2020-01-10", "2020-12-20")
    assert opens_on("run") == every_year


def test_a_source_is_needed_to_save_but_not_to_try(bench):
    answers = {"supplied-0-source": ""}
    assert "overview" in bench(answers).context
    assert "Say where this value comes from" in bench(answers | {"save": "yes"}).text


def test_a_wrong_option_replaces_the_result_with_its_cause(bench):
    response = bench({"lengths.class_width_cm": "-1"})
    assert "Class width (cm): Input should be greater" in response.text
    assert "overview" not in response.context


def test_the_cache_forgets_the_step_used_longest_ago():
    steps = RecentSteps(size=2)
    steps["a"], steps["b"] = 1, 2
    steps.get("a")
    steps["c"] = 3
    assert [steps.get(key) for key in "abc"] == [1, None, 3]
