"""Who changed what, when, and from which value."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.db.models import Q
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from fisheries.surveys.models import ImportBatch, LengthTally, Specimen, Survey
from fisheries.surveys.models.fish import HELD

TAPPED = gettext_noop("Tallied on the entry page")  # stored in English, since entries are found by it
_ACTIONS = {"+": "added", "~": "changed", "-": "removed"}
_DERIVED = {"length_cm", "source_row", "batch", "id"}


@dataclass(frozen=True)
class Change:
    when: dt.datetime
    who: str
    subject: str
    action: str
    reason: str
    values: list[tuple[str, str, str]]  # label, old, new

    @property
    def in_words(self) -> str:
        # Translators: the subject is a record, such as "Survey" or "Specimen 12 cm".
        added = _("%(subject)s added")
        words = {"added": added, "changed": _("%(subject)s changed"), "removed": _("%(subject)s removed")}
        return words[self.action] % {"subject": self.subject}

    @property
    def reason_in_words(self) -> str:
        return _(TAPPED) if self.reason == TAPPED else self.reason


def save(record: Any, user: Any, reason: str = "") -> None:
    sign(record, user, reason)
    record.save()


def sign(record: Any, user: Any, reason: str) -> None:
    """Name the author of the record's next save or deletion."""
    record._history_user, record._change_reason = user, reason


def keep_originals(records: Sequence[Any], batch: ImportBatch | None) -> None:
    """Give rows that were stored in bulk their first history entry, so that a change keeps the old values."""
    if not records:
        return
    history = type(records[0]).history
    span = min(record.pk for record in records), max(record.pk for record in records)
    kept = set(history.filter(id__range=span).values_list("id", flat=True))
    originals = [record for record in records if record.pk not in kept]
    if not originals:
        return
    for record in originals:
        sign(record, batch and batch.created_by, _("Imported from %s") % batch.file_name if batch else "")
    history.bulk_history_create(originals, batch_size=500, default_date=batch and batch.imported_at)


def of_record(record: Any) -> list[Change]:
    return _newest_first(_changes(record.history.all()))


def of_survey(survey: Survey, limit: int = 200) -> list[Change]:
    """Changes to the survey, and the latest corrections and removals of its fish."""
    changes = list(_changes(survey.history.all()))
    for model in (Specimen, LengthTally):
        entries = model.history.filter(survey=survey.pk)
        altered = (
            entries.exclude(Q(history_type="+") | Q(history_change_reason=TAPPED))
            .order_by("-history_id")
            .values("id")[:limit]
        )
        found = _changes(entries.filter(id__in=altered))
        changes += [one for one in found if one.action != "added" and one.reason != TAPPED]
    return _newest_first(changes)[:limit]


def _newest_first(changes: Iterable[Change]) -> list[Change]:
    return sorted(changes, key=lambda change: change.when)[::-1]


def _changes(entries: Any) -> Iterator[Change]:
    ordered = entries.select_related("history_user").order_by("id", "history_id")
    for _id, versions in groupby(ordered, key=lambda entry: entry.id):
        before: Any = None
        for entry in versions:
            values = differences(before.instance, entry.instance) if before else []
            if values or entry.history_type != "~":
                who = entry.history_user.get_username() if entry.history_user else ""
                subject = _subject((before or entry).instance)
                reason = entry.history_change_reason or ""
                yield Change(entry.history_date, who, subject, _ACTIONS[entry.history_type], reason, values)
            before = entry


def _subject(record: Any) -> str:
    name = capfirst(str(record._meta.verbose_name))
    return f"{name} {record}" if isinstance(record, Specimen | LengthTally) else name


def differences(old: Any, new: Any) -> list[tuple[str, str, str]]:
    """The label, old value and new value of each field that differs."""
    fields = [field for field in old._meta.concrete_fields if field.editable and field.name not in _DERIVED]
    return [
        (str(field.verbose_name), _shown(old, field), _shown(new, field))
        for field in fields
        if getattr(old, field.attname) != getattr(new, field.attname)
    ]


def _shown(record: Any, field: Any) -> str:
    value = getattr(record, field.attname)
    if value in (None, "", []):
        return "–"
    if value == HELD:
        return _(HELD)
    if isinstance(value, list):
        return ", ".join(value)
    if field.is_relation:
        return str(field.related_model._default_manager.filter(pk=value).first() or f"#{value}")
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return f"{value:.10g}" if isinstance(value, float) else str(dict(field.flatchoices).get(value, value))
