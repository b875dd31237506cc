"""Turns the services' errors into responses. Every error is a JSON object with a `detail`."""

from typing import Any

from django.core import exceptions as django_errors
from django.db import IntegrityError
from django.db.models import ProtectedError
from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from rest_framework import exceptions, views
from rest_framework.renderers import JSONRenderer
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error

from fisheries.assessments.services import review
from fisheries.surveys.services.errors import Conflict
from fisheries.tables import ReadError
from plugins.findings import InputError


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    request = context["request"]
    request.accepted_renderer, request.accepted_media_type = JSONRenderer(), JSONRenderer.media_type
    match error:
        case django_errors.ValidationError() | exceptions.ValidationError():
            fields = as_serializer_error(error)
            return Response({"detail": " ".join(_sentences(fields)), "fields": fields}, 400)
        case Conflict() | review.Conflict():
            return Response({"detail": str(error)}, 409)
        case ReadError(option=option) if option:
            return Response({"detail": error.question, "question": error.to_json()}, 400)
        case InputError():
            return Response({"detail": str(error)}, 400)
        case ProtectedError():
            return Response({"detail": _("Other records use this one, so it cannot be deleted.")}, 409)
        case IntegrityError():
            return Response({"detail": _("This clashes with another change. Read it again first.")}, 409)
    return views.exception_handler(error, context)


def no_route(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"detail": _("There is no such route. /api/v1/docs/ lists them.")}, status=404)


def _sentences(problems: Any, where: str = "") -> list[str]:
    if isinstance(problems, dict):
        named = {
            "" if key in ("__all__", "non_field_errors") else f"{key}: ": one for key, one in problems.items()
        }
        return [line for key, one in named.items() for line in _sentences(one, where + key)]
    if isinstance(problems, list):
        return [line for one in problems for line in _sentences(one, where)]
    return [f"{where}{problems}"]
