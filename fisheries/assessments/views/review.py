"""The managers' queue, and the page on which one version is reviewed."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Max, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fisheries.accounts.decorators import needs
from fisheries.assessments.models import Assessment, ReviewEvent, State
from fisheries.assessments.services import access, comparison, review
from fisheries.assessments.site_words import on_the_site
from fisheries.assessments.views.common import version_of
from fisheries.reports.overview import Overview
from plugins.findings import InputError

_PAGE = 50
_TABS = {
    State.SUBMITTED: gettext_lazy("Waiting for a decision"),
    State.REJECTED: gettext_lazy("Sent back"),
    State.DRAFT: gettext_lazy("Drafts"),
    State.PUBLISHED: gettext_lazy("Published"),
}
_STEPS = {
    "comment": (review.comment, gettext_lazy("Your comment was added.")),
    "submit": (review.submit, gettext_lazy("Submitted. It is now in the managers' queue.")),
    "publish": (review.publish, gettext_lazy("Published. Policymakers can now read it.")),
    "send_back": (review.send_back, gettext_lazy("Sent back to its author.")),
    "withdraw": (review.withdraw, gettext_lazy("Withdrawn. It stays readable, with your reason.")),
}


@needs(access.SEE_UNPUBLISHED)
def queue(request: HttpRequest) -> HttpResponse:
    """The longest wait comes first in the queue itself, and the newest in the other tabs."""
    state = request.GET.get("state", "")
    state = state if state in _TABS else State.SUBMITTED
    versions = (
        Assessment.objects.filter(state=state)
        .select_related("stock", "created_by")
        .annotate(since=Max("events__created_at", filter=Q(events__action=state)))
        .order_by(*(("since", "pk") if state == State.SUBMITTED else ("-since", "-pk")))
    )
    page = Paginator(versions, _PAGE).get_page(request.GET.get("page"))
    context = {"page_obj": page, "versions": page, "tabs": _TABS, "state": state, "to_review": True}
    return render(request, "assessments/review_queue.html", context)


@needs(access.SEE_UNPUBLISHED)
def review_version(request: HttpRequest, pk: int, version: int) -> HttpResponse:
    assessment = version_of(request, pk, version)
    if assessment.result is None:
        return redirect("assessments:progress", pk, version)
    text, problem, status = request.POST.get("text", ""), "", 200
    if request.method == "POST":
        try:
            messages.success(request, _take_step(request, assessment, text))
            return redirect("assessments:review", pk, version)
        except InputError as error:
            problem, status = str(error), 409 if isinstance(error, review.Conflict) else 400
    in_force = review.in_force(assessment)
    steps = review.open_steps(assessment, request.user)
    context = {
        "assessment": assessment,
        "stock": assessment.stock,
        "overview": Overview(on_the_site(assessment.result)),
        "events": ReviewEvent.objects.filter(assessment=assessment).select_related("user"),
        "departures": comparison.departures(assessment),
        "steps": steps,
        "own_work": "send_back" in steps and review.is_author(assessment, request.user),
        "replaces": in_force if in_force != assessment else None,
        "text": text,
        "longest": review.LONGEST_TEXT,
        "problem": problem,
    }
    return render(request, "assessments/review.html", context, status=status)


def _take_step(request: HttpRequest, assessment: Assessment, text: str) -> str:
    name, seen = request.POST.get("step", ""), request.POST.get("replaces", "")
    if name not in _STEPS:
        raise InputError(_("Choose what to do with one of the buttons."))
    step, done = _STEPS[name]
    if name == "publish" and seen.isdecimal():
        review.publish(assessment, request.user, text, replaces=int(seen[:10]))
    else:
        step(assessment, request.user, text)
    return str(done)
