"""The import page's forms."""

import hashlib
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fisheries.surveys.forms.common import DateInput
from fisheries.surveys.models import LengthType, LengthUnit, Maturity, WeightUnit, name_key
from fisheries.surveys.services import access
from fisheries.surveys.services.checking import UNIDENTIFIED
from fisheries.surveys.services.importing.choices import LEAVE_OUT, NEW, Choices
from fisheries.surveys.services.importing.names import LISTS, Name, offered_entries
from fisheries.surveys.services.importing.preview import Preview
from fisheries.tables import ROLES, ReadError, ReadOptions

_MOST_COLUMNS = 100
_MOST_LABELS = 60
_AS_IN_THE_FILE = ("", _("As the file says"))
_OPTIONS: dict[str, tuple[Any, list[tuple[str, Any]]]] = {
    "length_unit": (_("Length unit"), LengthUnit.choices),
    "weight_unit": (_("Weight unit"), WeightUnit.choices),
    "length_type": (_("Length type"), LengthType.choices),
    "classes": (_("Class labels"), [("mid", _("Midpoints")), ("lower", _("Lower limits"))]),
    "date_order": (
        _("Date order"),
        [("dmy", _("Day, month, year")), ("mdy", _("Month, day, year")), ("ymd", _("Year, month, day"))],
    ),
    "decimal": (_("Decimal mark"), [("point", _("Point: 12.5")), ("comma", _("Comma: 12,5"))]),
    "catch_unit": (_("Unit of the catch"), [("kg", _("kg")), ("t", _("tonnes"))]),
    "mesh_unit": (_("Unit of the mesh"), LengthUnit.choices),
}
_OTHER_OPTIONS = ("sheet", "date", "year", "max_length_cm", "encoding", "override_units")


class _PlaceFields(forms.Form):
    site = forms.CharField(
        label=_("Site"),
        required=False,
        max_length=200,
        help_text=_("For rows that name none."),
        widget=forms.TextInput({"list": "site-names", "autocomplete": "off"}),
    )
    species = forms.CharField(
        label=_("Species"),
        required=False,
        max_length=200,
        help_text=_("If the file names none, or to take one of several."),
        widget=forms.TextInput({"list": "species-names", "autocomplete": "off"}),
    )


class UploadForm(_PlaceFields):
    file = forms.FileField(
        label=_("File"), help_text=_("CSV, text, Excel, ODS, or an export from Kobo or ODK.")
    )
    field_order = ["file"]


class MappingForm(_PlaceFields):
    """Everything that a user can say about a pending file. Its fields follow from the preview."""

    use_required_attribute = False
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    date = forms.DateField(label=_("Date, if the file has none"), required=False, widget=DateInput())
    year = forms.IntegerField(label=_("Year, if dates have none"), required=False)
    max_length_cm = forms.FloatField(label=_("Greatest length (cm)"), required=False)
    encoding = forms.CharField(label=_("Text encoding"), required=False, max_length=40)
    override_units = forms.BooleanField(
        label=_("These units are right, and the headers wrong"), required=False
    )
    keep_overlaps = forms.BooleanField(label=_("Also import rows that are stored already"), required=False)
    accept = forms.BooleanField(
        label=_("Accept the surveys, except those with a serious query"), required=False
    )

    def __init__(self, preview: Preview, user: Any, data: Any = None) -> None:
        choices = preview.choices
        initial = choices.options.model_dump() | choices.model_dump() | {"seen": digest_of(choices)}
        super().__init__(data, initial=initial)
        self.preview, self.user = preview, user
        self._columns: dict[str, str] = {}
        self._labels: dict[str, str] = {}
        self._names: dict[str, Name] = {}
        if not access.may(user, "accept_survey"):
            del self.fields["accept"]
        self._add_options()
        self._add_question()
        self._add_columns()
        self._add_labels()
        self._add_names()

    def groups(self) -> dict[str, list[forms.BoundField]]:
        names = {
            "place": ["site", "species"],
            "options": [*_OPTIONS, *_OTHER_OPTIONS],
            "columns": list(self._columns),
            "labels": list(self._labels),
            "names": list(self._names),
        }
        return {group: [self[name] for name in own if name in self.fields] for group, own in names.items()}

    def clean(self) -> dict[str, Any]:
        roles = [role for name in self._columns if (role := self.cleaned_data.get(name))]
        for name in self._columns:
            if roles.count(self.cleaned_data.get(name) or "") > 1:
                self.add_error(name, _("Another column has this meaning too. Only one can."))
        if not self.errors:
            try:
                self.choices = self._choices()
            except ReadError as error:
                self.add_error(None, error.question)
        return self.cleaned_data

    def require_matches(self) -> bool:
        """Importing needs a decision on every unknown name."""
        for field in self._names:
            if not self.cleaned_data.get(field):
                self.add_error(field, _("Say what this name stands for."))
        return not self.errors

    def _choices(self) -> Choices:
        values, before = self.cleaned_data, self.preview.choices
        given = {name: values[name] for name in (*_OPTIONS, *_OTHER_OPTIONS, "species")}
        labels = {label: values[field] for field, label in self._labels.items() if field in self.changed_data}
        given |= {"columns": self._column_changes(), "maturity": before.options.maturity | labels}
        options = ReadOptions.of(given)
        if values.get("answer") and self.preview.error:
            options = options.answered(self.preview.error.option, values["answer"])
        names = {kind: dict(matches) for kind, matches in before.names.items()}
        for field, name in self._names.items():
            matches = names.setdefault(name.kind, {})
            matches.pop(name_key(name.typed), None)
            if match := values[field]:
                matches[name_key(name.typed)] = int(match) if match.isdigit() else match
        decided = {name: values.get(name, False) for name in ("site", "keep_overlaps", "accept")}
        return before.model_copy(update=decided | {"options": options, "names": names})

    def _column_changes(self) -> dict[str, str]:
        columns = dict(self.preview.choices.options.columns)
        changed = [field for field in self._columns if field in self.changed_data]
        columns |= {self.fields[field].initial: "" for field in changed if self.fields[field].initial}
        return columns | {
            role: self._columns[field] for field in changed if (role := self.cleaned_data[field])
        }

    def _add_options(self) -> None:
        for name, (label, choices) in _OPTIONS.items():
            self.fields[name] = forms.ChoiceField(
                label=label, required=False, choices=[_AS_IN_THE_FILE, *choices]
            )
        sheets = {
            *(self.preview.outline.sheets if self.preview.outline else ()),
            self.preview.choices.options.sheet,
        }
        offered = [(sheet, sheet) for sheet in sorted(filter(None, sheets - {"*"}))]
        self.fields["sheet"] = forms.ChoiceField(
            label=_("Sheet"), required=False, choices=[("", _("Those with data")), *offered, ("*", _("All"))]
        )

    def _add_question(self) -> None:
        """The site has a field of its own, which the page puts under the question."""
        error = self.preview.error
        if not error or error.option in ("", "site"):
            return
        label = _("Your answer")
        if error.choices:
            words = dict(_OPTIONS.get(error.option, ("", []))[1]) | {"*": _("All"), "yes": _("Yes")}
            offered = [(choice, words.get(choice, choice)) for choice in error.choices]
            likely = words.get(error.suggestion, error.suggestion)
            self.fields["answer"] = forms.ChoiceField(
                label=label,
                required=False,
                choices=offered,
                widget=forms.RadioSelect,
                help_text=format_html(gettext("Likely: {answer}. Check the field sheets."), answer=likely)
                if likely
                else "",
            )
        elif error.option == "date":
            self.fields["answer"] = forms.DateField(label=label, required=False, widget=DateInput())
        else:
            self.fields["answer"] = forms.CharField(label=label, required=False, max_length=200)

    def _add_columns(self) -> None:
        outline = self.preview.outline
        if outline is None or outline.layout in ("table", "table-turned"):
            return
        roles = {header: role for role, header in outline.columns.items() if role in ROLES}
        offered = [("", _("Not read")), *((role, gettext(words)) for role, words in ROLES.items())]
        for header in list(dict.fromkeys(filter(None, outline.headers)))[:_MOST_COLUMNS]:
            field = _field_name("column", header)
            self._columns[field] = header
            self.fields[field] = forms.ChoiceField(
                label=header, required=False, choices=offered, initial=roles.get(header, "")
            )

    def _add_labels(self) -> None:
        labels = sorted(self.preview.maturity_labels().items(), key=lambda pair: bool(pair[1]))
        for label, stage in labels[:_MOST_LABELS]:
            field = _field_name("stage", label)
            self._labels[field] = label
            offered = [("", _("Unknown")), *Maturity.choices]
            self.fields[field] = forms.ChoiceField(
                label=label, required=False, choices=offered, initial=stage
            )

    def _add_names(self) -> None:
        unknown = (
            [name for name in self.preview.plan.names if name.known is None] if self.preview.plan else []
        )
        entries = {
            kind: list(offered_entries(kind, self.user).values_list("pk", "name"))
            for kind in {n.kind for n in unknown}
        }
        for name in unknown:
            if name.typed != UNIDENTIFIED:
                field = _field_name(name.kind, name.typed)
                self._names[field] = name
                self.fields[field] = self._name_field(name, entries[name.kind])

    def _name_field(self, name: Name, entries: list[tuple[int, str]]) -> forms.ChoiceField:
        """A likely match is named but not chosen, since species of one genus differ by a few letters."""
        may_add = access.may(self.user, f"add_{name.kind}") and not name.forbidden
        offered = [("", _("Choose…")), *([(NEW, _("Add it to the list"))] if may_add else [])]
        hint = gettext("This is not one of your sites.") if name.forbidden else ""
        return forms.ChoiceField(
            label=f"{capfirst(LISTS[name.kind]._meta.verbose_name)} “{name.typed}”",
            required=False,
            choices=[*offered, (LEAVE_OUT, _("Leave its rows out")), *entries],
            initial=name.match or (NEW if may_add and not name.suggestion else ""),
            help_text=format_html(gettext("Is it {name}?"), name=name.suggestion)
            if name.suggestion
            else hint,
        )


def option_label(name: str) -> str:
    """What the page calls a reading flag, or ""."""
    labels = {key: field.label for key, field in MappingForm.base_fields.items()}
    labels |= {key: label for key, (label, _choices) in _OPTIONS.items()}
    return str(
        (labels | {"column": _("Columns"), "maturity": _("Maturity labels"), "sheet": _("Sheet")}).get(name)
        or ""
    )


def digest_of(choices: Choices) -> str:
    """Tells whether the page that was sent showed these choices."""
    return hashlib.sha256(choices.model_dump_json().encode()).hexdigest()[:16]


def _field_name(kind: str, typed: str) -> str:
    return f"{kind}-{hashlib.sha256(typed.encode(errors='replace')).hexdigest()[:12]}"
