"""Edits, their history, the states of a survey, and who may do what."""

import datetime as dt

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError

from fisheries.surveys.models import Landing, Specimen, Survey
from fisheries.surveys.services import editing, history, landings, workflow
from fisheries.surveys.services.changes import data_version
from fisheries.surveys.services.errors import Conflict
from plugins.findings import InputError
from tests.fisheries.surveys.helpers import add_fish, bring_in, sound_fish


def accepted(team):
    return workflow.accept(workflow.submit(team.survey, team.enumerator), team.analyst)


def test_values_are_kept_as_typed_and_converted(team):
    fish = add_fish(team, 123, 0.02, length_unit="mm", weight_unit="kg")
    fish.refresh_from_db()
    assert (fish.length, fish.length_cm, fish.weight, fish.weight_g) == (123, 12.3, 0.02, 20)


@pytest.mark.parametrize(
    "values", [{"length": 0}, {"length": float("nan")}, {"length": 1e300}, {"weight": -1}, {"sex": "x"}]
)
def test_impossible_values_are_refused(team, values):
    with pytest.raises(ValidationError):
        add_fish(team, **{"length": 12} | values)


def test_the_database_itself_refuses_an_exclusion_with_no_reason(team):
    add_fish(team, 12)
    with pytest.raises(IntegrityError):
        Specimen.objects.update(excluded=True)


def test_only_accepted_surveys_are_usable_and_count_as_changes(team):
    def seen():
        return Specimen.objects.usable().count(), data_version(team.species, None, None, None)

    add_fish(team, 12)
    workflow.submit(team.survey, team.enumerator)
    assert seen() == (0, 0)
    workflow.accept(team.survey, team.analyst)
    count, version = seen()
    workflow.reopen(team.survey, team.analyst, reason="Wrong board")
    assert count == 1 and seen()[0] == 0 and 0 < version < seen()[1]


def test_states_go_in_order_and_by_role(team):
    with pytest.raises(Conflict):
        workflow.accept(team.survey, team.analyst)
    workflow.submit(team.survey, team.enumerator)
    with pytest.raises(PermissionDenied):
        workflow.accept(team.survey, team.enumerator)
    with pytest.raises(ValidationError):
        editing.update(team.survey, {"state": "accepted"}, team.enumerator)
    workflow.accept(team.survey, team.analyst)
    with pytest.raises(InputError, match="reason"):
        workflow.reopen(team.survey, team.analyst)


def test_an_enumerator_cannot_touch_an_accepted_survey(team):
    fish = add_fish(team, 12)
    accepted(team)
    for attempt in (
        lambda: add_fish(team, 13),
        lambda: editing.update(fish, {"length": 13}, team.enumerator),
        lambda: editing.delete(team.survey, team.enumerator),
        lambda: workflow.reopen(team.survey, team.enumerator, reason="Oops"),
    ):
        with pytest.raises(PermissionDenied, match="accepted"):
            attempt()


def test_an_enumerator_works_at_their_own_sites_only(team):
    far = editing.create(Survey(site=team.far_site, date=dt.date(2024, 1, 1)), team.analyst)
    for attempt in (
        lambda: editing.create(Survey(site=team.far_site, date=far.date), team.enumerator),
        lambda: editing.create(Specimen(survey=far, species=team.species, length=9), team.enumerator),
        lambda: editing.update(far, {"notes": "Mine"}, team.enumerator),
        lambda: editing.update(team.survey, {"site": team.far_site}, team.enumerator),
    ):
        with pytest.raises(PermissionDenied, match="your sites"):
            attempt()
    seen = [
        Survey.objects.visible_to(user).count() for user in (team.enumerator, team.manager, team.policymaker)
    ]
    assert seen == [1, 2, 0]


def test_the_second_of_two_editors_is_told_and_overwrites_nothing(team):
    revision = team.survey.revision
    editing.update(team.survey, {"mesh_cm": 4}, team.analyst, revision=revision)
    with pytest.raises(Conflict, match="analyst"):
        editing.update(team.survey, {"mesh_cm": 5}, team.enumerator, revision=revision)
    assert Survey.objects.get().mesh_cm == 4


def test_a_survey_is_not_accepted_with_fish_that_the_analyst_has_not_seen(team):
    seen = workflow.submit(team.survey, team.enumerator).revision
    add_fish(team, 12)
    with pytest.raises(Conflict):
        workflow.accept(team.survey, team.analyst, revision=seen)


def test_a_change_to_an_imported_fish_keeps_who_when_why_and_the_old_value(team):
    bring_in(sound_fish(3).assign(length_cm=[11, 12, 13], weight_g=None))
    fish = Specimen.objects.get(length=12)
    editing.update(fish, {"length": 12.5}, team.analyst, reason="Misread")
    editing.delete(fish, team.admin, reason="Other species")
    removed, changed = history.of_survey(fish.survey)
    assert (changed.who, changed.reason, changed.values) == ("analyst", "Misread", [("length", "12", "12.5")])
    assert (removed.who, removed.subject, removed.action) == ("admin", "Specimen 12.5 cm", "removed")
    assert changed.when < removed.when


def sampled(team, day, catch_kg, species=None):
    date = dt.date(2024, 1, day)
    fields = {"kind": "sampled", "start": date, "end": date, "catch_kg": catch_kg, "fishing_days": 20}
    return editing.create(Landing(site=team.site, species=species or team.species, **fields), team.enumerator)


def test_a_day_sampled_for_other_species_is_a_zero_catch(team):
    sampled(team, 3, 12)
    before = data_version(team.species, None, None, None)
    sampled(team, 9, 50, type(team.species).objects.create(name="Labeo rohita"))
    frame, findings = landings.yearly(team.species, [team.site])
    assert frame["catch_kg"].tolist() == [6 * 20] and "landings-zero-days" in {one.code for one in findings}
    assert data_version(team.species, None, None, None) > before


def test_excluded_landings_other_sites_and_later_years_are_left_out(team):
    sampled(team, 3, 12)
    editing.update(sampled(team, 4, 900), {"excluded": True, "exclusion_reason": "Typo"}, team.analyst)
    assert landings.yearly(team.species)[0]["catch_kg"].tolist() == [240]
    assert landings.yearly(team.species, [team.far_site])[0].empty
    assert landings.yearly(team.species, None, 2023)[0].empty
