"""The entry page, and the routes that its script calls."""

import json
import uuid
from dataclasses import asdict
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from fisheries.accounts.decorators import needs
from fisheries.surveys.forms.common import species_in_use
from fisheries.surveys.forms.entry import Measured
from fisheries.surveys.models import LengthType, Maturity, Sex, Specimen, Survey
from fisheries.surveys.quality.norm import rough_norm
from fisheries.surveys.services import checking, entry
from fisheries.surveys.services.errors import Conflict
from fisheries.surveys.views.common import find


@needs("surveys.add_specimen")
def entry_page(request: HttpRequest, pk: int) -> HttpResponse:
    survey = find(Survey, request, pk)
    own = Specimen.objects.filter(survey=survey).order_by("-pk")
    last = own.values("species", "length_type", "length_unit", "weight_unit").first()
    context = {
        "survey": survey,
        "species": species_in_use(last["species"] if last else None),
        "length_types": LengthType.choices,
        "sexes": Sex.choices,
        "stages": Maturity.choices,
        "start": {
            "state": entry.state_of(survey, request.user),
            "last": last,
            "roughNorms": {kind: asdict(rough_norm(None, kind)) for kind in LengthType.values},
            "words": _words(),
        },
    }
    return render(request, "surveys/entry.html", context)


@needs("surveys.add_specimen")
@never_cache
def entries(request: HttpRequest, pk: int) -> HttpResponse:
    """POST takes {"entries": [{"id", "kind", ...}]}. Both methods answer with the survey as it now is."""
    gone = JsonResponse({"error": _("This survey was deleted, or its site is no longer yours.")}, status=404)
    survey = Survey.objects.visible_to(request.user).filter(pk=pk).first()
    if survey is None:
        return gone
    answer: dict[str, Any] = {"token": get_token(request)}
    if request.method == "POST":
        try:
            sent = _parsed(request.body)
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            return JsonResponse({"error": _("The entries could not be read. Reload the page.")}, status=400)
        try:
            answer |= {"refused": entry.receive(survey, sent, request.user), "received": True}
        except Conflict:
            return gone
    return JsonResponse(answer | {"state": entry.state_of(survey, request.user)})


@needs("surveys.add_specimen")
def norm(request: HttpRequest, pk: int) -> HttpResponse:
    survey, form = find(Survey, request, pk), Measured(request.GET)
    if not form.is_valid():
        return JsonResponse({"error": form.errors}, status=400)
    asked = form.cleaned_data
    return JsonResponse(asdict(checking.norm_for(survey, asked["species"], asked["length_type"])))


@needs("surveys.add_specimen")
@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, since a worker controls only the pages below its own address."""
    return render(request, "surveys/service-worker.js", content_type="text/javascript")


def _parsed(body: bytes) -> dict[uuid.UUID, dict[str, Any]]:
    sent = json.loads(body)["entries"]
    if len(sent) > entry.MOST_AT_ONCE:
        raise ValueError
    return {uuid.UUID(one["id"]): one for one in sent}


def _words() -> dict[str, str]:
    return {
        "allSent": _("All sent"),
        "waiting": _("Kept on this device: {count}"),
        "signedOut": _("Sign in again to send what is kept on this device: {count}"),
        "refusedCount": _("Not stored: {count}"),
        "noStorage": _("This fish was NOT kept, since the browser's storage is full or switched off."),
        "noSpecies": _("Choose the species first."),
        "badLength": _("Type the length as a number above zero, such as 12.5."),
        "badWeight": _("Type the weight as a number above zero, or leave it empty."),
        "badGonad": _("Type the gonad weight as a number, or leave it empty."),
        "either": _("{typed} can be read in two ways. Type {whole}, or {decimal} if the comma is decimal."),
        "tooLong": _("{length} is above the greatest credible length, {limit}."),
        "far": _("{length} is far from the usual {low} to {high}."),
        "misfit": _("{weight} does not fit {length}."),
        "expected": _("Such fish weigh about {weight}."),
        "gonads": _("The gonads weigh as much as the whole fish."),
        "same": _("The same as the fish before it. Is it another fish?"),
        "use": _("Make it {value}"),
        "added": _("Fish {count} added: {length}"),
        "fishCount": _("{count} fish"),
        "toSend": _("To send"),
        "queried": _("Queried"),
        "remove": _("Remove"),
        "removeFish": _("Remove the fish of {length}?"),
        "tap": _("{lower} to {upper} {unit}: {count} fish. Add one."),
        "untap": _("Take one from {lower} to {upper} {unit}"),
        "badClasses": _("Give a width above zero, and a range of 1 to 200 classes."),
        "discard": _("Discard these entries for good?"),
    }
