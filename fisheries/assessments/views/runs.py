"""Starting versions, and waiting for them."""

import datetime as dt
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from fisheries.accounts.decorators import needs
from fisheries.assessments.forms.runs import RunAllForm, RunForm
from fisheries.assessments.models import Assessment, State, Stock
from fisheries.assessments.services import access, batches, running, snapshots
from fisheries.assessments.views.common import stock_of, version_of
from fisheries.forms import posted
from plugins.findings import InputError
from plugins.request import Request

_RECENT_RUNS = 50


@needs(access.RUN)
def run(request: HttpRequest, pk: int) -> HttpResponse:
    stock = stock_of(request, pk)
    form, context = run_form(request, stock)
    if request.method == "POST" and form.is_valid():
        try:
            if "each_year" in request.POST:
                first, last = form.period
                years = range(first.year, last.year + 1)
                return _start_years(request, stock, form.request, years=years, note=form.note)
            return start_version(request, stock, form)
        except InputError as error:
            form.basics.add_error(None, str(error))
    return render(request, "assessments/run.html", context | {"groups": form.groups()})


def run_form(
    request: HttpRequest,
    stock: Stock,
    needs_sources: bool = True,
    period: tuple[dt.date, dt.date] | None = None,
) -> tuple[RunForm, dict[str, Any]]:
    """The form, and what its page shows around it. `?version=N` starts from that version's options.

    period: the one to start from otherwise, in place of every year with data.
    """
    earlier = version_of(request, stock.pk, request.GET["version"]) if "version" in request.GET else None
    span = snapshots.data_span(stock)
    period = (earlier.period_start, earlier.period_end) if earlier else period or span
    form = RunForm(
        posted(request),
        period=period,
        start_from=Request.model_validate(earlier.request) if earlier else None,
        needs_sources=needs_sources,
    )
    years = snapshots.sampled_years(stock)
    context = {"stock": stock, "form": form, "earlier": earlier, "span": span, "years": years}
    return form, context | {"narrower": bool(span) and period != span}


def start_version(request: HttpRequest, stock: Stock, form: RunForm) -> HttpResponse:
    version = running.start(stock, *form.period, form.request, user=request.user, note=form.note)
    return redirect("assessments:progress", stock.pk, version.version)


@needs(access.RUN)
@require_POST
def run_years(request: HttpRequest, pk: int) -> HttpResponse:
    stock = stock_of(request, pk)
    try:
        return _start_years(request, stock, Request())
    except InputError as error:
        messages.error(request, str(error))
        return redirect("assessments:version-list", pk)


def _start_years(request: HttpRequest, stock: Stock, asked: Request, **options: Any) -> HttpResponse:
    _say_started(request, len(batches.every_year(stock, asked, user=request.user, **options)))
    return redirect("assessments:version-list", stock.pk)


@needs(access.RUN)
def run_all(request: HttpRequest) -> HttpResponse:
    form = RunAllForm(posted(request))
    if form.is_valid():
        chosen = dict(form.cleaned_data)
        asked = Request(method=chosen.pop("method"))
        batch = batches.all_stocks(Stock.objects.visible_to(request.user), asked, user=request.user, **chosen)
        _say_started(request, len(batch.started))
        if count := batch.up_to_date:
            told = ngettext("%d period was already up to date.", "%d periods were already up to date.", count)
            messages.info(request, told % count)
        if batch.without_data:
            names = "; ".join(stock.name for stock in batch.without_data)
            messages.warning(request, _("No accepted fish and no landings, so not assessed: %s.") % names)
        return redirect("assessments:run-all")
    recent = Assessment.objects.select_related("stock", "created_by").order_by("-pk")[:_RECENT_RUNS]
    context = {"form": form, "versions": recent, "waiting": Assessment.objects.unfinished().count()}
    return render(request, "assessments/run_all.html", context)


def _say_started(request: HttpRequest, count: int) -> None:
    messages.success(request, ngettext("Started %d assessment.", "Started %d assessments.", count) % count)


@needs(access.SEE_UNPUBLISHED)
def progress(request: HttpRequest, pk: int, version: int) -> HttpResponse:
    """The page polls itself, and gives way to the result."""
    assessment = version_of(request, pk, version)
    polled = bool(getattr(request, "htmx", False))
    if assessment.has_result:
        return HttpResponseClientRedirect(assessment.get_absolute_url()) if polled else redirect(assessment)
    if assessment.is_finished and polled:
        return HttpResponseClientRefresh()
    ahead = Assessment.objects.unfinished().filter(pk__lt=assessment.pk)
    context = {
        "assessment": assessment,
        "stock": assessment.stock,
        "ahead": ahead.count() if assessment.state == State.QUEUED else 0,
    }
    return render(request, "assessments/_progress.html" if polled else "assessments/progress.html", context)


@needs(access.RUN)
@require_POST
def stop(request: HttpRequest, pk: int, version: int) -> HttpResponse:
    reason = _("Stopped by %(user)s.") % {"user": request.user.get_username()}
    running.fail(version_of(request, pk, version), reason)
    return redirect("assessments:progress", pk, version)


@needs(access.RUN)
@require_POST
def repeat(request: HttpRequest, pk: int, version: int) -> HttpResponse:
    try:
        version = running.rerun(version_of(request, pk, version), user=request.user).version
    except InputError as error:
        messages.error(request, str(error))
    return redirect("assessments:progress", pk, version)
