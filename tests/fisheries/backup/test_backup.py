"""Backups, on whichever database the tests run on. The scratch database is always SQLite."""

import json
import sqlite3
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from fisheries.assessments.models import Assessment
from fisheries.backup import archive, locks, services, tables
from fisheries.cli.main import main
from fisheries.surveys.models import Site
from fisheries.surveys.services import importing
from fisheries.tables import ReadOptions
from plugins.findings import InputError
from plugins.snapshot import Snapshot
from tests.support import STUDIES

pytestmark = pytest.mark.django_db(transaction=True)


def everything():
    """Every row, as Django's own ORM reads it."""
    models = [
        model for model in apps.get_models(include_auto_created=True) if model._meta.app_label != "sessions"
    ]
    return {model._meta.label: list(model._base_manager.order_by("pk").values()) for model in models}


def edited(path, name, change):
    """A copy of a backup with one member changed."""
    with (
        zipfile.ZipFile(path) as source,
        zipfile.ZipFile(copy := path.with_name("edited.zip"), "w") as target,
    ):
        for member in source.namelist():
            content = source.read(member).decode()
            target.writestr(member, change(content) if member == name else content)
    return copy


@pytest.fixture
def meanwhile():
    """`meanwhile(action)` starts it on another connection, gives it a moment, and returns its future."""

    def alone(action):
        with closing(connection):
            return action()

    def start(action):
        wait([future := pool.submit(alone, action)], timeout=0.3)
        return future

    with ThreadPoolExecutor() as pool:
        yield start


@pytest.fixture
def small_backup(tmp_path, settings):
    settings.SHOAL_HOME = tmp_path
    Site.objects.create(name="Backed up")
    return services.back_up(tmp_path / "backup.zip")[0]


def sites_in(path):
    with zipfile.ZipFile(path) as kept:
        return kept.read("surveys_site.jsonl").decode()


def before_first(monkeypatch, module, step, action):
    """Returns a list that will hold what `action` gave, just before a restore first came to that step."""
    real, given = getattr(module, step), []

    def interrupted(*args):
        if not given:
            given.append(action())
        return real(*args)

    monkeypatch.setattr(module, step, interrupted)
    return given


@pytest.fixture
def backup(office, tmp_path, settings):
    settings.SHOAL_HOME = tmp_path
    table = STUDIES / "mrigala_lengths.csv"
    options = ReadOptions(species="Cirrhinus mrigala")
    importing.import_file(table.read_bytes(), table.name, options, user=None, site="Río\tVerde \\ 100%")
    assert main(["backup", str(tmp_path / "backup.zip")]) == 0
    return tmp_path / "backup.zip"


def test_every_row_comes_back_by_way_of_another_database(backup, tmp_path, office):
    before = everything()
    with services.scratch_database(
        tmp_path / "other.sqlite3", archive.manifest_of(backup).migrations
    ) as other:
        archive.load(other, backup)
        archive.dump(other, tmp_path / "other.zip")
    call_command("flush", interactive=False)
    assert main(["restore", str(tmp_path / "other.zip")]) == 0
    assert everything() == before
    restored = Assessment.objects.get(pk=office.published.pk)
    assert Snapshot.from_json(restored.snapshot).digest == restored.snapshot_hash


def test_existing_data_are_replaced_only_on_request_and_are_kept(backup):
    Site.objects.create(name="Added since")
    with pytest.raises(InputError, match="--replace"):
        services.restore(backup)
    _, kept = services.restore(backup, replace=True)
    assert not Site.objects.filter(name="Added since").exists()
    assert b"Added since" in zipfile.ZipFile(kept).read("surveys_site.jsonl")


def test_a_write_after_the_safety_copy_comes_after_the_restore(small_backup, meanwhile, monkeypatch):
    @transaction.atomic
    def read_then_write():
        return Site.objects.create(name=f"Beside {Site.objects.count()}")

    writes = before_first(monkeypatch, archive, "load", lambda: meanwhile(read_then_write))
    services.restore(small_backup, replace=True)
    writes[0].result()
    assert [site.name for site in Site.objects.all()] == ["Backed up", "Beside 1"]


def test_a_write_under_way_is_waited_for_and_is_in_the_safety_copy(small_backup, meanwhile):
    def watch(execute, sql, *rest):
        if sql.startswith(("BEGIN IMMEDIATE", "TRUNCATE", 'LOCK TABLE "')):
            at_the_lock.set()
        return execute(sql, *rest)

    def restore():
        with connection.execute_wrapper(watch):
            return services.restore(small_backup, replace=True)

    at_the_lock = threading.Event()
    with transaction.atomic():
        Site.objects.create(name="Under way")
        restoring = meanwhile(restore)
        assert at_the_lock.wait(60)
        wait([restoring], timeout=0.1)
        User.objects.create(username="late")  # a table that the restore locks before the sites
    assert "Under way" in sites_in(restoring.result()[1])
    assert [site.name for site in Site.objects.all()] == ["Backed up"]


@pytest.mark.skipif(connection.vendor == "sqlite", reason="SQLite has its own timeout")
def test_a_restore_gives_up_on_a_database_that_stays_busy(small_backup, meanwhile, monkeypatch):
    monkeypatch.setattr(locks, "PATIENCE_SECONDS", 0)
    with transaction.atomic():
        Site.objects.create(name="Under way")
        with pytest.raises(InputError, match="stayed busy"):
            meanwhile(lambda: services.restore(small_backup, replace=True)).result(timeout=20)
    assert Site.objects.count() == 2


def test_a_backup_that_starts_during_a_restore_is_not_empty(small_backup, meanwhile, monkeypatch, tmp_path):
    other = tmp_path / "nightly.zip"
    dumps = before_first(
        monkeypatch, tables, "write", lambda: meanwhile(lambda: archive.dump(connection, other))
    )
    services.restore(small_backup, replace=True)
    dumps[0].result()
    assert "Backed up" in sites_in(other)


def test_two_restores_in_one_second_keep_a_safety_copy_each(small_backup, monkeypatch):
    monkeypatch.setattr(services, "timestamp", iter(["first", "first", "second"]).__next__)
    Site.objects.create(name="Added since")
    copies = [services.restore(small_backup, replace=True)[1] for _ in range(2)]
    assert ["Added since" in sites_in(copy) for copy in copies] == [True, False]


def test_the_id_of_a_deleted_row_is_not_given_again(backup):
    deleted = Site.objects.create(name="Deleted").pk
    Site.objects.filter(pk=deleted).delete()
    services.restore(services.back_up(backup)[0], replace=True)
    assert Site.objects.create(name="New").pk > deleted


def test_an_id_given_since_the_backup_is_not_given_again(small_backup):
    later = Site.objects.create(name="Later").pk
    services.restore(small_backup, replace=True)
    assert Site.objects.create(name="New").pk > later


def test_a_backup_is_of_one_moment_and_keeps_no_writer_waiting(backup, monkeypatch):
    def write():
        Site.objects.create(name="During")
        connection.close()

    def read_while_another_writes(database, table):
        if table.name == "auth_user":
            (writer := threading.Thread(target=write)).start()
            writer.join()
        return read(database, table)

    read, sites = tables.read, Site.objects.count()
    monkeypatch.setattr(tables, "read", read_while_another_writes)
    assert services.back_up(backup)[1].tables["surveys_site"].rows == sites
    assert Site.objects.count() == sites + 1


@pytest.mark.parametrize(
    ("member", "change", "told"),
    [
        ("surveys_specimen.jsonl", lambda rows: "", "has 0 rows, not 2"),
        ("surveys_site.jsonl", lambda rows: rows[:-9], "surveys_site cannot be read"),
        (
            "assessments_document.jsonl",
            lambda rows: rows.replace("38.85", "48.85"),
            "does not match its hash",
        ),
    ],
)
def test_a_damaged_backup_changes_nothing(backup, member, change, told):
    Site.objects.create(name="Added since")
    before = everything()
    with pytest.raises(InputError, match=told):
        services.restore(edited(backup, member, change), replace=True)
    assert everything() == before


def test_what_is_no_backup_of_this_or_an_earlier_release_is_refused(backup, tmp_path):
    (cut := tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-100])
    for path, told in ((cut, "not a whole Shoal backup"), (tmp_path / "absent.zip", "could not be read")):
        with pytest.raises(InputError, match=told):
            services.restore(path)
    for later in ({"format": "shoal.backup/2"}, {"migrations": [["surveys", "9999_later"]]}):
        path = edited(backup, "manifest.json", lambda text, later=later: json.dumps(json.loads(text) | later))
        with pytest.raises(InputError, match="Upgrade Shoal"):
            services.restore(path)
    with pytest.raises(InputError, match="is not a backup"):
        services.back_up(cut)


def test_a_backup_from_before_later_migrations_is_upgraded(tmp_path):
    with services.scratch_database(tmp_path / "old.sqlite3", [("auth", "0001_initial")]) as old:
        state = MigrationExecutor(old).loader.project_state(("auth", "0001_initial"))
        state.apps.get_model("auth", "User").objects.using(old.alias).create(username="early")
        archive.dump(old, tmp_path / "old.zip")
    services.restore(tmp_path / "old.zip")
    assert [user.username for user in User.objects.all()] == ["early"]
    assert apps.get_model("auth", "Group").objects.filter(name="analyst").exists()


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL migrates in a transaction")
def test_sqlite_is_copied_before_it_is_migrated(tmp_path, settings):
    settings.SHOAL_HOME = tmp_path
    Site.objects.create(name="Kept")
    MigrationExecutor(connection).migrate([("sessions", None)])
    for _ in range(2):  # the second has nothing to do
        call_command("migrate", verbosity=0)
    (copy,) = (tmp_path / "backups").iterdir()
    with closing(sqlite3.connect(copy)) as kept:
        assert kept.execute("SELECT name FROM surveys_site").fetchall() == [("Kept",)]
        assert not kept.execute("SELECT 1 FROM sqlite_master WHERE name = 'django_session'").fetchall()
