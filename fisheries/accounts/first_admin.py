"""A new site has no user and no default password. Whoever can read its console makes the first admin."""

import datetime as dt

from django.contrib.auth import forms, login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import Group, User
from django.core import signing
from django.db import transaction
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from fisheries.accounts.roles import ADMIN

_SALT = "first-admin"
_LINK_LASTS = dt.timedelta(days=1)


def is_needed() -> bool:
    return not User.objects.filter(Q(groups__name=ADMIN) | Q(is_superuser=True), is_active=True).exists()


def link() -> str:
    return reverse("first-admin", query={"code": signing.dumps(ADMIN, salt=_SALT)})


def _is_invited(request: HttpRequest) -> bool:
    try:
        signing.loads(request.GET.get("code", ""), salt=_SALT, max_age=_LINK_LASTS)
    except signing.BadSignature:
        return False
    return is_needed()


@login_not_required
@never_cache
@transaction.atomic
def page(request: HttpRequest) -> HttpResponse:
    admins = Group.objects.select_for_update().get(name=ADMIN)  # two who post at once take turns
    if not _is_invited(request):
        raise Http404
    form: forms.UserCreationForm[User] = forms.UserCreationForm(
        request.POST if request.method == "POST" else None
    )
    if not form.is_valid():
        return render(request, "accounts/first_admin.html", {"form": form})
    user = form.save()
    user.groups.add(admins)
    login(request, user, "fisheries.accounts.backends.RoleBackend")
    return redirect("assessments:dashboard")
