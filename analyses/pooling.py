"""Pooling survey dates into samples, and weighting samples by the catch that they stand for."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from analyses.arrays import Floats
from analyses.lengths import LengthFrequency

Period = Literal["date", "month", "quarter"]


def sample_dates(dates: Sequence[dt.date], fish: Floats, period: Period) -> list[dt.date]:
    """For each date, the date of the sample that it joins: the mean over that period's fish."""
    if period == "date":
        return list(dates)
    months = 1 if period == "month" else 3
    keys = [(date.year, (date.month - 1) // months) for date in dates]
    _, group = np.unique(keys, axis=0, return_inverse=True)
    days = np.array([date.toordinal() for date in dates])
    means = np.bincount(group, days * fish) / np.bincount(group, fish)
    return [dt.date.fromordinal(round(day)) for day in means[group]]


def in_one_year(date: dt.date, year: int) -> dt.date:
    """The same day in another year; 29 February becomes the 28th."""
    return dt.date(year, date.month, min(date.day, 28) if date.month == 2 else date.day)


def raising_factors(
    lfq: LengthFrequency, landings_kg: Mapping[tuple[int, int], float], a: float, b: float
) -> Floats:
    """The fish landed for each fish measured, by sample.

    That is the landings of the sample's (year, month) over the weight of that month's samples, with
    W = a·L^b in g at each class's midpoint (Sparre and Venema 1998).
    """
    weights_kg = a * lfq.mids_cm**b @ lfq.counts / 1000
    months = [(date.year, date.month) for date in lfq.dates]
    sampled_kg: dict[tuple[int, int], float] = defaultdict(float)
    for month, weight_kg in zip(months, weights_kg, strict=True):
        sampled_kg[month] += weight_kg
    return np.array([landings_kg[month] / sampled_kg[month] for month in months])
