"""The permissions that services and pages both check."""

from typing import Any

from django.core.exceptions import PermissionDenied

RUN = "assessments.add_assessment"
REVIEW = "assessments.review_assessment"
COMMENT = "assessments.add_reviewevent"
SEE_UNPUBLISHED = "assessments.view_unpublished"
SET_REFERENCE_POINTS = "assessments.set_reference_points"


def require(user: Any, permission: str, message: str) -> None:
    if not user.has_perm(permission):
        raise PermissionDenied(message)
