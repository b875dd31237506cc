"""L∞ and Z/K from the pooled lengths alone."""

from collections.abc import Mapping, Sequence

import numpy as np
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.powell_wetherall import PowellWetherall, powell_wetherall
from plugins.analysis import Analysis, Outcome
from plugins.builtin._draws import floats, pooled, pooled_draws
from plugins.builtin._growth_routine import GrowthRoutine, RoutineOptions, growth_quantities
from plugins.context import Context
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Table
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import Quantity


class PowellWetherallOptions(RoutineOptions):
    first_length_cm: float | None = Field(
        None,
        gt=0,
        title=_("First length (cm)"),
        description=_("The midpoint of the first fully caught class. Empty is one past the fullest."),
    )
    last_length_cm: float | None = Field(
        None,
        gt=0,
        title=_("Last length (cm)"),
        description=_("The midpoint of the last class used. Empty is the last with ten fish in or above it."),
    )


class PowellWetherallPlot(GrowthRoutine):
    name = "powell_wetherall"
    title = _("Powell–Wetherall plot")
    version = "1.0"
    description = _(
        "In a steady stock, the mean length of the fish above a cut-off L′ exceeds it by an amount that "
        "falls in a straight line to zero at L∞, with a slope set by Z/K. It needs no peaks. Where fish "
        "differ in their own L∞, both estimates run high."
    )
    references = ("Wetherall et al. (1987)", "Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1")
    options = PowellWetherallOptions
    needs = ("lfq", "pooled")
    feeds = ("linf_cm",)
    provides = (
        *growth_quantities(name, _("{symbol} by Powell–Wetherall"), *feeds),
        Quantity("powell_wetherall_z_over_k", _("Z/K by Powell–Wetherall")),
    )
    position = 600

    def compute(self, context: Context, options: PowellWetherallOptions) -> Outcome:
        plot = _plot(context, options, pooled(context))
        if np.isnan(plot.linf_cm):
            raise CannotEstimate(
                "powell-wetherall-no-line",
                "It needs three or more classes over which the mean excess length falls. Choose them with "
                "powell_wetherall.first_length_cm and last_length_cm, or measure more large fish.",
            )
        return Outcome(floats(self._estimates(options, plot)), details=plot)

    def resample(
        self, context: Context, options: PowellWetherallOptions, outcome: Outcome
    ) -> Mapping[str, Floats]:
        return self._estimates(options, _plot(context, options, pooled_draws(context)))

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        plot: PowellWetherall = outcome.details
        cutoffs, mids = context.lfq.edges_cm[:-1], context.lfq.mids_cm
        ends = np.array([cutoffs[plot.used][0], plot.linf_cm])
        left_out = ~plot.used & np.isfinite(plot.excess_cm)
        layers: list[Layer] = [
            Points(
                x=cutoffs[rows],
                y=plot.excess_cm[rows],
                picks=mids[rows],
                label=label,
                tone="main",
                hollow=hollow,
            )
            for rows, label, hollow in ((plot.used, _("Used"), False), (left_out, _("Left out"), True))
        ]
        layers.append(
            Line(x=ends, y=plot.line.intercept + plot.line.slope * ends, label=_("Fitted"), tone="second")
        )
        panel = Panel(
            layers=layers, x_label=_("Cut-off L′ (cm)"), y_label=_("Mean length − L′ (cm)"), y_range=(0, None)
        )
        return [
            Chart(
                name="plot",
                title=_("Mean length above each cut-off"),
                caption=_("The line meets the axis at L∞. The points used should be straight."),
                panels=[panel],
                pick_options=["first_length_cm", "last_length_cm"],
            )
        ]

    def _estimates(self, options: RoutineOptions, plot: PowellWetherall) -> dict[str, Floats]:
        return self.named(options, {"linf_cm": plot.linf_cm}) | {"powell_wetherall_z_over_k": plot.z_over_k}


def _plot(context: Context, options: PowellWetherallOptions, counts: Floats) -> PowellWetherall:
    return powell_wetherall(context.lfq.edges_cm, counts, options.first_length_cm, options.last_length_cm)


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [PowellWetherallPlot()]
