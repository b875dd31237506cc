"""The national status table."""

from dataclasses import asdict
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import renderers, viewsets
from rest_framework.response import Response

from fisheries.api.resources import CSVRenderer, attach
from fisheries.assessments.models import Assessment
from fisheries.exports import sdg
from fisheries.tables.writing import CSV_TYPE, XLSX_TYPE


class XLSXRenderer(renderers.BaseRenderer):
    media_type, format = XLSX_TYPE, "xlsx"


class NationalTable(viewsets.ViewSet):
    queryset = Assessment.objects.all()
    needs: dict[str, str] = {}
    renderer_classes = [renderers.JSONRenderer, CSVRenderer, XLSXRenderer]

    @extend_schema(
        operation_id="sdg_14_4_1",
        responses={
            (200, "application/json"): OpenApiTypes.OBJECT,
            (200, "text/csv", XLSX_TYPE): OpenApiTypes.BINARY,
        },
    )
    def list(self, request: Any) -> Any:
        """Each published stock as SDG indicator 14.4.1 asks for it, and the share that is sustainable."""
        table = sdg.national_table()
        match request.accepted_renderer.format:
            case "csv":
                return attach(HttpResponse(table.to_csv(), CSV_TYPE), "sdg-14-4-1.csv")
            case "xlsx":
                return attach(HttpResponse(table.to_xlsx(), XLSX_TYPE), "sdg-14-4-1.xlsx")
        return Response(asdict(table))
