"""The largest length to expect, by the theory of extreme values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from pydantic import Field

from analyses.arrays import Floats
from analyses.extremes import Gumbel, fit_gumbel, reduced_variates
from plugins.analysis import Analysis, Outcome
from plugins.builtin._draws import band, floats
from plugins.builtin._growth_routine import GrowthRoutine, RoutineOptions, growth_quantities
from plugins.context import Context
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Table
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import length

_LMAX_OVER_LINF = 0.95  # Taylor (1958)


class MaximumLengthOptions(RoutineOptions):
    months: int | None = Field(
        None,
        ge=1,
        le=1200,
        title=_("Months of sampling"),
        description=_("The largest fish is predicted for this many months. Empty is the months sampled."),
    )


@dataclass(frozen=True, eq=False)
class Extremes:
    largest_cm: Floats
    fit: Gumbel


class MaximumLength(GrowthRoutine):
    name = "maximum_length"
    title = _("Maximum length from extreme values")
    version = "1.0"
    description = _(
        "The largest fish of each month is taken to follow Gumbel's distribution, which then gives the "
        "largest to expect over all the months. It leans less on one fish than the largest seen does. "
        "Dividing by 0.95 gives a rough L∞, which is too low where fishing leaves no old fish."
    )
    references = ("Formacion, Rongo and Sambilay (1991)",)
    options = MaximumLengthOptions
    needs = ("lfq",)
    feeds = ("linf_cm",)
    provides = (
        length("maximum_length_cm", _("Expected largest fish")),
        *growth_quantities(name, _("{symbol} by extreme values"), *feeds),
    )
    position = 610

    def compute(self, context: Context, options: MaximumLengthOptions) -> Outcome:
        fish = context.snapshot.fish[context.snapshot.fish["count"] > 0]
        largest = np.sort(fish.groupby(fish["date"].dt.to_period("M"))["length_cm"].max().to_numpy())
        fit = fit_gumbel(largest)
        return Outcome(floats(self._estimates(options, fit)), details=Extremes(largest, fit))

    def resample(
        self, context: Context, options: MaximumLengthOptions, outcome: Outcome
    ) -> Mapping[str, Floats]:
        return self._estimates(options, outcome.details.fit.draws(context.rng(), context.draw_count))

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        extremes: Extremes = outcome.details
        fit, variates = extremes.fit, reduced_variates(extremes.fit.samples)
        layers: list[Layer] = []
        if context.draw_count:
            drawn = fit.draws(context.rng(), context.draw_count)
            layers += band(variates, drawn.mode_cm[:, None] + drawn.scale_cm[:, None] * variates)
        layers += [
            Line(x=variates, y=fit.mode_cm + fit.scale_cm * variates, label=_("Fitted"), tone="main"),
            Points(x=variates, y=extremes.largest_cm, label=_("Largest fish of a month"), tone="second"),
        ]
        return [
            Chart(
                name="gumbel",
                title=_("Each month's largest fish, in rank"),
                caption=_("The points should lie along the line. Check the record of one far above it."),
                panels=[Panel(layers=layers, x_label="−ln(−ln P)", y_label=_("Length (cm)"))],
            )
        ]

    def _estimates(self, options: MaximumLengthOptions, fit: Gumbel) -> dict[str, Floats]:
        largest_cm = fit.expected_largest(options.months or fit.samples)
        largest_cm = np.where(largest_cm > 0, largest_cm, np.nan)
        return {"maximum_length_cm": largest_cm} | self.named(
            options, {"linf_cm": largest_cm / _LMAX_OVER_LINF}
        )


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [MaximumLength()]
