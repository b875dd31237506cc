"""Review: submit, comment, publish, send back and withdraw. Each step is kept with who and when."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fisheries.assessments.models import Assessment, ReviewEvent, State
from fisheries.assessments.services import access
from fisheries.assessments.services.running import lock
from plugins.findings import InputError

Action = ReviewEvent.Action
LONGEST_TEXT = 5000
SUBMITTABLE = (State.DRAFT, State.REJECTED)


class Conflict(InputError):
    """The version is not in the state that this step starts from, often because someone else acted first."""


def submit(assessment: Assessment, user: Any, text: str = "") -> None:
    """Put a draft, or a version that was sent back, in the managers' queue."""
    access.require(user, access.RUN, _("Only an analyst can submit an assessment."))
    with _turn(assessment, SUBMITTABLE, _("Only a draft, or a version sent back, can be submitted.")):
        _move(assessment, State.SUBMITTED, user, text)


def comment(assessment: Assessment, user: Any, text: str) -> None:
    access.require(user, access.COMMENT, _("Only analysts and managers can comment."))
    _record(assessment, Action.COMMENTED, user, _required(text, _("Write the comment.")))


def publish(assessment: Assessment, user: Any, text: str = "", *, replaces: int | None = None) -> None:
    """Make this the published version of its stock and period, and supersede the one that was.

    replaces: the number of the version that the manager saw published, or 0 for none. If another has
    been published since, nothing is done.
    """
    _require_manager(user)
    own = is_author(assessment, user)
    if own and not settings.SHOAL_SELF_APPROVAL:
        raise PermissionDenied(_("You cannot approve your own work. Ask another manager."))
    with _turn(assessment, (State.SUBMITTED,), _("Only a submitted version can be published.")):
        earlier = in_force(assessment)
        if replaces is not None and replaces != (earlier.version if earlier else 0):
            raise Conflict(
                _("The published version changed while you were reading. Look again, then decide.")
            )
        if earlier:
            reason = _("Replaced by version %(version)d.") % {"version": assessment.version}
            _move(earlier, State.SUPERSEDED, user, reason)
        approval = {"published_at": timezone.now(), "published_by": user, "self_approved": own}
        _move(assessment, State.PUBLISHED, user, text, **approval)


def send_back(assessment: Assessment, user: Any, reason: str) -> None:
    _require_manager(user)
    reason = _required(reason, _("Say why you are sending it back."))
    with _turn(assessment, (State.SUBMITTED,), _("Only a submitted version can be sent back.")):
        _move(assessment, State.REJECTED, user, reason)


def withdraw(assessment: Assessment, user: Any, reason: str) -> None:
    """End a publication. The version stays readable, with the reason, and none takes its place."""
    _require_manager(user)
    reason = _required(reason, _("Say why you are withdrawing it. Readers will see the reason."))
    with _turn(assessment, (State.PUBLISHED,), _("Only a published version can be withdrawn.")):
        _move(assessment, State.WITHDRAWN, user, reason)


def in_force(assessment: Assessment) -> Assessment | None:
    """The published version of the same stock and period."""
    period = {"period_start": assessment.period_start, "period_end": assessment.period_end}
    return Assessment.objects.published().filter(stock=assessment.stock_id, **period).first()


def is_author(assessment: Assessment, user: Any) -> bool:
    """Whether the user ran this version, or one that it repeats."""
    version: Assessment | None = assessment
    while version is not None and version.created_by_id != user.pk:
        version = version.rerun_of
    return version is not None


def open_steps(assessment: Assessment, user: Any) -> set[str]:
    """The names of the functions above that this user may call now."""
    manager, state = user.has_perm(access.REVIEW), assessment.state
    deciding = manager and state == State.SUBMITTED
    allowed = {
        "comment": user.has_perm(access.COMMENT),
        "submit": user.has_perm(access.RUN) and state in SUBMITTABLE,
        "publish": deciding and (settings.SHOAL_SELF_APPROVAL or not is_author(assessment, user)),
        "send_back": deciding,
        "withdraw": manager and state == State.PUBLISHED,
    }
    return {step for step, possible in allowed.items() if possible}


def _require_manager(user: Any) -> None:
    access.require(user, access.REVIEW, _("Only a manager can publish, send back or withdraw."))


def _required(text: str, message: str) -> str:
    if not text.strip():
        raise InputError(message)
    return text


@contextmanager
def _turn(assessment: Assessment, states: tuple[State, ...], rule: str) -> Iterator[None]:
    """One transaction, alone on the stock, in which the version is known to be in one of `states`."""
    with transaction.atomic():
        lock(assessment.stock_id)
        assessment.refresh_from_db()
        if assessment.state not in states:
            now = _("Version %(version)d is now “%(state)s”.")
            now %= {"version": assessment.version, "state": assessment.get_state_display()}
            raise Conflict(f"{now} {rule}")
        yield


def _move(assessment: Assessment, state: State, user: Any, text: str, **changes: Any) -> None:
    _record(assessment, Action(state.value), user, text)
    Assessment.objects.filter(pk=assessment.pk).update(state=state, **changes)
    assessment.refresh_from_db()


def _record(assessment: Assessment, action: Action, user: Any, text: str) -> None:
    if len(text) > LONGEST_TEXT:
        raise InputError(_("Shorten the text to %(most)d characters.") % {"most": LONGEST_TEXT})
    assessment.events.create(action=action, user=user, text=text.strip())
