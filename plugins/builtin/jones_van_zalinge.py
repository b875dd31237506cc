"""Total mortality from the cumulated catch curve."""

from collections.abc import Sequence

from analyses.arrays import Floats
from analyses.total_mortality import CumulatedCatch, jones_van_zalinge
from plugins.analysis import Analysis, Outcome
from plugins.builtin._draws import Read
from plugins.builtin._mortality_exhibits import class_points
from plugins.builtin._mortality_routine import (
    MortalityRoutine,
    MortalityRoutineOptions,
    curve_of,
    z_quantities,
)
from plugins.context import Context
from plugins.exhibits import Chart, Line, Panel
from plugins.formatting import number
from plugins.hookspecs import hookimpl
from plugins.language import _


class JonesVanZalinge(MortalityRoutine):
    name = "jones_van_zalinge"
    title = _("Z by Jones and van Zalinge")
    version = "1.0"
    description = _(
        "In a steady stock, the logarithm of the catch above a length L rises in a straight line with "
        "ln(L∞ − L), and the slope is Z/K. Cumulated points always look straight, so the interval comes "
        "from resampling the fish and not from the line."
    )
    references = (
        "Jones and van Zalinge (1981)",
        "Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",
    )
    provides = z_quantities(name, _("Z by Jones–van Zalinge"))
    requirement = _("It needs three or more fully selected classes below L∞.")
    position = 720

    def estimate(
        self, context: Context, options: MortalityRoutineOptions, read: Read, counts: Floats
    ) -> tuple[Floats, CumulatedCatch]:
        chosen = curve_of(context, options, read, counts).used
        plot = jones_van_zalinge(context.lfq.edges_cm, counts, read("linf_cm"), chosen)
        return plot.z_over_k * read("k"), plot

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart]:
        plot: CumulatedCatch = outcome.details
        ends, z = plot.log_room[plot.used][[0, -1]], number(context[f"z_{self.name}"])
        layers = [
            Line(
                x=ends,
                y=plot.line.intercept + plot.line.slope * ends,
                label=_("Z = {z} a year").format(z=z),
                tone="main",
            ),
            *class_points(context, plot.log_room, plot.log_catch, plot.used),
        ]
        return [
            Chart(
                name="plot",
                title=_("Cumulated catch curve"),
                caption=_(
                    "Each point is a class's lower limit, with the small fish on the right. The slope is "
                    "Z/K = {z_over_k}."
                ).format(z_over_k=number(float(plot.z_over_k))),
                panels=[Panel(layers=layers, x_label="ln(L∞ − L)", y_label=_("ln(fish above L)"))],
                pick_options=["first_length_cm", "last_length_cm"],
            )
        ]


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [JonesVanZalinge()]
