"""Makes users and tokens."""

from django.contrib.auth.models import Group, User
from django.db import transaction

from fisheries.accounts.models import ApiToken


@transaction.atomic
def create_user(username: str, *roles: str, password: str | None = None) -> User:
    user = User.objects.create_user(username, password=password)
    user.groups.set([Group.objects.get(name=role) for role in roles])
    return user


def create_token(user: User, name: str) -> str:
    """Give a new token's text, which is not stored and cannot be shown again."""
    _row, token = ApiToken.objects.create(user=user, name=name)
    return token
