"""Notices counts under an unknown header, so that a row of many fish is not read as one."""

import numpy as np
import pandas as pd

from fisheries.tables.errors import ReadError
from fisheries.tables.layout import terms
from fisheries.tables.layout.blocks import Block
from fisheries.tables.layout.headers import SURE, column_names
from fisheries.tables.layout.probe import Probe, first_number
from fisheries.tables.options import NO_COLUMN
from fisheries.tables.sieve import Sieve
from fisheries.tables.text import listed, quoted
from plugins.language import _

_MOST_ROWS = 5000
_FEWEST_ROWS = 4
_OF_A_SAMPLE = ("date", "species", "site", "gear", "mesh", "survey", "sex", "maturity")
_LARGEST_USUAL_COUNT = 500
# How many pairs of equal lengths single fish would have given. With 3, they give none one time in twenty.
_PAIRS_TO_ASK, _PAIRS_TO_WARN = 3.0, 1.0


def check_unread_counts(sieve: Sieve, lengths: np.ndarray) -> None:
    """Single fish share lengths by chance. A list with counts gives each length once in a sample."""
    records = sieve.records
    for number, block in enumerate(records.blocks if "count" not in sieve.options.columns else ()):
        if block.plan.layout != "fish":
            continue
        _check_numberless_counts(sieve, block)
        places = np.flatnonzero(sieve.keep & (records.block == number))[:_MOST_ROWS]
        if len(places) < _FEWEST_ROWS or not (columns := _like_counts(block, records.row[places])):
            continue
        fish = pd.DataFrame({role: records[role].codes[places] for role in _OF_A_SAMPLE})
        samples = fish.groupby(list(_OF_A_SAMPLE)).ngroup().to_numpy()
        columns = {c: values for c, values in columns.items() if _varies_within(values, samples)}
        found, expected = _equal_pairs(lengths[places], samples)
        if columns and found <= 0.2 * expected:
            _report(sieve, block, columns, lengths[places], expected)


def _check_numberless_counts(sieve: Sieve, block: Block) -> None:
    """A column headed as counts may hold tally marks, or formulas whose values were never stored."""
    probe = Probe(block.grid, block.header_row - 1)
    for column, header in enumerate(block.plan.headers):
        if header.role == "count" and header.rank == SURE and not probe.has_numbers(column):
            sieve.log.warn(
                "counts-not-read",
                _(
                    "There are no numbers under {header}, so each row was read as one fish. If that is "
                    "wrong, fill in the numbers and save the file again."
                ).format(header=quoted(header.text)),
            )


def _like_counts(block: Block, rows: np.ndarray) -> dict[int, np.ndarray]:
    """The unread columns of small whole numbers that do not number the rows, with their values."""
    plan, found = block.plan, {}
    for column, header in enumerate(plan.headers[: len(plan.headers) - block.grid.joined]):
        if column in plan.used or header.role not in ("", "count", "catch") or header.text.startswith("_"):
            continue
        if header.unit or header.words & (terms.RULED_OUT_BY["count"] | terms.NOT_COUNTS):
            continue
        values = block.grid.columns[column].take(rows).map(first_number, float)
        whole = values[np.isfinite(values) & (values >= 0) & (values == values.round())]
        if len(whole) >= 0.8 * len(rows) and np.median(whole) <= _LARGEST_USUAL_COUNT and not _numbers(whole):
            found[column] = np.nan_to_num(values, posinf=0, neginf=0)
    return found


def _numbers(values: np.ndarray) -> bool:
    """Whether the values are running numbers, in order or shuffled."""
    steps = np.diff(values)
    shuffled = len(set(values.tolist())) == len(values) and np.ptp(values) < 1.2 * len(values)
    return bool(shuffled or np.mean((steps == 1) | ((values[1:] == 1) & (steps < 0))) >= 0.9)


def _varies_within(values: np.ndarray, samples: np.ndarray) -> bool:
    """False for the number of a station or a net, which stays for a run of rows and does not come back."""
    runs = 1 + np.count_nonzero((np.diff(values) != 0) | (np.diff(samples) != 0))
    distinct = len(set(zip(samples.tolist(), values.tolist(), strict=True)))
    return bool(distinct > samples.max() + 1 and (runs > distinct or runs > len(values) / 2))


def _equal_pairs(lengths: np.ndarray, samples: np.ndarray) -> tuple[float, float]:
    """The pairs of equal lengths within samples, and how many a normal spread of single fish would give."""
    step = np.gcd.reduce(np.round((lengths - lengths.min()).clip(max=1e6) * 1000).astype(np.int64)) / 1000
    groups = pd.Series(lengths).groupby(samples)
    sizes, ties = groups.size(), groups.value_counts()
    chance = (step / (2 * np.sqrt(np.pi) * groups.std().fillna(0) + step)).fillna(1)
    return (ties * (ties - 1) / 2).sum(), (chance * sizes * (sizes - 1) / 2).sum()


def _report(
    sieve: Sieve, block: Block, columns: dict[int, np.ndarray], lengths: np.ndarray, pairs: float
) -> None:
    headers, names = block.plan.headers, column_names(block.plan.headers)
    hinted = [c for c in columns if headers[c].role or headers[c].words & terms.FISH]
    # An age, or a weight, grows with length.
    likely = [c for c, values in columns.items() if c in hinted or not _rises_with(values, lengths)]
    choices = [names[column] for column in dict.fromkeys([*hinted, *likely, *columns])]
    doubt = _("Each length comes about once in a sample, so {headers} may be the number of fish.").format(
        headers=listed(map(quoted, choices))
    )
    if (
        pairs >= (_PAIRS_TO_WARN if hinted else _PAIRS_TO_ASK)
        and likely
        and "weight" not in block.plan.shared
    ):
        raise ReadError(
            doubt + " " + _("Say which column is the number of fish, or none if each row is one fish."),
            "columns.count",
            [*choices, NO_COLUMN],
            choices[0],
            then=_("For none, give --column count= with no header."),
        )
    if hinted or pairs >= (_PAIRS_TO_WARN if likely else 2 * _PAIRS_TO_ASK):
        cure = _("Each row was read as one fish. If that is wrong, give --column count=HEADER.")
        sieve.log.warn("counts-not-read", f"{doubt} {cure}")


def _rises_with(values: np.ndarray, lengths: np.ndarray) -> bool:
    ranks = pd.DataFrame({"value": values, "length": lengths}).corr("spearman")
    return bool(ranks.loc["value", "length"] > 0.7)
