"""The code lists: species, gears and sites."""

import unicodedata
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Max, Q
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from fisheries.surveys.models.access import AtSitesQuerySet
from fisheries.surveys.models.choices import one_of, positive, rule, within


def name_key(name: str) -> str:
    """The form in which names are compared: case and spacing do not make a new species or site."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _validate_aliases(aliases: Any) -> None:
    if not (isinstance(aliases, list) and all(isinstance(alias, str) and alias.strip() for alias in aliases)):
        raise ValidationError(_("Give the other names as a list of texts."))


class Named(models.Model):
    """A list entry that files may call by its name, its code or an alias."""

    name = models.CharField(_("name"), max_length=200)
    key = models.CharField(max_length=400, unique=True, editable=False)
    code = models.CharField(_("code"), max_length=20, blank=True, help_text=_("An FAO code, or your own."))
    aliases = models.JSONField(_("other names"), default=list, blank=True, validators=[_validate_aliases])
    history = HistoricalRecords(inherit=True, excluded_fields=["key"])

    class Meta:
        abstract = True
        ordering = ["key"]
        constraints = [
            rule("%(class)s_has_name", ~Q(name=""), _("Give a name.")),
            models.UniqueConstraint(
                fields=["code"],
                condition=~Q(code=""),
                name="%(class)s_code_once",
                violation_error_message=_("Another entry has this code."),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.name = " ".join(self.name.split())
        self.key = name_key(self.name)
        super().save(*args, **kwargs)

    def clean(self) -> None:
        if type(self)._default_manager.filter(key=name_key(self.name)).exclude(pk=self.pk).exists():
            raise ValidationError({"name": _("This name is already in the list.")})

    @property
    def revision(self) -> int:
        """Rises with each change, as a survey's does. It is the number of the latest entry in the history."""
        return self.history.aggregate(last=Max("history_id"))["last"] or 0


class Species(Named):
    common_name = models.CharField(_("common name"), max_length=200, blank=True)
    family = models.CharField(_("family"), max_length=100, blank=True)
    max_length_cm = models.FloatField(
        _("greatest credible length (cm)"), null=True, blank=True, help_text=_("Longer fish are queried.")
    )
    in_use = models.BooleanField(
        _("in use"), default=True, help_text=_("Offered in forms. Species from FAO's list start unticked.")
    )

    class Meta(Named.Meta):
        verbose_name = _("species")
        verbose_name_plural = _("species")
        constraints = [
            *Named.Meta.constraints,
            rule("species_max_length", positive("max_length_cm"), _("The length must be above zero.")),
        ]


class Gear(Named):
    is_gillnet = models.BooleanField(
        _("gillnet"), default=False, help_text=_("Gillnets miss both small and large fish.")
    )

    class Meta(Named.Meta):
        verbose_name = _("gear")
        verbose_name_plural = _("gears")


class SiteQuerySet(AtSitesQuerySet["Site"]):  # not translated
    enumerators_path = "enumerators"


class Site(Named):
    class Environment(models.TextChoices):
        INLAND = "inland", _("Inland")
        MARINE = "marine", _("Marine")

    water_body = models.CharField(_("water body"), max_length=200, blank=True)
    region = models.CharField(_("region"), max_length=200, blank=True)
    environment = models.CharField(_("inland or marine"), max_length=6, choices=Environment, blank=True)
    latitude = models.FloatField(_("latitude"), null=True, blank=True)
    longitude = models.FloatField(_("longitude"), null=True, blank=True)
    enumerators = models.ManyToManyField(
        settings.AUTH_USER_MODEL, verbose_name=_("enumerators"), related_name="sites", blank=True
    )
    _history_m2m_fields = [enumerators]

    objects = SiteQuerySet.as_manager()

    class Meta(Named.Meta):
        verbose_name = _("site")
        verbose_name_plural = _("sites")
        permissions = [("all_sites", "Can work at every site")]  # not translated
        constraints = [
            *Named.Meta.constraints,
            rule("site_environment", one_of("environment", ["", "inland", "marine"]), _("Unknown setting.")),
            rule(
                "site_position",
                within("latitude", -90, 90) & within("longitude", -180, 180),
                _("Latitude runs from −90 to 90, and longitude from −180 to 180."),
            ),
        ]
