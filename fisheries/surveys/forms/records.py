"""Forms for surveys, fish and landings."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fisheries.surveys.forms.common import DateInput, Filter, UserForm, year_field
from fisheries.surveys.models import Landing, LengthTally, Specimen, Survey
from fisheries.surveys.services import access, editing, history
from fisheries.tables.totals.spans import month_end

_JUDGEMENTS = ["excluded", "exclusion_reason"]


def parent_of(record: Any) -> Any:
    """The record that carries the revision: a fish's survey, or else the record itself."""
    return record.survey if isinstance(record, Specimen | LengthTally) else record


class RecordForm(UserForm, forms.ModelForm):
    """Saves through the editing service. An edit carries the revision that the user saw, and a reason."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not (self.instance.pk and access.may(self.user, "change_qualityflag")):
            for name in _JUDGEMENTS:
                self.fields.pop(name, None)
        if self.instance.pk:
            parent = parent_of(self.instance)
            settled = getattr(parent, "state", "") == Survey.State.ACCEPTED
            self.fields["reason"] = forms.CharField(
                label=_("Reason for the change"), max_length=500, required=settled
            )
            self.fields["revision"] = forms.IntegerField(widget=forms.HiddenInput, initial=parent.revision)

    def store(self) -> Any:
        if not self.instance.pk:
            return editing.create(self.instance, self.user)
        values = dict(self.cleaned_data)
        reason, revision = values.pop("reason"), values.pop("revision")
        return editing.update(self.instance, values, self.user, reason=reason, revision=revision)

    def differences(self, stored: Any) -> list[tuple[str, str, str]]:
        return history.differences(stored, self.instance)


class SurveyForm(RecordForm):
    class Meta:
        model = Survey
        fields = ["site", "date", "gear", "mesh_cm", "temperature_c", "label", "recorder_name", "notes"]
        widgets = {"date": DateInput(), "notes": forms.Textarea({"rows": 2})}


class SpecimenForm(RecordForm):
    class Meta:
        model = Specimen
        fields = [
            *("species", "length", "length_unit", "length_type", "weight", "weight_unit"),
            *("sex", "maturity", "gonad_g", "age_years", "count", *_JUDGEMENTS),
        ]


class TallyForm(RecordForm):
    class Meta:
        model = LengthTally
        fields = ["species", "lower_cm", "upper_cm", "length_type", "count", "sex", "maturity", *_JUDGEMENTS]


class LandingForm(RecordForm):
    class Meta:
        model = Landing
        fields = [
            *("kind", "site", "species", "gear", "start", "end", "catch_kg", "fishing_days"),
            *("effort", "effort_unit", *_JUDGEMENTS),
        ]
        widgets = {"kind": forms.RadioSelect, "start": DateInput(), "end": DateInput()}
        labels = {"start": _("First day, or day sampled")}
        help_texts = {
            "gear": _("Leave empty for all gears together."),
            "end": _("Leave empty for a sampled day, or for a whole month from its first day."),
            "catch_kg": _("Of all boats together. Enter 0 if nothing was landed."),
            "fishing_days": _("For a sampled day: on how many days of its month was this gear fished?"),
            "effort_unit": _("Such as boat-days."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["end"].required = False

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        start, sampled = values.get("start"), values.get("kind") == Landing.Kind.SAMPLED
        if start and not values.get("end") and "end" not in self.errors:
            if sampled or start.day == 1:
                values["end"] = start if sampled else month_end(start)
            else:
                self.add_error("end", _("Give the last day that this total covers."))
        return values


class SurveyFilter(Filter):
    state = forms.ChoiceField(
        label=_("State"), required=False, choices=[("", _("All")), *Survey.State.choices]
    )
    year = year_field()
    month = forms.IntegerField(label=_("Month"), required=False, min_value=1, max_value=12)
    batch = forms.IntegerField(required=False, min_value=1, max_value=2**62, widget=forms.HiddenInput)
    lookups = {"year": "date__year", "month": "date__month"}


class SpeciesFilter(Filter):
    species: Any = forms.ModelChoiceField(None, label=_("Species"), required=False, empty_label=_("All"))


class LandingFilter(SpeciesFilter):
    year = year_field()
    lookups = {"year": "start__year"}


class CoverageFilter(SpeciesFilter):
    site = None
    year = year_field()
    target = forms.IntegerField(
        label=_("Fish wanted a month"), required=False, min_value=1, max_value=100_000
    )


class ActionForm(forms.Form):
    """Goes with a button that changes a record's state, or deletes it."""

    revision = forms.IntegerField()
    reason = forms.CharField(required=False, max_length=500)
