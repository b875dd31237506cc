"""Each analysis's figures and tables, made ready for the template that reports and pages share."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from fisheries.reports.tables import Grid
from fisheries.reports.words import Json
from plugins.exhibits import Chart, Section, Table


class Shown(NamedTuple):
    """A chart has a `picture`, and a table `grids`, less any `rows_left_out`.

    `picture` and the links to `downloads` are markup.
    """

    exhibit: Chart | Table
    picture: str = ""
    grids: Sequence[Grid] = ()
    rows_left_out: int = 0
    folded: bool = False
    downloads: str = ""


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
