"""Every stock against its reference points, those of most concern first."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from fisheries.assessments.pages.access import reads_results
from fisheries.assessments.pages.exhibits import address, downloads, serve, show
from fisheries.assessments.pages.memory import remembered
from fisheries.assessments.pages.standings import Concern, Standing, measures, outline, standings
from fisheries.assessments.pages.versions import results_of
from fisheries.reports.kobe import Position, against_targets
from plugins.exhibits import Chart, Table

_STOCKS_A_PAGE = 25
_FILTERS = ("region", "species", "concern")
_MOST_NAMED = 12
_COLUMNS = ["name", "species", "region", "period", *Standing._fields[Standing._fields.index("version") :]]


@reads_results
def page(request: HttpRequest) -> HttpResponse:
    seen = outline(request.user)
    key = ("dashboard", seen, request.GET.urlencode())
    listing = remembered(key, lambda: _listing(request, standings(seen)))
    return render(request, "pages/dashboard.html", {"listing": listing, "is_new": not seen.stocks})


@reads_results
def exhibit(request: HttpRequest, name: str, format: str) -> HttpResponse:
    stocks = _matching(standings(outline(request.user)), _chosen(request))
    exhibits = [each for each in (_table(stocks), _chart(stocks)) if each]
    return serve(request, exhibits, name, format, about="stocks", simulated=False)


def _chosen(request: HttpRequest) -> dict[str, str]:
    return {name: request.GET[name] for name in _FILTERS if request.GET.get(name)}


def _matching(stocks: Sequence[Standing], chosen: dict[str, str]) -> list[Standing]:
    return [each for each in stocks if all(getattr(each, name) == chosen[name] for name in chosen)]


def _listing(request: HttpRequest, stocks: Sequence[Standing]) -> str:
    """Users who see the same stocks share this, so it reads nothing of the request but its address."""
    chosen = _chosen(request)
    scope = {name: value for name, value in chosen.items() if name != "concern"}
    counts = Counter(each.concern for each in _matching(stocks, scope))
    matching = _matching(stocks, chosen)
    listed = Paginator(matching, _STOCKS_A_PAGE).get_page(request.GET.get("page"))
    results = results_of(each.id for each in listed)
    where, chart = address("dashboard-exhibit"), _chart(matching)
    context: dict[str, Any] = {
        "any_stocks": bool(stocks),
        "chosen": chosen,
        "regions": sorted({each.region for each in stocks if each.region}, key=str.casefold),
        "species": sorted({each.species for each in stocks}, key=str.casefold),
        "tally": [(concern, counts[concern]) for concern in Concern],
        "page_obj": listed,
        "rows": [(each, measures(results[each.id]) if each.id else []) for each in listed],
        # Its rows are left until it is asked for, and so a browser does not keep it.
        "list_files": downloads(_table([]), where, chosen),
        "kobe": chart and show(chart, where, chosen),
    }
    return render_to_string("pages/_stocks.html", context, request)


def _chart(stocks: Sequence[Standing]) -> Chart | None:
    placed = [each for each in stocks if each.stock_ratio is not None and each.fishing_ratio is not None]
    groups: dict[str, list[Position]] = {}
    simulated, published, unpublished = _("Simulated"), _("Published"), _("Not published")
    for each in placed:
        label = simulated if each.simulated else published if each.published else unpublished
        name = each.name if len(placed) <= _MOST_NAMED else ""
        groups.setdefault(label, []).append(Position(name, each.stock_ratio or 0, each.fishing_ratio or 0))
    return against_targets(groups) if len(placed) > 1 else None


def _table(stocks: Sequence[Standing]) -> Table:
    rows = [[getattr(each, column) for column in _COLUMNS] for each in stocks]
    return Table(name="stocks", title=_("Stocks"), columns=_COLUMNS, rows=rows)
