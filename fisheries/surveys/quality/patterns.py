"""Doubts that only a survey's fish together can raise. Frames hold one species and one length type."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from numpy.lib.stride_tricks import sliding_window_view

from fisheries.surveys.quality.doubt import Doubt, Kind
from fisheries.surveys.quality.norm import Norm
from plugins.formatting import number, percent

_FEWEST_FOR_A_SLIP = 5
_SLIPPED_RATIO = 6
_FEWEST_FOR_HEAPING = 20
# In mm: the step that lengths are read to, and the rounder step that they heap on.
_HEAPS = ((1, 5), (5, 10), (10, 50))
_RUN = 10


def slipped_surveys(fish: pd.DataFrame, norm: Norm) -> Iterator[Doubt]:
    """Surveys in which most fish look to be in the wrong unit."""
    length_cm, weight_g = fish["length_cm"].to_numpy(), fish["weight_g"].to_numpy()
    ratio = length_cm / (norm.median_cm or np.nan)
    outside = (length_cm > 1.5 * (norm.high_cm or np.inf)) | (length_cm < (norm.low_cm or 0) / 1.5)
    unexplained = outside & ~norm.fits(length_cm, weight_g)
    signs = pd.DataFrame(
        {
            "all": True,
            "weighed": ~np.isnan(weight_g),
            "long": (length_cm > norm.max_cm) | (unexplained & (ratio > _SLIPPED_RATIO)),
            "short": unexplained & (ratio < 1 / _SLIPPED_RATIO),
            "misfit": np.abs(np.log10(weight_g / norm.weight_g(length_cm))) > 2,
        }
    )
    counts = signs.mul(fish["count"].to_numpy(), axis=0).groupby(fish["survey_id"].to_numpy()).sum()
    counts = counts[counts[["long", "short", "misfit"]].max(axis=1) >= _FEWEST_FOR_A_SLIP]
    for survey in counts.itertuples():
        if survey.long > survey.all / 2:
            message = _("Most of these fish are far too long. Were millimetres recorded as centimetres?")
        elif survey.short > survey.all / 2:
            message = _("Most of these fish are far too short. Were centimetres recorded as millimetres?")
        elif survey.misfit > survey.weighed / 2:
            message = _(
                "Most weights are over 100 times off for their lengths. "
                "Check the units of both: cm or mm, and g or kg."
            )
        else:
            continue
        yield Doubt(Kind.SLIPPED_UNIT, message, survey.Index, serious=True)


def heaped_surveys(fish: pd.DataFrame) -> Iterator[Doubt]:
    """Round lengths that are far commoner than their neighbours, in a survey that uses both."""
    fish = fish[(fish["class_width_cm"] == 0) & (fish["length_unit"] != "in")]
    mm, count = np.rint(fish["length_cm"].to_numpy() * 10).astype(np.int64), fish["count"].to_numpy()
    surveys, index = np.unique(fish["survey_id"].to_numpy(), return_inverse=True)

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(index, weights=count * values, minlength=surveys.size)

    size = total(np.ones(mm.size))
    spread = np.sqrt(np.maximum(total(mm**2.0) / size - (total(mm) / size) ** 2, 0))
    unflagged = size >= _FEWEST_FOR_HEAPING
    for step, heap in _HEAPS:
        on, beside = total(mm % heap == 0), total(np.isin(mm % heap, (step, heap - step)))
        expected = 1 / 2 if heap == 2 * step else 1 / 3
        near = np.maximum(on + beside, 1)
        z = (on - near * expected) / np.sqrt(near * expected * (1 - expected))
        between = total((mm % step == 0) & (mm % heap != 0))
        heaped = unflagged & (between > 0) & (spread > heap / 2) & (on / near > expected + 0.27) & (z > 4)
        unflagged &= ~heaped
        for at in np.flatnonzero(heaped):
            message = _(
                "%(share)s of the lengths are multiples of %(heap)s cm, where %(expected)s is expected. "
                "Read every fish to the same precision."
            ) % {
                "share": percent(on[at] / size[at]),
                "heap": number(heap / 10, 1),
                "expected": percent(step / heap),
            }
            yield Doubt(Kind.HEAPING, message, int(surveys[at]))


def repeated_fish(fish: pd.DataFrame) -> Iterator[Doubt]:
    """A weighed fish entered twice in a row, in a survey where fish are otherwise seldom alike."""
    fish = fish[fish["weight_g"].notna() & (fish["class_width_cm"] == 0)]
    keys = fish[["survey_id", "length_cm", "weight_g", "sex", "maturity"]]
    hashed = pd.util.hash_pandas_object(keys, index=False)
    alike = hashed.duplicated().groupby(fish["survey_id"])
    seldom = alike.transform("sum") <= np.maximum(1, 0.02 * alike.transform("size"))
    again = np.diff(hashed.to_numpy(), prepend=np.uint64(0)) == 0
    for row, survey_id in fish["survey_id"][again & seldom].items():
        yield Doubt(
            Kind.DUPLICATE, _("The same as the fish before it. Was it entered twice?"), survey_id, row
        )


def pasted_runs(fish: pd.DataFrame) -> Iterator[Doubt]:
    """Ten unsorted fish that come again, in the same order, in the same survey."""
    fish = fish[fish["class_width_cm"] == 0]
    if len(fish) < 2 * _RUN:
        return
    hashed = pd.util.hash_pandas_object(fish[["survey_id", "length_cm", "weight_g"]], index=False).to_numpy()
    runs = np.zeros(hashed.size - _RUN + 1, dtype=np.uint64)
    for offset in range(_RUN):
        runs = runs * np.uint64(1_000_003) + hashed[offset : offset + runs.size]
    steps = sliding_window_view(np.sign(np.diff(fish["length_cm"].to_numpy())).astype(np.int8), _RUN - 1)
    again = np.flatnonzero(pd.Series(runs).duplicated().to_numpy())
    again = again[((steps[again] > 0).sum(axis=1) >= 3) & ((steps[again] < 0).sum(axis=1) >= 3)]
    by_survey = pd.Series(again).groupby(fish["survey_id"].to_numpy()[again]).agg(["first", "size"])
    # Among thousands of fish read to whole centimetres, such a run can come by chance; a longer one cannot.
    sizes = fish["survey_id"].value_counts()
    for survey_id, first, repeats in by_survey.itertuples():
        if repeats >= (1 if sizes[survey_id] < 500 else 6):
            lengths = ", ".join(f"{typed:g}" for typed in fish["length_typed"].iloc[first : first + 4])
            message = _("A run of fish (%(lengths)s, …) comes twice in the same order. Was it pasted twice?")
            yield Doubt(Kind.DUPLICATE, message % {"lengths": lengths}, survey_id)


def signatures(fish: pd.DataFrame) -> pd.Series:
    """A number for each survey, the same for surveys with the same fish, where chance cannot explain that."""
    keys = fish[["length_cm", "weight_g", "count"]].round(6)
    hashed = pd.util.hash_pandas_object(keys, index=False).groupby(fish["survey_id"].to_numpy())
    sizes = fish[["count"]].assign(weighed=fish["weight_g"].notna()).groupby(fish["survey_id"]).sum()
    return hashed.sum()[(hashed.nunique() >= 8) & ((sizes["count"] >= 20) | (sizes["weighed"] >= 8))]
