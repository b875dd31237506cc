import re
from types import SimpleNamespace

import pytest
from django.core.cache import cache
from django.test import Client

from fisheries.accounts.models import ApiToken
from fisheries.api import access

STATUS = "/api/v1/status/"


def call(token):
    return Client().get(STATUS, headers={"Authorization": f"Token {token}"})


def test_a_token_is_named_shown_once_stored_as_a_hash_and_revoked(users, client_for):
    client = client_for(users.policymaker)

    shown = client.post("/accounts/", {"name": "Ministry dashboard"}).text
    token = re.search(r'id="new-token">(\w+)<', shown)[1]

    stored = ApiToken.objects.values().get()
    assert (stored["name"], stored["expiry"]) == ("Ministry dashboard", None)
    assert token not in str(stored) + client.get("/accounts/").text
    revoke = f"/accounts/tokens/{stored['token_key']}/revoke/"
    assert client_for(users.analyst).post(revoke).status_code == 404
    assert call(token).status_code == 200
    client.post(revoke)
    assert call(token).status_code == 401


def test_the_token_of_a_user_who_has_left_is_refused(users, api_for):
    api = api_for(users.analyst)
    users.analyst.is_active = False
    users.analyst.save()
    assert api.get(STATUS).status_code == 401


@pytest.mark.parametrize("token", ["", "abc", "a b", "\xff\xfe", "\0"])
def test_a_token_that_is_not_one_gets_401(db, token):
    assert call(token).status_code == 401


def test_each_user_is_throttled_apart_and_told_when_to_return(users, api_for, settings, monkeypatch):
    settings.SHOAL_API_RATE = 2
    monkeypatch.setattr(access, "time", SimpleNamespace(time=lambda: 45.0))
    cache.clear()
    api = api_for(users.policymaker)

    answers = [api.get(STATUS) for _ in range(3)]

    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[-1]["Retry-After"] == "15"
    assert api_for(users.manager).get(STATUS).status_code == 200


def test_a_browser_session_cannot_write_without_its_csrf_token(users, client_for):
    client = client_for(users.analyst)
    client.handler.enforce_csrf_checks = True
    assert client.post("/api/v1/sites/", {"name": "Sukkur"}, "application/json").status_code == 403


@pytest.mark.parametrize(
    "body", ["{", "[" * 100_000, '{"name": 1e999}', '{"name": "\\ud800"}', "[]"], ids=range(5)
)
def test_json_that_cannot_be_used_gets_400(users, api_for, body):
    refused = api_for(users.analyst).post("/api/v1/sites/", body, content_type="application/json")
    assert (refused.status_code, bool(refused.json()["detail"])) == (400, True)
