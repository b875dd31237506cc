"""Every stock against its reference points, those of most concern first."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from fisheries.assessments.pages.access import reads_results
from fisheries.assessments.pages.exhibits import address, serve, show
from fisheries.assessments.pages.memory import remembered
from fisheries.assessments.pages.standings import Concern, Standing, standings
from fisheries.reports.kobe import Position, against_targets
from plugins.exhibits import Chart, Table

_STOCKS_A_PAGE = 25
_FILTERS = ("region", "species", "concern")
_MOST_NAMED = 12


@reads_results
def page(request: HttpRequest) -> HttpResponse:
    stocks, chosen = standings(request.user), _chosen(request)
    number = request.GET.get("page", "1")
    listing = remembered(
        ("dashboard", stocks, *chosen.items(), number), lambda: _listing(stocks, chosen, number)
    )
    return render(request, "pages/dashboard.html", {"listing": listing})


@reads_results
def exhibit(request: HttpRequest, name: str, format: str) -> HttpResponse:
    stocks = _matching(standings(request.user), _chosen(request))
    return serve(request, _exhibits(stocks), name, format, about="stocks", simulated=False)


def _chosen(request: HttpRequest) -> dict[str, str]:
    return {name: request.GET[name] for name in _FILTERS if request.GET.get(name)}


def _matching(stocks: Sequence[Standing], chosen: dict[str, str]) -> list[Standing]:
    matching = [each for each in stocks if all(getattr(each, name) == chosen[name] for name in chosen)]
    return sorted(matching, key=Standing.urgency)


def _listing(stocks: Sequence[Standing], chosen: dict[str, str], number: str) -> str:
    scope = {name: value for name, value in chosen.items() if name != "concern"}
    counts = Counter(each.concern for each in _matching(stocks, scope))
    matching = _matching(stocks, chosen)
    context: dict[str, Any] = {
        "any_stocks": bool(stocks),
        "chosen": chosen,
        "query": _query(chosen),
        "regions": sorted({each.region for each in stocks if each.region}, key=str.casefold),
        "species": sorted({each.species for each in stocks}, key=str.casefold),
        "tally": [(concern, counts[concern]) for concern in Concern],
        "page_obj": Paginator(matching, _STOCKS_A_PAGE).get_page(number),
        **{each.name: show(each, address("dashboard-exhibit"), chosen) for each in _exhibits(matching)},
    }
    return render_to_string("pages/_stocks.html", context)


def _query(chosen: dict[str, str]) -> QueryDict:
    query = QueryDict(mutable=True)
    query.update(chosen)
    return query


def _exhibits(stocks: Sequence[Standing]) -> list[Chart | Table]:
    placed = [each for each in stocks if each.stock_ratio is not None and each.fishing_ratio is not None]
    groups: dict[str, list[Position]] = {}
    for each in placed:
        label = _("Simulated") if each.simulated else _("Published") if each.published else _("Not published")
        name = each.name if len(placed) <= _MOST_NAMED else ""
        groups.setdefault(label, []).append(Position(name, each.stock_ratio or 0, each.fishing_ratio or 0))
    return [_table(stocks), *([against_targets(groups)] if len(placed) > 1 else [])]


def _table(stocks: Sequence[Standing]) -> Table:
    def row(each: Standing) -> dict[str, Any]:
        return {
            "stock": each.name,
            "species": each.species,
            "region": each.region,
            "period": each.period,
            **{name: getattr(each, name) for name in Standing._fields[Standing._fields.index("version") :]},
        }

    rows = [row(each) for each in stocks]
    return Table(
        name="stocks",
        title=_("Stocks"),
        columns=list(rows[0]) if rows else ["stock"],
        rows=[list(each.values()) for each in rows],
    )
