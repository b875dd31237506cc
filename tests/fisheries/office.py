"""A small office: two sites, a stock with a published version and a draft, and a stock with neither."""

import datetime as dt
import functools
from types import SimpleNamespace

from fisheries.assessments.models import Stock
from fisheries.assessments.services import review, running
from fisheries.surveys.models import Gear, Landing, LengthTally, Site, Species, Specimen, Survey
from fisheries.surveys.services.storing import store_fish
from plugins.request import Request
from plugins.stock import Supplied
from tests import support

# L∞ and K as Mohsin et al. (2021) give them, so that nothing is searched for.
GROWTH = {"linf_cm": 38.85, "k": 0.18, "t_anchor": 0.5}
QUICK = Request(
    method="classic",
    draws=0,
    supplied={name: Supplied(value=value) for name, value in GROWTH.items()},
    skip=("elefan",),
)
LATITUDE, LONGITUDE = 32.4361, 71.3792


@functools.cache
def _computed():
    """One section is enough, and each further figure would slow every report."""
    return support.assess(support.mrigala(temperature_c=23), GROWTH, skip=("elefan",), exhibits=["lengths"])


def draft(stock, users, year=2020, **status):
    """A version from 2020 to `year`, with the mrigala table's result and any change to its status."""
    period = dt.date(2020, 1, 1), dt.date(year, 12, 31)
    version = running.start(stock, *period, QUICK, user=users.analyst, enqueue=False)
    result = _computed().to_json()
    result["status"] |= status
    running.finish(version, result, [section.model_dump(mode="json") for section in _computed().sections])
    return version


def published(stock, users, year=2020, **status):
    version = draft(stock, users, year, **status)
    review.submit(version, users.analyst)
    review.publish(version, users.manager)
    return version


def new_stock(office, name, **fields):
    stock = Stock.objects.create(name=name, species=office.species, temperature_c=23, **fields)
    stock.sites.add(office.site)
    return stock


def build(users):
    """The enumerator works at `site`. Each kind of record has a `far_` twin at the other site."""
    office = SimpleNamespace(
        species=Species.objects.create(name="Cirrhinus mrigala", code="CMG"),
        gear=Gear.objects.create(name="Seine"),
    )
    for prefix, name in (("", "Chashma"), ("far_", "Taunsa")):
        site = Site.objects.create(name=name, latitude=LATITUDE, longitude=LONGITUDE)
        day, species = dt.date(2021, 3, 1), {"species": office.species}
        survey = Survey.objects.create(site=site, date=day)
        records = {
            "site": site,
            "survey": survey,
            "specimen": Specimen.objects.create(survey=survey, length=215, length_unit="mm", **species),
            "tally": LengthTally.objects.create(survey=survey, lower_cm=20, upper_cm=22, **species),
            "landing": Landing.objects.create(site=site, start=day, end=day, catch_kg=40, **species),
        }
        vars(office).update({prefix + kind: record for kind, record in records.items()})
    office.site.enumerators.add(users.enumerator)
    store_fish(support.mrigala().fish, species=office.species, site=office.site)
    office.stock = new_stock(office, "Mrigal", region="Punjab")
    office.unpublished_stock = new_stock(office, "Not yet public")
    office.published, office.draft = published(office.stock, users), draft(office.stock, users)
    return office
