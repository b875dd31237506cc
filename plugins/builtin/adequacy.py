"""Whether the length data can carry a verdict, and what to collect where it falls short."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analyses.moving_modes import chance_of_no_movement
from plugins.analysis import Analysis, Outcome
from plugins.context import SUPPLIED, Context
from plugins.exhibits import Table
from plugins.findings import Finding
from plugins.formatting import listed, month_name, number, percent
from plugins.hookspecs import hookimpl
from plugins.language import _, ngettext, pgettext
from plugins.result import bounds

# For each check, the least that passes without a warning, and the least that can carry a verdict.
FISH = (1000, 150)
FISH_WITH_GROWTH_SUPPLIED = (300, 75)
MONTHS = (10, 4)
CLASSES = (10, 5)
LARGEST_OVER_LINF = (0.75, 0.5)
K_HIGH_OVER_LOW = (4, 8)  # here the most
MOST_GILLNET_SHARE = 0.5
MOST_CHANCE_OF_NO_MOVEMENT = 0.1
MOST_YEARS = 3
_LINF_IN_MM = 0.2  # the largest fish over L∞


@dataclass(frozen=True)
class Check:
    """`shortfall` says what to collect if the data fall `short`."""

    code: str
    label: str
    found: str
    wanted: str
    shortfall: str
    short: bool
    blocking: bool = False


class Adequacy(Analysis):
    name = "adequacy"
    title = _("Are the data enough?")
    version = "1.0"
    description = _(
        "The samples are checked for what the length-based methods assume: enough fish, months and classes, "
        "modes that move, large fish, and gear that catches them. Data that fall far short give no verdict. "
        "A check does not withhold the verdict when the estimates that it guards were supplied."
    )
    needs = ("lfq",)
    uses = ("linf_cm", "k", "z", "f", "lmax_cm")
    makes = ("adequacy",)
    position = 80

    def compute(self, context: Context, options: object) -> Outcome:
        checks = list(_checks(context))
        rests_on_lengths = SUPPLIED not in (context.source("z"), context.source("f")) or (
            _growth_is_fitted(context) and context.source("m") != SUPPLIED
        )
        findings = [
            Finding(check.code, "warning", check.shortfall, check.blocking and rests_on_lengths)
            for check in checks
            if check.short
        ]
        return Outcome(findings=[*findings, *_long_series(context)], products={"adequacy": checks})

    def resample(self, context: Context, options: object, outcome: Outcome) -> dict[str, Any]:
        return {}

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Table]:
        rows = [
            [check.label, check.found, check.wanted, _in_words(check)]
            for check in outcome.products["adequacy"]
        ]
        columns = [_("Check"), _("These data"), _("Wanted"), _("Result")]
        return [Table(name="checks", title=_("Checks of the samples"), columns=columns, rows=rows)]


def _in_words(check: Check) -> str:
    if check.blocking:
        return pgettext("amount of data", "Far short")
    return pgettext("amount of data", "Short") if check.short else pgettext("amount of data", "Enough")


def _growth_is_fitted(context: Context) -> bool:
    return context.source("k") != SUPPLIED


def _is_by_year(context: Context) -> bool:
    return any(finding.code == "f-by-year" for finding in context.findings)


def _checks(context: Context) -> Iterator[Check]:
    yield _fish(context)
    if _is_by_year(context):
        yield _recent_fish(context)
    months, classes = _months(context), _classes(context)
    yield from (months, classes)
    if _growth_is_fitted(context) and context.has("k"):
        yield from _precision(context, thin=months.short or classes.short)
    # The integrated fit makes its own, stronger test. ELEFAN draws a curve through any samples.
    if context.source("k") == "elefan" and len(context.lfq.dates) >= MONTHS[1]:
        yield _moving_modes(context)
    if context.has("linf_cm"):
        yield _large_fish(context)
    yield _gillnets(context)


def _fish(context: Context) -> Check:
    fish = context.lfq.fish
    wanted, least = FISH if _growth_is_fitted(context) else FISH_WITH_GROWTH_SUPPLIED
    shortfall = ngettext(
        "There is only {count} fish in the samples. Measure {wanted:,} or more, about {monthly:.0f} a "
        "month, taken at random from the catch.",
        "There are only {count} fish in the samples. Measure {wanted:,} or more, about {monthly:.0f} a "
        "month, taken at random from the catch.",
        fish,
    ).format(count=number(fish, 1), wanted=wanted, monthly=round(wanted / 12, -1))
    found, short = number(fish, 1), fish < wanted
    return Check("few-fish", _("Fish measured"), found, f"{wanted:,}", shortfall, short, fish < least)


def _recent_fish(context: Context) -> Check:
    lfq = context.lfq
    fish = float(lfq.counts[:, lfq.times > lfq.times[-1] - 1].sum())
    wanted, least = FISH_WITH_GROWTH_SUPPLIED
    shortfall = ngettext(
        "The verdict is that of the twelve months to {date}, which hold only {count:,.0f} fish. Check that "
        "date. Measure {wanted} or more a year, or assess an earlier period.",
        "The verdict is that of the twelve months to {date}, which hold only {count:,.0f} fish. Check that "
        "date. Measure {wanted} or more a year, or assess an earlier period.",
        fish,
    ).format(date=lfq.dates[-1], count=fish, wanted=wanted)
    label, short = _("Fish in the last twelve months"), fish < wanted
    return Check("few-recent-fish", label, number(fish, 1), str(wanted), shortfall, short, fish < least)


def _months(context: Context) -> Check:
    fish = context.snapshot.fish
    dates = fish.loc[fish["count"] > 0, "date"].dropna().drop_duplicates()
    sampled = set(dates.dt.month)
    missing = [month_name(month) for month in range(1, 13) if month not in sampled]
    wanted, least = MONTHS
    said = [
        ngettext(
            "The samples cover only {count} month of the year, so they show part of the year's growth and "
            "recruitment.",
            "The samples cover only {count} months of the year, so they show part of the year's growth and "
            "recruitment.",
            len(sampled),
        ).format(count=len(sampled))
    ]
    if len(missing) < 7:
        said.append(_("Sample in {months} too.").format(months=listed(missing)))
    else:
        # Translators: "the others" are the other months of the year.
        said.append(_("Sample in the others too."))
    blocking = _growth_is_fitted(context) and len(sampled) < least
    if blocking:
        said.append(_("Or supply growth from another study, with --fix linf_cm=… --fix k=…."))
    shortfall, short = " ".join(said), len(sampled) < wanted
    return Check(
        "short-series", _("Months of the year"), str(len(sampled)), str(wanted), shortfall, short, blocking
    )


def _classes(context: Context) -> Check:
    lfq = context.lfq
    held = int(np.count_nonzero(lfq.counts.sum(axis=1)))
    wanted, least = CLASSES
    shortfall = ngettext(
        "The fish fall into only {count} length class of {width:g} cm, too few to tell year classes apart. "
        "Record each fish's own length, and sample all the sizes that are caught, so that there are 15 to "
        "30 classes.",
        "The fish fall into only {count} length classes of {width:g} cm, too few to tell year classes "
        "apart. Record each fish's own length, and sample all the sizes that are caught, so that there are "
        "15 to 30 classes.",
        held,
    ).format(count=held, width=np.median(lfq.widths_cm))
    short = held < wanted
    return Check("few-classes", _("Length classes"), str(held), str(wanted), shortfall, short, held < least)


def _precision(context: Context, thin: bool) -> Iterator[Check]:
    """Full samples can fix Z/K, and so the verdict, while K stays loose. Thin ones cannot."""
    low, high = bounds(context.estimates["k"])
    if not low or not high:
        return
    wanted, most = K_HIGH_OVER_LOW
    shortfall = _(
        "Growth is poorly determined: K may be anywhere from {low} to {high} a year. Sample the smallest "
        "fish every month for a year, age or tag some fish, or supply growth from another study."
    ).format(low=number(low, 2), high=number(high, 2))
    span = high / low
    label = _("K's interval, high over low")
    yield Check(
        "growth-imprecise",
        label,
        number(span, 2),
        _("at most {limit}").format(limit=wanted),
        shortfall,
        span > wanted,
        thin and span > most,
    )


def _moving_modes(context: Context) -> Check:
    chance = chance_of_no_movement(context.lfq, context.rng())
    still = chance > MOST_CHANCE_OF_NO_MOVEMENT
    shortfall = _(
        "No modes can be seen to move from one sample to the next, so the growth curve may follow chance "
        "peaks. Measure more of the smallest fish every month, or get growth from ages or tags."
    )
    label = _("Chance that modes do not move")
    wanted = _("at most {limit}").format(limit=percent(MOST_CHANCE_OF_NO_MOVEMENT))
    return Check("no-moving-modes", label, percent(chance), wanted, shortfall, still, still)


def _large_fish(context: Context) -> Check:
    largest = context.get("lmax_cm", context.lfq.lmax_cm)
    share = largest / context["linf_cm"]
    wanted, least = LARGEST_OVER_LINF
    shortfall = _(
        "The largest fish, {length} cm, is only {percent} of L∞. Large fish have been fished out, or they "
        "escape the gear or live elsewhere, and the methods read all three as mortality. Look for them with "
        "other gears and at other sites, and check the unit of L∞."
    ).format(length=number(largest), percent=percent(share))
    if share < _LINF_IN_MM:
        shortfall = _(
            "L∞, {linf} cm, is {ratio} times the largest fish, {length} cm. If L∞ or its bounds were given "
            "in mm, give them in cm."
        ).format(linf=number(context["linf_cm"]), ratio=number(1 / share, 2), length=number(largest))
    label, short = _("Largest fish over L∞"), share < wanted
    return Check("no-large-fish", label, percent(share), percent(wanted), shortfall, short, share < least)


def _gillnets(context: Context) -> Check:
    fish = context.snapshot.fish
    share = float(fish.loc[fish["gillnet"], "count"].sum() / fish["count"].sum())
    shortfall = _(
        "Gillnets took {percent} of the fish. They miss large fish, which reads as mortality and overstates "
        "fishing. Add samples from seines, trawls or traps, or fish several meshes side by side and correct "
        "for their selection."
    ).format(percent=percent(share))
    wanted = _("at most {limit}").format(limit=percent(MOST_GILLNET_SHARE))
    mostly = share > MOST_GILLNET_SHARE
    return Check("mostly-gillnets", _("Share from gillnets"), percent(share), wanted, shortfall, mostly)


def _long_series(context: Context) -> list[Finding]:
    dates = context.snapshot.fish["date"].dropna()
    if _is_by_year(context) or (dates.max() - dates.min()).days <= MOST_YEARS * 366:
        return []
    message = _(
        "The samples run from {first_year} to {last_year}. One rate of fishing for them all is an average, "
        "and hides any change. Assess the latest years on their own too."
    ).format(first_year=dates.min().year, last_year=dates.max().year)
    return [Finding("years-pooled", "note", message)]


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Adequacy()]
