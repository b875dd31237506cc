"""What every app's forms share."""

from typing import Any

from django.forms import NumberInput
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest


class SiteRenderer(TemplatesSetting):
    """Gives `{{ form }}` and `{{ field.as_field_group }}` the site's markup."""

    form_template_name = "includes/form.html"
    field_template_name = "includes/field.html"


def signed_input() -> NumberInput:
    """For a number that may be negative, since a phone's decimal keypad may have no minus sign."""
    return NumberInput({"inputmode": "text"})


def posted(request: HttpRequest) -> Any:
    """The data to bind a form to: None on a GET, and even an empty POST otherwise."""
    return request.POST if request.method == "POST" else None
