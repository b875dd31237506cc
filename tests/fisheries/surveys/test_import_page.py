import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from fisheries.surveys.models import ImportBatch, ImportFile, Landing, Site, Specimen, Survey
from fisheries.tables import read
from tests.fisheries.surveys.helpers import CARP, as_bytes, sound_fish
from tests.fisheries.tables.files import archive, workbook

ODD = "date,Q7,fish name,stage\n2024-01-20,125,Tatkini,B\n2024-01-20,140,Tatkini,A\n"


class Visit:
    """Goes through the import page as a browser would, finding fields by their labels."""

    def __init__(self, client, table, name="fish.csv", **fields):
        self.client = client
        fields["file"] = SimpleUploadedFile(name, as_bytes(table))
        self.response = client.post(reverse("surveys:import-list"), fields, follow=True)

    @property
    def text(self):
        return self.response.text

    def press(self, button="apply", answers=None):
        form = self.response.context["form"]
        data = {field.name: field.value() for field in form if field.value() not in (None, False)}
        names = {field.label: field.name for field in form}
        data |= {names[label]: value for label, value in (answers or {}).items()}
        self.response = self.client.post(self.response.request["PATH_INFO"], data | {button: ""}, follow=True)
        return self


@pytest.fixture
def analyst(team, client_for):
    return client_for(team.analyst)


def test_a_mapping_is_corrected_and_remembered(team, analyst):
    visit = Visit(analyst, ODD, site="North")
    visit.press(answers={"Q7": "length", "fish name": "species", "stage": "maturity"})
    assert "no unit" in visit.text
    visit.press(answers={"Your answer": "mm"})
    assert not Specimen.objects.exists()
    visit.press("confirm", {"Species “Tatkini”": team.species.pk, "A": "immature", "B": "ripe"})
    assert sorted(team.species.specimens.values_list("length_cm", "maturity")) == [
        (12.5, "ripe"),
        (14, "immature"),
    ]

    later = Visit(analyst, ODD.replace("01-20", "02-20"), site="North")
    assert "remembered" in later.text
    later.press("confirm")
    assert team.species.specimens.filter(maturity="ripe", length_cm=12.5).count() == 2


def test_a_change_of_reading_is_shown_before_it_is_imported(team, analyst):
    visit = Visit(analyst, "date,length\n2024-01-20,12\n", site="North", species=CARP).press(
        answers={"Your answer": "cm"}
    )
    assert "Nothing is imported yet" in visit.press("confirm", {"Length unit": "mm"}).text
    assert not Specimen.objects.exists()
    visit.press("confirm")
    assert Specimen.objects.get().length_cm == 1.2


def test_a_mapping_changed_in_another_window_is_not_imported_unseen(team, analyst):
    visit = Visit(analyst, sound_fish(3), site="North", species=CARP)
    stale = visit.response
    visit.press(answers={"Site": "Far"})
    visit.response = stale
    assert "another window" in visit.press("confirm").text and not Specimen.objects.exists()


def test_a_mapping_that_went_wrong_can_be_cleared(team, analyst):
    visit = Visit(analyst, sound_fish(3), site="North").press(answers={"length_cm": ""})
    assert "Import 3 fish" not in visit.text
    assert "Import 3 fish" in visit.press("reset").text


def test_a_likely_name_is_suggested_and_never_assumed(team, analyst):
    visit = Visit(analyst, sound_fish(3).assign(species="Cirrhinus rebo"), site="North").press("confirm")
    assert f"Is it {CARP}?" in visit.text and "Say what this name stands for" in visit.text
    assert not Specimen.objects.exists()


def test_the_site_and_the_date_are_asked_for(team, analyst):
    visit = Visit(analyst, "length_cm\n12\n13\n", species=CARP).press(answers={"Your answer": "2024-02-03"})
    assert "At which site" in visit.text
    visit.press(answers={"Site": "New beach"}).press("confirm")
    assert str(Specimen.objects.first().survey) == "New beach, 2024-02-03"


def test_an_enumerator_can_only_leave_out_or_rematch_anothers_site(team, client_for):
    visit = Visit(
        client_for(team.enumerator), sound_fish(3).assign(site=["North", "Far", "Far"]), species=CARP
    )
    for forbidden in (team.far_site.pk, "new"):
        assert "Select a valid choice" in visit.press("confirm", {"Site “Far”": forbidden}).text
    assert "rows 3–4" in visit.press("confirm", {"Site “Far”": "leave-out"}).text
    assert Specimen.objects.get().survey.site == team.site and Site.objects.count() == 2


def test_the_same_file_leads_to_its_import_and_can_be_undone_and_redone(team, analyst):
    Visit(analyst, sound_fish(3), site="North", species=CARP).press("confirm")
    again = Visit(analyst, sound_fish(3), name="copy.csv")
    batch = ImportBatch.objects.get()
    assert "already imported" in again.text
    analyst.post(reverse("surveys:import-undo", args=[batch.pk]))
    assert not Specimen.objects.exists()
    again.response = analyst.post(reverse("surveys:import-again", args=[batch.pk]), follow=True)
    again.press("confirm")
    assert Specimen.objects.count() == 3


@pytest.mark.parametrize(
    ("first", "more", "model"),
    [
        ("date,length_cm\n2024-01-20,12\n2024-01-20,14\n", "2024-02-20,15\n", Specimen),
        ("year,catch_kg\n2020,500\n2021,600\n", "2022,700\n", Landing),
    ],
)
def test_undoing_warns_of_rows_that_a_later_import_left_out(team, analyst, first, more, model):
    for table in (first, first + more):
        Visit(analyst, table, site="North", species=CARP).press("confirm")
    earlier, later = ImportBatch.objects.order_by("pk")
    assert f"Import {later.pk} left out rows" in analyst.get(earlier.get_absolute_url()).text
    assert "left out rows" not in analyst.get(later.get_absolute_url()).text

    undone = analyst.post(reverse("surveys:import-undo", args=[earlier.pk]), follow=True)
    assert f"undo import {later.pk} and import its file again" in undone.text
    assert "that import has been undone" in Visit(analyst, first + more).text

    analyst.post(reverse("surveys:import-undo", args=[later.pk]))
    Visit(analyst, first + more, site="North", species=CARP).press("confirm")
    assert model.objects.count() == 3


@pytest.mark.parametrize(("mark", "simulated"), [("yes", True), ("no", False)])
def test_a_file_that_says_it_is_simulated_stays_marked(team, analyst, mark, simulated):
    table = f"date,length_cm,simulated\n2024-01-20,12,no\n2024-01-20,14,{mark}\n"
    assert read(table.encode()).to_snapshot().stock.simulated is simulated
    Visit(analyst, table, site="North", species=CARP).press("confirm")
    assert Survey.objects.get(batch__isnull=False).simulated is simulated


def kobo_export(trips):
    dates = [["date", "site", "_index"], *([f"2024-0{n}-20", "North", n] for n in trips)]
    fish = [["species", "length_cm", "_index", "_parent_index"], *([CARP, 12 + n, n, n] for n in trips)]
    return workbook({"Survey": dates, "fish": fish})


def odk_export(trips):
    dates = "".join(f"2024-0{n}-20,North,uuid:{n}\n" for n in trips)
    fish = "".join(f"{CARP},{12 + n},uuid:{n},uuid:{n}/fish[1]\n" for n in trips)
    return archive(
        {"form.csv": f"date,site,KEY\n{dates}", "form-fish.csv": f"species,length_cm,PARENT_KEY,KEY\n{fish}"}
    )


@pytest.mark.parametrize("export", [kobo_export, odk_export])
def test_a_growing_field_export_adds_only_its_new_submissions(team, analyst, export):
    for trips in ([1, 2], [1, 2, 3]):
        Visit(analyst, export(trips), "export").press("confirm")
    stored = Specimen.objects.values_list("survey__date__month", "survey__site__name", "length_cm")
    assert sorted(stored) == [(1, "North", 13), (2, "North", 14), (3, "North", 15)]


def test_names_as_the_field_form_stores_them_need_no_matching(team, analyst):
    Visit(analyst, sound_fish(3).assign(species=CARP.replace(" ", "_")), site="North").press("confirm")
    assert team.species.specimens.count() == 3


def test_the_original_comes_back_as_a_download_and_users_text_stays_text(team, analyst):
    file = sound_fish(3).assign(species="<script>x</script>")
    visit = Visit(analyst, file, name="page.html", site="North")
    assert "<script>x" not in visit.text and "&lt;script&gt;x" in visit.text
    original = analyst.get(reverse("surveys:import-original", args=[ImportBatch.objects.get().pk]))
    assert original.content == as_bytes(file) and original["Content-Disposition"].startswith("attachment")
    assert original["Content-Type"] == "application/octet-stream"


def test_discarding_forgets_the_file(team, analyst):
    Visit(analyst, sound_fish(3))
    analyst.post(reverse("surveys:import-discard", args=[ImportBatch.objects.get().pk]))
    assert not ImportFile.objects.exists()


@pytest.mark.parametrize("content", ["", "PK\x03\x04broken", "%PDF-1.4\x00\x01\x02"])
def test_a_file_that_is_no_table_gets_a_message(team, analyst, content):
    assert Visit(analyst, content).response.context["form"].errors and not ImportBatch.objects.exists()
