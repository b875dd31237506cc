"""Forms for the lists of sites, species and gears, and for the forms that a team takes to the field."""

from typing import Any

from django import forms
from django.contrib.auth import get_user_model
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fisheries.accounts.roles import ENUMERATOR
from fisheries.forms import signed_input
from fisheries.surveys.forms.common import UserForm
from fisheries.surveys.models import Gear, LengthType, Site, Species, WeightUnit
from fisheries.surveys.services import history
from fisheries.surveys.services.locking import lock


class LinesField(forms.CharField):
    """A list of texts, one a line."""

    widget = forms.Textarea({"rows": 3})

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [line.strip() for line in super().clean(value).splitlines() if line.strip()]


class NamedForm(forms.ModelForm):
    """An edit carries the revision that the user saw."""

    aliases = LinesField(
        label=_("Other names"), required=False, help_text=_("One a line. Imports match them to this entry.")
    )
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False, label="")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["revision"] = self.instance.revision

    def hold(self) -> None:
        """Lock the entry until the transaction ends. Raises Conflict if it is not as the user saw it."""
        if self.instance.pk:
            lock(type(self.instance), self.instance.pk, self.cleaned_data.get("revision"))

    @transaction.atomic
    def store(self) -> Any:
        self.hold()
        return self.save()

    def differences(self, stored: Any) -> list[tuple[str, str, str]]:
        return history.differences(stored, self.instance)


class SiteForm(NamedForm):
    class Meta:
        model = Site
        fields = [
            *("name", "code", "water_body", "region", "environment", "latitude", "longitude"),
            *("aliases", "enumerators"),
        ]
        widgets = {
            "enumerators": forms.CheckboxSelectMultiple,
            "latitude": signed_input(),
            "longitude": signed_input(),
        }
        help_texts = {"enumerators": _("They see and enter data at their own sites only.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields.get("enumerators")
        if isinstance(field, forms.ModelChoiceField):
            wanted = Q(groups__name=ENUMERATOR, is_active=True) | Q(sites=self.instance.pk or 0)
            field.queryset = get_user_model().objects.filter(wanted).distinct().order_by("username")

    def differences(self, stored: Any) -> list[tuple[str, str, str]]:
        theirs, mine = (
            ", ".join(sorted(user.get_username() for user in users)) or "–"
            for users in (stored.enumerators.all(), self.cleaned_data["enumerators"])
        )
        label = str(stored._meta.get_field("enumerators").verbose_name)
        return super().differences(stored) + ([(label, theirs, mine)] if theirs != mine else [])


class SpeciesForm(NamedForm):
    class Meta:
        model = Species
        fields = ["name", "code", "common_name", "family", "max_length_cm", "aliases", "in_use"]
        labels = {"name": _("Scientific name")}


class GearForm(NamedForm):
    class Meta:
        model = Gear
        fields = ["name", "code", "aliases", "is_gillnet"]


class AsfisForm(forms.Form):
    file = forms.FileField(
        label=_("FAO's ASFIS list"), help_text=_("The ZIP, XLSX or text file, as FAO gives it.")
    )


class XlsFormForm(UserForm, forms.Form):
    site: Any = forms.ModelMultipleChoiceField(
        None, label=_("Sites"), required=False, help_text=_("None chosen means all.")
    )
    species: Any = forms.ModelMultipleChoiceField(
        None, label=_("Species"), required=False, help_text=_("None chosen means all.")
    )
    length_type = forms.ChoiceField(label=_("Length type"), choices=LengthType.choices, required=False)
    length_unit = forms.ChoiceField(
        label=_("Length unit"), choices=[("cm", _("cm")), ("mm", _("mm"))], required=False
    )
    weight_unit = forms.ChoiceField(label=_("Weight unit"), choices=WeightUnit.choices, required=False)
