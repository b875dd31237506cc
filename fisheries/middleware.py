"""Refuses requests that no view should have to meet, and explains a failed database or a full disk."""

import errno
import logging
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from fisheries import disk
from fisheries.spooling import LostBody
from fisheries.tables.limits import MAX_FILE_BYTES

log = logging.getLogger(__name__)

MAX_UPLOAD_BYTES = MAX_FILE_BYTES + 1024**2  # a file, and the rest of its form
_OUTAGE = (OperationalError, InterfaceError)
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def refusal(request: HttpRequest, status: int, message: str) -> HttpResponse:
    """JSON for the API and a page for the rest. Neither needs the database."""
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": message}, status=status)
    return HttpResponse(render_to_string("refusal.html", {"message": message}), status=status)


class Guard:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        upload = request.content_type == "multipart/form-data"
        limit = MAX_UPLOAD_BYTES if upload else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and int(length) > limit:
            megabytes = round((MAX_FILE_BYTES if upload else limit) / 1024**2, 1)
            message = _("This is larger than the limit of %(size)g MB. Send it in parts, such as by year.")
            return refusal(request, 413, message % {"size": megabytes})
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):  # PostgreSQL takes none
            return refusal(request, 400, _("The address holds a null character. Remove it."))
        if isinstance(body := request.META.get("wsgi.input"), LostBody):
            return _no_room(request, body.error)
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        return explanation(request, exception)


class LoginRequired(LoginRequiredMiddleware):
    """Its look at the session comes before any view, where `process_exception` does not reach."""

    def process_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().process_view(request, *args, **kwargs)
        except _OUTAGE as error:
            return _unavailable(request, error)


def explanation(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    """503 with the cause, if the error is the machine's and not Shoal's."""
    if isinstance(error, OSError) and error.errno in _NO_ROOM:
        return _no_room(request, error)
    return _unavailable(request, error) if isinstance(error, _OUTAGE) else None


def _no_room(request: HttpRequest, error: OSError) -> HttpResponse:
    log.error("A temporary file for %s could not be written: %s", request.path, error)  # not translated
    message = _(
        "The server is out of disk space, so this could not be done. Tell your admin, then try again."
    )
    return refusal(request, 503, message)


def _unavailable(request: HttpRequest, error: Exception) -> HttpResponse:
    log.error("The database failed on %s", request.path, exc_info=error)  # not translated
    disk.note_failure(error)
    message = _(
        "The database is busy, out of reach or out of disk space, so this could not be done. "
        "Try again shortly, and tell your admin if it goes on."
    )
    response = refusal(request, 503, message)
    response["Retry-After"] = "30"
    return response
