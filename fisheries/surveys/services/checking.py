"""Runs the quality checks against what is stored, and keeps a survey's queries up to date."""

import datetime as dt
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from analyses.arrays import Floats
from fisheries.surveys.models import LengthTally, QualityFlag, Species, Specimen, Survey
from fisheries.surveys.models.fish import HELD
from fisheries.surveys.quality.doubt import Doubt, Kind
from fisheries.surveys.quality.examine import SAMPLE_SIZE, examine, norm_of
from fisheries.surveys.quality.norm import Norm
from fisheries.surveys.quality.patterns import signatures
from fisheries.surveys.services import history
from fisheries.surveys.services.frames import stored_fish
from fisheries.surveys.services.locking import advance, lock

UNIDENTIFIED = "Unidentified species"  # not translated: it is an entry's name in the list
NOT_STRUCK = Q(excluded=False) | Q(exclusion_reason=HELD)
_TWIN_DAYS = 62
_EXAMINED = [
    *("survey_id", "species_id", "count", "sex", "maturity", "gonad_g", "class_width_cm", "length_type"),
    *("length_cm", "length_typed", "length_unit", "weight_g", "weight_typed", "weight_unit"),
]


def doubts_in(fish: pd.DataFrame, apart_from: Survey | None = None) -> Iterator[Doubt]:
    """Doubts about a frame of fish, judged beside the accepted fish of other surveys."""
    species = Species.objects.in_bulk(fish["species_id"].unique().tolist())
    for (species_id, length_type), group in fish[_EXAMINED].groupby(
        ["species_id", "length_type"], observed=True
    ):
        one = species[species_id]
        yield from examine(group, _known(one, length_type, apart_from), one.max_length_cm, length_type)


def norm_for(survey: Survey, species: Species, length_type: str) -> Norm:
    fish = stored_fish(survey=survey, species=species, length_type=length_type, excluded=False)
    return norm_of(fish, _known(species, length_type, survey), species.max_length_cm, length_type)


def future_date(survey_id: int, date: dt.date) -> Iterator[Doubt]:
    if date > timezone.localdate():
        message = _("The date, %(date)s, is in the future. Check its day, month and year.") % {"date": date}
        yield Doubt(Kind.FUTURE_DATE, message, survey_id, serious=True)


def copy_of(survey: Survey, original: Survey) -> Doubt:
    message = _("It holds exactly the same fish as this site's survey of %(other)s.") % {
        "other": original.date
    }
    return Doubt(Kind.DUPLICATE, message, survey.pk, serious=survey.date == original.date)


def flag_of(doubt: Doubt, **fish: Any) -> QualityFlag:
    return QualityFlag(
        survey_id=doubt.survey_id,
        species_id=doubt.species_id,
        kind=doubt.kind,
        message=doubt.message,
        serious=doubt.serious,
        suggestion=doubt.suggestion,
        **fish,
    )


def check_survey(survey: Survey, user: Any = None) -> None:
    """Raise the queries that are new, and close the open ones that no longer apply. The survey is locked."""
    fish = stored_fish(NOT_STRUCK, survey=survey)
    doubts = [*future_date(survey.pk, survey.date), *doubts_in(fish, survey)]
    if survey.state != Survey.State.DRAFT:
        doubts += _copies(survey, fish)
    found = {_key(flag): flag for flag in (flag_of(doubt, **_target(doubt, fish)) for doubt in doubts)}
    for flag in survey.flags.select_related("specimen", "tally"):
        if flag.state == QualityFlag.State.OPEN:
            _revisit(flag, found.pop(_key(flag), None), user)
        elif _key(flag) in found and _still_decided(flag):
            del found[_key(flag)]
    for flag in QualityFlag.objects.bulk_create(found.values()):
        if flag.serious and flag.fish:
            set_exclusion(flag.fish, HELD, user, flag.message)


def check_longest(species: Species, user: Any) -> None:
    """Query the stored fish that exceed the species' greatest credible length, as after it is lowered."""
    if species.max_length_cm is None:
        return
    middle_cm = (F("lower_cm") + F("upper_cm")) / 2
    too_long = Q(NOT_STRUCK, species=species, length_cm__gt=species.max_length_cm, count__gt=0)
    ids: set[int] = set()
    for rows in (Specimen.objects.all(), LengthTally.objects.annotate(length_cm=middle_cm)):
        ids.update(rows.filter(too_long).values_list("survey", flat=True).distinct())
    for pk in sorted(ids):
        with transaction.atomic():
            survey = lock(Survey, pk)
            check_survey(survey, user)
            advance(survey)


def set_exclusion(fish: Specimen | LengthTally, why: str, user: Any, reason: str) -> None:
    """Exclude a fish for the reason `why`, or with "" bring it back."""
    fish.refresh_from_db()
    if (fish.excluded, fish.exclusion_reason) != (bool(why), why):
        history.keep_originals([fish], fish.survey.batch)
        fish.excluded, fish.exclusion_reason = bool(why), why
        history.save(fish, user, reason)


def close(flag: QualityFlag, state: str, user: Any, reason: str) -> None:
    """Record the decision, and release a held fish that no other serious query holds."""
    flag.state, flag.reason, flag.resolved_by, flag.resolved_at = state, reason, user, timezone.now()
    flag.save()
    if fish := flag.fish:
        fish.refresh_from_db()
        if fish.exclusion_reason == HELD and not fish.flags.filter(state="open", serious=True).exists():
            set_exclusion(fish, "", user, reason)


def _revisit(flag: QualityFlag, now: QualityFlag | None, user: Any) -> None:
    if now is not None:
        if (flag.message, flag.serious) != (now.message, now.serious) and not (flag.fish and flag.serious):
            flag.message, flag.suggestion, flag.serious = now.message, now.suggestion, now.serious
            flag.save()
            if flag.serious and flag.fish:
                set_exclusion(flag.fish, HELD, user, flag.message)
    elif not flag.fish and not _is_about_a_copy(flag):
        close(flag, QualityFlag.State.CORRECTED, user, _("The check no longer finds this."))


def _is_about_a_copy(flag: QualityFlag) -> bool:
    """Such a query may come from an import, whose comparison is wider than this one: a person closes it."""
    return flag.kind == Kind.DUPLICATE and flag.species_id is None


def _still_decided(decided: QualityFlag) -> bool:
    """An analyst's word stands while the value does; a correction that is wrong again is queried again."""
    if decided.state == QualityFlag.State.CORRECTED:
        return False
    if decided.fish:
        return (
            not decided.fish.history.filter(history_date__gt=decided.resolved_at)
            .exclude(history_change_reason=decided.reason)
            .exists()
        )
    return decided.kind != Kind.FUTURE_DATE or str(decided.survey.date) in decided.message


def _key(flag: QualityFlag) -> tuple[Any, ...]:
    """A fish has one query about its values, whatever the check calls it as more becomes known."""
    if flag.specimen_id or flag.tally_id:
        return (flag.specimen_id, flag.tally_id, flag.kind == Kind.DUPLICATE)
    return (flag.kind, flag.species_id)


def _target(doubt: Doubt, fish: pd.DataFrame) -> dict[str, int]:
    if doubt.row is None:
        return {}
    return {
        "tally_id" if fish.at[doubt.row, "class_width_cm"] else "specimen_id": int(fish.at[doubt.row, "id"])
    }


def _known(species: Species, length_type: str, apart_from: Survey | None) -> Floats:
    """The length and weight of the latest accepted fish of the species."""
    if species.name == UNIDENTIFIED:
        return np.empty((0, 2))
    like = Q(species=species, length_type__in={length_type, ""}) & ~Q(
        survey=apart_from.pk if apart_from else 0
    )
    specimens = Specimen.objects.usable().filter(like).order_by("-survey_id")
    known = list(specimens.values_list("length_cm", "weight_g")[:SAMPLE_SIZE])
    if len(known) < SAMPLE_SIZE:
        tallies = LengthTally.objects.usable().filter(like, count__gt=0).order_by("-survey_id")
        classes = tallies.values_list((F("lower_cm") + F("upper_cm")) / 2, "count")[: SAMPLE_SIZE // 10]
        known += [(mid_cm, None) for mid_cm, count in classes for _fish in range(min(round(count), 10))]
    return np.array(known, dtype=float).reshape(-1, 2)


def _copies(survey: Survey, fish: pd.DataFrame) -> Iterator[Doubt]:
    """An earlier survey of this site, within two months, with the very same fish."""
    own = signatures(fish)
    if own.empty:
        return
    days = dt.timedelta(_TWIN_DAYS)
    near = Survey.objects.filter(site=survey.site_id, date__range=(survey.date - days, survey.date + days))
    longest = fish.loc[fish["length_cm"].idxmax()]
    if longest["class_width_cm"]:
        near = near.filter(tallies__count=longest["count"])
    else:
        near = near.filter(specimens__length_cm=longest["length_cm"])
    near = near.exclude(pk=survey.pk).filter(Q(pk__lt=survey.pk) | Q(state=Survey.State.ACCEPTED))
    near = near.exclude(flags__in=QualityFlag.objects.filter(kind=Kind.DUPLICATE, species=None))
    others = signatures(stored_fish(NOT_STRUCK, survey__in=near.values("pk")))
    for other in others.index[others == own.iloc[0]][:1]:
        yield copy_of(survey, Survey.objects.get(pk=other))
