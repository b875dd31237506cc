from importlib.util import find_spec

from django.contrib import admin
from django.urls import include, path

from fisheries import views

handler403 = views.forbidden

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("accounts/", include("fisheries.accounts.urls")),
    path("admin/", admin.site.urls),
    path("audit/", include("fisheries.audit.urls")),
    *(
        path(prefix, include(module))
        for prefix, module in [("", "fisheries.surveys.urls"), ("", "fisheries.assessments.urls")]
        if find_spec(module)
    ),
]
