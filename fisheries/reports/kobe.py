"""The Kobe-style plot: fishing against the state of the stock, each over its target."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fisheries.reports.words import Json
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Region, Rule
from plugins.language import _


class Position(NamedTuple):
    name: str
    stock: float
    fishing: float


def position(name: str, status: Json) -> Position | None:
    """Where a result lies, if both of its questions have an answer."""
    stock, fishing = ((status.get(key) or {}).get("value") for key in ("stock_ratio", "fishing_ratio"))
    return None if stock is None or fishing is None else Position(name, stock, fishing)


def _stock_axis(basis: str | None) -> str:
    return _("Biomass over its target") if basis == "biomass" else _("Spawning over its target")


def limit_over_target(result: Json) -> float:
    """Where the stock's limit lies on the scale of `stock_ratio`."""
    points = result["stock"]["reference_points"]
    if result["status"].get("overfished_basis") == "biomass":
        return points["b_over_bmsy_limit"]
    return points["spr_limit"] / points["spr_target"]


def kobe_chart(result: Json, name: str = "", track: Sequence[Position] = ()) -> Chart | None:
    """One result with its 95% intervals, on the `track` of the stock's other periods."""
    status = result["status"]
    now = position(name, status)
    if now is None:
        return None
    stock, fishing, limit = status["stock_ratio"], status["fishing_ratio"], limit_over_target(result)
    everywhere = [now, *track]
    right = _end([each.stock for each in everywhere] + [limit], stock["high"])
    top = _end([each.fishing for each in everywhere], fishing["high"])
    texts = (
        _("Overfished, and overfishing"),
        _("Overfishing"),
        _("Overfished"),
        _("Neither"),
    )
    layers = _quadrants(limit, right, top, texts)
    if others := [each for each in track if each != now]:
        layers.append(
            Line(x=[each.stock for each in track], y=[each.fishing for each in track], tone="muted")
        )
        layers.append(_markers(others, _("Other periods"), hollow=True))
    if None not in (stock["low"], fishing["low"]):
        x = [stock["low"], stock["high"], None, now.stock, now.stock]
        y = [now.fishing, now.fishing, None, fishing["low"], fishing["high"]]
        layers.append(Line(x=x, y=y, tone="main", label=_("95% intervals")))
    layers.append(_markers([now], _("This assessment")))
    caption = _(
        "Higher is heavier fishing, and further left is a weaker stock. The aim is to lie below and "
        "to the right of the dashed targets. The stock is overfished to the left of its limit."
    )
    return _chart(layers, right, top, _stock_axis(status.get("overfished_basis")), caption)


def against_targets(groups: Mapping[str, Sequence[Position]]) -> Chart:
    """Many stocks, in labelled groups. Their limits differ, so the plot is divided at the targets."""
    places = [place for group in groups.values() for place in group]
    right, top = _end([each.stock for each in places], None), _end([each.fishing for each in places], None)
    texts = (
        _("Both miss their target"),
        _("Fishing over target"),
        _("Stock under target"),
        _("Both on target"),
    )
    layers = _quadrants(1, right, top, texts) + [_markers(group, label) for label, group in groups.items()]
    caption = _("Each mark is a stock's best estimate. Those whose status is unknown are left out.")
    return _chart(layers, right, top, _("Stock over its target"), caption)


def _chart(layers: list[Layer], right: float, top: float, x_label: str, caption: str) -> Chart:
    targets = [Rule(y=1, label=_("Targets")), Rule(x=1, label=_("Targets"))]
    panel = Panel(
        layers=[*layers, *targets],
        x_label=x_label,
        y_label=_("Fishing over its target"),
        x_range=(0, right),
        y_range=(-0.08 * top, top),
    )
    return Chart(
        name="kobe", title=_("Fishing against the stock (Kobe plot)"), caption=caption, panels=[panel]
    )


def _quadrants(divide: float, right: float, top: float, texts: Sequence[str]) -> list[Layer]:
    """`texts` name the upper left, upper right, lower left and lower right."""
    weak, strong, heavy, light = (0, divide), (divide, right), (1, top), (-top, 1)
    return [
        Region(x=weak, y=heavy, tone="bad", text=texts[0]),
        Region(x=strong, y=heavy, tone="caution", text=texts[1]),
        Region(x=weak, y=light, tone="caution", text=texts[2]),
        Region(x=strong, y=light, tone="good", text=texts[3]),
    ]


def _markers(places: Sequence[Position], label: str = "", hollow: bool = False) -> Points:
    names, x, y = zip(*places, strict=True)
    return Points(x=x, y=y, names=list(names), label=label, hollow=hollow, tone="muted" if hollow else "main")


def _end(values: list[float], high: float | None) -> float:
    """An axis's end. A very wide interval runs off the plot, so as not to squash the rest."""
    farthest = max(*values, 1.6)
    return max(1.25 * farthest, min(1.05 * (high or 0), 2 * farthest))
