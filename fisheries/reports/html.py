"""The full report and the brief, each one HTML file that needs no other."""

import functools
import re
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.template import Context, Engine
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from fisheries.reports.brief import fit_to_page
from fisheries.reports.kobe import kobe_chart
from fisheries.reports.overview import Overview
from fisheries.reports.sections import Shown, shown_sections, titles_of
from fisheries.reports.tables import grids
from fisheries.reports.words import Json, simulated_stamp
from fisheries.translation import choice
from plugins.drawing import DrawingError, render
from plugins.exhibits import Chart, Section, Table

_PACKAGE = Path(__file__).resolve().parents[1]
# Templates lie inside the package in a wheel, and beside it in a checkout.
_TEMPLATES = (_PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent) / "templates"
_STYLESHEETS = ("site.css", "components.css", "result.css", "document.css")
_COLUMNS_ACROSS_A_PAGE = 9


def render_report(
    result: Json,
    sections: Iterable[Section | Json],
    title: str,
    *,
    subtitle: str = "",
    notices: Iterable[str] = (),
) -> str:
    """The technical report: verdict and advice first, then every analysis with its method and figures.

    result, sections: as `Result.to_json()` and `Result.sections` give them, or as they are stored.
    notices: what a reader must know of this version's standing, such as that it is a draft.
    """
    stamp = simulated_stamp(Overview(result).simulated)
    shown = shown_sections(sections, lambda _analysis, exhibit: _embedded(exhibit, stamp))
    context = {
        "sections": shown,
        "references": sorted({text for section in shown for text in section.references}, key=str.casefold),
        "kobe": (chart := kobe_chart(result)) and _embedded(chart, stamp),
    }
    return _document("reports/report.html", result, title, subtitle, notices, context)


def render_brief(result: Json, title: str, *, subtitle: str = "", notices: Iterable[str] = ()) -> str:
    """The policy brief, which prints on one page."""
    notices = list(notices)
    return _document(
        "reports/brief.html",
        result,
        title,
        subtitle,
        notices,
        {"fit": fit_to_page(Overview(result), title, [subtitle, *notices])},
    )


def _document(
    template: str, result: Json, title: str, subtitle: str, notices: Iterable[str], context: dict[str, Any]
) -> str:
    context |= {
        "overview": Overview(result, titles_of(context.get("sections", ()))),
        "result": result,
        "title": title,
        "subtitle": subtitle,
        "notices": list(notices),
        "css": _css(),
        "shoal_version": version("shoal-fisheries"),
    }
    return _engine().get_template(template).render(Context(context))


def _embedded(exhibit: Chart | Table, stamp: str) -> Shown:
    if isinstance(exhibit, Table):
        return Shown(
            exhibit, grids=grids(exhibit, most_columns=_COLUMNS_ACROSS_A_PAGE), simulated=bool(stamp)
        )
    try:
        # `render` escapes all text, and gives the picture its title.
        picture = mark_safe(render(exhibit, stamp=stamp).decode().replace("<svg ", '<svg role="img" ', 1))
    except DrawingError as error:
        picture = format_html('<p class="message error">{}</p>', error)
    return Shown(exhibit, picture=picture)


@functools.cache
def _engine() -> Engine:
    if not settings.configured:  # the command line: no project, and no database
        settings.configure(LANGUAGE_CODE=choice.code(), LOCALE_PATHS=choice.folders_for_django())
        apps.populate([])  # Django will not translate before this
    return Engine(dirs=[str(_TEMPLATES)], libraries={"i18n": "django.templatetags.i18n"})


@functools.cache
def _css() -> SafeString:
    text = "".join((_PACKAGE / "static" / "shoal" / name).read_text("utf-8") for name in _STYLESHEETS)
    return mark_safe(re.sub(r"\s*/\*.*?\*/", "", text, flags=re.DOTALL))
