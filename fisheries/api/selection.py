"""Filters and pages."""

from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework import exceptions, pagination

from fisheries.api.parsing import LARGEST_ID


class IdFilter(django_filters.NumberFilter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=1, max_value=LARGEST_ID, **kwargs)


def since(field: str) -> django_filters.Filter:  # not translated
    return django_filters.DateFilter(
        field, "gte", help_text="On or after this day.", input_formats=["%Y-%m-%d"]
    )


def until(field: str) -> django_filters.Filter:  # not translated
    return django_filters.DateFilter(
        field, "lte", help_text="On or before this day.", input_formats=["%Y-%m-%d"]
    )


class Filters(DjangoFilterBackend):
    """Refuses a filter that it does not know, which would otherwise give the whole list as if filtered."""

    def filter_queryset(self, request: Any, queryset: QuerySet, view: Any) -> QuerySet:
        given = request.query_params.keys() - {"format", "page", "page_size"}
        if view.detail or not given:
            return queryset
        known = view.filterset_class.base_filters
        if unknown := given - known.keys():
            message = _("There is no such filter. The filters are: %s.") % ", ".join(known)
            raise exceptions.ValidationError({name: [message] for name in sorted(unknown)})
        return super().filter_queryset(request, queryset, view)


class Pages(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
