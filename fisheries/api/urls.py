from typing import Any

from csp.decorators import csp_update
from django.contrib.auth.decorators import login_not_required
from django.urls import path, re_path
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import TemplateView
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.views import SpectacularAPIView
from rest_framework import permissions, routers

from fisheries.api import assessments, codes, errors, imports, national, records, stocks


class Index(routers.APIRootView):
    """The address of each list."""

    permission_classes = [permissions.IsAuthenticated]


class Schema(SpectacularAPIView):
    renderer_classes = [OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer]


class Router(routers.DefaultRouter):
    APIRootView, root_view_name, include_format_suffixes = Index, "index", False


_VIEWS: dict[str, Any] = {
    "status": stocks.Status,
    "sdg-14-4-1": national.NationalTable,
    "stocks": stocks.Stocks,
    "assessments": assessments.Assessments,
    "sites": codes.Sites,
    "species": codes.SpeciesList,
    "gears": codes.Gears,
    "surveys": records.Surveys,
    "specimens": records.Specimens,
    "tallies": records.Tallies,
    "landings": records.Landings,
    "imports": imports.Imports,
}
router = Router()
for prefix, view in _VIEWS.items():
    router.register(prefix, view, prefix)

# Swagger UI sets style attributes.
_docs = csp_update({"style-src": ["'self'", "'unsafe-inline'"]})(
    TemplateView.as_view(template_name="api/docs.html")
)

app_name = "api"
urlpatterns = [
    path("schema/", Schema.as_view(), name="schema"),
    path("docs/", login_not_required(_docs), name="docs"),
    *router.urls,
    re_path("^.*/$", login_not_required(csrf_exempt(errors.no_route)), name="no-route"),
]
