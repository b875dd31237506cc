"""Landing records, and their yearly totals."""

from typing import Any

import numpy as np
from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from fisheries.accounts.decorators import needs
from fisheries.forms import posted
from fisheries.surveys.forms.records import LandingFilter, LandingForm, SpeciesFilter
from fisheries.surveys.models import Landing, Site, Species
from fisheries.surveys.services import editing, history, landings
from fisheries.surveys.services.frames import none_if_nan
from fisheries.surveys.views.common import (
    action_values,
    errors_as_messages,
    find,
    page_of,
    stored,
)
from fisheries.tables.totals import Totals

_CARRIED_OVER = ("kind", "site", "species", "gear", "fishing_days", "effort_unit")


@needs("surveys.view_landing")
def landing_list(request: HttpRequest) -> HttpResponse:
    form = LandingFilter(request.GET, user=request.user)
    rows = form.narrow(Landing.objects.visible_to(request.user)).select_related("site", "species", "gear")
    return render(request, "surveys/landing_list.html", {"filter": form, "page_obj": page_of(request, rows)})


@needs("surveys.view_landing")
def landing_totals(request: HttpRequest) -> HttpResponse:
    landed = Species.objects.filter(
        Exists(Landing.objects.visible_to(request.user).filter(species=OuterRef("pk")))
    )
    form = SpeciesFilter(request.GET, user=request.user)
    field: Any = form.fields["species"]
    field.queryset, field.empty_label = landed, None
    chosen = form.chosen()
    species = chosen.get("species") or landed.first()
    context: dict[str, Any] = {"filter": form, "species": species}
    if species:
        sites = [chosen["site"]] if "site" in chosen else Site.objects.visible_to(request.user)
        totals = landings.totals(species, sites)
        context |= {
            "simulated": Landing.objects.filter(species=species, site__in=sites, simulated=True).exists(),
            "years": _years(totals),
            "findings": [one for one in totals.findings if one.code != "landings-months-missing"],
            "page_obj": page_of(request, sorted(totals.raised, key=lambda span: span.start, reverse=True)),
        }
    return render(request, "surveys/landing_totals.html", context)


@needs("surveys.add_landing")
def landing_new(request: HttpRequest) -> HttpResponse:
    initial = {name: request.GET[name] for name in _CARRIED_OVER if name in request.GET}
    form = LandingForm(posted(request), user=request.user, initial=initial)
    if landing := stored(form):
        _report(request, landing)
        if "another" in request.POST:
            kept = {name: request.POST.get(name, "") for name in _CARRIED_OVER}
            return redirect(f"{reverse('surveys:landing-new')}?{urlencode(kept)}")
        return redirect("surveys:landing-list")
    return _form_page(request, form, _("New landing"), another=True)


@needs("surveys.change_landing")
def landing_edit(request: HttpRequest, pk: int) -> HttpResponse:
    landing = find(Landing, request, pk)
    if "delete" in request.POST:
        with errors_as_messages(request):
            editing.delete(landing, request.user, **action_values(request))
            messages.success(request, _("Deleted. Its values stay in the history."))
        return redirect("surveys:landing-list")
    form = LandingForm(posted(request), instance=landing, user=request.user)
    if saved := stored(form):
        _report(request, saved)
        return redirect("surveys:landing-list")
    return _form_page(
        request, form, _("Edit the landing"), deletable=True, changes=history.of_record(landing)
    )


def _form_page(request: HttpRequest, form: LandingForm, title: str, **more: Any) -> HttpResponse:
    context = {
        "form": form,
        "title": title,
        "back": reverse("surveys:landing-list"),
        "back_label": _("Landings"),
    }
    return render(request, "surveys/record_form.html", context | more)


def _report(request: HttpRequest, landing: Landing) -> None:
    messages.success(request, _("Saved: %s.") % landing)
    if others := landings.overlapping(landing):
        message = _("It overlaps %s. Only one record is counted for those days: see the yearly totals.")
        messages.warning(request, message % "; ".join(str(other) for other in others[:3]))


def _years(totals: Totals) -> list[dict[str, Any]]:
    frame = totals.frame
    return [
        {
            "year": year,
            "catch_kg": none_if_nan(rows["catch_kg"].sum(min_count=1)),
            "se_kg": none_if_nan(np.sqrt((rows["se_kg"][rows["catch_kg"].notna()] ** 2).sum(skipna=False))),
            "effort": none_if_nan(rows["effort"].sum(min_count=1)),
            "gaps": [gap for gap in totals.gaps if gap.year == year],
        }
        for year, rows in reversed(list(frame.groupby("year")))
    ]
