"""Makes users and tokens."""

import secrets

from django.contrib.auth.models import Group, User
from django.db import transaction

from fisheries.accounts.models import ApiToken
from fisheries.accounts.roles import ROLES


@transaction.atomic
def create_user(username: str, *roles: str, password: str | None = None) -> User:
    user = User.objects.create_user(username, password=password)
    user.groups.set([Group.objects.get(name=role) for role in roles])
    return user


def create_token(user: User, name: str) -> str:
    """Give a new token's text, which is not stored and cannot be shown again."""
    _row, token = ApiToken.objects.create(user=user, name=name)
    return token


@transaction.atomic
def demo_users() -> tuple[dict[str, User], dict[str, str]]:
    """The user named for each role, and the random passwords of those that had to be made."""
    users = User.objects.in_bulk(list(ROLES), field_name="username")
    passwords = {role: secrets.token_hex(8) for role in ROLES if role not in users}
    users |= {role: create_user(role, role, password=password) for role, password in passwords.items()}
    return users, passwords
