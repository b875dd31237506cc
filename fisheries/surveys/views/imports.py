"""Upload, preview, confirm and undo."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from fisheries.accounts.decorators import needs
from fisheries.forms import posted
from fisheries.surveys.forms.imports import MappingForm, UploadForm, digest_of
from fisheries.surveys.models import ImportBatch
from fisheries.surveys.services import access, importing
from fisheries.surveys.services.importing import Choices, Outcome, batches
from fisheries.surveys.services.importing.names import offered_entries
from fisheries.surveys.services.importing.preview import Preview, preview_of
from fisheries.surveys.views.common import (
    download,
    errors_as_messages,
    errors_on,
    find,
    page_of,
)
from fisheries.tables.limits import check_file_size

_SET_ASIDE_SHOWN = 100


@needs("surveys.view_importbatch")
def import_list(request: HttpRequest) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None)
    if request.method == "POST":
        access.require(request.user, "add_importbatch")
        if form.is_valid():
            with errors_on(form):
                return _show(request, _upload(form.cleaned_data, request.user))
    rows = (
        ImportBatch.objects.visible_to(request.user).select_related("created_by").defer("findings", "mapping")
    )
    context = {"form": form, "page_obj": page_of(request, rows), **_known_names(request.user)}
    return render(request, "surveys/import_list.html", context)


@needs("surveys.view_importbatch")
def import_detail(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        access.require(request.user, "add_importbatch")
    batch = find(ImportBatch, request, pk)
    if batch.state != ImportBatch.State.PENDING or not access.may(request.user, "add_importbatch"):
        dependants = [(later, importing.reliance(batch, later)) for later in importing.dependants(batch)]
        return render(request, "surveys/import_detail.html", {"batch": batch, "dependants": dependants})
    if "reset" in request.POST:
        batches.save_choices(batch, Choices(site=Choices(**batch.mapping).site))
        return redirect(batch)
    preview = preview_of(batch, Choices(**batch.mapping), request.user)
    if request.method == "POST" and request.POST.get("seen") != digest_of(preview.choices):
        messages.warning(request, _("The mapping was changed in another window. Look at it again."))
        return redirect(batch)
    form = MappingForm(preview, request.user, posted(request))
    if form.is_bound and form.is_valid():
        with errors_on(form):
            if response := _act(request, batch, form):
                return response
    context = {
        "batch": batch,
        "preview": preview,
        "form": form,
        **_summary(preview),
        **_known_names(request.user),
    }
    return render(request, "surveys/import_preview.html", context)


@needs("surveys.view_importbatch")
def original(request: HttpRequest, pk: int) -> HttpResponse:
    batch = find(ImportBatch, request, pk)
    return download(batches.content_of(batch), batch.file_name)


@needs("surveys.delete_importbatch")
@require_POST
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    batch = find(ImportBatch, request, pk)
    with errors_as_messages(request):
        importing.undo(batch, request.user)
        messages.success(request, _("The import is undone. Its file is kept."))
    return redirect(batch)


@needs("surveys.add_importbatch")
@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    with errors_as_messages(request):
        importing.discard(find(ImportBatch, request, pk), request.user)
    return redirect("surveys:import-list")


@needs("surveys.add_importbatch")
@require_POST
def again(request: HttpRequest, pk: int) -> HttpResponse:
    """Start a new import from the kept file of an undone one."""
    batch = find(ImportBatch, request, pk)
    with errors_as_messages(request):
        outcome = importing.upload(batches.content_of(batch), batch.file_name, request.user)
        batches.save_choices(outcome.batch, Choices(**batch.mapping))
        return _show(request, outcome)
    return redirect(batch)


def _upload(values: dict[str, Any], user: Any) -> Outcome:
    check_file_size(values["file"].size)
    outcome = importing.upload(values["file"].read(), values["file"].name, user)
    choices = Choices(**outcome.batch.mapping)
    options = choices.options.answered("species", values["species"])
    batches.save_choices(
        outcome.batch, choices.model_copy(update={"site": values["site"], "options": options})
    )
    return outcome


def _act(request: HttpRequest, batch: ImportBatch, form: MappingForm) -> HttpResponse | None:
    """Import only what the page showed; after a change that alters that, show it again first."""
    shown, choices = form.preview, form.choices
    if "confirm" in request.POST and shown.plan and _reads_the_same(shown.choices, choices):
        if not form.require_matches():
            return None
        same = choices.options == shown.choices.options
        reading = shown.reading if same else preview_of(batch, choices, request.user).reading
        if reading:
            return _show(request, importing.confirm(batch, reading, choices, request.user))
    if "confirm" in request.POST:
        messages.warning(
            request, _("Nothing is imported yet. Your changes are applied: check them, and confirm.")
        )
    batches.save_choices(batch, choices)
    return redirect(batch)


def _reads_the_same(before: Choices, now: Choices) -> bool:
    """Matching a maturity label changes no figure on the page."""
    options = [one.options.model_dump(exclude={"maturity"}) for one in (before, now)]
    return options[0] == options[1] and before.site == now.site


def _show(request: HttpRequest, outcome: Outcome) -> HttpResponse:
    if outcome.already_imported:
        messages.warning(request, batches.already_imported(outcome.batch))
    visible = ImportBatch.objects.visible_to(request.user).filter(pk=outcome.batch.pk).exists()
    return redirect(outcome.batch if visible else "surveys:import-list")


def _summary(preview: Preview) -> dict[str, Any]:
    if preview.reading is None:
        return {}
    plan, codes = preview.plan, {finding.code for finding in preview.findings}
    return {
        "data": preview.reading.summary(),
        "set_aside": preview.reading.set_aside[:_SET_ASIDE_SHOWN],
        "new_fish": plan.fish["count"][plan.fish["doubt"] == ""].sum() if plan else 0,
        "new_landings": len(plan.landings) if plan else 0,
        "overlaps": "overlapping-rows" in codes or preview.choices.keep_overlaps,
    }


def _known_names(user: Any) -> dict[str, Any]:
    return {
        f"{kind}_names": offered_entries(kind, user).values_list("name", flat=True)
        for kind in ("site", "species")
    }
