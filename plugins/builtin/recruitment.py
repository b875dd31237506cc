"""The months in which the young join the stock."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.lengths import LengthFrequency
from analyses.recruitment import Pulses, fit_pulses, recruitment_pattern
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._draws import band
from plugins.context import Context
from plugins.exhibits import Band, Bars, Chart, Layer, Line, Panel, Table
from plugins.findings import Finding
from plugins.formatting import month_abbr
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import Quantity, share

_MONTHS = [month_abbr(month) for month in range(1, 13)]
_BAND_DRAWS = 100
_WEAK = 1.5  # the fullest month over the emptiest
_EMPIRICAL_T0 = "growth"  # the source of Pauly's t0, which is too rough to date a birth by


class RecruitmentOptions(Options):
    pulses: Literal["auto", "one", "two"] = Field(
        "auto",
        title=_("Pulses a year"),
        description=_("Auto fits two only where the second is large and distinct."),
    )
    largest_share: float = Field(
        0.8,
        ge=0.1,
        le=0.99,
        title=_("Largest length, as a share of L∞"),
        description=_("Longer fish are left out, since their length says little about their age."),
    )


@dataclass(frozen=True, eq=False)
class Pattern:
    shares: Floats
    fitted: Pulses


class Recruitment(Analysis):
    name = "recruitment"
    title = _("Recruitment pattern")
    version = "1.0"
    description = _(
        "Each length class is projected back along the growth curve, weighted by the inverse of the time "
        "taken to grow through it, and summed by month. One or two normal pulses are fitted over an even "
        "background. Differences in growth between fish make the pulses look wider than they are."
    )
    references = ("Pauly (1982)",)
    options = RecruitmentOptions
    needs = ("lfq", "linf_cm", "k")
    uses = ("c", "ts", "t0")
    provides = (
        Quantity(
            "recruitment_pulses", _("Pulses of recruits in a year"), positive=False, minimum=0, maximum=2
        ),
        share("recruitment_peak", _("Time of year of the main pulse")),
        share("recruitment_second_peak", _("Time of year of the second pulse")),
        share("recruitment_second_share", _("Second pulse's share of the two")),
    )
    position = 280

    def compute(self, context: Context, options: RecruitmentOptions) -> Outcome:
        shares = _pattern(context, context.lfq, options, _knows_t0(context))
        fitted = fit_pulses(shares, {"one": 1, "two": 2}.get(options.pulses))
        values: dict[str, float] = {"recruitment_pulses": len(fitted.pulses)}
        for name, pulse in zip(("recruitment_peak", "recruitment_second_peak"), fitted.pulses, strict=False):
            values[name] = pulse.peak
        if len(fitted.pulses) == 2:
            values["recruitment_second_share"] = fitted.pulses[1].share / sum(p.share for p in fitted.pulses)
        findings = []
        if shares.max() < _WEAK * shares.min():
            message = _(
                "The recruitment pattern is nearly even, so its pulses mean little. Either the young arrive "
                "all year, or the growth curve misses the cohorts. Record maturity stages to tell which."
            )
            findings.append(Finding("recruitment-even", "note", message))
        return Outcome(values, findings, details=Pattern(shares, fitted))

    def resample(self, context: Context, options: object, outcome: Outcome) -> Mapping[str, Floats]:
        return {}  # a time of year wraps around, so has no plain interval; the figure has a band

    def present(
        self, context: Context, options: RecruitmentOptions, outcome: Outcome
    ) -> Sequence[Chart | Table]:
        pattern: Pattern = outcome.details
        months, percents = np.arange(12), 100 * pattern.shares
        layers: list[Layer] = [
            Bars(x=months, y=percents, label=_("Projected back"), tone="muted"),
            *(  # widened to take in the pattern, as every interval takes in its estimate
                Band(**dict(each, low=np.minimum(each.low, percents), high=np.maximum(each.high, percents)))
                for each in band(months, 100 * _drawn_patterns(context, options))
            ),
            Line(x=months, y=100 * pattern.fitted.by_month(), label=_("Fitted pulses"), tone="second"),
        ]
        caption = (
            _("The months in which the fish were born, from the growth curve and t0.")
            if _knows_t0(context)
            else _(
                "The months in which the growth curve leaves length zero. Without a t0 from aged fish they "
                "are relative: the number and spacing of the pulses hold, but spawning may be months away."
            )
        )
        panel = Panel(layers=layers, x_names=_MONTHS, y_label=_("Recruits (%)"), y_range=(0, None))
        pulses = [
            [_MONTHS[int(12 * pulse.peak)], 12 * pulse.sd, 100 * pulse.share]
            for pulse in pattern.fitted.pulses
        ]
        return [
            Chart(name="pattern", title=_("Recruits by month"), caption=caption, panels=[panel]),
            Table(
                name="pulses",
                title=_("Fitted pulses"),
                caption=_("The remaining recruits are spread evenly through the year."),
                columns=[_("Peak"), _("SD (months)"), _("Recruits (%)")],
                rows=pulses,
            ),
        ]


def _knows_t0(context: Context) -> bool:
    return context.source("t0") not in (None, _EMPIRICAL_T0)


def _pattern(context: Context, lfq: LengthFrequency, options: RecruitmentOptions, dated: bool) -> Floats:
    seasons = context.get("c", 0.0), context.get("ts", 0.0)
    t0 = context.get("t0", 0.0) if dated else 0.0
    return recruitment_pattern(lfq, context["linf_cm"], context["k"], *seasons, t0, options.largest_share)


def _drawn_patterns(context: Context, options: RecruitmentOptions) -> Floats:
    patterns = np.full((min(context.draw_count, _BAND_DRAWS), 12), np.nan)
    for index, row in enumerate(patterns):
        draw = context.at_draw(index)
        if draw.has("linf_cm") and draw.has("k"):
            with contextlib.suppress(CannotEstimate):
                row[:] = _pattern(draw, context.resampled_lfq(index), options, _knows_t0(context))
    return patterns


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Recruitment()]
