"""Workers that are killed, meet a faulty plugin, or lose Redis or the database."""

import pytest
from django.db import connection

from fisheries.assessments.models import Assessment
from tests.fisheries.faults.helpers import asked, finished, on_sqlite, queued, undisturbed
from tests.installation import until

pytestmark = pytest.mark.process


def test_a_killed_workers_assessment_is_run_again_once_with_the_same_result(host, gate, office, users):
    expected, pk = undisturbed(office, users), queued(office, users, "gated")
    first = host().start("worker")
    until(gate.arrivals)
    first.kill()
    first.ends()  # and so has the child that was computing
    assert Assessment.objects.get(pk=pk).state == "running"

    gate.open()
    host(SHOAL_LEASE_SECONDS=2).start("worker")
    version = finished(pk)
    assert (version.state, version.attempts, len(gate.arrivals())) == ("draft", 2, 2)
    assert version.result["estimates"] == expected


def test_plugins_that_raise_or_never_end_are_left_out_and_the_worker_goes_on(host, office, users):
    troubled, next_one = queued(office, users, "raising", "endless"), queued(office, users)
    host(SHOAL_PLUGIN_SECONDS=5).start("worker")

    version = finished(troubled)
    failures = str(
        [each["message"] for each in version.result["findings"] if each["code"] == "plugin-failed"]
    )
    assert "endless was stopped: it ran past the limit of 5 seconds" in failures
    assert "a slip" in failures
    assert (version.state, version.attempts, finished(next_one).state) == ("draft", 1, "draft")


def test_assessments_go_on_while_redis_is_down_and_use_it_again_when_it_is_back(
    host, redis, api, office, users
):
    server = host(REDIS_URL=redis.url).serve()
    analyst = api(server, users.analyst)
    before = asked(analyst, office)
    assert redis.calls("lpush") == 1

    redis.stop()
    during = asked(analyst, office)
    assert finished(during).state == "draft"
    server.says("The job queue is down")

    redis.start()
    server.says("The job queue is back")
    after = asked(analyst, office)
    assert redis.calls("lpush") == 1
    assert [(each.state, each.attempts) for each in map(finished, (before, during, after))] == [
        ("draft", 1)
    ] * 3
    assert "Traceback" not in server.said


@pytest.mark.services
@pytest.mark.skipif(on_sqlite(), reason="DATABASE_URL does not name a PostgreSQL server")
def test_two_workers_with_no_shared_disk_share_the_work_and_outlive_lost_connections(
    host, gate, redis, api, office, users
):
    expected = undisturbed(office, users)
    hosts = [host(REDIS_URL=redis.url, SHOAL_WORKERS=0) for _ in range(3)]
    server, workers = hosts[0].serve(), [each.start("worker") for each in hosts[1:]]
    analyst = api(server, users.analyst)
    started = [asked(analyst, office, "gated") for _ in range(6)]
    until(lambda: len(gate.arrivals()) == 2)
    holders = Assessment.objects.filter(state="running").values_list("claimed_by", flat=True)
    assert {int(claim.split(":")[-2]) for claim in holders} == {worker.pid for worker in workers}

    gate.open()
    for version in map(finished, started):
        assert (version.state, version.attempts, version.result["estimates"]) == ("draft", 1, expected)
    assert len(gate.arrivals()) == redis.calls("lpush") == 6
    assert [path for each in hosts for path in each.home.iterdir()] == []

    with connection.cursor() as cursor:  # as a restart of PostgreSQL would, for this database alone
        cursor.execute(
            "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = current_database()"
            " AND pid <> pg_backend_pid() AND backend_type = 'client backend'"
        )
    assert finished(asked(analyst, office)).state == "draft"
    for worker in workers:
        worker.terminate()
    assert [worker.ends() for worker in workers] == [0, 0]
