"""Total mortality from the mean length of the fully selected fish."""

from collections.abc import Sequence

import numpy as np
from pydantic import Field

from analyses.arrays import Floats
from analyses.total_mortality import MeanLength, ault_ehrhardt, beverton_holt, mean_length, steady_shares
from plugins.analysis import Analysis, Outcome
from plugins.builtin._draws import Read, pooled
from plugins.builtin._mortality_routine import (
    MortalityRoutine,
    MortalityRoutineOptions,
    curve_of,
    z_quantities,
)
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Layer, Line, Panel, Rule
from plugins.formatting import number
from plugins.hookspecs import hookimpl
from plugins.language import _


class MeanLengthOptions(MortalityRoutineOptions):
    last_length_cm: float | None = Field(
        None,
        gt=0,
        title=_("Last length (cm)"),
        description=_("Classes with a midpoint above this are left out. Empty takes all of the large fish."),
    )


class MeanLengthRoutine(MortalityRoutine):
    version = "1.0"
    options = MeanLengthOptions

    def formula(self, lengths: MeanLength, linf_cm: Floats, k: Floats) -> Floats:
        raise NotImplementedError

    def estimate(
        self, context: Context, options: MeanLengthOptions, read: Read, counts: Floats
    ) -> tuple[Floats, MeanLength]:
        mids = context.lfq.mids_cm
        chosen = np.logical_or.accumulate(curve_of(context, options, read, counts).used, axis=-1)
        chosen &= mids <= (options.last_length_cm or np.inf) + 1e-6
        lengths = mean_length(context.lfq.edges_cm, counts, chosen)
        return self.formula(lengths, read("linf_cm"), read("k")), lengths

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart]:
        lengths: MeanLength = outcome.details
        lfq, counts, z = context.lfq, pooled(context), context[f"z_{self.name}"]
        lower, mean, upper = map(float, (lengths.lower_cm, lengths.mean_cm, lengths.upper_cm))
        used = (lfq.mids_cm > lower) & (lfq.mids_cm < upper)
        shares = steady_shares(
            np.append(lfq.edges_cm[:-1][used], upper), context["linf_cm"], z / context["k"]
        )
        layers: list[Layer] = [
            Bars(x=lfq.mids_cm[rows], y=counts[rows], width=lfq.widths_cm[rows], label=label, tone=tone)
            for rows, label, tone in ((used, _("Used"), "main"), (~used, _("Not used"), "muted"))
            if rows.any()
        ]
        layers += [
            Line(x=lfq.mids_cm[used], y=shares * counts[used].sum(), label=f"Z = {number(z)}", tone="second"),
            Rule(x=mean, label=_("Mean, {mean} cm").format(mean=number(mean)), tone="caution"),
        ]
        return [
            Chart(
                name="lengths",
                title=_("The fish behind the mean length"),
                caption=_(
                    "Fish from L′ = {lower:g} cm to {upper:g} cm average {mean} cm, which gives Z = {z} a "
                    "year. The line, a steady stock with that Z, should follow the bars."
                ).format(lower=lower, upper=upper, mean=number(mean), z=number(z)),
                panels=[Panel(layers=layers, x_label=_("Length (cm)"), y_label=_("Fish, pooled"))],
            )
        ]


class BevertonHolt(MeanLengthRoutine):
    name = "beverton_holt"
    title = _("Z by Beverton and Holt")
    description = _(
        "The heavier the mortality, the nearer the mean length L̄ of the fully selected fish lies to the "
        "least of them, L′: Z = K·(L∞ − L̄)/(L̄ − L′). It assumes a steady stock, and runs high if the "
        "largest fish are not caught."
    )
    references = ("Beverton and Holt (1956)", "Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1")
    provides = z_quantities(name, _("Z by Beverton–Holt"))
    requirement = _("It needs fully selected fish whose mean length is below L∞.")
    position = 700

    def formula(self, lengths: MeanLength, linf_cm: Floats, k: Floats) -> Floats:
        return beverton_holt(lengths, linf_cm, k)


class AultEhrhardt(MeanLengthRoutine):
    name = "ault_ehrhardt"
    title = _("Z by Ault and Ehrhardt")
    description = _(
        "Beverton and Holt's equation takes fish to be caught at any age. This one stops at the largest "
        "length seen, which suits short-lived fish and those that leave the grounds as they grow."
    )
    references = ("Ehrhardt and Ault (1992)",)
    provides = z_quantities(name, _("Z by Ault–Ehrhardt"))
    requirement = _("It needs fully selected fish whose numbers fall with age.")
    position = 710

    def formula(self, lengths: MeanLength, linf_cm: Floats, k: Floats) -> Floats:
        return ault_ehrhardt(lengths, linf_cm, k)


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [BevertonHolt(), AultEhrhardt()]
