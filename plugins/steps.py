"""Runs one analysis, so that whatever goes wrong in it becomes a finding."""

import logging
import math
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from analyses.arrays import CannotEstimate, Floats
from plugins.analysis import Analysis, Options, Outcome
from plugins.context import Context
from plugins.exhibits import Section
from plugins.findings import Finding, InputError
from plugins.language import _, reason
from plugins.result import plain

log = logging.getLogger(__name__)
log.addHandler(logging.NullHandler())


@dataclass(frozen=True)
class Step:
    """What one analysis gave. If it did not finish, `outcome` holds only the finding that says why."""

    outcome: Outcome
    draws: Mapping[str, Floats]
    seconds: float
    finished: bool


def take_step(analysis: Analysis, context: Context, options: Options) -> Step:
    """Compute and resample. Only an InputError, which is the user's to mend, gets out."""
    started = time.perf_counter()
    try:
        analysis.prepare()
        started = time.perf_counter()
        outcome = _checked(analysis, analysis.compute(context, options))
    except InputError:
        raise
    except Exception as error:
        stopped = Outcome(findings=[_finding(analysis, error, _("{analysis} gave no result"))])
        return Step(stopped, {}, time.perf_counter() - started, finished=False)
    draws: dict[str, Floats] = {}
    if context.draw_count:
        try:
            draws = {
                name: np.broadcast_to(np.asarray(column, dtype=np.float64), context.draw_count).copy()
                for name, column in analysis.resample(context, options, outcome).items()
            }
        except Exception as error:
            # Later intervals would take these estimates as exact, and so claim too much.
            draws = {name: np.full(context.draw_count, np.nan) for name in outcome.values}
            failure = _finding(analysis, error, _("{analysis} gave no intervals"))
            outcome = replace(outcome, findings=[*outcome.findings, failure])
    return Step(outcome, draws, time.perf_counter() - started, finished=True)


def present(analysis: Analysis, context: Context, options: Options, outcome: Outcome) -> Section:
    """The analysis's part of the report. A failure costs its figures, and adds a finding."""
    section = Section(
        analysis=analysis.name,
        title=analysis.title,
        description=analysis.description,
        references=list(analysis.references),
    )
    try:
        return Section(**dict(section, exhibits=list(analysis.present(context, options, outcome))))
    except Exception as error:
        context.findings.append(_finding(analysis, error, _("{analysis} gave no figures")))
        return section


def _checked(analysis: Analysis, outcome: Outcome) -> Outcome:
    declared = {quantity.name for quantity in analysis.provides}
    undeclared = (outcome.values.keys() - declared) | (outcome.products.keys() - set(analysis.makes))
    if undeclared:
        raise ValueError(
            _("it gave {names} without declaring so").format(names=", ".join(sorted(undeclared)))
        )
    for finding in outcome.findings:
        if finding.severity not in ("note", "warning", "error"):
            raise ValueError(f"{finding.severity!r} is not a severity")  # not translated
    return replace(
        outcome,
        values={
            name: float(value)
            for name, value in outcome.values.items()
            if value is not None and math.isfinite(value)
        },
        intervals={
            name: (float(low), float(high))
            for name, (low, high) in outcome.intervals.items()
            if math.isfinite(low) and math.isfinite(high)
        },
        published=plain(outcome.published),
    )


def _finding(analysis: Analysis, error: Exception, what: str) -> Finding:
    """`what` says what was lost, and has the field {analysis}."""
    if isinstance(error, CannotEstimate):
        return Finding(error.code, "warning", f"{what.format(analysis=analysis.title)}. {reason(error)}")
    log.error(what.format(analysis=analysis.name), exc_info=error)
    lost = what.format(analysis=f"{analysis.title} ({analysis.name} {analysis.version})")
    cure = _("The other analyses stand. Report this to the plugin's maintainers, with the data if you can.")
    return Finding("plugin-failed", "error", f"{lost}: {type(error).__name__}: {error}. {cure}")
