"""Assessments: start one, poll it, read it, review it and take it away."""

import io
from collections.abc import Callable
from typing import Any

import django_filters
import pydantic
from django.http import HttpResponse
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from fisheries.api.parsing import Id, Strict, StrictModel, shown
from fisheries.api.resources import OneFormat, Resource, attach
from fisheries.api.schema import OptionsField, ResultField, SuppliedField
from fisheries.api.selection import IdFilter, since, until
from fisheries.api.stocks import VERDICT_FIELDS, StatusFilter
from fisheries.assessments.models import Assessment, ReviewEvent, State, Stock
from fisheries.assessments.services import access, review, running
from fisheries.exports import tropfishr
from fisheries.packages import write_package
from fisheries.tables.writing import CSV_TYPE
from plugins import registry
from plugins.findings import InputError
from plugins.request import METHODS, Request

_INTERNAL = ("note", "created_by")


class AssessmentSerializer(StrictModel):
    stock_name = shown("stock.name")
    created_by = shown("created_by.username", allow_null=True)

    class Meta:
        model = Assessment
        fields: tuple[str, ...] = (
            *("id", "stock", "stock_name", "version", "period_start", "period_end", "state"),
            *("progress", "progress_label", "error", "created_at", "finished_at", "snapshot_hash"),
            *(*VERDICT_FIELDS, *_INTERNAL),
        )

    def get_fields(self) -> dict[str, serializers.Field]:
        fields, view = super().get_fields(), self.context["view"]
        if getattr(view, "swagger_fake_view", False) or view.request.user.has_perm(access.SEE_UNPUBLISHED):
            return fields
        return {name: field for name, field in fields.items() if name not in _INTERNAL}


class AssessmentDetailSerializer(AssessmentSerializer):
    withdrawn_because = serializers.SerializerMethodField()
    result = ResultField(read_only=True, allow_null=True)

    class Meta(AssessmentSerializer.Meta):
        fields = (*AssessmentSerializer.Meta.fields, "withdrawn_because", "result")

    def get_withdrawn_because(self, assessment: Assessment) -> str | None:
        events = assessment.events.filter(action=ReviewEvent.Action.WITHDRAWN)
        return events.values_list("text", flat=True).last() if assessment.state == State.WITHDRAWN else None


class StartSerializer(Strict):  # not translated
    stock = Id(queryset=Stock.objects.all())
    period_start = serializers.DateField(required=False, help_text="Default: the first year with data.")
    period_end = serializers.DateField(required=False, help_text="Default: the last year with data.")
    note = serializers.CharField(max_length=300, required=False, allow_blank=True)
    method = serializers.ChoiceField(METHODS, required=False)
    draws = serializers.IntegerField(required=False, min_value=0, help_text="0 gives no intervals.")
    seed = serializers.IntegerField(required=False, min_value=0)
    options = OptionsField(required=False)
    supplied = SuppliedField(required=False)
    run = serializers.ListField(child=serializers.CharField(), required=False, help_text="Analyses to add.")
    skip = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="Analyses to leave out."
    )


class RemarkSerializer(Strict):  # not translated
    text = serializers.CharField(default="", allow_blank=True, help_text="A comment, or the reason.")


class AssessmentFilter(StatusFilter):
    state = django_filters.ChoiceFilter(choices=State.choices)
    version = IdFilter()
    date_from, date_to = since("period_end"), until("period_start")


def _review_step(service: Callable[[Assessment, Any, str], None], about: str) -> Any:
    def step(self: "Assessments", request: Any, pk: str) -> Response:
        service(self.get_object(), request.user, self.given(RemarkSerializer)["text"])
        return self.retrieve(request)

    step.__name__, step.__doc__ = service.__name__, about
    as_action = action(["post"], detail=True, url_path=service.__name__.replace("_", "-"))
    return extend_schema(request=RemarkSerializer)(as_action(step))


class Assessments(mixins.RetrieveModelMixin, Resource):  # not translated: its texts are the schema's
    """Numbered versions. A policymaker sees those that are, or once were, published."""

    queryset, filterset_class = Assessment.objects.select_related("stock", "created_by"), AssessmentFilter
    needs = {
        **dict.fromkeys(["repeat", "submit"], access.RUN),
        **dict.fromkeys(["publish", "send_back", "withdraw"], access.REVIEW),
        **dict.fromkeys(["package", "tropfishr"], access.SEE_UNPUBLISHED),
        "comment": access.COMMENT,
    }

    submit = _review_step(review.submit, "Put a draft in the managers' queue.")
    comment = _review_step(review.comment, "Add a comment to the review.")
    publish = _review_step(review.publish, "Publish a submitted version, in place of its period's last.")
    send_back = _review_step(review.send_back, "Return a submitted version to its author, with the reason.")
    withdraw = _review_step(review.withdraw, "End a publication, with the reason.")

    def get_serializer_class(self) -> Any:
        return AssessmentSerializer if self.action == "list" else AssessmentDetailSerializer

    @extend_schema(request=StartSerializer, responses={202: AssessmentDetailSerializer})
    def create(self, request: Any) -> Response:
        """Start a version. Poll its Location until `state` is neither `queued` nor `running`."""
        given = self.given(StartSerializer)
        what = given.pop("stock"), given.pop("period_start", None), given.pop("period_end", None)
        note = given.pop("note", "")
        try:
            asked = Request.model_validate(given)
        except pydantic.ValidationError as error:
            raise InputError(registry.explain(error)) from None
        return self._started(running.start(*what, asked, user=request.user, note=note))

    @extend_schema(request=None, responses={202: AssessmentDetailSerializer})
    @action(["post"], detail=True)
    def repeat(self, request: Any, pk: str) -> Response:
        """Start a new version from this one's stored data, options and seed."""
        return self._started(running.rerun(self.get_object(), user=request.user))

    @extend_schema(responses={200: ResultField.schema})
    @action(detail=True)
    def result(self, request: Any, pk: str) -> Response:
        """The object that `shoal assess --json` prints. 409 while there is none."""
        return Response(self._with_result().result)

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=OneFormat)
    def package(self, request: Any, pk: str) -> HttpResponse:
        """A Frictionless data package, from which `shoal assess` gives the same numbers."""
        assessment, archive = self._with_result(), io.BytesIO()
        write_package(archive, *running.inputs(assessment), assessment.result, title=str(assessment))
        return attach(HttpResponse(archive.getvalue(), "application/zip"), f"{_file_stem(assessment)}.zip")

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})
    @action(detail=True, content_negotiation_class=OneFormat)
    def tropfishr(self, request: Any, pk: str) -> HttpResponse:
        """The length table in the shape that TropFishR reads: midpoints in cm, then a column a date."""
        assessment = self._with_result()
        table = tropfishr.length_table(*running.inputs(assessment))
        return attach(HttpResponse(table, CSV_TYPE), f"{_file_stem(assessment)}-lfq.csv")

    def _started(self, assessment: Assessment) -> Response:
        location = self.request.build_absolute_uri(reverse("api:assessments-detail", args=[assessment.pk]))
        return Response(self.get_serializer(assessment).data, 202, headers={"Location": location})

    def _with_result(self) -> Assessment:
        assessment = self.get_object()
        if not assessment.has_result:
            raise review.Conflict(_("This version has no result. Its state is “%s”.") % assessment.state)
        return assessment


def _file_stem(assessment: Assessment) -> str:
    name = slugify(assessment.stock.name)[:60] or "stock"
    return f"{name}-v{assessment.version}" + "-simulated" * (assessment.simulated and "simulated" not in name)
