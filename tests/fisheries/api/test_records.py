import csv
import io

from django.core.files.uploadedfile import SimpleUploadedFile

from fisheries.surveys.models import Landing, Site, Specimen, Survey

V1 = "/api/v1/"


def test_an_enumerator_reads_and_writes_only_at_their_own_sites(office, users, api_for):
    api = api_for(users.enumerator)
    for name, kind in {
        "surveys": "survey",
        "specimens": "specimen",
        "tallies": "tally",
        "landings": "landing",
    }.items():
        near, far = (f"{V1}{name}/{getattr(office, prefix + kind).pk}/" for prefix in ("", "far_"))
        assert {row["site_name"] for row in api.get(f"{V1}{name}/").json()["results"]} == {"Chashma"}
        assert b"Taunsa" not in api.get(f"{V1}{name}/?format=csv").getvalue()
        assert [call(far).status_code for call in (api.get, api.patch, api.delete)] == [404] * 3
        assert api.get(near).status_code == 200
    fish = {"survey": office.far_survey.pk, "species": office.species.pk, "length": 20, "length_unit": "cm"}

    assert [site["name"] for site in api.get(f"{V1}sites/").json()["results"]] == ["Chashma"]
    assert api.post(f"{V1}specimens/", fish).status_code == 403
    assert api.post(f"{V1}surveys/", {"site": office.far_site.pk, "date": "2021-01-01"}).status_code == 403
    assert api.patch(f"{V1}surveys/{office.survey.pk}/", {"site": office.far_site.pk}).status_code == 403


def test_a_survey_goes_from_entry_to_acceptance_and_is_then_closed_to_its_enumerator(office, users, api_for):
    enumerator, analyst = api_for(users.enumerator), api_for(users.analyst)
    survey = enumerator.post(f"{V1}surveys/", {"site": office.site.pk, "date": "2021-05-02"}).json()
    url = f"{V1}surveys/{survey['id']}/"
    typed = {"length": 215, "length_unit": "mm", "weight": 0.12, "weight_unit": "kg"}

    fish = enumerator.post(f"{V1}specimens/", {"survey": survey["id"], "species": office.species.pk, **typed})

    assert (survey["state"], survey["recorder"]) == ("draft", "enumerator")
    assert (fish.status_code, fish.json()["length_cm"], fish.json()["weight_g"]) == (201, 21.5, 120)
    assert enumerator.patch(url, {"state": "accepted"}).status_code == 400
    assert enumerator.post(f"{url}submit/").json()["state"] == "submitted"
    assert analyst.post(f"{url}accept/").json()["state"] == "accepted"
    assert enumerator.delete(f"{V1}specimens/{fish.json()['id']}/").status_code == 403


def test_a_change_keeps_who_and_why_and_one_from_an_old_view_is_refused(office, users, api_for):
    api, url = api_for(users.analyst), f"{V1}surveys/{office.survey.pk}/"
    seen = api.get(url).json()["revision"]

    first = api.patch(url, {"notes": "first", "if_revision": seen, "reason": "From the field sheet"})
    second = api.patch(url, {"notes": "second", "if_revision": seen})

    assert (first.status_code, second.status_code) == (200, 409)
    kept = Survey.history.filter(id=office.survey.pk).latest()
    assert (kept.notes, kept.history_user, kept.history_change_reason) == (
        "first",
        users.analyst,
        "From the field sheet",
    )


def test_a_fish_that_could_be_misread_is_refused_by_its_field(office, users, api_for):
    api, before = api_for(users.enumerator), Specimen.objects.count()
    for given, field in [
        ({"length": 215}, "length_unit"),
        ({"length": 21, "length_unit": "cm", "weight": 120}, "weight_unit"),
        ({"length": 21, "length_unit": "cm", "weight_g": 120}, "weight_g"),
        ({"length": "NaN", "length_unit": "cm"}, "length"),
        ({"length": True, "length_unit": "cm"}, "length"),
        ({"length": -2, "length_unit": "cm"}, "__all__"),
    ]:
        refused = api.post(
            f"{V1}specimens/", {"survey": office.survey.pk, "species": office.species.pk, **given}
        )
        assert (refused.status_code, list(refused.json()["fields"])) == (400, [field])
    assert Specimen.objects.count() == before


def test_code_lists_refuse_a_second_spelling_and_keep_what_is_in_use(office, users, api_for):
    api = api_for(users.analyst)

    assert api.post(f"{V1}sites/", {"name": " chashma"}).status_code == 400
    assert api.post(f"{V1}sites/", {"name": "Pole", "latitude": 91}).status_code == 400
    assert api.delete(f"{V1}sites/{office.site.pk}/").status_code == 409
    assert api.post(f"{V1}sites/", {"name": "Sukkur"}).status_code == 201
    assert Site.history.latest().history_user == users.analyst
    assert api.patch(f"{V1}species/{office.species.pk}/", {"aliases": ["Mori"]}).json()["code"] == "CMG"


def test_lists_are_paged_and_filtered_and_an_unknown_filter_is_refused(office, users, api_for):
    api = api_for(users.manager)

    first = api.get(f"{V1}surveys/?state=accepted&date_from=2020-02-15&date_to=2020-04-15&page_size=2").json()
    second = api.get(first["next"]).json()

    assert [row["date"] for row in first["results"] + second["results"]] == [
        "2020-04-15",
        "2020-03-15",
        "2020-02-15",
    ]
    assert (first["count"], second["next"]) == (3, None)
    for query in ("sight=1", "date_from=03/04/2020", "sight=1&format=csv"):
        refused = api.get(f"{V1}surveys/?{query}")
        assert (refused.status_code, refused.json()["detail"][:4]) == (400, query[:4])


def test_csv_is_streamed_whole_with_the_columns_of_the_json_and_no_formula(office, users, api_for):
    office.site.name = "=1+1"
    office.site.save()
    api = api_for(users.analyst)

    for name in (
        "status",
        "stocks",
        "assessments",
        "sites",
        "species",
        "gears",
        "surveys",
        "specimens",
        "tallies",
        "landings",
    ):
        response, listed = api.get(f"{V1}{name}/?format=csv&page_size=1"), api.get(f"{V1}{name}/").json()
        rows = list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))
        assert response.streaming
        assert (len(rows), list(rows[0])) == (listed["count"], list(listed["results"][0]))
        assert "=1+1" not in {cell for row in rows for cell in row.values()}
    assert (rows[-1]["site_name"], rows[-1]["catch_kg"], rows[-1]["gear"]) == ("'=1+1", "40.0", "")


def test_an_import_asks_for_a_missing_unit_is_made_once_and_can_be_undone(office, users, api_for):
    api, before = api_for(users.enumerator), Specimen.objects.count()

    def upload(**options):
        file = SimpleUploadedFile("fish.csv", b"date,length\n2022-01-15,215\n2022-01-15,232\n")
        given = {"file": file, "site": "Chashma", "species": "CMG", **options}
        return api.post(f"{V1}imports/", given, format="multipart")

    assert upload().json()["question"]["option"] == "length_unit"
    assert upload(length_unit="mm", site="Taunsa").status_code in (400, 403)
    made, again = upload(length_unit="mm"), upload(length_unit="mm")

    assert (made.status_code, made.json()["data"]["mean_length_cm"]) == (201, 22.35)
    assert (again.status_code, again.json()["findings"][0]["code"]) == (200, "already-imported")
    assert Specimen.objects.count() == before + 2
    assert api.post(f"{V1}imports/{made.json()['id']}/undo/").json()["state"] == "undone"
    assert Specimen.objects.count() == before


def test_an_undo_names_the_later_imports_that_lose_rows_and_can_refuse_to(users, api_for):
    api, rows = api_for(users.analyst), ["year,catch_kg", "2020,5", "2021,7"]

    def upload(count):
        file = SimpleUploadedFile("catch.csv", "\n".join(rows[:count]).encode())
        given = {"file": file, "site": "Chashma", "species": "Cirrhinus reba"}
        return api.post(f"{V1}imports/", given, format="multipart").json()["id"]

    first, later = upload(2), upload(3)
    undo = f"{V1}imports/{first}/undo/"
    [before] = api.get(f"{V1}imports/{first}/").json()["dependants"]
    assert before["id"] == later and "removes those rows too" in before["message"]
    refusals = [api.post(f"{undo}?if_no_dependants={value}").status_code for value in ("true", "", "ture")]
    assert (refusals, Landing.objects.count()) == ([409, 400, 400], 2)
    [after] = api.post(undo).json()["dependants"]
    assert f"undo import {later} and import its file again" in after["message"]
    undone = api.post(f"{V1}imports/{later}/undo/?if_no_dependants=true").json()
    assert (undone["state"], undone["dependants"], Landing.objects.count()) == ("undone", [], 0)


def test_a_lower_greatest_length_queries_the_fish_already_stored(office, users, api_for):
    too_long = office.survey.flags.filter(kind="impossible-length")
    assert not too_long.exists()
    lower = {"max_length_cm": office.specimen.length_cm - 1}
    assert api_for(users.analyst).patch(f"{V1}species/{office.species.pk}/", lower).status_code == 200
    assert too_long.exists()
