"""What the OpenAPI schema cannot work out for itself. The plugins' options come from the plugins."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension, OpenApiSerializerFieldExtension
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from plugins import registry
from plugins.result import SCHEMA

_TEXT = {"type": "string"}
_NUMBER = {"type": ["number", "null"]}
_ANSWER = {"enum": ["yes", "no", "uncertain", "unknown"]}


def _object(**properties: Any) -> dict[str, Any]:
    return {"type": "object", "properties": properties, "required": list(properties)}


_ERROR = {  # not translated
    "description": "`detail` gives the cause. `fields` or `question` may say more.",
    "content": {"application/json": {"schema": _object(detail=_TEXT)}},
}
_RESULT = _object(  # not translated
    schema={"const": SCHEMA},
    data={"type": "object", "description": "fish, samples, first_date, last_date, mean_length_cm"},
    estimates={
        "type": "object",
        "additionalProperties": _object(value=_NUMBER, low=_NUMBER, high=_NUMBER, unit=_TEXT, source=_TEXT),
    },
    status=_object(overfishing=_ANSWER, p_overfishing=_NUMBER, overfished=_ANSWER, p_overfished=_NUMBER),
    findings={
        "type": "array",
        "items": _object(code=_TEXT, severity={"enum": ["note", "warning", "error"]}, message=_TEXT),
    },
    seconds={"type": "object", "additionalProperties": {"type": "number"}},
)


class AutoSchema(openapi.AutoSchema):
    def _get_response_bodies(self, direction: Any = "response") -> dict[str, Any]:
        bodies = super()._get_response_bodies(direction)
        if "text/csv" in (content := bodies.get("200", {}).get("content", {})):
            content["text/csv"] = {"schema": _TEXT}
        return bodies | {"4XX": _ERROR}


class TokenScheme(OpenApiAuthenticationExtension):  # not translated
    target_class, name, priority = "fisheries.api.access.TokenAuthentication", "token", 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, Any]:
        about = "The word Token, a space, and a token from your account page or `shoal token`."
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": about}


@extend_schema_field(_RESULT)
class ResultField(serializers.JSONField):
    schema = _RESULT


class OptionsField(serializers.JSONField):
    """By analysis, then by option."""

    def describe(self) -> dict[str, Any]:
        analyses = registry.load().analyses.items()
        schemas = {
            name: one.options.model_json_schema() for name, one in analyses if one.options.model_fields
        }
        return {"type": "object", "properties": {name: _inlined(one, one) for name, one in schemas.items()}}


class SuppliedField(serializers.JSONField):
    """Estimates given in place of being fitted, by name."""

    def describe(self) -> dict[str, Any]:
        given = {"value": {"type": "number"}, "source": _TEXT, "log_sd": _NUMBER}
        return {
            "type": "object",
            "propertyNames": {"enum": list(registry.load().quantities)},
            "additionalProperties": {"type": "object", "properties": given, "required": ["value"]},
        }


class _Options(OpenApiSerializerFieldExtension):
    target_class: Any = OptionsField

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        return self.target.describe() | {"description": self.target.__doc__}


class _Supplied(_Options):
    target_class = SuppliedField


def _inlined(part: Any, whole: dict[str, Any]) -> Any:
    """A pydantic schema without its local references, which would point nowhere inside a larger one."""
    if isinstance(part, list):
        return [_inlined(item, whole) for item in part]
    if not isinstance(part, dict):
        return part
    target = whole["$defs"][part["$ref"].rpartition("/")[2]] if "$ref" in part else {}
    return {
        key: _inlined(item, whole) for key, item in (target | part).items() if key not in ("$ref", "$defs")
    }
