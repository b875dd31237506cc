"""Serializers that refuse what they would otherwise misread or ignore."""

import json
import math
from collections.abc import Mapping
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from rest_framework import exceptions, parsers, serializers

LARGEST_ID = 2**63 - 1


class JSONParser(parsers.JSONParser):
    def parse(self, *args: Any, **kwargs: Any) -> Any:
        try:
            data = super().parse(*args, **kwargs)
            json.dumps(data, ensure_ascii=False, allow_nan=False).encode()
        except (RecursionError, ValueError):
            message = _("The JSON is nested too deeply, or holds an endless number or a broken character.")
            raise exceptions.ParseError(message) from None
        return data


class Number(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if isinstance(data, bool) or not math.isfinite(value):
            self.fail("invalid")
        return value


class Id(serializers.PrimaryKeyRelatedField):
    def to_internal_value(self, data: Any) -> Any:
        whole = serializers.IntegerField(min_value=1, max_value=LARGEST_ID).run_validation(data)
        return super().to_internal_value(whole)


class Strict(serializers.Serializer):
    """A field that cannot be written is an error, so that a misspelt one is never dropped in silence."""

    def to_internal_value(self, data: Any) -> Any:
        writable = [name for name, field in self.fields.items() if not field.read_only]
        if isinstance(data, Mapping) and (unknown := [name for name in data if name not in writable]):
            message = _("This cannot be set. The fields are: %s.") % ", ".join(writable)
            raise serializers.ValidationError({name: [message] for name in unknown})
        return super().to_internal_value(data)


class StrictModel(Strict, serializers.ModelSerializer):
    serializer_related_field = Id
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.FloatField: Number,
    }

    def blank(self, **values: Any) -> Any:
        """An unsaved record."""
        model: Any = self.Meta.model
        return model(**values)


def shown(source: str, **more: Any) -> serializers.CharField:
    """Text from a related record."""
    return serializers.CharField(source=source, read_only=True, **more)
