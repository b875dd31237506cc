"""Stocks, and their published status."""

import functools
from typing import Any

import django_filters
from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast
from django.forms import model_to_dict
from django.http import HttpResponse
from rest_framework import serializers
from rest_framework.renderers import JSONRenderer

from fisheries.api.parsing import StrictModel, shown
from fisheries.api.resources import Editable, Resource
from fisheries.api.selection import IdFilter, Pages
from fisheries.assessments.forms.stocks import StockForm
from fisheries.assessments.models import Answer, Assessment, Stock
from fisheries.assessments.models.stock import REFERENCE_POINT_FIELDS
from fisheries.assessments.pages.memory import remembered
from fisheries.surveys.models import name_key

VERDICT_FIELDS = (
    *("overfishing", "p_overfishing", "overfished", "p_overfished", "overfished_basis", "headline"),
    *("fishing_ratio", "stock_ratio", "point_values_only", "warnings", "fish", "samples"),
    *("simulated", "out_of_date", "self_approved", "published_at"),
)


class SpeciesFilter(django_filters.CharFilter):
    def filter(self, qs: QuerySet, value: str) -> QuerySet:
        if not value:
            return qs
        path = self.field_name
        named = Q(**{f"{path}__key": name_key(value)}) | Q(**{f"{path}__code__iexact": value})
        return qs.filter(named | Q(**{path: int(value)}) if value.isdecimal() and len(value) < 19 else named)


_ANY_NAME = "A scientific name, a code or an id."  # not translated


class StatusSerializer(StrictModel):
    stock_name = shown("stock.name")
    species_name = shown("stock.species.name")
    species_code = shown("stock.species.code")
    region = shown("stock.region")
    inland = serializers.BooleanField(source="stock.inland", read_only=True)
    assessment = serializers.IntegerField(source="id", read_only=True)

    class Meta:
        model = Assessment
        fields = read_only_fields = (
            *("stock", "stock_name", "species_name", "species_code", "region", "inland"),
            *("assessment", "version", "period_start", "period_end", *VERDICT_FIELDS),
        )


class StatusFilter(django_filters.FilterSet):
    stock = IdFilter()
    species = SpeciesFilter("stock__species", help_text=_ANY_NAME)
    region = django_filters.CharFilter("stock__region", "iexact")
    inland = django_filters.BooleanFilter("stock__inland")
    overfishing = django_filters.ChoiceFilter(choices=Answer.choices)
    overfished = django_filters.ChoiceFilter(choices=Answer.choices)
    simulated, out_of_date = django_filters.BooleanFilter(), django_filters.BooleanFilter()


class WholeCountry(Pages):
    page_size = 1000


class Status(Resource):
    """One row for each stock with a published assessment: that of its latest period."""

    queryset = Assessment.objects.current().select_related("stock__species").order_by("stock__name")
    serializer_class, filterset_class, pagination_class = StatusSerializer, StatusFilter, WholeCountry

    def page_of(self, rows: QuerySet) -> Any:
        """Straight from the columns, which takes a fifth of the time of a model and a serializer a row."""
        columns, published_at = self.columns(), serializers.DateTimeField().to_representation
        page = self.paginate_queryset(rows.values_list(*columns.values())) or ()
        listed = [dict(zip(columns, row, strict=True)) for row in page]
        return [row | {"published_at": published_at(row["published_at"])} for row in listed]

    def list(self, request: Any) -> Any:
        # The whole list is the busiest route, and the same for every reader.
        listed = super().list
        if request.query_params or request.accepted_renderer.format != "json":
            return listed(request)
        key = ("api-status", request.build_absolute_uri(), _publications())
        body = remembered(key, lambda: JSONRenderer().render(listed(request).data))
        return HttpResponse(body, JSONRenderer.media_type)


@functools.cache
def _publications_sql() -> tuple[str, Any]:
    of_stock = ("name", "region", "inland", "species__name", "species__code")
    changing: list[Any] = [
        "pk",
        "out_of_date",
        Cast("published_at", TextField()),
        *(f"stock__{name}" for name in of_stock),
    ]
    return Assessment.objects.published().order_by("pk").values_list(*changing).query.sql_with_params()


def _publications() -> tuple[Any, ...]:
    """All of the status that can change, read without the ORM's cost for each value."""
    with connection.cursor() as cursor:
        cursor.execute(*_publications_sql())
        return tuple(cursor.fetchall())


class StockSerializer(StrictModel):
    species_name = shown("species.name")

    class Meta:
        model = Stock
        fields: tuple[str, ...] = (
            *("id", "name", "species", "species_name", "region", "inland", "length_type", "simulated"),
        )


class StockSettingsSerializer(StockSerializer):
    """What analysts and managers see of one stock. Its reference points are set on its page."""

    closed_months = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=12), required=False
    )

    class Meta(StockSerializer.Meta):
        read_only_fields = REFERENCE_POINT_FIELDS
        fields = (
            *StockSerializer.Meta.fields,
            *("sites", "temperature_c", "minimum_length_cm", "closed_months", "notes", *read_only_fields),
        )

    @transaction.atomic
    def save(self, **kwargs: Any) -> Stock:
        """Through the page's form, which holds the rules."""
        stock = Stock.objects.select_for_update().get(pk=self.instance.pk) if self.instance else Stock()
        opened = StockForm(instance=stock)
        form = StockForm({**model_to_dict(stock), **opened.initial, **self.validated_data}, instance=stock)
        if not form.is_valid():
            raise ValidationError(form.errors.as_data())
        if self.validated_data.get("species", stock.species) != stock.species:
            raise ValidationError({"species": form.fields["species"].help_text})
        self.instance = form.save()
        return self.instance


class StockFilter(django_filters.FilterSet):  # not translated
    search = django_filters.CharFilter("name", "icontains", help_text="Part of the name.")
    species = SpeciesFilter(help_text=_ANY_NAME)
    region = django_filters.CharFilter(lookup_expr="iexact")
    inland, simulated = django_filters.BooleanFilter(), django_filters.BooleanFilter()


class Stocks(Editable):
    """Stocks. A policymaker sees those that have been published, without their sites and settings."""

    queryset, filterset_class = Stock.objects.select_related("species"), StockFilter

    def get_serializer_class(self) -> Any:
        full = getattr(self, "swagger_fake_view", False) or self.request.user.has_perm(
            "assessments.view_unpublished"
        )
        return StockSettingsSerializer if full and self.action != "list" else StockSerializer
