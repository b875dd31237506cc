import datetime as dt

import pytest

from fisheries.assessments.services import snapshots
from fisheries.surveys.models import Landing, Site, Species, Specimen
from tests.fisheries.assessments.helpers import queued, survey


def change(record, **fields):
    for name, value in fields.items():
        setattr(record, name, value)
    record.save()


def land(stock, year):
    start, end = snapshots.whole_year(year)
    Landing.objects.create(site=stock.sites.get(), species=stock.species, start=start, end=end, catch_kg=9)


BEARS_ON_IT = {
    "new fish": survey,
    "edited fish": lambda stock: change(Specimen.objects.get(), length=21),
    "excluded fish": lambda stock: change(Specimen.objects.get(), excluded=True, exclusion_reason="Bent"),
    "deleted fish": lambda stock: Specimen.objects.get().delete(),
    "reopened survey": lambda stock: change(Specimen.objects.get().survey, state="draft"),
    "earlier landings": lambda stock: land(stock, 2015),
    "reference point": lambda stock: change(stock, spr_limit=0.3),
    "rule": lambda stock: change(stock, closed_months=[6]),
    "added site": lambda stock: Site.objects.create(name="Taunsa").stocks.add(stock),
    "no sites": lambda stock: stock.sites.clear(),
    "life history": lambda stock: stock.life_history.create(name="lm_cm", value=20, source="A study"),
    "conversion": lambda stock: stock.conversions.create(from_type="fork", to_type="total", slope=1.1),
}
DOES_NOT = {
    "next year's fish": lambda stock: survey(stock, date=dt.date(2021, 1, 1)),
    "last year's fish": lambda stock: survey(stock, date=dt.date(2019, 12, 31)),
    "draft survey": lambda stock: survey(stock, state="draft"),
    "other site": lambda stock: survey(stock, site=Site.objects.create(name="Taunsa")),
    "other species": lambda stock: survey(stock, fish={"species": Species.objects.create(name="Rohu")}),
    "later landings": lambda stock: land(stock, 2021),
    "name and notes": lambda stock: change(stock, name="Renamed", notes="A note"),
    "the same sites": lambda stock: stock.sites.set(stock.sites.all()),
}


@pytest.mark.parametrize("what", [*BEARS_ON_IT, *DOES_NOT])
def test_a_version_is_out_of_date_after_a_change_that_bears_on_it(bare_stock, users, what):
    survey(bare_stock)
    version = queued(bare_stock, users.analyst, snapshot_later=True)
    (BEARS_ON_IT | DOES_NOT)[what](bare_stock)
    version.refresh_from_db()
    assert version.out_of_date == (what in BEARS_ON_IT)


def test_a_change_made_while_the_snapshot_is_read_is_not_missed(bare_stock, users, monkeypatch):
    survey(bare_stock)
    assert not queued(bare_stock, users.analyst).out_of_date
    build = snapshots.build
    monkeypatch.setattr(snapshots, "build", lambda *args: (build(*args), survey(bare_stock))[0])
    version = queued(bare_stock, users.analyst)
    version.refresh_from_db()
    assert (version.fish, version.out_of_date) == (1, True)
