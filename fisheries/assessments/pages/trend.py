"""A stock's assessments over the years."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from fisheries.assessments.pages.versions import Version, middle_year
from fisheries.reports.kobe import kobe_chart, limit_over_target, position
from fisheries.reports.words import Json, answer_badge
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Rule, Table

Period = tuple[Version, Json]


def exhibits(shown: Version, periods: Sequence[Period]) -> list[Chart | Table]:
    """The trend, the Kobe-style plot and the table of periods, as far as there is something to show."""
    result = dict(periods)[shown]
    # Spawning potential and biomass are different measures, and are never joined by a line.
    basis = result["status"].get("overfished_basis")
    alike = [period for period in periods if period[1]["status"].get("overfished_basis") == basis]
    track = [place for version, each in alike if (place := position(_name(version), each["status"]))]
    kobe = kobe_chart(result, _name(shown), track)
    found = (
        [_chart(periods, alike if basis else periods, result), kobe, _table(periods)]
        if len(periods) > 1
        else [kobe]
    )
    return [exhibit for exhibit in found if exhibit]


def _name(version: Version) -> str:
    years = "–".join(sorted({str(version.period_start.year), str(version.period_end.year)}))
    return years if version.published else _("%s (draft)") % years


def _chart(periods: Sequence[Period], alike: Sequence[Period], latest: Json) -> Chart | None:
    fishing, stock = _series(periods, "fishing_ratio"), _series(alike, "stock_ratio")
    if not fishing and not stock:
        return None
    target = Rule(y=1, label=_("Target"))
    limit = Rule(y=limit_over_target(latest), label=_("Limit"), tone="bad")
    years = [middle_year(version) for version, _result in periods]
    shared: dict[str, Any] = {"x_scale": "whole", "x_range": (min(years) - 0.6, max(years) + 0.6)}
    panels = [
        Panel(title=title, layers=[*series, *rules], y_range=(0, _top(series)), **shared)
        for title, series, rules in (
            (_("Fishing over its target"), fishing, [target]),
            (_("Stock over its target"), stock, [target, limit]),
        )
        if series
    ]
    caption = _(
        "Each period with its 95% interval, against the targets that it was judged by. "
        "A period whose status is unknown leaves a gap."
    )
    return Chart(name="trend", title=_("The trend"), caption=caption, panels=panels, columns=2)


def _series(periods: Sequence[Period], key: str) -> list[Layer]:
    ratios = [(version, result["status"].get(key) or {}) for version, result in periods]
    layers: list[Layer] = []
    for published in (True, False):
        chosen = [(version, ratio) for version, ratio in ratios if ratio and version.published == published]
        if chosen:
            y, low, high = ([ratio[end] for _version, ratio in chosen] for end in ("value", "low", "high"))
            x = [middle_year(version) for version, _ratio in chosen]
            label = "" if published else _("Not published")
            layers.append(
                Points(x=x, y=y, low=low, high=high, tone="main", hollow=not published, label=label)
            )
    x, y = zip(*((middle_year(version), ratio.get("value")) for version, ratio in ratios), strict=True)
    return [Line(x=x, y=y, tone="muted"), *layers] if layers else []


def _top(series: Sequence[Layer]) -> float:
    """Room for every value. A very wide interval runs off the top."""
    points = [layer for layer in series if isinstance(layer, Points)]
    highest = max(1, *(value or 0 for layer in points for value in layer.y))
    widest = max(value or 0 for layer in points for value in layer.high)
    return max(1.3 * highest, min(1.05 * widest, 3 * highest))


def _table(periods: Sequence[Period]) -> Table:
    estimates = {"f": _("F (1/year)"), "m": _("M (1/year)"), "spr": _("SPR")}
    columns = [_("Period"), _("Overfishing"), _("Overfished"), _("Version"), _("State"), _("Fish")]
    rows = [
        [
            version.period,
            *(answer_badge(result["status"][key]).words for key in ("overfishing", "overfished")),
            version.version,
            _("%s, out of date") % version.state_label if version.out_of_date else version.state_label,
            round(result["data"]["fish"]),
            result["data"]["mean_length_cm"],
            *(result["estimates"].get(name, {}).get("value") for name in estimates),
        ]
        for version, result in periods
    ]
    columns += [_("Mean length (cm)"), *estimates.values()]
    return Table(name="periods", title=_("Each period"), columns=columns, rows=rows)
