"""The admin. Versions are read-only here, and its actions go through the same services as the pages."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from simple_history.admin import SimpleHistoryAdmin

from fisheries.assessments import models
from fisheries.assessments.forms.stocks import (
    ConversionForm,
    LifeHistoryForm,
    closed_months_field,
    species_to_offer,
)
from fisheries.assessments.models.stock import REFERENCE_POINT_FIELDS
from fisheries.assessments.services import access, batches, review, running
from plugins.findings import InputError


def _for_each(request: HttpRequest, rows: QuerySet[Any], act: Callable[[Any], object]) -> None:
    """Act on each row, and say what was done and what was refused."""
    done = 0
    for row in rows:
        try:
            act(row)
            done += 1
        except (InputError, PermissionDenied) as error:
            messages.error(request, f"{row}: {error}")
    if done:
        messages.success(request, ngettext("Done for %d row.", "Done for %d rows.", done) % done)


class ReadOnly:
    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class RunsAssessments:
    def has_run_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm(access.RUN)


class OfSpeciesAdmin(SimpleHistoryAdmin):
    def get_form(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        form = super().get_form(request, obj, **kwargs)
        if "species" in form.base_fields:
            form.base_fields["species"].queryset = species_to_offer(obj and obj.species_id)
        return form


class LifeHistoryInline(admin.StackedInline):
    model, form, extra = models.LifeHistoryValue, LifeHistoryForm, 0


class ConversionInline(admin.StackedInline):
    model, form, extra = models.LengthConversion, ConversionForm, 0


class StockAdminForm(forms.ModelForm):
    closed_months = closed_months_field()


@admin.register(models.Stock)
class StockAdmin(RunsAssessments, OfSpeciesAdmin):
    form = StockAdminForm
    list_display = ("name", "species", "region", "inland", "simulated")
    list_filter = ("region", "inland", "simulated")
    list_select_related = ("species",)
    search_fields = ("name", "species__name", "region")
    filter_horizontal = ("sites",)
    inlines = (LifeHistoryInline, ConversionInline)
    actions = ("assess", "assess_every_year")
    fieldsets = (
        (None, {"fields": ("name", "species", "sites", "region", "inland", "simulated", "notes")}),
        (_("Measurement"), {"fields": ("length_type", "temperature_c")}),
        (_("Rules in force"), {"fields": ("minimum_length_cm", "closed_months")}),
        (_("Reference points"), {"fields": REFERENCE_POINT_FIELDS}),
    )

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        points = () if request.user.has_perm(access.SET_REFERENCE_POINTS) else REFERENCE_POINT_FIELDS
        return (*points, "species") if obj and obj.assessments.exists() else points

    def has_change_history_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def history_form_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.method == "POST":  # reverting would restore reference points past their permission
            raise PermissionDenied
        return super().history_form_view(request, *args, **kwargs)

    @admin.action(description=_("Assess all years together"), permissions=["run"])
    def assess(self, request: HttpRequest, stocks: QuerySet[models.Stock]) -> None:
        _for_each(request, stocks, lambda stock: running.start(stock, user=request.user, snapshot_later=True))

    @admin.action(description=_("Assess each year"), permissions=["run"])
    def assess_every_year(self, request: HttpRequest, stocks: QuerySet[models.Stock]) -> None:
        _for_each(request, stocks, lambda stock: batches.every_year(stock, user=request.user))


class ReviewEventInline(ReadOnly, admin.TabularInline):
    model, can_delete = models.ReviewEvent, False
    fields = readonly_fields = ("created_at", "user", "action", "text")


@admin.register(models.Assessment)
class AssessmentAdmin(ReadOnly, RunsAssessments, admin.ModelAdmin):
    list_display = (
        "__str__",
        "state",
        "overfishing",
        "overfished",
        "out_of_date",
        "created_by",
        "created_at",
    )
    list_filter = ("state", "out_of_date", "overfishing", "overfished", "simulated")
    list_select_related = ("stock", "created_by")
    search_fields = ("stock__name", "note")
    ordering = ("-pk",)
    readonly_fields = ("request", "plugin_versions")
    inlines = (ReviewEventInline,)
    actions = ("submit", "publish", "repeat")

    def get_queryset(self, request: HttpRequest) -> QuerySet[models.Assessment]:
        return models.Assessment.objects.visible_to(request.user)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_review_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm(access.REVIEW)

    @admin.action(description=_("Submit for review"), permissions=["run"])
    def submit(self, request: HttpRequest, versions: QuerySet[models.Assessment]) -> None:
        _for_each(request, versions, lambda version: review.submit(version, request.user))

    @admin.action(description=_("Publish"), permissions=["review"])
    def publish(self, request: HttpRequest, versions: QuerySet[models.Assessment]) -> None:
        _for_each(request, versions.order_by("pk"), lambda version: review.publish(version, request.user))

    @admin.action(description=_("Repeat from the stored snapshot"), permissions=["run"])
    def repeat(self, request: HttpRequest, versions: QuerySet[models.Assessment]) -> None:
        _for_each(request, versions, lambda version: running.rerun(version, user=request.user))


@admin.register(models.PublishedEstimate)
class PublishedEstimateAdmin(OfSpeciesAdmin):
    list_display = ("citation", "species", "place", "period", "linf", "length_unit", "k")
    list_select_related = ("species",)
    search_fields = ("citation", "species__name", "place")


@admin.register(models.StockTable)
class StockTableAdmin(ReadOnly, admin.ModelAdmin):
    list_display = ("name", "stock", "rows", "file_name", "imported_by", "imported_at")
    list_select_related = ("stock", "imported_by")
    fields = list_display

    def get_queryset(self, request: HttpRequest) -> QuerySet[models.StockTable]:
        return super().get_queryset(request).defer("data", "original")
