"""The tables that plugins ask for, such as tag returns: import, view, replace and remove."""

import io
import re
from typing import Any

import pandas as pd
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from fisheries.accounts.decorators import needs
from fisheries.assessments.models import Stock, StockTable
from fisheries.assessments.services import access, stock_tables
from fisheries.assessments.views.common import stock_of
from fisheries.tables import ReadError, ReadOptions
from fisheries.tables.limits import check_file_size
from fisheries.tables.writing import csv_bytes
from plugins import registry
from plugins.tablespecs import TableSpec

_ROWS_A_PAGE = 100
_ANSWER = "answer."
_ANSWERS = re.compile(r"answer\.(\w+|columns\..+)")


@needs("assessments.view_stocktable")
def table_list(request: HttpRequest, pk: int) -> HttpResponse:
    """Every table that a plugin declares, and any that is stored for a plugin no longer installed."""
    stock, specs = stock_of(request, pk), registry.load().tables
    stored = {table.name: table for table in stock.tables.defer("data", "original")}
    rows = [
        {"name": name, "spec": specs.get(name), "table": stored.get(name), "readers": _readers(name)}
        for name in {**specs, **stored}
    ]
    return render(request, "assessments/table_list.html", {"stock": stock, "rows": rows})


@needs("assessments.view_stocktable")
def table(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    """The reader's questions replace only a part of the form, so the chosen file stays chosen."""
    if request.method == "POST":
        access.require(request.user, "assessments.add_stocktable", _("Only an analyst can import a table."))
    stock, spec = stock_of(request, pk), registry.load().tables.get(name)
    stored = stock.tables.defer("original").filter(name=name).first()
    if spec is None and (stored is None or request.method == "POST"):
        raise Http404(_("No installed plugin reads such a table."))
    context: dict[str, Any] = {"stock": stock, "name": name, "spec": spec, "table": stored}
    in_part = bool(getattr(request, "htmx", False))
    if request.method == "POST" and spec:
        answers = {key: value for key, value in request.POST.items() if _ANSWERS.fullmatch(key) and value}
        try:
            _import(request, stock, spec, answers)
        except ReadError as error:
            asked = _ANSWER + error.option
            context |= {"problem": error, "answers": {key: answers[key] for key in answers if key != asked}}
        else:
            here = reverse("assessments:table", args=[pk, name])
            return HttpResponseClientRedirect(here) if in_part else redirect(here)
    if in_part:
        return render(request, "assessments/_table_question.html", context)
    context |= {"readers": _readers(name)} | (_rows(request, stored, spec) if stored else {})
    return render(request, "assessments/table.html", context)


@needs("assessments.delete_stocktable")
@require_POST
def table_delete(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    get_object_or_404(stock_of(request, pk).tables, name=name).delete()
    messages.success(request, _("Removed. Versions that used the table keep their copy."))
    return redirect("assessments:table-list", pk)


@needs("assessments.view_stocktable")
def table_original(request: HttpRequest, pk: int, name: str) -> HttpResponseBase:
    stored = get_object_or_404(stock_of(request, pk).tables.defer("data"), name=name)
    return _attachment(bytes(stored.original), stored.file_name)


@needs("assessments.view_stocktable")
def table_blank(request: HttpRequest, pk: int, name: str) -> HttpResponseBase:
    spec = registry.load().tables.get(name)
    if spec is None:
        raise Http404(_("No installed plugin reads such a table."))
    return _attachment(csv_bytes([stock_tables.header(column) for column in spec.columns], []), f"{name}.csv")


def _attachment(content: bytes, name: str) -> FileResponse:
    kind = "application/octet-stream"  # never a page, whatever the file holds
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=name, content_type=kind)


def _import(request: HttpRequest, stock: Stock, spec: TableSpec, answers: dict[str, Any]) -> None:
    file = request.FILES.get("file")
    if file is None:
        raise ReadError(_("Choose the file to import."))
    check_file_size(file.size or 0)
    options = ReadOptions()
    for key, answer in answers.items():
        options = options.answered(key.removeprefix(_ANSWER), answer)
    rows = stock_tables.store(stock, spec, file.read(), file.name or "", options, user=request.user).rows
    messages.success(request, ngettext("Imported %d row.", "Imported %d rows.", rows) % rows)


def _readers(name: str) -> list[str]:
    """The titles of the analyses that read the table."""
    return [
        analysis.title
        for analysis in registry.load().analyses.values()
        if any(spec.name == name for spec in (*analysis.tables, *analysis.optional_tables))
    ]


def _rows(request: HttpRequest, stored: StockTable, spec: TableSpec | None) -> dict[str, Any]:
    frame = stock_tables.frame_of(stored, spec)
    page = Paginator(range(len(frame)), _ROWS_A_PAGE).get_page(request.GET.get("page"))
    cells = [[_cell(value) for value in row] for row in frame.iloc[list(page)].itertuples(index=False)]
    return {"headers": list(frame.columns), "cells": cells, "page_obj": page}


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, pd.Timestamp):
        return value.date().isoformat()
    return f"{value:.10g}" if isinstance(value, float) else str(value)
