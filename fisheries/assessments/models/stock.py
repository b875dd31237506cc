"""A stock, and what is stated about it apart from its fish."""

from typing import TYPE_CHECKING, Any

import pydantic
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Exists, F, OuterRef, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from fisheries.assessments.models.assessment import Assessment, sees_unpublished
from fisheries.assessments.models.fields import ExactJSONField
from fisheries.surveys.models import LengthType
from plugins import registry
from plugins.findings import InputError
from plugins.formatting import unit_name
from plugins.stock import ReferencePoints, Rules, Supplied

if TYPE_CHECKING:
    from fisheries.assessments.models.assessment import Viewer

_DEFAULT = ReferencePoints()
REFERENCE_POINT_FIELDS = tuple(ReferencePoints.model_fields)


class FishingPoint(models.TextChoices):
    F_OVER_M = "f_over_m", _("F as a multiple of M")
    F_01 = "f_01", _("F0.1")
    F_MAX = "f_max", _("Fmax")
    E_01 = "e_01", _("E0.1")
    E_05 = "e_05", _("E0.5")
    E_MAX = "e_max", _("Emax")
    F_SPR40 = "f_spr40", _("F at 40% spawning potential")
    F_SPR20 = "f_spr20", _("F at 20% spawning potential")


class StockQuerySet(models.QuerySet["Stock"]):  # not translated
    def visible_to(self, user: "Viewer") -> "StockQuerySet":
        """Every stock for analysts and managers; for others, those with a version that they may read."""
        if sees_unpublished(user):
            return self.all()
        return self.filter(Exists(Assessment.objects.visible_to(user).filter(stock=OuterRef("pk"))))


class Stock(models.Model):
    """The fish of one species at a set of sites, assessed and managed as one."""

    name = models.CharField(_("name"), max_length=200, unique=True)
    species = models.ForeignKey(
        "surveys.Species", models.PROTECT, related_name="stocks", verbose_name=_("species")
    )
    sites = models.ManyToManyField("surveys.Site", related_name="stocks", verbose_name=_("sites"))
    region = models.CharField(_("region"), max_length=200, blank=True, db_index=True)
    inland = models.BooleanField(
        _("inland"), default=False, help_text=_("SDG indicator 14.4.1 leaves inland stocks out.")
    )
    length_type = models.CharField(
        _("length type"),
        max_length=10,
        choices=LengthType,
        default=LengthType.TOTAL,
        help_text=_("Fish measured in another way need a length conversion."),
    )
    temperature_c = models.FloatField(
        _("mean water temperature (°C)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(-2), MaxValueValidator(45)],
        help_text=_("Leave empty to use the temperatures that the surveys recorded."),
    )
    simulated = models.BooleanField(
        _("simulated"), default=False, help_text=_("Marks every result as made from simulated data.")
    )
    notes = models.TextField(_("notes"), blank=True)

    fishing_target = models.CharField(
        _("fishing target"),
        max_length=10,
        choices=FishingPoint,
        default=_DEFAULT.fishing_target,
        help_text=_("Fishing above this point is overfishing."),
    )
    target_f_over_m = models.FloatField(
        _("target F/M"),
        default=_DEFAULT.target_f_over_m,
        help_text=_("Used when the target is a multiple of M. Gulland's rule is 1; Patterson's is 0.5."),
    )
    fishing_limit = models.CharField(
        _("fishing limit"), max_length=10, choices=FishingPoint, default=_DEFAULT.fishing_limit
    )
    limit_f_over_m = models.FloatField(
        _("limit F/M"),
        default=_DEFAULT.limit_f_over_m,
        help_text=_("Used when the limit is a multiple of M. Patterson's is 0.67."),
    )
    spr_target = models.FloatField(
        _("spawning potential target"),
        default=_DEFAULT.spr_target,
        help_text=_("A share of the unfished level, such as 0.4."),
    )
    spr_limit = models.FloatField(
        _("spawning potential limit"),
        default=_DEFAULT.spr_limit,
        help_text=_("Below this share the stock is overfished."),
    )
    b_over_bmsy_limit = models.FloatField(
        _("limit B/Bmsy"),
        default=_DEFAULT.b_over_bmsy_limit,
        help_text=_("Replaces the spawning potential limit where catch and effort give a sound fit."),
    )

    minimum_length_cm = models.FloatField(
        _("legal minimum length (cm)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0.1), MaxValueValidator(2000)],
    )
    closed_months = models.JSONField(_("closed months"), default=list, blank=True)

    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))
    objects = StockQuerySet.as_manager()

    class Meta:
        ordering = ["name"]
        verbose_name = _("stock")
        verbose_name_plural = _("stocks")
        permissions = [("set_reference_points", "Can set a stock's reference points")]  # not translated
        constraints = [
            models.CheckConstraint(
                name="stock_spr_points_in_order",
                condition=Q(spr_limit__gt=0, spr_limit__lte=F("spr_target"), spr_target__lt=1),
                violation_error_message=_(
                    "Spawning potential lies between 0 and 1, with the limit at or below the target."
                ),
            ),
            models.CheckConstraint(
                name="stock_ratios_above_zero",
                condition=Q(target_f_over_m__gt=0, limit_f_over_m__gt=0, b_over_bmsy_limit__gt=0),
                violation_error_message=_("F/M and B/Bmsy must be above zero."),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("assessments:stock", args=[self.pk])

    @property
    def revision(self) -> str:
        """Differs after every save, so that an edit made from an older view can be refused."""
        history = Stock.history.filter(id=self.pk).order_by("-history_id")
        latest = history.values_list("history_id", "history_date").first()
        return f"{latest[0]}@{latest[1].isoformat()}" if latest else ""

    @property
    def reference_points(self) -> ReferencePoints:
        return ReferencePoints(**{name: getattr(self, name) for name in REFERENCE_POINT_FIELDS})

    @property
    def rules(self) -> Rules:
        return Rules(minimum_length_cm=self.minimum_length_cm, closed_months=self.closed_months or ())

    def clean(self) -> None:
        try:
            _checked = self.reference_points, self.rules
        except pydantic.ValidationError as error:
            raise ValidationError([self._explain(problem) for problem in error.errors()]) from None

    def _explain(self, problem: Any) -> str:
        message = problem["msg"].removeprefix("Value error, ")  # not translated
        if not problem["loc"]:
            return message
        field: Any = self._meta.get_field(problem["loc"][0])
        return gettext("Check the %(field)s: %(problem)s.") % {
            "field": field.verbose_name,
            "problem": message.lower(),
        }


class LengthConversion(models.Model):
    """The stock's own length = intercept_cm + slope × a length of another type."""

    stock = models.ForeignKey(Stock, models.CASCADE, related_name="conversions", verbose_name=_("stock"))
    from_type = models.CharField(_("measured as"), max_length=10, choices=LengthType)
    to_type = models.CharField(_("converted to"), max_length=10, choices=LengthType)
    intercept_cm = models.FloatField(
        _("intercept (cm)"), default=0.0, validators=[MinValueValidator(-100), MaxValueValidator(100)]
    )
    slope = models.FloatField(_("slope"), validators=[MinValueValidator(0.05), MaxValueValidator(20)])
    source = models.CharField(_("source"), max_length=300)

    history = HistoricalRecords()

    class Meta:
        ordering = ["from_type"]
        verbose_name = _("length conversion")
        verbose_name_plural = _("length conversions")
        constraints = [
            models.UniqueConstraint(name="one_conversion_a_pair", fields=["stock", "from_type", "to_type"]),
            models.CheckConstraint(name="conversion_slope_above_zero", condition=Q(slope__gt=0)),
            models.CheckConstraint(
                name="conversion_between_two_types",
                condition=~Q(from_type=F("to_type")),
                violation_error_message=_("A conversion goes from one length type to another."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.to_type} = {self.intercept_cm:g} + {self.slope:g} × {self.from_type} (cm)"


class LifeHistoryValue(models.Model):
    """An estimate that every assessment of the stock takes as given, such as Lm or the oldest age."""

    stock = models.ForeignKey(Stock, models.CASCADE, related_name="life_history", verbose_name=_("stock"))
    name = models.CharField(_("estimate"), max_length=100)
    value = models.FloatField(_("value"))
    log_sd = models.FloatField(
        _("error (log SD)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0.001), MaxValueValidator(3)],
        help_text=_("0.2 is about ±20%. Leave empty to take the value as exact."),
    )
    source = models.CharField(_("source"), max_length=300)

    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]
        verbose_name = _("life-history value")
        verbose_name_plural = _("life-history values")
        constraints = [models.UniqueConstraint(name="one_value_an_estimate", fields=["stock", "name"])]

    def __str__(self) -> str:
        return f"{self.name} = {self.value:g}"

    @property
    def in_words(self) -> str:
        quantity = registry.load().quantities.get(self.name)
        if quantity is None:  # its plugin is no longer installed
            return str(self)
        return f"{quantity.label} = {self.value:g} {unit_name(quantity.unit)}".rstrip()

    def clean(self) -> None:
        if not self.name or self.value is None:
            return
        try:
            registry.load().check_supplied({self.name: Supplied(value=self.value)})
        except InputError as error:
            raise ValidationError(str(error)) from None


class StockTable(models.Model):
    """Data that a plugin asks for in a TableSpec, such as tag returns, with the file that it came from."""

    stock = models.ForeignKey(Stock, models.CASCADE, related_name="tables", verbose_name=_("stock"))
    name = models.CharField(_("table"), max_length=100)
    rows = models.PositiveIntegerField(_("rows"))
    findings = models.JSONField(_("findings"), default=list, editable=False)
    file_name = models.CharField(_("file name"), max_length=255)
    imported_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("imported by")
    )
    imported_at = models.DateTimeField(_("imported at"), auto_now_add=True)
    data = ExactJSONField(editable=False)  # as a snapshot stores a table
    original = models.BinaryField()

    class Meta:
        ordering = ["name"]
        verbose_name = _("stock table")
        verbose_name_plural = _("stock tables")
        constraints = [models.UniqueConstraint(name="one_table_a_name", fields=["stock", "name"])]

    def __str__(self) -> str:
        return self.name
