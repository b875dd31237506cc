import datetime as dt

import pytest
from django.utils import timezone

from fisheries.assessments.models import Assessment, State, Stock
from fisheries.assessments.services import running
from fisheries.surveys.models import Species
from tests.fisheries import results


@pytest.fixture
def add_stock(db):
    def add(name="Carp", species="Cyprinus carpio", **fields):
        return Stock.objects.create(
            name=name, species=Species.objects.get_or_create(name=species)[0], **fields
        )

    return add


@pytest.fixture
def add_version(db):
    """`add_version(stock, year, state, **status)` stores a finished version without computing it."""

    def add(stock, year=2020, state=State.PUBLISHED, *, result=None, sections=None, **status):
        result = result or results.result(**status)
        version = Assessment.objects.create(
            stock=stock,
            version=stock.assessments.count() + 1,
            period_start=dt.date(year, 1, 1),
            period_end=dt.date(year, 12, 31),
            simulated=result["data"]["simulated"],
        )
        running.finish(version, result, sections or results.sections())
        published_at = timezone.now() if state == State.PUBLISHED else None
        Assessment.objects.filter(pk=version.pk).update(state=state, published_at=published_at)
        version.refresh_from_db()
        return version

    return add


@pytest.fixture
def manager(users, client_for):
    return client_for(users.manager)


@pytest.fixture
def policymaker(users, client_for):
    return client_for(users.policymaker)
