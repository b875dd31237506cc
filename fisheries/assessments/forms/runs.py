"""The form behind a run and the bench. All that it offers comes from the installed plugins."""

import datetime as dt
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.forms.boundfield import BoundField
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fisheries.assessments.forms.options import AnalysisForm
from fisheries.forms import signed_input
from plugins import registry
from plugins.analysis import Analysis
from plugins.findings import InputError
from plugins.formatting import unit_name
from plugins.request import DEFAULT_DRAWS, Request
from plugins.stock import Supplied

METHODS = [
    ("integrated", _("Integrated: one fit")),
    ("classic", _("Classic: ELEFAN, catch curve")),
]


def estimate_choices() -> list[tuple[str, str]]:
    quantities = registry.load().quantities.values()
    labels = [(q.name, f"{q.label} ({unit_name(q.unit)})" if q.unit else q.label) for q in quantities]
    return [("", gettext("Choose an estimate")), *labels]


def _day(label: Any) -> forms.DateField:
    return forms.DateField(label=label, widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"))


class BasicsForm(forms.Form):
    first_day = _day(_("First day"))
    last_day = _day(_("Last day"))
    method = forms.ChoiceField(label=_("Method"), choices=METHODS)
    draws = forms.IntegerField(
        label=_("Draws"),
        min_value=0,
        max_value=10_000,
        initial=DEFAULT_DRAWS,
        help_text=_("They give the intervals and probabilities. 0 gives point values only."),
    )
    seed = forms.IntegerField(
        label=_("Seed"),
        min_value=0,
        max_value=2**31 - 1,
        help_text=_("The same data, options and seed give the same numbers."),
    )
    note = forms.CharField(
        label=_("Note"), max_length=300, required=False, help_text=_("What sets this version apart.")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, analysis in registry.load().analyses.items():
            usual = _("Yes, as usual") if analysis.by_default else _("Only with its table, or an option set")
            choices = [("", usual), *([] if analysis.by_default else [("run", _("Yes"))]), ("skip", _("No"))]
            self.fields[f"include.{name}"] = forms.ChoiceField(
                label=_("Run this analysis"), choices=choices, required=False
            )

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first_day"), self.cleaned_data.get("last_day")
        if first and last and last < first:
            self.add_error("last_day", gettext("The last day is before the first."))

    def marked(self, choice: str) -> tuple[str, ...]:
        names = registry.load().analyses
        return tuple(name for name in names if self.cleaned_data[f"include.{name}"] == choice)


class SuppliedForm(forms.Form):
    """An estimate given in place of being fitted. A row with no value is passed over."""

    name = forms.ChoiceField(label=_("Estimate"), choices=estimate_choices, required=False)
    value = forms.FloatField(label=_("Value"), required=False, widget=signed_input())
    log_sd = forms.FloatField(label=_("Error (log SD)"), min_value=0.001, max_value=3, required=False)
    source = forms.CharField(label=_("Source"), max_length=300, required=False)

    def __init__(self, *args: Any, needs_source: bool = True, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.needs_source = needs_source
        self.supplied: dict[str, Supplied] = {}

    def clean(self) -> None:
        row = self.cleaned_data
        if self.errors or row["value"] is None:
            return
        if not row["name"]:
            self.add_error("name", gettext("Choose the estimate that this value is for."))
        elif self.needs_source and not row["source"]:
            self.add_error("source", gettext("Say where this value comes from."))
        else:
            given = Supplied(value=row["value"], log_sd=row["log_sd"], source=row["source"] or "supplied")
            try:
                registry.load().check_supplied({row["name"]: given})
            except InputError as error:
                self.add_error("value", str(error))
            self.supplied = {row["name"]: given}


class BaseSuppliedFormSet(forms.BaseFormSet):
    def clean(self) -> None:
        names = [name for form in self.forms for name in form.supplied]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise forms.ValidationError(gettext("%(name)s is supplied twice. Keep one.") % {"name": twice[0]})


SuppliedFormSet = forms.formset_factory(
    SuppliedForm, BaseSuppliedFormSet, extra=0, max_num=100, absolute_max=100, validate_max=True
)


@dataclass(frozen=True)
class AnalysisGroup:
    """An analysis as the page shows it. `open` if anything in it is set or wrong."""

    analysis: Analysis
    include: BoundField
    fields: list[BoundField]
    errors: list[Any]
    open: bool


class RunForm:
    """The period, the method, every analysis's options and the supplied estimates.

    start_from: the request whose values an unbound form shows.
    """

    def __init__(
        self,
        data: Any = None,
        *,
        period: tuple[dt.date, dt.date] | None = None,
        start_from: Request | None = None,
        needs_sources: bool = True,
    ) -> None:
        earlier = start_from or Request()
        initial = earlier.model_dump(include={"method", "draws", "seed"})
        initial |= dict(zip(("first_day", "last_day"), period or (), strict=False))
        initial |= {f"include.{name}": "run" for name in earlier.run}
        initial |= {f"include.{name}": "skip" for name in earlier.skip}
        self.basics = BasicsForm(data, initial=initial)
        self.analyses = {
            name: AnalysisForm(analysis, data, earlier.options.get(name))
            for name, analysis in registry.load().analyses.items()
        }
        # M comes first: it is the estimate most often supplied, and the one that the verdict rests on.
        rows: dict[str, Any] = {"m": {}}
        rows |= {name: given.model_dump() for name, given in earlier.supplied.items()}
        self.supplied = SuppliedFormSet(
            data,
            prefix="supplied",
            initial=None if data else [row | {"name": name} for name, row in rows.items()],
            form_kwargs={"needs_source": needs_sources},
        )

    def is_valid(self) -> bool:
        parts: list[Any] = [self.basics, self.supplied, *self.analyses.values()]
        if not all([part.is_valid() for part in parts]):  # noqa: C419 - every part shows its errors
            return False
        method = self.basics.cleaned_data["method"]
        for name, form in self.analyses.items():
            if name in self.basics.marked("run") and method not in form.analysis.methods:
                message = gettext("It is not part of the %(method)s method.") % {"method": method}
                self.basics.add_error(f"include.{name}", message)
                return False
        return True

    @property
    def period(self) -> tuple[dt.date, dt.date]:
        return self.basics.cleaned_data["first_day"], self.basics.cleaned_data["last_day"]

    @property
    def note(self) -> str:
        return self.basics.cleaned_data["note"]

    @property
    def request(self) -> Request:
        return Request(
            **{name: self.basics.cleaned_data[name] for name in ("method", "draws", "seed")},
            options={name: form.given for name, form in self.analyses.items() if form.given},
            supplied={name: given for form in self.supplied for name, given in form.supplied.items()},
            run=self.basics.marked("run"),
            skip=self.basics.marked("skip"),
        )

    def options(self, paths: Iterable[str]) -> list[BoundField]:
        """The field of each `analysis.option` that is installed."""
        fields = {field.html_name: field for form in self.analyses.values() for field in form}
        return [fields[path] for path in paths if path in fields]

    def groups(self, without: Collection[str] = ()) -> dict[str, list[AnalysisGroup]]:
        """The analyses that are `usual`, `further` or `plain` (usual, with nothing to set).

        without: options that the page shows elsewhere.
        """
        groups: dict[str, list[AnalysisGroup]] = {"usual": [], "further": [], "plain": []}
        for name, form in self.analyses.items():
            include = self.basics[f"include.{name}"]
            fields = [field for field in form if field.html_name not in without]
            errors = list(form.non_field_errors())
            in_use = any(field.errors or field.name in form.given for field in fields)
            shown = bool(in_use or errors or include.value() or include.errors)
            kind = ("usual" if fields or shown else "plain") if form.analysis.by_default else "further"
            if kind == "plain":
                include.label = form.analysis.title
            groups[kind].append(AnalysisGroup(form.analysis, include, fields, errors, shown))
        return groups

    def problems(self) -> Iterator[str]:
        """Every error, with the place where it is."""
        yield from map(str, self.supplied.non_form_errors())
        titled = [(form.analysis.title, form) for form in self.analyses.values()]
        for title, form in [("", self.basics), *(("", row) for row in self.supplied), *titled]:
            for name, errors in form.errors.items():
                label = form.fields[name].label if name in form.fields else ""
                yield ": ".join(str(part) for part in (title, label, " ".join(map(str, errors))) if part)


class RunAllForm(forms.Form):
    scope = forms.ChoiceField(
        label=_("Period"),
        choices=[
            ("latest", _("Each stock's latest year with fish")),
            ("each", _("Every year with fish, each on its own")),
            ("whole", _("All of each stock's years together")),
        ],
    )
    method = forms.ChoiceField(label=_("Method"), choices=METHODS)
    only_needed = forms.BooleanField(
        label=_("Pass over periods that have an up-to-date version"), initial=True, required=False
    )
