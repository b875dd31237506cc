from django.contrib import admin
from django.urls import include, path

from fisheries import views
from fisheries.exports.views import national_status

handler403 = views.forbidden
handler500 = views.server_error

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("accounts/", include("fisheries.accounts.urls")),
    path("admin/", admin.site.urls),
    path("api/v1/", include("fisheries.api.urls")),
    path("national-status/", national_status, name="national-status"),
    path("audit/", include("fisheries.audit.urls")),
    path("", include("fisheries.surveys.urls")),
    path("", include("fisheries.assessments.urls")),
]
