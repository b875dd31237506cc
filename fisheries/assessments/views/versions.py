"""A stock's versions, and two of them side by side."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fisheries.accounts.decorators import needs
from fisheries.assessments.services import comparison
from fisheries.assessments.views.common import stock_of, version_of

_PAGE = 50


@needs("assessments.view_assessment")
def version_list(request: HttpRequest, pk: int) -> HttpResponse:
    stock = stock_of(request, pk)
    versions = stock.assessments.visible_to(request.user).select_related("created_by", "rerun_of")
    page = Paginator(versions, _PAGE).get_page(request.GET.get("page"))
    waiting = sum(not version.is_finished for version in page)
    context = {"stock": stock, "page_obj": page, "versions": page, "waiting": waiting}
    return render(request, "assessments/version_list.html", context)


@needs("assessments.view_assessment")
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    """Versions `a` and `b`: by default the newest, and the one before it of the same period."""
    stock = stock_of(request, pk)
    choices = list(stock.assessments.visible_to(request.user).with_result())
    context = {"stock": stock, "choices": choices}
    if len(choices) >= 2:
        after = version_of(request, pk, request.GET.get("b") or choices[0].version)
        others = [version for version in choices if version != after]
        nearest = max(others, key=lambda other: (other.period == after.period, other.version < after.version))
        before = version_of(request, pk, request.GET.get("a") or nearest.version)
        context |= {"before": before, "after": after, "pair": (before, after)}
        if before.has_result and after.has_result:
            context["comparison"] = comparison.compare(before, after)
    return render(request, "assessments/compare.html", context)
