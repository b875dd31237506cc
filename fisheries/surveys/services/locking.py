"""Makes writers of one survey or landing take turns, and refuses a write made from an older view of it."""

from typing import TypeVar

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from fisheries.surveys.models import Landing, LengthTally, Specimen, Survey
from fisheries.surveys.services.errors import Conflict

Revised = TypeVar("Revised", Survey, Landing)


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


def _changed_meanwhile(record: Survey | Landing) -> str:
    entries = [record.history.first()]
    if isinstance(record, Survey):
        entries += [model.history.filter(survey=record.pk).first() for model in (Specimen, LengthTally)]
    last = max(filter(None, entries), key=lambda entry: entry.history_date, default=None)
    who = last.history_user.get_username() if last and last.history_user else _("someone")
    return _(
        "This %(record)s was changed by %(who)s at %(when)s, after you opened it. "
        "Nothing of yours was saved. Look at it as it is now, and try again."
    ) % {
        "record": record._meta.verbose_name,
        "who": who,
        "when": f"{timezone.localtime(last.history_date if last else None):%H:%M}",
    }
