"""Whether a fit to catch and effort may speak for the stock, in words."""

from collections.abc import Iterator
from dataclasses import dataclass

from analyses.production import soundness as limits
from analyses.production.soundness import Soundness
from plugins.builtin._catch_and_effort import Series
from plugins.context import Context
from plugins.findings import Finding
from plugins.formatting import number, percent
from plugins.language import _, ngettext

MOST_YEARS_BEHIND = 3


@dataclass(frozen=True)
class Check:
    """`shortfall` gives the cause and the cure, if it has not `passed`."""

    label: str
    found: str
    wanted: str
    code: str
    shortfall: str
    passed: bool


def too_few_years(context: Context, years: int) -> Finding:
    shortfall = ngettext(
        # Translators: follows "Catch and effort give no verdict."
        "They cover {count} year, and a fit to the stock's size needs {least}. Keep recording both, and "
        "measure fish meanwhile.",
        "They cover {count} years, and a fit to the stock's size needs {least}. Keep recording both, and "
        "measure fish meanwhile.",
        years,
    ).format(count=years, least=limits.LEAST_YEARS)
    return _no_verdict(context, "production-few-years", shortfall)


def _no_verdict(context: Context, code: str, shortfall: str) -> Finding:
    """It is the reason for an unknown status only where nothing else could have given one."""
    alone = context.snapshot.fish.empty and not context.has("f")
    message = _("Catch and effort give no verdict. {reason}").format(reason=shortfall)
    return Finding(code, "warning", message, blocking=alone)


def checks(context: Context, series: Series, found: Soundness) -> list[Check]:
    """The most basic comes first."""
    faults, least = found.faults, _("at least {limit}").format(limit=limits.LEAST_CONTRAST)
    return [
        Check(
            _("Effort, highest over lowest"),
            number(found.effort_contrast, 2),
            least,
            "production-no-contrast",
            _(
                "The series has no contrast: effort hardly changed, so it cannot show how the stock answers "
                "to fishing. Add years in which fishing was much lighter or much heavier."
            ),
            "effort_contrast" not in faults,
        ),
        Check(
            _("Catch rate, highest over lowest"),
            number(found.rate_contrast, 2),
            least,
            "production-no-contrast",
            _(
                "The series has no contrast: the catch rate hardly changed, so it cannot show how the stock "
                "answers to fishing. Add years in which fishing was much lighter or much heavier."
            ),
            "rate_contrast" not in faults,
        ),
        Check(
            _("Largest lasting step in catch rate"),
            number(found.step, 2),
            _("at most {limit}").format(limit=f"{limits.LARGEST_STEP:g}"),
            "production-step",
            _(
                "The catch rate changed by a factor of {factor} or more in {year:.0f} and stayed there, more "
                "suddenly than the model's stock can. If gear, rules or the counting of effort changed then, "
                "put all years' effort in one unit, or leave out the earlier ones with "
                "surplus_production.first_year."
            ).format(factor=number(found.step, 2), year=series.years[found.step_index]),
            "step" not in faults,
        ),
        Check(
            _("Correlation of catch rate with effort"),
            number(found.effort_correlation, 2),
            _("at most {limit}").format(limit=limits.MOST_EFFORT_CORRELATION),
            "production-rate-not-falling",
            _(
                "The catch rate is not lower after years of more effort, so something other than fishing "
                "drives it. Check that effort was counted alike in all years, and whether gear or grounds "
                "changed."
            ),
            "effort_correlation" not in faults,
        ),
        Check(
            _("Changes in catch rate explained"),
            percent(max(found.explained, 0)),
            _("at least {limit}").format(limit=percent(limits.LEAST_EXPLAINED)),
            "production-poor-fit",
            _(
                "The model explains little of the changes in catch rate. Check the years that lie far from "
                "its curve, and that effort was counted alike in all of them."
            ),
            "explained" not in faults,
        ),
        Check(
            _("Interval of MSY or B/Bmsy, high over low"),
            number(found.widest_interval, 2),
            _("at most {limit}").format(limit=f"{limits.WIDEST_INTERVAL:g}"),
            "production-imprecise",
            _why_imprecise(found),
            "widest_interval" not in faults,
        ),
        *_recent(context, int(series.years[-1])),
    ]


def _why_imprecise(found: Soundness) -> str:
    factor = number(found.widest_interval, 2)
    if found.one_way:
        cause = _(
            "The catch rate has moved only one way, which is too little contrast to tell a large, slow stock "
            "from a small, quick one: the interval of MSY or B/Bmsy spans a factor of {factor}."
        ).format(factor=factor)
    else:
        cause = _(
            "Stocks of very different sizes fit the catch and effort alike: the interval of MSY or B/Bmsy "
            "spans a factor of {factor}."
        ).format(factor=factor)
    cure = _("Add earlier years, or give what is known in surplus_production.first_share and fmsy_prior.")
    return f"{cause} {cure}"


def _recent(context: Context, last_year: int) -> Iterator[Check]:
    """The fit speaks of its last year, which must be near the last that the assessment covers."""
    dates, landed = context.snapshot.fish["date"].dropna(), context.snapshot.landings["year"]
    latest = int(max(landed.max(), dates.max().year if len(dates) else 0))
    yield Check(
        _("Years behind the latest data"),
        str(latest - last_year),
        _("at most {limit}").format(limit=MOST_YEARS_BEHIND),
        "production-out-of-date",
        _(
            "The series of catch and effort ends in {last_year}, and the other data in {latest_year}. Bring "
            "it up to date."
        ).format(last_year=last_year, latest_year=latest),
        latest - last_year <= MOST_YEARS_BEHIND,
    )


def findings(context: Context, made: list[Check], found: Soundness) -> Iterator[Finding]:
    if failed := next((check for check in made if not check.passed), None):
        yield _no_verdict(context, failed.code, failed.shortfall)
    elif found.one_way:
        message = _(
            "The catch rate has moved only one way, so the fit to catch and effort leans on its priors, and "
            "would be misled by gear that has grown more efficient. Try surplus_production.creep_percent."
        )
        yield Finding("production-one-way", "warning", message)
