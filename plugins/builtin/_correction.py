"""Corrects the length table for a gear's selection, and gives back the table as it was caught."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analyses.arrays import Floats
from analyses.bootstrap import SurveyBootstrap
from analyses.lengths import LengthFrequency
from plugins.context import Context
from plugins.findings import Finding
from plugins.formatting import percent
from plugins.language import _


@dataclass(frozen=True, eq=False)
class Selection:
    """The product "selection": the probability of capture at any lengths, which first peaks at `peak_cm`."""

    probability: Callable[[Floats], Floats]
    peak_cm: float
    least: float

    def factors(self, lengths_cm: Floats) -> Floats:
        """The fish met for each one caught."""
        return 1 / np.maximum(self.probability(lengths_cm), self.least)


@dataclass(frozen=True, eq=False)
class Correction:
    """The product "correction": the table as caught, and what each class is multiplied by."""

    recorded: LengthFrequency
    factors: Floats

    def apply(self, lfq: LengthFrequency) -> LengthFrequency:
        return replace(lfq, counts=lfq.counts * self.factors[:, None])

    def of_products(self, products: Mapping[str, Any]) -> dict[str, Any]:
        """The products of `lengths`, corrected. Months are weighted, and fish drawn, as they were caught."""

        def pooled(lfq: LengthFrequency) -> Floats:
            return products["pooled"](replace(lfq, counts=lfq.counts / self.factors[:, None])) * self.factors

        bootstrap = CorrectedBootstrap(products["bootstrap"], self)
        return {
            "lfq": self.apply(self.recorded),
            "pooled": pooled,
            "bootstrap": bootstrap,
            "correction": self,
        }


@dataclass(frozen=True, eq=False)
class CorrectedBootstrap:
    drawn: SurveyBootstrap
    correction: Correction

    def table(self, index: int) -> LengthFrequency:
        return self.correction.apply(self.drawn.table(index))


def correct(context: Context, lfq: LengthFrequency) -> tuple[Correction, list[Finding]]:
    """The factors keep the number of fish, so that no analysis takes the sample for a larger one.

    The integrated fit models the small fish that escape, so for it only the large ones are put back.
    """
    selection: Selection = context.products["selection"]
    integrated, fish = context.method == "integrated", lfq.counts.sum(axis=1)
    lengths = np.maximum(lfq.mids_cm, selection.peak_cm) if integrated else lfq.mids_cm
    factors = selection.factors(lengths)
    message = _("Growth and mortality are fitted to lengths corrected for the gear's selection.")
    if integrated:
        message += " " + _(
            "Small fish stay as caught, since the integrated fit allows for those that escape."
        )
    findings = [Finding("lengths-corrected", "note", message)]
    beyond = (lfq.mids_cm > selection.peak_cm) & (selection.probability(lfq.mids_cm) < selection.least)
    if fish[beyond].any():
        message = _(
            "From {length:g} cm up, the gear takes under {share} of the fish that it meets, too few to "
            "correct in full. Their absence still reads as mortality: end the catch curve below that length, "
            "or add a larger mesh."
        ).format(length=lfq.edges_cm[:-1][beyond][0], share=percent(selection.least))
        findings.append(Finding("correction-partial", "warning", message))
    return Correction(lfq, factors * fish.sum() / (fish @ factors)), findings


def recorded_lfq(context: Context) -> LengthFrequency:
    return context.products["correction"].recorded if context.has("correction") else context.lfq


def as_caught(context: Context, counts: Floats) -> Floats:
    """Pooled counts with any correction undone, for the analyses that describe the catch itself."""
    return counts / context.products["correction"].factors if context.has("correction") else counts
