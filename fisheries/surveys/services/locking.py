"""Makes writers of one record take turns, and refuses a write made from an older view of it."""

from typing import Any, TypeVar

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from fisheries.surveys.models import Gear, Landing, LengthTally, Site, Species, Specimen, Survey
from fisheries.surveys.services.errors import Conflict

Revised = TypeVar("Revised", Survey, Landing, Site, Species, Gear)  # not translated


def lock(model: type[Revised], pk: int, revision: int | None = None) -> Revised:
    """The stored record, held until the transaction ends. `revision` is the one that the user saw."""
    record = model.objects.select_for_update().filter(pk=pk).first()
    if record is None:
        raise Conflict(_("Someone has deleted this record since you opened it. Nothing was saved."))
    if revision is not None and revision != record.revision:
        raise Conflict(_changed_meanwhile(record))
    return record


def advance(record: Survey | Landing) -> None:
    """Count a change to a locked record, or to its fish."""
    type(record).objects.filter(pk=record.pk).update(revision=F("revision") + 1)
    record.revision += 1


def _changed_meanwhile(record: Any) -> str:
    histories = [record.history]
    changes: list[tuple[Any, str | None]] = []  # when, and by whom
    if isinstance(record, Survey):
        histories += [model.history.filter(survey=record.pk) for model in (Specimen, LengthTally)]
        settled = record.flags.exclude(resolved_at=None).order_by("-resolved_at")
        changes += settled.values_list("resolved_at", "resolved_by__username")[:1]
    for entries in histories:
        changes += entries.values_list("history_date", "history_user__username")[:1]
    when, who = max(changes, key=lambda change: change[0], default=(None, None))
    return _(
        "This %(record)s was changed by %(who)s at %(when)s, after you opened it. "
        "Nothing of yours was saved. Look at it as it is now, and try again."
    ) % {
        "record": record._meta.verbose_name,
        "who": who or _("someone"),
        "when": f"{timezone.localtime(when):%H:%M}",
    }
