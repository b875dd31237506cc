"""What was landed, and the effort that it took."""

import datetime as dt

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from fisheries.surveys.models.access import AtSitesQuerySet
from fisheries.surveys.models.choices import LARGEST, exclusion_has_reason, one_of, positive, rule, within


class LandingQuerySet(AtSitesQuerySet["Landing"]):  # not translated
    pass


class Landing(models.Model):
    """A full total for a period, or one sampled day to be raised to its month. No gear means all gears."""

    class Kind(models.TextChoices):
        TOTAL = "total", _("Full total")
        SAMPLED = "sampled", _("Sampled day")

    site = models.ForeignKey("surveys.Site", models.PROTECT, verbose_name=_("site"), related_name="landings")
    species = models.ForeignKey(
        "surveys.Species", models.PROTECT, verbose_name=_("species"), related_name="landings", db_index=False
    )
    gear = models.ForeignKey(
        "surveys.Gear", models.PROTECT, verbose_name=_("gear"), related_name="landings", null=True, blank=True
    )
    kind = models.CharField(_("kind"), max_length=7, choices=Kind, default=Kind.TOTAL)
    start = models.DateField(_("first day"))
    end = models.DateField(_("last day"))
    catch_kg = models.FloatField(_("catch (kg)"), null=True, blank=True)
    effort = models.FloatField(_("effort"), null=True, blank=True)
    effort_unit = models.CharField(_("unit of effort"), max_length=50, blank=True)
    fishing_days = models.FloatField(_("fishing days in the month"), null=True, blank=True)
    simulated = models.BooleanField(_("simulated"), default=False)
    excluded = models.BooleanField(_("excluded"), default=False)
    exclusion_reason = models.CharField(_("reason for excluding"), max_length=500, blank=True)
    batch = models.ForeignKey(
        "surveys.ImportBatch", models.PROTECT, related_name="landings", null=True, blank=True, editable=False
    )
    source_row = models.PositiveIntegerField(_("row in the imported file"), null=True, editable=False)
    revision = models.PositiveIntegerField(default=1, editable=False)
    history = HistoricalRecords(
        excluded_fields=["revision"], history_change_reason_field=models.TextField(null=True)
    )

    objects = LandingQuerySet.as_manager()

    class Meta:
        verbose_name = _("landing")
        verbose_name_plural = _("landings")
        ordering = ["-start", "-id"]
        indexes = [models.Index(fields=["species", "site", "start"], name="landing_species_site_start")]
        constraints = [
            rule("landing_kind", one_of("kind", ["total", "sampled"]), _("Unknown kind of record.")),
            rule("landing_period", Q(end__gte=F("start")), _("The last day is before the first.")),
            rule("landing_catch", within("catch_kg", 0, LARGEST), _("A catch cannot be negative.")),
            rule("landing_effort", within("effort", 0, LARGEST), _("Effort cannot be negative.")),
            rule(
                "landing_has_figure",
                Q(catch_kg__isnull=False) | Q(effort__isnull=False),
                _("Give the catch (0 if nothing was landed), the effort, or both."),
            ),
            rule(
                "landing_fishing_days", positive("fishing_days", 31), _("A month has 1 to 31 fishing days.")
            ),
            rule(
                "landing_sampled_day",
                Q(kind="total") | Q(end=F("start"), fishing_days__isnull=False, catch_kg__isnull=False),
                _("A sampled day is one day, with its catch and the number of fishing days in its month."),
            ),
            exclusion_has_reason("landing_exclusion_has_reason"),
        ]

    def __str__(self) -> str:
        return f"{self.species}, {self.site}, {self.period}"

    def get_absolute_url(self) -> str:
        return reverse("surveys:landing-edit", args=[self.pk])

    @property
    def period(self) -> str:
        """A year, a month or a day by its name; any other period by its first and last days."""
        start, after = self.start, self.end + dt.timedelta(1)
        if start.day == after.day == 1:
            months = (after.year - start.year) * 12 + after.month - start.month
            if months == 1 or (months, start.month) == (12, 1):
                return date_format(start, "M Y" if months == 1 else "Y")
        return " – ".join(date_format(day, "j M Y") for day in sorted({start, self.end}))
