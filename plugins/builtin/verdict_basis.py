"""What the verdict rests on: natural mortality above all, and which new data would narrow it."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np

from analyses.arrays import Floats
from analyses.natural_mortality import ESTIMATORS
from analyses.status import crossing, sources_of_doubt
from plugins.analysis import Analysis, Outcome
from plugins.builtin import _comparisons as compare
from plugins.builtin._answers import answer_in_words, capitalised
from plugins.builtin._mortality_findings import FORMULAS
from plugins.context import Context, Estimate
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Rule, Table
from plugins.findings import Finding
from plugins.formatting import listed, number, percent
from plugins.hookspecs import hookimpl
from plugins.language import _, pgettext
from plugins.quantities import rate


class Remedy(NamedTuple):
    """A source of doubt: its name, the sentence that gives its share, and the data that would narrow it."""

    label: str
    share: str
    collect: str


_M_OVER_Z = np.geomspace(0.02, 1, 120)
_REMEDIES = {
    "natural_mortality": Remedy(
        _("Natural mortality"),
        _("Natural mortality makes {percent} of the doubt."),
        _(
            "Age the largest fish, and supply the oldest age as tmax. Lengths from water that is not fished "
            "show M directly. More lengths from the catch will not narrow it."
        ),
    ),
    "growth": Remedy(
        _("Growth"),
        _("Growth makes {percent} of the doubt."),
        _("Sample the smallest fish every month for another year, or age or tag fish of all sizes."),
    ),
    "total_mortality": Remedy(
        _("The decline in numbers with size"),
        _("The decline in numbers with size makes {percent} of the doubt."),
        _("Measure more fish, from more boats and days, with gear that also catches the largest."),
    ),
}


class VerdictBasis(Analysis):
    name = "verdict_basis"
    title = _("What the verdict rests on")
    version = "1.0"
    description = _(
        "Lengths show total mortality Z, but hardly how it splits into fishing and natural deaths M. The "
        "verdict is given again under each estimator of M, with Z held and the reference points worked out "
        "anew, and the M at which it would flip is found. The doubt in Z/M is shared out among growth, M and "
        "Z by regression on the draws."
    )
    needs = ("status",)
    uses = ("z", "m", *(f"m_{name}" for name in ESTIMATORS))
    provides = (
        rate("m_flip", _("M below which there is overfishing")),
        rate("m_flip_overfished", _("M below which spawning is under its limit")),
    )
    late = True
    position = 20

    def compute(self, context: Context, options: object) -> Outcome:
        blocked = any(finding.blocking for finding in context.findings)
        if blocked or not context.has("z") or compare.fishing(context, "target") is None:
            return Outcome()
        rows = [_row("used", _("As used"), context)] + [
            _row(name, label, _under(context, context.estimates[f"m_{name}"]))
            for name, label in FORMULAS.items()
            if context.has(f"m_{name}")
        ]
        grid = context["z"] * _M_OVER_Z
        fishing, spawning = _along(context, grid)
        flips = {
            "m_flip": crossing(grid, fishing - 1, context["m"]),
            "m_flip_overfished": crossing(grid, spawning - 1, context["m"]),
        }
        basis = {"by_m": rows, **flips, "doubt": _doubt(context)}
        return Outcome(flips, _findings(basis), published={"verdict_basis": basis}, details=(grid, fishing))

    def resample(self, context: Context, options: object, outcome: Outcome) -> dict[str, Any]:
        return {}

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        if not outcome.published:
            return []
        basis = outcome.published["verdict_basis"]
        exhibits: list[Chart | Table] = [_flip_chart(basis, *outcome.details), _estimators_table(basis)]
        if basis["doubt"]:
            exhibits.append(
                Table(
                    name="doubt",
                    title=_("Which new data would narrow it most"),
                    columns=[
                        _("Source of doubt"),
                        pgettext("part of a whole", "Share"),
                        _("What to collect"),
                    ],
                    rows=[[row["label"], percent(row["share"]), row["collect"]] for row in basis["doubt"]],
                )
            )
        return exhibits


def _under(context: Context, m: Estimate) -> Context:
    """The context with another M and the same Z."""
    z, drawn = context["z"], bool(context.draw_count)
    f = max(z - m.value, 0.0)
    f_draws = np.maximum(context.draws("z") - (m.value if m.draws is None else m.draws), 0)
    changed = {
        "m": m,
        "f": Estimate(f, m.source, f_draws if drawn else None),
        "e": Estimate(f / z, m.source, f_draws / context.draws("z") if drawn else None),
    }
    target = context.stock.reference_points.fishing_target
    witness = compare.FISHING_POINTS[target][2] if target in compare.FISHING_POINTS else None
    return context.assuming(changed, target, witness or target, "spr")


def _along(context: Context, grid: Floats) -> tuple[Floats, Floats]:
    """Fishing over its target, and SPR over its limit, at each M. The grid takes the place of the draws."""
    points = {name: Estimate(each.value, each.source) for name, each in context.estimates.items()}
    other = _under(
        replace(context, estimates=points, draw_count=grid.size), Estimate(context["m"], "grid", grid)
    )
    fishing, spawning = (
        np.full(grid.size, np.nan) if each is None or each.ratio.draws is None else each.ratio.draws
        for each in (compare.fishing(other, "target"), compare.spawning(other, "limit"))
    )
    return fishing, spawning


def _row(name: str, label: str, context: Context) -> dict[str, Any]:
    fishing, spawning = compare.fishing(context, "target"), compare.spawning(context, "limit")
    row = {
        "estimator": name,
        "label": label,
        "m": context["m"],
        "fishing_ratio": fishing and fishing.ratio.value,
    }
    for question, comparison in (("overfishing", fishing), ("overfished", spawning)):
        judgement = comparison and comparison.judgement
        row[question] = judgement.answer if judgement else "unknown"
        row[f"p_{question}"] = judgement and judgement.probability
    return row


def _doubt(context: Context) -> list[dict[str, Any]]:
    growth = [context.draws(name) for name in ("k", "linf_cm") if context.has(name)]
    doubt = sources_of_doubt(context.draws("z"), context.draws("m"), growth)
    shares = sorted(asdict(doubt).items(), key=lambda item: -item[1]) if doubt else []
    return [
        {
            "source": source,
            "label": _REMEDIES[source].label,
            "share": share,
            "collect": _REMEDIES[source].collect,
        }
        for source, share in shares
    ]


def _findings(basis: dict[str, Any]) -> list[Finding]:
    findings = []
    used, *others = basis["by_m"]
    opposite = {"yes": "no", "no": "yes"}.get(used["overfishing"])
    if against := [row for row in others if row["overfishing"] == opposite]:
        values = listed(
            # Translators: a value of M and the formula that gave it, as in "0.45 from Pauly (1980)".
            _("{m} from {estimator}").format(m=number(row["m"]), estimator=row["label"])
            for row in against
        )
        message = _(
            "The answer on overfishing reverses with M = {values}, in place of {used}. Age the largest fish "
            "to narrow M."
        ).format(values=values, used=number(used["m"]))
        findings.append(Finding("verdict-depends-on-m", "warning", message))
    if basis["doubt"]:
        most = basis["doubt"][0]
        remedy = _REMEDIES[most["source"]]
        message = " ".join([remedy.share.format(percent=percent(most["share"])), remedy.collect])
        findings.append(Finding("data-to-narrow", "note", message))
    return findings


def _flip_chart(basis: dict[str, Any], grid: Floats, fishing: Floats) -> Chart:
    used, *others = basis["by_m"]
    layers: list[Layer] = [
        Line(x=grid, y=fishing, tone="main"),
        Rule(y=1, label=_("Target"), tone="bad"),
        Points(x=[used["m"]], y=[used["fishing_ratio"]], label=_("M as used"), tone="main"),
    ]
    for row in others:
        layers.append(Points(x=[row["m"]], y=[row["fishing_ratio"]], label=row["label"], hollow=True))
    caption = _(
        "Fishing over its target, for any natural mortality, with the other estimates at their best values."
    )
    if basis["m_flip"]:
        caption += " " + _("There is overfishing if M is below {m} a year.").format(m=number(basis["m_flip"]))
    top = max(3.0, *(1.3 * (row["fishing_ratio"] or 0) for row in basis["by_m"]))
    panel = Panel(
        layers=layers,
        x_label=_("Natural mortality, M (1/year)"),
        y_label=_("Fishing over its target"),
        x_range=(0, None),
        y_range=(-0.03 * top, top),
    )
    return Chart(name="flip", title=_("The M at which the verdict flips"), caption=caption, panels=[panel])


def _estimators_table(basis: dict[str, Any]) -> Table:
    def told(row: dict[str, Any], question: str) -> str:
        return capitalised(answer_in_words(row[question], row[f"p_{question}"]))

    return Table(
        name="estimators",
        title=_("The verdict under each estimator of M"),
        caption=_("Each chance takes in that estimator's own error."),
        columns=[
            # Translators: heads a column of the formulas that give natural mortality, M.
            _("M from"),
            _("M (1/year)"),
            _("Fishing over its target"),
            _("Overfishing"),
            _("Spawning under its limit"),
        ],
        rows=[
            [row["label"], row["m"], row["fishing_ratio"], told(row, "overfishing"), told(row, "overfished")]
            for row in basis["by_m"]
        ],
    )


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [VerdictBasis()]
