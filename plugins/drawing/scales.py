"""The axes of a panel: scales, ranges, ticks and their text."""

import math

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from plugins.drawing.layout import wrapped
from plugins.exhibits import Panel
from plugins.formatting import month_abbr
from plugins.language import _

_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600)
_LETTERS_A_TICK = 8
_Y_TICKS = 7


def tick_text(value: float, _position: object = None) -> str:
    """A plain number, with no offset or exponent to overlook."""
    size = abs(value)
    if 1e6 <= size < 1e15:
        factor, words = (1e6, _("{number} million")) if size < 1e9 else (1e9, _("{number} billion"))
        text = words.format(number=f"{value / factor:,.6g}")
    else:
        text = "0" if size < 1e-14 else f"{value:,.6g}" if size >= 1e4 else f"{value:.6g}"
    return text.replace("-", "−")


def finish_axes(axes: Axes, panel: Panel, letters: int) -> None:
    """Set ranges, ticks and labels, once the layers are drawn."""
    axes.autoscale_view()
    if panel.x_scale in ("date", "whole") and axes.dataLim.width == 0 and axes.get_autoscalex_on():
        axes.set_xlim(axes.dataLim.x0 - 1, axes.dataLim.x0 + 1)
    if panel.x_names:
        axes.set_xlim(-0.6, len(panel.x_names) - 0.4)
    if panel.y_names:
        axes.set_ylim(len(panel.y_names) - 0.4, -0.6)
    axes.set_xlim(_range(axes.get_xlim(), panel.x_range, panel.x_scale))
    if not panel.y_names:
        axes.set_ylim(_range(axes.get_ylim(), panel.y_range, panel.y_scale))

    most = max(letters // _LETTERS_A_TICK, 5)
    if panel.x_names:
        _named_x(axes, panel.x_names, letters)
    elif panel.x_scale == "date":
        _dates(axes, most)
    else:
        _numbers(axes.xaxis, panel.x_scale, min(most, 8))
    if panel.y_names:
        names = [wrapped(name, int(letters * 0.45), 2) for name in panel.y_names]
        axes.set_yticks(range(len(names)), names)
    else:
        _numbers(axes.yaxis, panel.y_scale, _Y_TICKS)
    axes.set_xlabel(wrapped(panel.x_label, letters, 2))
    axes.set_ylabel(wrapped(panel.y_label, min(letters, 36), 2))


def _range(
    found: tuple[float, float], asked: tuple[float | None, float | None], scale: str
) -> tuple[float, float]:
    low, high = (
        own if end is None or not math.isfinite(end) or (scale == "log" and end <= 0) else end
        for own, end in zip(found, asked, strict=True)
    )
    if low < high or (None not in asked and low != high):
        return low, high
    return low, low + (abs(low) or 1)


def _numbers(axis: Axis, scale: str, most: int) -> None:
    low, high = sorted(axis.get_view_interval())
    if scale == "log" and high / low > 4:
        decades = math.log10(high / low)
        axis.set_major_locator(
            LogLocator(subs=(1, 2, 5) if 3 * decades <= most + 2 else (1,), numticks=most + 2)
        )
    else:
        axis.set_major_locator(
            MaxNLocator(most, steps=[1, 2, 5, 10], integer=scale == "whole", min_n_ticks=1)
        )
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(tick_text))


def _dates(axes: Axes, most: int) -> None:
    """Ticks at the starts of months, on an axis in decimal years."""
    low, high = sorted(axes.get_xlim())
    step = next((step for step in _MONTH_STEPS if (high - low) * 12 / step <= most + 2), None)
    if step is None:
        _numbers(axes.xaxis, "whole", most)
        return
    months = range(math.ceil(low * 12 / step) * step, math.floor(high * 12) + 1, step)
    months = months or range(math.floor(low * 12), math.floor(low * 12) + 1)
    labels = []
    for month in months:
        year, name = month // 12, month_abbr(month % 12 + 1)
        dated = month == months[0] or month % 12 == 0
        labels.append(str(year) if step >= 12 else f"{name}\n{year}" if dated else name)
    axes.set_xticks([month / 12 for month in months], labels)


def _named_x(axes: Axes, names: list[str], letters: int) -> None:
    room = letters // len(names)
    if max(len(word) for name in names for word in [*name.split(), ""]) <= room:
        axes.set_xticks(range(len(names)), [wrapped(name, room) for name in names])
        return
    shown = range(0, len(names), math.ceil(3 * len(names) / letters))
    labels = [wrapped(names[position], 18, 1) for position in shown]
    axes.set_xticks(shown, labels, rotation=45, ha="right", rotation_mode="anchor")
