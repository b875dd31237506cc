"""Who may read the result pages, and which versions those pages show."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from fisheries.assessments.models import Assessment, AssessmentQuerySet, State, Stock

View = Callable[..., HttpResponse]
_SHOWN = ("name", "region", "notes", "species__name", "species__common_name")


def reads_results(view: View) -> View:
    return permission_required("assessments.view_assessment", raise_exception=True)(require_safe(view))


def of_stock(view: View) -> View:
    """Give the view the stock that its address names, if the user may see it."""

    @reads_results
    @wraps(view)
    def with_stock(request: HttpRequest, pk: int, **rest: Any) -> HttpResponse:
        stocks = Stock.objects.visible_to(request.user).select_related("species").only(*_SHOWN)
        return view(request, get_object_or_404(stocks, pk=pk), **rest)

    return with_stock


def of_version(view: View) -> View:
    """Give the view the version that its address names. One with no result leads to its progress page."""

    @reads_results
    @wraps(view)
    def with_version(request: HttpRequest, pk: int, version: int, **rest: Any) -> HttpResponse:
        versions = Assessment.objects.visible_to(request.user).select_related("stock__species")
        assessment = get_object_or_404(versions, stock=pk, version=version)
        if not assessment.has_result:
            return redirect("assessments:progress", pk, version)
        return view(request, assessment, **rest)

    return with_version


def precedence(version: Any) -> tuple[Any, ...]:
    """The greatest speaks for its stock: the published first, then the latest period, then the newest."""
    return version.state == State.PUBLISHED, version.period_end, version.version


def standing_versions(user: Any) -> AssessmentQuerySet:
    """The results that may speak for a stock: not those replaced, withdrawn or sent back."""
    return Assessment.objects.visible_to(user).filter(
        state__in=(State.PUBLISHED, State.SUBMITTED, State.DRAFT)
    )
