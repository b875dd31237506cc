"""What a user may write. `None` stands for the system itself, as in a command, and may do anything."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from fisheries.surveys.models import Site, Survey
from fisheries.surveys.models.access import ALL_SITES


def may(user: Any, permission: str) -> bool:
    return user is None or user.has_perm(f"surveys.{permission}")


def require(user: Any, permission: str) -> None:
    if not may(user, permission):
        raise PermissionDenied(_("Your role does not allow this. Ask an administrator."))


def require_sites(user: Any, *site_ids: int) -> None:
    if user is None or user.has_perm(ALL_SITES):
        return
    if Site.objects.filter(pk__in=site_ids).exclude(enumerators=user.pk).exists():
        raise PermissionDenied(_("This is not one of your sites. Ask an analyst to add you to it."))


def may_edit(user: Any, survey: Survey) -> bool:
    """Whether the survey's state lets this user change it or its fish."""
    return survey.state != Survey.State.ACCEPTED or may(user, "accept_survey")


def require_editable(user: Any, survey: Survey) -> None:
    require_sites(user, survey.site_id)
    if not may_edit(user, survey):
        raise PermissionDenied(_("This survey has been accepted. Ask an analyst to reopen it."))
