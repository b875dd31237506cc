from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from fisheries.surveys.models import LengthType

_LENGTHS = ("linf", "lm", "l50")
_OTHERS = ("k", "t0", "z", "m", "f", "e", "a", "b")


def _figure(label: Any, lowest: float, highest: float) -> Any:
    limits = [MinValueValidator(lowest), MaxValueValidator(highest)]
    return models.FloatField(label, null=True, blank=True, validators=limits)


class PublishedEstimate(models.Model):
    """What one study reports for a species. Lengths stay as printed; `estimates` gives them in cm."""

    species = models.ForeignKey(
        "surveys.Species", models.CASCADE, related_name="published_estimates", verbose_name=_("species")
    )
    citation = models.CharField(_("source"), max_length=300)
    place = models.CharField(_("place"), max_length=200, blank=True)
    period = models.CharField(_("years sampled"), max_length=50, blank=True)
    length_unit = models.CharField(_("length unit"), max_length=2, choices=[("cm", "cm"), ("mm", "mm")])
    length_type = models.CharField(_("length type"), max_length=10, choices=LengthType, blank=True)
    linf = _figure(_("asymptotic length, L∞"), 0.01, 20_000)
    k = _figure(_("growth rate, K (1/year)"), 0.005, 50)
    t0 = _figure(_("age at length zero, t0 (years)"), -20, 20)
    lm = _figure(_("length at maturity, Lm"), 0.01, 20_000)
    l50 = _figure(_("length at 50% capture, L50"), 0.01, 20_000)
    z = _figure(_("total mortality, Z (1/year)"), 0, 200)
    m = _figure(_("natural mortality, M (1/year)"), 0, 200)
    f = _figure(_("fishing mortality, F (1/year)"), 0, 200)
    e = _figure(_("exploitation ratio, E"), 0, 1)
    a = _figure(_("length-weight a (for cm and g)"), 0, 100)
    b = _figure(_("length-weight b"), 1, 5)
    notes = models.TextField(_("notes"), blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["citation", "period", "pk"]
        verbose_name = _("published estimate")
        verbose_name_plural = _("published estimates")
        constraints = [
            models.UniqueConstraint(
                name="one_record_a_study",
                fields=["species", "citation", "place", "period"],
                violation_error_message=_("This source, place and period are already recorded."),
            ),
            models.CheckConstraint(name="study_length_unit_known", condition=Q(length_unit__in=["cm", "mm"])),
        ]

    def __str__(self) -> str:
        return ", ".join(part for part in (self.citation, self.period) if part)

    def clean(self) -> None:
        if not self.estimates:
            raise ValidationError(_("Give at least one of the study's figures."))

    @property
    def estimates(self) -> dict[str, float]:
        """The figures given, under an assessment's names (`linf_cm`, `k`, …) and in its units."""
        per_cm = 10 if self.length_unit == "mm" else 1
        lengths = {f"{name}_cm": getattr(self, name) for name in _LENGTHS}
        in_cm = {name: round(value / per_cm, 9) for name, value in lengths.items() if value is not None}
        return in_cm | {name: getattr(self, name) for name in _OTHERS if getattr(self, name) is not None}
