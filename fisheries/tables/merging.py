"""Joins what several files hold into the input of an assessment."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import pandas as pd

from fisheries.tables.errors import ReadError
from fisheries.tables.reading import Reading
from fisheries.tables.sieve import name_key
from fisheries.tables.text import listed
from fisheries.tables.timing import misdated
from fisheries.tables.totals import total_landings
from plugins.findings import Finding
from plugins.language import _, ngettext
from plugins.snapshot import FISH_COLUMNS, Snapshot
from plugins.stock import Stock

# The most, as shares of the fish, that are taken for mistyped years.
_MOST_FUTURE = 0.5
_MOST_STRAY = 0.02
_LONGEST_PAUSE = pd.Timedelta(days=183)  # a series that runs on past today means a wrong clock


def merge(readings: Sequence[Reading], stock: Stock | None = None) -> Snapshot:
    """One snapshot of these files, whose stock takes their species and length type.

    Several species, mixed length types and the same fish twice are refused.
    """
    stock = stock or Stock()
    with_fish = [reading for reading in readings if len(reading.fish)]
    with_landings = [reading for reading in readings if len(reading.landings)]
    _check_distinct(with_fish)
    species = _one_species([reading.fish for reading in with_fish] or [r.landings for r in with_landings])
    known = {
        "species": stock.species or species,
        "length_type": _one_length_type(with_fish, stock),
        "simulated": stock.simulated or any(reading.simulated for reading in readings),
    }
    findings = [
        replace(finding, message=f"{reading.name}: {finding.message}") if len(readings) > 1 else finding
        for reading in readings
        for finding in reading.findings
    ]
    fish = [well_dated(reading.fish, findings)[list(FISH_COLUMNS)] for reading in with_fish]
    landings = _landings(with_landings, species, findings) if with_landings else pd.DataFrame()
    return Snapshot(
        fish=pd.concat(fish, ignore_index=True) if fish else pd.DataFrame(),
        stock=stock.model_copy(update=known),
        landings=landings,
        findings=tuple(findings),
    )


def well_dated(fish: pd.DataFrame, findings: list[Finding]) -> pd.DataFrame:
    """Without the mistyped years: one would become the latest year, on which the verdict rests."""
    count, days = fish["count"].to_numpy(), fish["date"]
    future, stray = misdated(days.to_numpy(), count >= 0)
    future &= days[future].min() - days[~future].max() > _LONGEST_PAUSE
    future &= count[future].sum() < _MOST_FUTURE * count.sum()
    stray &= count[stray].sum() <= _MOST_STRAY * count.sum()
    if not (wrong := future | stray).any():
        return fish
    dates = listed(sorted(set(days[wrong].dt.strftime("%Y-%m-%d"))))
    message = ngettext(
        "The assessment leaves out {count:,.0f} fish dated {dates}.",
        "The assessment leaves out {count:,.0f} fish dated {dates}.",
        count[wrong].sum(),
    ).format(count=count[wrong].sum(), dates=dates)
    findings.append(Finding("misdated-left-out", "warning", message))
    return fish[~wrong]


def _check_distinct(readings: Sequence[Reading]) -> None:
    columns = ["date", "length_cm", "count"]
    for first, second in combinations(readings, 2):
        if first.fish[columns].equals(second.fish[columns]):
            raise ReadError(
                _("{file} and {other_file} hold the same fish. Give only one of them.").format(
                    file=first.name, other_file=second.name
                )
            )


def _one_species(frames: Sequence[pd.DataFrame]) -> str:
    names = {name_key(name): name for frame in frames for name in frame["species"].unique() if name}
    if len(names) > 1:
        choices = sorted(names.values())
        raise ReadError(
            _("An assessment is of one species, and the data has {names}.").format(names=listed(choices, 40)),
            "species",
            choices,
        )
    return "".join(names.values())


def _one_length_type(readings: Sequence[Reading], stock: Stock) -> str | None:
    types = {kind for reading in readings for kind in reading.fish["length_type"].unique()} | {
        stock.length_type
    }
    found = sorted(kind for kind in types if kind)
    if len(found) > 1:
        raise ReadError(
            _(
                "The lengths are of different types ({types}), which are never mixed without a conversion."
            ).format(types=listed(found)),
            "length_type",
            found,
            "total" if "total" in found else found[0],
        )
    return found[0] if found else None


def _landings(readings: Sequence[Reading], species: str, findings: list[Finding]) -> pd.DataFrame:
    rows = pd.concat(
        [reading.landings.assign(source=reading.name) for reading in readings], ignore_index=True
    )
    rows = rows.astype(dict.fromkeys(rows.select_dtypes("category"), str))
    if not species:
        _one_species([rows])
    elif (others := ~rows["species"].map(name_key).isin(("", name_key(species)))).any():
        names = listed(sorted(rows["species"][others].unique()))
        findings.append(
            Finding(
                "other-species",
                "warning",
                _("The landings of {other_species} were left out, since the fish are {species}.").format(
                    other_species=names, species=species
                ),
            )
        )
        rows = rows[~others]
    totals = total_landings(rows.assign(species=species))
    findings.extend(totals.findings)
    return totals.frame
