from django.urls import include, path

from fisheries.assessments.views import bench, review, runs, stocks, tables, versions

_of_a_version = [
    path("progress/", runs.progress, name="progress"),
    path("stop/", runs.stop, name="stop"),
    path("repeat/", runs.repeat, name="repeat"),
    path("review/", review.review_version, name="review"),
]
_of_a_stock = [
    path("edit/", stocks.stock_edit, name="stock-edit"),
    path("reference-points/", stocks.reference_points, name="reference-points"),
    path("estimates/", stocks.estimate_list, name="estimate-list"),
    path("estimates/new/", stocks.estimate_new, name="estimate-new"),
    path("estimates/<int:study>/", stocks.estimate_edit, name="estimate-edit"),
    path("estimates/<int:study>/delete/", stocks.estimate_delete, name="estimate-delete"),
    path("tables/", tables.table_list, name="table-list"),
    path("tables/<str:name>/", tables.table, name="table"),
    path("tables/<str:name>/delete/", tables.table_delete, name="table-delete"),
    path("tables/<str:name>/original/", tables.table_original, name="table-original"),
    path("tables/<str:name>/blank/", tables.table_blank, name="table-blank"),
    path("run/", runs.run, name="run"),
    path("years/", runs.run_years, name="run-years"),
    path("bench/", bench.bench, name="bench"),
    path("compare/", versions.compare, name="compare"),
    path("versions/", versions.version_list, name="version-list"),
    path("versions/<int:version>/", include(_of_a_version)),
]

app_name = "assessments"
urlpatterns = [
    path("stocks/new/", stocks.stock_new, name="stock-new"),
    path("stocks/<int:pk>/", include(_of_a_stock)),
    path("assess-all/", runs.run_all, name="run-all"),
    path("review/", review.queue, name="review-queue"),
    path("", include("fisheries.assessments.pages.urls")),
]
