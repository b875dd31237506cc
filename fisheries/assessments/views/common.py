"""What the views share: finding the stock or version in an address."""

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from fisheries.assessments.models import Assessment, Stock


def stock_of(request: HttpRequest, pk: int) -> Stock:
    return get_object_or_404(Stock.objects.visible_to(request.user).select_related("species"), pk=pk)


def version_of(request: HttpRequest, pk: int, version: int | str) -> Assessment:
    """`version` may be text from a query string."""
    if not (str(version).isdecimal() and len(str(version)) < 10):
        raise Http404(_("There is no such version."))
    versions = Assessment.objects.visible_to(request.user).select_related("stock", "created_by")
    return get_object_or_404(versions, stock=pk, version=int(version))
