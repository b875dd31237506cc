"""Chooses the length classes for a snapshot's fish, and counts each survey's fish into them."""

import numpy as np
import pandas as pd

from analyses import classes
from analyses.arrays import Floats
from plugins.findings import Finding
from plugins.language import _


def choose_edges(fish: pd.DataFrame, width_cm: float | None) -> tuple[Floats, list[Finding]]:
    """A table's own classes unless a width is asked for; for measured fish, a width that suits them."""
    lengths, counts = fish["length_cm"].to_numpy(), fish["count"].to_numpy()
    if (fish["class_width_cm"] > 0).any():
        return _table_edges(fish, width_cm)
    step = classes.measuring_step(lengths, counts)
    width = width_cm or classes.default_width(lengths.max(), step)
    origin = classes.class_origin(lengths, counts, step, width)
    findings = []
    if step * 10 > width and not classes.is_multiple(width, step):
        message = _(
            "The fish were measured to {step:g} cm, so classes of {width:g} cm hold unequal numbers of marks "
            "and show peaks that are not real. Use a multiple of {step:g} cm."
        ).format(step=step, width=width)
        findings.append(Finding("class-width-off-step", "warning", message))
    return classes.even_edges(lengths.min(), lengths.max(), width, origin), findings


def count_into(fish: pd.DataFrame, survey: np.ndarray, edges_cm: Floats) -> Floats:
    """Counts with one row a survey and one column a class. `survey` numbers each row's survey from 0."""
    counts = np.zeros((survey.max() + 1, edges_cm.size - 1))
    grouped = (fish["class_width_cm"] > 0).to_numpy()
    measured = fish[~grouped]
    column = np.searchsorted(edges_cm, measured["length_cm"].to_numpy(), side="right") - 1
    np.add.at(counts, (survey[~grouped], column.clip(0, edges_cm.size - 2)), measured["count"].to_numpy())
    if grouped.any():
        limits, kind = np.unique(np.column_stack(_limits(fish[grouped])), axis=0, return_inverse=True)
        tallies = np.zeros((counts.shape[0], len(limits)))
        np.add.at(tallies, (survey[grouped], kind), fish.loc[grouped, "count"].to_numpy())
        counts += tallies @ classes.overlap(limits[:, 0], limits[:, 1], edges_cm)
    return counts


def _limits(fish: pd.DataFrame) -> tuple[Floats, Floats]:
    mids, half = fish["length_cm"].to_numpy(), fish["class_width_cm"].to_numpy() / 2
    return np.maximum(mids - half, 0), mids + half


def _table_edges(fish: pd.DataFrame, width_cm: float | None) -> tuple[Floats, list[Finding]]:
    tallies = fish[fish["class_width_cm"] > 0]
    lower, upper = _limits(tallies)
    low = min(lower.min(), fish["length_cm"].min())
    high = max(upper.max() - 1e-5, fish["length_cm"].max())
    edges = None if width_cm else classes.own_edges(lower, upper, low, high)
    if edges is not None:
        return edges, []
    widths = tallies["class_width_cm"].to_numpy()
    width = width_cm or float(widths.max())
    edges = classes.even_edges(low, high, width, upper[np.argmax(widths)] - widths.max())
    limits = np.unique(np.column_stack([lower, upper]), axis=0)
    shares = classes.overlap(limits[:, 0], limits[:, 1], edges)
    if np.all(shares.max(axis=1) == 1):
        return edges, []
    message = _(
        "The recorded classes do not fit into classes of {width:g} cm, so their fish were shared out in "
        "proportion, which blurs the peaks. Use a multiple of the recorded width, and record all surveys in "
        "the same classes."
    ).format(width=width)
    return edges, [Finding("classes-split", "warning", message)]
