"""The quality queue, and the coverage grid."""

from itertools import groupby

from django.contrib import messages
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fisheries.accounts.decorators import needs
from fisheries.forms import posted
from fisheries.surveys.forms.quality import CorrectionForm, DecisionForm, FlagFilter
from fisheries.surveys.forms.records import CoverageFilter
from fisheries.surveys.models import QualityFlag, Site, Survey
from fisheries.surveys.services import access, coverage, review
from fisheries.surveys.views.common import chosen_revisions, errors_on, find, page_of
from plugins.findings import InputError

_DECISIONS = {"accept": review.accept, "exclude": review.exclude}
_FISH_A_MONTH = 100


@needs("surveys.view_qualityflag")
def queue(request: HttpRequest) -> HttpResponse:
    visible = QualityFlag.objects.visible_to(request.user)
    if request.method == "POST":
        _decide_chosen(request)
        return redirect(request.get_full_path())
    form = FlagFilter(request.GET, user=request.user)
    state = form.chosen().get("state", QualityFlag.State.OPEN)
    flags = form.narrow(visible).filter(state=state).select_related("survey__site", "species", "resolved_by")
    is_open = state == QualityFlag.State.OPEN
    context = {
        "filter": form,
        "page_obj": page_of(request, flags.order_by(*(("-serious", "pk") if is_open else ("-resolved_at",)))),
        "deciding": is_open and access.may(request.user, "change_qualityflag"),
        "is_open": is_open,
        "submitted": Survey.objects.visible_to(request.user).filter(state=Survey.State.SUBMITTED).count(),
    }
    return render(request, "surveys/quality_queue.html", context)


@needs("surveys.view_qualityflag")
def query(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        access.require(request.user, "change_qualityflag")
    flag, action = find(QualityFlag, request, pk), request.POST.get("action", "")
    form = DecisionForm(posted(request), initial={"revision": flag.survey.revision})
    correction = CorrectionForm(flag, request.POST if action == "correct" else None)
    if form.is_bound and form.is_valid() and (action in _DECISIONS or correction.is_valid()):
        with errors_on(form):
            if action in _DECISIONS:
                _DECISIONS[action](flag, request.user, **form.cleaned_data)
            else:
                review.correct(flag, correction.cleaned_data, request.user, **form.cleaned_data)
            messages.success(request, _("The query is settled."))
            return redirect("surveys:quality-queue")
        flag = find(QualityFlag, request, pk)
        form.data = {"reason": form.cleaned_data["reason"], "revision": flag.survey.revision}
    return render(
        request, "surveys/quality_query.html", {"flag": flag, "form": form, "correction": correction}
    )


@needs("surveys.view_survey")
def coverage_grid(request: HttpRequest) -> HttpResponse:
    today = timezone.localdate()
    latest = Survey.objects.visible_to(request.user).filter(date__lte=today).aggregate(day=Max("date"))["day"]
    defaults = {"year": (latest or today).year, "target": _FISH_A_MONTH}
    form = CoverageFilter(
        defaults | {name: value for name, value in request.GET.items() if value}, user=request.user
    )
    chosen = defaults | form.chosen()
    page = page_of(request, Site.objects.visible_to(request.user))
    rows = coverage.grid(list(page), chosen["year"], chosen.get("species"), chosen["target"])  # type: ignore[arg-type]
    this_month = [(site, cells[today.month - 1]) for site, cells in rows if chosen["year"] == today.year]
    context = {
        "filter": form,
        "page_obj": page,
        "rows": rows,
        "year": chosen["year"],
        "to_do": [(site, cell) for site, cell in this_month if cell.lacking],
    }
    return render(request, "surveys/coverage.html", context)


def _decide_chosen(request: HttpRequest) -> None:
    """The queries of a survey that has changed since the page was drawn are left as they are."""
    access.require(request.user, "change_qualityflag")
    form, decide = DecisionForm(request.POST), _DECISIONS.get(request.POST.get("action", ""))
    seen = chosen_revisions(request)
    if not (form.is_valid() and decide and seen):
        messages.error(request, _("Choose one or more queries, and give a reason."))
        return
    flags = QualityFlag.objects.visible_to(request.user).filter(pk__in=seen).select_related("survey__site")
    count, reason = 0, form.cleaned_data["reason"]
    for survey, own in groupby(flags.order_by("survey_id"), key=lambda flag: flag.survey):
        numbers = [flag.pk for flag in own]
        revision = min((one for pk in numbers if (one := seen[pk]) is not None), default=None)
        try:
            count += review.decide_together(decide, survey, numbers, request.user, reason, revision=revision)
        except InputError as error:
            messages.error(request, f"{survey}: {error}")
    tell = messages.success if count else messages.info
    tell(request, ngettext("%d query settled.", "%d queries settled.", count) % count)
