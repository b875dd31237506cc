"""Each analysis's figures and tables, as reports and pages show them."""

from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import NamedTuple

from django.utils.safestring import SafeString

from fisheries.reports.tables import Grid
from fisheries.reports.words import Json
from plugins.exhibits import Chart, Section, Table
from plugins.language import _, ngettext


class Shown(NamedTuple):
    """A chart has a `picture`, and a table `grids`, less any `rows_left_out`.

    `picture` and the links to `downloads` are markup. A table of `simulated` data says so in its caption.
    """

    exhibit: Chart | Table
    picture: str = ""
    grids: Sequence[Grid] = ()
    rows_left_out: int = 0
    folded: bool = False
    downloads: str = ""
    simulated: bool = False

    @property
    def html(self) -> SafeString:
        """Built here because a template takes many times as long over some fifty exhibits."""
        exhibit, title = self.exhibit, escape(self.exhibit.title)
        marked = self.simulated and self.grids
        badge = f' <span class="badge info">{escape(_("Simulated"))}</span>' if marked else ""
        return SafeString(
            f'<figure class="exhibit {exhibit.kind}-exhibit">\n'
            f"<figcaption><b>{title}</b>{badge}{self.downloads}\n"
            f'<span class="caption">{escape(exhibit.caption)}</span></figcaption>\n'
            f"{self.picture}{self._tables(title)}\n</figure>\n"
        )

    def _tables(self, title: str) -> str:
        start = f'<div class="table-wrap" role="group" tabindex="0" aria-label="{title}">'
        markup = "".join(f"{start}{grid.html}</div>" for grid in self.grids)
        if count := self.rows_left_out:
            more = ngettext(
                "{count} more row is in the download.", "{count} more rows are in the download.", count
            )
            markup += f'<p class="muted small">{escape(more.format(count=count))}</p>'
        if self.folded and isinstance(self.exhibit, Table):
            count = len(self.exhibit.rows)
            summary = ngettext("Show its {count} row", "Show its {count} rows", count).format(count=count)
            markup = f"<details><summary>{escape(summary)}</summary>{markup}</details>"
        return markup


class ShownSection(NamedTuple):
    analysis: str
    title: str
    description: str
    references: list[str]
    exhibits: list[Shown]


def shown_sections(
    sections: Iterable[Section | Json], show: Callable[[str, Chart | Table], Shown]
) -> list[ShownSection]:
    """`show` is given each exhibit with the name of its analysis."""
    return [
        ShownSection(
            section.analysis,
            section.title,
            section.description,
            section.references,
            [show(section.analysis, exhibit) for exhibit in section.exhibits],
        )
        for section in map(Section.stored, sections)
    ]


def titles_of(sections: Iterable[ShownSection]) -> dict[str, str]:
    return {section.analysis: section.title for section in sections}
