import re

from django import template
from django.utils.translation import gettext as _

from fisheries.surveys.forms.imports import option_label

register = template.Library()

_FLAG = re.compile(r"(?<![\w-])--([a-z][a-z-]+)(?: (?:\w+=\w*|[A-Z][A-Z-]+\b))?")


@register.filter
def without_flags(message: str) -> str:
    """A finding names the command's flags. On a page, name the mapping's fields in their place."""

    def field(flag: re.Match[str]) -> str:
        label = option_label(flag[1].replace("-", "_"))
        return _("the mapping's “%s”") % label if label else flag[0]

    return _FLAG.sub(field, message)
