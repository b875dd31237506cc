"""Views that belong to no app."""

import sys

from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.views import defaults
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from fisheries import disk
from fisheries.accounts.templatetags.navigation import menu
from fisheries.middleware import explanation


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """200 while the database answers and the disks have room, and 503 otherwise."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return JsonResponse({"status": "database unavailable"}, status=503)  # not translated
    if disk.is_full():
        return JsonResponse({"status": "disk full"}, status=503)  # not translated
    return JsonResponse({"status": "ok"})


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Refuse, except at the first page: a role that has no dashboard is led to its own first page."""
    if request.path == "/":
        links = menu(request)
        return redirect(links[0]["url"] if links else "account")
    return defaults.permission_denied(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    """A form's upload is written to disk by the CSRF check, which no `process_exception` covers."""
    return explanation(request, sys.exception()) or defaults.server_error(request)
