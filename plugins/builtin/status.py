"""The verdict: is there overfishing, and is the stock overfished?"""

from typing import Any

from analyses.status import Judgement
from plugins.analysis import Analysis, Outcome
from plugins.builtin import _comparisons as compare
from plugins.builtin._comparisons import Comparison
from plugins.context import Context
from plugins.findings import Finding
from plugins.formatting import chance, number, percent
from plugins.hookspecs import hookimpl
from plugins.language import _

_UNKNOWN = Judgement("unknown")
# By the answers on overfishing and on being overfished.
_HEADLINES = {
    ("yes", "yes"): _("Fishing is too heavy, and the stock is overfished."),
    ("yes", "no"): _("Fishing is too heavy, but the stock is not overfished."),
    ("yes", "uncertain"): _("Fishing is too heavy, and it is uncertain whether the stock is overfished."),
    ("yes", "unknown"): _("Fishing is too heavy, and it is unknown whether the stock is overfished."),
    ("no", "yes"): _("Fishing is within its target, but the stock is overfished."),
    ("no", "no"): _("Fishing is within its target, and the stock is not overfished."),
    ("no", "uncertain"): _(
        "Fishing is within its target, and it is uncertain whether the stock is overfished."
    ),
    ("no", "unknown"): _("Fishing is within its target, and it is unknown whether the stock is overfished."),
    ("uncertain", "yes"): _("It is uncertain whether fishing is too heavy, and the stock is overfished."),
    ("uncertain", "no"): _("It is uncertain whether fishing is too heavy, and the stock is not overfished."),
    ("uncertain", "uncertain"): _(
        "It is uncertain whether fishing is too heavy, and whether the stock is overfished."
    ),
    ("uncertain", "unknown"): _(
        "It is uncertain whether fishing is too heavy, and it is unknown whether the stock is overfished."
    ),
    ("unknown", "yes"): _("It is unknown whether fishing is too heavy, and the stock is overfished."),
    ("unknown", "no"): _("It is unknown whether fishing is too heavy, and the stock is not overfished."),
    ("unknown", "uncertain"): _(
        "It is unknown whether fishing is too heavy, and it is uncertain whether the stock is overfished."
    ),
    ("unknown", "unknown"): _("The status is unknown: these data cannot carry a verdict."),
}


class Status(Analysis):
    name = "status"
    title = _("Status")
    version = "1.0"
    description = _(
        # Translators: "overfishing" is fishing that is too heavy; "overfished" is a stock that is too small.
        # Keep the two apart wherever they occur.
        "Overfishing is fishing above the stock's target, by default F = M. Overfished is a stock below its "
        "limit: by biomass where catch and effort give a sound fit, and otherwise by spawning potential, as "
        "a proxy. Each answer is yes at a probability of 75% or more, no at 25% or less, uncertain between, "
        "and unknown when the data cannot carry it."
    )
    references = ("Gulland (1971)", "Patterson (1992)")
    uses = (*compare.ESTIMATES, "adequacy")
    makes = ("status",)
    late = True
    position = 10

    def compute(self, context: Context, options: object) -> Outcome:
        blocked = any(finding.blocking for finding in context.findings)
        # What is wrong with the length data says nothing against a fit to catch and effort.
        by_length = None if blocked else compare.fishing(context, "target")
        fishing = by_length or compare.fishing_at_msy(context, "target")
        size = compare.biomass if context.has("b_over_bmsy") or blocked else compare.spawning
        limit, target = size(context, "limit"), size(context, "target")
        overfishing = fishing.judgement if fishing else _UNKNOWN
        overfished = limit.judgement if limit else _UNKNOWN
        answered = [each for each in (overfishing, overfished) if each.answer != "unknown"]
        points_only = any(each.probability is None for each in answered)

        explanation = [_fishing_in_words(fishing, overfishing), _stock_in_words(limit, overfished)]
        if not answered:
            explanation = [finding.message for finding in context.findings if finding.blocking] or [
                _("The analyses that a verdict needs gave no result. The findings say what to collect.")
            ]
        findings = _doubts(context, blocked, fishing, overfishing)
        if points_only:
            message = _("This compares point values, with no intervals, so it does not say how sure it is.")
            findings.append(Finding("point-values-only", "note", message))
            explanation.append(message)
        status = {
            "overfishing": overfishing.answer,
            "p_overfishing": overfishing.probability,
            "overfished": overfished.answer,
            "p_overfished": overfished.probability,
            "overfished_basis": _basis(limit, overfished),
            "point_values_only": points_only,
            "headline": _HEADLINES[overfishing.answer, overfished.answer],
            "explanation": explanation,
            "fishing_ratio": _ratio(fishing, overfishing),
            "stock_ratio": _ratio(target, overfished),
            "indicators": _indicators(context, blocked, [fishing, target, limit]),
        }
        return Outcome(findings=findings, products={"status": status}, published={"status": status})

    def resample(self, context: Context, options: object, outcome: Outcome) -> dict[str, Any]:
        return {}


def _basis(limit: Comparison | None, judgement: Judgement) -> str | None:
    if limit is None or judgement.answer == "unknown":
        return None
    return "spr" if limit.measure == "spr" else "biomass"


def _ratio(comparison: Comparison | None, judgement: Judgement) -> dict[str, float | None] | None:
    return compare.spread(comparison.ratio) if comparison and judgement.answer != "unknown" else None


def _fishing_in_words(fishing: Comparison | None, judgement: Judgement) -> str:
    if fishing is None or judgement.answer == "unknown":
        return _("The data give no rate of fishing to set against the target.")
    ratio = compare.spread(fishing.ratio)
    times, low, high = (number(ratio[key], 2) for key in ("value", "low", "high"))
    if fishing.current.value == 0:
        words = _("Fishing cannot be detected: natural deaths alone could explain the sizes in the catch.")
    elif ratio["low"] is None:
        words = _("Fishing is about {ratio} times the target.").format(ratio=times)
    else:
        words = _("Fishing is about {ratio} times the target (between {low} and {high}).").format(
            ratio=times, low=low, high=high
        )
    if judgement.probability is None:
        return words
    # Translators: {chance} is such as "80%" or "over 99%".
    odds = _("The chance of overfishing is {chance}.").format(chance=chance(judgement.probability))
    return f"{words} {odds}"


def _stock_in_words(limit: Comparison | None, judgement: Judgement) -> str:
    if limit is None or judgement.answer == "unknown":
        return _("The data give no measure of the stock's size.")
    level, least = percent(limit.current.value), percent(limit.reference.value)
    if limit.measure == "spr":
        words = _(
            "At this rate of fishing the stock keeps about {percent} of its unfished spawning, against a "
            "limit of {limit}. That stands in for its size, which lengths cannot measure."
        ).format(percent=level, limit=least)
    else:
        words = _(
            "The stock is about {percent} of the size that gives the most catch, against a limit of {limit}."
        ).format(percent=level, limit=least)
    if judgement.probability is None:
        return words
    # Translators: "it" is the stock. {chance} is such as "80%" or "over 99%".
    odds = _("The chance that it is overfished is {chance}.").format(chance=chance(judgement.probability))
    return f"{words} {odds}"


def _doubts(
    context: Context, blocked: bool, fishing: Comparison | None, judgement: Judgement
) -> list[Finding]:
    """Why overfishing is unknown, where no other analysis will have said."""
    if fishing and judgement.answer == "unknown":
        message = _(
            "Most resamples of the data gave no rate of fishing, so the estimate cannot be relied on. "
            "Measure more fish, above all large ones, in more months."
        )
        return [Finding("draws-failed", "warning", message)]
    if not fishing and not blocked and context.has("f"):
        point = context.stock.reference_points.fishing_target
        needed = "M" if point == "f_over_m" else compare.FISHING_POINTS[point][1]
        message = _(
            "The stock's target needs {estimate}, which could not be estimated. Supply it, or choose another."
        ).format(estimate=needed)
        return [Finding("target-missing", "warning", message)]
    return []


def _indicators(context: Context, blocked: bool, deciding: list[Comparison | None]) -> list[dict[str, Any]]:
    """Every comparison once, those that decide first. Blocked length data gives values but no answers."""
    by_length = [
        compare.fishing(context, "target"),
        compare.fishing(context, "limit"),
        compare.spawning(context, "target"),
        compare.spawning(context, "limit"),
        *compare.other_points(context),
    ]
    unanswered = {"probability": None, "answer": "unknown"} if blocked else {}
    rows: dict[str, dict[str, Any]] = {}
    for comparisons, override in (
        (deciding, {}),
        (by_length, unanswered),
        ([compare.fishing_at_msy(context, "other")], {}),
    ):
        for comparison in comparisons:
            if comparison and comparison.reference.value < float("inf"):
                rows.setdefault(comparison.name, comparison.to_json() | override)
    return sorted(rows.values(), key=lambda row: (row["role"] == "other", row["bad_when"]))


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Status()]
