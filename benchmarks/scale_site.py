"""The side of benchmarks/scale.py that runs inside an installation.

fill STOCKS FISH    store and publish simulated stocks, and print facts about them as JSON
serve ...           `shoal serve`, with the views of `add_views`
"""

import json
import sys
import time
from typing import Any

from fisheries.cli.main import main
from fisheries.startup import setup_django

DISTINCT_STOCKS = 10
FISH_A_SURVEY = 100


def simulated_fish(count: int, seed: int) -> Any:
    """A year of fish, measured one by one, with weight, sex and maturity."""
    import pandas as pd

    from analyses.simulation import Design, simulate

    survey = simulate(design=Design(fish_per_month=-(-count // 12)), seed=seed)
    fish = pd.DataFrame(survey.columns()).head(count).rename(columns={"gonad_weight_g": "gonad_g"})
    hauls = fish.groupby("date").cumcount() // FISH_A_SURVEY
    return fish.replace({"maturity": {"developing": "maturing"}}).assign(survey=hauls.astype(str))


def store_stocks(count: int, fish: int) -> list[Any]:
    from fisheries.assessments.models import Stock
    from fisheries.surveys.models import Site, Species
    from fisheries.surveys.services.storing import store_fish

    frames = [simulated_fish(fish // count, seed) for seed in range(min(count, DISTINCT_STOCKS))]
    species = [Species.objects.create(name=f"Simulated species {number}") for number in range(len(frames))]
    stocks = []
    for number in range(count):
        region, kind = divmod(number, len(frames))
        site = Site.objects.get_or_create(name=f"Site {region}")[0]
        store_fish(frames[kind], species=species[kind], site=site, simulated=True)
        about = {"species": species[kind], "region": f"Region {region}", "temperature_c": 26}
        stocks.append(Stock.objects.create(name=f"Simulated stock {number}", simulated=True, **about))
        stocks[-1].sites.add(site)
    return stocks


def publish(stocks: list[Any], users: dict[str, Any]) -> int:
    """Every stock gets a copy of the first one's result and figures. Gives their length as stored."""
    from fisheries.assessments.services import review, running

    versions = [
        running.start(stock, user=users["analyst"], enqueue=False, snapshot_later=True) for stock in stocks
    ]
    running.execute(first := versions[0])
    result, sections = first.result, first.sections
    for version in versions[1:]:
        running.finish(version, result, sections)
    for version in versions:
        review.submit(version, users["analyst"])
        review.publish(version, users["manager"])
    return len(as_stored([result, sections]))


def as_stored(document: Any) -> str:
    return json.dumps(document, separators=(",", ":"))


def snapshot_cost(stock: Any) -> dict[str, float]:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    from fisheries.assessments.services import running, snapshots

    period, seconds = running.period_of(stock, None, None), []
    for _repeat in range(3):
        with CaptureQueriesContext(connection) as queries:
            began = time.perf_counter()
            snapshot = snapshots.build(stock, *period)
            seconds.append(time.perf_counter() - began)
    return {
        "queries": len(queries),
        "seconds": sorted(seconds)[1],
        "bytes": len(as_stored(snapshot.to_json())),
    }


def database_bytes() -> int:
    """With up-to-date statistics on PostgreSQL, as its autovacuum would soon leave them."""
    from django.db import connection

    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("ANALYZE")
            cursor.execute("SELECT pg_database_size(current_database())")
        else:
            cursor.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")
        return cursor.fetchone()[0]


def fill(stock_count: int, fish: int) -> dict[str, Any]:
    from django.db import transaction
    from django.test import Client

    from fisheries.accounts.users import create_token, create_user

    users = {role: create_user(role, role) for role in ("analyst", "manager")}
    empty = database_bytes()
    with transaction.atomic():
        stocks = store_stocks(stock_count, fish)
    bytes_a_fish = (database_bytes() - empty) / fish
    with transaction.atomic():
        result_bytes = publish(stocks, users)
    database_bytes()
    readers = []
    for user in (users["analyst"], *(create_user(f"reader-{number}", "manager") for number in range(50))):
        (browser := Client()).force_login(user, "fisheries.accounts.backends.RoleBackend")
        readers.append({"session": browser.session.session_key, "token": create_token(user, "benchmark")})
    facts = {"stocks": [stock.pk for stock in stocks], "readers": readers, "bytes_a_fish": bytes_a_fish}
    return facts | {"result_bytes": result_bytes}


def add_views() -> None:
    from django.contrib.auth.decorators import login_not_required
    from django.http import HttpRequest, HttpResponse, JsonResponse
    from django.urls import path

    from fisheries import urls
    from fisheries.assessments.models import Stock
    from fisheries.assessments.services import batches

    @login_not_required
    def bare(request: HttpRequest) -> HttpResponse:
        return HttpResponse(Stock.objects.first().name)

    def snapshot(request: HttpRequest) -> HttpResponse:
        return JsonResponse(snapshot_cost(Stock.objects.first()))

    def assess(request: HttpRequest) -> HttpResponse:
        """As "Assess all stocks" does."""
        stocks = Stock.objects.filter(pk__in=json.loads(request.body)["stocks"])
        batch = batches.all_stocks(stocks, user=request.user, only_needed=False)
        return JsonResponse({"began": batch.started[0].created_at, "ids": [one.pk for one in batch.started]})

    urls.urlpatterns[:0] = [path(view.__name__, view) for view in (bare, snapshot, assess)]


if __name__ == "__main__":
    setup_django()
    if sys.argv[1] == "fill":
        print(json.dumps(fill(int(sys.argv[2]), int(sys.argv[3]))))
    else:
        add_views()
        sys.exit(main())
