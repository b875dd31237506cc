"""Files of fish or landings, read by the same reader as the upload page and `shoal import`."""

from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from fisheries.api.parsing import Strict, StrictModel, shown
from fisheries.api.resources import Resource
from fisheries.surveys.models import ImportBatch
from fisheries.surveys.services import importing
from fisheries.tables import ReadOptions
from fisheries.tables.limits import check_file_size


class ImportSerializer(StrictModel):
    created_by = shown("created_by.username", allow_null=True)

    class Meta:
        model = ImportBatch
        fields = read_only_fields = (
            *("id", "file_name", "state", "created_by", "created_at", "imported_at", "undone_at"),
            *("data", "findings"),
        )


class DependantSerializer(serializers.Serializer):
    """A later import that left rows out because this one held them."""

    id = serializers.IntegerField()
    message = serializers.CharField()


class ImportDetailSerializer(ImportSerializer):
    dependants = serializers.SerializerMethodField()

    class Meta:
        model = ImportBatch
        fields = read_only_fields = (*ImportSerializer.Meta.fields, "dependants")

    @extend_schema_field(DependantSerializer(many=True))
    def get_dependants(self, batch: ImportBatch) -> list[dict[str, Any]]:
        return [
            {"id": one.pk, "message": importing.reliance(batch, one)} for one in importing.dependants(batch)
        ]


class UndoSerializer(serializers.Serializer):  # not translated
    if_no_dependants = serializers.BooleanField(
        default=False, help_text="Undo nothing, and answer 409, if the import has `dependants`."
    )


class UploadSerializer(Strict):  # not translated
    file = serializers.FileField(max_length=255)
    site = serializers.CharField(required=False, help_text="A site's name. It replaces any in the file.")
    keep_overlaps = serializers.BooleanField(
        required=False, help_text="Import rows that seem stored already."
    )
    hold = serializers.BooleanField(required=False, help_text="Leave the surveys for an analyst to accept.")

    def get_fields(self) -> dict[str, serializers.Field]:
        """One more for each reading option. `columns` and `maturity` are JSON objects."""
        options: dict[str, serializers.Field] = {
            name: serializers.JSONField(required=False)
            if field.default_factory is dict
            else serializers.CharField(required=False)
            for name, field in ReadOptions.model_fields.items()
        }
        return super().get_fields() | options


class ImportFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(choices=ImportBatch.State.choices)


class Imports(mixins.RetrieveModelMixin, Resource):
    """Imported files, with what they held."""

    queryset = ImportBatch.objects.select_related("created_by")
    serializer_class, filterset_class = ImportSerializer, ImportFilter
    parser_classes = [MultiPartParser]
    needs = {"undo": "surveys.delete_importbatch"}

    def get_serializer_class(self) -> Any:
        return ImportSerializer if self.action == "list" else ImportDetailSerializer

    @extend_schema(request=UploadSerializer, responses=dict.fromkeys((200, 201), ImportDetailSerializer))
    def create(self, request: Any) -> Response:
        """Import a file whole or not at all. One that is already imported gives 200, and adds nothing.

        Where the reader must ask, the answer is 400 with a `question`: send the file again with that option.
        """
        given = self.given(UploadSerializer)
        file = given.pop("file")
        check_file_size(file.size)
        choices = {
            "site": given.pop("site", None),
            "keep_overlaps": given.pop("keep_overlaps", False),
            "accept": not given.pop("hold", False),
        }
        options = ReadOptions.of(given)
        outcome = importing.import_file(file.read(), file.name, options, user=request.user, **choices)
        batch, told = self.get_serializer(outcome.batch).data, outcome.to_json()
        return Response(
            {**batch, "data": told["data"], "findings": told["findings"]},
            200 if outcome.already_imported else 201,
        )

    @extend_schema(request=None, parameters=[UndoSerializer])
    @action(["post"], detail=True)
    def undo(self, request: Any, pk: str) -> Response:
        """Remove every record that the import made. Its `dependants` lose the rows that they left out."""
        asked = UndoSerializer(data=request.query_params.dict())
        asked.is_valid(raise_exception=True)
        importing.undo(self.get_object(), request.user, **asked.validated_data)
        return self.retrieve(request)
