"""The spawning potential ratio, and the fishing that leaves 40% and 20% of it."""

from collections.abc import Sequence

import numpy as np

from analyses.arrays import Floats
from analyses.per_recruit import Cohort, f_at_spr, or_highest_f
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._draws import Read, band, floats, points
from plugins.builtin._life import QUARTILES, require_below_linf, spawning_cohort
from plugins.context import Context
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Rule
from plugins.findings import Finding
from plugins.formatting import percent
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import standard

_LEVELS = {"f_spr40": 0.4, "f_spr20": 0.2}


class SpawningPotential(Analysis):
    name = "spr"
    title = _("Spawning potential")
    version = "1.0"
    description = _(
        "The spawning potential ratio is the mature biomass that a cohort builds under the present fishing, "
        "as a share of that without fishing. It uses the ogives of capture and maturity, and the cube of "
        "length where no fish were weighed. It is the long-run result of this fishing, and only a proxy for "
        "the stock's present size."
    )
    needs = ("linf_cm", "k", "m", "l50_cm", "lm_cm")
    uses = (*QUARTILES, "f", "b", "lm95_cm")
    provides = standard("spr", *_LEVELS)
    position = 420

    def compute(self, context: Context, options: Options) -> Outcome:
        require_below_linf(context, "lm_cm")
        require_below_linf(context, "l50_cm")
        read = points(context)
        values = floats(_estimates(read, spawning_cohort(read)))
        findings = []
        if unreached := [level for name, level in _LEVELS.items() if np.isnan(values[name])]:
            message = _(
                "No rate of fishing takes spawning potential down to {percent}, as the fish spawn well "
                "before the gear takes them. That holds only while small fish are spared."
            ).format(percent=percent(max(unreached)))
            findings.append(Finding("spr-level-not-reached", "note", message))
        return Outcome(values, findings)

    def resample(self, context: Context, options: Options, outcome: Outcome) -> dict[str, Floats]:
        life = spawning_cohort(context.draws)
        drawn = _estimates(context.draws, life)
        return drawn | {name: or_highest_f(life, drawn[name]) for name in _LEVELS}

    def present(self, context: Context, options: Options, outcome: Outcome) -> Sequence[Chart]:
        limits, m = context.stock.reference_points, context["m"]
        highest = 1.3 * max(2 * m, context.get("f", 0.0), min(context.get("f_spr20", 0.0), 5 * m))
        rates = np.linspace(0, highest, 40)
        target = _("Target, {percent}").format(percent=percent(limits.spr_target))
        limit = _("Limit, {percent}").format(percent=percent(limits.spr_limit))
        layers: list[Layer] = [
            *band(rates, spawning_cohort(context.draws).spr(rates[:, None]).T),
            Line(x=rates, y=spawning_cohort(points(context)).spr(rates), tone="main"),
            Rule(y=limits.spr_target, label=target, tone="good"),
            Rule(y=limits.spr_limit, label=limit, tone="bad"),
        ]
        if context.has("f") and context.has("spr"):
            now = _("Now, {percent}").format(percent=percent(context["spr"]))
            layers.append(Points(x=[context["f"]], y=[context["spr"]], label=now, tone="main"))
        panel = Panel(
            layers=layers, x_label=_("Fishing mortality, F (1/year)"), y_label=_("SPR"), y_range=(0, 1)
        )
        caption = _("The share of unfished spawning that is left in the long run, at each rate of fishing.")
        return [Chart(name="curve", title=_("Spawning potential ratio"), caption=caption, panels=[panel])]


def _estimates(read: Read, life: Cohort) -> dict[str, Floats]:
    return {"spr": life.spr(read("f"))} | {name: f_at_spr(life, level) for name, level in _LEVELS.items()}


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [SpawningPotential()]
