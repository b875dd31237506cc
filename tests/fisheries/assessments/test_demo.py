from fisheries.assessments import demo
from fisheries.assessments.models import Assessment, PublishedEstimate, Stock
from fisheries.surveys.models import Landing, Specimen, Survey
from plugins import registry
from plugins.request import Request

LENGTHS_ONLY = {"stock", "lengths", "status"}


def test_the_demo_publishes_three_stocks_marks_what_is_simulated_and_loads_once(users):
    request = Request(draws=0, skip=tuple(registry.load().analyses.keys() - LENGTHS_ONLY))
    demo.load(vars(users), request)
    counts = [model.objects.count() for model in (Stock, Survey, Specimen, Assessment, PublishedEstimate)]
    demo.load(vars(users), request)
    assert [
        model.objects.count() for model in (Stock, Survey, Specimen, Assessment, PublishedEstimate)
    ] == counts

    versions = Assessment.objects.order_by("pk")
    assert [(each.stock.species.name, each.period_end.year, each.simulated) for each in versions] == [
        ("Cirrhinus mrigala", 2020, False),
        *[("Cirrhinus reba", year, True) for year in (2019, 2021, 2022)],
        ("Sahyadria denisonii", 2013, True),
    ]
    assert set(versions.values_list("state", "out_of_date", "published_by")) == {
        ("published", False, users.manager.pk)
    }
    mrigala, reba = versions[:2]
    assert (mrigala.fish, "catch_kg" in mrigala.result["estimates"]) == (720, False)
    estimates = {name: reba.result["estimates"][name]["value"] for name in ("catch_kg", "temperature_c")}
    assert estimates == {"catch_kg": 5359.59, "temperature_c": 25.83}
    assert 15 < reba.result["estimates"]["lmax_cm"]["value"] < 30  # the study's longest was 235 mm
    assert not Specimen.objects.filter(survey__simulated=False).exists()
    assert not Landing.objects.filter(simulated=False).exists()
    assert PublishedEstimate.objects.get(period="2019").estimates["linf_cm"] == 25.83
