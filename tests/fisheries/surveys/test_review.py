"""From a doubt to an analyst's decision."""

import datetime as dt

import pandas as pd
import pytest
from django.core.exceptions import PermissionDenied

from fisheries.surveys.models import LengthTally, Specimen, Survey
from fisheries.surveys.services import editing, history, review, workflow
from fisheries.surveys.services.errors import Conflict
from plugins.findings import InputError
from tests.fisheries.surveys.helpers import add_fish, bring_in, open_flags, sound_fish


@pytest.fixture
def slip(team):
    """The query about one fish of 185 cm, among 60 sound ones that were imported and accepted."""
    fish = sound_fish(61)
    fish.loc[60, ["length_cm", "weight_g"]] = 185, 63
    bring_in(fish)
    assert Specimen.objects.usable().count() == 60
    return open_flags().get()


def test_correcting_brings_the_fish_back_and_keeps_the_old_value(team, slip):
    review.correct(slip, slip.suggestion, team.analyst, "The sheet says 18.5")
    slip.refresh_from_db()
    assert Specimen.objects.usable().get(source_row=62).length_cm == 18.5
    assert (slip.state, slip.resolved_by, slip.reason) == ("corrected", team.analyst, "The sheet says 18.5")
    assert [("length", "185", "18.5")] in [change.values for change in history.of_survey(slip.survey)]
    assert not open_flags()


def test_a_correction_that_is_still_wrong_is_queried_again(team, slip):
    review.correct(slip, {"length": 158}, team.analyst, "Digits swapped")
    assert open_flags().get().specimen.length == 158 and Specimen.objects.usable().count() == 60


def test_an_accepted_value_is_not_queried_again_until_it_changes(team, slip):
    review.accept(slip, team.analyst, "Seen and photographed")
    editing.update(slip.survey, {"notes": "Calm"}, team.analyst)
    assert Specimen.objects.usable().count() == 61 and not open_flags()
    editing.update(slip.specimen, {"length": 285}, team.analyst)
    assert open_flags().count() == 1


def test_excluding_keeps_the_fish_with_the_reason(team, slip):
    review.exclude(slip, team.analyst, "Cannot be checked")
    assert Specimen.objects.get(excluded=True).exclusion_reason == "Cannot be checked" and not open_flags()


def test_a_decision_needs_an_analyst_and_a_reason_and_is_made_once(team, slip):
    with pytest.raises(PermissionDenied):
        review.accept(slip, team.enumerator, "Trust me")
    with pytest.raises(InputError, match="reason"):
        review.accept(slip, team.analyst, " ")
    with pytest.raises(InputError, match="Nothing was changed"):
        review.correct(slip, {"length": 185}, team.analyst, "Same")
    review.exclude(slip, team.analyst, "Lost")
    with pytest.raises(Conflict):
        review.accept(slip, team.admin, "Fine")


def test_an_enumerator_cannot_release_a_held_fish(team):
    fish = add_fish(team, 185)
    with pytest.raises(PermissionDenied):
        editing.update(fish, {"excluded": False}, team.enumerator)
    assert editing.update(fish, {"length": 186}, team.enumerator).excluded
    assert not editing.update(fish, {"length": 18.6}, team.enumerator).excluded


def test_a_survey_in_the_wrong_unit_waits_until_its_unit_is_corrected(team):
    fish = sound_fish()
    bring_in(fish.assign(length_cm=(fish["length_cm"] * 10).round()))
    flag = open_flags().get()
    with pytest.raises(Conflict, match="millimetres"):
        workflow.accept(flag.survey, team.analyst)
    review.correct(flag, {"length_unit": "mm", "weight_unit": "g"}, team.analyst, "The board is in mm")
    workflow.accept(flag.survey, team.analyst)
    assert list(Specimen.objects.usable().order_by("source_row").values_list("length_cm", flat=True)) == list(
        fish["length_cm"]
    )
    assert history.of_record(Specimen.objects.first())[0].values == [("length unit", "cm", "mm")]


def test_the_unit_of_a_length_table_can_be_corrected(team):
    bring_in("length_cm,2024-03-15\n100-120,4\n120-140,9\n140-160,2\n")
    review.correct(open_flags().get(), {"length_unit": "mm", "weight_unit": "g"}, team.analyst, "In mm")
    assert sorted(LengthTally.objects.values_list("lower_cm", "upper_cm")) == [(10, 12), (12, 14), (14, 16)]


def test_a_future_date_stops_acceptance_until_it_is_corrected(team):
    editing.update(team.survey, {"date": dt.date.today() + dt.timedelta(40)}, team.enumerator)
    workflow.submit(team.survey, team.enumerator)
    with pytest.raises(Conflict, match="future"):
        workflow.accept(team.survey, team.analyst)
    review.correct(open_flags().get(), {"date": dt.date(2024, 1, 2)}, team.analyst, "Wrong year")
    assert workflow.accept(team.survey, team.analyst).date == dt.date(2024, 1, 2)


def test_a_survey_typed_twice_is_queried_on_submission_and_can_be_excluded_whole(team):
    fish = sound_fish(9, date="2024-01-10")
    bring_in(fish)
    for one in fish.itertuples():
        Specimen.objects.create(
            survey=team.survey, species=team.species, length=one.length_cm, weight=one.weight_g
        )
    workflow.submit(team.survey, team.enumerator)
    flag = open_flags().get(kind="duplicate", survey=team.survey, serious=True)
    review.exclude(flag, team.analyst, "Already imported")
    workflow.accept(team.survey, team.analyst)
    assert Specimen.objects.usable().count() == 9


def test_a_month_pasted_over_another_is_queried(team):
    bring_in(pd.concat([sound_fish(), sound_fish(date="2024-04-15")]))
    assert open_flags().get(kind="duplicate").survey == Survey.objects.get(date="2024-04-15")
