"""Total mortality from a catch curve that allows for seasonal growth."""

from collections.abc import Iterator, Sequence

import numpy as np

from analyses.arrays import Floats
from analyses.catch_curve import CatchCurve
from analyses.lengths import LengthFrequency
from analyses.total_mortality import without_seasons
from plugins.analysis import Analysis, Outcome
from plugins.builtin._draws import Read
from plugins.builtin._mortality_exhibits import catch_curve_chart
from plugins.builtin._mortality_routine import (
    MortalityRoutine,
    MortalityRoutineOptions,
    curve_of,
    z_quantities,
)
from plugins.context import Context
from plugins.exhibits import Chart
from plugins.findings import Finding
from plugins.hookspecs import hookimpl
from plugins.language import _


class SeasonalCatchCurve(MortalityRoutine):
    name = "seasonal_catch_curve"
    title = _("Seasonal catch curve")
    version = "1.0"
    description = _(
        "When growth slows for a season, fish pile up in a few classes, and the ordinary catch curve "
        "misreads their ages. Here each sample is cut into age groups by the seasonal growth curve on its "
        "own date, before the samples are pooled. With no seasons it is the ordinary catch curve."
    )
    references = ("Pauly (1990)",)
    uses = ("c", "ts")
    provides = z_quantities(name, _("Z from the seasonal catch curve"))
    requirement = _("It needs three or more fully selected age groups whose numbers fall.")
    position = 730

    def counts(self, context: Context) -> Floats:
        return _by_age(context, context.lfq)

    def count_draws(self, context: Context) -> Floats:
        draws = range(context.draw_count)
        return np.array([_by_age(context.at_draw(index), context.resampled_lfq(index)) for index in draws])

    def estimate(
        self, context: Context, options: MortalityRoutineOptions, read: Read, counts: Floats
    ) -> tuple[Floats, CatchCurve]:
        curve = curve_of(context, options, read, counts)
        return curve.z, curve

    def doubts(self, context: Context) -> Iterator[Finding]:
        if not (context.get("c") and context.has("ts")):
            message = _(
                "The growth curve has no seasons, so the seasonal catch curve is the ordinary one. Fit them "
                "with --set elefan.seasonal=true, or supply both c and ts."
            )
            yield Finding("growth-not-seasonal", "warning", message)

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart]:
        return [
            catch_curve_chart(
                context,
                outcome.details,
                _("Catch curve with seasonal growth"),
                _("Each point is an age group."),
            )
        ]


def _by_age(context: Context, lfq: LengthFrequency) -> Floats:
    """The pooled counts. A growth curve that lacks C or ts has no seasons."""
    linf_cm, k, c, ts = (context.get(name, np.nan) for name in ("linf_cm", "k", "c", "ts"))
    return context.products["pooled"](without_seasons(lfq, linf_cm, k, c, ts))


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [SeasonalCatchCurve()]
