"""What was acknowledged is kept when the server is killed, and when it is backed up and restored."""

import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from fisheries.surveys.models import ImportBatch, ImportFile, Site, Specimen, Survey
from tests.fisheries.faults import stalling
from tests.fisheries.faults.helpers import fish_entry, fish_file
from tests.installation import until

pytestmark = pytest.mark.process

IMPORTS = "/api/v1/imports/"


def counts():
    return [model.objects.count() for model in (ImportBatch, ImportFile, Site, Survey, Specimen)]


def test_a_server_killed_in_an_import_keeps_none_of_it_and_all_of_the_last(
    host, gate, server, api, office, users
):
    doomed = host(SHOAL_WORKERS=0).serve(module=stalling.__name__)
    analyst, large = api(doomed, users.analyst), fish_file(30_000, 2023)  # more than SQLite's cache holds
    assert analyst.upload(IMPORTS, "kept.csv", fish_file(100)).status == 201
    before = counts()

    with ThreadPoolExecutor() as pool:
        sending = pool.submit(analyst.upload, IMPORTS, "stalls.csv", large)
        written = until(lambda: gate.arrivals() or sending.done())
        doomed.kill()
    assert written == ["30000"]
    assert isinstance(sending.exception(), ConnectionError)
    assert counts() == before

    assert api(server, users.analyst).upload(IMPORTS, "stalls.csv", large).status == 201
    stored = [Specimen.objects.filter(survey__date__year=year).count() for year in (2022, 2023)]
    assert stored == [100, 30_000]


def test_a_site_in_use_is_backed_up_at_one_moment_and_restored(
    host, server, api, signed_in, office, users, tmp_path
):
    enumerator, policymaker = signed_in(server, users.enumerator), api(server, users.policymaker)
    status = policymaker.get("/api/v1/status/")
    survey = Survey.objects.create(site=office.site, date="2022-05-01")
    acknowledged, enough = [], threading.Event()

    def enter_pairs():
        for length in itertools.count(100):
            pair = [fish_entry(office, length / 10) for _ in range(2)]
            assert enumerator.post(f"/surveys/{survey.pk}/entries/", entries=pair).json["refused"] == {}
            acknowledged.extend([length / 10] * 2)
            if enough.wait(0.5):
                return

    with ThreadPoolExecutor() as pool:
        entering = pool.submit(enter_pairs)
        try:
            until(lambda: acknowledged or entering.done())
            before = len(acknowledged)
            host().run("backup", tmp_path / "backup.zip")
        finally:
            enough.set()
    entering.result()
    assert enumerator.post(f"/surveys/{survey.pk}/entries/", entries=[fish_entry(office, 9)]).status == 200

    assert "checked it" in host().run("restore", tmp_path / "backup.zip", "--replace")
    survey.refresh_from_db()
    lengths = list(survey.specimens.order_by("pk").values_list("length_cm", flat=True))
    assert len(lengths) >= before
    assert lengths == acknowledged[: len(lengths)]
    assert (len(lengths) % 2, survey.receipts.count(), survey.revision) == (0, len(lengths), len(lengths) + 1)
    assert policymaker.get("/api/v1/status/") == status
    again = signed_in(server, users.enumerator)
    assert again.post(f"/surveys/{survey.pk}/entries/", entries=[fish_entry(office, 9)]).json["refused"] == {}
