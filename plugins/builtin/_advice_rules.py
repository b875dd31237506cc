"""Advice on sizes and seasons, set against the rules in force."""

import math
from collections.abc import Iterable, Iterator

from analyses.indicators import share_above
from plugins.builtin._advice_item import STEADY_RECRUITS, Item, consequences, sentences
from plugins.builtin._draws import caught
from plugins.context import SUPPLIED, Context
from plugins.formatting import listed, month_name, number, percent
from plugins.language import _
from plugins.result import bounds

_BROKEN_RULE = 0.1  # share of the catch under the minimum size


def on_minimum_size(context: Context) -> Iterator[Item]:
    if not _has_maturity(context):
        return
    lm_cm, lopt_cm = context["lm_cm"], context.get("lopt_cm")
    in_force = context.stock.rules.minimum_length_cm
    undersized = _share_under(context, in_force) if in_force else None
    title, advised = _size_rule(context, in_force, undersized)
    said = [_("Half of the fish are mature at {length} cm.").format(length=number(lm_cm))]
    if lopt_cm is not None:
        said.append(_best_size(lopt_cm, lm_cm))
    if context.has("l50_cm"):
        said.append(
            _("The gear now takes fish from about {length} cm.").format(length=number(context["l50_cm"]))
        )
    if undersized is not None:
        said.append(
            _("Of the fish measured, {percent} are under the {size:g} cm in force.").format(
                percent=percent(undersized), size=in_force
            )
        )
    if advised and advised >= context.get("linf_cm", math.inf):
        advised = None
    effect, figures = consequences(context, minimum_cm=advised) if advised else ("", {})
    kept = _("Smaller fish escape or are released alive, which may take a larger mesh.")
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
    if low is None:
        text = _("By number, {percent} of the fish are caught before they can spawn.").format(
            percent=percent(share)
        )
    else:
        text = _(
            "By number, {percent} of the fish (between {low} and {high}) are caught before they can spawn."
        ).format(percent=percent(share), low=percent(low), high=percent(high))
    yield Item(
        code="immature-catch",
        title=_("About {percent} of the catch is immature").format(percent=percent(share)),
        text=text,
        assumptions=[
            _maturity_basis(context),
            _("The fish measured are typical of the catch, discards included."),
        ],
        values={"share": share, "low": low, "high": high},
    )


def on_closed_season(context: Context) -> Item:
    closed, spawning = set(context.stock.rules.closed_months), context.products.get("spawning")
    months, sampled = (set(spawning.months), set(spawning.sampled_months)) if spawning else (set(), set())
    missed, idle, unsampled = months - closed, (closed & sampled) - months, set(range(1, 13)) - sampled
    in_force = (
        _("The closure in force is {months}.").format(months=_named(closed))
        if closed
        else _("No closure is in force.")
    )
    # A closed month that was not sampled may hold spawning, so it stays closed.
    advised = sorted(months | (closed - sampled)) if missed else None
    if not months:
        title = _("The spawning season is not known")
        lacking = (
            _("The adults examined show no season.")
            if spawning
            # Translators: "it" is the spawning season. To stage a fish is to record its maturity stage.
            else _("Too few adults were staged to find it.")
        )
        said = [lacking, in_force, _("Record the stage and gonad weight of 30 or more adults every month.")]
        assumptions = []
    else:
        title = _season_rule(context, advised)
        said = [_("Spawning peaks in {months}.").format(months=_named(months)), in_force]
        if closed and missed:
            # Translators: "It" is the closure in force.
            said.append(_("It misses the spawning in {months}.").format(months=_named(missed)))
        elif closed:
            # Translators: "It" is the closure in force.
            said.append(_("It covers the spawning months."))
        if idle:
            said.append(_("Few fish spawn in {months}.").format(months=_named(idle)))
        assumptions = [
            _("Spawning is judged by the share of ripe adults, and falls in the same months each year.")
            if spawning and spawning.basis == "stages"
            else _("Spawning is judged by gonad weight, and falls in the same months each year."),
            _("Fishing stops in the closed months, and does not just move to the open ones."),
        ]
        if unsampled:
            assumptions.append(
                _("Too few adults were examined in {months} to tell.").format(months=_named(unsampled))
            )
    values = {
        "advised_months": advised,
        "spawning_months": sorted(months),
        "closed_months": sorted(closed),
        "missed_months": sorted(missed),
    }
    return Item("closed-season", title, sentences(*said), assumptions, values)


def _season_rule(context: Context, advised: list[int] | None) -> str:
    if not advised:
        return _("Keep the closed season")
    if _is_healthy(context):
        return _("Consider closing the fishery in {months}").format(months=_named(advised))
    # Translators: {months} is such as "June", "June and July" or "November–February".
    return _("Close the fishery in {months}").format(months=_named(advised))


def _best_size(lopt_cm: float, lm_cm: float) -> str:
    if lopt_cm > lm_cm:
        return _(
            "A year class weighs most at {length} cm (Lopt), so under heavy fishing, sparing fish up to that "
            "size would add to the catch."
        ).format(length=number(lopt_cm))
    return _(
        "A year class weighs most at {length} cm (Lopt), so sparing fish until they mature costs some catch."
    ).format(length=number(lopt_cm))


def _size_rule(
    context: Context, in_force: float | None, undersized: float | None
) -> tuple[str, float | None]:
    """What to do, and the size to bring in or enforce, if any."""
    lm_cm = context["lm_cm"]
    if in_force and in_force >= lm_cm:
        if (undersized or 0.0) > _BROKEN_RULE:
            return _("Enforce the minimum size of {size:g} cm").format(size=in_force), in_force
        return _("Keep the minimum size of {size:g} cm").format(size=in_force), None
    if context.get("l50_cm", 0.0) >= lm_cm:
        return _("Keep to gear that spares young fish"), None
    size_cm = _rounded_up(lm_cm)
    if _is_guessed(context) or _is_healthy(context):
        return _("Consider a minimum size of {size:g} cm").format(size=size_cm), size_cm
    if in_force:
        return _("Raise the minimum size to {size:g} cm").format(size=size_cm), size_cm
    return _("Set a minimum size of {size:g} cm").format(size=size_cm), size_cm


def _is_healthy(context: Context) -> bool:
    status = context.products["status"]
    return status["overfishing"] == "no" and status["overfished"] != "yes"


def _is_guessed(context: Context) -> bool:
    return any(finding.code == "maturity-from-lmax" for finding in context.findings)


def _has_maturity(context: Context) -> bool:
    return context.get("lm_cm", math.inf) < context.get("linf_cm", math.inf)


def _maturity_basis(context: Context) -> str:
    if context.source("lm_cm") == SUPPLIED:
        return _("The length at maturity was supplied, and holds for this stock.")
    if _is_guessed(context):
        return _(
            "The length at maturity is a rough guess from the largest fish. Stage fish before making it law."
        )
    return _(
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
        # Translators: fills {months} in sentences such as "Close the fishery in {months}".
        return _("all months")
    names = []
    for first in sorted(month for month in chosen if (month - 2) % 12 + 1 not in chosen):
        run = [first]
        while run[-1] % 12 + 1 in chosen:
            run.append(run[-1] % 12 + 1)
        words = [month_name(month) for month in run]
        names += words if len(run) < 3 else [f"{words[0]}–{words[-1]}"]
    return listed(names)
