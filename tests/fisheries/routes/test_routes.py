"""Tries every route as every role, and as nobody."""

import copy
import re

import pytest
from django.db import connection, transaction
from django.test import Client
from django.urls import resolve

from fisheries.accounts.users import create_token
from tests.fisheries.office import LATITUDE, LONGITUDE
from tests.fisheries.routes.addresses import UPLOAD, address, complete, routes
from tests.fisheries.routes.expected import EXPECTED, ROLE_OF

# Routes that rightly find nothing here: there is an admin already, and the stock has no advice to vary.
EMPTY = {"first-admin", "api:no-route", "assessments:what-if-exhibit"}


def test_every_route_has_a_stated_expectation():
    found = {name for name, _parameters in routes()}
    assert found - EXPECTED.keys() == set()
    assert {name for name in EXPECTED.keys() - found if not name.endswith("simple_history")} == set()


def send(client, method, url, token):
    """The response and whether it wrote to the database. Nothing is kept, not even a sign-out."""
    wrote, cookies = [], copy.deepcopy(client.cookies)

    def watch(execute, sql, *args):
        wrote.append(bool(re.match("INSERT|UPDATE|DELETE", sql)))
        return execute(sql, *args)

    api = url.startswith("/api/")
    headers = {"Authorization": f"Token {token}"} if api and token else {}
    with transaction.atomic(), connection.execute_wrapper(watch):
        response = client.generic(method, url, content_type="", headers=headers)
        response.body = response.getvalue()
        transaction.set_rollback(True)
    client.cookies = cookies
    return response, any(wrote)


def is_refusal(name, response):
    if response.status_code == 302:
        led_elsewhere = name == "assessments:dashboard" or (name, response.url) == ("admin:logout", "/admin/")
        return led_elsewhere or ("/login/?next=" in response.url and name != "admin:login")
    return response.status_code in (401, 403)


def writes(name, url):
    offered = getattr(resolve(url.partition("?")[0]).func, "actions", {})
    return [method.upper() for method in offered if method not in ("get", "head")] or ["POST"]


@pytest.mark.parametrize("letter", ROLE_OF, ids=ROLE_OF.values())
def test_each_role_gets_what_is_stated_and_no_more(letter, office, users, client_for):
    complete(office, users)
    user = ROLE_OF[letter] and getattr(users, ROLE_OF[letter])
    client, token = (client_for(user), create_token(user, "own")) if user else (Client(), "")
    other_token, faults = create_token(users.admin, "other"), []

    for name, parameters in routes():
        url, (readers, writers) = address(name, parameters, office, token or other_token), EXPECTED[name]
        for method, allowed in [("GET", readers), *((method, writers) for method in writes(name, url))]:
            response, wrote = send(client, method, url, token)
            status, refused = response.status_code, is_refusal(name, response)
            if allowed is None:  # it refuses the method, or takes it as a GET
                right = not wrote and status < 500 and (refused or status == 405 or letter in (readers or ""))
            elif letter in allowed:
                fine = (200, 302) if method == "GET" else (200, 202, 204, 302, 400, 409)
                right = not refused and (status in fine or (status == 404 and name in EMPTY))
                right = right and not (wrote and method == "GET")
            else:
                right = refused and not wrote
            if letter in "np" and any(str(part).encode() in response.body for part in (LATITUDE, LONGITUDE)):
                faults.append(f"{name} shows a site's position")
            if not right:
                faults.append(f"{method} {name}: {status}{', and wrote' * wrote}")
    assert faults == []


def test_records_out_of_a_users_sight_are_not_found_by_any_route(office, users, client_for):
    complete(office, users)
    hidden = copy.copy(office)
    for kind in ("site", "survey", "specimen", "tally", "landing"):
        setattr(hidden, kind, getattr(office, f"far_{kind}"))
    hidden.published, hidden.flag = (
        office.draft,
        office.far_survey.flags.create(kind="heaping", message="Far."),
    )
    tried = []

    for user in (users.enumerator, users.policymaker):
        client, token = client_for(user), create_token(user, "own")
        for name, parameters in routes():
            url = address(name, parameters, hidden, token)
            if url != address(name, parameters, office, token) and name != "first-admin":
                for method in ("GET", *writes(name, url)):
                    response, wrote = send(client, method, url, token)
                    tried.append((name, wrote or response.status_code not in (403, 404, 405)))
    assert len(tried) > 100
    assert [name for name, leaked in tried if leaked] == []


def test_uploads_come_back_as_downloads_and_never_as_pages(office, users, client_for):
    complete(office, users)
    client = client_for(users.analyst)
    original, table = (
        client.get(address(name, parameters, office, ""))
        for name, parameters in [
            ("surveys:import-original", ["pk"]),
            ("assessments:table-original", ["pk", "name"]),
        ]
    )
    assert original.getvalue() == UPLOAD
    for response in (original, table):
        assert response["Content-Disposition"].startswith("attachment")
        assert (response["Content-Type"], response["X-Content-Type-Options"]) == (
            "application/octet-stream",
            "nosniff",
        )
