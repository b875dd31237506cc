"""An analyst's decision on a quality query: accept, correct or exclude, always with a reason."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Round
from django.utils.translation import gettext as _

from fisheries.surveys.models import QualityFlag, Survey
from fisheries.surveys.models.choices import GRAMS_IN_A_UNIT, UNITS_IN_A_CM
from fisheries.surveys.services import access, checking, editing, history
from fisheries.surveys.services.changes import note_surveys
from fisheries.surveys.services.errors import Conflict
from fisheries.surveys.services.locking import advance, lock
from plugins.findings import InputError

State, Kind = QualityFlag.State, QualityFlag.Kind
LONGEST_REASON = 500


def accept(flag: QualityFlag, user: Any, reason: str, *, revision: int | None = None) -> None:
    """The value is right as it stands."""
    with _deciding(flag, user, reason, revision) as stored:
        checking.close(stored, State.ACCEPTED, user, reason)


def exclude(flag: QualityFlag, user: Any, reason: str, *, revision: int | None = None) -> None:
    """Keep the fish out of assessments: one fish, or all those that a query about a survey covers."""
    with _deciding(flag, user, reason, revision) as stored:
        if stored.fish:
            checking.set_exclusion(stored.fish, reason, user, reason)
            moot: QuerySet[QualityFlag] = stored.fish.flags.all()
        else:
            for rows in _covered(stored):
                with _recorded(rows, stored.survey, user, reason):
                    rows.update(excluded=True, exclusion_reason=reason)
            moot = _flags_covered(stored)
        for one in moot.filter(state=State.OPEN):
            checking.close(one, State.EXCLUDED, user, reason)


def correct(
    flag: QualityFlag, values: Mapping[str, Any], user: Any, reason: str, *, revision: int | None = None
) -> None:
    """`values` are a fish's fields, a survey's `date`, or its fish's `length_unit` and `weight_unit`."""
    with _deciding(flag, user, reason, revision) as stored:
        if stored.kind == Kind.SLIPPED_UNIT and not stored.fish:
            _relabel(stored, values, user, reason)
            return
        record: Any = stored.fish or stored.survey
        if all(getattr(record, name) == value for name, value in values.items()):
            raise InputError(_("Nothing was changed. Correct a value, or accept it as it is."))
        checking.close(stored, State.CORRECTED, user, reason)
        editing.update(record, values, user, reason=reason)


@transaction.atomic
def decide_together(
    decide: Callable[..., None],
    survey: Survey,
    numbers: Sequence[int],
    user: Any,
    reason: str,
    *,
    revision: int | None = None,
) -> int:
    """Accept or exclude some of one survey's queries, all or none. Returns how many of them that settled."""
    access.require(user, "change_qualityflag")
    still_open = lock(Survey, survey.pk, revision).flags.filter(pk__in=numbers, state=State.OPEN)
    count = still_open.count()
    while flag := still_open.first():  # an exclusion may settle others too
        decide(flag, user, reason)
    return count


@contextmanager
def _deciding(flag: QualityFlag, user: Any, reason: str, revision: int | None) -> Iterator[QualityFlag]:
    access.require(user, "change_qualityflag")
    if not reason.strip() or len(reason) > LONGEST_REASON:
        raise InputError(_("Give a reason for the decision, in at most 500 characters."))
    with transaction.atomic():
        survey = lock(Survey, flag.survey_id, revision)
        access.require_editable(user, survey)
        stored = survey.flags.filter(pk=flag.pk, state=State.OPEN).first()
        if stored is None:
            raise Conflict(_("Someone has settled this query since you opened it. Nothing was changed."))
        yield stored
        advance(survey)


def _covered(flag: QualityFlag) -> list[QuerySet[Any]]:
    only = {"species": flag.species_id} if flag.species_id else {}
    return [flag.survey.specimens.filter(**only), flag.survey.tallies.filter(**only)]


def _flags_covered(flag: QualityFlag) -> QuerySet[QualityFlag]:
    return flag.survey.flags.filter(**({"species": flag.species_id} if flag.species_id else {}))


@contextmanager
def _recorded(rows: QuerySet[Any], survey: Survey, user: Any, reason: str) -> Iterator[None]:
    """History and the count of changes, for an update made in bulk."""
    history.keep_originals(list(rows.all()), survey.batch)
    yield
    changed = list(rows.all())
    for record in changed:
        history.sign(record, user, reason)
    rows.model.history.bulk_history_create(changed, batch_size=500, update=True)
    note_surveys(Survey.objects.filter(pk=survey.pk))


def _relabel(flag: QualityFlag, values: Mapping[str, Any], user: Any, reason: str) -> None:
    """The numbers stay as typed, and get the units that they were really in."""
    length_unit, weight_unit = values["length_unit"], values["weight_unit"]
    specimens, tallies = _covered(flag)
    wrong = specimens.exclude(length_unit=length_unit), tallies.exclude(length_unit=length_unit)
    if not any(
        rows.exists() for rows in (*wrong, specimens.exclude(weight=None).exclude(weight_unit=weight_unit))
    ):
        raise InputError(_("The fish already have these units. Choose others, or accept them as they are."))
    with _recorded(specimens, flag.survey, user, reason):
        specimens.update(
            length_unit=length_unit,
            length_cm=Round(F("length") / UNITS_IN_A_CM[length_unit], 9),
            weight_unit=weight_unit,
            weight_g=Round(F("weight") * GRAMS_IN_A_UNIT[weight_unit], 9),
        )
    with _recorded(tallies, flag.survey, user, reason):
        for unit in set(UNITS_IN_A_CM) - {length_unit}:
            factor = UNITS_IN_A_CM[unit] / UNITS_IN_A_CM[length_unit]
            limits = {name: Round(F(name) * factor, 9) for name in ("lower_cm", "upper_cm")}
            tallies.filter(length_unit=unit).update(length_unit=length_unit, **limits)
    for one in _flags_covered(flag).filter(state=State.OPEN):
        checking.close(one, State.CORRECTED, user, reason)
    checking.check_survey(flag.survey, user)
