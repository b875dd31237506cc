"""The figures and tables of a stock and of a version, as files."""

import json

from django.http import Http404, HttpRequest, HttpResponse

from fisheries.assessments.models import Assessment, Stock
from fisheries.assessments.pages import literature, trend
from fisheries.assessments.pages.access import of_stock, of_version
from fisheries.assessments.pages.exhibits import serve
from fisheries.assessments.pages.memory import remembered
from fisheries.assessments.pages.versions import history, with_results
from fisheries.reports.kobe import kobe_chart
from fisheries.reports.tables import estimates_table, indicators_table
from plugins.exhibits import Section


@of_version
def analysis_exhibit(
    request: HttpRequest, assessment: Assessment, analysis: str, name: str, format: str
) -> HttpResponse:
    """One that an analysis stored."""
    sections = remembered(("sections", assessment.pk, assessment.finished_at), lambda: _as_text(assessment))
    if analysis not in sections:
        raise Http404
    exhibits = Section.model_validate_json(sections[analysis]).exhibits
    about = f"{about_version(assessment)} {analysis}"
    return serve(request, exhibits, name, format, about=about, simulated=assessment.simulated)


@of_version
def version_exhibit(request: HttpRequest, assessment: Assessment, name: str, format: str) -> HttpResponse:
    """One that is made from the result as a whole."""
    result = assessment.result or {}
    exhibits = [estimates_table(result), indicators_table(result), kobe_chart(result)]
    exhibits += literature.exhibits(result, literature.studies_of(assessment.stock.species_id))
    about = about_version(assessment)
    return serve(request, filter(None, exhibits), name, format, about=about, simulated=assessment.simulated)


@of_stock
def stock_exhibit(request: HttpRequest, stock: Stock, name: str, format: str) -> HttpResponse:
    """One that spans the stock's periods."""
    shown, versions, _newer = history(stock, request.user)
    if shown is None:
        raise Http404
    periods = with_results(versions)
    simulated = any(result["data"].get("simulated") for _version, result in periods)
    return serve(request, trend.exhibits(shown, periods), name, format, about=stock.name, simulated=simulated)


def about_version(assessment: Assessment) -> str:
    return f"{assessment.stock.name} v{assessment.version}"


def _as_text(assessment: Assessment) -> dict[str, str]:
    return {section["analysis"]: json.dumps(section) for section in assessment.sections}
