"""Reads a file from end to end."""

from pathlib import Path

import pandas as pd

from fisheries.tables import choosing, outlining
from fisheries.tables.aside import Aside
from fisheries.tables.errors import ReadError
from fisheries.tables.files.sources import Source, open_grids
from fisheries.tables.fish import read_fish
from fisheries.tables.landings import read_landings
from fisheries.tables.layout.blocks import Block
from fisheries.tables.layout.records import gather
from fisheries.tables.log import Log
from fisheries.tables.options import ReadOptions
from fisheries.tables.reading import READ_FISH_COLUMNS, READ_LANDING_COLUMNS, Outline, Reading
from fisheries.tables.sieve import Sieve, tidy_frame
from fisheries.tables.text import listed
from plugins.language import _, ngettext


def outline(source: Source, name: str = "", options: ReadOptions | None = None) -> Outline:
    """A file's first table, with no value read, so it can be shown beside a question."""
    options, log = options or ReadOptions(), Log()
    grids = open_grids(source, options.encoding, log)
    chosen = choosing.chosen_sheets(grids, options)
    return outlining.outline_of(grids, chosen, choosing.find_tables(grids, options, log))


def read(source: Source, name: str = "", options: ReadOptions | None = None) -> Reading:
    """The fish and landings of a file, given as its path or its bytes. Raises ReadError."""
    options, log, aside = options or ReadOptions(), Log(), Aside()
    grids = open_grids(source, options.encoding, log)
    chosen = choosing.chosen_sheets(grids, options)
    blocks = choosing.find_tables(grids, options, log)
    if not blocks:
        raise outlining.nothing_found(chosen, options)
    outlining.check_named_columns([block.plan.headers for block in blocks], options)
    of_landings = [block for block in blocks if block.plan.layout == "landings"]
    of_fish = choosing.without_summaries(
        [block for block in blocks if block not in of_landings], options, log
    )
    fish = _frame(of_fish, options, aside, log) if of_fish else tidy_frame({}, READ_FISH_COLUMNS, 0)
    landings = (
        _frame(of_landings, options, aside, log) if of_landings else tidy_frame({}, READ_LANDING_COLUMNS, 0)
    )
    faults = aside.findings(name_sheets=len(grids) > 1)
    if landings.empty and not fish["count"].sum():
        causes = " ".join(finding.message for finding in faults if finding.severity != "note")
        lack = (
            _("The file has no fish that can be used.")
            if of_fish
            else _("The file has no landings that can be used.")
        )
        raise ReadError(lack + " " + (causes[:1500] or _("Its table is empty, or all zeros.")))
    outlining.report_columns(of_fish + of_landings, log)
    outlining.report_simulated(of_fish + of_landings, log)
    _check_species(fish, log)
    return Reading(
        name=name or ("" if isinstance(source, bytes) else Path(source).name),
        outline=outlining.outline_of(grids, chosen, of_fish + of_landings),
        fish=fish,
        landings=landings,
        set_aside=aside.all(),
        findings=tuple(sorted([*faults, *log.findings], key=lambda finding: finding.severity == "note")),
        understood=log.understood,
    )


def _frame(blocks: list[Block], options: ReadOptions, aside: Aside, log: Log) -> pd.DataFrame:
    for block in blocks:
        if block.plan.question:
            raise block.plan.question
    sieve = Sieve(gather(blocks, aside, log), options, aside, log)
    frame = read_landings(sieve) if blocks[0].plan.layout == "landings" else read_fish(sieve)
    choosing.check_sheets_agree(frame, blocks, options, log)
    return frame


def _check_species(fish: pd.DataFrame, log: Log) -> None:
    names = sorted(name for name in fish["species"].cat.categories if name)
    if len(names) > 1:
        log.note(
            "several-species",
            ngettext(
                "The file has {count} species: {names}. To read one, give --species.",
                "The file has {count} species: {names}. To read one, give --species.",
                len(names),
            ).format(count=len(names), names=listed(names)),
        )
