"""What each released format stored must open, whole, in this release. Never edit tests/formats.

`backup/` is the inside of a backup file, less its empty tables. Its fish are the mrigala table of Mohsin
et al. (2021) and a few simulated ones. `assessment.json` is what `shoal assess --json` printed.
"""

import json
import zipfile

import pytest
from django.contrib.auth.models import User

from fisheries.assessments.models import Assessment
from fisheries.assessments.services import running
from fisheries.backup import services
from fisheries.reports import render_brief, render_report
from fisheries.reports.text import summary
from fisheries.surveys.models import ImportFile, Specimen
from plugins.exhibits import Section
from plugins.snapshot import digest_of
from tests.support import ROOT, STUDIES, shoal_json

FORMATS = sorted(path.parent for path in (ROOT / "tests" / "formats").glob("*/assessment.json"))
ASSESSED = ["--temperature=23", "--fix=linf_cm=38.85", "--fix=k=0.18", "--method=classic"]
each_format = pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)


def stored(path):
    return json.loads(path.read_text(encoding="utf-8"))


def zipped(folder, path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.write(folder / "manifest.json", "manifest.json")
        for table, contents in stored(folder / "manifest.json")["tables"].items():
            name = f"{table}.jsonl"
            archive.writestr(name, (folder / name).read_bytes() if contents["rows"] else b"")
    return path


def fields(value, prefix=""):
    """The path of every field, with the items of a list taken as one."""
    if isinstance(value, dict):
        return {
            path for key, item in value.items() for path in {prefix + key} | fields(item, f"{prefix}{key}.")
        }
    return set().union(*(fields(item, prefix) for item in value)) if isinstance(value, list) else set()


@each_format
def test_its_backup_restores_and_its_versions_open_and_run_again(
    folder, transactional_db, client_for, tmp_path
):
    manifest, _ = services.restore(zipped(folder / "backup", tmp_path / "backup.zip"))
    assert Specimen.objects.count() == manifest.tables["surveys_specimen"].rows
    assert Specimen.history.filter(history_change_reason="Misread").exists()
    assert bytes(ImportFile.objects.get().content)
    for version in Assessment.objects.all():
        assert digest_of(version.snapshot) == version.snapshot_hash
        assert [Section.model_validate(section) for section in version.sections]

    analyst, version = User.objects.get(username="analyst"), Assessment.objects.current().get()
    address, client = version.get_absolute_url(), client_for(analyst)
    assert version.headline in client.get(address).text
    for page in ("/", f"{address}brief/", f"{address}what-if/", f"/api/v1/assessments/{version.pk}/"):
        assert client.get(page).status_code == 200
    again = running.rerun(version, user=analyst)
    running.execute(again)
    assert again.result["estimates"].keys() >= version.result["estimates"].keys()


@each_format
def test_its_assessment_is_shown_and_none_of_its_fields_has_gone(folder):
    old = stored(folder / "assessment.json")
    for shown in (summary(old), render_report(old, [], "Mrigal"), render_brief(old, "Mrigal")):
        assert old["status"]["headline"] in " ".join(shown.split())
    assert fields(old) - fields(shoal_json("assess", STUDIES / "mrigala_lengths.csv", *ASSESSED)) == set()
