"""Users and tokens in the admin. Roles are fixed, so groups have no pages."""

from typing import Any

from axes import admin as _axes_admin  # noqa: F401  (registers its models)
from axes.models import AccessFailureLog, AccessLog
from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.functional import lazy
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from fisheries.accounts.models import ApiToken
from fisheries.accounts.roles import ADMIN, ROLES
from fisheries.surveys.models import Site

admin.site.unregister([Group, User, AccessLog, AccessFailureLog])  # the two logs are not kept


def _describe_roles() -> SafeString:
    return format_html_join("", "<b>{}</b>: {}<br>", ROLES.items())


class AccessForm(forms.ModelForm):
    """A user's roles and sites."""

    editor: Any = None
    groups = forms.ModelMultipleChoiceField(
        Group.objects.filter(name__in=ROLES).order_by("pk"),
        label=_("Roles"),
        widget=forms.CheckboxSelectMultiple,
        help_text=lazy(_describe_roles, SafeString)(),
    )
    sites = forms.ModelMultipleChoiceField(
        Site.objects.all(),
        label=_("Sites"),
        required=False,
        help_text=_("Where an enumerator works. Analysts and managers see every site."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["sites"] = list(self.instance.sites.all())

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        stays_admin = self.instance.is_superuser or ADMIN in [role.name for role in given.get("groups", ())]
        if self.instance == self.editor and not (stays_admin and given.get("is_active")):
            raise forms.ValidationError(_("You would lock yourself out. Ask another admin to do this."))
        return super().clean()


class NewUserForm(AccessForm, auth_forms.UserCreationForm):
    pass


class UserForm(AccessForm, auth_forms.UserChangeForm):
    pass


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin):
    form, add_form = UserForm, NewUserForm
    add_fieldsets = ((None, {"fields": ("username", "password1", "password2", "groups", "sites")}),)
    fieldsets = (
        (None, {"fields": ("username", "password", "first_name", "last_name", "email")}),
        (_("Access"), {"fields": ("is_active", "groups", "sites", "last_login")}),
    )
    readonly_fields = ("last_login",)
    list_display = ("username", "first_name", "last_name", "roles", "is_active")
    list_filter = ("groups", "is_active")

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).prefetch_related("groups")

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change=change, **kwargs)
        form.editor = request.user  # the class is made anew for each request
        return form

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        user, chosen = form.instance, set(form.cleaned_data["sites"])
        for site in chosen ^ set(user.sites.all()):  # from the site's side, which keeps the history
            (site.enumerators.add if site in chosen else site.enumerators.remove)(user)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """History names its users, so one who leaves is made inactive."""
        return False

    @admin.display(description=_("roles"))
    def roles(self, user: User) -> str:
        return ", ".join(group.name for group in user.groups.all())


@admin.register(ApiToken)
class ApiTokenAdmin(admin.ModelAdmin):
    """Any user's token can be revoked here, by deleting it."""

    fields = list_display = ("name", "user", "created")
    search_fields = ("name", "user__username")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
