"""Surveys, their fish, and landings."""

from collections.abc import Callable
from typing import Any

import django_filters
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from fisheries.api.parsing import Strict, StrictModel, shown
from fisheries.api.resources import Editable
from fisheries.api.selection import IdFilter, since, until
from fisheries.surveys.models import Landing, LengthTally, Sex, Specimen, Survey
from fisheries.surveys.services import editing, workflow

_FISH = ("id", "survey", "date", "site", "site_name", "species", "species_name")
_EXCLUSION = ("excluded", "exclusion_reason")


class ChangeSerializer(Strict):  # not translated
    reason = serializers.CharField(
        max_length=500, required=False, allow_blank=True, write_only=True, help_text="Kept in the history."
    )
    if_revision = serializers.IntegerField(
        min_value=1,
        required=False,
        write_only=True,
        help_text="The survey's or landing's `revision` as you read it. If it has moved on: 409.",
    )


def _change(data: dict[str, Any]) -> dict[str, Any]:
    """Take the fields of ChangeSerializer out of `data`, as a service's arguments."""
    return {"reason": data.pop("reason", ""), "revision": data.pop("if_revision", None)}


class RecordSerializer(ChangeSerializer, StrictModel):
    def create(self, validated_data: dict[str, Any]) -> Any:
        _change(validated_data)
        return editing.create(self.blank(**validated_data), self.context["request"].user)

    def update(self, instance: Any, validated_data: dict[str, Any]) -> Any:
        change = _change(validated_data)
        return editing.update(instance, validated_data, self.context["request"].user, **change)


_CHANGE = ("reason", "if_revision")


class SurveySerializer(RecordSerializer):
    site_name = shown("site.name")
    gear_name = shown("gear.name", allow_null=True)
    recorder = shown("recorder.username", allow_null=True)

    class Meta:
        model = Survey
        read_only_fields = ("state", "simulated", "batch", "revision")
        fields = (
            *("id", "site", "site_name", "date", "label", "gear", "gear_name", "mesh_cm", "temperature_c"),
            *("recorder", "notes", *read_only_fields, *_CHANGE),
        )


class FishSerializer(RecordSerializer):
    date = serializers.DateField(source="survey.date", read_only=True)
    site = serializers.IntegerField(source="survey.site_id", read_only=True)
    site_name = shown("survey.site.name")
    species_name = shown("species.name")


class SpecimenSerializer(FishSerializer):
    class Meta:
        model = Specimen
        fields = (
            *(*_FISH, "length", "length_unit", "length_type", "length_cm", "weight", "weight_unit"),
            *("weight_g", "sex", "maturity", "gonad_g", "age_years", "count", *_EXCLUSION, *_CHANGE),
        )
        extra_kwargs = {"length_unit": {"required": True}}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for measure in ("length", "weight"):
            if attrs.get(measure) is not None and f"{measure}_unit" not in attrs:
                raise serializers.ValidationError({f"{measure}_unit": _("Give the unit with the value.")})
        return attrs


class TallySerializer(FishSerializer):
    class Meta:
        model = LengthTally
        fields = (*_FISH, "lower_cm", "upper_cm", "length_type", "sex", "count", *_EXCLUSION, *_CHANGE)


class LandingSerializer(RecordSerializer):
    site_name = shown("site.name")
    species_name = shown("species.name")
    gear_name = shown("gear.name", allow_null=True)

    class Meta:
        model = Landing
        read_only_fields = ("simulated", "batch", "revision")
        fields = (
            *(
                "id",
                "site",
                "site_name",
                "species",
                "species_name",
                "gear",
                "gear_name",
                "kind",
                "start",
                "end",
            ),
            *("catch_kg", "effort", "effort_unit", "fishing_days", *_EXCLUSION, *read_only_fields, *_CHANGE),
        )


class SurveyFilter(django_filters.FilterSet):
    site, gear, batch = IdFilter(), IdFilter(), IdFilter()
    state = django_filters.ChoiceFilter(choices=Survey.State.choices)
    date_from, date_to = since("date"), until("date")


class FishFilter(django_filters.FilterSet):
    survey, species, site = IdFilter(), IdFilter(), IdFilter("survey__site")
    state = django_filters.ChoiceFilter("survey__state", choices=Survey.State.choices)
    sex = django_filters.ChoiceFilter(choices=Sex.choices)
    excluded = django_filters.BooleanFilter()
    date_from, date_to = since("survey__date"), until("survey__date")


class LandingFilter(django_filters.FilterSet):
    site, species, gear, batch = IdFilter(), IdFilter(), IdFilter(), IdFilter()
    kind = django_filters.ChoiceFilter(choices=Landing.Kind.choices)
    excluded = django_filters.BooleanFilter()
    date_from, date_to = since("end"), until("start")


class Records(Editable, mixins.DestroyModelMixin):
    def perform_destroy(self, instance: Any) -> None:
        editing.delete(instance, self.request.user)


class Surveys(Records):
    """Visits to a site. Only accepted surveys enter an assessment."""

    queryset = Survey.objects.select_related("site", "gear", "recorder")
    serializer_class, filterset_class = SurveySerializer, SurveyFilter
    needs = {
        "submit": "surveys.change_survey",
        "accept": "surveys.accept_survey",
        "reopen": "surveys.change_survey",
    }

    @extend_schema(request=ChangeSerializer)
    @action(["post"], detail=True)
    def submit(self, request: Any, pk: str) -> Response:
        """Hand a draft to the analysts."""
        return self._step(workflow.submit)

    @extend_schema(request=ChangeSerializer)
    @action(["post"], detail=True)
    def accept(self, request: Any, pk: str) -> Response:
        """Let a submitted survey into assessments."""
        return self._step(workflow.accept)

    @extend_schema(request=ChangeSerializer)
    @action(["post"], detail=True)
    def reopen(self, request: Any, pk: str) -> Response:
        """Make it a draft again. An accepted survey needs an analyst, and a reason."""
        return self._step(workflow.reopen)

    def _step(self, service: Callable[..., Survey]) -> Response:
        survey = service(self.get_object(), self.request.user, **_change(self.given(ChangeSerializer)))
        return Response(self.get_serializer(survey).data)


class Specimens(Records):
    """Measured fish. `length` and `weight` are as typed, in their units."""

    queryset = Specimen.objects.select_related("survey__site", "species").order_by("pk")
    serializer_class, filterset_class = SpecimenSerializer, FishFilter


class Tallies(Records):
    """Fish counted by length class, with lower_cm ≤ length < upper_cm."""

    queryset = LengthTally.objects.select_related("survey__site", "species").order_by("pk")
    serializer_class, filterset_class = TallySerializer, FishFilter


class Landings(Records):
    """Full totals, and sampled days to be raised. The date filters take any record that overlaps them."""

    queryset = Landing.objects.select_related("site", "species", "gear")
    serializer_class, filterset_class = LandingSerializer, LandingFilter
