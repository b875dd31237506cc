"""Two people with the same page open: the queue's bulk actions, and the lists' forms."""

import re

import pytest
from django.urls import reverse

from fisheries.accounts.users import create_user
from fisheries.surveys.models import Gear, Site, Specimen
from fisheries.surveys.services import editing, history, review
from tests.fisheries.surveys.helpers import add_fish, bring_in, open_flags

QUEUE = "surveys:quality-queue"


def values(page, name):
    return re.findall(rf'name="{name}" value="([^"]*)"', page.text)


def decide(client, chosen, action):
    return client.post(reverse(QUEUE), {"chosen": chosen, "action": action, "reason": "Seen"}, follow=True)


def test_chosen_queries_are_settled_except_those_of_a_survey_that_changed(team, client_for):
    client, fish = client_for(team.analyst), add_fish(team, 185)
    bring_in("date,length_cm\n2024-03-15,18\n2024-03-15,19\n2024-03-15,21\n2024-03-15,70\n2024-03-15,75\n")
    chosen = values(client.get(reverse(QUEUE)), "chosen")
    editing.update(fish, {"sex": "female"}, team.enumerator)
    page = decide(client, chosen, "exclude")
    assert "North, 2024-01-10: This survey was changed by enumerator" in page.text
    assert "2 queries settled" in page.text and open_flags().get().specimen == fish
    decide(client, values(page, "chosen"), "exclude")
    assert Specimen.objects.filter(exclusion_reason="Seen").count() == 3


def test_whoever_settled_a_chosen_query_first_is_named(team, client_for):
    client, flag = client_for(team.analyst), team.survey.flags.create(kind="heaping", message="Heaped.")
    chosen = values(client.get(reverse(QUEUE)), "chosen")
    review.accept(flag, team.admin, "Read to 5 mm")
    assert "changed by admin" in decide(client, chosen, "exclude").text


@pytest.mark.parametrize("route", ["surveys:{}-edit", "admin:surveys_{}_change"])
@pytest.mark.parametrize("kind", ["site", "species", "gear"])
def test_a_list_entry_is_not_saved_from_an_older_view(team, client_for, kind, route):
    # The gear has no history yet, as a species from FAO's list has none.
    [gear] = Gear.objects.bulk_create([Gear(name="Trap", key="trap")])
    entry = {"site": team.site, "species": team.species, "gear": gear}[kind]
    client, address = client_for(team.analyst), reverse(route.format(kind), args=[entry.pk])
    mine = {"name": "Mine", "revision": values(client.get(address), "revision")}
    entry.name = "Theirs"
    history.save(entry, team.admin)
    assert "changed by admin" in client.post(address, mine).text
    assert type(entry).objects.get(pk=entry.pk).name == "Theirs"
    client.post(address, mine | {"revision": values(client.get(address), "revision")})
    assert type(entry).objects.get(pk=entry.pk).name == "Mine"


def test_the_second_editor_of_a_site_sees_the_differences_and_can_then_save(team, client_for):
    client, address = client_for(team.analyst), reverse("surveys:site-edit", args=[team.site.pk])
    second, third = (create_user(name, "enumerator") for name in ("second", "third"))
    mine = {"name": "North", "aliases": "Nord\nNorte", "enumerators": [team.enumerator.pk, second.pk]}
    seen = values(client.get(address), "revision")
    team.site.enumerators.add(third)
    refused = client.post(address, mine | {"revision": seen})
    assert "enumerator, third. Saving again makes it enumerator, second" in refused.text
    assert "Saving again makes it Nord, Norte" in refused.text and refused.text.count(" checked") == 2
    client.post(address, mine | {"revision": values(refused, "revision")})
    assert set(team.site.enumerators.all()) == {team.enumerator, second}


def test_a_list_entry_is_not_deleted_from_an_older_view(team, client_for):
    client, address = client_for(team.analyst), reverse("surveys:site-edit", args=[team.far_site.pk])
    for changed in (True, False):
        seen = values(client.get(address), "revision")
        if changed:
            history.save(team.far_site, team.admin)
        page = client.post(address, {"delete": "", "revision": seen}, follow=True)
        assert ("changed by admin" in page.text, Site.objects.filter(name="Far").exists()) == (
            changed,
            changed,
        )
