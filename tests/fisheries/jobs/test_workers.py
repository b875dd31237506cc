import time

from django.db import OperationalError

from fisheries.assessments.models import Assessment
from fisheries.assessments.services import running
from fisheries.jobs import claims, workers
from fisheries.jobs.runner import Cancelled, Runner
from plugins.findings import InputError
from tests.fisheries.office import QUICK


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_pool_finds_unannounced_jobs_outlives_their_faults_and_hands_back_the_last(
    transactional_db, office, users, monkeypatch
):
    endings = [InputError("No dates."), MemoryError(), None]

    def run(self, snapshot, request, progress, cancelled):
        if not endings:
            progress("Growth", 0.25)
            wait_for(cancelled)
            raise Cancelled
        if error := endings.pop(0):
            raise error
        return office.draft.result, []

    def claim_oldest(faults=[OperationalError("the database is restarting")], real=claims.claim_oldest):  # noqa: B006, B008
        if faults:
            raise faults.pop()
        return real()

    monkeypatch.setattr(Runner, "run", run)
    monkeypatch.setattr(claims, "claim_oldest", claim_oldest)
    monkeypatch.setattr(workers, "_RETRY_SECONDS", 0)
    jobs = [
        running.start(office.stock, request=QUICK, user=users.analyst, enqueue=False).pk for _ in range(4)
    ]
    rows = Assessment.objects.filter(pk__in=jobs).order_by("pk")

    with workers.Pool(1):
        wait_for(rows.filter(progress_label="Growth", progress=0.25).exists)

    assert [row.state for row in rows] == ["failed", "failed", "draft", "queued"]
    assert (rows[0].error, "MemoryError" in rows[1].error, rows[3].attempts) == ("No dates.", True, 0)
