"""One cast of users, and a browser."""

import os
import shutil
from types import SimpleNamespace

import pytest
from django.conf import settings
from django.test import Client

from fisheries.accounts.roles import ROLES

PHONE = {"width": 375, "height": 740}


@pytest.fixture
def users(db):
    """One user of each role, named for it: `users.analyst`. The enumerator has no sites yet."""
    from fisheries.accounts.users import create_user

    return SimpleNamespace(**{role: create_user(role, role) for role in ROLES})


@pytest.fixture
def client_for(db):
    """`client_for(user)` is a test client that is signed in."""

    def signed_in(user):
        client = Client()
        client.force_login(user, "fisheries.accounts.backends.RoleBackend")
        return client

    return signed_in


@pytest.fixture
def api_for(db):
    """`api_for(user)` is an API client that sends a token of the user's."""
    from rest_framework.test import APIClient

    from fisheries.accounts.users import create_token

    return lambda user: APIClient(headers={"Authorization": f"Token {create_token(user, 'test')}"})


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Chromium is not installed")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")  # Playwright keeps an event loop in this thread
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser, live_server, transactional_db):
    """A page on a live site: `page.goto("/")`. A script error or a breach of the CSP fails the test."""
    context = browser.new_context(base_url=live_server.url, viewport={"width": 1280, "height": 900})
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    yield page
    context.close()
    assert not faults


@pytest.fixture
def sign_in(page, live_server, client_for):
    """`sign_in(user)` makes `page` that user's."""

    def as_user(user):
        name = settings.SESSION_COOKIE_NAME
        page.context.add_cookies(
            [{"name": name, "value": client_for(user).cookies[name].value, "url": live_server.url}]
        )

    return as_user


@pytest.fixture
def check_page(page):
    """`check_page()` fails on a serious accessibility fault, or if the page scrolls sideways."""
    from axe_playwright_python.sync_playwright import Axe

    def check():
        found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response
        serious = [fault for fault in found["violations"] if fault["impact"] in ("serious", "critical")]
        assert not [(page.url, fault["id"], fault["nodes"][0]["html"]) for fault in serious]
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), f"{page.url} is too wide"

    return check


@pytest.fixture
def office(users):
    """A small office's records: see `tests.fisheries.office.build`."""
    from tests.fisheries.office import build

    return build(users)
