"""The analyst's bench: the run form beside a result that follows it."""

import base64
import datetime as dt
import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from fisheries.accounts.decorators import needs
from fisheries.assessments.forms.runs import RunForm
from fisheries.assessments.models import Stock
from fisheries.assessments.pages.versions import history
from fisheries.assessments.services import access
from fisheries.assessments.services.bench import preview
from fisheries.assessments.site_words import on_the_site
from fisheries.assessments.views.common import stock_of
from fisheries.assessments.views.runs import run_form, start_version
from fisheries.reports.overview import Overview
from plugins import drawing, registry
from plugins.exhibits import Chart
from plugins.findings import InputError
from plugins.result import Result

# The options that analysts turn most. The rest are folded away.
_FEATURED = {
    "classes": ("lengths.class_width_cm",),
    "points": ("mortality.first_length_cm", "mortality.last_length_cm"),
    "priors": ("integrated.linf_prior_cm", "integrated.k_prior"),
    "bounds": ("elefan.linf_min_cm", "elefan.linf_max_cm", "elefan.k_min", "elefan.k_max"),
}
_GROWTH_FITS = ("integrated", "elefan")
_USUAL_FIGURES = (*_GROWTH_FITS, "mortality")


@dataclass(frozen=True)
class Picture:
    """A chart as an image, with the points that can be clicked and the fields that they set."""

    chart: Chart
    source: str = ""
    size: tuple[int, int] = (0, 0)
    picks: Sequence[drawing.Pick] = ()
    fields: str = ""
    error: str = ""


@needs(access.RUN)
def bench(request: HttpRequest, pk: int) -> HttpResponse:
    stock = stock_of(request, pk)
    saving = "save" in request.POST
    period = _current_period(request, stock) if request.method != "POST" else None
    form, context = run_form(request, stock, needs_sources=saving, period=period)
    if request.method == "POST" and form.is_valid():
        try:
            if saving:
                return start_version(request, stock, form)
            context |= _result(request, stock, form)
        except InputError as error:
            form.basics.add_error(None, str(error))
    if getattr(request, "htmx", False):
        return render(request, "assessments/_bench_result.html", context)
    return render(request, "assessments/bench.html", context | _controls(request, form))


def _current_period(request: HttpRequest, stock: Stock) -> tuple[dt.date, dt.date] | None:
    """That of the version on the stock's page, which a version saved here may then replace."""
    shown, _periods, _newer = history(stock, request.user)
    return (shown.period_start, shown.period_end) if shown else None


def _controls(request: HttpRequest, form: RunForm) -> dict[str, Any]:
    return {
        "featured": {place: form.options(paths) for place, paths in _FEATURED.items()},
        "groups": form.groups(without=[path for paths in _FEATURED.values() for path in paths]),
        "analyses": registry.load().analyses.values(),
        "figures": request.POST.get("figures", ""),
    }


def _result(request: HttpRequest, stock: Stock, form: RunForm) -> dict[str, Any]:
    chosen = request.POST.get("figures", "")
    result = preview(stock, *form.period, form.request, (chosen,) if chosen else _USUAL_FIGURES)
    narrow = bool(request.POST.get("narrow"))
    overview = Overview(on_the_site(result.to_json()))
    stamp = _("Simulated data") if overview.simulated else ""
    z = result.context.estimates.get("z")
    return {
        "overview": overview,
        "pictures": [
            _picture(name, chart.model_dump_json(), narrow, stamp) for name, chart in _charts(result, chosen)
        ],
        "fewer_draws": result.request.draws if result.request.draws < form.request.draws else 0,
        "curve_decides": z is None or z.source == "mortality",
    }


def _charts(result: Result, chosen: str) -> Iterator[tuple[str, Chart]]:
    """The chosen analysis's charts or, with no choice, those that take clicks and then the growth fit."""
    charts = [
        (section.analysis, exhibit)
        for section in result.sections
        for exhibit in section.exhibits
        if isinstance(exhibit, Chart)
    ]
    if chosen:
        yield from (pair for pair in charts if pair[0] == chosen)
        return
    yield from (pair for pair in charts if pair[1].pick_options)
    yield from [pair for pair in charts if pair[0] in _GROWTH_FITS][:1]


@functools.lru_cache(maxsize=32)
def _picture(analysis: str, described: str, narrow: bool, stamp: str) -> Picture:
    """Remembered by the chart's JSON, since one change leaves most figures as they were."""
    chart = Chart.model_validate_json(described)
    try:
        svg = drawing.render(chart, narrow=narrow, stamp=stamp)
        picks = drawing.pick_positions(chart, narrow=narrow) if chart.pick_options else []
    except drawing.DrawingError as error:
        return Picture(chart, error=str(error))
    return Picture(
        chart,
        source=f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}",
        size=drawing.picture_size(chart, narrow=narrow),
        picks=picks,
        fields=" ".join(f"{analysis}.{option}" for option in chart.pick_options),
    )
