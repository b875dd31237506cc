"""A stock's settings, its reference points, and the published estimates for its species."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from fisheries.accounts.decorators import needs
from fisheries.assessments.forms import stocks as forms
from fisheries.assessments.models import PublishedEstimate, Stock
from fisheries.assessments.models.stock import REFERENCE_POINT_FIELDS
from fisheries.assessments.services import access, comparison, running
from fisheries.assessments.views.common import stock_of
from fisheries.forms import posted


@needs("assessments.add_stock")
def stock_new(request: HttpRequest) -> HttpResponse:
    return _stock_form(request, Stock())


@needs("assessments.change_stock")
def stock_edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _stock_form(request, stock_of(request, pk))


def _stock_form(request: HttpRequest, stock: Stock) -> HttpResponse:
    title, data = stock.name, posted(request)
    with _alone_on(stock, data):
        parts: dict[str, Any] = {
            "form": forms.StockForm(data, instance=stock),
            "life_history": forms.LifeHistoryFormSet(data, instance=stock),
            "conversions": forms.ConversionFormSet(data, instance=stock),
        }
        if all([part.is_valid() for part in parts.values()]):  # noqa: C419 - every part shows its errors
            for part in parts.values():
                part.save()
            messages.success(request, _("Saved."))
            return redirect(stock)
    context = parts | {"stock": stock, "title": title, "failed": data is not None}
    return render(request, "assessments/stock_form.html", context)


@needs(access.SEE_UNPUBLISHED)
def reference_points(request: HttpRequest, pk: int) -> HttpResponse:
    """Analysts read the points and their history. Managers set them."""
    data = posted(request)
    if data is not None:
        access.require(request.user, access.SET_REFERENCE_POINTS, _("Only a manager sets reference points."))
    stock = stock_of(request, pk)
    current = _points(stock)
    with _alone_on(stock, data):
        form = forms.ReferencePointsForm(data, instance=stock)
        if form.is_valid():
            if _points(stock) == current:
                messages.info(request, _("Nothing was changed."))
            else:
                form.save()
                told = _(
                    "Saved. Existing versions keep the points that they were judged by, so assess again."
                )
                messages.success(request, told)
            return redirect("assessments:reference-points", pk)
    history = list(_history(stock))[::-1]
    context = {"stock": stock, "form": form, "current": comparison.changes({}, current), "history": history}
    return render(request, "assessments/reference_points.html", context)


@contextmanager
def _alone_on(stock: Stock, data: Any) -> Iterator[None]:
    """For a POST, one transaction in which no one else saves the stock."""
    if data is None:
        yield
        return
    with transaction.atomic():
        if stock.pk:
            running.lock(stock.pk)
        yield


def _points(stock: Any) -> dict[str, Any]:
    return comparison.stock_fields({name: getattr(stock, name) for name in REFERENCE_POINT_FIELDS})


def _history(stock: Stock) -> Iterator[dict[str, Any]]:
    """Each save that changed a point, oldest first. The first gives them all."""
    before: dict[str, Any] = {}
    for record in stock.history.select_related("history_user").order_by("history_id"):
        after = _points(record)
        if changes := comparison.changes(before, after):
            yield {"record": record, "changes": changes, "first": not before}
        before = after


@needs(access.SEE_UNPUBLISHED)
def estimate_list(request: HttpRequest, pk: int) -> HttpResponse:
    stock = stock_of(request, pk)
    context = {"stock": stock, "studies": stock.species.published_estimates.all()}
    return render(request, "assessments/estimate_list.html", context)


@needs("assessments.add_publishedestimate")
def estimate_new(request: HttpRequest, pk: int) -> HttpResponse:
    stock = stock_of(request, pk)
    return _estimate_form(request, stock, PublishedEstimate(species=stock.species))


@needs("assessments.change_publishedestimate")
def estimate_edit(request: HttpRequest, pk: int, study: int) -> HttpResponse:
    stock = stock_of(request, pk)
    return _estimate_form(request, stock, get_object_or_404(stock.species.published_estimates, pk=study))


@needs("assessments.delete_publishedestimate")
@require_POST
def estimate_delete(request: HttpRequest, pk: int, study: int) -> HttpResponse:
    get_object_or_404(stock_of(request, pk).species.published_estimates, pk=study).delete()
    messages.success(request, _("Deleted."))
    return redirect("assessments:estimate-list", pk)


def _estimate_form(request: HttpRequest, stock: Stock, study: PublishedEstimate) -> HttpResponse:
    form = forms.PublishedEstimateForm(posted(request), instance=study)
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved."))
        return redirect("assessments:estimate-list", stock.pk)
    return render(request, "assessments/estimate_form.html", {"stock": stock, "form": form})
