"""Applies what a device sends from the entry page. Each entry has an id, and takes effect once."""

import uuid
from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import F, Sum
from django.utils import timezone
from django.utils.translation import gettext as _

from fisheries.surveys.forms.entry import FishEntry, RemovalEntry, TallyEntry
from fisheries.surveys.models import EntryReceipt, LengthTally, QualityFlag, Specimen, Survey
from fisheries.surveys.models.choices import UNITS_IN_A_CM
from fisheries.surveys.services import access, checking, editing, history
from fisheries.surveys.services.locking import lock

MOST_AT_ONCE = 50
_LISTED = 50
_SHOWN = (
    "id",
    "species",
    "length",
    "length_unit",
    "weight",
    "weight_unit",
    "sex",
    "maturity",
    "count",
    "excluded",
)


@transaction.atomic
def receive(survey: Survey, entries: dict[uuid.UUID, dict[str, Any]], user: Any) -> dict[str, str]:
    """Apply the entries in order. Returns why each that was refused was; the others are stored."""
    survey = lock(Survey, survey.pk)
    seen = set(EntryReceipt.objects.filter(pk__in=entries).values_list("pk", flat=True))
    refused, confirmed = {}, []
    for key, entry in entries.items():
        if key in seen:
            continue
        try:
            with transaction.atomic():
                number = _apply(survey, entry, user)
                EntryReceipt.objects.create(pk=key, survey=survey, specimen_number=number)
        except ValidationError as error:
            refused[str(key)] = " ".join(error.messages)
        except PermissionDenied as error:
            refused[str(key)] = str(error)
        else:
            confirmed += [number] if entry.get("confirmed") else []
    if len(entries) > len(seen) + len(refused):
        checking.check_survey(survey, user)
        remark = _("Queried on entry, and confirmed by %s.") % user.get_username()
        survey.flags.filter(specimen__in=filter(None, confirmed)).update(remark=remark[:200])
    return refused


def state_of(survey: Survey, user: Any) -> dict[str, Any]:
    """What the entry page shows of the stored survey."""
    survey = Survey.objects.get(pk=survey.pk)
    latest = list(survey.specimens.order_by("-pk").values(*_SHOWN, "length_cm")[:_LISTED])
    flags = survey.flags.filter(state=QualityFlag.State.OPEN)
    queries = dict(
        flags.filter(specimen__in=[one["id"] for one in latest]).values_list("specimen", "message")
    )
    return {
        "at": timezone.now().timestamp(),
        "revision": survey.revision,
        "editable": access.may_edit(user, survey),
        "lengths": lengths_of(survey),
        "fish": [one | {"query": queries.get(one["id"], "")} for one in latest],
        "queries": list(flags.filter(specimen=None).values_list("message", flat=True)[:10]),
    }


def lengths_of(survey: Survey) -> list[tuple[int, float, float, float]]:
    """Species, length or lower limit (cm), class width (0 for a single fish) and count."""
    single = (
        survey.specimens.filter(excluded=False).values_list("species", "length_cm").annotate(Sum("count"))
    )
    classes = survey.tallies.filter(excluded=False).values_list(
        "species", "lower_cm", F("upper_cm") - F("lower_cm")
    )
    return [(species, cm, 0.0, count) for species, cm, count in single] + list(classes.annotate(Sum("count")))


def _apply(survey: Survey, entry: dict[str, Any], user: Any) -> int | None:
    """Returns the number of the specimen, if it added one."""
    kinds: dict[str, tuple[Any, Callable[..., int | None]]] = {
        "fish": (FishEntry, _add_fish),
        "tally": (TallyEntry, _tap),
        "remove": (RemovalEntry, _remove),
    }
    if str(entry.get("kind")) not in kinds:
        raise ValidationError(_("This kind of entry is not known. Reload the page."))
    form_class, action = kinds[entry["kind"]]
    form = form_class({name: "" if value is None else str(value) for name, value in entry.items()})
    if not form.is_valid():
        raise ValidationError([f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items()])
    return action(survey, user, **form.cleaned_data)


def _add_fish(survey: Survey, user: Any, **values: Any) -> int:
    return editing.create(Specimen(survey=survey, **values), user, check=False).pk


def _tap(survey: Survey, user: Any, lower: float, upper: float, step: int, **kind: Any) -> None:
    units = UNITS_IN_A_CM[kind["length_unit"]]
    fields = kind | {
        "survey": survey,
        "lower_cm": round(lower / units, 9),
        "upper_cm": round(upper / units, 9),
    }
    own = LengthTally.objects.filter(**fields, sex="", maturity="", source_row=None)
    tally = own.filter(checking.NOT_STRUCK).first()
    if tally is None:
        if step > 0:
            editing.create(LengthTally(**fields, count=step), user, check=False)
    elif tally.count + step > 0:
        editing.update(tally, {"count": tally.count + step}, user, reason=history.TAPPED, check=False)
    else:
        editing.delete(tally, user, check=False)


def _remove(survey: Survey, user: Any, specimen: int | None, entry: uuid.UUID | None) -> None:
    if entry:
        specimen = survey.receipts.filter(pk=entry).values_list("specimen_number", flat=True).first()
    if specimen and (fish := survey.specimens.filter(pk=specimen).first()):
        editing.delete(fish, user, reason=_("Removed on the entry page."), check=False)
