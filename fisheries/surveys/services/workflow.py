"""A survey goes from draft to submitted to accepted, and can be reopened."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from fisheries.surveys.models import QualityFlag, Survey
from fisheries.surveys.services import access, checking, history
from fisheries.surveys.services.errors import Conflict
from fisheries.surveys.services.locking import advance, lock
from plugins.findings import InputError

State = Survey.State


@transaction.atomic
def submit(survey: Survey, user: Any, *, reason: str = "", revision: int | None = None) -> Survey:
    access.require(user, "change_survey")
    survey = _locked(survey, user, revision, State.DRAFT)
    _move(survey, State.SUBMITTED, user, reason)
    checking.check_survey(survey, user)
    return survey


@transaction.atomic
def accept(survey: Survey, user: Any, *, reason: str = "", revision: int | None = None) -> Survey:
    """Let the survey into assessments. A serious doubt about the whole of it must be settled first."""
    access.require(user, "accept_survey")
    survey = _locked(survey, user, revision, State.SUBMITTED)
    open_flags = survey.flags.filter(state=QualityFlag.State.OPEN)
    if blocking := open_flags.filter(serious=True, specimen=None, tally=None).first():
        raise Conflict(_("Settle this in the quality queue first: %s") % blocking.message)
    _move(survey, State.ACCEPTED, user, reason)
    return survey


@transaction.atomic
def reopen(survey: Survey, user: Any, *, reason: str = "", revision: int | None = None) -> Survey:
    """Make it a draft again. Taking an accepted survey out of assessments needs a reason."""
    access.require(user, "change_survey")
    survey = _locked(survey, user, revision, State.SUBMITTED, State.ACCEPTED)
    if survey.state == State.ACCEPTED and not reason.strip():
        raise InputError(_("Give the reason for reopening an accepted survey."))
    _move(survey, State.DRAFT, user, reason)
    return survey


def _locked(survey: Survey, user: Any, revision: int | None, *states: str) -> Survey:
    survey = lock(Survey, survey.pk, revision)
    access.require_editable(user, survey)
    if survey.state not in states:
        raise Conflict(
            _("This survey's state is “%s”. Surveys go from draft to submitted to accepted.")
            % survey.get_state_display()
        )
    return survey


def _move(survey: Survey, state: str, user: Any, reason: str) -> None:
    history.keep_originals([survey], survey.batch)
    survey.state = state
    history.save(survey, user, reason)
    advance(survey)
