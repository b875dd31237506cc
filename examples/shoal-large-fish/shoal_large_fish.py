"""A Shoal plugin: the share of large fish in the catch."""

import numpy as np
from pydantic import Field

from analyses.arrays import Floats
from analyses.lengths import LengthFrequency
from plugins.analysis import Analysis, Options, Outcome
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Panel, Rule
from plugins.findings import Finding
from plugins.hookspecs import hookimpl
from plugins.quantities import share


def share_above(lfq: LengthFrequency, length_cm: float) -> float:
    """The share of fish above a length, taking them as spread evenly within each class."""
    below = np.concatenate([[0], lfq.pooled().cumsum()])
    return float(1 - np.interp(length_cm, lfq.edges_cm, below / below[-1]))


class LargeFishOptions(Options):
    fraction: float = Field(0.7, gt=0, lt=1, title="Large from", description="As a share of L∞.")


class LargeFish(Analysis):
    name = "large_fish"
    title = "Large fish in the catch"
    version = "1.0"
    description = "The share of the catch, by number, that is longer than a set fraction of L∞."
    options = LargeFishOptions
    needs = ("lfq", "linf_cm")
    provides = (share("large_share", "Share of large fish"),)

    def compute(self, context: Context, options: LargeFishOptions) -> Outcome:
        large_cm = options.fraction * context["linf_cm"]
        value = share_above(context.lfq, large_cm)
        message = f"No fish is over {large_cm:.0f} cm. Look for large fish with other gears."
        findings = [] if value else [Finding("large-fish-absent", "note", message)]
        return Outcome({"large_share": value}, findings, details=large_cm)

    def resample(self, context: Context, options: LargeFishOptions, outcome: Outcome) -> dict[str, Floats]:
        limits_cm = options.fraction * context.draws("linf_cm")
        shares = [share_above(context.resampled_lfq(draw), cm) for draw, cm in enumerate(limits_cm)]
        return {"large_share": np.array(shares)}

    def present(self, context: Context, options: LargeFishOptions, outcome: Outcome) -> list[Chart]:
        lfq = context.lfq
        bars = Bars(x=lfq.mids_cm, y=lfq.pooled(), width=lfq.widths_cm)
        limit = Rule(x=outcome.details, label="Large from here")
        panel = Panel(layers=[bars, limit], x_label="Length (cm)", y_label="Fish")
        return [Chart(name="lengths", title="Where the large fish begin", panels=[panel])]


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [LargeFish()]
