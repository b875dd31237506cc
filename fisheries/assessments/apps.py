from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AssessmentsConfig(AppConfig):
    name = "fisheries.assessments"
    verbose_name = _("Assessments")

    def ready(self) -> None:
        import_module("fisheries.assessments.signals")
