"""Colours, dashes and markers. Series differ in shape as well as colour, so they survive grey print."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.colors import LinearSegmentedColormap, to_hex, to_rgb

from plugins.drawing.layout import FONT_POINTS
from plugins.exhibits import Layer

INK = "#1f2a33"
SOFT_INK = "#4d5a66"
# Okabe and Ito's hues for colour-blind readers, darkened where a thin line would be faint.
TONES = {
    "main": "#0b6aa2",
    "second": "#c77c00",
    "muted": "#7b8792",
    "good": "#00805f",
    "caution": "#b88a00",
    "bad": "#c2410c",
}
SERIES = ("#0b6aa2", "#c77c00", "#00805f", "#b0568f", "#1f2a33", "#4aa3d8", "#c2410c", "#7b8792")
_BROKEN = ((5, 2), (1, 1.4), (6, 1.5, 1, 1.5), (2.5, 2.5), (4, 1.2, 1, 1.2, 1, 1.2), (10, 2))
DASHES: tuple[Any, ...] = ("solid", *((0, pattern) for pattern in _BROKEN))
MARKERS = "osD^vPX*"
# Light throughout, so that marks on a surface stay legible.
SURFACE = LinearSegmentedColormap.from_list(
    "surface", ["#fffdf0", "#d9efd0", "#9fd6cb", "#5fb0d0", "#4585c0"]
)

SETTINGS: dict[Any, Any] = {
    "font.size": FONT_POINTS,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],  # not translated
    "text.parse_math": False,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": "#8c97a1",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlesize": FONT_POINTS,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.xmargin": 0.03,
    "grid.color": "#e6eaee",
    "xtick.color": "#8c97a1",
    "ytick.color": "#8c97a1",
    "xtick.labelcolor": SOFT_INK,
    "ytick.labelcolor": SOFT_INK,
    "xtick.labelsize": FONT_POINTS - 1,
    "ytick.labelsize": FONT_POINTS - 1,
    "legend.fontsize": FONT_POINTS - 1,
    "legend.frameon": False,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0.4,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.35,
    "svg.fonttype": "none",
    "svg.hashsalt": "shoal",
}


@dataclass(frozen=True)
class Style:
    """`turn` counts the differently labelled layers of the same kind and tone before this one.

    `slight` lines are thin, so as not to hide what they are drawn over.
    """

    colour: str
    turn: int
    slight: bool

    @property
    def marker(self) -> str:
        return MARKERS[self.turn % len(MARKERS)]

    def dash(self, broken: bool = False) -> Any:
        choices = DASHES[1:] if broken else DASHES
        return choices[self.turn % len(choices)]

    def tint(self, strength: float) -> str:
        """The colour thinned with white."""
        red, green, blue = (1 - strength * (1 - part) for part in to_rgb(self.colour))
        return to_hex((red, green, blue))


def styles(layers: Sequence[Layer]) -> Iterator[Style]:
    """A style for each layer.

    Each kind counts on its own, so the second band matches the second line. A layer with no label
    continues the one before it, as the cohorts of one growth curve do.
    """
    seen: dict[tuple[str, str], list[str]] = defaultdict(list)
    crowded = any(layer.kind == "histograms" for layer in layers)
    few_rules = len({layer.label for layer in layers if layer.kind == "rule"}) <= 2
    for layer in layers:
        # All rules share a count: no two of them have the same dashes.
        labels = seen[layer.kind, "" if layer.kind == "rule" else layer.tone]
        if layer.label and layer.label not in labels:
            labels.append(layer.label)
        turn = labels.index(layer.label) if layer.label else max(len(labels) - 1, 0)
        automatic = (
            SOFT_INK
            if layer.kind == "rule" and (few_rules or not layer.label)
            else SERIES[turn % len(SERIES)]
        )
        yield Style(TONES.get(layer.tone, automatic), turn, crowded or layer.tone == "muted")
