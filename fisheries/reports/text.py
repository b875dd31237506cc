"""The short summary that `shoal assess` prints."""

import shutil
import textwrap
from collections.abc import Collection, Iterable

from fisheries.reports.overview import Estimate, Overview
from fisheries.reports.words import Json
from plugins import builtin, registry
from plugins.drawing.layout import printable
from plugins.formatting import listed
from plugins.language import _, ngettext

_WIDEST = 100
_NARROWEST = 50


def summary(result: Json, width: int | None = None, *, notes: Collection[str] = ()) -> str:
    """The verdict, advice, warnings and main estimates as plain text, wrapped to the terminal.

    notes: the codes of the notes to give in full, such as those on how the file was read.
    """
    overview = Overview(result)
    width = width or min(max(shutil.get_terminal_size().columns - 1, _NARROWEST), _WIDEST)
    wrapper = textwrap.TextWrapper(width, break_on_hyphens=False, break_long_words=False)
    bullet = textwrap.TextWrapper(width, "  - ", "    ", break_on_hyphens=False, break_long_words=False)

    def prose(*sentences: str) -> list[str]:
        return wrapper.wrap(printable(" ".join(sentences)))

    def listing(heading: str, items: Iterable[str]) -> list[str]:
        lines = [bullet.fill(printable(item)) for item in items]
        return [heading, *lines] if lines else []

    shown = [note.message for note in overview.notes if note.code in {*notes, "analysis-skipped"}]
    left_out = [note for note in overview.notes if note.message not in (*shown, *overview.explanation)]
    paragraphs = [
        prose(*([_("SIMULATED DATA.")] if overview.simulated else []), overview.headline),
        _answers(overview),
        prose(*overview.explanation) if overview.answered else listing(_("Why"), overview.explanation),
        prose(_("Data: {data}").format(data=overview.data)),
        listing(_("Advice"), [item["title"] for item in overview.advice] or [overview.why_no_advice]),
        listing(_("Warnings"), (remark.message for remark in overview.further_warnings)),
        _estimates(overview),
        listing(_("Notes"), shown),
        prose(_where_the_rest_is(bool(overview.advice), len(left_out))),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _where_the_rest_is(advised: bool, notes: int) -> str:
    more = ngettext("{count:,} more note", "{count:,} more notes", notes).format(count=notes)
    rest = [
        *([_("what the advice assumes")] if advised else []),
        *([more] if notes else []),
        _("every estimate"),
    ]
    return _("--report OUT.html or --json gives {things}.").format(things=listed(rest))


def _answers(overview: Overview) -> list[str]:
    return _aligned(
        [
            question.text,
            question.answer.words.upper(),
            question.chance and _("chance {chance}").format(chance=question.chance),
        ]
        for question in overview.questions
    )


def _estimates(overview: Overview) -> list[str]:
    """The main estimates, then any that were supplied, run on request or given by an outside plugin."""
    length_weight = [estimate for estimate in overview.estimates if estimate.name in ("a", "b")]
    main, routine = overview.key_estimates or length_weight, _routine()
    extra = [
        estimate
        for estimate in overview.estimates
        if estimate not in main and (estimate.supplied or estimate.source not in routine)
    ]
    shown = main + extra
    with_intervals = any(estimate.interval for estimate in shown)
    heading = _("Estimates, with 95% intervals") if with_intervals else _("Estimates")
    if not overview.answered and overview.key_estimates:
        heading = _("{heading} (too doubtful for a verdict)").format(heading=heading)
    rows = (
        [each.label, f"{each.value} {each.unit}", each.interval, _source(each, each.source in routine)]
        for each in shown
    )
    return [heading, *_aligned(rows)] if shown else []


def _routine() -> set[str]:
    """The built-in analyses that run unasked."""
    analyses = registry.load().analyses
    own = f"{builtin.__name__}."
    return {name for name, each in analyses.items() if each.by_default and each.__module__.startswith(own)}


def _source(estimate: Estimate, routine: bool) -> str:
    if estimate.supplied:
        return _("supplied: {source}").format(source=estimate.source) if estimate.source else _("supplied")
    return "" if routine else _("from {plugin}").format(plugin=estimate.source)


def _aligned(rows: Iterable[list[str]]) -> list[str]:
    cells = [[printable(cell).strip() for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "".join(f"  {cell:{width}}" for cell, width in zip(row, widths, strict=True) if width).rstrip()
        for row in cells
    ]
