"""Reads records into the frame of fish."""

from typing import Any

import numpy as np
import pandas as pd

from fisheries.tables import plausibility, traits
from fisheries.tables.cells import Cells
from fisheries.tables.errors import ReadError
from fisheries.tables.lengths import read_lengths
from fisheries.tables.reading import READ_FISH_COLUMNS
from fisheries.tables.sieve import Sieve
from fisheries.tables.sums import drop_sums
from fisheries.tables.tallies import check_unread_counts
from fisheries.tables.text import listed, quoted
from fisheries.tables.timing import sampling_dates
from fisheries.tables.values.numbers import missing_codes
from fisheries.tables.vocabulary import is_gillnet
from plugins.language import _

_MOST_FISH_A_ROW = 1e12


def read_fish(sieve: Sieve) -> pd.DataFrame:
    species = sieve.species()
    _drop_rejected(sieve)
    lengths = read_lengths(sieve)
    dates = sampling_dates(sieve)
    check_unread_counts(sieve, lengths.typed)
    count = _counts(sieve, dates)
    drop_sums(sieve, dates, lengths.cm, count)
    weight_typed, weight_units, weight_g = traits.read_weights(sieve, lengths.cm, count)
    maturity_typed, maturity = traits.read_stages(sieve)
    gear = sieve.names("gear")
    columns: dict[str, Any] = {
        "date": dates,
        "species": species,
        "gear": gear,
        "gillnet": gear.map(is_gillnet),
        "length_cm": lengths.cm,
        "class_width_cm": lengths.width_cm,
        "length_typed": lengths.typed,
        "length_unit": lengths.units,
        "length_type": lengths.types,
        "count": count,
        "weight_g": weight_g,
        "weight_typed": weight_typed,
        "weight_unit": weight_units,
        "sex": traits.read_sexes(sieve),
        "maturity": maturity,
        "maturity_typed": maturity_typed,
        **{role: sieve.names(role) for role in ("site", "survey", "recorder")},
    }
    for role, name, reader in (
        ("gonad", "gonad_g", lambda: traits.side_measure(sieve, "gonad")),
        ("mesh", "mesh_cm", lambda: traits.side_measure(sieve, "mesh")),
        ("age", "age_years", lambda: traits.read_ages(sieve)),
        ("temperature", "temperature_c", lambda: traits.read_temperatures(sieve)),
    ):
        if role in sieve.records.fields:
            columns[name] = reader()
    _judge(sieve, columns)
    _drop_empty_samples(sieve, dates, count)
    return sieve.frame(columns, READ_FISH_COLUMNS)


def _drop_rejected(sieve: Sieve) -> None:
    rejected = sieve.records["review"].map(  # not translated
        lambda text: text.lower().replace("_", " ").endswith(("rejected", "not approved"))
    )
    sieve.drop(rejected, "rejected-submission")


def _counts(sieve: Sieve, dates: np.ndarray) -> np.ndarray:
    records = sieve.records
    if "count" not in records.fields:
        return np.ones(len(records))
    numbers = sieve.numbers("count", whole=True)
    counts = numbers.values
    plans = [block.plan for block in records.blocks]
    uncounted = np.array([not plan.columns_of("count") for plan in plans])[records.block]
    tabled = np.array(["count" in plan.panels[0].columns for plan in plans])[records.block]
    counts[uncounted] = 1
    absent = tabled & np.isnan(counts) & ~numbers.unreadable
    counts[absent] = 0
    if (coded := absent & sieve.keep & records["count"].map(lambda text: bool(text.strip("-–—. ")))).any():
        sieve.log.note(
            "missing-count",
            _("Missing counts were read as no fish: {rows}.").format(rows=sieve.where(coded, "count")),
        )
    sieve.drop(numbers.unreadable | (counts < 0) | (counts > _MOST_FISH_A_ROW), "unreadable-count", "count")
    sieve.drop(np.isnan(counts), "no-count", "count")
    if (nines := sieve.keep & missing_codes(counts) & (counts > 900)).any():
        sieve.log.warn(
            "doubtful-count",
            _("The count in {rows} may be a missing-value code. It was used.").format(
                rows=sieve.where(nines, "count")
            ),
        )
    samples = pd.Series(counts[sieve.keep]).groupby(
        [dates[sieve.keep], records.block[sieve.keep]], dropna=False
    )
    header, sizes = records.header("count"), samples.transform("size").to_numpy()
    if not tabled.any() and header.term and (sizes > 2).any() and (sizes == counts[sieve.keep]).all():
        sieve.log.note(
            "sample-size",
            _("{header} is each sample's size, so each row is one fish.").format(header=quoted(header.text)),
        )
        return np.ones(len(records))
    _check_shares(sieve, counts[sieve.keep], samples.sum().to_numpy())
    return counts


def _check_shares(sieve: Sieve, counts: np.ndarray, sums: np.ndarray) -> None:
    sums = sums[sums > 0]
    if sums.size and (counts % 1).any() and ((abs(sums - 100) < 0.6) | (abs(sums - 1) < 0.006)).all():
        sieve.log.warn(
            "percentages",
            _(
                "The counts of each sample add up to 100%, so they seem to be shares and not fish. Sample "
                "sizes, and intervals that rest on them, will be wrong. Give the numbers measured."
            ),
        )


def _judge(sieve: Sieve, columns: dict[str, Any]) -> None:
    """Sets aside impossible lengths, and warns of doubtful ones."""
    length, weight, count = columns["length_cm"], columns["weight_g"], columns["count"]
    longest = sieve.options.max_length_cm
    impossible = (length <= 0) | (length > (longest or plausibility.LONGEST_CM))
    doubtful = np.zeros(len(length), bool)
    judged = np.flatnonzero(sieve.keep & ~impossible & (count > 0))
    for members in pd.Series(judged).groupby(columns["species"].categorical().codes[judged]).indices.values():
        group = judged[members]
        widest = columns["class_width_cm"][group].max()
        verdict = plausibility.judge_lengths(length[group], weight[group], count[group], widest)
        if verdict.split_at and not longest:
            raise _two_scales(sieve, group[length[group] > verdict.split_at], length)
        impossible[group], doubtful[group] = verdict.impossible & (not longest), verdict.doubtful
    sieve.drop(impossible, "impossible-length", "length", lambda place: _as_json(columns, place))
    if (doubtful := doubtful & sieve.keep).any() and not longest:
        sieve.log.warn(
            "doubtful-length",
            _(
                "The lengths in {rows} lie far from the others. They were used: check them for a slipped "
                "decimal mark or unit."
            ).format(rows=sieve.where(doubtful, "length")),
        )
    if (caught := sieve.keep & (count > 0)).any():
        plausibility.check_units(length[caught], weight[caught], sieve.log)


def _two_scales(sieve: Sieve, longer: np.ndarray, length: np.ndarray) -> ReadError:
    rows = sieve.where(np.isin(np.arange(len(length)), longer), "length")
    return ReadError(
        _(
            "The lengths in {rows} are about ten times the others, with none between. If they are in "
            "another unit or of another species, correct the file. If they are right, give the greatest "
            "length to believe, in cm."
        ).format(rows=rows),
        "max_length_cm",
        suggestion=f"{np.ceil(length[longer].max()):.0f}",
    )


def _as_json(columns: dict[str, Any], place: int) -> dict[str, Any]:
    fish: dict[str, Any] = {}
    for name, column in columns.items():
        value = column[place]
        if name == "date":
            fish[name] = None if np.isnat(value) else str(value)[:10]
        elif isinstance(column, Cells):
            fish[name] = str(value)
        else:
            fish[name] = None if np.isnan(value) else value.item()
    return fish


def _drop_empty_samples(sieve: Sieve, dates: np.ndarray, count: np.ndarray) -> None:
    if (count[sieve.keep] > 0).all():
        return
    empty = sieve.keep & ~np.isin(dates, np.unique(dates[sieve.keep & (count > 0)])) & ~np.isnat(dates)
    if empty.any():
        names = dict.fromkeys(sieve.records["date"].take(np.flatnonzero(empty)).texts)
        sieve.log.note(
            "empty-sample",
            _("There are no fish for {dates}, so that is not counted as a sample.").format(
                dates=listed(map(quoted, names), 40)
            ),
        )
        sieve.keep &= ~empty
