"""Places a value, its interval and its reference points along a bar."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from django.utils.safestring import SafeString

_MARGIN = 2.0


class Point(NamedTuple):
    """A reference point. `role` is "target" or "limit", and `bad_when` "above" or "below"."""

    value: float
    role: str
    bad_when: str
    text: str = ""


class Stretch(NamedTuple):
    x: str
    width: str

    def rect(self, look: str, height: int) -> str:
        return (
            f'<rect class="{look}" x="{self.x}" y="{-height // 2}" width="{self.width}" height="{height}"/>'
        )


class Tick(NamedTuple):
    x: str
    role: str
    text: str
    anchor: str
    beyond: Stretch

    @property
    def marks(self) -> str:
        line = f'<line class="{escape(self.role)}" x1="{self.x}" x2="{self.x}" y1="-11" y2="11"/>'
        if not self.text:
            return line
        y = 25 if self.role == "limit" else -16
        return f'{line}<text x="{self.x}" y="{y}" text-anchor="{self.anchor}">{escape(self.text)}</text>'


@dataclass(frozen=True)
class Gauge:
    """Positions are SVG percentages. What lies beyond the end of the bar is drawn as an arrow."""

    track: Stretch
    x: str
    interval: Stretch | None
    runs_over: bool
    value_runs_over: bool
    ticks: list[Tick]

    @property
    def svg(self) -> SafeString:
        """Built here because a template takes many times as long over a dashboard's fifty bars."""
        shapes = [self.track.rect("track", 12)]
        shapes += [tick.beyond.rect(f"beyond-{escape(tick.role)}", 12) for tick in self.ticks]
        shapes += [tick.marks for tick in self.ticks]
        if self.interval:
            shapes.append(self.interval.rect("mark", 2))
        if self.runs_over:
            shapes.append('<svg x="98%" overflow="visible"><path class="mark" d="M-8-6L3 0-8 6z"/></svg>')
        if not self.value_runs_over:
            shapes.append(f'<circle class="mark" cx="{self.x}" r="6.5"/>')
        height = 60 if any(tick.text for tick in self.ticks) else 26
        return SafeString(
            f'<svg class="gauge" width="100%" height="{height}" aria-hidden="true">'
            f'<svg y="50%" overflow="visible">{"".join(shapes)}</svg></svg>'
        )


def gauge(
    value: float,
    points: Sequence[Point],
    low: float | None = None,
    high: float | None = None,
    end: float | None = None,
) -> Gauge:
    """A bar from zero to `end`, which by default leaves room for the value and every point."""
    farthest = max(value, *(point.value for point in points)) or 1
    last = end or min(max(1.35 * farthest, 1.05 * (high or 0)), 2.5 * farthest)

    def place(amount: float) -> float:
        return _MARGIN + (100 - 2 * _MARGIN) * min(max(amount / last, 0), 1)

    def stretch(start: float, stop: float) -> Stretch:
        return Stretch(f"{place(start):.1f}%", f"{place(stop) - place(start):.1f}%")

    ticks = []
    for point in sorted(points, key=lambda point: point.role == "limit"):
        x = place(point.value)
        anchor = "start" if x < 16 else "end" if x > 84 else "middle"
        beyond = stretch(point.value, last) if point.bad_when == "above" else stretch(0, point.value)
        ticks.append(Tick(f"{x:.1f}%", point.role, point.text, anchor, beyond))
    return Gauge(
        track=stretch(0, last),
        x=f"{place(value):.1f}%",
        interval=None if low is None or high is None else stretch(low, high),
        runs_over=max(value, high or 0) > last,
        value_runs_over=value > last,
        ticks=ticks,
    )
