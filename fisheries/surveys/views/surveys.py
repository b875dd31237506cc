"""Listing, reading and changing surveys and their fish."""

from collections import Counter
from typing import Any

from django.contrib import messages
from django.db.models import Count, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from fisheries.accounts.decorators import needs
from fisheries.forms import posted
from fisheries.surveys.forms.records import SpecimenForm, SurveyFilter, SurveyForm, TallyForm
from fisheries.surveys.models import LengthTally, QualityFlag, Site, Species, Specimen, Survey
from fisheries.surveys.services import access, editing, entry, history, workflow
from fisheries.surveys.views.common import (
    action_values,
    chosen_revisions,
    errors_as_messages,
    find,
    page_of,
    stored,
)
from plugins.findings import InputError

_FISH: dict[str, tuple[Any, Any]] = {
    "specimen": (Specimen, SpecimenForm),
    "lengthtally": (LengthTally, TallyForm),
}


@needs("surveys.view_survey")
def survey_list(request: HttpRequest) -> HttpResponse:
    form = SurveyFilter(request.GET, user=request.user)
    surveys = form.narrow(Survey.objects.visible_to(request.user))
    page = page_of(request, surveys.select_related("site", "gear", "recorder"))
    ids = [survey.pk for survey in page]
    fish: Counter[int] = Counter()
    for model in (Specimen, LengthTally):
        fish.update(
            dict(
                model.objects.filter(survey__in=ids, excluded=False)
                .values_list("survey")
                .annotate(Sum("count"))
            )
        )
    flags = QualityFlag.objects.filter(survey__in=ids, state=QualityFlag.State.OPEN).order_by()
    queries = dict(flags.values_list("survey").annotate(Count("pk")))
    context = {
        "filter": form,
        "page_obj": page,
        "rows": [(survey, fish[survey.pk], queries.get(survey.pk, 0)) for survey in page],
        "acceptable": access.may(request.user, "accept_survey")
        and any(one.state == "submitted" for one in page),
        "has_sites": Site.objects.visible_to(request.user).exists(),
    }
    return render(request, "surveys/survey_list.html", context)


@needs("surveys.add_survey")
def survey_new(request: HttpRequest) -> HttpResponse:
    sites = Site.objects.visible_to(request.user)
    last = Survey.objects.filter(recorder=request.user.pk, batch=None).order_by("-pk")
    initial = last.values("site", "gear", "mesh_cm").first() or {
        "site": sites.first() if len(sites) == 1 else None
    }
    form = SurveyForm(posted(request), user=request.user, initial={**initial, "date": timezone.localdate()})
    if survey := stored(form):
        return redirect("surveys:survey-entry", survey.pk)
    return render(
        request,
        "surveys/record_form.html",
        {"form": form, "title": _("New survey"), "button": _("Start measuring")},
    )


@needs("surveys.view_survey")
def survey_detail(request: HttpRequest, pk: int) -> HttpResponse:
    survey = find(Survey, request, pk)
    lengths = entry.lengths_of(survey)
    species = Species.objects.filter(pk__in={row[0] for row in lengths})
    context = {
        "survey": survey,
        "editable": access.may(request.user, "change_survey") and access.may_edit(request.user, survey),
        "histograms": [(one.name, [row[1:] for row in lengths if row[0] == one.pk]) for one in species],
        "page_obj": page_of(request, survey.specimens.select_related("species").order_by("source_row", "pk")),
        "tallies": survey.tallies.select_related("species").order_by("species", "lower_cm"),
        "flags": survey.flags.filter(state=QualityFlag.State.OPEN)[:20],
        "changes": history.of_survey(survey),
    }
    return render(request, "surveys/survey_detail.html", context)


@needs("surveys.change_survey")
def survey_edit(request: HttpRequest, pk: int) -> HttpResponse:
    survey = find(Survey, request, pk)
    return _edit(request, SurveyForm, survey, survey, _("Edit the survey"))


def fish_edit(request: HttpRequest, model: str, pk: int) -> HttpResponse:
    access.require(request.user, f"change_{model}")
    fish = find(_FISH[model][0], request, pk)
    return _edit(request, _FISH[model][1], fish, fish.survey, _("Edit %s") % fish)


@needs("surveys.change_survey")
@require_POST
def survey_move(request: HttpRequest, pk: int, action: str) -> HttpResponse:
    done = {
        "submit": _("Submitted for an analyst to accept."),
        "accept": _("Accepted."),
        "reopen": _("Reopened."),
    }
    if action == "accept":
        access.require(request.user, "accept_survey")
    survey = find(Survey, request, pk)
    with errors_as_messages(request):
        getattr(workflow, action)(survey, request.user, **action_values(request))
        messages.success(request, done[action])
    return redirect(survey)


@needs("surveys.accept_survey")
@require_POST
def accept_chosen(request: HttpRequest) -> HttpResponse:
    seen = {pk: revision for pk, revision in chosen_revisions(request).items() if revision is not None}
    accepted = 0
    for survey in Survey.objects.visible_to(request.user).filter(pk__in=seen):
        try:
            workflow.accept(survey, request.user, revision=seen[survey.pk])
            accepted += 1
        except InputError as error:
            messages.error(request, f"{survey}: {error}")
    messages.info(request, ngettext("%d survey accepted.", "%d surveys accepted.", accepted) % accepted)
    return redirect("surveys:survey-list")


def _edit(request: HttpRequest, form_class: Any, record: Any, survey: Survey, title: str) -> HttpResponse:
    access.require_editable(request.user, survey)
    context = {"title": title, "back": survey.get_absolute_url(), "back_label": str(survey)}
    if "delete" in request.POST:
        with errors_as_messages(request):
            editing.delete(record, request.user, **action_values(request))
            messages.success(request, _("Deleted. Its values stay in the history."))
            return redirect("surveys:survey-list" if record is survey else survey)
        return redirect(survey)
    form = form_class(posted(request), instance=record, user=request.user)
    if stored(form):
        messages.success(request, _("Saved."))
        return redirect(survey)
    changes = [] if record is survey else history.of_record(record)
    return render(
        request, "surveys/record_form.html", context | {"form": form, "deletable": True, "changes": changes}
    )
