from django.urls import path

from fisheries.surveys.views import entry, field, imports, landings, lists, quality, surveys

app_name = "surveys"

urlpatterns = [
    path("surveys/", surveys.survey_list, name="survey-list"),
    path("surveys/new/", surveys.survey_new, name="survey-new"),
    path("surveys/accept/", surveys.accept_chosen, name="survey-accept-chosen"),
    path("surveys/<int:pk>/", surveys.survey_detail, name="survey-detail"),
    path("surveys/<int:pk>/edit/", surveys.survey_edit, name="survey-edit"),
    path("surveys/<int:pk>/entry/", entry.entry_page, name="survey-entry"),
    path("surveys/<int:pk>/entries/", entry.entries, name="survey-entries"),
    path("surveys/<int:pk>/norm/", entry.norm, name="survey-norm"),
    path("surveys/specimens/<int:pk>/", surveys.fish_edit, {"model": "specimen"}, name="specimen-edit"),
    path("surveys/tallies/<int:pk>/", surveys.fish_edit, {"model": "lengthtally"}, name="tally-edit"),
    path("service-worker.js", entry.service_worker, name="service-worker"),
    path("imports/", imports.import_list, name="import-list"),
    path("imports/<int:pk>/", imports.import_detail, name="import-detail"),
    path("imports/<int:pk>/original/", imports.original, name="import-original"),
    path("imports/<int:pk>/undo/", imports.undo, name="import-undo"),
    path("imports/<int:pk>/discard/", imports.discard, name="import-discard"),
    path("imports/<int:pk>/again/", imports.again, name="import-again"),
    path("landings/", landings.landing_list, name="landing-list"),
    path("landings/totals/", landings.landing_totals, name="landing-totals"),
    path("landings/new/", landings.landing_new, name="landing-new"),
    path("landings/<int:pk>/", landings.landing_edit, name="landing-edit"),
    path("quality/", quality.queue, name="quality-queue"),
    path("quality/<int:pk>/", quality.query, name="quality-query"),
    path("coverage/", quality.coverage_grid, name="coverage"),
    path("surveys/field-forms/", field.field_forms, name="field-forms"),
    path("surveys/field-forms/sheet/", field.field_sheet, name="field-sheet"),
    path("surveys/field-forms/templates/<slug:name>.xlsx", field.template, name="template"),
    path("lists/species/asfis/", lists.asfis, name="asfis"),
]

for action in ("submit", "accept", "reopen"):
    route = f"surveys/<int:pk>/{action}/"
    urlpatterns.append(path(route, surveys.survey_move, {"action": action}, name=f"survey-{action}"))

for kind, folder in (("site", "lists/"), ("species", "lists/species/"), ("gear", "lists/gears/")):
    urlpatterns += [
        path(folder, lists.entry_list, {"kind": kind}, name=f"{kind}-list"),
        path(f"{folder}new/", lists.entry_form, {"kind": kind}, name=f"{kind}-new"),
        path(f"{folder}<int:pk>/", lists.entry_form, {"kind": kind}, name=f"{kind}-edit"),
    ]
