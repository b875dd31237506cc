"""The site's menu, which offers each user the pages that they may open."""

from typing import Any

from django import template
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

register = template.Library()

_MENU = [
    (_("Stocks"), "assessments:dashboard", "assessments.view_stock"),
    (_("Review"), "assessments:review-queue", "assessments.view_unpublished"),
    (_("Surveys"), "surveys:survey-list", "surveys.view_survey"),
    (_("Landings"), "surveys:landing-list", "surveys.view_landing"),
    (_("Imports"), "surveys:import-list", "surveys.view_importbatch"),
    (_("Quality"), "surveys:quality-queue", "surveys.all_sites"),
    (_("Coverage"), "surveys:coverage", "surveys.view_survey"),
    (_("Lists"), "surveys:site-list", "surveys.all_sites"),
    (_("Audit"), "audit", "assessments.view_unpublished"),
    (_("National status"), "national-status", "assessments.view_assessment"),
    (_("Admin"), "admin:index", "accounts.use_admin"),
]


@register.simple_tag
def menu(request: HttpRequest) -> list[dict[str, Any]]:
    """Each link's label and URL, and whether the page lies in its part of the site."""
    links = [(label, reverse(name)) for label, name, needs in _MENU if request.user.has_perm(needs)]
    return [
        {"label": label, "url": url, "current": _part(url) == _part(request.path)} for label, url in links
    ]


def _part(path: str) -> str:
    return path.split("/")[1] or "stocks"
