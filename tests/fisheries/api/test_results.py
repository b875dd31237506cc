import json

import pytest

from fisheries.assessments.models import Assessment
from fisheries.assessments.services import review, running
from tests.fisheries import office as offices

V1 = "/api/v1/"


def test_status_has_one_row_a_published_stock_and_it_is_the_latest_period(office, users, api_for):
    latest = offices.published(office.stock, users, 2022, overfishing="yes", p_overfishing=0.9)
    offices.published(office.stock, users, 2021, overfishing="no")

    (row,) = api_for(users.policymaker).get(f"{V1}status/").json()["results"]

    assert (row["stock_name"], row["species_code"], row["assessment"]) == ("Mrigal", "CMG", latest.pk)
    assert (row["period_end"], row["overfishing"], row["p_overfishing"]) == ("2022-12-31", "yes", 0.9)


def test_status_filters_by_species_region_and_answer(office, users, api_for):
    offices.published(offices.new_stock(office, "Other", region="Sindh"), users, 2021, overfishing="yes")
    api = api_for(users.policymaker)

    def names(query):
        return [row["stock_name"] for row in api.get(f"{V1}status/?{query}").json()["results"]]

    assert names("region=sindh") == names("overfishing=yes&region=Sindh") == ["Other"]
    assert names("species=cmg") == names("species=cirrhinus+mrigala") == ["Mrigal", "Other"]
    assert names(f"species={office.species.pk + 1}") == []


def test_a_policymaker_reads_published_results_and_nothing_else(office, users, api_for):
    api = api_for(users.policymaker)

    assert [row["id"] for row in api.get(f"{V1}assessments/").json()["results"]] == [office.published.pk]
    assert [row["name"] for row in api.get(f"{V1}stocks/").json()["results"]] == ["Mrigal"]
    assert api.get(f"{V1}assessments/?state=draft&format=csv").getvalue().count(b"\n") == 1
    for hidden in (f"assessments/{office.draft.pk}/", f"assessments/{office.draft.pk}/result/"):
        assert api.get(V1 + hidden).status_code == 404
    assert api.get(f"{V1}stocks/{office.unpublished_stock.pk}/").status_code == 404
    assert not {"sites", "notes"} & api.get(f"{V1}stocks/{office.stock.pk}/").json().keys()
    assert not {"note", "created_by"} & api.get(f"{V1}assessments/{office.published.pk}/").json().keys()


def test_a_withdrawn_version_leaves_the_status_and_stays_readable_with_its_reason(office, users, api_for):
    review.withdraw(office.published, users.manager, "Lengths were in mm.")
    api = api_for(users.policymaker)

    assert api.get(f"{V1}status/").json()["results"] == []
    version = api.get(f"{V1}assessments/{office.published.pk}/").json()
    assert (version["state"], version["withdrawn_because"]) == ("withdrawn", "Lengths were in mm.")


def test_an_assessment_is_started_polled_read_and_published(office, users, api_for):
    analyst, manager = api_for(users.analyst), api_for(users.manager)
    body = offices.QUICK.model_dump(mode="json") | {"stock": office.stock.pk, "seed": 7}

    started = analyst.post(f"{V1}assessments/", body)
    url = started["Location"]
    assert (started.status_code, started.json()["state"], started.json()["result"]) == (202, "queued", None)
    assert analyst.get(f"{url}result/").status_code == 409

    running.execute(Assessment.objects.get(pk=started.json()["id"]))
    result = analyst.get(f"{url}result/").json()
    assert result == analyst.get(url).json()["result"]
    assert (result["schema"], result["seed"], result["data"]["fish"]) == ("shoal.assessment/1", 7, 720)

    assert manager.post(f"{url}publish/").status_code == 409
    assert analyst.post(f"{url}submit/").json()["state"] == "submitted"
    assert manager.post(f"{url}send-back/").status_code == 400
    assert manager.post(f"{url}publish/").json()["state"] == "published"
    assert api_for(users.policymaker).get(f"{V1}status/").json()["results"][0]["version"] == 3


def test_a_request_that_cannot_be_used_says_why_and_starts_nothing(office, users, api_for):
    api = api_for(users.analyst)
    for body, cause in [
        ({"options": {"elefan": {"k_mx": 2}}}, "k_max"),
        ({"supplied": {"linf_cm": {"value": -3}}}, "linf_cm cannot be -3"),
        ({"draws": 10**6}, "draws"),
        ({"period_start": "2021-01-01", "period_end": "2020-01-01"}, "before it starts"),
        ({"metod": "classic"}, "metod"),
    ]:
        refused = api.post(f"{V1}assessments/", {"stock": office.stock.pk, **body})
        assert (refused.status_code, cause in refused.json()["detail"]) == (400, True), refused.json()
    assert Assessment.objects.count() == 2


def test_a_stock_is_written_under_the_rules_of_its_page(office, users, api_for):
    api = api_for(users.analyst)
    made = api.post(f"{V1}stocks/", {"name": "New", "species": office.species.pk, "sites": [office.site.pk]})
    url = f"{V1}stocks/{made.json()['id']}/"

    changed = api.patch(url, {"closed_months": [6, 7]}).json()

    assert (changed["closed_months"], changed["sites"], changed["name"]) == ([6, 7], [office.site.pk], "New")
    assert "Is this in mm?" in api.patch(url, {"minimum_length_cm": 300}).json()["detail"]
    assert api.patch(url, {"spr_limit": 0.01}).status_code == 400


@pytest.mark.parametrize("query", ["", "?format=csv"])
def test_lists_make_no_more_queries_for_more_stocks(office, users, api_for, query, django_assert_num_queries):
    offices.published(offices.new_stock(office, "Second"), users, 2021)
    offices.published(offices.new_stock(office, "Third"), users, 2021)
    api, sign_in = api_for(users.analyst), 3

    for name in (
        "status",
        "stocks",
        "assessments",
        "sdg-14-4-1",
        "surveys",
        "tallies",
        "specimens",
        "landings",
    ):
        with django_assert_num_queries(sign_in + 2, exact=False):
            assert api.get(f"{V1}{name}/{query}").getvalue()


def test_the_schema_is_valid_and_lists_the_plugins_options(tmp_path):
    from django.core.management import call_command

    file = tmp_path / "schema.json"
    call_command("spectacular", "--validate", "--fail-on-warn", "--format=openapi-json", f"--file={file}")

    start = json.loads(file.read_text("utf-8"))["components"]["schemas"]["StartRequest"]
    assert "moving_average" in start["properties"]["options"]["properties"]["elefan"]["properties"]


def test_the_remembered_status_follows_every_change(office, users, api_for):
    api = api_for(users.policymaker)
    stock, species = (type(row).objects.filter(pk=row.pk) for row in (office.stock, office.species))
    before = api.get(f"{V1}status/").json()
    for change in [
        lambda: stock.update(name="Renamed"),
        lambda: stock.update(region="Sindh"),
        lambda: stock.update(inland=True),
        lambda: species.update(name="Cirrhinus cirrhosus"),
        lambda: species.update(code="X"),
        lambda: Assessment.objects.update(out_of_date=True),
        lambda: offices.published(office.stock, users),
    ]:
        change()
        after = api.get(f"{V1}status/").json()
        assert before != after == api.get(f"{V1}status/?page=1").json()
        before = after
