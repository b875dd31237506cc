"""Growth by Shepherd's length composition analysis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analyses.arrays import CannotEstimate, Floats
from analyses.elefan.pilot import Pilot
from analyses.elefan.scoring import Curve
from analyses.elefan.search import Bounds
from analyses.shepherd import shepherd_scores
from plugins.analysis import Analysis, Outcome
from plugins.builtin._growth_bounds import BoundOptions, on_bound
from plugins.builtin._growth_routine import GrowthRoutine, RoutineOptions, growth_quantities
from plugins.context import Context
from plugins.exhibits import Chart, Contours, Layer, Line, Panel, Points, Table
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import share

_STEPS = 61  # of the grid, on each side
_BATCH = 500  # draws scored at once


class ShepherdOptions(RoutineOptions, BoundOptions):
    pass


@dataclass(frozen=True, eq=False)
class Grid:
    """`scores` has one row a K and one column an L∞."""

    linfs_cm: Floats
    ks: Floats
    scores: Floats


class Shepherd(GrowthRoutine):
    name = "shepherd"
    title = _("Growth by Shepherd's method")
    version = "1.0"
    description = _(
        "A curve predicts where peaks and troughs should lie, as a smooth wave over the length classes. "
        "Its score is that wave summed over the square roots of the counts. The surface is smoother than "
        "ELEFAN's, with a long ridge on which L∞ is poorly fixed; it does best when L∞ is given."
    )
    references = ("Shepherd (1987)",)
    options = ShepherdOptions
    needs = ("lfq",)
    provides = (
        *growth_quantities(name, _("{symbol} by Shepherd's method"), "linf_cm", "k"),
        share("shepherd_t_anchor", _("Time of year at length zero, by Shepherd's method")),
    )
    position = 630

    def compute(self, context: Context, options: ShepherdOptions) -> Outcome:
        held = self.held(context)
        pilot = Pilot.for_table(context.lfq, *options.ranges(held))
        bounds = Bounds.of(*options.ranges_around(pilot.choose(context.lfq), held))
        linfs, ks = (
            np.geomspace(low, high, _STEPS if high > low else 1)
            for low, high in zip(bounds.low[:2], bounds.high[:2], strict=True)
        )
        (scores,), (anchors,) = shepherd_scores([context.lfq], linfs, ks)
        if not scores.max() > 0:
            raise CannotEstimate(
                "shepherd-no-score", "No class of fish lies below L∞. Check L∞ and its unit."
            )
        row, column = np.unravel_index(scores.argmax(), scores.shape)
        best = Curve(float(linfs[column]), float(ks[row]), float(anchors[row, column]))
        return Outcome(
            self.named(options, best._asdict()) | {"shepherd_t_anchor": best.t_anchor},
            on_bound(self.name, bounds, best, "warning" if options.use_in_chain else "note"),
            details=Grid(linfs, ks, scores / scores.max()),
        )

    def resample(self, context: Context, options: ShepherdOptions, outcome: Outcome) -> Mapping[str, Floats]:
        grid: Grid = outcome.details
        best: list[int] = []
        for first in range(0, context.draw_count, _BATCH):
            tables = [
                context.resampled_lfq(index) for index in range(context.draw_count)[first : first + _BATCH]
            ]
            scores, _anchors = shepherd_scores(tables, grid.linfs_cm, grid.ks)
            best += scores.reshape(len(tables), -1).argmax(axis=1).tolist()
        rows, columns = np.unravel_index(best, grid.scores.shape)
        return self.named(options, {"linf_cm": grid.linfs_cm[columns], "k": grid.ks[rows]})

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        grid: Grid = outcome.details
        row, column = np.unravel_index(grid.scores.argmax(), grid.scores.shape)
        layers: list[Layer] = [
            Line(x=grid.ks, y=grid.scores[:, column], tone="main"),
            Points(x=[grid.ks[row]], y=[1], label=_("Chosen"), tone="second"),
        ]
        panels = [Panel(layers=layers, x_label=_("K (1/year)"), y_label=_("Score, as a share of the best"))]
        if min(grid.scores.shape) > 1:
            layers = [
                Contours(x=grid.linfs_cm, y=grid.ks, z=grid.scores, label=_("Score")),
                Points(x=[grid.linfs_cm[column]], y=[grid.ks[row]], label=_("Chosen"), tone="second"),
            ]
            panels.append(Panel(layers=layers, x_label=_("L∞ (cm)"), y_label=_("K (1/year)")))
        caption = _("The score against K at the chosen L∞, and against both where both were searched.")
        return [Chart(name="scores", title=_("Shepherd's score"), caption=caption, panels=panels)]


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Shepherd()]
