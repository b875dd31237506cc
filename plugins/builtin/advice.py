"""What to do: the cut in fishing, a minimum size, and a closed season."""

from dataclasses import asdict

from analyses.arrays import Floats
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._advice_fishing import on_fishing
from plugins.builtin._advice_rules import on_closed_season, on_immature_catch, on_minimum_size
from plugins.context import Context
from plugins.hookspecs import hookimpl
from plugins.language import _


class Advice(Analysis):
    name = "advice"
    title = _("Advice")
    version = "1.0"
    description = _(
        "The cut in fishing is the one that reaches the stock's target with sizes as they are. The minimum "
        "size is set against the lengths of maturity and of greatest yield, and the closed season against "
        "the spawning months. Each measure is worked out alone, so together they need less of each. Shoal "
        "never advises more fishing, and gives no advice on an unknown status."
    )
    needs = ("status",)
    late = True
    position = 30

    def compute(self, context: Context, options: Options) -> Outcome:
        if context.products["status"]["overfishing"] == "unknown":
            reason = _("No advice is given while the status is unknown. The findings say what to collect.")
            return Outcome(published={"advice": {"given": False, "reason": reason, "items": []}})
        # Catch and effort may carry a verdict where the lengths cannot.
        by_length = not any(finding.blocking for finding in context.findings)
        items = [on_fishing(context, by_length)]
        if by_length:
            items += [*on_minimum_size(context), *on_immature_catch(context)]
        items.append(on_closed_season(context))
        return Outcome(published={"advice": {"given": True, "reason": "", "items": list(map(asdict, items))}})

    def resample(self, context: Context, options: Options, outcome: Outcome) -> dict[str, Floats]:
        return {}


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Advice()]
