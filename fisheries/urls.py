from django.contrib import admin
from django.urls import include, path

from fisheries import views

handler403 = views.forbidden

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("accounts/", include("fisheries.accounts.urls")),
    path("admin/", admin.site.urls),
    path("audit/", include("fisheries.audit.urls")),
    path("", include("fisheries.surveys.urls")),
    path("", include("fisheries.assessments.urls")),
]
