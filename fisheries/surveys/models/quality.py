"""The review queue."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fisheries.surveys.models.access import AtSitesQuerySet
from fisheries.surveys.models.choices import one_of, rule
from fisheries.surveys.models.fish import LengthTally, Specimen


class FlagQuerySet(AtSitesQuerySet["QualityFlag"]):
    enumerators_path = "survey__site__enumerators"


class QualityFlag(models.Model):
    """A doubt about a specimen, a tally or (with neither) a whole survey, and what an analyst decided."""

    class Kind(models.TextChoices):
        IMPOSSIBLE_LENGTH = "impossible-length", _("Impossible length")
        LENGTH_WEIGHT = "length-weight", _("Weight does not fit length")
        SLIPPED_UNIT = "slipped-unit", _("Slipped unit")
        FUTURE_DATE = "future-date", _("Date in the future")
        DUPLICATE = "duplicate", _("Duplicate")
        UNUSUAL = "unusual", _("Unusual value")
        HEAPING = "heaping", _("Heaping on round numbers")

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        ACCEPTED = "accepted", _("Accepted")
        CORRECTED = "corrected", _("Corrected")
        EXCLUDED = "excluded", _("Excluded")

    survey = models.ForeignKey("surveys.Survey", models.CASCADE, related_name="flags")
    specimen = models.ForeignKey(
        "surveys.Specimen", models.CASCADE, related_name="flags", null=True, blank=True
    )
    tally = models.ForeignKey(
        "surveys.LengthTally", models.CASCADE, related_name="flags", null=True, blank=True
    )
    species = models.ForeignKey("surveys.Species", models.CASCADE, related_name="+", null=True, blank=True)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    message = models.TextField(_("message"))
    # Until it is settled, a serious doubt keeps its fish, or its survey, out of assessments.
    serious = models.BooleanField(default=False)
    # What the recorder said when the value was queried on entry.
    remark = models.CharField(max_length=200, blank=True)
    # Field values that would settle the doubt, such as {"length": 18.5}.
    suggestion = models.JSONField(default=dict, blank=True)
    state = models.CharField(_("state"), max_length=9, choices=State, default=State.OPEN)
    reason = models.CharField(_("reason"), max_length=500, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    resolved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", null=True, blank=True
    )
    resolved_at = models.DateTimeField(null=True, blank=True)

    objects = FlagQuerySet.as_manager()

    class Meta:
        verbose_name = _("quality query")
        verbose_name_plural = _("quality queries")
        ordering = ["id"]
        indexes = [models.Index(fields=["state", "survey"], name="flag_state_survey")]
        constraints = [
            rule(
                "flag_state",
                one_of("state", ["open", "accepted", "corrected", "excluded"]),
                _("Unknown state."),
            ),
            rule("flag_has_reason", Q(state="open") | ~Q(reason=""), _("Give a reason for the decision.")),
        ]

    def __str__(self) -> str:
        return self.message

    def get_absolute_url(self) -> str:
        return reverse("surveys:quality-query", args=[self.pk])

    @property
    def fish(self) -> "Specimen | LengthTally | None":
        return self.specimen or self.tally
