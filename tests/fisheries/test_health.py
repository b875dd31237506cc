"""`/healthz` on a full disk."""

import shutil
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.db import connection, transaction

from fisheries import disk

OK, FULL = (200, {"status": "ok"}), (503, {"status": "disk full"})


def health(client):
    answer = client.get("/healthz")
    return answer.status_code, answer.json()


@pytest.mark.parametrize("which", ["data", "temporary", "database"])
def test_a_full_disk_is_reported_until_it_has_room(which, db, client, settings, tmp_path, monkeypatch):
    if which == "database" and connection.vendor != "sqlite":
        pytest.skip("PostgreSQL's disk is its server's")
    settings.SHOAL_HOME = tmp_path
    database = Path(connection.settings_dict["NAME"]).parent
    free = {{"data": tmp_path, "temporary": Path(tempfile.gettempdir()), "database": database}[which]: 4096}
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: SimpleNamespace(free=free.get(folder, 10**9)))
    assert health(client) == FULL
    free.clear()
    assert health(client) == OK


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite's disk is measured")
@pytest.mark.parametrize(("fault", "expected"), [("disk_full", FULL), ("deadlock_detected", OK)])
def test_a_write_that_postgresql_had_no_room_for_is_reported_for_a_minute(
    fault, expected, users, api_for, client, monkeypatch
):
    def failing(execute, sql, params, *rest):
        if sql.startswith("INSERT"):
            sql, params = f"DO $$ BEGIN RAISE {fault}; END $$", None
        return execute(sql, params, *rest)

    monkeypatch.setattr(disk, "_full_until", 0.0)
    api = api_for(users.analyst)
    with transaction.atomic(), connection.execute_wrapper(failing):
        assert api.post("/api/v1/gears/", {"name": "Trap"}).status_code == 503
    assert health(client) == expected
    monkeypatch.setattr(disk, "monotonic", lambda: time.monotonic() + 61)
    assert health(client) == OK
