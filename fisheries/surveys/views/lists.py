"""The lists of sites, species and gears."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import ProtectedError, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fisheries.accounts.decorators import needs
from fisheries.forms import posted
from fisheries.surveys.forms.lists import AsfisForm, GearForm, SiteForm, SpeciesForm
from fisheries.surveys.models import Site, name_key
from fisheries.surveys.services import access, checking
from fisheries.surveys.services.asfis import import_asfis
from fisheries.surveys.services.importing.names import LISTS, some
from fisheries.surveys.services.locking import lock
from fisheries.surveys.views.common import action_values, errors_as_messages, errors_on, page_of, stored
from fisheries.tables.limits import check_file_size

_FORMS = {"site": SiteForm, "species": SpeciesForm, "gear": GearForm}


def entry_list(request: HttpRequest, kind: str) -> HttpResponse:
    access.require(request.user, f"view_{kind}")
    entries, search = _visible(request, kind), request.GET.get("q", "").strip()
    if search:
        matches = Q(key__contains=name_key(search)) | Q(code__iexact=search) | Q(aliases__icontains=search)
        entries = entries.filter(matches | Q(common_name__icontains=search) if kind == "species" else matches)
    if kind == "species":
        entries = entries.order_by("-in_use", "key") if search else entries.filter(in_use=True)
    context = {
        "kind": kind,
        "title": capfirst(LISTS[kind]._meta.verbose_name_plural),
        "search": search,
        "page_obj": page_of(request, entries.prefetch_related("enumerators") if kind == "site" else entries),
        "new_url": reverse(f"surveys:{kind}-new") if access.may(request.user, f"add_{kind}") else "",
        "edit_route": f"surveys:{kind}-edit" if access.may(request.user, f"change_{kind}") else "",
    }
    return render(request, "surveys/entry_list.html", context)


def entry_form(request: HttpRequest, kind: str, pk: int | None = None) -> HttpResponse:
    access.require(request.user, f"{'change' if pk else 'add'}_{kind}")
    entry = get_object_or_404(_visible(request, kind), pk=pk) if pk else None
    back = reverse(f"surveys:{kind}-list")
    if entry and "delete" in request.POST:
        with errors_as_messages(request):
            _delete(request, kind, entry)
        return redirect(back)
    new = {"site": _("New site"), "species": _("New species"), "gear": _("New gear")}
    context = {
        "title": str(entry) if entry else new[kind],
        "back": back,
        "back_label": capfirst(LISTS[kind]._meta.verbose_name_plural),
        "deletable": bool(entry),
    }
    form = _FORMS[kind](posted(request), instance=entry)
    if saved := stored(form):
        messages.success(request, _("Saved: %s.") % saved)
        if "max_length_cm" in form.changed_data:
            checking.check_longest(saved, request.user)
        return redirect(back)
    return render(request, "surveys/record_form.html", context | {"form": form})


@needs("surveys.add_species")
def asfis(request: HttpRequest) -> HttpResponse:
    form = AsfisForm(posted(request), request.FILES or None)
    if form.is_bound and form.is_valid():
        with errors_on(form):
            file = form.cleaned_data["file"]
            check_file_size(file.size)
            merged = import_asfis(file.read(), file.name, request.user)
            message = _(
                "Species added: %(added)s. Completed: %(completed)s. Search for one to bring it into use."
            )
            messages.success(request, message % {"added": f"{merged.added:,}", "completed": merged.completed})
            if merged.codes_taken:
                messages.warning(
                    request, _("These codes keep their local meaning: %s.") % some(merged.codes_taken)
                )
            return redirect("surveys:species-list")
    context = {
        "form": form,
        "title": _("Import FAO's species list"),
        "button": _("Import"),
        "back": reverse("surveys:species-list"),
        "back_label": _("Species"),
    }
    return render(request, "surveys/record_form.html", context)


def _visible(request: HttpRequest, kind: str) -> Any:
    return Site.objects.visible_to(request.user) if kind == "site" else LISTS[kind].objects.all()


@transaction.atomic
def _delete(request: HttpRequest, kind: str, entry: Any) -> None:
    access.require(request.user, f"delete_{kind}")
    lock(type(entry), entry.pk, action_values(request)["revision"] if "revision" in request.POST else None)
    in_use = _("%s cannot be deleted, since records or stocks refer to it.") % entry
    if kind == "site" and entry.stocks.exists():
        messages.error(request, in_use)
        return
    try:
        entry.delete()
    except ProtectedError:
        messages.error(request, in_use)
    else:
        messages.success(request, _("Deleted: %s.") % entry)
