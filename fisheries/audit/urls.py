from django.urls import path

from fisheries.audit import views

urlpatterns = [path("", views.audit, name="audit")]
