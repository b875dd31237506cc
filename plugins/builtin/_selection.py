"""What the selection experiments share: their options, their draws, and the corrected length table."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.selection import redrawn
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._correction import Selection, recorded_lfq
from plugins.builtin._life import QUARTILES
from plugins.builtin.lengths import length_table
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Line, Panel, Table
from plugins.findings import Finding
from plugins.formatting import number
from plugins.language import _

_POOR_DISPERSION = 4.0


class SelectionOptions(Options):
    method: Literal["regression", "likelihood"] = Field(
        "regression",
        title=_("Method"),
        description=_(
            "The regression on log ratios is the textbook's. The likelihood weighs each class by its "
            "fish, and is the better with small counts."
        ),
    )
    least_probability: float = Field(
        0.05,
        ge=0.001,
        le=0.5,
        title=_("Least probability of capture"),
        description=_(
            "A class is corrected as if its probability were at least this, so that one stray fish "
            "does not become thousands."
        ),
    )
    use_in_chain: bool = Field(
        False,
        title=_("Use in the assessment"),
        description=_(
            "Growth and mortality are fitted to the corrected length table, and L25, L50 and L75 "
            "come from this curve."
        ),
    )


@dataclass(frozen=True, eq=False)
class Experiment:
    """`catches` has one row a length. `estimate` gives the estimates of any such catches, by name."""

    lengths_cm: Floats
    catches: Floats
    estimate: Callable[[Floats], Mapping[str, float]]
    dispersion: float
    selection: Selection
    fit: Any


class SelectionRoutine(Analysis):
    """Runs before the length table is built, so that `lengths` can correct it."""

    by_default = False
    priority = 20
    makes = ("selection",)

    def outcome(
        self, context: Context, options: SelectionOptions, experiment: Experiment, findings: list[Finding]
    ) -> Outcome:
        if experiment.dispersion > _POOR_DISPERSION:
            message = _(
                "{analysis}: the catches lie {times} times as far from the curve as chance would put them, "
                "and the intervals are widened to match. The curve may have the wrong shape, or the counts "
                "were raised from subsamples."
            ).format(analysis=self.title, times=number(np.sqrt(experiment.dispersion), 2))
            findings.append(Finding("selection-poor-fit", "warning", message))
        if options.use_in_chain and context.has("selection"):
            message = _(
                "{analysis}.use_in_chain had no effect: another gear's curve is in use. Choose one."
            ).format(analysis=self.name)
            findings.append(Finding("selection-unused", "warning", message))
        values = _fed(options, experiment.estimate(experiment.catches))
        products = {"selection": experiment.selection} if options.use_in_chain else {}
        return Outcome(values, findings, products=products, details=experiment)

    def resample(self, context: Context, options: SelectionOptions, outcome: Outcome) -> dict[str, Floats]:
        experiment: Experiment = outcome.details
        drawn = {name: np.full(context.draw_count, np.nan) for name in outcome.values}
        for index in range(context.draw_count):
            catches = redrawn(experiment.catches, experiment.dispersion, context.rng(index))
            try:
                values = experiment.estimate(catches)
            except CannotEstimate:
                continue
            for name, column in drawn.items():
                column[index] = values[name]
        return drawn


def _fed(options: SelectionOptions, values: Mapping[str, float]) -> dict[str, float]:
    """The lengths at capture, which the chain would take, are kept back unless asked for."""
    return {name: value for name, value in values.items() if options.use_in_chain or name not in QUARTILES}


def corrected_exhibits(context: Context, selection: Selection) -> Iterator[Chart | Table]:
    if not context.has("lfq"):
        return
    caught = recorded_lfq(context)
    met = replace(caught, counts=caught.counts * selection.factors(caught.mids_cm)[:, None])
    caption = _("Each count over its probability of capture, taken as at least {least:g}.").format(
        least=selection.least
    )
    layers = [
        Bars(
            x=caught.mids_cm,
            y=caught.counts.sum(axis=1),
            width=caught.widths_cm,
            label=_("Caught"),
            tone="muted",
        ),
        Line(x=met.mids_cm, y=met.counts.sum(axis=1), label=_("Corrected"), tone="main"),
    ]
    yield Chart(
        name="correction",
        title=_("Lengths before and after correction"),
        caption=" ".join([_("All samples together."), caption]),
        panels=[Panel(layers=layers, x_label=_("Length (cm)"), y_label=_("Fish"), y_range=(0, None))],
    )
    yield length_table(
        "corrected", _("Length table corrected for selection"), caption, met, met.counts.round(2)
    )
