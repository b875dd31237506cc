"""What the code finds by its words is found in any language."""

import datetime as dt

import pytest
from django.utils import translation

from fisheries.surveys.services import editing, landings, review
from tests.fisheries.surveys.helpers import add_fish, bring_in, open_flags

FRENCH = {
    "Held until its quality query is settled": "En attente",
    "site %(number)s": "lieu n° %(number)s",
    "The yearly totals under Landings name the sites.": "Voir les totaux.",
    "The date, %(date)s, is in the future. Check its day, month and year.": "Le %(date)s est à venir.",
}


@pytest.fixture
def speak_french(monkeypatch):
    return lambda: monkeypatch.setattr(translation._trans, "gettext", lambda text: FRENCH.get(text, text))


def test_a_held_fish_is_shown_in_the_new_language_and_is_still_released(team, client_for, speak_french):
    fish = add_fish(team, 185)
    speak_french()
    page = client_for(team.analyst).get(team.survey.get_absolute_url()).text
    assert "En attente" in page and "Held until" not in page
    assert not editing.update(fish, {"length": 18.5}, team.enumerator).excluded


def test_an_accepted_date_is_queried_again_for_a_new_date_and_not_a_new_language(team, speak_french):
    day = dt.date.today() + dt.timedelta(40)
    editing.update(team.survey, {"date": day}, team.analyst)
    review.accept(open_flags().get(), team.analyst, "Planned")
    speak_french()
    editing.update(team.survey, {"notes": "Calme"}, team.analyst)
    assert not open_flags()
    editing.update(team.survey, {"date": day + dt.timedelta(1)}, team.analyst)
    assert open_flags().get().message.endswith("est à venir.")


def test_a_finding_that_numbers_a_site_says_where_it_is_named(team, speak_french):
    bring_in("date,catch_kg\n2020-01,5\n2020-03,7\n")
    speak_french()
    told = [finding.message for finding in landings.yearly(team.species)[1] if "lieu n° 1" in finding.message]
    assert told and all(message.endswith("Voir les totaux.") for message in told)
