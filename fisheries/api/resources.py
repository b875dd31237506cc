"""What every resource shares: visible rows only, and `?format=csv` on its list."""

import json
from typing import Any

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from rest_framework import mixins, negotiation, renderers, viewsets
from rest_framework.response import Response

from fisheries.tables.writing import CSV_TYPE, csv_chunks

_NESTED = {list, dict}


class CSVRenderer(renderers.BaseRenderer):
    """Only negotiates the format. The view streams the file itself."""

    media_type, format = "text/csv", "csv"


class OneFormat(negotiation.DefaultContentNegotiation):
    """For a download, which is what it is whatever the Accept header asks."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


def attach(response: Any, name: str) -> Any:
    response["Content-Disposition"] = f'attachment; filename="{name}"'
    return response


class Resource(viewsets.GenericViewSet):
    """`serializer_class` gives a list's columns, each a field of the model or of a related one."""

    needs: dict[str, str] = {}  # by action, where it is not the model's own permission
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet:
        rows: Any = super().get_queryset()
        return rows.visible_to(self.request.user) if hasattr(rows, "visible_to") else rows

    def get_renderers(self) -> list[renderers.BaseRenderer]:
        return [*super().get_renderers(), *[CSVRenderer()] * (getattr(self, "action", "") == "list")]

    def given(self, serializer: Any) -> dict[str, Any]:
        """The request's body, checked."""
        body = serializer(data=self.request.data)
        body.is_valid(raise_exception=True)
        return body.validated_data

    def columns(self) -> dict[str, str]:
        """Each column's name, and its path in the database."""
        fields: Any = self.get_serializer().fields  # type: ignore[attr-defined]
        return {name: "__".join(field.source_attrs) for name, field in fields.items() if not field.write_only}

    def page_of(self, rows: QuerySet) -> Any:
        return self.get_serializer(self.paginate_queryset(rows), many=True).data

    def list(self, request: Any) -> Any:
        rows = self.filter_queryset(self.get_queryset())
        if request.accepted_renderer.format != "csv":
            return self.get_paginated_response(self.page_of(rows))
        columns = self.columns()
        values = rows.values_list(*columns.values()).iterator(2000)
        lines = ([_json(value) if type(value) in _NESTED else value for value in row] for row in values)
        response = StreamingHttpResponse(csv_chunks([*columns], lines), content_type=CSV_TYPE)
        return attach(response, f"{self.basename}.csv")


class Editable(mixins.CreateModelMixin, mixins.RetrieveModelMixin, Resource):
    """Changed by PATCH alone, so that a field left out is never cleared."""

    def partial_update(self, request: Any, pk: str) -> Response:
        serializer = self.get_serializer(self.get_object(), data=request.data, partial=True)
        serializer.is_valid(raise_exception=True)
        serializer.save()
        return Response(serializer.data)


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
