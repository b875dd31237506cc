"""Simulated fish, and short ways to store them."""

import numpy as np
import pandas as pd

from fisheries.surveys.models import QualityFlag, Specimen
from fisheries.surveys.services import editing, importing
from fisheries.tables import ReadOptions

CARP = "Cirrhinus reba"


def sound_fish(count=60, seed=1, date="2024-03-15"):
    """Fish with nothing wrong: W = 0.01·L³, with 8% scatter."""
    random = np.random.default_rng(seed)
    length_cm = (8 + random.gamma(6, 1.5, count)).round(1)
    weight_g = (0.01 * length_cm**3 * random.lognormal(0, 0.08, count)).round(1)
    return pd.DataFrame({"date": date, "length_cm": length_cm, "weight_g": weight_g})


def as_bytes(table):
    if isinstance(table, bytes):
        return table
    return (table if isinstance(table, str) else table.to_csv(index=False)).encode()


def bring_in(table, user=None, site="North", options=None, **more):
    options = ReadOptions.of({"species": CARP} | (options or {}))
    return importing.import_file(as_bytes(table), "fish.csv", options, user=user, site=site, **more)


def said(outcome):
    """An import's findings, by code."""
    return {finding["code"]: finding["message"] for finding in outcome.to_json()["findings"]}


def add_fish(team, length, weight=None, user=None, **fields):
    fish = Specimen(survey=team.survey, species=team.species, length=length, weight=weight, **fields)
    return editing.create(fish, user or team.enumerator)


def open_flags():
    return QualityFlag.objects.filter(state="open")
