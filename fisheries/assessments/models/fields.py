import json
from typing import Any

from django.db import models
from pydantic_core import from_json


class ExactJSONField(models.Field):
    """A JSON object or array, kept as text.

    PostgreSQL's own JSON type reorders keys and rewrites numbers, which would change a snapshot's hash
    and the order of a report's rows.
    """

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, expression: Any, connection: Any) -> Any:
        return self.to_python(value)

    def to_python(self, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        try:
            return from_json(value)  # the same numbers as json.loads, in under half the time
        except ValueError:  # half of a surrogate pair, or very deep nesting
            return json.loads(value)

    def get_prep_value(self, value: Any) -> str | None:
        if value is None or isinstance(value, str):
            return value
        return json.dumps(value, allow_nan=False, separators=(",", ":"))

    def value_to_string(self, obj: models.Model) -> str:
        return self.get_prep_value(self.value_from_object(obj)) or "null"
