"""The ICES length-based indicators, and the share of the catch that is immature."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analyses import indicators
from analyses.arrays import Floats
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._answers import answer_in_words
from plugins.builtin._draws import Read, caught, caught_draws, floats, judge_against, points, with_bounds
from plugins.builtin._life import maturity_ogive
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Layer, Panel, Rule, Table
from plugins.formatting import chance, number
from plugins.hookspecs import hookimpl
from plugins.language import _, pgettext
from plugins.quantities import Quantity, share


class Indicator(NamedTuple):
    label: str
    asks: str
    healthy_above: float


INDICATORS = {
    "lbi_lc": Indicator(_("Length at first capture over Lm"), _("Are young fish spared?"), 1.0),
    "lbi_l25": Indicator(_("Lower quartile of length over Lm"), _("Are young fish spared?"), 1.0),
    "lbi_lmax5": Indicator(_("Mean of the largest 5% over L∞"), _("Are large fish left?"), 0.8),
    "lbi_pmega": Indicator(_("Share at or above 1.1·Lopt"), _("Are large fish left?"), 0.3),
    "lbi_lopt": Indicator(_("Mean length over Lopt"), _("Are fish caught at the best size?"), 0.9),
    "lbi_lfem": Indicator(_("Mean length over that at F = M"), _("Is fishing moderate?"), 1.0),
}
_VERDICTS = {"no": "yes", "yes": "no"}  # a judgement says whether the value is on the bad side


class LengthIndicators(Analysis):
    name = "indicators"
    title = _("Length indicators")
    version = "1.0"
    description = _(
        "The ICES indicators set the lengths in the catch against Lm, Lopt and L∞, with no fitted model. Lc "
        "is the first class with half the modal count, and the mean length is taken from Lc up. Their "
        "thresholds were set for stocks with M/K near 1.5, and a strong year class lowers them all."
    )
    needs = ("lfq",)
    uses = ("linf_cm", "lopt_cm", "lm_cm", "lm95_cm")
    provides = (
        *(Quantity(name, each.label, positive=False, minimum=0) for name, each in INDICATORS.items()),
        share("immature_share", _("Share of the catch that is immature")),
    )
    position = 520

    def compute(self, context: Context, options: Options) -> Outcome:
        return Outcome(floats(_estimates(context, points(context), caught(context))))

    def resample(self, context: Context, options: Options, outcome: Outcome) -> dict[str, Floats]:
        return _estimates(context, context.draws, caught_draws(context))

    def present(self, context: Context, options: Options, outcome: Outcome) -> Sequence[Chart | Table]:
        return [_table(context), _chart(context)] if any(map(context.has, INDICATORS)) else []


def _estimates(context: Context, read: Read, counts: Floats) -> dict[str, Floats]:
    edges, lm_cm, linf_cm, lopt_cm = context.lfq.edges_cm, read("lm_cm"), read("linf_cm"), read("lopt_cm")
    lc_cm, mean_cm = indicators.first_capture(edges, counts)
    immature = 1 - maturity_ogive(read).at(context.lfq.mids_cm)
    return {
        "lbi_lc": lc_cm / lm_cm,
        "lbi_l25": indicators.length_quantile(edges, counts, 0.25) / lm_cm,
        "lbi_lmax5": indicators.mean_of_largest(edges, counts, 0.05) / linf_cm,
        "lbi_pmega": indicators.share_above(edges, counts, 1.1 * lopt_cm),
        "lbi_lopt": mean_cm / lopt_cm,
        # With Lc past L∞ the reference length means nothing.
        "lbi_lfem": mean_cm
        / indicators.mean_length_at_f_equal_m(lc_cm, np.where(lc_cm < linf_cm, linf_cm, np.nan)),
        "immature_share": (counts * immature).sum(axis=-1) / counts.sum(axis=-1),
    }


def _table(context: Context) -> Table:
    rows = []
    for name, each in INDICATORS.items():
        if estimate := context.estimates.get(name):
            bad = judge_against(estimate, each.healthy_above, bad_when="below")
            healthy = None if bad.probability is None else chance(1 - bad.probability)
            answer = answer_in_words(_VERDICTS.get(bad.answer, bad.answer))
            rows.append([each.label, *with_bounds(estimate), each.healthy_above, each.asks, answer, healthy])
    return Table(
        name="ices",
        title=_("ICES length indicators"),
        caption=_("Low and high bound 95%."),
        columns=[
            _("Indicator"),
            _("Value"),
            _("Low"),
            _("High"),
            _("Healthy above"),
            _("Question"),
            _("Answer"),
            _("Chance of yes"),
        ],
        rows=rows,
    )


def _chart(context: Context) -> Chart:
    lfq, counts = context.lfq, caught(context)
    lc_cm, mean_cm = indicators.first_capture(lfq.edges_cm, counts)
    marks = {"Lc": float(lc_cm), pgettext("mean length", "Mean"): float(mean_cm)} | {
        label: context[name]
        for name, label in (("lm_cm", "Lm"), ("lopt_cm", "Lopt"), ("linf_cm", "L∞"))  # not translated
        if context.has(name)
    }
    layers: list[Layer] = [Bars(x=lfq.mids_cm, y=counts, width=lfq.widths_cm, tone="muted")]
    layers += [Rule(x=length_cm, label=f"{label} {number(length_cm)}") for label, length_cm in marks.items()]
    return Chart(
        name="lengths",
        title=_("The catch against maturity and the best size"),
        caption=_("In a healthy fishery most of the catch lies to the right of Lm, around Lopt."),
        panels=[Panel(layers=layers, x_label=_("Length (cm)"), y_label=_("Fish, pooled"))],
    )


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [LengthIndicators()]
