"""The figures of a what-if projection."""

from collections.abc import Callable

import numpy as np

from analyses.arrays import Floats
from analyses.projection import LONG_RUN, Course, Fishery, project
from plugins.exhibits import Band, Bars, Chart, Layer, Line, Panel, Points, Rule
from plugins.language import _
from plugins.stock import ReferencePoints


def _spread(x: Floats, curves: Floats) -> list[Layer]:
    if len(curves) == 1:
        return []
    return [
        Band(
            x=x,
            low=100 * curves.min(axis=0),
            high=100 * curves.max(axis=0),
            label=_("Doubt in M"),
            tone="main",
        )
    ]


def _spr_panel(layers: list[Layer], x_label: str, points: ReferencePoints) -> Panel:
    levels = [
        Rule(y=100 * points.spr_target, label=_("Target"), tone="good"),
        Rule(y=100 * points.spr_limit, label=_("Limit"), tone="bad"),
    ]
    return Panel(
        layers=[*layers, *levels], x_label=x_label, y_label=_("Spawning potential (%)"), y_range=(0, 102)
    )


def course_chart(times: Floats, yearly: Floats, sprs: Floats, points: ReferencePoints) -> Chart:
    """`yearly` yields, and `sprs` at `times`, have a row for the best estimate, then one for each other M."""
    years, label = np.arange(yearly.shape[-1]) + 1, _("Years after the change")
    catch: list[Layer] = [
        Bars(x=years, y=100 * yearly[0], tone="main"),
        Rule(y=100, label=_("Today"), tone="muted"),
    ]
    if len(yearly) > 1:
        low, high = 100 * yearly.min(axis=0), 100 * yearly.max(axis=0)
        catch.append(
            Points(x=years, y=100 * yearly[0], low=low, high=high, label=_("Doubt in M"), tone="main")
        )
    panels = [Panel(layers=catch, x_label=label, y_label=_("Catch (% of today's)"), x_scale="whole")]
    if np.isfinite(sprs).all():
        panels.append(
            _spr_panel([*_spread(times, sprs), Line(x=times, y=100 * sprs[0], tone="main")], label, points)
        )
    caption = _("The catch in each year after the change, and the recovery or decline of the spawners.")
    return Chart(
        name="years", title=_("The first ten years"), caption=caption, panels=panels, columns=len(panels)
    )


def long_run_chart(fishery: Fishery, effort: float, minimum_cm: float, points: ReferencePoints) -> Chart:
    efforts, label = np.linspace(0, max(2.0, 1.1 * effort), 31), _("Fishing (multiple of today's)")
    sizes = {_("Sizes as now"): 0.0}
    if minimum_cm:
        sizes[_("Minimum {length:g} cm").format(length=minimum_cm)] = minimum_cm
    curves = {
        name: [project(fishery, LONG_RUN, each, size) for each in efforts] for name, size in sizes.items()
    }
    today, chosen = project(fishery, LONG_RUN), project(fishery, LONG_RUN, effort, minimum_cm)

    def layers(measure: Callable[[Course], Floats]) -> list[Layer]:
        return [
            *(
                Line(x=efforts, y=[100 * measure(each) for each in curve], label=name)
                for name, curve in curves.items()
            ),
            Points(x=[1], y=100 * measure(today), label=_("Today"), tone="muted", hollow=True),
            Points(x=[effort], y=100 * measure(chosen), label=_("This scenario"), tone="main"),
        ]

    panels = [
        Panel(layers=layers(lambda course: course.yields), x_label=label, y_label=_("Catch (% of today's)"))
    ]
    if fishery.maturity:
        panels.append(_spr_panel(layers(lambda course: course.spr), label, points))
    caption = _("Where the catch and the spawners settle at each level of fishing.")
    return Chart(
        name="long-run", title=_("In the long run"), caption=caption, panels=panels, columns=len(panels)
    )
