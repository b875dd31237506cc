"""A numbered version of a stock's assessment."""

import datetime as dt
from functools import cached_property
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.db import models
from django.db.models import Exists, F, OuterRef, Prefetch, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fisheries.assessments.models.fields import ExactJSONField

if TYPE_CHECKING:
    from django.contrib.auth.models import AbstractBaseUser, AnonymousUser

    Viewer = AbstractBaseUser | AnonymousUser


class State(models.TextChoices):
    QUEUED = "queued", _("Queued")
    RUNNING = "running", _("Running")
    DRAFT = "draft", _("Draft")
    FAILED = "failed", _("Failed")
    SUBMITTED = "submitted", _("Submitted")
    PUBLISHED = "published", _("Published")
    REJECTED = "rejected", _("Sent back")
    SUPERSEDED = "superseded", _("Superseded")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class Answer(models.TextChoices):
    YES = "yes", _("Yes")
    NO = "no", _("No")
    UNCERTAIN = "uncertain", _("Uncertain")
    UNKNOWN = "unknown", _("Unknown")


UNFINISHED = (State.QUEUED, State.RUNNING)
ONCE_PUBLISHED = (State.PUBLISHED, State.SUPERSEDED, State.WITHDRAWN)
# All that may change once a version has finished: its place in review, and what is known about it.
_CHANGEABLE = frozenset(
    {"state", "out_of_date", "published_at", "published_by", "published_by_id", "self_approved"}
)


class FinishedError(RuntimeError):
    """An attempt to change a finished assessment."""


def sees_unpublished(user: "Viewer") -> bool:
    return user.has_perm("assessments.view_unpublished")  # type: ignore[union-attr]


def period_label(start: dt.date, end: dt.date) -> str:
    """Whole years as "2021" or "2019–2022", and any other period by its dates."""
    if (start.month, start.day, end.month, end.day) != (1, 1, 12, 31):
        return gettext("%(start)s to %(end)s") % {"start": start.isoformat(), "end": end.isoformat()}
    return str(start.year) if start.year == end.year else f"{start.year}–{end.year}"


class AssessmentQuerySet(models.QuerySet["Assessment"]):  # not translated
    def visible_to(self, user: "Viewer") -> "AssessmentQuerySet":
        """Every version for analysts and managers; for other users, those that were once published."""
        if sees_unpublished(user):
            return self.all()
        return self.filter(state__in=ONCE_PUBLISHED) if user.is_authenticated else self.none()

    def published(self) -> "AssessmentQuerySet":
        """The version in force for each stock and period."""
        return self.filter(state=State.PUBLISHED)

    def current(self) -> "AssessmentQuerySet":
        """One a stock: of its published versions, that whose period ends last, then the newest."""
        later = Q(period_end__gt=OuterRef("period_end")) | Q(
            period_end=OuterRef("period_end"), version__gt=OuterRef("version")
        )
        rivals = Assessment.objects.published().filter(later, stock=OuterRef("stock"))
        return self.published().filter(~Exists(rivals))

    def unfinished(self) -> "AssessmentQuerySet":
        return self.filter(state__in=UNFINISHED)

    def with_result(self) -> "AssessmentQuerySet":
        """The versions that have a result, whatever became of them in review."""
        return self.exclude(state__in=(*UNFINISHED, State.FAILED))

    def prefetch_results(self) -> "AssessmentQuerySet":
        """Load every version's `result` in one more query."""
        results = Document.objects.filter(kind=Document.Kind.RESULT)
        return self.prefetch_related(Prefetch("documents", results, to_attr="_results"))

    def update(self, **changes: Any) -> int:
        """Reach only unfinished versions, unless nothing but review fields change."""
        reopens = changes.get("state") in UNFINISHED
        rows = self if changes.keys() <= _CHANGEABLE and not reopens else self.unfinished()
        return models.QuerySet.update(rows, **changes)


class Assessment(models.Model):
    """The row is small, for lists. `snapshot`, `result` and `sections` each load on first use."""

    stock = models.ForeignKey(
        "assessments.Stock", models.PROTECT, related_name="assessments", verbose_name=_("stock")
    )
    version = models.PositiveIntegerField(_("version"))
    period_start = models.DateField(_("first day"))
    period_end = models.DateField(_("last day"))
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.QUEUED)
    note = models.CharField(_("note"), max_length=300, blank=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        related_name="assessments",
        verbose_name=_("author"),
    )
    created_at = models.DateTimeField(_("created at"), auto_now_add=True)
    rerun_of = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="reruns", verbose_name=_("repeat of")
    )

    # Empty until a worker takes the snapshot of a version that was started in bulk.
    snapshot_hash = models.CharField(_("snapshot hash"), max_length=64, blank=True)
    request = ExactJSONField(_("request"), default=dict, editable=False)  # plugins.request.Request
    plugin_versions = ExactJSONField(_("plugin versions"), default=dict, editable=False)
    simulated = models.BooleanField(_("simulated"), default=False)
    out_of_date = models.BooleanField(
        _("out of date"), default=False, help_text=_("Its data or its stock's settings have since changed.")
    )

    claimed_by = models.CharField(_("claimed by"), max_length=200, blank=True)
    heartbeat_at = models.DateTimeField(_("last heartbeat"), null=True, blank=True)
    attempts = models.PositiveSmallIntegerField(_("attempts"), default=0)
    progress = models.FloatField(_("share done"), default=0.0)
    progress_label = models.CharField(_("step"), max_length=200, blank=True)
    started_at = models.DateTimeField(_("started at"), null=True, blank=True)
    finished_at = models.DateTimeField(_("finished at"), null=True, blank=True)
    error = models.TextField(_("error"), blank=True)

    # Copies from the snapshot and the result.
    fish = models.FloatField(_("fish"), default=0)
    samples = models.PositiveIntegerField(_("samples"), default=0)
    overfishing = models.CharField(_("overfishing"), max_length=10, choices=Answer, default=Answer.UNKNOWN)
    p_overfishing = models.FloatField(_("probability of overfishing"), null=True, blank=True)
    overfished = models.CharField(_("overfished"), max_length=10, choices=Answer, default=Answer.UNKNOWN)
    p_overfished = models.FloatField(_("probability of being overfished"), null=True, blank=True)
    overfished_basis = models.CharField(_("basis of overfished"), max_length=20, blank=True)
    point_values_only = models.BooleanField(_("point values only"), default=False)
    fishing_ratio = models.FloatField(_("fishing over its target"), null=True, blank=True)
    stock_ratio = models.FloatField(_("stock over its target"), null=True, blank=True)
    headline = models.TextField(_("headline"), blank=True)
    warnings = models.PositiveIntegerField(_("warnings"), default=0)

    published_at = models.DateTimeField(_("published at"), null=True, blank=True)
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("published by"),
    )
    self_approved = models.BooleanField(_("approved by its author"), default=False)

    objects = AssessmentQuerySet.as_manager()

    class Meta:
        ordering = ["stock_id", "-version"]
        verbose_name = _("assessment")
        verbose_name_plural = _("assessments")
        permissions = [  # not translated
            ("view_unpublished", "Can view assessments that were never published"),
            ("review_assessment", "Can publish, send back and withdraw assessments"),
        ]
        indexes = [models.Index(name="assessment_by_state", fields=["state", "stock", "period_end"])]
        constraints = [
            models.UniqueConstraint(name="one_version_a_number", fields=["stock", "version"]),
            models.UniqueConstraint(
                name="one_published_version_a_period",
                fields=["stock", "period_start", "period_end"],
                condition=Q(state="published"),
            ),
            models.CheckConstraint(name="period_in_order", condition=Q(period_start__lte=F("period_end"))),
            models.CheckConstraint(name="assessment_state_known", condition=Q(state__in=State.values)),
        ]

    def __str__(self) -> str:
        return gettext("%(stock)s, %(period)s, version %(version)d") % {
            "stock": self.stock,
            "period": self.period,
            "version": self.version,
        }

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            self._refuse_change_if_finished(kwargs.get("update_fields"))
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("assessments:version", args=[self.stock_id, self.version])

    def _refuse_change_if_finished(self, only: Any) -> None:
        stored: Any = Assessment.objects.filter(pk=self.pk).exclude(state__in=UNFINISHED).values().first()
        if stored is None:
            return
        saved = [name for name in stored if only is None or {name, name.removesuffix("_id")} & set(only)]
        changed = {name for name in saved if getattr(self, name) != stored[name]}
        if changed - _CHANGEABLE or ("state" in changed and not self.is_finished):
            raise FinishedError("A finished assessment never changes. Run a new version.")  # not translated

    @property
    def period(self) -> str:
        return period_label(self.period_start, self.period_end)

    @property
    def is_finished(self) -> bool:
        return self.state not in UNFINISHED

    @property
    def has_result(self) -> bool:
        return self.is_finished and self.state != State.FAILED

    @cached_property
    def snapshot(self) -> dict[str, Any]:
        """The stored input, for `Snapshot.from_json`. Its "stock" holds the reference points used."""
        return self._document(Document.Kind.SNAPSHOT) or {}

    @cached_property
    def result(self) -> dict[str, Any] | None:
        """The `shoal.assessment/1` object, or None while there is none."""
        if hasattr(self, "_results"):
            return self._results[0].content if self._results else None
        return self._document(Document.Kind.RESULT)

    @cached_property
    def sections(self) -> list[dict[str, Any]]:
        """The figures and tables, each item for `plugins.exhibits.Section.stored`."""
        return self._document(Document.Kind.SECTIONS) or []

    def refresh_from_db(self, *args: Any, **kwargs: Any) -> None:
        super().refresh_from_db(*args, **kwargs)
        for name in ("snapshot", "result", "sections", "_results"):
            self.__dict__.pop(name, None)

    def _document(self, kind: str) -> Any:
        return self.documents.filter(kind=kind).values_list("content", flat=True).first()


class Document(models.Model):
    """One large part of an assessment. It is written once; the database refuses to update it."""

    class Kind(models.TextChoices):
        SNAPSHOT = "snapshot", _("Snapshot")
        RESULT = "result", _("Result")
        SECTIONS = "sections", _("Figures and tables")

    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="documents", db_index=False)
    kind = models.CharField(max_length=10, choices=Kind)
    content = ExactJSONField(editable=False)

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="one_document_a_kind", fields=["assessment", "kind"])]

    def __str__(self) -> str:
        return f"{self.kind} of assessment {self.assessment_id}"  # not translated
