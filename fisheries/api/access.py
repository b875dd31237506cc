"""Who is calling, whether they may, and how often."""

import time
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.utils.translation import gettext_lazy as _
from knox import auth
from rest_framework import exceptions, permissions, throttling

_VERBS = {"create": "add", "partial_update": "change", "destroy": "delete"}


class TokenAuthentication(auth.TokenAuthentication):
    def authenticate_credentials(self, token: bytes) -> Any:
        if not token.isalnum():  # knox would fail on bytes that are not text
            raise exceptions.AuthenticationFailed(_("Invalid token."))
        return super().authenticate_credentials(token)

    def _cleanup_token(self, auth_token: Any) -> bool:
        """Ours have no expiry, so knox need not read the user's other tokens on every request."""
        return bool(auth_token.expiry) and super()._cleanup_token(auth_token)


class RolePermission(permissions.BasePermission):
    """An action needs the permission that its view's `needs` names, or else its model's own."""

    message = _("Your role does not allow this.")

    def has_permission(self, request: Any, view: Any) -> bool:
        model = view.queryset.model._meta
        usual = f"{model.app_label}.{_VERBS.get(view.action, 'view')}_{model.model_name}"
        return request.user.has_perm(view.needs.get(view.action, usual))


class PerMinute(throttling.BaseThrottle):
    """One counter for each user and minute. DRF's own throttle copies a list of every recent request."""

    def allow_request(self, request: Any, view: Any) -> bool:
        key = f"api-calls:{request.user.pk or request.META.get('REMOTE_ADDR')}:{int(time.time() // 60)}"
        return cache.add(key, 1, 120) or cache.incr(key) <= settings.SHOAL_API_RATE

    def wait(self) -> float:
        return 60 - time.time() % 60
