"""A visit to a landing site."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from fisheries.surveys.models.access import AtSitesQuerySet
from fisheries.surveys.models.choices import one_of, positive, rule, within


class SurveyQuerySet(AtSitesQuerySet["Survey"]):  # not translated
    pass


class Survey(models.Model):
    """One site, date and gear. Its fish enter assessments once it is accepted.

    `revision` rises with every change to the survey or its fish, so that an edit or an acceptance made
    from an older view can be refused.
    """

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Submitted")
        ACCEPTED = "accepted", _("Accepted")

    site = models.ForeignKey(
        "surveys.Site", models.PROTECT, verbose_name=_("site"), related_name="surveys", db_index=False
    )
    date = models.DateField(_("date"))
    gear = models.ForeignKey(
        "surveys.Gear", models.PROTECT, verbose_name=_("gear"), related_name="surveys", null=True, blank=True
    )
    mesh_cm = models.FloatField(_("mesh (cm)"), null=True, blank=True)
    temperature_c = models.FloatField(_("water temperature (°C)"), null=True, blank=True)
    recorder = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        verbose_name=_("recorder"),
        related_name="surveys",
        null=True,
        blank=True,
    )
    recorder_name = models.CharField(_("measured by"), max_length=200, blank=True)
    label = models.CharField(_("haul or sample number"), max_length=200, blank=True)
    notes = models.TextField(_("notes"), blank=True, max_length=2000)
    state = models.CharField(_("state"), max_length=9, choices=State, default=State.DRAFT)
    simulated = models.BooleanField(_("simulated"), default=False)
    batch = models.ForeignKey(
        "surveys.ImportBatch", models.PROTECT, related_name="surveys", null=True, blank=True, editable=False
    )
    revision = models.PositiveIntegerField(default=1, editable=False)
    history = HistoricalRecords(
        excluded_fields=["revision"], history_change_reason_field=models.TextField(null=True)
    )

    objects = SurveyQuerySet.as_manager()

    class Meta:
        permissions = [  # not translated
            ("accept_survey", "Can accept a survey, and change an accepted one"),
        ]
        verbose_name = _("survey")
        verbose_name_plural = _("surveys")
        ordering = ["-date", "-id"]
        indexes = [
            models.Index(fields=["site", "date"], name="survey_site_date"),
            models.Index(fields=["date", "id"], name="survey_date"),
            models.Index(fields=["state", "date"], name="survey_state_date"),
        ]
        constraints = [
            rule("survey_state", one_of("state", ["draft", "submitted", "accepted"]), _("Unknown state.")),
            rule("survey_mesh", positive("mesh_cm", 500), _("Give the mesh in cm, above 0 and up to 500.")),
            rule(
                "survey_temperature",
                within("temperature_c", -2, 45),
                _("Give the water temperature in °C, from −2 to 45."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.site}, {self.date}"

    def get_absolute_url(self) -> str:
        return reverse("surveys:survey-detail", args=[self.pk])


class EntryReceipt(models.Model):
    """Proof that an entry sent from a device was applied, so that sending it again does nothing."""

    id = models.UUIDField(primary_key=True)
    survey = models.ForeignKey(Survey, models.CASCADE, related_name="receipts")
    specimen_number = models.BigIntegerField(null=True)  # not a key: the receipt outlives the fish
    received_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.id)
