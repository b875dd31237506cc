"""A limit on the size of a process's files stands in for a full disk: each write past it fails."""

import contextlib
import sys
from functools import partial

import pytest
from django.db import connection

from fisheries.surveys.models import ImportBatch, Specimen
from tests.fisheries.faults.helpers import asked, finished, fish_entry, fish_file, on_sqlite, undisturbed
from tests.installation import until

pytestmark = [
    pytest.mark.process,
    pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit a running process's files"),
    pytest.mark.skipif(not on_sqlite(), reason="the limit does not reach a PostgreSQL server"),
]


def leave_room(pid, size):
    import resource

    resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


@contextlib.contextmanager
def full_disk(process):
    leave_room(process.pid, 0)
    yield
    leave_room(process.pid, -1)


@pytest.fixture
def machine(host):
    """Python would keep a compiled module that the limit had cut short."""
    return host(SHOAL_LEASE_SECONDS=2, PYTHONDONTWRITEBYTECODE=1)


def test_a_site_explains_a_full_disk_loses_nothing_and_recovers_by_itself(
    machine, gate, api, signed_in, office, users
):
    expected, server = undisturbed(office, users), machine.serve()
    analyst, browser = api(server, users.analyst), signed_in(server, users.analyst)
    enter = partial(browser.post, f"/surveys/{office.survey.pk}/entries/")
    kept, refused = fish_entry(office, 22), fish_entry(office, 23)
    assert enter(entries=[kept]).status == 200
    pk = asked(analyst, office, "gated")
    until(gate.arrivals)

    with full_disk(server):
        small, large = fish_file(100), fish_file(70_000)  # a large upload goes by way of temporary files
        answers = [
            enter(entries=[refused]),
            analyst.patch(f"/api/v1/surveys/{office.survey.pk}/", notes="Lost"),
            analyst.upload("/api/v1/imports/", "small.csv", small),
            analyst.upload("/api/v1/imports/", "large.csv", large),
            browser.upload("/imports/", "large.csv", large),
        ]
        assert [(answer.status, "out of disk space" in answer.text) for answer in answers] == [
            (503, True)
        ] * 5
        assert analyst.get("/api/v1/status/").json["count"] == 1
        assert "Mrigal" in browser.get("/").text
        gate.open()
        server.says(f"Assessment {pk} could not be stored")

    assert enter(entries=[kept, refused]).json["refused"] == {}
    assert sorted(office.survey.specimens.values_list("length_cm", flat=True)) == [21.5, 22, 23]
    assert not ImportBatch.objects.exists()
    version = finished(pk)
    assert (version.state, version.result["estimates"]) == ("draft", expected)
    assert connection.cursor().execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_commands_explain_a_full_disk_and_leave_things_as_they_were(machine, office, tmp_path):
    (fish := tmp_path / "fish.csv").write_bytes(fish_file(1000))
    (folder := tmp_path / "backups").mkdir()
    before = Specimen.objects.count()
    for command, told in ((("import", fish), "Nothing was imported"), (("backup", folder), "No backup was")):
        process = machine.start(*command, preexec_fn=partial(leave_room, 0, 4096))
        assert process.ends() == 2
        assert process.said.startswith(f"shoal: {told}")
        assert "has room" in process.said
    assert (Specimen.objects.count(), list(folder.iterdir())) == (before, [])
