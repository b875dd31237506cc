from django.db import models
from django.utils.translation import gettext_lazy as _
from knox.models import AbstractAuthToken


class ApiToken(AbstractAuthToken):
    """Only a hash is stored. `token_key`, the token's first characters, tells one from another."""

    name = models.CharField(_("name"), max_length=100)

    class Meta:
        ordering = ["-created"]
        permissions = [("use_admin", "Can open the admin")]  # not translated
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")

    def __str__(self) -> str:
        return self.name
