"""The audit's form: the fields of a study file, or the file itself."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.forms.boundfield import BoundField
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fisheries.audit import study
from fisheries.audit.study import FIGURES, Study
from plugins.findings import InputError
from plugins.formatting import unit_name

_LARGEST_STUDY_BYTES = 100_000


def _figure(label: Any) -> forms.CharField:
    """Text, since a number field would drop the trailing zeros that tell how a figure was rounded."""
    return forms.CharField(label=label, required=False, max_length=30)


class StudyForm(forms.Form):
    """Once valid, `study` holds what was entered. A study file takes the place of the typed fields."""

    citation = forms.CharField(label=_("Citation"), required=False, max_length=300)
    species = forms.CharField(label=_("Species"), required=False, max_length=200)
    length_unit = forms.ChoiceField(
        label=_("Unit of its lengths"), required=False, choices=[("", "–"), ("cm", "cm"), ("mm", "mm")]
    )
    temperature_c = _figure(_("Water temperature (°C)"))
    m_method = forms.ChoiceField(
        label=_("Its M is from"),
        required=False,
        choices=[("", _("Not stated")), ("pauly", _("Pauly's formula")), ("other", _("Another method"))],
    )
    study_file = forms.FileField(
        label=_("Study file"), required=False, help_text=_("A TOML file, in place of the fields above.")
    )
    length_table = forms.FileField(
        label=_("Length table"), required=False, help_text=_("The study's own table, to set against its K.")
    )
    study: Study

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for key, quantity in FIGURES.items():
            unit = f" ({unit_name(quantity.unit)})" if quantity.unit not in ("", "cm", "g/cm^b") else ""
            self.fields[key] = _figure(quantity.label + unit)

    @staticmethod
    def initial_from(published: Study) -> dict[str, str]:
        setting = ("citation", "species", "length_unit", "m_method")
        keys = {quantity.name: key for key, quantity in FIGURES.items()}
        figures = {keys.get(name, name): printed.text for name, printed in published.figures.items()}
        return {name: getattr(published, name) for name in setting} | figures

    def setting(self) -> list[BoundField]:
        return [self[name] for name in ("citation", "species", "length_unit", "temperature_c", "m_method")]

    def figures(self) -> list[BoundField]:
        return [self[key] for key in FIGURES]

    def clean(self) -> None:
        given = {name: value for name, value in self.cleaned_data.items() if value}
        table: UploadedFile | None = given.pop("length_table", None)
        try:
            self.study = _uploaded(given["study_file"]) if "study_file" in given else _typed(given)
            if table:
                self.study = study.with_lengths(self.study, table.read(), table.name or "")
        except InputError as error:
            raise forms.ValidationError(str(error)) from None


def _uploaded(file: UploadedFile) -> Study:
    """The table that the file names is never looked for: that name would be a path on the server."""
    if (file.size or 0) > _LARGEST_STUDY_BYTES:
        raise InputError(gettext("That is too large for a study file. Choose the TOML file of its figures."))
    return study.parse(file.read(), file.name or "")


def _typed(given: dict[str, Any]) -> Study:
    if "length_unit" not in given:
        raise InputError(gettext("Choose the unit of the study's lengths, or choose a study file."))
    published = {key: given.pop(key) for key in FIGURES if key in given}
    if not published:
        raise InputError(gettext("Enter some of the study's figures, or choose a study file."))
    return study.from_fields(given | {"published": published})
