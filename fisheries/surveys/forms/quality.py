"""Forms of the quality queue."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fisheries.surveys.forms.common import DateInput, Filter
from fisheries.surveys.models import LengthUnit, QualityFlag, WeightUnit
from fisheries.surveys.services.review import LONGEST_REASON


class FlagFilter(Filter):
    kind = forms.ChoiceField(
        label=_("Kind"), required=False, choices=[("", _("All")), *QualityFlag.Kind.choices]
    )
    state = forms.ChoiceField(label=_("State"), required=False, choices=QualityFlag.State.choices)
    batch = forms.IntegerField(required=False, min_value=1, max_value=2**62, widget=forms.HiddenInput)
    lookups = {"site": "survey__site", "batch": "survey__batch"}


class DecisionForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=LONGEST_REASON)
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False)


class CorrectionForm(forms.Form):
    """The values that could settle a query, filled in with the likely ones. Some queries have none."""

    use_required_attribute = False  # accepting or excluding needs none of them

    def __init__(self, flag: QualityFlag, *args: Any) -> None:
        super().__init__(*args)
        if flag.fish and flag.kind != flag.Kind.DUPLICATE:
            specimen = ("length", "length_unit", "weight", "weight_unit", "gonad_g")
            for name in specimen if flag.specimen else ("lower_cm", "upper_cm", "count"):
                field: Any = flag.fish._meta.get_field(name)
                self.fields[name] = field.formfield(
                    initial=flag.suggestion.get(name, getattr(flag.fish, name))
                )
        elif flag.kind == flag.Kind.FUTURE_DATE:
            self.fields["date"] = forms.DateField(
                label=_("Date"), initial=flag.survey.date, widget=DateInput()
            )
        elif flag.kind == flag.Kind.SLIPPED_UNIT:
            rows = flag.survey.specimens, flag.survey.tallies
            first = next(filter(None, (one.filter(species=flag.species_id).first() for one in rows)), None)
            for name, label, units in (
                ("length_unit", _("The lengths are really in"), LengthUnit),
                ("weight_unit", _("The weights are really in"), WeightUnit),
            ):
                self.fields[name] = forms.ChoiceField(
                    label=label, choices=units.choices, initial=getattr(first, name, "g")
                )
