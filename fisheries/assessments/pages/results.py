"""The pages of a stock and of a version, and a version's brief and report."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from csp.decorators import csp_update
from django.contrib.auth.context_processors import PermWrapper
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.http import content_disposition_header

from fisheries.accounts.backends import roles_of
from fisheries.assessments.models import Assessment, Stock
from fisheries.assessments.pages import literature, trend
from fisheries.assessments.pages.access import of_stock, of_version
from fisheries.assessments.pages.downloads import about_version
from fisheries.assessments.pages.exhibits import address, downloads, file_stem, show
from fisheries.assessments.pages.memory import remembered
from fisheries.assessments.pages.versions import Version, history, result_and_sections, results_of
from fisheries.assessments.site_words import on_the_site
from fisheries.reports import render_brief, render_report
from fisheries.reports.kobe import kobe_chart
from fisheries.reports.overview import Overview
from fisheries.reports.sections import Shown, shown_sections, titles_of
from fisheries.reports.tables import estimates_table, indicators_table
from plugins.exhibits import Chart, Table

_MOST_EARLIER = 20
# A report is one file, with its styles inside. It has no scripts.
_self_contained = csp_update({"style-src": ["'unsafe-inline'"], "script-src": ["'none'"]})


@of_stock
def stock_page(request: HttpRequest, stock: Stock) -> HttpResponse:
    shown, periods, newer = history(stock, request.user)
    context: dict[str, Any] = {
        "stock": stock,
        "shown": shown,
        "newer": newer,
        "perms": PermWrapper(request.user),
    }
    # The head is rendered without the request, so it can hold nothing of one user's but their roles.
    about = (stock.pk, stock.name, stock.region, stock.species.name, stock.species.common_name)
    key = ("stock-head", about, shown, newer, roles_of(request.user))
    context["head"] = remembered(key, lambda: render_to_string("pages/_stock_head.html", context))
    if shown:
        context["result"] = _result(shown, periods, stock)
    else:
        context["earlier"] = stock.assessments.visible_to(request.user)[:_MOST_EARLIER]
    return render(request, "pages/stock.html", context)


@of_version
def version_page(request: HttpRequest, assessment: Assessment) -> HttpResponse:
    stock, shown = assessment.stock, Version.of(assessment)
    context = {"assessment": assessment, "stock": stock, "shown": shown, "result": _result(shown, (), stock)}
    return render(request, "pages/version.html", context)


@_self_contained
@of_version
def brief(request: HttpRequest, assessment: Assessment) -> HttpResponse:
    return _document(
        request,
        assessment,
        "brief",
        lambda **head: render_brief(on_the_site(assessment.result or {}), **head),
    )


@_self_contained
@of_version
def report(request: HttpRequest, assessment: Assessment) -> HttpResponse:
    def write(**head: Any) -> str:
        return render_report(on_the_site(assessment.result or {}), assessment.sections, **head)

    return _document(request, assessment, "report", write)


def _document(
    request: HttpRequest, assessment: Assessment, kind: str, write: Callable[..., str]
) -> HttpResponse:
    version, stock = Version.of(assessment), assessment.stock
    subtitle = " · ".join(part for part in (stock.species.name, stock.region, version.caption) if part)
    text = remembered(
        (kind, version, stock.name, subtitle),
        lambda: write(title=stock.name, subtitle=subtitle, notices=version.notices),
    )
    file_name = f"{file_stem(about_version(assessment), kind, assessment.simulated)}.html"
    disposition = content_disposition_header("download" in request.GET, file_name)
    return HttpResponse(text, headers={"Content-Disposition": disposition})


def _result(shown: Version, periods: tuple[Version, ...], stock: Stock) -> str:
    """All that both pages say of a result. With `periods`, the years around it too."""
    studies = literature.studies_of(stock.species_id)
    return remembered(("result", shown, periods, studies), lambda: _render_result(shown, periods, studies))


def _render_result(shown: Version, periods: Sequence[Version], studies: Sequence[literature.Study]) -> str:
    result, stored_sections = result_and_sections(shown)
    place = (shown.stock_id, shown.version)
    of_result = address("version-exhibit", *place)
    own = functools.partial(show, simulated=Overview(result).simulated)

    def of_analysis(analysis: str, exhibit: Chart | Table) -> Shown:
        """Its route, "analysis-exhibit", is the version's with one more folder."""
        return own(exhibit, lambda name, format: of_result(f"{analysis}/{name}", format))

    if periods:
        results = results_of(each.pk for each in periods if each != shown) | {shown.pk: result}
        years = trend.exhibits(shown, [(each, results[each.pk]) for each in periods])
        over_time = [own(each, address("stock-exhibit", shown.stock_id)) for each in years]
    else:
        over_time = [show(chart, of_result)] if (chart := kobe_chart(result)) else []
    sections = shown_sections(stored_sections, of_analysis)
    context = {
        "overview": Overview(on_the_site(result), titles_of(sections)),
        "periods": periods,
        "over_time": over_time,
        "estimates_files": downloads(estimates_table(result), of_result),
        "indicators_files": downloads(indicators_table(result), of_result),
        "literature": [show(each, of_result) for each in literature.exhibits(result, studies)],
        "sections": sections,
    }
    return render_to_string("pages/_result.html", context)
