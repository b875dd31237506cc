"""The permission check of a page."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import permission_required


def needs(permission: str) -> Callable[[Any], Any]:
    """Refuse with 403 a user who lacks `permission`, such as "surveys.view_survey"."""
    return permission_required(permission, raise_exception=True)
