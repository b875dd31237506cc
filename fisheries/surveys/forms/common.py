"""Fields and behaviour that the forms of this app share."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from fisheries.surveys.models import Site, Species


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


def species_in_use(also: int | None = None) -> QuerySet[Species]:
    return Species.objects.filter(Q(in_use=True) | Q(pk=also))


def year_field() -> forms.IntegerField:
    return forms.IntegerField(label=_("Year"), required=False, min_value=1850, max_value=2200)


class UserForm(forms.BaseForm):
    """Offers a user their own sites, and the species in use."""

    def __init__(self, *args: Any, user: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        offered = {
            "site": Site.objects.visible_to(user),
            "species": species_in_use(getattr(getattr(self, "instance", None), "species_id", None)),
        }
        for name, entries in offered.items():
            field = self.fields.get(name)
            if isinstance(field, forms.ModelChoiceField):
                field.queryset = entries


class Filter(UserForm, forms.Form):
    """A list page's filter. A value that cannot be used is shown with its error, and filters nothing."""

    site: Any = forms.ModelChoiceField(None, label=_("Site"), required=False, empty_label=_("All"))
    lookups: dict[str, str] = {}

    def chosen(self) -> dict[str, Any]:
        self.is_valid()
        return {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}

    def narrow(self, rows: Any) -> Any:
        return rows.filter(**{self.lookups.get(name, name): value for name, value in self.chosen().items()})
