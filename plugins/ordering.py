"""Orders analyses by what they need and give, so that the core names none."""

from collections.abc import Sequence

from plugins.analysis import Analysis


def gives(analysis: Analysis) -> set[str]:
    return {quantity.name for quantity in analysis.provides} | set(analysis.makes)


def in_order(analyses: Sequence[Analysis]) -> tuple[list[Analysis], list[Analysis]]:
    """The order to run in, and the analyses that wait for each other in a circle.

    One that merely waits for such a circle still runs, without what the circle would have given.
    """
    awaited = {
        analysis.name: {other.name for other in analyses if _waits_for(analysis, other)}
        for analysis in analyses
    }
    circular = [analysis for analysis in analyses if _in_circle(analysis.name, awaited)]
    done = {analysis.name for analysis in circular}
    waiting = sorted(
        (analysis for analysis in analyses if analysis.name not in done),
        key=lambda analysis: (analysis.late, analysis.position, analysis.name),
    )
    ordered = []
    while waiting:
        ready = next(analysis for analysis in waiting if awaited[analysis.name] <= done)
        waiting.remove(ready)
        ordered.append(ready)
        done.add(ready.name)
    return ordered, circular


def _waits_for(analysis: Analysis, other: Analysis) -> bool:
    own, theirs = gives(analysis), gives(other)
    if own & theirs and other.priority > analysis.priority:
        return True
    return bool(theirs & ({*analysis.needs, *analysis.uses} - own))


def _in_circle(name: str, awaited: dict[str, set[str]]) -> bool:
    reached: set[str] = set()
    frontier = awaited[name]
    while frontier:
        reached |= frontier
        frontier = set().union(*(awaited[other] for other in frontier)) - reached
    return name in reached
