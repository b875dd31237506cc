from django.urls import include, path

app_name = "assessments"
urlpatterns = [path("", include("fisheries.assessments.pages.urls"))]
