"""ELEFAN's figures: the curves over the histograms, the K-scan and the response surface."""

from collections.abc import Sequence

import numpy as np

from analyses.arrays import Floats
from analyses.elefan.pilot import K_RANGE
from analyses.elefan.scoring import Curve, Restructured
from analyses.elefan.search import Bounds, Peak, response_surface
from analyses.growth import length_at_age
from analyses.lengths import LengthFrequency
from plugins.exhibits import Chart, Contours, Histograms, Layer, Line, Panel, Points, Region, Table
from plugins.formatting import number
from plugins.language import _

_MOST_COHORTS = 40
_K_LABEL = _("K (1/year)")


def curves_over_samples(lfq: LengthFrequency, table: Restructured, curve: Curve) -> Chart:
    cohorts = _cohorts(curve, table)
    caught = lfq.counts[:, lfq.counts.any(axis=0)]
    restructured = _("Restructured against a moving average of {count} classes").format(
        count=table.moving_average
    )
    return Chart(
        name="curves",
        title=_("Growth curves through the samples"),
        caption=_(
            "Each line is one year's cohort. Restructured peaks point right and troughs left; "
            "a good curve passes through the peaks."
        ),
        panels=[
            Panel(
                layers=[Histograms(x=table.times, edges=lfq.edges_cm, values=values), cohorts],
                title=title,
                x_scale="date",
                y_label=_("Length (cm)"),
                y_range=(0, float(lfq.edges_cm[-1])),
            )
            for title, values in ((_("Fish measured"), caught), (restructured, table.values))
        ],
    )


def score_maps(table: Restructured, bounds: Bounds, peaks: Sequence[Peak]) -> list[Chart]:
    """The K-scan and the response surface. Both look beyond the bounds, to show what those kept out."""
    best = peaks[0].curve
    ks = np.geomspace(min(K_RANGE[0], bounds.low.k), max(K_RANGE[1], bounds.high.k), 240)
    ks = np.union1d(ks, [best.k])
    scan = response_surface(table, np.array([best.linf_cm]), ks, best.c, best.ts)[:, 0]
    layers: list[Layer] = [
        Line(x=ks, y=scan, tone="main"),
        Points(x=[best.k], y=[peaks[0].rn], label=_("Chosen"), tone="second"),
    ]
    if "k" in bounds.free:
        height = (0.0, 1.05 * max(scan.max(), peaks[0].rn))
        layers.insert(0, Region(x=(bounds.low.k, bounds.high.k), y=height, label=_("Searched"), tone="muted"))
    caption = _("The best score at each K, at the chosen L∞. One clear peak is good.")
    if scan.max() > peaks[0].rn and not bounds.low.k <= (top := ks[scan.argmax()]) <= bounds.high.k:
        caption += " " + _(
            "The higher score at K {k} lies outside the search, whose bounds you set or the movement of the "
            "peaks suggested. A low K can score well merely because its many cohorts touch every peak. To "
            "try it, set elefan.k_min and elefan.k_max."
        ).format(k=number(top))
    k_scan = Chart(
        name="k-scan",
        title=_("K-scan"),
        caption=caption,
        panels=[Panel(layers=layers, x_scale="log", x_label=_K_LABEL, y_label="Rn", y_range=(0, None))],
    )
    return [k_scan, _surface(table, bounds, peaks)]


def peak_table(bounds: Bounds, peaks: Sequence[Peak]) -> Table:
    names = [_("Best"), *(_("Rival {rank}").format(rank=rank) for rank in range(1, 5))]
    rows = [[name, *peak.curve, peak.rn] for name, peak in zip(names, peaks, strict=False)]
    rows += [
        [_("Lower bound"), *map(float, bounds.low), None],
        [_("Upper bound"), *map(float, bounds.high), None],
    ]
    return Table(
        name="peaks",
        title=_("The best curve and its rivals"),
        caption=_("A rival is the best curve around another K. A parameter with equal bounds was held."),
        columns=[_("Curve"), _("L∞ (cm)"), _K_LABEL, _("Time at length zero"), "C", "ts", "Rn"],
        rows=rows,
    )


def _surface(table: Restructured, bounds: Bounds, peaks: Sequence[Peak]) -> Chart:
    best = peaks[0].curve
    linfs = np.linspace(bounds.low.linf_cm / 1.15, bounds.high.linf_cm * 1.15, 48)
    ks = np.geomspace(bounds.low.k / 2, bounds.high.k * 2, 48)
    layers: list[Layer] = [
        Contours(x=linfs, y=ks, z=response_surface(table, linfs, ks, best.c, best.ts), label="Rn"),
        Line(
            x=np.array([bounds.low.linf_cm, bounds.high.linf_cm])[[0, 1, 1, 0, 0]],
            y=np.array([bounds.low.k, bounds.high.k])[[0, 0, 1, 1, 0]],
            label=_("Bounds"),
            tone="muted",
            dashed=True,
        ),
        Points(x=[best.linf_cm], y=[best.k], label=_("Chosen"), tone="second"),
    ]
    if rivals := np.array([peak.curve[:2] for peak in peaks[1:5]]).T.tolist():
        layers.append(Points(x=rivals[0], y=rivals[1], label=_("Rivals"), tone="second", hollow=True))
    return Chart(
        name="surface",
        title=_("Response surface"),
        caption=_(
            "The best score at each L∞ and K. Along a ridge, the samples cannot tell the curves apart."
        ),
        panels=[Panel(layers=layers, x_label=_("L∞ (cm)"), y_label=_K_LABEL, y_scale="log")],
    )


def _cohorts(curve: Curve, table: Restructured) -> Line:
    """The scored cohorts over the sampled period, as one line with gaps."""
    first, last = table.times[0] - 0.04, table.times[-1] + 0.04
    oldest = min(table.layout.life_span or np.ceil(-np.log(0.05) / curve.k), _MOST_COHORTS)
    dates: list[Floats] = []
    lengths: list[Floats] = []
    for born in np.arange(np.floor(first - oldest), last) + curve.t_anchor:
        start, end = max(born, first), min(born + oldest, last)
        if start < end:
            dates.append(np.append(np.linspace(start, end, 60), np.nan))
            lengths.append(length_at_age(dates[-1], curve.linf_cm, curve.k, born, curve.c, curve.ts))
    return Line(x=np.concatenate([[], *dates]), y=np.concatenate([[], *lengths]), tone="second")
