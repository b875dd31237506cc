"""Counts a change whenever a model is saved or deleted, whichever page, route or script did it."""

from typing import Any

from django.db.models.signals import post_save, pre_delete, pre_save
from django.dispatch import receiver

from fisheries.surveys.models import DataChange, Gear, Landing, LengthTally, Specimen, Survey
from fisheries.surveys.services.changes import note_change, note_landings, note_surveys

_ASSESSED_FIELDS = ("site_id", "date", "gear_id", "mesh_cm", "temperature_c", "state", "simulated")


@receiver([pre_save, post_save, pre_delete], sender=Specimen)
@receiver([pre_save, post_save, pre_delete], sender=LengthTally)
def _fish_changed(sender: Any, instance: Specimen | LengthTally, raw: bool = False, **_: Any) -> None:
    if instance.pk and not raw:
        stored = sender.objects.filter(pk=instance.pk, survey__state=Survey.State.ACCEPTED)
        note_change(DataChange.Kind.FISH, stored.values_list("species", "survey__site", "survey__date"))


@receiver([pre_save, post_save, pre_delete], sender=Landing)
def _landing_changed(instance: Landing, raw: bool = False, **_: Any) -> None:
    if instance.pk and not raw:
        note_landings(Landing.objects.filter(pk=instance.pk))


@receiver(pre_save, sender=Survey)
def _survey_will_change(instance: Survey, raw: bool = False, **_: Any) -> None:
    if not instance.pk or raw:
        return
    stored = Survey.objects.filter(pk=instance.pk)
    if stored.filter(**{name: getattr(instance, name) for name in _ASSESSED_FIELDS}).exists():
        return
    note_surveys(stored)
    if instance.state == Survey.State.ACCEPTED:
        date = Survey._meta.get_field("date").to_python(instance.date)
        for rows in (instance.specimens, instance.tallies):
            species = rows.values_list("species", flat=True).distinct()
            note_change(DataChange.Kind.FISH, [(one, instance.site_id, date) for one in species])


@receiver(pre_save, sender=Gear)
def _gear_will_change(instance: Gear, raw: bool = False, **_: Any) -> None:
    if instance.pk and not raw:
        note_surveys(Survey.objects.filter(gear=instance.pk).exclude(gear__is_gillnet=instance.is_gillnet))
