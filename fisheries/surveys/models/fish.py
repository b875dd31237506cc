"""Measured fish, one by one or tallied by class. There may be millions, so rows and indexes are few."""

from typing import Any

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from fisheries.surveys.models.access import AtSitesQuerySet
from fisheries.surveys.models.choices import (
    GRAMS_IN_A_UNIT,
    LARGEST,
    UNITS_IN_A_CM,
    LengthType,
    LengthUnit,
    Maturity,
    Sex,
    WeightUnit,
    exclusion_has_reason,
    one_of,
    positive,
    rule,
    within,
)

# Stored in English, since it tells a held fish from an excluded one.
HELD = gettext_noop("Held until its quality query is settled")


class FishQuerySet(AtSitesQuerySet[Any]):
    enumerators_path = "survey__site__enumerators"

    def usable(self) -> "FishQuerySet":
        """What an assessment may read: rows of accepted surveys that are not excluded."""
        return self.filter(survey__state="accepted", excluded=False)


class FishRecord(models.Model):
    """What specimens and tallies share. An empty `length_type` means that the source did not say."""

    length_unit = models.CharField(_("length unit"), max_length=2, choices=LengthUnit, default="cm")
    length_type = models.CharField(_("length type"), max_length=8, choices=LengthType, blank=True)
    sex = models.CharField(_("sex"), max_length=6, choices=Sex, blank=True)
    maturity = models.CharField(_("maturity"), max_length=8, choices=Maturity, blank=True)
    count = models.FloatField(_("number of fish"), default=1)
    excluded = models.BooleanField(_("excluded"), default=False)
    exclusion_reason = models.CharField(_("reason for excluding"), max_length=500, blank=True)
    source_row = models.PositiveIntegerField(_("row in the imported file"), null=True, editable=False)
    history = HistoricalRecords(inherit=True, history_change_reason_field=models.TextField(null=True))

    objects = FishQuerySet.as_manager()

    class Meta:
        abstract = True
        constraints = [
            rule("%(class)s_length_unit", one_of("length_unit", LengthUnit.values), _("Use cm, mm or in.")),
            rule(
                "%(class)s_length_type",
                one_of("length_type", ["", *LengthType.values]),
                _("Unknown length type."),
            ),
            rule("%(class)s_sex", one_of("sex", ["", *Sex.values]), _("Unknown sex.")),
            rule("%(class)s_maturity", one_of("maturity", ["", *Maturity.values]), _("Unknown stage.")),
            rule("%(class)s_count", within("count", 0, LARGEST), _("A count cannot be negative.")),
            exclusion_has_reason("%(class)s_exclusion_has_reason"),
        ]

    @property
    def exclusion_in_words(self) -> str:
        return gettext(HELD) if self.exclusion_reason == HELD else self.exclusion_reason


class Specimen(FishRecord):
    """One fish, or `count` fish that are alike.

    `length` and `weight` are as typed, in their units. Saving derives `length_cm` and `weight_g`.
    """

    survey = models.ForeignKey(
        "surveys.Survey", models.CASCADE, verbose_name=_("survey"), related_name="specimens"
    )
    species = models.ForeignKey(
        "surveys.Species", models.PROTECT, verbose_name=_("species"), related_name="specimens", db_index=False
    )
    length = models.FloatField(_("length"))
    length_cm = models.FloatField(_("length (cm)"), editable=False)
    weight = models.FloatField(_("weight"), null=True, blank=True)
    weight_unit = models.CharField(_("weight unit"), max_length=2, choices=WeightUnit, default="g")
    weight_g = models.FloatField(_("weight (g)"), null=True, editable=False)
    gonad_g = models.FloatField(_("gonad weight (g)"), null=True, blank=True)
    age_years = models.FloatField(_("age (years)"), null=True, blank=True)

    class Meta(FishRecord.Meta):
        verbose_name = _("specimen")
        verbose_name_plural = _("specimens")
        indexes = [models.Index(fields=["species", "survey"], name="specimen_species_survey")]
        constraints = [
            *FishRecord.Meta.constraints,
            rule("specimen_length", positive("length"), _("A length must be above zero.")),
            rule("specimen_length_cm", positive("length_cm"), _("A length must be above zero.")),
            rule("specimen_weight", positive("weight"), _("A weight must be above zero, or left empty.")),
            rule("specimen_weight_unit", one_of("weight_unit", WeightUnit.values), _("Use g or kg.")),
            rule("specimen_gonad", within("gonad_g", 0, LARGEST), _("A gonad weight cannot be negative.")),
            rule("specimen_age", within("age_years", 0, 1000), _("Give an age from 0 to 1,000 years.")),
        ]

    def __str__(self) -> str:
        return f"{self.length:g} {self.length_unit}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.length is None:  # made in code, from centimetres and grams
            self.length, self.length_unit = self.length_cm, "cm"
            if self.weight is None:
                self.weight, self.weight_unit = self.weight_g, "g"
        self.derive()
        super().save(*args, **kwargs)

    def derive(self) -> None:
        self.length_cm = round(self.length / UNITS_IN_A_CM[self.length_unit], 9)
        grams = GRAMS_IN_A_UNIT[self.weight_unit]
        self.weight_g = None if self.weight is None else round(self.weight * grams, 9)


class LengthTally(FishRecord):
    """The fish with lower_cm ≤ length < upper_cm. `length_unit` is the unit that they were measured in."""

    survey = models.ForeignKey(
        "surveys.Survey", models.CASCADE, verbose_name=_("survey"), related_name="tallies"
    )
    species = models.ForeignKey(
        "surveys.Species", models.PROTECT, verbose_name=_("species"), related_name="tallies", db_index=False
    )
    lower_cm = models.FloatField(_("lower limit (cm)"))
    upper_cm = models.FloatField(_("upper limit (cm)"))
    weight_g = models.FloatField(_("weight of one fish (g)"), null=True, blank=True)

    class Meta(FishRecord.Meta):
        verbose_name = _("length tally")
        verbose_name_plural = _("length tallies")
        indexes = [models.Index(fields=["species", "survey"], name="tally_species_survey")]
        constraints = [
            *FishRecord.Meta.constraints,
            rule("tally_weight", positive("weight_g"), _("A weight must be above zero, or left empty.")),
            rule(
                "tally_limits",
                Q(lower_cm__gte=0, upper_cm__gt=F("lower_cm"), upper_cm__lte=LARGEST),
                _("A class starts at zero or above, and ends above its start."),
            ),
        ]

    def __str__(self) -> str:
        units = UNITS_IN_A_CM[self.length_unit]
        return f"{self.lower_cm * units:g}–{self.upper_cm * units:g} {self.length_unit}"
