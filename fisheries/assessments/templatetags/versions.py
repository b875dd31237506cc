"""How templates show a version's state, its answers and its estimates."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from fisheries.assessments.models import Assessment, ReviewEvent, State
from fisheries.assessments.services import comparison
from fisheries.assessments.site_words import reworded
from fisheries.reports.words import answer_badge, span
from plugins import formatting

register = template.Library()
register.filter("number", formatting.number)
register.filter("chance", formatting.chance)
register.filter("reworded", reworded)
register.filter("repeat_check", comparison.repeat_check)

_TONES = {
    State.PUBLISHED: "info",
    State.FAILED: "error",
    State.REJECTED: "warning",
    State.WITHDRAWN: "warning",
}


@register.filter
def state_badge(assessment: Assessment) -> SafeString:
    tone = _TONES.get(State(assessment.state), "")
    return format_html('<span class="badge {}">{}</span>', tone, assessment.get_state_display())


@register.filter
def answer(value: str) -> SafeString:
    badge = answer_badge(value)
    return format_html('<span class="badge {}">{}</span>', badge.tone, badge.words)


@register.filter
def interval(estimate: Mapping[str, Any]) -> str:
    return span(estimate["low"], estimate["high"])


@register.filter
def last_step(assessment: Assessment) -> ReviewEvent | None:
    """The event that brought the version to its present state."""
    return assessment.events.filter(action=assessment.state).last()
