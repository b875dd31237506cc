from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fisheries.assessments.models.assessment import Assessment


class ReviewEvent(models.Model):
    """One step or comment in the review of a version."""

    class Action(models.TextChoices):
        SUBMITTED = "submitted", _("Submitted")
        COMMENTED = "commented", _("Comment")
        PUBLISHED = "published", _("Published")
        REJECTED = "rejected", _("Sent back")
        SUPERSEDED = "superseded", _("Superseded")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    assessment = models.ForeignKey(
        Assessment, models.CASCADE, related_name="events", verbose_name=_("assessment")
    )
    action = models.CharField(_("action"), max_length=10, choices=Action)
    text = models.TextField(_("comment or reason"), blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("by"))
    created_at = models.DateTimeField(_("at"), auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("review event")
        verbose_name_plural = _("review events")
        constraints = [
            models.CheckConstraint(
                name="review_reason_given",
                condition=~Q(action__in=["commented", "rejected", "withdrawn"], text=""),
            )
        ]

    def __str__(self) -> str:
        return str(self.get_action_display())
