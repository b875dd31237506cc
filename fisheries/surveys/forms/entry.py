"""The entries that a device sends from the entry page."""

from django import forms
from django.utils.translation import gettext_lazy as _

from fisheries.surveys.models import LengthType, LengthUnit, Maturity, Sex, Species, WeightUnit

_LONGEST = 1e6


class Measured(forms.Form):
    species = forms.ModelChoiceField(Species.objects.all(), label=_("Species"))
    length_unit = forms.ChoiceField(label=_("Length unit"), choices=LengthUnit.choices)
    length_type = forms.ChoiceField(label=_("Length type"), choices=LengthType.choices)


class FishEntry(Measured):
    length = forms.FloatField(label=_("Length"), max_value=_LONGEST)
    weight = forms.FloatField(label=_("Weight"), required=False, max_value=1e8)
    weight_unit = forms.ChoiceField(label=_("Weight unit"), choices=WeightUnit.choices)
    sex = forms.ChoiceField(label=_("Sex"), choices=Sex.choices, required=False)
    maturity = forms.ChoiceField(label=_("Maturity"), choices=Maturity.choices, required=False)
    gonad_g = forms.FloatField(label=_("Gonad weight"), required=False)


class TallyEntry(Measured):
    lower = forms.FloatField(label=_("Lower limit"), max_value=_LONGEST)
    upper = forms.FloatField(label=_("Upper limit"), max_value=_LONGEST)
    step = forms.IntegerField(label=_("Number of fish"), min_value=-1, max_value=1)


class RemovalEntry(forms.Form):
    """Names a stored fish, or the entry that added it."""

    specimen = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    entry = forms.UUIDField(required=False)
