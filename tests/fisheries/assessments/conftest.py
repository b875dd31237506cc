from types import SimpleNamespace
from typing import Literal

import pytest
from pydantic import Field, model_validator

from fisheries.assessments.models import Stock
from fisheries.surveys.models import Site, Species
from fisheries.surveys.services.storing import store_fish
from plugins import registry
from plugins.analysis import Analysis, Options, Outcome
from plugins.hookspecs import hookimpl
from plugins.quantities import length
from plugins.tablespecs import Column, TableSpec
from tests import support


@pytest.fixture
def site(db):
    return Site.objects.create(name="Chashma")


@pytest.fixture
def bare_stock(site):
    """A stock with no data."""
    species = Species.objects.create(name="Cirrhinus mrigala")
    stock = Stock.objects.create(name="Mrigal", species=species, temperature_c=23)
    stock.sites.add(site)
    return stock


@pytest.fixture
def stock(bare_stock, site):
    """The mrigala table: 720 fish from January to June 2020."""
    store_fish(support.mrigala().fish.assign(length_type="total"), species=bare_stock.species, site=site)
    return bare_stock


class GirthOptions(Options):
    factor: float = Field(1.0, gt=0, title="Girth factor")
    summary: Literal["mean", "max"] = "mean"
    rounded: bool = True
    least: int | None = 3
    most: int | None = None
    label: str = "girth"

    @model_validator(mode="after")
    def _in_order(self):
        if None not in (self.least, self.most) and self.least > self.most:
            raise ValueError("The least is above the most")
        return self


class Girth(Analysis):
    name, title, version = "girth", "Girth of the fish", "2.1"
    options = GirthOptions
    by_default = False
    provides = (length("girth_cm", "Girth"),)
    tables = (
        TableSpec(
            "girths", "Girths", (Column("date", "Date", "date"), Column("girth_cm", "Girth", "length"))
        ),
    )

    def compute(self, context, options):
        girths = context.snapshot.tables["girths"]["girth_cm"]
        return Outcome({"girth_cm": options.factor * girths.agg(options.summary)})


class GirthPlugin:
    @hookimpl
    def shoal_analyses(self):
        return [Girth()]


@pytest.fixture
def girth_plugin(monkeypatch):
    """An outside plugin, with an option of each type and a table, found by its entry point."""
    point = SimpleNamespace(name="girth", load=GirthPlugin)
    monkeypatch.setattr(registry, "entry_points", lambda group: [point])
    registry.load.cache_clear()
    yield Girth
    registry.load.cache_clear()
