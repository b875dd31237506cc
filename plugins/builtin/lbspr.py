"""A second opinion on fishing and spawning potential, from the shape of the pooled lengths alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.lbspr import HIGHEST_F_OVER_M, Groups, LbsprFit, fit_lbspr, growth_groups
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._draws import Read, caught, caught_draws, points
from plugins.builtin._life import maturity_ogive, require_below_linf
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Layer, Line, Panel, Rule
from plugins.findings import Finding
from plugins.formatting import listed, number, percent
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import Quantity, length, share

_LEAST_CLASSES = 5
_NOTABLE_DRIFT = 0.05
_POOR_FIT = 0.15  # of the fish, that would have to change class to match the fit


class LbsprOptions(Options):
    cv_linf: float = Field(
        0.1, ge=0.01, le=0.3, title=_("CV of L∞"), description=_("How much L∞ differs from fish to fish.")
    )
    fecundity_power: float = Field(
        3.0,
        ge=1,
        le=6,
        title=_("Fecundity power"),
        description=_("A fish's eggs go with its length to this power."),
    )
    selection_at: Literal["package", "midpoint"] = Field(
        "package",
        title=_("Selection within a class"),
        description=_(
            "Package gives the numbers of the LBSPR package, whose SPR rises with the class width. Midpoint "
            "has no such drift."
        ),
    )


@dataclass(frozen=True, eq=False)
class Fitted:
    """The point fit, with the fish seen and expected in each of the model's classes."""

    groups: Groups
    fit: LbsprFit
    seen: Floats
    expected: Floats


class LengthBasedSpr(Analysis):
    name = "lbspr"
    title = _("Length-based SPR")
    version = "1.0"
    description = _(
        "LBSPR fits selection and F/M to the pooled lengths, given L∞, M/K and maturity. It lets L∞ differ "
        "between fish, and ignores the dates. It assumes a steady stock and a gear that takes the largest "
        "fish. It shares L∞, M and K with the main result, so the two can be wrong together."
    )
    references = ("Hordyk et al. (2016)",)
    options = LbsprOptions
    needs = ("lfq", "linf_cm", "k", "m", "lm_cm")
    uses = ("lm95_cm",)
    provides = (
        share("lbspr_spr", _("SPR by LBSPR")),
        Quantity("lbspr_f_over_m", _("F/M by LBSPR"), positive=False, minimum=0),
        length("lbspr_l50_cm", _("Length at 50% capture, by LBSPR")),
        length("lbspr_l95_cm", _("Length at 95% capture, by LBSPR")),
    )
    position = 500

    def compute(self, context: Context, options: LbsprOptions) -> Outcome:
        require_below_linf(context, "lm_cm")
        read, counts = points(context), caught(context)
        groups = _groups(context, options, read)
        reachable = context.lfq.edges_cm[:-1] < context["linf_cm"] * groups.stretch[-1]
        if np.count_nonzero(counts[reachable]) < _LEAST_CLASSES:
            raise CannotEstimate(
                "lbspr-too-few-classes",
                "It needs fish in {least} or more classes up to about L∞. Use narrower classes.",
                least=_LEAST_CLASSES,
            )
        fit = fit_lbspr(groups, counts)
        seen = np.zeros(groups.mids_cm.size)
        seen[groups.observed] = counts
        fitted = Fitted(groups, fit, seen, counts.sum() * groups.catch_shares(fit.f_over_m, fit.selection)[0])
        values = {name: value.item() for name, value in _estimates(options, read, groups, fit).items()}
        findings = [*_doubts(fitted), *_drift(options, read, groups, counts, values["lbspr_spr"])]
        return Outcome(values, findings, details=fitted)

    def resample(self, context: Context, options: LbsprOptions, outcome: Outcome) -> dict[str, Floats]:
        point: Fitted = outcome.details
        groups = _groups(context, options, context.draws)
        # Lengths show Z/K, so each draw starts from the same Z/K under its own M/K.
        z_over_k = point.groups.m_over_k * (1 + point.fit.f_over_m)
        start = LbsprFit(point.fit.selection, z_over_k / groups.m_over_k - 1)
        return _estimates(options, context.draws, groups, fit_lbspr(groups, caught_draws(context), start))

    def present(self, context: Context, options: LbsprOptions, outcome: Outcome) -> Sequence[Chart]:
        fitted: Fitted = outcome.details
        groups, fit = fitted.groups, fitted.fit
        mids, widths = groups.mids_cm, np.diff(groups.edges_cm)
        unfished = fitted.seen.sum() * groups.catch_shares(0.0, fit.selection)[0]
        layers: list[Layer] = [
            Bars(x=mids, y=fitted.seen, width=widths, label=_("Measured"), tone="muted"),
            Line(x=mids, y=fitted.expected, label=_("Fitted"), tone="main"),
            Line(x=mids, y=unfished, label=_("With no fishing"), tone="second", dashed=True),
            Rule(x=context["lm_cm"], label="Lm", tone="good"),
        ]
        caption = _(
            "The fit gives F/M = {ratio} and an SPR of {spr}. The dashed line is an unfished stock."
        ).format(ratio=number(fit.f_over_m.item(), 2), spr=percent(outcome.values.get("lbspr_spr")))
        panel = Panel(layers=layers, x_label=_("Length (cm)"), y_label=_("Fish, pooled"))
        return [
            Chart(name="fit", title=_("LBSPR fit to the pooled lengths"), caption=caption, panels=[panel])
        ]


def _groups(context: Context, options: LbsprOptions, read: Read) -> Groups:
    m_over_k, lagged = read("m") / read("k"), options.selection_at == "package"
    return growth_groups(context.lfq.edges_cm, read("linf_cm"), m_over_k, options.cv_linf, lagged=lagged)


def _estimates(options: LbsprOptions, read: Read, groups: Groups, fit: LbsprFit) -> dict[str, Floats]:
    spr = groups.spr(fit.f_over_m, fit.selection, maturity_ogive(read), options.fecundity_power)
    return {
        "lbspr_spr": np.where(read("lm_cm") < read("linf_cm"), spr, np.nan),
        "lbspr_f_over_m": fit.f_over_m,
        "lbspr_l50_cm": fit.selection.l50_cm,
        "lbspr_l95_cm": fit.selection.l95_cm,
    }


def _drift(
    options: LbsprOptions, read: Read, groups: Groups, counts: Floats, spr: float
) -> Iterator[Finding]:
    """Says so where wide classes make the package's SPR much too high."""
    exact = replace(groups, lagged=False)
    at_midpoints = _estimates(options, read, exact, fit_lbspr(exact, counts))["lbspr_spr"].item()
    if spr - at_midpoints > _NOTABLE_DRIFT:
        message = _(
            "LBSPR gives an SPR of {spr} as its package would, but classes this wide make that too high: "
            "with lbspr.selection_at=midpoint it is {midpoint_spr}. Use narrower classes."
        ).format(spr=percent(spr), midpoint_spr=percent(at_midpoints))
        yield Finding("lbspr-wide-classes", "note", message)


def _doubts(fitted: Fitted) -> Iterator[Finding]:
    misfit = np.abs(fitted.seen - fitted.expected).sum() / 2 / fitted.seen.sum()
    if misfit > _POOR_FIT:
        message = _(
            "LBSPR puts {percent} of the fish in the wrong class, so give it little weight. It needs lengths "
            "with one peak, from samples spread over whole years."
        ).format(percent=percent(misfit))
        yield Finding("lbspr-poor-fit", "note", message)
    shares_of_bounds = {
        "F/M": fitted.fit.f_over_m / HIGHEST_F_OVER_M,
        _("length at capture"): fitted.fit.selection.l50_cm / fitted.groups.linf_cm,
    }
    if bound := listed(name for name, part in shares_of_bounds.items() if part.item() > 0.99):
        message = _(
            "LBSPR stopped at its upper bound for {parameters}, so give it little weight. Check L∞ and M, "
            "and that the gear takes fish of all larger sizes."
        ).format(parameters=bound)
        yield Finding("lbspr-on-bound", "note", message)


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [LengthBasedSpr()]
