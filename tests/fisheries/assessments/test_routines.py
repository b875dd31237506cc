"""The optional routines, from an uploaded table and the run form to the version's page."""

import datetime as dt

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analyses.production.simulation import simulate_series
from fisheries.assessments.services import running
from fisheries.surveys.models import Landing
from tests.fisheries.assessments.helpers import quick_answers, untouched, url, version_url

TABLES = {
    # In each, the ratio of the two catches doubles with every centimetre, and is 1 at 22 cm.
    "meshes": "Mesh size (mm),Length (cm),Number of fish\n50,21,80\n50,22,60\n50,23,20\n"
    "60,21,40\n60,22,60\n60,23,40\n",
    "codend": "Length (cm),Fish in the codend,Fish in the cover\n21,10,20\n22,30,30\n23,40,20\n",
    "catch_at_age": "Year,Age,Number caught\n2019,1,50\n2019,2,90\n2019,3,30\n2019,4+,9\n"
    "2020,1,60\n2020,2,80\n2020,3,40\n2020,4+,12\n",
}
Z_ROUTINES = ("beverton_holt", "ault_ehrhardt", "jones_van_zalinge", "seasonal_catch_curve")


@pytest.fixture
def analyst(users, client_for):
    return client_for(users.analyst)


def run_from_the_form(client, stock, answers):
    page = url("run", stock)
    assert client.post(page, untouched(client.get(page)) | answers).status_code == 302
    version = stock.assessments.get()
    running.execute(version)
    assert [each for each in version.result["findings"] if each["severity"] == "error"] == []
    return version


def test_uploaded_tables_and_chosen_routines_give_their_estimates(stock, analyst):
    for name, text in TABLES.items():
        file = SimpleUploadedFile(f"{name}.csv", text.encode())
        assert analyst.post(url("table", stock, name), {"file": file}).status_code == 302
    chosen = {f"include.{name}": "run" for name in Z_ROUTINES}
    version = run_from_the_form(analyst, stock, quick_answers(linf_cm=45) | chosen)
    values = {name: each["value"] for name, each in version.result["estimates"].items()}
    assert values["gillnet_selection_factor"] == pytest.approx(22 / 5.5)
    assert values["trawl_l50_cm"] == pytest.approx(22)
    assert {"age_vpa_f", *(f"z_{name}" for name in Z_ROUTINES)} <= values.keys()
    table = url("analysis-exhibit", stock, version.version, "trawl_selection", "corrected", "csv")
    assert "2020-01-15" in analyst.get(table).text


def test_a_stock_with_only_landings_gets_its_verdict_from_catch_and_effort(bare_stock, site, analyst):
    history = np.interp(np.arange(16), [0, 5, 10, 15], [0.3, 2, 0.6, 0.5])
    series = simulate_series(history, np.random.default_rng(1), fmsy=0.4, effort_error=0.1)
    for year, catch_kg, effort in zip(range(2005, 2021), series.catch_kg, series.effort, strict=True):
        days = {"start": dt.date(year, 1, 1), "end": dt.date(year, 12, 31)}
        Landing.objects.create(
            site=site, species=bare_stock.species, catch_kg=catch_kg, effort=effort, **days
        )
    version = run_from_the_form(analyst, bare_stock, {"draws": "50"})
    assert version.result["status"]["overfished_basis"] == "biomass"
    assert "the stock is not overfished" in analyst.get(version_url("version", version)).text
