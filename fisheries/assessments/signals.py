"""Keeps `Assessment.out_of_date` true to the data, whichever page, route or script changed it."""

from typing import Any

from django.db.models.signals import m2m_changed, post_delete, post_save, pre_save
from django.dispatch import receiver

from fisheries.assessments.models import LengthConversion, LifeHistoryValue, Stock, StockTable
from fisheries.assessments.services import freshness
from fisheries.surveys.services.changes import data_changed


@receiver(data_changed)
def _data_changed(kind: str, months: Any, **_: Any) -> None:
    freshness.data_changed(kind, months)


@receiver(pre_save, sender=Stock)
def _stock_will_change(instance: Stock, raw: bool = False, **_: Any) -> None:
    if raw or not instance.pk:
        return
    stored = Stock.objects.filter(pk=instance.pk).values(*freshness.ASSESSED_FIELDS).first() or {}
    if any(getattr(instance, name) != value for name, value in stored.items()):
        freshness.settings_changed([instance.pk])


@receiver(m2m_changed, sender=Stock.sites.through)
def _sites_changed(instance: Any, action: str, reverse: bool, pk_set: set[int] | None, **_: Any) -> None:
    if action == "pre_clear":
        freshness.settings_changed(instance.stocks.values_list("pk", flat=True) if reverse else [instance.pk])
    elif action in ("post_add", "post_remove") and pk_set:
        freshness.settings_changed(pk_set if reverse else [instance.pk])


@receiver([post_save, post_delete], sender=LengthConversion)
@receiver([post_save, post_delete], sender=LifeHistoryValue)
@receiver([post_save, post_delete], sender=StockTable)
def _part_changed(instance: Any, raw: bool = False, **_: Any) -> None:
    if not raw:
        freshness.settings_changed([instance.stock_id])
