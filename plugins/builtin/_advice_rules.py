"""Advice on sizes and seasons, set against the rules in force."""

import calendar
import math
from collections.abc import Iterable, Iterator

from analyses.indicators import share_above
from plugins.builtin._advice_item import STEADY_RECRUITS, Item, consequences, sentences
from plugins.builtin._draws import caught
from plugins.context import SUPPLIED, Context
from plugins.formatting import listed, number, percent
from plugins.result import bounds

_BROKEN_RULE = 0.1  # share of the catch under the minimum size


def on_minimum_size(context: Context) -> Iterator[Item]:
    if not _has_maturity(context):
        return
    lm_cm, lopt_cm = context["lm_cm"], context.get("lopt_cm")
    in_force = context.stock.rules.minimum_length_cm
    undersized = _share_under(context, in_force) if in_force else None
    title, advised = _size_rule(context, in_force, undersized)
    said = [f"Half of the fish are mature at {number(lm_cm)} cm."]
    if lopt_cm is not None:
        gain = "under heavy fishing, sparing fish up to that size would add to the catch"
        side = gain if lopt_cm > lm_cm else "sparing fish until they mature costs some catch"
        said.append(f"A year class weighs most at {number(lopt_cm)} cm (Lopt), so {side}.")
    if context.has("l50_cm"):
        said.append(f"The gear now takes fish from about {number(context['l50_cm'])} cm.")
    if undersized is not None:
        said.append(f"Of the fish measured, {percent(undersized)} are under the {in_force:g} cm in force.")
    if advised and advised >= context.get("linf_cm", math.inf):
        advised = None
    effect, figures = (
        consequences(context, f"keeping to {advised:g} cm", 1.0, advised) if advised else ("", {})
    )
    kept = "Smaller fish escape or are released alive, which may take a larger mesh."
    yield Item(
        code="minimum-size",
        title=title,
        text=sentences(*said, effect),
        assumptions=[_maturity_basis(context), kept, STEADY_RECRUITS],
        values={
            "advised_cm": advised,
            "lm_cm": lm_cm,
            "lopt_cm": lopt_cm,
            "l50_cm": context.get("l50_cm"),
            "in_force_cm": in_force,
            "share_under_in_force": undersized,
            **figures,
        },
    )


def on_immature_catch(context: Context) -> Iterator[Item]:
    if not (_has_maturity(context) and context.has("immature_share")):
        return
    share, (low, high) = context["immature_share"], bounds(context.estimates["immature_share"])
    between = "" if low is None else f" (between {percent(low)} and {percent(high)})"
    yield Item(
        code="immature-catch",
        title=f"About {percent(share)} of the catch is immature",
        text=f"By number, {percent(share)} of the fish{between} are caught before they can spawn.",
        assumptions=[
            _maturity_basis(context),
            "The fish measured are typical of the catch, discards included.",
        ],
        values={"share": share, "low": low, "high": high},
    )


def on_closed_season(context: Context) -> Item:
    closed, spawning = set(context.stock.rules.closed_months), context.products.get("spawning")
    months, sampled = (set(spawning.months), set(spawning.sampled_months)) if spawning else (set(), set())
    missed, idle, unsampled = months - closed, (closed & sampled) - months, set(range(1, 13)) - sampled
    in_force = f"The closure in force is {_named(closed)}." if closed else "No closure is in force."
    # A closed month that was not sampled may hold spawning, so it stays closed.
    advised = sorted(months | (closed - sampled)) if missed else None
    if not months:
        title = "The spawning season is not known"
        lacking = (
            "The adults examined show no season." if spawning else "Too few adults were staged to find it."
        )
        said = [lacking, in_force, "Record the stage and gonad weight of 30 or more adults every month."]
        assumptions = []
    else:
        action = "Consider closing" if _is_healthy(context) else "Close"
        title = f"{action} the fishery in {_named(advised)}" if advised else "Keep the closed season"
        said = [f"Spawning peaks in {_named(months)}.", in_force]
        if closed:
            said.append(
                f"It misses the spawning in {_named(missed)}." if missed else "It covers the spawning months."
            )
        if idle:
            said.append(f"Few fish spawn in {_named(idle)}.")
        basis = "the share of ripe adults" if spawning and spawning.basis == "stages" else "gonad weight"
        assumptions = [
            f"Spawning is judged by {basis}, and falls in the same months each year.",
            "Fishing stops in the closed months, and does not just move to the open ones.",
        ] + [f"Too few adults were examined in {_named(unsampled)} to tell."] * bool(unsampled)
    values = {
        "advised_months": advised,
        "spawning_months": sorted(months),
        "closed_months": sorted(closed),
        "missed_months": sorted(missed),
    }
    return Item("closed-season", title, sentences(*said), assumptions, values)


def _size_rule(
    context: Context, in_force: float | None, undersized: float | None
) -> tuple[str, float | None]:
    """What to do, and the size to bring in or enforce, if any."""
    lm_cm = context["lm_cm"]
    if in_force and in_force >= lm_cm:
        if (undersized or 0.0) > _BROKEN_RULE:
            return f"Enforce the minimum size of {in_force:g} cm", in_force
        return f"Keep the minimum size of {in_force:g} cm", None
    if context.get("l50_cm", 0.0) >= lm_cm:
        return "Keep to gear that spares young fish", None
    action = "Raise the minimum size to" if in_force else "Set a minimum size of"
    size_cm = _rounded_up(lm_cm)
    tentative = _is_guessed(context) or _is_healthy(context)
    return f"{'Consider a minimum size of' if tentative else action} {size_cm:g} cm", size_cm


def _is_healthy(context: Context) -> bool:
    status = context.products["status"]
    return status["overfishing"] == "no" and status["overfished"] != "yes"


def _is_guessed(context: Context) -> bool:
    return any(finding.code == "maturity-from-lmax" for finding in context.findings)


def _has_maturity(context: Context) -> bool:
    return context.get("lm_cm", math.inf) < context.get("linf_cm", math.inf)


def _maturity_basis(context: Context) -> str:
    if context.source("lm_cm") == SUPPLIED:
        return "The length at maturity was supplied, and holds for this stock."
    if _is_guessed(context):
        return (
            "The length at maturity is a rough guess from the largest fish. Stage fish before making it law."
        )
    return (
        "The length at maturity comes from the staged fish, with resting adults told apart from young ones."
    )


def _rounded_up(length_cm: float) -> float:
    """To two figures, as a rule would be written."""
    step = 10.0 ** (math.floor(math.log10(length_cm)) - 1)
    return round(math.ceil(length_cm / step - 1e-9) * step, 9)


def _share_under(context: Context, length_cm: float) -> float | None:
    return (
        1 - float(share_above(context.lfq.edges_cm, caught(context), length_cm))
        if context.has("lfq")
        else None
    )


def _named(months: Iterable[int]) -> str:
    """Months in words, with runs of three or more as "November–February"."""
    chosen = set(months)
    if len(chosen) == 12:
        return "all months"
    names = []
    for first in sorted(month for month in chosen if (month - 2) % 12 + 1 not in chosen):
        run = [first]
        while run[-1] % 12 + 1 in chosen:
            run.append(run[-1] % 12 + 1)
        words = [calendar.month_name[month] for month in run]
        names += words if len(run) < 3 else [f"{words[0]}–{words[-1]}"]
    return listed(names)
