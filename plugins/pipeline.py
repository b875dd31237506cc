"""Runs the analyses that a request calls for on a snapshot."""

import functools
import hashlib
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, MutableMapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from plugins.analysis import Analysis, Options
from plugins.context import SUPPLIED, Context, Estimate
from plugins.exhibits import Section
from plugins.findings import Finding
from plugins.formatting import listed
from plugins.language import _, ngettext
from plugins.ordering import gives, in_order
from plugins.registry import Registry, load
from plugins.request import Request
from plugins.result import Result
from plugins.snapshot import Snapshot
from plugins.steps import Step, present, take_step
from plugins.stock import Supplied

# Called with the running analysis's name and the share of the whole run that is done.
Progress = Callable[[str, float], None]


def run(
    snapshot: Snapshot,
    request: Request | None = None,
    *,
    progress: Progress | None = None,
    exhibits: bool | Collection[str] = True,
    cache: MutableMapping[str, Any] | None = None,
    abandoned: Mapping[str, str] | None = None,
    registry: Registry | None = None,
) -> Result:
    """Assess a snapshot. Raises InputError for a request that cannot be used.

    exhibits: whether to describe the figures and tables too, or the analyses whose to describe.
    cache: keeps each step, so that a later run repeats only the steps from the first changed one on.
    abandoned: analyses not to start, each with the reason, such as that it never ended last time.
    """
    request, registry, abandoned = request or Request(), registry or load(), abandoned or {}
    options = registry.check(request)
    registry.check_supplied(snapshot.stock.life_history)
    supplied = snapshot.stock.life_history | request.supplied

    def repeat(name: str, other: Context) -> dict[str, Estimate]:
        step = take_step(registry.analyses[name], replace(other, analysis=name), options[name])
        return _estimates(name, step)

    context = Context(snapshot, request.method, request.seed, request.draws, repeat=repeat)
    context.findings.extend((*snapshot.findings, *registry.problems))
    _settle_supplied(context, supplied, registry)
    ordered = _plan(context, request, registry, abandoned)

    def report(name: str, done: int, share: float) -> None:
        if progress:
            progress(name, (done + min(max(share, 0), 1)) / len(ordered))

    steps: dict[str, Step] = {}
    lacking: dict[str, list[str]] = defaultdict(list)
    key = snapshot.digest + request.model_dump_json(include={"method", "draws", "seed"})
    # One BLAS thread: the order of its sums, and so the last digits, would follow the core count.
    with threadpool_limits(1), np.errstate(all="ignore"):
        for done, analysis in enumerate(ordered):
            name = analysis.name
            if missing := _missing(analysis, context, registry):
                if not (snapshot.without_fish and analysis.by_default) or name in request.run:
                    lacking[missing].append(analysis.title)
                continue
            report(name, done, 0)
            key = _next_key(key, analysis, options[name], request.supplied)
            step = cache.get(key) if cache is not None else None
            if step is None:
                own = replace(context, analysis=name, progress=functools.partial(report, name, done))
                step = take_step(analysis, own, options[name])
                if cache is not None:
                    cache[key] = step
            steps[name] = step
            _settle(context, name, step)
        context.findings.extend(_skipped(titles, missing) for missing, titles in lacking.items())
        sections = []
        shown = (steps if exhibits else ()) if isinstance(exhibits, bool) else exhibits
        for name, analysis in registry.analyses.items():
            if name in shown and name in steps and steps[name].finished:
                report(name, len(ordered), 0)
                own = replace(context, analysis=name)
                sections.append(present(analysis, own, options[name], steps[name].outcome))
    return Result(
        request=request,
        context=context,
        quantities=registry.quantities,
        supplied=supplied,
        versions={name: registry.analyses[name].version for name in steps},
        options={name: options[name].model_dump(mode="json") for name in steps},
        published={key: value for step in steps.values() for key, value in step.outcome.published.items()},
        seconds={name: step.seconds for name, step in steps.items()},
        sections=[section for section in sections if _worth_showing(section, snapshot)],
    )


def _skipped(titles: list[str], missing: str) -> Finding:
    message = ngettext(
        "{analyses} did not run, for want of {missing}.",
        "{analyses} did not run, for want of {missing}.",
        len(titles),
    )
    return Finding("analysis-skipped", "note", message.format(analyses=listed(titles), missing=missing))


def _worth_showing(section: Section, snapshot: Snapshot) -> bool:
    return bool(section.exhibits or (section.description and not snapshot.without_fish))


def _plan(
    context: Context, request: Request, registry: Registry, abandoned: Mapping[str, str]
) -> Sequence[Analysis]:
    """The analyses to run, in order. Those that cannot be started leave a finding."""
    chosen = []
    for name, analysis in registry.analyses.items():
        if request.method not in analysis.methods or name in request.skip:
            continue
        if name in abandoned:
            message = _("{analysis} was stopped: {reason}. The others stand.").format(
                analysis=analysis.title, reason=abandoned[name].rstrip(".")
            )
            context.findings.append(Finding("plugin-failed", "error", message))
        elif analysis.by_default or name in request.run or request.options.get(name):
            chosen.append(analysis)
        else:
            try:
                chosen += [analysis] if analysis.wanted(context) else []
            except Exception as error:
                message = _("{analysis} could not tell whether to run ({error}). The others stand.").format(
                    analysis=analysis.title, error=error
                )
                context.findings.append(Finding("plugin-failed", "error", message))
    ordered, circular = in_order(chosen)
    if circular:
        names = listed(analysis.name for analysis in circular)
        message = _("{names} each wait for another's result, so none ran. Leave one out with --skip.")
        context.findings.append(Finding("plugin-circle", "error", message.format(names=names)))
    return ordered


def _missing(analysis: Analysis, context: Context, registry: Registry) -> str:
    """What an analysis lacks and how to get it, or nothing."""
    for spec in analysis.tables:
        if spec.name not in context.snapshot.tables:
            columns = listed(column.label for column in spec.columns if column.required)
            # Translators: this and the next four finish the sentence "… did not run, for want of …".
            words = _("the table “{title}”. Record {columns}, and give it with --table {name}=FILE")
            return words.format(title=spec.title, columns=columns, name=spec.name)
    for name in analysis.needs:
        if context.has(name):
            continue
        if quantity := registry.quantities.get(name):
            if quantity.collect:
                words = _("“{label}”. To get it, {collect}, or supply it with --fix {name}=VALUE")
            else:
                words = _("“{label}”. To get it, supply it with --fix {name}=VALUE")
            return words.format(label=quantity.label, collect=quantity.collect, name=name)
        if makers := [other.title for other in registry.analyses.values() if name in other.makes]:
            return _("the result of “{analysis}”").format(analysis=makers[0])
        return _("{name}, which no installed plugin gives").format(name=name)
    return ""


def _next_key(key: str, analysis: Analysis, options: Options, supplied: Mapping[str, Supplied]) -> str:
    """A step may read anything before it, so its key takes in all the earlier ones. A supplied
    estimate counts from the first step that declares it, so a new M does not repeat the growth search."""
    declared = {*analysis.needs, *analysis.uses, *gives(analysis)}
    given = [f"{name}={supplied[name]!r}" for name in sorted(supplied) if analysis.late or name in declared]
    text = "\n".join((key, analysis.name, analysis.version, options.model_dump_json(), *given))
    return hashlib.sha256(text.encode()).hexdigest()


def _settle_supplied(context: Context, supplied: Mapping[str, Supplied], registry: Registry) -> None:
    for name, given in supplied.items():
        draws = None
        if given.log_sd and context.draw_count:
            quantity = registry.quantities[name]
            errors = replace(context, analysis=f"{SUPPLIED}.{name}").rng().standard_normal(context.draw_count)
            draws = np.clip(given.value * np.exp(given.log_sd * errors), quantity.minimum, quantity.maximum)
        context.estimates[name] = Estimate(given.value, SUPPLIED, draws)


def _estimates(source: str, step: Step) -> dict[str, Estimate]:
    return {
        name: Estimate(value, source, step.draws.get(name), step.outcome.intervals.get(name))
        for name, value in step.outcome.values.items()
        if value is not None
    }


def _settle(context: Context, source: str, step: Step) -> None:
    outcome, estimates = step.outcome, _estimates(source, step)
    context.opinions[source] = {name: estimate.value for name, estimate in estimates.items()}
    for name, estimate in estimates.items():
        context.estimates.setdefault(name, estimate)
    for name, product in outcome.products.items():
        context.products.setdefault(name, product)
    context.findings.extend(outcome.findings)
