"""The admin. It shows the same rows as the pages, and writes through the same services."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from simple_history.admin import SimpleHistoryAdmin

from fisheries.surveys.forms import lists, records
from fisheries.surveys.models import (
    Gear,
    ImportBatch,
    Landing,
    LengthTally,
    QualityFlag,
    Site,
    Species,
    Specimen,
    Survey,
)
from fisheries.surveys.services import access, checking, editing, workflow
from plugins.findings import InputError


class VisibleAdmin(admin.ModelAdmin):
    show_full_result_count = False

    def get_queryset(self, request: HttpRequest) -> Any:
        rows: Any = super().get_queryset(request)
        return rows.visible_to(request.user) if hasattr(rows, "visible_to") else rows


class HistoryAdmin(VisibleAdmin, SimpleHistoryAdmin):
    """History can be read here. Going back is an edit like any other, with its rules and its reason."""

    def revert_disabled(self, request: HttpRequest, obj: Any = None) -> bool:
        return True

    def has_change_history_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        self._require_visible(request, object_id)
        return super().history_view(request, object_id, extra_context)

    def history_form_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> Any:
        self._require_visible(request, object_id)
        if request.method == "POST":
            raise PermissionDenied
        return super().history_form_view(request, object_id, *args, **kwargs)

    def _require_visible(self, request: HttpRequest, object_id: str) -> None:
        if not access.may(request.user, "all_sites") and self.get_object(request, object_id) is None:
            raise PermissionDenied


class NamedAdminForm(lists.NamedForm):
    """The admin validates and saves in one transaction, so the lock taken here lasts until the save."""

    def clean(self) -> dict[str, Any] | None:
        try:
            self.hold()
        except InputError as error:
            raise ValidationError(str(error)) from None
        return super().clean()


class NamedAdmin(HistoryAdmin):
    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form = type(self.form.__name__, (self.form, NamedAdminForm), {})
        return super().get_form(request, obj, change, **{"form": form} | kwargs)


@admin.register(Species)
class SpeciesAdmin(NamedAdmin):
    form = lists.SpeciesForm
    list_display = ["name", "code", "common_name", "max_length_cm", "in_use"]
    list_filter = ["in_use"]
    search_fields = ["name", "code", "common_name"]

    def save_model(self, request: HttpRequest, obj: Species, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if "max_length_cm" in form.changed_data:
            checking.check_longest(obj, request.user)


@admin.register(Gear)
class GearAdmin(NamedAdmin):
    form = lists.GearForm
    list_display = ["name", "code", "is_gillnet"]
    search_fields = ["name", "code"]


@admin.register(Site)
class SiteAdmin(NamedAdmin):
    form = lists.SiteForm
    list_display = ["name", "code", "water_body", "region"]
    list_filter = ["region", "environment"]
    search_fields = ["name", "code", "water_body"]


class RecordAdminForm(forms.ModelForm):
    """Tries the service's write and rolls it back, so that whatever it would refuse is shown on the form."""

    user: Any = None
    reason = forms.CharField(label=_("Reason for the change"), max_length=500, required=False)
    seen_revision = forms.IntegerField(widget=forms.HiddenInput, required=False, label="")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["seen_revision"] = records.parent_of(self.instance).revision

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            try:
                with transaction.atomic():
                    self.store()
                    transaction.set_rollback(True)
            except ValidationError as error:
                raise ValidationError(error.messages) from None
            except (InputError, PermissionDenied) as error:
                raise ValidationError(str(error)) from None
        return self.cleaned_data

    def store(self) -> Any:
        values = dict(self.cleaned_data)
        reason, revision = values.pop("reason"), values.pop("seen_revision")
        if not self.instance.pk:
            return editing.create(type(self.instance)(**values), self.user)
        return editing.update(self.instance, values, self.user, reason=reason, revision=revision or 0)


class RecordAdmin(HistoryAdmin):
    form = RecordAdminForm

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        form.user = request.user  # the class is made anew for each request
        return form

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.related_model in (Site, Survey):
            kwargs["queryset"] = db_field.related_model.objects.visible_to(request.user)
        return super().formfield_for_foreignkey(db_field, request, **kwargs)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_change_permission(request, obj) and self._state_allows(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and self._state_allows(request, obj)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.pk = form.store().pk

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        editing.delete(obj, request.user)

    @transaction.atomic
    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        for record in queryset:
            self.delete_model(request, record)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Queries go with what they are about, though nobody may delete one by itself."""
        deleted, counts, lacking, protected = super().get_deleted_objects(objs, request)
        return deleted, counts, lacking - {QualityFlag._meta.verbose_name}, protected

    def _state_allows(self, request: HttpRequest, obj: Any) -> bool:
        parent = obj and records.parent_of(obj)
        return not isinstance(parent, Survey) or access.may_edit(request.user, parent)


@admin.register(Survey)
class SurveyAdmin(RecordAdmin):
    list_display = ["date", "site", "gear", "label", "recorder", "state", "simulated"]
    list_filter = ["state", ("site", admin.RelatedOnlyFieldListFilter), "gear", "simulated"]
    list_select_related = ["site", "gear", "recorder"]
    search_fields = ["site__name", "label", "notes"]
    date_hierarchy = "date"
    readonly_fields = ["state", "recorder", "batch", "simulated"]
    actions = ["submit", "accept"]

    @admin.action(description=_("Submit the chosen surveys"), permissions=["change"])
    def submit(self, request: HttpRequest, surveys: Any) -> None:
        self._move(request, surveys, workflow.submit)

    @admin.action(description=_("Accept the chosen surveys"), permissions=["accept"])
    def accept(self, request: HttpRequest, surveys: Any) -> None:
        self._move(request, surveys, workflow.accept)

    def has_accept_permission(self, request: HttpRequest) -> bool:
        return access.may(request.user, "accept_survey")

    def _move(self, request: HttpRequest, surveys: Any, step: Any) -> None:
        for survey in surveys:
            try:
                messages.success(request, f"{survey}: {step(survey, request.user).get_state_display()}")
            except (InputError, PermissionDenied) as error:
                messages.error(request, f"{survey}: {error}")


class FishAdmin(RecordAdmin):
    list_select_related = ["species", "survey__site"]
    list_filter = ["excluded", "sex", "maturity"]
    search_fields = ["species__name", "survey__site__name"]
    autocomplete_fields = ["survey", "species"]


@admin.register(Specimen)
class SpecimenAdmin(FishAdmin):
    list_display = ["__str__", "weight_g", "species", "survey", "sex", "maturity", "excluded"]
    fields = ["survey", *records.SpecimenForm.Meta.fields, "reason", "seen_revision"]


@admin.register(LengthTally)
class TallyAdmin(FishAdmin):
    list_display = ["__str__", "count", "species", "survey", "excluded"]
    fields = ["survey", *records.TallyForm.Meta.fields, "reason", "seen_revision"]


@admin.register(Landing)
class LandingAdmin(RecordAdmin):
    list_display = ["start", "end", "site", "species", "gear", "kind", "catch_kg", "effort", "excluded"]
    list_filter = ["kind", ("site", admin.RelatedOnlyFieldListFilter), "gear", "excluded"]
    list_select_related = ["site", "species", "gear"]
    search_fields = ["species__name", "site__name"]
    autocomplete_fields = ["species"]
    readonly_fields = ["simulated", "batch"]


class ReadOnlyAdmin(VisibleAdmin):
    """These change on their own pages, which "View on site" opens."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_delete_permission = has_change_permission


@admin.register(ImportBatch)
class ImportBatchAdmin(ReadOnlyAdmin):
    list_display = ["file_name", "state", "created_by", "created_at"]
    list_filter = ["state"]
    list_select_related = ["created_by"]
    search_fields = ["file_name"]
    exclude = ["file"]


@admin.register(QualityFlag)
class QualityFlagAdmin(ReadOnlyAdmin):
    list_display = ["message", "kind", "survey", "state", "resolved_by"]
    list_filter = ["state", "kind"]
    list_select_related = ["survey__site", "resolved_by"]
