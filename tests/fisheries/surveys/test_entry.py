"""What the entry page's script sends, and what the server makes of it."""

import uuid

import pytest
from django.urls import reverse

from fisheries.surveys.models import LengthTally, Specimen
from fisheries.surveys.services import workflow
from tests.fisheries.surveys.helpers import open_flags


@pytest.fixture
def entry(team):
    measure = {"species": team.species.pk, "length_unit": "cm", "length_type": "total", "weight_unit": "g"}
    return lambda kind, **values: {"id": str(uuid.uuid4()), "kind": kind} | measure | values


@pytest.fixture
def post(team, client_for):
    client, url = client_for(team.enumerator), reverse("surveys:survey-entries", args=[team.survey.pk])
    return lambda body: client.post(url, body, "application/json")


@pytest.fixture
def send(post):
    return lambda *entries: post({"entries": entries}).json()


def test_entries_sent_again_take_effect_once(entry, send):
    taps = [entry("tally", lower=120, upper=130, length_unit="mm", step=step) for step in (1, 1, 1, -1)]
    entries = [entry("fish", length=12), entry("fish", length=12), *taps]
    send(*entries[:4])
    assert not send(*entries)["refused"]
    assert Specimen.objects.count() == 2
    assert list(LengthTally.objects.values_list("lower_cm", "upper_cm", "count")) == [(12, 13, 2)]


def test_a_removed_fish_does_not_come_back_when_its_entry_does(entry, send):
    fish = entry("fish", length=12)
    send(fish, entry("remove", entry=fish["id"]))
    assert send(fish)["state"]["fish"] == []


@pytest.mark.parametrize(
    "wrong", [{"length": -3}, {"length": "NaN"}, {"length": [1]}, {"species": 10**30}, {"kind": {}}]
)
def test_one_bad_entry_is_refused_alone(entry, send, wrong):
    bad = entry("fish", length=13) | wrong
    answer = send(entry("fish", length=12), bad, entry("fish", length=14))
    assert list(answer["refused"]) == [bad["id"]] and Specimen.objects.count() == 2


@pytest.mark.parametrize(
    "body", ["{", "[]", {"entries": 3}, {"entries": [{"id": 7}]}, {"entries": [{}] * 51}]
)
def test_a_body_that_is_not_entries_gets_an_error(post, body):
    assert post(body).status_code == 400


def test_after_acceptance_old_entries_are_acknowledged_and_new_ones_wait_for_a_reopening(team, entry, send):
    old, new = entry("fish", length=12), entry("fish", length=13)
    send(old)
    workflow.accept(workflow.submit(team.survey, team.enumerator), team.analyst)
    assert list(send(old, new)["refused"]) == [new["id"]]
    workflow.reopen(team.survey, team.analyst, reason="More fish")
    assert not send(new)["refused"] and Specimen.objects.count() == 2


def test_a_confirmed_doubt_reaches_the_analyst_with_that_remark(entry, send):
    [fish] = send(entry("fish", length=95, confirmed=True))["state"]["fish"]
    assert "60 cm" in fish["query"] and "confirmed by enumerator" in open_flags().get().remark


def test_a_survey_at_a_site_taken_away_takes_no_entries(team, entry, send):
    team.site.enumerators.clear()
    assert "no longer yours" in send(entry("fish", length=12))["error"] and not Specimen.objects.exists()
