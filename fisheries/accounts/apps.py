from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.translation import gettext_lazy as _

from fisheries.accounts.roles import ROLES


class AccountsConfig(AppConfig):
    name = "fisheries.accounts"
    verbose_name = _("Accounts")

    def ready(self) -> None:
        from fisheries.backup.copies import copy_before_migrating

        pre_migrate.connect(copy_before_migrating, sender=self)  # each app is told once, so one listens
        post_migrate.connect(_create_groups, sender=self)


def _create_groups(using: str, **_: Any) -> None:
    from django.contrib.auth.models import Group
    from django.db import connections

    if Group._meta.db_table in connections[using].introspection.table_names():
        for role in ROLES:
            Group.objects.using(using).get_or_create(name=role)
