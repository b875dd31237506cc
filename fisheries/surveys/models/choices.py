"""Vocabularies, and helpers that state rules as database constraints."""

from collections.abc import Iterable
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _


class LengthUnit(models.TextChoices):
    CM = "cm", _("cm")
    MM = "mm", _("mm")
    INCH = "in", _("inches")


class WeightUnit(models.TextChoices):
    G = "g", _("g")
    KG = "kg", _("kg")


class LengthType(models.TextChoices):
    TOTAL = "total", _("Total length")
    FORK = "fork", _("Fork length")
    STANDARD = "standard", _("Standard length")
    CARAPACE = "carapace", _("Carapace length")
    MANTLE = "mantle", _("Mantle length")


class Sex(models.TextChoices):
    FEMALE = "female", _("Female")
    MALE = "male", _("Male")


class Maturity(models.TextChoices):
    IMMATURE = "immature", _("Immature")
    MATURING = "maturing", _("Maturing")
    RIPE = "ripe", _("Ripe")
    SPENT = "spent", _("Spent")
    RESTING = "resting", _("Resting")


UNITS_IN_A_CM = {"cm": 1.0, "mm": 10.0, "in": 1 / 2.54}
GRAMS_IN_A_UNIT = {"g": 1.0, "kg": 1000.0}
# Bounds every stored number, which keeps out infinity and (on PostgreSQL) NaN.
LARGEST = 1e12


def rule(name: str, condition: Q, message: Any) -> models.CheckConstraint:
    return models.CheckConstraint(name=name, condition=condition, violation_error_message=message)


def within(field: str, low: float, high: float) -> Q:
    """Empty, or from `low` to `high`."""
    return Q(**{f"{field}__isnull": True}) | Q(**{f"{field}__gte": low, f"{field}__lte": high})


def positive(field: str, high: float = LARGEST) -> Q:
    """Empty, or above zero."""
    return Q(**{f"{field}__isnull": True}) | Q(**{f"{field}__gt": 0, f"{field}__lte": high})


def one_of(field: str, values: Iterable[str]) -> Q:
    # Equalities, since SQLite builds an index for an IN list on every row that it inserts.
    return Q(*((field, value) for value in values), _connector=Q.OR)


def exclusion_has_reason(name: str) -> models.CheckConstraint:
    return rule(name, Q(excluded=False) | ~Q(exclusion_reason=""), _("Give the reason for excluding it."))
