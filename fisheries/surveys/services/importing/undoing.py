"""Takes back what an import added."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from fisheries.surveys.models import (
    EntryReceipt,
    ImportBatch,
    Landing,
    LengthTally,
    QualityFlag,
    Specimen,
    Survey,
)
from fisheries.surveys.models.access import ALL_SITES
from fisheries.surveys.services import access, bulk
from fisheries.surveys.services.changes import note_landings, note_surveys
from fisheries.surveys.services.errors import Conflict
from fisheries.surveys.services.importing.batches import locked, wait_for_other_imports
from fisheries.surveys.services.locking import advance
from plugins.findings import Finding
from plugins.formatting import listed


@transaction.atomic
def undo(batch: ImportBatch, user: Any, *, if_no_dependants: bool = False) -> ImportBatch:
    """Remove the batch's rows. Fish typed into its surveys since then stay, and so does the file."""
    access.require(user, "delete_importbatch")
    wait_for_other_imports()
    batch = locked(batch, ImportBatch.State.IMPORTED)
    surveys, landings = Survey.objects.filter(batch=batch), Landing.objects.filter(batch=batch)
    list(surveys.select_for_update().order_by("pk").values_list("pk"))
    _check_allowed(batch, user)
    if if_no_dependants and (later := dependants(batch)):
        message = _("Nothing was undone, since later imports left out rows that this one holds: %(numbers)s.")
        raise Conflict(message % {"numbers": listed(str(one.pk) for one in later)})
    note_surveys(surveys)
    note_landings(landings)
    from_file = Q(specimen__source_row__isnull=False) | Q(tally__source_row__isnull=False)
    bulk.delete(QualityFlag.objects.filter(from_file | Q(specimen=None, tally=None), survey__batch=batch))
    for model in (Specimen, LengthTally):
        bulk.delete(model.objects.filter(survey__batch=batch, source_row__isnull=False))
    typed = [Exists(model.objects.filter(survey=OuterRef("pk"))) for model in (Specimen, LengthTally)]
    for survey in surveys.filter(typed[0] | typed[1]):
        advance(survey)
        surveys.filter(pk=survey.pk).update(batch=None)
    bulk.delete(EntryReceipt.objects.filter(survey__batch=batch))
    bulk.delete(surveys)
    bulk.delete(landings)
    batch.state, batch.undone_by, batch.undone_at = ImportBatch.State.UNDONE, user, timezone.now()
    batch.save()
    _warn_dependants(batch)
    return batch


def dependants(batch: ImportBatch) -> list[ImportBatch]:
    """The later imports that left rows out because this one held them."""
    if batch.imported_at is None:
        return []
    later = ImportBatch.objects.filter(state=ImportBatch.State.IMPORTED, imported_at__gte=batch.imported_at)
    return [one for one in later.order_by("pk") if batch.pk in one.data.get("relies_on", ())]


def reliance(batch: ImportBatch, later: ImportBatch) -> str:
    """What undoing `batch` would cost one of its dependants, or has cost it."""
    if batch.state == ImportBatch.State.IMPORTED:
        message = _(
            "Import %(number)s left out rows because this one holds them. "
            "Undoing this one removes those rows too."
        )
    else:
        message = _(
            "Import %(number)s left out rows because this one held them, and they went with it. "
            "To store them, undo import %(number)s and import its file again."
        )
    return message % {"number": later.pk}


def _warn_dependants(batch: ImportBatch) -> None:
    message = _(
        "Rows of this file were left out because import %(number)s held them, and that import has been "
        "undone. To store them, undo this import too, and import its file again."
    ) % {"number": batch.pk}
    for later in dependants(batch):
        later.findings = [Finding("overlap-undone", "warning", message).to_json(), *later.findings]
        later.save(update_fields=["findings"])


def _check_allowed(batch: ImportBatch, user: Any) -> None:
    if user is not None and not user.has_perm(ALL_SITES):
        if batch.created_by_id != user.pk:
            raise PermissionDenied(_("Only the person who imported it, or an analyst, can undo this import."))
        sites = {
            *batch.surveys.values_list("site", flat=True),
            *batch.landings.values_list("site", flat=True),
        }
        access.require_sites(user, *sites)
    if batch.surveys.filter(state=Survey.State.ACCEPTED).exists() and not access.may(user, "accept_survey"):
        raise PermissionDenied(
            _("Some of its surveys have been accepted. Ask an analyst to undo the import.")
        )
