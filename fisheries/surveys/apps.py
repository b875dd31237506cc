from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class SurveysConfig(AppConfig):
    name = "fisheries.surveys"
    verbose_name = _("Survey data")
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        from fisheries.surveys import signals  # noqa: F401
