"""What every app's forms share."""

from typing import Any

from django.forms import BoundField, FloatField, IntegerField, NumberInput
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

_NOT_A_NUMBER: dict[type, Any] = {
    FloatField: _("Enter a number with no mark between thousands, such as 1250 or 1.25."),
    IntegerField: _("Enter a whole number with no mark between thousands, such as 1250."),
}


class SiteField(BoundField):
    """Says why 1,250 is refused, which Django's "Enter a number" does not."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if message := _NOT_A_NUMBER.get(type(self.field)):
            self.field.error_messages["invalid"] = message


class SiteRenderer(TemplatesSetting):
    """Gives `{{ form }}` and `{{ field.as_field_group }}` the site's markup."""

    bound_field_class = SiteField
    form_template_name = "includes/form.html"
    field_template_name = "includes/field.html"


def signed_input() -> NumberInput:
    """For a number that may be negative, since a phone's decimal keypad may have no minus sign."""
    return NumberInput({"inputmode": "text"})


def posted(request: HttpRequest) -> Any:
    """The data to bind a form to: None on a GET, and even an empty POST otherwise."""
    return request.POST if request.method == "POST" else None
