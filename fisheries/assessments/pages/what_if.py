"""Moves effort, the minimum size and the closed months, and shows what would follow."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.dates import MONTHS_3
from django.utils.http import urlencode
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.vary import vary_on_headers

from fisheries.assessments.models import Assessment
from fisheries.assessments.pages.access import of_version
from fisheries.assessments.pages.downloads import about_version
from fisheries.assessments.pages.exhibits import address, serve, show
from fisheries.assessments.pages.versions import Version
from fisheries.reports.overview import Overview
from fisheries.reports.words import Json
from plugins.findings import InputError
from plugins.formatting import percent
from plugins.what_if import Projection, Scenario, advised, unavailable, what_if


class ScenarioForm(forms.Form):
    effort = forms.IntegerField(
        label=_("Fishing effort"),
        min_value=0,
        max_value=200,
        widget=forms.NumberInput({"type": "range"}),
        help_text=_("As a percentage of today's."),
    )
    minimum_length_cm = forms.FloatField(
        label=_("Minimum size (cm)"),
        min_value=0.1,
        max_value=2000,
        required=False,
        help_text=_("Leave empty to catch the same sizes as today."),
    )
    closed_months = forms.TypedMultipleChoiceField(
        label=_("Closed months"),
        choices=[(number, capfirst(name)) for number, name in MONTHS_3.items()],
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def scenario(self) -> Scenario:
        chosen = self.cleaned_data
        return Scenario(**chosen | {"effort": chosen["effort"] / 100})


@vary_on_headers("HX-Request")
@of_version
def page(request: HttpRequest, assessment: Assessment) -> HttpResponse:
    result = assessment.result or {}
    context = {"assessment": assessment, "stock": assessment.stock, "notices": Version.of(assessment).notices}
    if reason := unavailable(result):
        return render(request, "pages/what_if.html", context | {"reason": reason})
    form = _form(request, result)
    context["form"] = form
    if projection := _project(form, result):
        where = address("what-if-exhibit", assessment.stock_id, assessment.version)
        query, simulated = _fields(form.scenario(), result), Overview(result).simulated
        exhibits = [show(each, where, query, simulated=simulated) for each in projection.exhibits]
        context |= {"projection": projection, "exhibits": exhibits, "figures": _figures(projection, result)}
    if request.headers.get("HX-Target") == "projection":
        return render(request, "pages/_projection.html", context)
    advice = _fields(advised(result), result)
    if advice != _fields(Scenario(), result):
        context["advice_query"] = urlencode(advice, doseq=True)
    return render(request, "pages/what_if.html", context)


@of_version
def exhibit(request: HttpRequest, assessment: Assessment, name: str, format: str) -> HttpResponse:
    result = assessment.result or {}
    projection = None if unavailable(result) else _project(_form(request, result), result)
    if projection is None:
        raise Http404
    about = f"{about_version(assessment)}-what-if"
    return serve(request, projection.exhibits, name, format, about=about, simulated=assessment.simulated)


def _form(request: HttpRequest, result: Json) -> ScenarioForm:
    """The scenario asked for, or else today's fishery."""
    asked = request.GET.keys() & ScenarioForm.base_fields.keys()
    return ScenarioForm(request.GET if asked else _fields(Scenario(), result))


def _fields(scenario: Scenario, result: Json) -> dict[str, Any]:
    in_force = result["stock"]["rules"]["closed_months"]
    return {
        "effort": round(100 * scenario.effort),
        "minimum_length_cm": scenario.minimum_length_cm or "",
        "closed_months": sorted(in_force if scenario.closed_months is None else scenario.closed_months),
    }


def _project(form: ScenarioForm, result: Json) -> Projection | None:
    """None, with the reason among the form's errors, for a scenario that cannot be worked out."""
    if not form.is_valid():
        return None
    try:
        return what_if(result, form.scenario())
    except InputError as error:
        form.add_error(None, str(error))
        return None


def _figures(projection: Projection, result: Json) -> dict[str, str]:
    return {
        "long_run": _change(projection.yield_ratio - 1),
        "first_year": _change(projection.yearly_yield[0] - 1),
        "spr": "" if projection.spr is None else percent(projection.spr),
        "spr_now": percent(projection.spr_now),
        "spr_target": percent(result["stock"]["reference_points"]["spr_target"]),
    }


def _change(share: float) -> str:
    return f"{share:+.0%}".replace("-", "−") if round(share, 2) else "0%"
