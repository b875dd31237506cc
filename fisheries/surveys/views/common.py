"""What the views of this app share."""

import copy
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from fisheries.surveys.forms.lists import NamedForm
from fisheries.surveys.forms.records import ActionForm, RecordForm, parent_of
from fisheries.surveys.services.errors import Conflict
from plugins.findings import InputError

PAGE_SIZE = 50
_CHOSEN = re.compile(r"(\d{1,18})(?::(\d{1,18}))?")


def find(model: Any, request: HttpRequest, pk: int) -> Any:
    """A row at another site is answered as one that does not exist."""
    return get_object_or_404(model.objects.visible_to(request.user), pk=pk)


def page_of(request: HttpRequest, rows: Any) -> Page[Any]:
    return Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))


def download(content: bytes, name: str, content_type: str = "application/octet-stream") -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, content_type=content_type, headers=headers)


def action_values(request: HttpRequest) -> dict[str, Any]:
    """The `revision` and `reason` sent with a button."""
    form = ActionForm(request.POST)
    if not form.is_valid():
        raise InputError(_("The form was incomplete, or its reason too long. Reload the page and try again."))
    return form.cleaned_data


def chosen_revisions(request: HttpRequest) -> dict[int, int | None]:
    """The ticked rows. Each value is a row's id and its survey's revision as seen, as in "12:3"."""
    found = filter(None, map(_CHOSEN.fullmatch, request.POST.getlist("chosen")))
    return {int(one[1]): int(one[2]) if one[2] else None for one in found}


@contextmanager
def errors_as_messages(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        messages.error(request, str(error))


@contextmanager
def errors_on(form: forms.BaseForm) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        for name, problems in error.update_error_dict({}).items():
            form.add_error(name if name in form.fields else None, problems)
    except InputError as error:
        form.add_error(None, str(error))


def stored(form: RecordForm | NamedForm) -> Any:
    """The saved record, or None with the errors on the form."""
    if form.is_bound and form.is_valid():
        with errors_on(form):
            try:
                return form.store()
            except Conflict as conflict:
                form.add_error(None, str(conflict))
                _show_differences(form)
    return None


def _show_differences(form: RecordForm | NamedForm) -> None:
    """Keep what the user typed, say where the stored record differs, and let a second save go through."""
    now = type(form.instance).objects.filter(pk=form.instance.pk).first()
    if now is None:
        return
    if isinstance(form, NamedForm):  # whose labels are such as "in use" and "other names"
        message = _("The field “%(field)s” is now %(theirs)s. Saving again makes it %(mine)s.")
    else:
        message = _("The %(field)s is now %(theirs)s. Saving again makes it %(mine)s.")
    for label, theirs, mine in form.differences(now):
        form.add_error(None, message % {"field": label, "theirs": theirs, "mine": mine})
    data: Any = copy.copy(form.data)  # a dict would keep only one of a field's several values
    data["revision"] = parent_of(now).revision
    form.data = data
