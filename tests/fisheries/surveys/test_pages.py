"""The pages other than import and entry, and the admin."""

import datetime as dt
import io

import pandas as pd
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from fisheries.surveys.models import Gear, Landing, Site, Species, Specimen, Survey
from fisheries.surveys.services import coverage, editing, workflow
from fisheries.tables.blanks import TEMPLATES
from tests.fisheries.surveys.helpers import add_fish, bring_in, open_flags, sound_fish

LISTS = "survey-list import-list landing-list landing-totals quality-queue coverage site-list species-list"


def url(name, *args):
    return reverse(name if ":" in name else f"surveys:{name}", args=args)


def fill(name, month):
    """A site with a species, a gear, a survey, a query and a landing of its own."""
    fish = sound_fish(12, date=f"2024-{month:02}-15").assign(gear=f"Net {month}")
    fish.loc[0, "length_cm"] = 5000
    bring_in(fish, site=name, options={"species": f"Fish {month}"})
    bring_in(f"year,catch_kg\n2020,{month}\n", site=name)


def test_list_pages_make_a_fixed_number_of_queries(team, client_for):
    client = client_for(team.analyst)
    admin = [
        f"admin:surveys_{model}_changelist" for model in ("survey", "specimen", "landing", "qualityflag")
    ]

    def counts():
        for name in [*LISTS.split(), *admin]:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url(name)).status_code == 200
            yield name, len(queries)

    fill("One", 1)
    few = dict(counts())
    fill("Two", 2)
    fill("Three", 3)
    assert dict(counts()) == few


def test_an_enumerator_sees_nothing_of_other_sites(team, client_for):
    fill("Secret", 1)
    enumerator, analyst = client_for(team.enumerator), client_for(team.analyst)
    for name in ("survey-list", "landing-list", "quality-queue", "coverage", "site-list", "survey-new"):
        assert "Secret" in analyst.get(url(name)).text and "Secret" not in enumerator.get(url(name)).text
    fish = Specimen.objects.first()
    records = {
        "survey-detail": fish.survey,
        "survey-entry": fish.survey,
        "specimen-edit": fish,
        "landing-edit": Landing.objects.get(),
        "quality-query": open_flags().get(),
        "import-original": fish.survey.batch,
    }
    assert {enumerator.get(url(name, record.pk)).status_code for name, record in records.items()} == {404}


@pytest.mark.parametrize(
    "name", ["survey-list", "landing-list", "landing-totals", "quality-queue", "coverage"]
)
def test_a_filter_that_cannot_be_used_does_not_break_its_page(team, client_for, name):
    nonsense = {"site": "x", "species": 10**30, "year": 0, "state": "lost", "page": "last", "target": -1}
    assert client_for(team.analyst).get(url(name), nonsense).status_code == 200


def test_the_second_editor_sees_the_difference_and_can_then_save(team, client_for):
    client, address = client_for(team.enumerator), url("survey-edit", team.survey.pk)
    mine = {"site": team.site.pk, "date": "2024-01-10", "mesh_cm": 5, "revision": team.survey.revision}
    editing.update(team.survey, {"mesh_cm": 4}, team.analyst)
    refused = client.post(address, mine)
    assert "is now 4. Saving again makes it 5" in refused.text and Survey.objects.get().mesh_cm == 4
    client.post(address, mine | {"revision": refused.context["form"]["revision"].value()})
    assert Survey.objects.get().mesh_cm == 5


def test_a_fish_is_edited_and_deleted_with_its_history_shown(team, client_for):
    client, fish = client_for(team.enumerator), add_fish(team, 12)
    values = {"species": team.species.pk, "length": 13, "length_unit": "cm", "weight_unit": "g", "count": 1}
    page = client.post(url("specimen-edit", fish.pk), values | {"revision": 2}, follow=True)
    assert "<del>12</del> → <ins>13</ins>" in page.text
    page = client.post(url("specimen-edit", fish.pk), {"revision": 3, "delete": ""}, follow=True)
    assert "Specimen 13 cm removed" in page.text and not Specimen.objects.exists()


def test_chosen_surveys_are_accepted_unless_they_changed(team, client_for):
    other = bring_in(sound_fish(3), accept=False).batch.surveys.get()
    chosen = [f"{one.pk}:{one.revision}" for one in (other, workflow.submit(team.survey, team.enumerator))]
    add_fish(team, 12)
    client_for(team.analyst).post(url("survey-accept-chosen"), {"chosen": chosen})
    assert Survey.objects.get(state="accepted") == other


def test_queries_are_settled_one_by_one_or_together(team, client_for):
    client = client_for(team.analyst)
    first, *others = (add_fish(team, length).flags.get() for length in (185, 700, 900))
    offered = client.get(first.get_absolute_url()).context["correction"]
    values = {field.name: field.value() or "" for field in offered} | {"action": "correct"}
    assert "required" in client.post(first.get_absolute_url(), values).context["form"].errors["reason"][0]
    client.post(first.get_absolute_url(), values | {"reason": "Slipped point"})
    client.post(
        url("quality-queue"), {"chosen": [one.pk for one in others], "action": "exclude", "reason": "Lost"}
    )
    assert sorted(Specimen.objects.values_list("length", "exclusion_reason")) == [
        (18.5, ""),
        (700, "Lost"),
        (900, "Lost"),
    ]


def test_landings_are_entered_and_totalled_and_an_overlap_is_told_at_once(team, client_for):
    client, place = client_for(team.enumerator), {"site": team.site.pk, "species": team.species.pk}
    day = place | {"kind": "sampled", "fishing_days": 20}
    for values in (
        day | {"start": "2024-01-03", "catch_kg": 0},
        day | {"start": "2024-01-09", "catch_kg": 10},
    ):
        assert "overlaps" not in client.post(url("landing-new"), values, follow=True).text
    [year] = client.get(url("landing-totals")).context["years"]
    assert (year["catch_kg"], round(year["se_kg"]), str(year["gaps"][0])) == (100, 95, "Feb–Dec at North")
    month = place | {"kind": "total", "start": "2024-01-01", "catch_kg": 80}
    assert "overlaps" in client.post(url("landing-new"), month, follow=True).text
    assert "A sampled day is one day" in client.post(url("landing-new"), month | {"kind": "sampled"}).text


def test_coverage_counts_fish_by_month_and_tells_what_lacks(team):
    bring_in(sound_fish(30))
    bring_in("length_cm,2024-03-20\n10-12,4\n12-14,9\n")
    add_fish(team, 12)
    [(_site, cells)] = coverage.grid([team.site], 2024, team.species, 40)
    assert [(cell.fish, cell.waiting, cell.lacking) for cell in cells[:3]] == [
        (1, 1, 39),
        (0, 0, 40),
        (43, 0, 0),
    ]
    [(_site, cells)] = coverage.grid([team.site], dt.date.today().year + 1, None, 40)
    assert all(cell.ahead for cell in cells)


def test_lists_are_kept_and_an_entry_in_use_stays(team, client_for):
    client = client_for(team.analyst)
    client.post(
        url("site-new"), {"name": "Beach", "aliases": "Plage\n Praia ", "enumerators": [team.enumerator.pk]}
    )
    assert team.enumerator.sites.get(name="Beach").aliases == ["Plage", "Praia"]
    assert "already in the list" in client.post(url("site-new"), {"name": "BEACH"}).text
    assert (
        "cannot be deleted" in client.post(url("site-edit", team.site.pk), {"delete": ""}, follow=True).text
    )
    client.post(url("site-edit", team.far_site.pk), {"delete": ""})
    assert list(Site.objects.values_list("name", flat=True)) == ["Beach", "North"]


def test_a_lower_greatest_length_queries_the_fish_already_stored(team, client_for):
    add_fish(team, 55)
    client_for(team.analyst).post(url("species-edit", team.species.pk), {"name": "Carp", "max_length_cm": 40})
    assert open_flags().get().kind == "impossible-length"


def test_field_forms_hold_only_the_enumerators_sites(team, client_for):
    client = client_for(team.enumerator)
    Gear.objects.create(name="Trap")
    Species.objects.create(name="Unused", in_use=False)
    form = client.get(url("field-forms"), {"xlsform": ""}).content
    offered = set(pd.read_excel(io.BytesIO(form), "choices", engine="calamine").to_numpy().ravel())
    assert {"North", "Trap", team.species.name} <= offered and not {"Far", "Unused"} & offered
    assert all(client.get(url("template", name)).content.startswith(b"PK") for name in TEMPLATES)


def test_the_admin_refuses_a_stale_edit_and_records_a_fresh_one(team, client_for):
    client, address = client_for(team.analyst), url("admin:surveys_survey_change", team.survey.pk)
    values = {"site": team.site.pk, "date": "2024-01-10", "mesh_cm": 5, "reason": "Measured"}
    editing.update(team.survey, {"mesh_cm": 4}, team.enumerator)
    assert "changed by enumerator" in client.post(address, values | {"seen_revision": 1}).text
    client.post(address, values | {"seen_revision": 2})
    versions = Survey.history.values_list("mesh_cm", "history_user__username", "history_change_reason")
    assert list(versions[:2]) == [(5, "analyst", "Measured"), (4, "enumerator", "")]
    assert "Measured" in client.get(url("admin:surveys_survey_history", team.survey.pk)).text


def test_the_admin_checks_new_fish_and_deletes_a_survey_with_its_queries(team, client_for):
    client = client_for(team.analyst)
    values = {
        "survey": team.survey.pk,
        "species": team.species.pk,
        "length_unit": "cm",
        "weight_unit": "g",
        "count": 1,
    }
    client.post(url("admin:surveys_specimen_add"), values | {"length": 185})
    assert Specimen.objects.get().flags.count() == 1
    client.post(url("admin:surveys_survey_delete", team.survey.pk), {"post": "yes"})
    assert not Survey.objects.exists() and Specimen.history.first().history_user == team.analyst


def test_the_admin_would_keep_an_enumerator_to_their_own_sites(team, client_for, monkeypatch):
    from fisheries.accounts.roles import PERMISSIONS

    far = Survey.objects.create(site=team.far_site, date=dt.date(2024, 1, 1))
    monkeypatch.setitem(PERMISSIONS, "enumerator", PERMISSIONS["enumerator"] | {"accounts.use_admin"})
    client = client_for(team.enumerator)
    assert list(client.get(url("admin:surveys_survey_changelist")).context["cl"].queryset) == [team.survey]
    assert client.get(url("admin:surveys_survey_history", far.pk)).status_code == 403
    added = client.post(url("admin:surveys_survey_add"), {"site": team.far_site.pk, "date": "2024-02-02"})
    assert "site" in added.context["adminform"].errors
