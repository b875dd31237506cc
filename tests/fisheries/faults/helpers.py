import threading
import uuid
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
from django.db import connection

from fisheries.assessments.models import Assessment
from fisheries.assessments.services import running
from tests.fisheries.office import QUICK
from tests.installation import until

REQUEST = QUICK.model_copy(update={"draws": 20})  # so that equal results need equal random draws


def on_sqlite():
    return connection.vendor == "sqlite"


def queued(office, users, *analyses):
    """A version that no queue has announced. Only the workers know the faulty plugins."""
    version = running.start(office.stock, request=REQUEST, user=users.analyst, enqueue=False)
    Assessment.objects.filter(pk=version.pk).update(request=version.request | {"run": analyses})
    return version.pk


def asked(client, office, *analyses):
    """A version started through the API."""
    body = REQUEST.model_dump(mode="json") | {"stock": office.stock.pk, "run": analyses}
    answer = client.post("/api/v1/assessments/", **body)
    assert answer.status == 202, answer.text
    return answer.json["id"]


def finished(pk):
    return until(Assessment.objects.filter(pk=pk).exclude(state__in=("queued", "running")).first)


def undisturbed(office, users):
    """The estimates of the same request, computed in this process."""
    version = running.start(office.stock, request=REQUEST, user=users.analyst, enqueue=False)
    running.execute(version)
    assert any(estimate.get("low") for estimate in version.result["estimates"].values())
    return version.result["estimates"]


def fish_file(count, year=2022):
    """A CSV file of simulated fish at a site of its own, on twelve days."""
    lengths = np.random.default_rng(year).normal(25, 3, count).round(1)
    days = [f"{year}-{1 + 12 * number // count:02d}-15" for number in range(count)]
    fish = {"date": days, "site": f"Site of {year}", "species": "Cirrhinus mrigala", "length_cm": lengths}
    return pd.DataFrame(fish).to_csv(index=False).encode()


def fish_entry(office, length_cm):
    """What the entry page sends for one fish."""
    units = {"length_unit": "cm", "length_type": "total", "weight_unit": "g"}
    return {
        "id": str(uuid.uuid4()),
        "kind": "fish",
        "species": office.species.pk,
        "length": length_cm,
    } | units


def at_once(*actions):
    """What each gives, when all are set off together."""
    line = threading.Barrier(len(actions))

    def run(action):
        line.wait()
        return action()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))
