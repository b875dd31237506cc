import datetime as dt

import pytest
from django.utils import timezone

from fisheries.assessments.models import Assessment
from fisheries.assessments.services import running
from fisheries.jobs import claims, queue
from plugins.findings import InputError
from tests.fisheries.office import QUICK


@pytest.fixture
def job(office, users):
    return running.start(office.stock, request=QUICK, user=users.analyst, snapshot_later=True)


def stored(job):
    return Assessment.objects.values_list("state", "attempts").get(pk=job.pk)


def fall_silent(job):
    Assessment.objects.filter(pk=job.pk).update(heartbeat_at=timezone.now() - dt.timedelta(minutes=5))


def test_a_dead_workers_job_is_run_again_once_and_then_fails(job):
    first = claims.claim(job.pk)
    assert claims.claim(job.pk) is None
    fall_silent(job)
    claims.sweep()
    assert stored(job) == ("queued", 1)

    assert claims.claim_oldest().pk == job.pk
    first.renew()
    assert first.lost
    assert not running.fail(job, "too late", claimed_by=first.token)

    fall_silent(job)
    claims.sweep()
    job.refresh_from_db()
    assert (job.state, "stopped twice" in job.error) == ("failed", True)


def test_a_job_that_is_renewed_or_known_to_be_held_is_left_alone(job):
    claim = claims.claim(job.pk)
    fall_silent(job)
    claims.sweep(alive=[claim.token])
    claim.progress, claim.label = 0.5, "Growth"
    claim.renew()
    claims.sweep()
    job.refresh_from_db()
    assert (job.state, job.progress, job.progress_label, claim.lost) == ("running", 0.5, "Growth", False)


def test_a_job_handed_back_at_shutdown_keeps_both_its_attempts(job):
    claims.claim(job.pk).release()
    assert stored(job) == ("queued", 0)


def test_the_queue_gives_ids_in_order(settings, tmp_path):
    settings.SHOAL_HOME = tmp_path
    messages = queue.Queue(queue.open_storage)
    messages.put(7)
    messages.put(3)
    assert [messages.take() for _ in range(3)] == [7, 3, None]


def test_a_queue_that_is_down_raises_nothing_rests_and_comes_back(settings, tmp_path, monkeypatch, caplog):
    settings.SHOAL_HOME = tmp_path / "absent"
    messages = queue.Queue(queue.open_storage)
    messages.put(1)
    settings.SHOAL_HOME.mkdir()
    messages.put(2)

    monkeypatch.setattr(queue, "_REST_SECONDS", 0)
    messages.put(3)

    assert [messages.take(), messages.take()] == [3, None]
    assert [record.message[:21] for record in caplog.records] == [
        "The job queue is down",
        "The job queue is back",
    ]


def test_a_redis_url_that_can_never_work_is_refused_with_its_form(settings):
    settings.REDIS_URL = "localhost"
    with pytest.raises(InputError, match="redis://"):
        queue.open_storage()
