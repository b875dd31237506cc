"""Forms for a stock's settings, its reference points and its species' published estimates."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.dates import MONTHS_3
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fisheries.assessments.forms.runs import estimate_choices
from fisheries.assessments.models import LengthConversion, LifeHistoryValue, PublishedEstimate, Stock
from fisheries.assessments.models.stock import REFERENCE_POINT_FIELDS
from fisheries.assessments.services.length_slips import longest_if_far_below
from fisheries.forms import signed_input
from fisheries.surveys.models import Species

_NOTES = forms.Textarea({"rows": 3})


def closed_months_field() -> forms.Field:
    return forms.TypedMultipleChoiceField(
        label=_("Closed months"),
        choices=lambda: [(month, capfirst(name)) for month, name in MONTHS_3.items()],
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "choices"}),
    )


def species_to_offer(chosen_id: int | None) -> QuerySet[Species]:
    """Those in use, since the list may hold all of FAO's thousands."""
    return Species.objects.filter(Q(in_use=True) | Q(pk=chosen_id))


def check_not_mm(length_cm: float | None, species_id: int | None) -> None:
    if length_cm is None or species_id is None:
        return
    if longest := longest_if_far_below(length_cm, species_id):
        message = gettext("The longest fish of this species is %(cm)g cm. Is this in mm? Give it in cm.")
        raise forms.ValidationError(message % {"cm": longest})


class RevisedStockForm(forms.ModelForm):
    """Refuses to save over a change that someone else made after the page was opened."""

    revision = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["revision"] = self.instance.revision if self.instance.pk else ""

    def clean(self) -> None:
        super().clean()
        if self.cleaned_data.get("revision") != self.initial["revision"]:
            message = gettext(
                "Someone else changed this stock after you opened the page, so nothing was saved. "
                "Open the page in a new tab, and make your change there."
            )
            raise forms.ValidationError(message)


class StockForm(RevisedStockForm):
    closed_months = closed_months_field()

    class Meta:
        model = Stock
        fields = (
            *("name", "species", "sites", "region", "inland", "length_type", "temperature_c"),
            *("minimum_length_cm", "closed_months", "simulated", "notes"),
        )
        widgets = {"sites": forms.CheckboxSelectMultiple({"class": "choices"}), "notes": _NOTES}
        error_messages = {"sites": {"required": _("Choose the sites where this stock is sampled.")}}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        species: Any = self.fields["species"]
        species.queryset = species_to_offer(self.instance.species_id)
        if self.instance.pk and self.instance.assessments.exists():
            species.disabled = True
            species.help_text = gettext("It has assessments. For another species, make another stock.")

    def clean_minimum_length_cm(self) -> float | None:
        length_cm, species = self.cleaned_data["minimum_length_cm"], self.cleaned_data.get("species")
        check_not_mm(length_cm, species and species.pk)
        return length_cm


class LifeHistoryForm(forms.ModelForm):
    name = forms.ChoiceField(label=_("Estimate"), choices=estimate_choices)

    class Meta:
        model = LifeHistoryValue
        fields = ("name", "value", "log_sd", "source")
        widgets = {"value": signed_input()}
        help_texts = {"log_sd": ""}

    def clean_value(self) -> float:
        value, stock = self.cleaned_data["value"], self.fields["stock"].parent_instance  # type: ignore[attr-defined]
        if self.cleaned_data.get("name", "").endswith("_cm"):
            check_not_mm(value, stock.species_id)
        return value


class ConversionForm(forms.ModelForm):
    class Meta:
        model = LengthConversion
        fields = ("from_type", "to_type", "intercept_cm", "slope", "source")
        widgets = {"intercept_cm": signed_input()}

    def clean_to_type(self) -> str:
        to_type, stock = self.cleaned_data["to_type"], self.fields["stock"].parent_instance  # type: ignore[attr-defined]
        if to_type != stock.length_type:
            message = gettext("Convert to the stock's own length type: %(type)s.")
            raise forms.ValidationError(message % {"type": stock.get_length_type_display().lower()})
        return to_type


LifeHistoryFormSet = forms.inlineformset_factory(Stock, LifeHistoryValue, LifeHistoryForm, extra=1)
ConversionFormSet = forms.inlineformset_factory(Stock, LengthConversion, ConversionForm, extra=1)


class ReferencePointsForm(RevisedStockForm):
    reason = forms.CharField(
        label=_("Reason for the change"), max_length=1000, widget=_NOTES, help_text=_("Kept in the history.")
    )

    class Meta:
        model = Stock
        fields = REFERENCE_POINT_FIELDS

    def save(self, commit: bool = True) -> Stock:
        self.instance._change_reason = self.cleaned_data["reason"]
        return super().save(commit)


class PublishedEstimateForm(forms.ModelForm):
    class Meta:
        model = PublishedEstimate
        fields = (
            *("species", "citation", "place", "period", "length_unit", "length_type"),
            *("linf", "k", "t0", "lm", "l50", "z", "m", "f", "e", "a", "b", "notes"),
        )
        widgets = {"species": forms.HiddenInput, "t0": signed_input(), "notes": _NOTES}
        help_texts = {"length_unit": _("As printed. Type the lengths below in this unit.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["species"].disabled = True  # in the form so that a study recorded twice is noticed
