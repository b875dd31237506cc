"""Adds, changes and deletes surveys, fish and landings, for pages, the admin and the API alike."""

import datetime as dt
import math
from collections.abc import Mapping
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fisheries.surveys.models import Landing, LengthTally, QualityFlag, Specimen, Survey
from fisheries.surveys.services import access, checking, history
from fisheries.surveys.services.errors import Conflict
from fisheries.surveys.services.locking import advance, lock

Record = TypeVar("Record", bound=Survey | Specimen | LengthTally | Landing)  # not translated

EARLIEST = dt.date(1850, 1, 1)
LATEST = dt.date(2200, 12, 31)
_MEASURES = {"length", "length_unit", "weight", "weight_unit", "gonad_g", "lower_cm", "upper_cm", "species"}
_JUDGEMENTS = {"excluded", "exclusion_reason"}


@transaction.atomic
def create(record: Record, user: Any, *, check: bool = True) -> Record:
    """Store a new record. With `check=False` the caller runs the quality checks, once for many fish."""
    access.require(user, f"add_{record._meta.model_name}")
    if isinstance(record, Survey):
        record.state, record.recorder = Survey.State.DRAFT, record.recorder or user
    elif record.excluded:
        access.require(user, "change_qualityflag")
    validate(record)
    if isinstance(record, Survey | Landing):
        access.require_sites(user, record.site_id)
        history.save(record, user)
        parent: Survey | Landing = record
    else:
        parent = record.survey = _locked_parent(record, user, None)
        history.save(record, user)
        advance(parent)
    if check and isinstance(parent, Survey):
        checking.check_survey(parent, user)
    return record


@transaction.atomic
def update(
    record: Record,
    changes: Mapping[str, Any],
    user: Any,
    *,
    reason: str = "",
    revision: int | None = None,
    check: bool = True,
) -> Record:
    """Apply `changes` to the record as it is stored now, and return that. Fields not named are left alone."""
    access.require(user, f"change_{record._meta.model_name}")
    parent = _locked_parent(record, user, revision)
    stored: Any = _stored(record, parent)
    changes = {name: value for name, value in changes.items() if getattr(stored, name) != value}
    if not changes:
        return stored
    _check_allowed(stored, changes, user)
    history.keep_originals([stored], parent.batch)
    for name, value in changes.items():
        setattr(stored, name, value)
    if "excluded" in changes and not stored.excluded:
        stored.exclusion_reason = ""
    validate(stored)
    history.save(stored, user, reason)
    advance(parent)
    if isinstance(stored, Specimen | LengthTally):
        _close_queries(stored, changes, user, reason)
    if check and isinstance(parent, Survey):
        checking.check_survey(parent, user)
    stored.refresh_from_db()
    return stored


@transaction.atomic
def delete(
    record: Record, user: Any, *, reason: str = "", revision: int | None = None, check: bool = True
) -> None:
    """Remove a record. Its last values stay in the history."""
    access.require(user, f"delete_{record._meta.model_name}")
    parent = _locked_parent(record, user, revision)
    stored = _stored(record, parent)
    history.sign(stored, user, reason)
    stored.delete()
    if isinstance(parent, Survey) and stored is not parent:
        advance(parent)
        if check:
            checking.check_survey(parent, user)


def validate(record: Survey | Specimen | LengthTally | Landing) -> None:
    """Raise ValidationError for whatever the database would refuse, and for dates that cannot be meant."""
    record.clean_fields()
    for field in record._meta.concrete_fields:
        value = getattr(record, field.attname)
        if isinstance(value, float) and not math.isfinite(value) and field.editable:
            raise ValidationError({field.name: _("Enter a number.")})
        if isinstance(value, dt.date) and not EARLIEST <= value <= LATEST:
            raise ValidationError({field.name: _("Check the year.")})
    if isinstance(record, Specimen):
        record.derive()
    if isinstance(record, Landing) and record.start > timezone.localdate() and not record.excluded:
        raise ValidationError({"start": _("This day is in the future. Check its day, month and year.")})
    record.validate_constraints()


def _locked_parent(record: Any, user: Any, revision: int | None) -> Any:
    """The record that carries the revision: a landing, a survey, or a fish's survey."""
    if isinstance(record, Landing):
        landing = lock(Landing, record.pk, revision)
        access.require_sites(user, landing.site_id)
        return landing
    survey = lock(Survey, record.pk if isinstance(record, Survey) else record.survey_id, revision)
    access.require_editable(user, survey)
    return survey


def _stored(record: Any, parent: Survey | Landing) -> Any:
    if isinstance(record, Survey | Landing):
        return parent
    stored = type(record).objects.filter(pk=record.pk, survey=parent).first()
    if stored is None:
        raise Conflict(_("Someone has removed this fish since you opened it. Nothing was saved."))
    return stored


def _check_allowed(stored: Any, changes: Mapping[str, Any], user: Any) -> None:
    if "state" in changes:
        raise ValidationError({"state": _("Submit, accept or reopen the survey to change its state.")})
    if "survey" in changes:
        raise ValidationError({"survey": _("A fish stays in its survey. Remove it, and enter it again.")})
    if changes.get("site"):
        access.require_sites(user, changes["site"].pk)
    if _JUDGEMENTS & set(changes):
        access.require(user, "change_qualityflag")


def _close_queries(fish: Specimen | LengthTally, changes: Mapping[str, Any], user: Any, reason: str) -> None:
    """New values end the queries about the old ones; the check that follows judges the new."""
    if "excluded" in changes or ("exclusion_reason" in changes and fish.excluded):
        state = QualityFlag.State.EXCLUDED if fish.excluded else QualityFlag.State.ACCEPTED
    elif _MEASURES & set(changes):
        state = QualityFlag.State.CORRECTED
    else:
        return
    for flag in fish.flags.filter(state=QualityFlag.State.OPEN):
        checking.close(flag, state, user, reason or _("The record was edited."))
