"""Imported files, and what was made of them."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fisheries.surveys.models.access import ALL_SITES
from fisheries.surveys.models.choices import one_of, rule


class ImportFile(models.Model):
    """A file's bytes, kept apart from its batches so that listing them never loads it."""

    sha256 = models.CharField(primary_key=True, max_length=64)
    size = models.PositiveBigIntegerField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256


class BatchQuerySet(models.QuerySet["ImportBatch"]):
    def visible_to(self, user: Any) -> "BatchQuerySet":
        """A file may hold any site's data, so those tied to their own sites see only their own files."""
        if not user.has_perm("surveys.view_importbatch"):
            return self.none()
        return self.all() if user.has_perm(ALL_SITES) else self.filter(created_by=user.pk)


class ImportBatch(models.Model):
    """One import. It stands as the history of the rows that it made, and is undone as a whole."""

    class State(models.TextChoices):
        PENDING = "pending", _("Not yet confirmed")
        IMPORTED = "imported", _("Imported")
        UNDONE = "undone", _("Undone")

    file = models.ForeignKey(ImportFile, models.PROTECT, related_name="batches")
    file_name = models.CharField(_("file"), max_length=255)
    # The sheet and species taken, where a file holds several.
    part = models.CharField(max_length=500, blank=True)
    # A digest of the headers, by which the next file of the same shape finds this mapping.
    layout = models.CharField(max_length=64, blank=True, db_index=True)
    mapping = models.JSONField(_("mapping"), default=dict, blank=True)
    data = models.JSONField(_("summary"), default=dict, blank=True)
    findings = models.JSONField(_("findings"), default=list, blank=True)
    state = models.CharField(_("state"), max_length=8, choices=State, default=State.PENDING)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="imports", null=True, blank=True
    )
    created_at = models.DateTimeField(_("uploaded"), auto_now_add=True)
    imported_at = models.DateTimeField(_("imported"), null=True, blank=True)
    undone_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", null=True, blank=True
    )
    undone_at = models.DateTimeField(_("undone"), null=True, blank=True)

    objects = BatchQuerySet.as_manager()

    class Meta:
        verbose_name = _("import")
        verbose_name_plural = _("imports")
        ordering = ["-id"]
        constraints = [
            rule("import_state", one_of("state", ["pending", "imported", "undone"]), _("Unknown state.")),
            models.UniqueConstraint(
                fields=["file", "part"], condition=Q(state="imported"), name="import_once"
            ),
        ]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("surveys:import-detail", args=[self.pk])
