"""What the integrated fit tells the user."""

import math
from collections.abc import Iterator

import numpy as np

from analyses.integrated import diagnostics
from analyses.integrated.fit import Fit
from analyses.integrated.parameters import LOGGED, P
from analyses.integrated.priors import usual_k
from plugins.context import Context
from plugins.findings import Finding
from plugins.formatting import listed, number, percent
from plugins.language import _, ngettext

# Log Bayes factors for moving modes. Samples with none seldom reach the first, and hardly ever the second.
LEAST_MOVEMENT, CLEAR_MOVEMENT = -1.0, 3.0
MOST_MISFIT = 0.08
_GROSS_MISFIT = 0.25
_MOST_K_OVER_USUAL = 12
_RIVAL_WEIGHT = 0.1
_RIVAL_K_RATIO = 1.3
_SYMBOLS = {"linf_cm": "L∞", "k": "K", "z": "Z", "l50_cm": "L50"}


def gives_z(context: Context) -> bool:
    return not any(context.has(name) for name in ("z", "f", "e"))


def on_fit(context: Context, fit: Fit) -> Iterator[Finding]:
    # With Z and M given, or all that M's formulas need, the verdict does not rest on this fit.
    decides = gives_z(context) or not (context.has("m") or context.has("tmax") or context.has("k"))
    yield from _on_samples(context, fit)
    yield from _on_movement(context, fit, decides)
    yield from _on_optimum(fit, decides)
    yield from _on_pace(fit, decides)
    yield from _on_rivals(fit)
    if (misfit := diagnostics.misfit(fit.centre)) > MOST_MISFIT:
        sentences = [
            _(
                "The integrated fit misplaces {share} of the pooled fish, so its model does not suit these "
                "samples."
            ).format(share=percent(misfit))
        ]
        if fit.settings.held:
            sentences.append(_("Check the supplied values and their units."))
        message = " ".join([*sentences, _("Look at the residuals, and record gears, sites and sexes apart.")])
        yield Finding("fit-poor", "warning", message, blocking=decides and misfit > _GROSS_MISFIT)


def _on_samples(context: Context, fit: Fit) -> Iterator[Finding]:
    samples = fit.samples
    if samples.strays:
        message = ngettext(
            "The integrated fit leaves out {count:,.0f} fish far longer than the rest, of which 99% are "
            "under {length} cm. Check those records for a slipped decimal point or another species.",
            "The integrated fit leaves out {count:,.0f} fish far longer than the rest, of which 99% are "
            "under {length} cm. Check those records for a slipped decimal point or another species.",
            samples.strays,
        ).format(count=samples.strays, length=number(samples.top_cm))
        yield Finding("fit-stray-lengths", "warning", message)
    if diagnostics.flat_topped(samples):
        message = _(
            "Most samples hold about the same number of fish in class after class, as when so many of each "
            "size are kept for the laboratory. That hides the modes and makes Z too low. If so, use the "
            "lengths of the whole catch, or of a random part of it."
        )
        yield Finding("lengths-look-stratified", "warning", message, blocking=gives_z(context))
    if samples.first_year + samples.times[0] > context.lfq.times[0] + 1e-6:
        message = ngettext(
            "The integrated fit uses the latest {count:,.0f} sample, from {year} on. Assess earlier years as "
            "a period of their own.",
            "The integrated fit uses the latest {count:,.0f} samples, from {year} on. Assess earlier years "
            "as a period of their own.",
            samples.times.size,
        ).format(count=samples.times.size, year=samples.first_year)
        yield Finding("fit-latest-samples", "note", message)
    if fit.centre.model.year_ends.size and gives_z(context):
        message = _(
            "Fishing was fitted year by year. Z, F and the verdict are those of the last twelve months."
        )
        yield Finding("f-by-year", "note", message)


def _on_movement(context: Context, fit: Fit, decides: bool) -> Iterator[Finding]:
    if context.has("k") or fit.movement >= CLEAR_MOVEMENT:
        return
    cure = _(
        "Measure more of the smallest fish every month, or supply growth from ages, tags or another study, "
        "with --fix linf_cm=… --fix k=…."
    )
    if fit.movement >= LEAST_MOVEMENT:
        fact = _("The modes are faint, so K rests largely on what is usual for fish of this size.")
        yield Finding("modes-faint", "warning", f"{fact} {cure}")
        return
    from_literature = "k" in fit.settings.priors
    if from_literature:
        fact = _(
            "No modes move through the samples as growth would move them, so K rests on the prior that was "
            "given."
        )
    else:
        fact = _(
            "No modes move through the samples as growth would move them, so K is little more than a guess."
        )
    yield Finding("no-moving-modes", "warning", f"{fact} {cure}", blocking=decides and not from_literature)


def _on_optimum(fit: Fit, decides: bool) -> Iterator[Finding]:
    if not fit.optima[0].converged:
        message = _(
            "The integrated fit did not converge, so its estimates cannot be relied on. Measure fish of all "
            "sizes in more months, or supply growth from ages, tags or another study, with --fix linf_cm=… "
            "--fix k=…."
        )
        yield Finding("fit-not-converged", "warning", message, blocking=decides)
    if names := diagnostics.on_bounds(fit.optima[0]):
        which = listed(
            f"{_SYMBOLS[name]} = {number(math.exp(fit.optima[0].x[LOGGED[name]]))}" for name in names
        )
        message = _(
            "The integrated fit ended on a bound of its search, with {values}, so the samples do not fix it. "
            "Check the units of any supplied values. Measure the smallest and the largest fish, with other "
            "gears if need be, or supply growth from ages, tags or another study, with --fix linf_cm=… "
            "--fix k=…."
        ).format(values=which)
        yield Finding("fit-on-bound", "warning", message, blocking=decides)


def _on_pace(fit: Fit, decides: bool) -> Iterator[Finding]:
    linf_cm, k = np.exp(fit.centre.x[[P.LINF, P.K]])
    if k > _MOST_K_OVER_USUAL * usual_k(linf_cm) and "k" not in {**fit.settings.held, **fit.settings.priors}:
        message = _(
            "The best fit has K = {k}, {times:.0f} times what is usual at this size. The catch may change "
            "with season, gear or site, which looks like growth. Sample in one way all year. If the species "
            "does grow that fast, say so with --set integrated.k_prior=…."
        ).format(k=number(k, 2), times=k / usual_k(linf_cm))
        yield Finding("growth-implausible", "warning", message, blocking=decides)


def _on_rivals(fit: Fit) -> Iterator[Finding]:
    k = math.exp(fit.centre.x[P.K])
    others = [math.exp(point.x[P.K]) for point in fit.optima]
    rivals = np.abs(np.log(others) - math.log(k)) > math.log(_RIVAL_K_RATIO)
    weights = fit.optimum_weights * rivals
    if len(others) > 1 and weights.sum() >= _RIVAL_WEIGHT and fit.movement >= CLEAR_MOVEMENT:
        message = _(
            "K is given as {k}, but a curve with K = {rival_k} also fits the samples, and the intervals "
            "allow for it. Age a few fish, or sample the smallest for another year, to tell them apart."
        ).format(k=number(k, 2), rival_k=number(others[weights.argmax()], 2))
        yield Finding("fit-rivals", "warning", message)
