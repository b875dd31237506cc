"""Signing in, and a user's own password and tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import views as auth
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from fisheries.accounts import first_admin
from fisheries.accounts.backends import roles_of
from fisheries.accounts.models import ApiToken
from fisheries.accounts.roles import ROLES
from fisheries.accounts.users import create_token


class Login(auth.LoginView):
    template_name = "accounts/login.html"
    redirect_authenticated_user = True
    extra_context = {"needs_admin": first_admin.is_needed}


class PasswordChange(SuccessMessageMixin, auth.PasswordChangeView):
    template_name = "accounts/password.html"
    success_url = reverse_lazy("account")
    success_message = _("Your password is changed.")


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Name of a new token"), max_length=100, help_text=_("Say what will use it.")
    )


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: Any) -> HttpResponse:
    form, token = TokenForm(request.POST if request.method == "POST" else None), None
    if form.is_valid():
        form, token = TokenForm(), create_token(request.user, form.cleaned_data["name"])
    context = {
        "roles": {role: about for role, about in ROLES.items() if role in roles_of(request.user)},
        "tokens": ApiToken.objects.filter(user=request.user),
        "new_token": token,
        "form": form,
    }
    return render(request, "accounts/account.html", context)


@require_POST
def revoke_token(request: Any, key: str) -> HttpResponse:
    token = get_object_or_404(ApiToken, user=request.user, token_key=key)
    token.delete()
    messages.success(request, _("The token “%(name)s” is revoked.") % {"name": token.name})
    return redirect("account")
