"""ELEFAN: the growth curve that passes through most peaks of the length samples."""

import datetime as dt
import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analyses.arrays import CannotEstimate, Floats
from analyses.compiled import on_every_core
from analyses.elefan.scoring import Curve, Restructured, restructure
from analyses.elefan.search import Bounds, Peak, refit, search
from analyses.lengths import LengthFrequency
from plugins.analysis import Analysis, Outcome
from plugins.builtin._elefan_exhibits import curves_over_samples, peak_table, score_maps
from plugins.builtin._elefan_setup import ElefanOptions, Setup
from plugins.builtin._growth_bounds import on_bound
from plugins.context import Context
from plugins.exhibits import Chart, Table
from plugins.findings import Finding, Severity
from plugins.formatting import number
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import Quantity, length, rate, standard

_OTHER_FIT = "integrated"  # ELEFAN checks this fit's curve, and holds what anyone else has settled
_CLOSE_RIVAL = 0.9  # of the best curve's explained peaks
_AGREEMENT = {"linf_cm": 1.2, "k": 1.5}  # ratios beyond ELEFAN's usual error
_BATCH = 25  # draws between reports of progress


@dataclass(frozen=True, eq=False)
class Fit:
    setup: Setup
    table: Restructured
    bounds: Bounds
    peaks: list[Peak]


class Elefan(Analysis):
    name = "elefan"
    title = _("Growth by ELEFAN")
    version = "1.0"
    description = _(
        "Each sample is restructured into peaks and troughs against a moving average, and a global search "
        "finds the von Bertalanffy curve whose yearly cohorts hit most peaks and fewest troughs. Bounds "
        "left empty are set around a pilot fit to the way the peaks move, which keeps out the very low "
        "K that scores well on any data. Intervals repeat the pilot and the search on resampled surveys."
    )
    references = ("Pauly and David (1981)", "Somers (1988)", "Wang et al. (2020)")
    options = ElefanOptions
    needs = ("lfq",)
    provides = (
        *standard(*Curve._fields),
        Quantity("rn", _("ELEFAN's goodness of fit, Rn"), maximum=1),
        length("elefan_linf_cm", _("L∞ by ELEFAN")),
        rate("elefan_k", _("K by ELEFAN")),
    )
    position = 220

    def prepare(self) -> None:
        _load_kernels()

    def compute(self, context: Context, options: ElefanOptions) -> Outcome:
        held = {name: context[name] for name in _held(context)}
        setup = Setup.of(context.lfq, options, held)
        table = restructure(context.lfq, setup.moving_average, options.life_span)
        bounds = setup.bounds(context.lfq, held)
        fit = Fit(setup, table, bounds, search(table, bounds, context.seed))
        best = fit.peaks[0]
        values = best.curve._asdict() | {"elefan_linf_cm": best.curve.linf_cm, "elefan_k": best.curve.k}
        severity: Severity = "note" if _is_second_opinion(context) else "warning"
        findings = [
            *_one_sample(fit, severity),
            *on_bound(self.name, bounds, best.curve, severity),
            *_rival(fit, severity),
            *_disagreement(context, best.curve),
            *_options_unused(context, options),
        ]
        return Outcome(values | {"rn": best.rn}, findings, details=fit)

    def resample(self, context: Context, options: ElefanOptions, outcome: Outcome) -> Mapping[str, Floats]:
        if _is_second_opinion(context):
            return {}
        setup: Setup = outcome.details.setup
        held = {name: context.draws(name) for name in _held(context)}
        curves = np.full((context.draw_count, len(Curve._fields)), np.nan)

        def refit_batch(first: int) -> None:
            for index in range(first, min(first + _BATCH, context.draw_count)):
                values = {name: float(draws[index]) for name, draws in held.items()}
                curves[index] = _refit(setup, context.resampled_lfq(index), values, context.rng(index))
            context.progress(first / context.draw_count)

        on_every_core(refit_batch, range(0, context.draw_count, _BATCH))
        drawn = dict(zip(Curve._fields, curves.T, strict=True))
        return drawn | {"elefan_linf_cm": drawn["linf_cm"], "elefan_k": drawn["k"]}

    def present(self, context: Context, options: ElefanOptions, outcome: Outcome) -> Sequence[Chart | Table]:
        fit: Fit = outcome.details
        return [
            curves_over_samples(context.lfq, fit.table, fit.peaks[0].curve),
            *score_maps(fit.table, fit.bounds, fit.peaks),
            peak_table(fit.bounds, fit.peaks),
        ]


@functools.cache
def _load_kernels() -> None:
    lfq = LengthFrequency.from_mids([1, 2, 3], (dt.date(2000, 1, 1),), [1, 9, 1])
    search(restructure(lfq), Bounds.of((4, 4), (1, 1)))


def _held(context: Context) -> list[str]:
    return [name for name in Curve._fields if context.source(name) not in (None, _OTHER_FIT)]


def _is_second_opinion(context: Context) -> bool:
    return any(context.source(name) == _OTHER_FIT for name in Curve._fields)


def _refit(
    setup: Setup, lfq: LengthFrequency, held: Mapping[str, float], rng: np.random.Generator
) -> Curve | float:
    """One draw's curve, or NaN where it has none."""
    if not np.isfinite(list(held.values())).all():
        return np.nan
    try:
        table = restructure(lfq, setup.moving_average, setup.options.life_span)
    except CannotEstimate:
        return np.nan
    return refit(table, setup.bounds(lfq, held, rng), rng)


def _options_unused(context: Context, options: ElefanOptions) -> list[Finding]:
    if not _is_second_opinion(context) or options == ElefanOptions():
        return []
    message = _(
        "ELEFAN's options change only a second opinion. To take growth from ELEFAN, give --method classic."
    )
    return [Finding("elefan-second-opinion", "warning", message)]


def _one_sample(fit: Fit, severity: Severity) -> list[Finding]:
    if fit.table.times.size > 1 or "k" not in fit.bounds.free:
        return []
    message = _(
        "There is only one sample, so no peak is seen to move, and ELEFAN's K is little more than a guess "
        "that the peaks are a year apart. Sample every month for a year, or supply L∞ and K from a study "
        "(--fix linf_cm=… --fix k=…)."
    )
    return [Finding("elefan-one-sample", severity, message, blocking=severity == "warning")]


def _rival(fit: Fit, severity: Severity) -> list[Finding]:
    best, *rivals = fit.peaks
    if not rivals or best.esp - rivals[0].esp > (1 - _CLOSE_RIVAL) * abs(best.esp):
        return []
    message = _(
        "ELEFAN finds another curve that fits almost as well: {rival_curve} scores {rival_score}, against "
        "{best_score} for {best_curve}. Compare them with published growth, or settle it with aged or tagged "
        "fish, or more small fish each month."
    ).format(
        rival_curve=_in_words(rivals[0].curve),
        rival_score=number(rivals[0].rn),
        best_score=number(best.rn),
        best_curve=_in_words(best.curve),
    )
    return [Finding("elefan-rival-peak", severity, message)]


def _disagreement(context: Context, curve: Curve) -> list[Finding]:
    if not _is_second_opinion(context):
        return []
    other = Curve(context.get("linf_cm", curve.linf_cm), context.get("k", curve.k), 0.0)
    ratios = {name: getattr(curve, name) / getattr(other, name) for name in _AGREEMENT}
    if all(1 / limit <= ratios[name] <= limit for name, limit in _AGREEMENT.items()):
        return []
    message = _(
        "ELEFAN gives {elefan_curve}, where the integrated fit gives {integrated_curve}. The assessment uses "
        "the integrated fit, which errs less on simulated stocks. Check that its curves follow the peaks; "
        "aged or tagged fish would settle it."
    ).format(elefan_curve=_in_words(curve), integrated_curve=_in_words(other))
    return [Finding("elefan-disagrees", "warning", message)]


def _in_words(curve: Curve) -> str:
    return _("L∞ {linf} cm with K {k}").format(linf=number(curve.linf_cm), k=number(curve.k))


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Elefan()]
