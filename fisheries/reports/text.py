"""The short summary that `shoal assess` prints."""

import shutil
import textwrap
from collections.abc import Iterable

from fisheries.reports.overview import Estimate, Overview
from fisheries.reports.words import Json, gettext
from plugins import builtin, registry
from plugins.drawing.layout import printable

_WIDEST = 100
_NARROWEST = 50


def summary(result: Json, width: int | None = None) -> str:
    """The verdict, advice, warnings and main estimates as plain text, wrapped to the terminal."""
    overview = Overview(result)
    width = width or min(max(shutil.get_terminal_size().columns - 1, _NARROWEST), _WIDEST)

    def wrap(text: str, first: str = "") -> str:
        indents = {"initial_indent": first, "subsequent_indent": " " * len(first)}
        return textwrap.fill(
            printable(text), width, break_on_hyphens=False, break_long_words=False, **indents
        )

    def listing(heading: str, items: Iterable[str]) -> list[str]:
        lines = [wrap(item, "  - ") for item in items]
        return [heading, *lines] if lines else []

    simulated = gettext("SIMULATED DATA.") + " " if overview.simulated else ""
    advice = [f"{item['title'].rstrip('.')}. {item['text']}" for item in overview.advice]
    paragraphs = [
        [wrap(simulated + overview.headline)],
        _answers(overview),
        [wrap(sentence) for sentence in overview.explanation],
        [wrap(gettext("Data: %s") % overview.data)],
        listing(gettext("Advice"), advice or [overview.why_no_advice]),
        listing(gettext("Warnings"), (remark.message for remark in overview.further_warnings)),
        _estimates(overview),
        listing(
            gettext("Notes"),
            (note.message for note in overview.notes if note.message not in overview.explanation),
        ),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _answers(overview: Overview) -> list[str]:
    return _aligned(
        [
            question.text,
            question.answer.words.upper(),
            question.chance and gettext("chance %s") % question.chance,
        ]
        for question in overview.questions
    )


def _estimates(overview: Overview) -> list[str]:
    """The main estimates, then those that were supplied or that an outside plugin gave."""
    main, built_in = overview.key_estimates, _built_in()
    extra = [
        estimate
        for estimate in overview.estimates
        if estimate not in main and (estimate.supplied or estimate.source not in built_in)
    ]
    shown = main + extra
    with_intervals = any(estimate.interval for estimate in shown)
    heading = gettext("Estimates, with 95% intervals") if with_intervals else gettext("Estimates")
    if not overview.answered:
        heading += gettext(" (too doubtful for a verdict)")
    rows = (
        [each.label, f"{each.value} {each.unit}", each.interval, _source(each, each.source in built_in)]
        for each in shown
    )
    return [heading, *_aligned(rows)] if shown else []


def _built_in() -> set[str]:
    analyses = registry.load().analyses
    return {name for name in analyses if analyses[name].__module__.startswith(f"{builtin.__name__}.")}


def _source(estimate: Estimate, built_in: bool) -> str:
    if estimate.supplied:
        return gettext("supplied: %s") % estimate.source if estimate.source else gettext("supplied")
    return "" if built_in else gettext("from %s") % estimate.source


def _aligned(rows: Iterable[list[str]]) -> list[str]:
    cells = [[printable(cell).strip() for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "".join(f"  {cell:{width}}" for cell, width in zip(row, widths, strict=True) if width).rstrip()
        for row in cells
    ]
