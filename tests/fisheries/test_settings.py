import os
import re
import runpy
import subprocess
import sys

import pytest
from django.db import OperationalError, connection
from django.db.migrations.recorder import MigrationRecorder

from fisheries import database, startup, views
from fisheries.tables.limits import MAX_FILE_BYTES
from plugins.findings import InputError
from tests.support import ROOT


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setattr(
        os, "environ", {**os.environ, "SHOAL_HOME": str(tmp_path / "home"), "SHOAL_SECRET_KEY": ""}
    )
    return tmp_path / "home"


def test_every_setting_is_documented():
    source = "".join(
        file.read_text("utf-8")
        for package in ("analyses", "plugins", "fisheries")
        for file in (ROOT / package).rglob("*.py")
    )
    read = set(re.findall(r"""["'](SHOAL_[A-Z_]+|DATABASE_URL|REDIS_URL)["']""", source))
    assert read == set(
        re.findall(r"^\| `([A-Z_]+)`", (ROOT / "docs/settings.md").read_text("utf-8"), re.MULTILINE)
    )


def test_importing_the_settings_writes_nothing(home):
    assert runpy.run_path(str(ROOT / "fisheries/settings.py"))["SHOAL_HOME"] == home
    assert not home.exists()


def test_the_secret_key_is_generated_once(home):
    startup.prepare_environment()
    first = os.environ.pop("SHOAL_SECRET_KEY")
    startup.prepare_environment()
    assert os.environ["SHOAL_SECRET_KEY"] == first == (home / "secret-key").read_text()
    assert len(first) >= 50


def test_a_data_folder_that_cannot_be_made_is_explained(home):
    home.write_text("a file")
    with pytest.raises(InputError, match="Set SHOAL_HOME"):
        startup.prepare_environment()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SHOAL_SELF_APPROVAL", "maybe"),
        ("SHOAL_WORKERS", "-1"),
        ("SHOAL_URL", "http://shoal.example.org"),
        ("SHOAL_TIME_ZONE", "Lake/Chad"),
        ("SHOAL_LANGUAGE", "fish"),
        ("DATABASE_URL", "shoal"),
        ("DATABASE_URL", "mysql://localhost/shoal"),
    ],
)
def test_a_wrong_setting_is_refused_by_name(home, name, value):
    os.environ[name] = value
    with pytest.raises(InputError, match=name):
        runpy.run_path(str(ROOT / "fisheries/settings.py"))


@pytest.mark.process
def test_the_deployment_check_is_clean_in_production_mode(home):
    env = os.environ | {
        "SHOAL_URL": "https://shoal.example.org",
        "DJANGO_SETTINGS_MODULE": "fisheries.settings",
    }
    command = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    checked = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
    assert "no issues (0 silenced)" in checked.stdout, checked.stderr


def test_a_database_from_a_later_release_is_refused(db):
    MigrationRecorder(connection).record_applied("surveys", "9999_later")
    with pytest.raises(InputError, match="later release"):
        database.upgrade()


def test_pages_allow_no_inline_or_foreign_code(db, client):
    headers = client.get("/accounts/login/").headers
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert (headers["X-Content-Type-Options"], headers["X-Frame-Options"]) == ("nosniff", "DENY")


@pytest.mark.parametrize(
    ("kind", "size", "told"),
    [
        ("application/json", 3 * 1024**2, "2.5 MB"),
        ("multipart/form-data; boundary=x", 2 * MAX_FILE_BYTES, "200 MB"),
    ],
)
def test_a_body_past_its_limit_is_refused_unread(client, kind, size, told):
    refused = client.generic("POST", "/api/v1/imports/", "x", kind, CONTENT_LENGTH=str(size))
    assert (refused.status_code, told in refused.json()["detail"]) == (413, True)


def test_a_database_that_is_down_gives_503_everywhere(users, client_for, monkeypatch):
    def down(*_args):
        raise OperationalError("connection refused")

    client = client_for(users.analyst)
    assert client.get("/healthz").json() == {"status": "ok"}
    with monkeypatch.context() as patch:
        patch.setattr(views.connection, "cursor", down)
        answers = [
            client.get(url) for url in ("/healthz", "/api/v1/status/", "/accounts/", "/accounts/login/")
        ]
    assert [answer.status_code for answer in answers] == [503] * 4
    assert "Try again shortly" in answers[2].text
