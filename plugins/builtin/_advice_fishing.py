"""Advice on the amount of fishing."""

import numpy as np

from analyses.arrays import Floats
from analyses.per_recruit import f_at_spr
from analyses.status import FIRM_PROBABILITY
from plugins.builtin import _comparisons as compare
from plugins.builtin._advice_item import STEADY_RECRUITS, Item, consequences, sentences
from plugins.builtin._draws import Read, point_values, points
from plugins.builtin._life import can_project, spawning_cohort
from plugins.context import SUPPLIED, Context, Estimate
from plugins.formatting import number, percent
from plugins.language import _
from plugins.result import bounds

_LEAST_CUT = 0.005  # a smaller one would print as 0%


def on_fishing(context: Context, by_length: bool) -> Item:
    """Advises the cut to the fishing target, or that to the spawning target if the stock is overfished
    and that is deeper."""
    status = context.products["status"]
    target = compare.fishing(context, "target") if by_length else None
    cut = _cut(context, by_length=target is not None)
    low, high = bounds(cut)
    to_spawning = _cut_to_spawning_target(context) if target else None
    rebuilding = status["overfished"] == "yes" and status["overfished_basis"] == "spr"
    advised = max(0.0 if status["overfishing"] == "no" else cut.value, (to_spawning or 0.0) * rebuilding)
    advised = advised if advised >= _LEAST_CUT else 0.0
    safer = None if low is None or cut.draws is None else float(np.nanquantile(cut.draws, FIRM_PROBABILITY))

    label = target.reference_label if target else compare.FMSY
    said = [_against_target(status["overfishing"], cut.value, label)]
    if safer is not None and safer >= _LEAST_CUT:
        said.append(
            _(
                # Translators: "this" is reaching the fishing target. The fields are percentages.
                "The cut that this takes lies between {low} and {high}; one of {safer_cut} has three chances "
                "in four of being enough."
            ).format(low=percent(low), high=percent(high), safer_cut=percent(safer))
        )
    if to_spawning is not None and to_spawning >= max(advised, _LEAST_CUT):
        level = percent(context.stock.reference_points.spr_target)
        spawning = _("A cut of {cut} brings spawning potential up to its target of {target}.").format(
            cut=percent(to_spawning), target=level
        )
        said.insert(0 if advised == to_spawning else len(said), spawning)
    elif status["overfished"] == "yes" and to_spawning is None:
        said.append(_("The stock is overfished, and will rebuild faster with fishing below its target."))
    effect, figures = consequences(context, cut=advised) if advised and target else ("", {})
    firm = status["overfishing"] == "yes" or rebuilding
    return Item(
        code="fishing",
        title=_title(advised, firm, for_spawning=advised == to_spawning),
        text=sentences(*said, effect),
        assumptions=_assumptions(context, by_length=target is not None),
        values={
            "advised_cut": advised,
            "cut": cut.value,
            "cut_low": low,
            "cut_high": high,
            "cut_three_in_four": safer,
            "cut_to_spr_target": to_spawning,
            **figures,
        },
    )


def _title(advised: float, firm: bool, for_spawning: bool) -> str:
    if not advised:
        # Translators: "fishing" is the amount of fishing (the effort), not the catch.
        return _("Do not let fishing grow")
    if firm and for_spawning:
        title = _("Cut fishing by about {percent}, to rebuild spawning")
    elif firm:
        title = _("Cut fishing by about {percent}")
    elif for_spawning:
        title = _("Consider cutting fishing by about {percent}, to rebuild spawning")
    else:
        title = _("Consider cutting fishing by about {percent}")
    return title.format(percent=percent(advised))


def _against_target(answer: str, cut: float, target: str) -> str:
    if answer == "no":
        return _(
            # Translators: {target} names a reference point, such as "F0.1".
            "Fishing is within its target ({target}). These data are too rough to justify more of it."
        ).format(target=target)
    if cut < _LEAST_CUT:
        return _(
            "The best estimate has fishing within its target ({target}), but it may well be above."
        ).format(target=target)
    doubt = _("It is not certain that fishing is too heavy.") if answer == "uncertain" else ""
    needed = _("By the best estimate, {percent} less fishing reaches the fishing target ({target}).").format(
        percent=percent(cut), target=target
    )
    return sentences(doubt, needed)


def _cut(context: Context, by_length: bool) -> Estimate:
    def at(read: Read) -> Floats:
        excess = read("f") / _target_f(context, read) if by_length else read("f_over_fmsy")
        return 1 - 1 / np.maximum(excess, 1.0)

    return Estimate(
        float(at(points(context))), context.analysis, at(context.draws) if context.draw_count else None
    )


def _target_f(context: Context, read: Read) -> Floats:
    """The target as an F, since effort moves F, not E, in proportion. Infinite if it is never reached."""
    references = context.stock.reference_points
    if references.fishing_target == "f_over_m":
        return references.target_f_over_m * read("m")
    point = read(references.fishing_target, np.inf)
    return read("m") * point / (1 - point) if references.fishing_target.startswith("e_") else point


def _cut_to_spawning_target(context: Context) -> float | None:
    if context.source("spr") in (None, SUPPLIED) or not can_project(point_values(context)):
        return None
    f = f_at_spr(spawning_cohort(points(context)), context.stock.reference_points.spr_target)
    return float(np.fmax(1 - f / context["f"], 0.0))


def _assumptions(context: Context, by_length: bool) -> list[str]:
    proportion = _("Fishing deaths fall in proportion to effort, and the sizes caught stay the same.")
    if not by_length:
        return [proportion, _("Catch per unit of effort has followed the size of the stock.")]
    said = [proportion, _("Fishing has been steady for a generation, and the gear takes the largest fish.")]
    if m := context.estimates.get("m"):
        said.append(_natural_mortality(m))
    return [*said, STEADY_RECRUITS]


def _natural_mortality(m: Estimate) -> str:
    low, high = bounds(m)
    if low is None:
        return _("Natural mortality is {m} a year, taken as exact. A higher one needs less of a cut.").format(
            m=number(m.value, 2)
        )
    return _(
        "Natural mortality is {m} a year, and may lie between {low} and {high}. A higher one needs less of a "
        "cut."
    ).format(m=number(m.value, 2), low=number(low, 2), high=number(high, 2))
