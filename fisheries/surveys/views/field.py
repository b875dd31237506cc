"""What a team takes to the field: an XLSForm, spreadsheet templates and a paper sheet."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from fisheries.accounts.decorators import needs
from fisheries.surveys.forms.common import species_in_use
from fisheries.surveys.forms.lists import XlsFormForm
from fisheries.surveys.models import Gear, Maturity, Site
from fisheries.surveys.views.common import download, errors_on
from fisheries.tables.blanks import TEMPLATES, blank_template
from fisheries.tables.writing import XLSX_TYPE
from fisheries.tables.xlsform import xlsform

_ROWS_A_COLUMN = 25


@needs("surveys.view_survey")
def field_forms(request: HttpRequest) -> HttpResponse:
    form = XlsFormForm(request.GET if "xlsform" in request.GET else None, user=request.user)
    if form.is_bound and form.is_valid():
        chosen = {name: value for name, value in form.cleaned_data.items() if value}
        names = _names(request.user, chosen.pop("site", None), chosen.pop("species", None))
        with errors_on(form):
            return download(xlsform(title=_("Fish survey"), **names, **chosen), "fish-survey.xlsx", XLSX_TYPE)
    return render(request, "surveys/field_forms.html", {"form": form, "templates": TEMPLATES})


@needs("surveys.view_survey")
def template(request: HttpRequest, name: str) -> HttpResponse:
    if name not in TEMPLATES:
        raise Http404
    return download(blank_template(name, **_names(request.user)), f"{name}.xlsx", XLSX_TYPE)


@needs("surveys.view_survey")
def field_sheet(request: HttpRequest) -> HttpResponse:
    context = {
        "halves": [range(start, start + _ROWS_A_COLUMN) for start in (1, 1 + _ROWS_A_COLUMN)],
        "stages": Maturity.labels,
    }
    return render(request, "surveys/field_sheet.html", context)


def _names(user: Any, sites: Any = None, species: Any = None) -> dict[str, Any]:
    lists = {
        "sites": sites or Site.objects.visible_to(user),
        "species": species or species_in_use(),
        "gears": Gear.objects.all(),
    }
    return {kind: [entry.name for entry in entries] for kind, entries in lists.items()}
