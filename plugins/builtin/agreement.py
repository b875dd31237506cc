"""One table of what each method says about fishing and about the stock."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from analyses.arrays import Floats
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._answers import answer_in_words, capitalised
from plugins.builtin._draws import judge_against, with_bounds
from plugins.builtin._mortality_routine import Z_ROUTINES
from plugins.builtin.indicators import INDICATORS
from plugins.context import SUPPLIED, Context, Estimate
from plugins.exhibits import Table
from plugins.findings import Finding
from plugins.formatting import listed
from plugins.hookspecs import hookimpl
from plugins.language import _, ngettext

Question = Literal["overfishing", "overfished"]

_QUESTIONS = {"overfishing": _("Overfishing?"), "overfished": _("Overfished?")}
_SOURCES = {
    "integrated": _("Integrated fit"),
    "mortality": _("Catch curve"),
    SUPPLIED: _("Supplied rates"),
} | Z_ROUTINES
_ICES = _("ICES indicator")
_YES_WHEN = {"above": _("{measure} is above {level:g}"), "below": _("{measure} is below {level:g}")}
_DISAGREEMENTS = {
    "overfishing": _(
        "The methods disagree on whether there is overfishing. Yes: {yes_methods}. No: {no_methods}. Look at "
        "how well each fits before relying on the verdict."
    ),
    "overfished": _(
        "The methods disagree on whether the stock is overfished. Yes: {yes_methods}. No: {no_methods}. Look "
        "at how well each fits before relying on the verdict."
    ),
}


@dataclass(frozen=True)
class Opinion:
    """One method's measure, and the level past which its answer to the question is yes.

    The `source` of `estimate` is the name of the estimate that the measure is made from.
    """

    question: Question
    method: str
    measure: str
    estimate: Estimate | None
    level: float
    bad_when: Literal["above", "below"]


class Agreement(Analysis):
    name = "agreement"
    title = _("Where the methods agree")
    version = "1.0"
    description = _(
        "Each method answers the same two questions. Fishing is set against F = M here, whatever the stock's "
        "own target, as that is the one point that all the length methods share. They also share the same "
        "fish, growth and M, so their agreement does not test those."
    )
    needs = ("status",)
    late = True
    position = 40

    def compute(self, context: Context, options: Options) -> Outcome:
        blocked = any(finding.blocking for finding in context.findings)
        rows = [_row(each, each.estimate, withheld=blocked) for each in _by_length(context) if each.estimate]
        rows += [_row(each, each.estimate) for each in _by_catch_and_effort(context) if each.estimate]
        rows.sort(key=lambda row: list(_QUESTIONS).index(row["question"]))
        return Outcome(findings=list(_disagreements(rows)), published={"agreement": rows})

    def resample(self, context: Context, options: Options, outcome: Outcome) -> dict[str, Floats]:
        return {}

    def present(self, context: Context, options: Options, outcome: Outcome) -> Sequence[Table]:
        rows = outcome.published["agreement"]
        cells = [
            [
                _QUESTIONS[row["question"]],
                row["method"],
                answer_in_words(row["answer"], row["probability"]),
                _YES_WHEN[row["bad_when"]].format(measure=row["measure"], level=row["reference"]),
                *(row[key] and round(row[key], 3) for key in ("value", "low", "high")),
            ]
            for row in rows
        ]
        columns = [_("Question"), _("Method"), _("Answer"), _("Yes when"), _("Value"), _("Low"), _("High")]
        caption = " ".join([*_tallies(rows), _("Low and high bound 95%. The chance of yes is in brackets.")])
        return (
            [Table(name="methods", title=self.title, caption=caption, columns=columns, rows=cells)]
            if rows
            else []
        )


def _given(context: Context, name: str) -> Estimate | None:
    return replace(context.estimates[name], source=name) if name in context.estimates else None


def _over_m(context: Context, name: str, less: float = 0.0) -> Estimate | None:
    """F/M from an F, or with `less` = 1 from a Z."""
    if not (context.has(name) and context.has("m")):
        return None
    draws = np.maximum(context.draws(name) / context.draws("m") - less, 0.0) if context.draw_count else None
    return Estimate(max(context[name] / context["m"] - less, 0.0), name, draws)


def _by_length(context: Context) -> Iterator[Opinion]:
    given = partial(_given, context)
    source = context.source("f" if context.source("f") == SUPPLIED else "z") or ""
    own_z = source != "mortality" or context.get("z") == context.get("z_catch_curve")
    main = _SOURCES.get(source if own_z else SUPPLIED, source)
    ratios = {
        _SOURCES["mortality"]: _over_m(context, "z_catch_curve", less=1),
        **{label: _over_m(context, f"z_{name}", less=1) for name, label in Z_ROUTINES.items()},
        _("VPA"): _over_m(context, "vpa_f"),
        "LBSPR": given("lbspr_f_over_m"),
    }
    for method, estimate in ({main: _over_m(context, "f")} | ratios).items():
        yield Opinion("overfishing", method, "F/M", estimate, 1.0, "above")
    for method, name in ((_("Per recruit"), "spr"), ("LBSPR", "lbspr_spr")):
        yield Opinion(
            "overfished", method, _("SPR"), given(name), context.stock.reference_points.spr_limit, "below"
        )
    asked: dict[str, Question] = {"lbi_lfem": "overfishing", "lbi_lmax5": "overfished"}
    for name, question in asked.items():
        yield Opinion(
            question, _ICES, INDICATORS[name].label, given(name), INDICATORS[name].healthy_above, "below"
        )


def _by_catch_and_effort(context: Context) -> Iterator[Opinion]:
    given, limit = partial(_given, context), context.stock.reference_points.b_over_bmsy_limit
    yield Opinion("overfishing", _("Catch and effort"), _("F/Fmsy"), given("f_over_fmsy"), 1.0, "above")
    yield Opinion("overfished", _("Catch and effort"), _("B/Bmsy"), given("b_over_bmsy"), limit, "below")


def _row(opinion: Opinion, estimate: Estimate, *, withheld: bool = False) -> dict[str, Any]:
    """Length data that cannot carry a verdict gives its values, but no answer."""
    judgement = judge_against(estimate, opinion.level, opinion.bad_when)
    return dict(zip(("value", "low", "high"), with_bounds(estimate), strict=True)) | {
        "question": opinion.question,
        "estimate": estimate.source,
        "method": opinion.method,
        "measure": opinion.measure,
        "reference": opinion.level,
        "bad_when": opinion.bad_when,
        "probability": None if withheld else judgement.probability,
        "answer": "unknown" if withheld else judgement.answer,
    }


def _methods(rows: list[dict[str, Any]], question: str, answer: str) -> list[str]:
    return [row["method"] for row in rows if (row["question"], row["answer"]) == (question, answer)]


def _tallies(rows: list[dict[str, Any]]) -> Iterator[str]:
    for question, words in _QUESTIONS.items():
        sides = {answer: len(_methods(rows, question, answer)) for answer in ("yes", "no", "uncertain")}
        if told := [_tally(answer, count) for answer, count in sides.items() if count]:
            # Translators: as in "Overfishing? Yes by 3 methods and no by 1 method."
            yield _("{question} {tallies}.").format(question=words, tallies=capitalised(listed(told)))


def _tally(answer: str, count: int) -> str:
    return {
        "yes": ngettext("yes by {count} method", "yes by {count} methods", count),
        "no": ngettext("no by {count} method", "no by {count} methods", count),
        "uncertain": ngettext("uncertain by {count} method", "uncertain by {count} methods", count),
    }[answer].format(count=count)


def _disagreements(rows: list[dict[str, Any]]) -> Iterator[Finding]:
    # An indicator is a rule of thumb, too rough to set against an estimate.
    estimates = [row for row in rows if row["method"] != _ICES]
    for question, words in _DISAGREEMENTS.items():
        yes, no = (_methods(estimates, question, answer) for answer in ("yes", "no"))
        if yes and no:
            message = words.format(yes_methods=listed(yes), no_methods=listed(no))
            yield Finding("methods-disagree", "warning", message)


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Agreement()]
