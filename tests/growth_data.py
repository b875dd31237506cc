"""Length tables for the tests of growth."""

import datetime as dt

import numpy as np
import pandas as pd
from scipy.special import ndtr

from analyses.lengths import LengthFrequency, decimal_year
from tests.support import monthly, table_snapshot


def cohorts(linf_cm=50, k=0.5, births=((0.3, 1),), c=0.0, ts=0.0, z=1.0, months=12, classes=50):
    """Samples of 2,000 fish without noise. `births` is each yearly cohort's time of year and strength."""
    dates, edges = tuple(monthly(months)), np.linspace(0, 1.2 * linf_cm, classes + 1)
    times = np.array([decimal_year(date) for date in dates])
    counts = np.zeros((classes, months))
    for anchor, strength in births:
        for born in anchor + np.arange(2005, 2023):
            age = np.maximum(times - born, 0)
            season = c / (2 * np.pi) * (np.sin(2 * np.pi * (times - ts)) - np.sin(2 * np.pi * (born - ts)))
            mean = linf_cm * (1 - np.exp(-k * (age + season)))
            spread = np.diff(ndtr((edges[:, None] - mean) / (0.025 * linf_cm)), axis=0)
            counts += (age > 0) * strength * np.exp(-z * age) * spread
    return LengthFrequency(edges, dates, np.rint(2000 * counts / counts.sum(axis=0)))


def public_table(path):
    """One of TropFishR's tables, in the file's own unit."""
    table = pd.read_csv(path, index_col=0)
    dates = tuple(dt.date.fromisoformat(column) for column in table.columns)
    return LengthFrequency.from_mids(table.index, dates, table.to_numpy())


def snapshot_of(lfq, cm_a_unit=1):
    return table_snapshot(cm_a_unit * lfq.mids_cm, lfq.counts, lfq.dates)
