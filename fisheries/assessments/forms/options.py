"""Turns a plugin's typed options into form fields, and the answers back into options."""

import functools
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from fisheries.forms import signed_input
from plugins.analysis import Analysis, Options

_YES_NO = [("true", _("Yes")), ("false", _("No"))]


class AnalysisForm(forms.Form):
    """The options of one analysis, each named `analysis.option` as in `--set`."""

    use_required_attribute = False

    def __init__(self, analysis: Analysis, data: Any = None, given: Mapping[str, Any] | None = None) -> None:
        super().__init__(data, prefix=analysis.name)
        self.analysis = analysis
        self.given = dict(given or {})
        self.defaults = analysis.options().model_dump(mode="json")
        schema = _schema_of(analysis.options)
        self.schema = schema.get("properties", {})
        for name, described in self.schema.items():
            self.fields[name] = _field(name, described, schema.get("$defs", {}))
            value = self.given.get(name, self.defaults[name])
            self.initial[name] = str(value).lower() if isinstance(value, bool) else value

    def add_prefix(self, field_name: str) -> str:
        return f"{self.prefix}.{field_name}"

    def clean(self) -> None:
        """Keep in `given` only what differs from a default, since giving an option asks for the analysis."""
        answers = {
            name: None if value in (None, "") else value
            for name, value in self.cleaned_data.items()
            if self.add_prefix(name) in self.data
        }
        kept = {
            name: value
            for name, value in answers.items()
            if value is not None or _takes_none(self.schema[name])
        }
        try:
            typed = self.analysis.options.model_validate(kept).model_dump(mode="json")
        except ValidationError as error:
            for fault in error.errors():
                field = fault["loc"][0] if fault["loc"] and fault["loc"][0] in self.fields else None
                self.add_error(
                    field and str(field),
                    fault["msg"].removeprefix("Value error, ").rstrip(".") + ".",  # not translated
                )
        else:
            self.given = {name: typed[name] for name in kept if typed[name] != self.defaults[name]}


@functools.cache
def _schema_of(options: type[Options]) -> dict[str, Any]:
    return options.model_json_schema()


def _takes_none(described: Mapping[str, Any]) -> bool:
    return any(kind.get("type") == "null" for kind in described.get("anyOf", []))


def _field(name: str, described: Mapping[str, Any], definitions: Mapping[str, Any]) -> forms.Field:
    """A field from an option's JSON schema. Its limits are checked by the plugin's own model."""
    kinds = described.get("anyOf", [described])
    kind = next(kind for kind in kinds if kind.get("type") != "null")
    kind = definitions.get(kind.get("$ref", "").rpartition("/")[2], kind)
    common = {
        "label": described.get("title") or capfirst(name),
        "help_text": described.get("description", ""),
        "required": False,
    }
    values = kind.get("enum") or ([kind["const"]] if "const" in kind else [])
    unset = [("", _("Not set"))] if _takes_none(described) else []
    if values:
        by_text = {str(value): value for value in values}
        choices = [(text, capfirst(text.replace("_", " "))) for text in by_text]
        return forms.TypedChoiceField(choices=[*unset, *choices], coerce=by_text.__getitem__, **common)
    if kind.get("type") == "boolean":
        return forms.TypedChoiceField(choices=[*unset, *_YES_NO], coerce="true".__eq__, **common)
    widget = signed_input() if kind.get("minimum", kind.get("exclusiveMinimum", -1)) < 0 else None
    if kind.get("type") == "integer":
        return forms.IntegerField(widget=widget, **common)
    if kind.get("type") == "number":
        return forms.FloatField(widget=widget, **common)
    return forms.CharField(max_length=2000, **common)
