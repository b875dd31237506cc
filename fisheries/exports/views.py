from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fisheries.exports import sdg


@permission_required("assessments.view_assessment", raise_exception=True)
@require_safe
def national_status(request: HttpRequest) -> HttpResponse:
    """The national table, and the way to the API."""
    return render(request, "exports/index.html", {"table": sdg.national_table()})
