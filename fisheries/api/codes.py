"""The code lists: sites, species and gears."""

import copy
from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from rest_framework import mixins, serializers

from fisheries.api.parsing import StrictModel
from fisheries.api.resources import Editable
from fisheries.surveys.models import Gear, Site, Species, name_key
from fisheries.surveys.services import checking

_NAMED = ("id", "name", "code", "aliases")


class NamedSerializer(StrictModel):
    code = serializers.CharField(max_length=20, required=False, allow_blank=True)
    aliases = serializers.ListField(child=serializers.CharField(max_length=200), required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        entry = copy.copy(self.instance) or self.blank()
        for name, value in attrs.items():
            setattr(entry, name, value)
        entry.full_clean(exclude=["key"])
        return attrs


class SiteSerializer(NamedSerializer):
    class Meta:
        model = Site
        fields = (*_NAMED, "water_body", "region", "environment", "latitude", "longitude")


class SpeciesSerializer(NamedSerializer):
    class Meta:
        model = Species
        fields = (*_NAMED, "common_name", "family", "max_length_cm", "in_use")

    def update(self, instance: Species, validated_data: dict[str, Any]) -> Species:
        before = instance.max_length_cm
        species = super().update(instance, validated_data)
        if species.max_length_cm != before:
            checking.check_longest(species, self.context["request"].user)
        return species


class GearSerializer(NamedSerializer):
    class Meta:
        model = Gear
        fields = (*_NAMED, "is_gillnet")


class NamedFilter(django_filters.FilterSet):  # not translated
    search = django_filters.CharFilter(method="_search", help_text="Part of a name, or a whole code.")
    code = django_filters.CharFilter()

    def _search(self, rows: QuerySet, _name: str, text: str) -> QuerySet:
        return rows.filter(Q(key__contains=name_key(text)) | Q(code__iexact=text))


class SiteFilter(NamedFilter):
    region = django_filters.CharFilter(lookup_expr="iexact")


class SpeciesFilter(NamedFilter):
    in_use = django_filters.BooleanFilter()


class Sites(Editable, mixins.DestroyModelMixin):
    """Landing sites. An enumerator sees their own."""

    queryset, serializer_class, filterset_class = Site.objects.all(), SiteSerializer, SiteFilter


class SpeciesList(Editable, mixins.DestroyModelMixin):
    """Species, with FAO's ASFIS code or a local one."""

    queryset, serializer_class, filterset_class = Species.objects.all(), SpeciesSerializer, SpeciesFilter


class Gears(Editable, mixins.DestroyModelMixin):
    """Fishing gears."""

    queryset, serializer_class, filterset_class = Gear.objects.all(), GearSerializer, NamedFilter
