"""A batch from upload to import."""

import datetime as dt
import hashlib
from dataclasses import dataclass
from pathlib import PureWindowsPath
from typing import Any

from django.db import connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fisheries import tables
from fisheries.surveys.models import ImportBatch, ImportFile, Site, name_key
from fisheries.surveys.services import access
from fisheries.surveys.services.errors import Conflict
from fisheries.surveys.services.importing.choices import Choices, recalled
from fisheries.surveys.services.importing.plan import make_plan
from fisheries.surveys.services.importing.writing import write
from fisheries.tables import ReadError, Reading, ReadOptions
from fisheries.tables.limits import check_file_size
from plugins.findings import Finding

State = ImportBatch.State
_PENDING_KEPT = dt.timedelta(days=30)


@dataclass(frozen=True)
class Outcome:
    """`batch` is the earlier one when the file was already imported."""

    batch: ImportBatch
    already_imported: bool = False

    def to_json(self) -> dict[str, Any]:
        """`data` describes the file, and `data.added` what this call stored."""
        data = self.batch.data | {"batch": self.batch.pk, "already_imported": self.already_imported}
        findings = self.batch.findings
        if self.already_imported:
            data["added"] = dict.fromkeys(data["added"], 0)
            findings = [Finding("already-imported", "note", already_imported(self.batch)).to_json()]
        return {"schema": "shoal.assessment/1", "data": data, "findings": findings}


def import_file(
    content: bytes,
    name: str,
    options: ReadOptions | None = None,
    *,
    user: Any = None,
    site: str | Site | None = None,
    keep_overlaps: bool = False,
    accept: bool = True,
) -> Outcome:
    """Read and store a file in one step. Unknown names are added to the lists, if the user may do that."""
    access.require(user, "add_importbatch")
    choices = Choices(
        options=options or ReadOptions(),
        site=str(site or "").strip(),
        site_overrides=True,
        keep_overlaps=keep_overlaps,
        accept=accept,
    )
    if earlier := earlier_import(hashlib.sha256(content).hexdigest(), ""):
        return Outcome(earlier, already_imported=True)
    reading = tables.read(content, name, choices.options)
    with transaction.atomic():
        batch = ImportBatch.objects.create(file=_kept(content), file_name=_base_name(name), created_by=user)
        return _store(batch, reading, choices, user)


def upload(content: bytes, name: str, user: Any) -> Outcome:
    """Keep a file as a pending batch, with the mapping remembered for its headers."""
    access.require(user, "add_importbatch")
    check_file_size(len(content))
    if earlier := earlier_import(hashlib.sha256(content).hexdigest(), ""):
        return Outcome(earlier, already_imported=True)
    try:
        layout = tables.outline(content, name).fingerprint
    except ReadError as error:
        if not error.option:
            raise
        layout = ""
    with transaction.atomic():
        for stale in ImportBatch.objects.filter(
            state=State.PENDING, created_at__lt=timezone.now() - _PENDING_KEPT
        ):
            discard(stale, None)
        mapping = recalled(layout, user).model_dump(mode="json")
        fields = {"file_name": _base_name(name), "layout": layout, "mapping": mapping, "created_by": user}
        return Outcome(ImportBatch.objects.create(file=_kept(content), **fields))


def confirm(batch: ImportBatch, reading: Reading, choices: Choices, user: Any) -> Outcome:
    """Store a pending batch, from its file as read with `choices.options`."""
    access.require(user, "add_importbatch")
    with transaction.atomic():
        wait_for_other_imports()  # before the batch's own lock, in the order that an undo takes them
        return _store(locked(batch, State.PENDING), reading, choices, user)


@transaction.atomic
def discard(batch: ImportBatch, user: Any) -> None:
    """Forget a batch that was never confirmed."""
    access.require(user, "add_importbatch")
    locked(batch, State.PENDING).delete()
    ImportFile.objects.filter(pk=batch.file_id, batches=None).only("pk").delete()


def save_choices(batch: ImportBatch, choices: Choices) -> None:
    """Keep the choices made so far for a batch, if it is pending."""
    ImportBatch.objects.filter(pk=batch.pk, state=State.PENDING).update(
        mapping=choices.model_dump(mode="json")
    )


def content_of(batch: ImportBatch) -> bytes:
    return bytes(ImportFile.objects.values_list("content", flat=True).get(pk=batch.file_id))


def earlier_import(sha256: str, part: str) -> ImportBatch | None:
    return ImportBatch.objects.filter(file=sha256, part__in={"", part}, state=State.IMPORTED).first()


def already_imported(batch: ImportBatch) -> str:
    return _(
        "This file is already imported (import %(number)s, on %(date)s), so nothing was added. "
        "To read it in another way, undo that import first."
    ) % {"number": batch.pk, "date": timezone.localdate(batch.imported_at)}


def locked(batch: ImportBatch, state: str) -> ImportBatch:
    stored = ImportBatch.objects.select_for_update().filter(pk=batch.pk).first()
    if stored is None or stored.state != state:
        now = stored.get_state_display() if stored else _("Discarded")
        raise Conflict(_("Nothing was done, since this import's state is “%s”.") % now)
    return stored


def _store(batch: ImportBatch, reading: Reading, choices: Choices, user: Any) -> Outcome:
    wait_for_other_imports()
    batch.part = _part(reading, choices.options)
    if earlier := earlier_import(batch.file_id, batch.part):
        batch.delete()
        return Outcome(earlier, already_imported=True)
    plan = make_plan(reading, choices, user, add_names=True)
    added, findings = write(plan, batch, user, accept=choices.accept and access.may(user, "accept_survey"))
    batch.data = reading.summary() | {"added": added, "relies_on": plan.relies_on}
    batch.findings = [finding.to_json() for finding in (*reading.findings, *plan.findings, *findings)]
    batch.layout = batch.layout or reading.outline.fingerprint
    batch.mapping = choices.model_dump(mode="json")
    batch.state, batch.imported_at = State.IMPORTED, timezone.now()
    batch.save()
    return Outcome(batch)


def wait_for_other_imports() -> None:
    """Each import or undo must see the work of the one before. SQLite's writers take turns anyway."""
    if connection.vendor == "postgresql":  # not translated
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext('shoal import'))")


def _part(reading: Reading, options: ReadOptions) -> str:
    """Which sheet and species were picked from a file that may hold more; "" for the whole."""
    sheet = options.sheet if len(reading.outline.sheets) > 1 else None
    species = options.species if "species" in reading.outline.columns else None
    return " / ".join(name_key(name) for name in (sheet, species) if name)[:500]


def _kept(content: bytes) -> ImportFile:
    sha256 = hashlib.sha256(content).hexdigest()
    if not ImportFile.objects.filter(pk=sha256).exists():
        ImportFile.objects.bulk_create([ImportFile(sha256, len(content), content)], ignore_conflicts=True)
    return ImportFile.objects.only("pk").get(pk=sha256)


def _base_name(name: str) -> str:
    return "".join(c for c in PureWindowsPath(name).name if c.isprintable())[-255:] or "file"
