"""A steady stock whose catch at length is known exactly, for testing the methods that assume one."""

import numpy as np

from tests.support import assess, table_snapshot

LINF_CM, K, M, F, L50_CM = 50.0, 0.4, 0.5, 0.8, 16.0
GROWTH = {"linf_cm": LINF_CM, "k": K}
EDGES_CM = np.arange(4.0, 51.0, 2.0)
MIDS_CM = EDGES_CM[:-1] + 1


def follow_cohort(f=F, m=M, linf_cm=LINF_CM, k=K, l50_cm=L50_CM, scale_cm=1.0):
    """One recruit's life in small steps: its length, the years lived at it, and the fish caught there."""
    step = 30 / m / 60_000
    lengths = linf_cm * (1 - np.exp(-k * step * (np.arange(60_000) + 0.5)))
    fishing = f / (1 + np.exp(np.minimum((l50_cm - lengths) / scale_cm, 700)))
    deaths = (m + fishing) * step
    lived = np.exp(deaths / 2 - np.cumsum(deaths)) * step
    return lengths, lived, fishing * lived


def catch_at_length(edges_cm=EDGES_CM, **stock):
    """The catch from 10,000 recruits."""
    lengths, _, caught = follow_cohort(**stock)
    return 10_000 * np.histogram(lengths, edges_cm, weights=caught)[0]


def steady_snapshot(counts=None, mids_cm=MIDS_CM, months=12, **stock):
    """The same lengths in every month."""
    counts = catch_at_length() if counts is None else np.asarray(counts)
    return table_snapshot(mids_cm, np.tile(counts[:, None] / months, months), **stock)


def with_growth(snapshot, fix=None, **request):
    """Assess with the true growth supplied, and no search for it."""
    return assess(snapshot, GROWTH | (fix or {}), skip=("elefan", "verdict_basis"), **request)


def exhibit(result, analysis, name):
    (section,) = (section for section in result.sections if section.analysis == analysis)
    (found,) = (each for each in section.exhibits if each.name == name)
    return found


def finding(result, code):
    return next(each for each in result.context.findings if each.code == code)
