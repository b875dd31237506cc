import datetime as dt
from types import SimpleNamespace

import pytest

from fisheries.surveys.models import Site, Species, Survey
from fisheries.surveys.services import history
from tests.fisheries.surveys.helpers import CARP


@pytest.fixture
def team(users):
    """The users, the enumerator's site with an empty draft survey, another site, and a species."""
    site, far_site = (Site.objects.create(name=name) for name in ("North", "Far"))
    site.enumerators.add(users.enumerator)
    survey = Survey(site=site, date=dt.date(2024, 1, 10), recorder=users.enumerator)
    history.save(survey, users.enumerator)
    species = Species.objects.create(name=CARP, max_length_cm=60)
    return SimpleNamespace(**vars(users), site=site, far_site=far_site, survey=survey, species=species)
