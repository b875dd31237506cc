import datetime as dt

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, connection, transaction

from fisheries.assessments.models import Assessment, Document, FinishedError, Stock
from fisheries.assessments.services import batches, comparison, running
from fisheries.surveys.models import Landing, LengthTally
from plugins import pipeline
from plugins.builtin.mortality import shoal_analyses as mortality_analyses
from plugins.findings import InputError
from plugins.request import Request
from tests import support
from tests.fisheries import office
from tests.fisheries.assessments.helpers import YEAR, computed, queued, survey


def test_versions_are_numbered_within_their_stock_and_announced_on_commit(
    stock, users, monkeypatch, django_capture_on_commit_callbacks
):
    announced = []
    monkeypatch.setattr("fisheries.jobs.enqueue", announced.append)
    other = Stock.objects.create(name="Other", species=stock.species)
    other.sites.set(stock.sites.all())
    with django_capture_on_commit_callbacks(execute=True):
        versions = [running.start(each, user=users.analyst) for each in (stock, other, stock)]
        assert announced == []
    assert [version.version for version in versions] == [1, 1, 2]
    assert announced == [version.pk for version in versions]
    assert (versions[0].period, versions[0].fish, versions[0].samples) == ("2020", 720, 6)


def test_a_version_gives_the_numbers_of_the_same_table_without_a_database(stock, users):
    version = computed(stock, users.analyst, seed=7)
    direct = support.assess(support.mrigala(temperature_c=23), office.GROWTH, skip=("elefan",)).to_json()
    assert version.result["estimates"] == direct["estimates"]
    assert (version.overfishing, version.headline) == tuple(
        map(direct["status"].get, ("overfishing", "headline"))
    )
    assert (version.request["seed"], version.plugin_versions) == (7, direct["plugins"])
    assert version.result["snapshot_hash"] == version.snapshot_hash
    assert "mortality" in [section["analysis"] for section in version.sections]


def test_a_repeat_reads_the_stored_snapshot_and_says_that_the_numbers_are_the_same(stock, users, client_for):
    original = computed(stock, users.analyst, draws=20)
    assert original.result["estimates"]["m"]["low"] is not None
    LengthTally.objects.all().delete()
    repeat = running.rerun(original, user=users.analyst, enqueue=False)
    running.execute(repeat)
    assert repeat.result | {"seconds": {}} == original.result | {"seconds": {}}
    assert (repeat.version, repeat.out_of_date) == (2, True)
    assert "It gave the same numbers" in client_for(users.manager).get(repeat.get_absolute_url()).text


def test_a_repeat_with_other_numbers_says_so_and_names_the_changed_plugin(stock, users):
    original = office.draft(stock, users)
    repeat = running.rerun(original, user=users.analyst, enqueue=False)
    result = Assessment.objects.get(pk=original.pk).result
    result["estimates"]["m"]["value"] *= 1 + 1e-6
    result["plugins"]["mortality"] = "99"
    running.finish(repeat, result, [])
    changed = comparison.Change("mortality", mortality_analyses()[0].version, "99")
    assert comparison.repeat_check(repeat) == comparison.Repeat(same=False, plugins=[changed])


def test_a_finished_version_cannot_be_changed_by_any_route(stock, users):
    version = office.draft(stock, users)
    version.headline = "All is well."
    with pytest.raises(FinishedError):
        version.save()
    assert Assessment.objects.update(headline="All is well.") == 0
    assert not running.finish(version, version.result, [])
    assert not running.fail(version, "Too late")
    for change in ("overfishing = 'other'", "p_overfishing = 0.123", "request = '{}'", "state = 'queued'"):
        with pytest.raises(IntegrityError, match="never changes"), transaction.atomic():
            connection.cursor().execute(f"UPDATE assessments_assessment SET {change}")
    with pytest.raises(IntegrityError, match="never changes"), transaction.atomic():
        Document.objects.update(content={})
    assert (version.state, version.error) == ("draft", "")


def test_a_worker_that_lost_its_claim_writes_nothing(stock, users):
    result = office.draft(stock, users).result
    version = queued(stock, users.analyst)
    Assessment.objects.filter(pk=version.pk).update(state="running", claimed_by="second")
    assert not running.finish(version, result, [], claimed_by="first")
    assert not running.fail(version, "Lost", claimed_by="first")
    assert (version.state, version.result) == ("running", None)
    assert running.finish(version, result, [], claimed_by="second")


@pytest.mark.parametrize(
    ("period", "request_", "message"),
    [
        (YEAR[::-1], Request(), "before it starts"),
        ((dt.date(2010, 1, 1), dt.date(2010, 12, 31)), Request(), "no fish to assess in 2010"),
        (YEAR, Request(options={"elefan": {"k_min": "x"}}), "elefan.k_min"),
    ],
)
def test_a_run_that_cannot_work_is_refused_and_takes_no_number(stock, users, period, request_, message):
    with pytest.raises(InputError, match=message):
        queued(stock, users.analyst, request_, period)
    assert not Assessment.objects.exists()


def test_only_an_analyst_runs_or_repeats(stock, users):
    with pytest.raises(PermissionDenied):
        queued(stock, users.manager)
    with pytest.raises(PermissionDenied):
        running.rerun(office.draft(stock, users), user=users.manager)


def test_an_error_ends_the_version_as_failed(stock, users, monkeypatch):
    version = queued(stock, users.analyst)
    monkeypatch.setattr(pipeline, "run", lambda *args, **options: 1 / 0)
    running.execute(version)
    assert (version.state, version.result) == ("failed", None)
    assert "ZeroDivisionError" in version.error


def test_a_damaged_snapshot_is_not_assessed(stock, users):
    version = queued(stock, users.analyst)
    version.snapshot["fish"]["count"]["values"][0] += 1
    running.execute(version)
    assert "does not match its hash" in version.error


def test_every_year_leaves_snapshots_to_the_worker(stock, users):
    survey(stock, date=dt.date(2022, 5, 1))
    survey(stock, date=dt.date(2023, 5, 1), state="draft")
    first, second = batches.every_year(stock, user=users.analyst)
    assert (first.period, second.period, second.snapshot) == ("2020", "2022", {})
    survey(stock, date=dt.date(2022, 6, 1))
    snapshot, _request = running.inputs(second)
    assert (second.fish, second.snapshot_hash, second.out_of_date) == (2, snapshot.digest, False)


@pytest.mark.parametrize(
    ("scope", "periods"), [("latest", ["2022"]), ("each", ["2020", "2022"]), ("whole", ["2020–2022"])]
)
def test_all_stocks_passes_over_what_is_up_to_date(stock, users, scope, periods):
    survey(stock, date=dt.date(2022, 5, 1))
    empty = Stock.objects.create(name="Empty", species=stock.species)

    def assess_all(**options):
        return batches.all_stocks(Stock.objects.all(), user=users.analyst, scope=scope, **options)

    batch = assess_all()
    assert ([version.period for version in batch.started], batch.without_data) == (periods, [empty])
    again = assess_all()
    assert (again.started, again.up_to_date) == ([], len(periods))
    survey(stock, date=dt.date(2022, 6, 1))
    assert [version.period for version in assess_all().started] == periods[-1:]
    assert len(assess_all(only_needed=False).started) == len(periods)


def test_all_stocks_takes_a_stock_with_only_landings_over_their_series(bare_stock, site, users):
    for day in (dt.date(2005, 3, 1), dt.date(2019, 3, 1)):
        Landing.objects.create(site=site, species=bare_stock.species, start=day, end=day, catch_kg=9)
    [version] = batches.all_stocks([bare_stock], user=users.analyst).started
    assert version.period == "2005–2019"
