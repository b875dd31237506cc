from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fisheries.accounts.decorators import needs
from fisheries.exports import sdg


@needs("assessments.view_assessment")
@require_safe
def national_status(request: HttpRequest) -> HttpResponse:
    """The national table, and the way to the API."""
    return render(request, "exports/index.html", {"table": sdg.national_table()})
