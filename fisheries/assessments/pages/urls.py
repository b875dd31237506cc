"""Routes of the result pages, included in the `assessments` namespace."""

from django.urls import include, path

from fisheries.assessments.pages import dashboard, downloads, results, what_if

_EXHIBIT = "<slug:name>.<slug:format>"

_version = [
    path("", results.version_page, name="version"),
    path("brief/", results.brief, name="brief"),
    path("report/", results.report, name="report"),
    path("what-if/", what_if.page, name="what-if"),
    path(f"what-if/{_EXHIBIT}", what_if.exhibit, name="what-if-exhibit"),
    path(f"exhibits/{_EXHIBIT}", downloads.version_exhibit, name="version-exhibit"),
    path(f"exhibits/<slug:analysis>/{_EXHIBIT}", downloads.analysis_exhibit, name="analysis-exhibit"),
]

urlpatterns = [
    path("", dashboard.page, name="dashboard"),
    path(f"exhibits/{_EXHIBIT}", dashboard.exhibit, name="dashboard-exhibit"),
    path("stocks/<int:pk>/", results.stock_page, name="stock"),
    path(f"stocks/<int:pk>/exhibits/{_EXHIBIT}", downloads.stock_exhibit, name="stock-exhibit"),
    path("stocks/<int:pk>/versions/<int:version>/", include(_version)),
]
