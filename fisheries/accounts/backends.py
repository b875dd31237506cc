"""Answers `user.has_perm` from the table of roles."""

from typing import Any

from django.contrib.auth.backends import ModelBackend

from fisheries.accounts.roles import ADMIN, PERMISSIONS


def roles_of(user: Any) -> frozenset[str]:
    """The user's roles, read once for each user object. A superuser is an admin."""
    if not user.is_active:
        return frozenset()
    if not hasattr(user, "_roles"):
        names = {*user.groups.values_list("name", flat=True), *([ADMIN] if user.is_superuser else [])}
        user._roles = frozenset(names & PERMISSIONS.keys())
    return user._roles


class RoleBackend(ModelBackend):
    """Permissions stored in the database count for nothing, so no copy of the table can drift."""

    def get_user_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        return set()

    def get_group_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        return {name for role in roles_of(user_obj) for name in PERMISSIONS[role]}

    def has_perm(self, user_obj: Any, perm: str, obj: Any = None) -> bool:
        return any(role == ADMIN or perm in PERMISSIONS[role] for role in roles_of(user_obj))

    def has_module_perms(self, user_obj: Any, app_label: str) -> bool:
        return ADMIN in roles_of(user_obj) or super().has_module_perms(user_obj, app_label)
