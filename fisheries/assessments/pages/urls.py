"""Routes of the result pages, included in the `assessments` namespace."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
