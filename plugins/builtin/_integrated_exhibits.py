"""The integrated fit's figures and tables."""

import datetime as dt
import math
from collections.abc import Iterator, Sequence

import numpy as np

from analyses.arrays import Floats
from analyses.growth import length_at_age
from analyses.integrated import diagnostics, posterior, recruitment
from analyses.integrated.fit import Fit
from analyses.integrated.optimise import Point
from analyses.integrated.parameters import P
from analyses.integrated.samples import Samples
from plugins.builtin._draws import floats
from plugins.builtin._integrated_findings import CLEAR_MOVEMENT, MOST_MISFIT
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Histograms, Layer, Line, Panel, Points, Rule, Table
from plugins.formatting import month_name, number, percent
from plugins.language import _, pgettext

_SAMPLES_A_PANEL = 13
_MOST_PANELS = 4
_MOST_COHORT_YEARS = 12
_LEAST_WEIGHT = 0.005  # of an optimum that is worth showing
_Z_95 = 1.96


def histograms(fit: Fit) -> Chart:
    samples, best = fit.samples, fit.centre
    classes, edges = _filled(samples)
    expected = samples.sizes[:, None] * best.shares
    shown = np.arange(samples.times.size)[-_SAMPLES_A_PANEL * _MOST_PANELS :]
    panels = []
    for rows in np.array_split(shown, math.ceil(shown.size / _SAMPLES_A_PANEL)):
        dates = samples.first_year + samples.times[rows]
        bars = Histograms(
            x=dates, edges=edges, values=samples.counts[rows, classes].T, fitted=expected[rows, classes].T
        )
        layers = [bars, *_cohorts(best, dates[0] - 0.1, dates[-1] + 0.2)]
        panels.append(Panel(layers=layers, x_scale="date", y_label=_("Length (cm)"), y_range=(0, edges[-1])))
    caption = _("Bars are the fish measured, outlines the fit, and curves each cohort's mean growth.")
    if shown.size < samples.times.size:
        caption += " " + _("The latest {count} samples are shown.").format(count=shown.size)
    return Chart(name="fit", title=_("Fitted over observed lengths"), caption=caption, panels=panels)


def residuals(fit: Fit) -> Chart:
    samples = fit.samples
    classes, edges = _filled(samples)
    mids, total = (edges[:-1] + edges[1:]) / 2, samples.sizes.sum()
    errors = diagnostics.residuals(fit.centre)[:, classes]
    by_date = Histograms(
        x=samples.first_year + samples.times, edges=edges, values=errors.T, shared_scale=True
    )
    observed = 100 * samples.counts.sum(axis=0)[classes] / total
    pooled: list[Layer] = [
        Bars(x=mids, y=observed, width=np.diff(edges), label=_("Measured"), tone="muted"),
        Line(
            x=mids,
            y=100 * (samples.sizes @ fit.centre.shares)[classes] / total,
            label=_("Fitted"),
            tone="main",
        ),
    ]
    caption = _(
        "Above, bars point right where a sample has more fish than the fit, and left where it has fewer; the "
        "longest is {longest:.1f} standard deviations. A band that runs across the dates is something that "
        "the model misses. Below, the samples are pooled as the fit weighs them."
    ).format(longest=np.abs(errors).max())
    panels = [
        Panel(layers=[by_date], x_scale="date", y_label=_("Length (cm)")),
        Panel(layers=pooled, x_label=_("Length (cm)"), y_label=_("Share of the fish (%)")),
    ]
    return Chart(name="residuals", title=_("What the fit leaves unexplained"), caption=caption, panels=panels)


def year_classes(fit: Fit) -> Iterator[Chart]:
    layers: list[Layer] = [
        Points(
            x=pulse.births,
            y=pulse.strengths,
            low=pulse.strengths * np.exp(-_Z_95 * pulse.log_sds),
            high=pulse.strengths * np.exp(_Z_95 * pulse.log_sds),
            # Translators: a pulse of recruits, named by the month in which it peaks
            label=_("{month} pulse").format(month=_month(pulse.peak)),
        )
        for pulse in recruitment.pulses(fit.centre)
        if pulse.births.size
    ]
    if layers:
        layers.append(Rule(y=1, tone="muted"))
        panel = Panel(layers=layers, x_scale="date", y_label=_("Strength (1 is typical)"), y_range=(0, None))
        caption = _(
            "The year classes that the samples show, by their date at length zero, with 95% intervals."
        )
        yield Chart(
            name="year-classes", title=_("Strength of the year classes"), caption=caption, panels=[panel]
        )


def z_by_year(context: Context, fit: Fit, draws: Floats) -> Iterator[Chart | Table]:
    model = fit.centre.model
    if not model.year_ends.size:
        return
    ends = fit.samples.first_year + np.append(model.year_ends, fit.samples.times[-1])
    z = np.exp(fit.centre.x[P.Z] + np.append(fit.centre.x[model.earlier_z], 0))
    drawn = np.exp(draws[:, [P.Z]] + np.pad(draws[:, len(P) :], ((0, 0), (0, 1))))
    low, high = np.quantile(drawn, [0.025, 0.975], axis=0) if len(drawn) > 1 else np.full((2, z.size), np.nan)
    layers: list[Layer] = [Points(x=ends - 0.5, y=z, low=low, high=high, label="Z", tone="main")]
    if context.has("m"):
        layers.append(Rule(y=context["m"], label="M", tone="muted"))
    panel = Panel(layers=layers, x_scale="date", y_label=_("Mortality (1/year)"), y_range=(0, None))
    caption = _("Total mortality in each twelve months, with 95% intervals. Fishing is the part above M.")
    yield Chart(name="z-by-year", title=_("Mortality by year"), caption=caption, panels=[panel])
    f = np.maximum(z - context.get("m", np.nan), 0)
    yield Table(
        name="f-by-year",
        title=_("Fishing by year"),
        caption=_("Rates are per year. Low and high bound 95% of Z."),
        # Translators: heads a column of dates, such as "June 2021"
        columns=[_("Twelve months to"), "Z", _("Low"), _("High"), "F"],
        rows=[[f"{_month(end)} {int(end)}", *row] for end, *row in zip(ends, z, low, high, f, strict=True)],
    )


def particulars(fit: Fit) -> Table:
    best = fit.centre
    rows = [
        [_("Recruits at length zero around {month}").format(month=_month(pulse.peak)), percent(pulse.share)]
        for pulse in recruitment.pulses(best)
    ]
    rows += [
        [_("Recruits spread through the year"), percent(recruitment.all_year_share(best))],
        [_("Spread of a pulse (SD, months)"), number(12 * recruitment.pulse_sd(best), 2)],
        [_("Variation in L∞ between fish (CV)"), percent(math.exp(best.x[P.LINF_CV]))],
        [_("Variation in K between fish (CV)"), percent(math.exp(best.x[P.K_CV]))],
        [_("Independent fish that the samples are worth"), number(diagnostics.effective_fish(best), 2)],
        [
            _("Pooled fish misplaced, beyond chance (up to {share} is good)").format(
                share=percent(MOST_MISFIT)
            ),
            percent(diagnostics.misfit(best)),
        ],
        [
            _("Evidence that modes move (log Bayes factor; {threshold:g} is clear)").format(
                threshold=CLEAR_MOVEMENT
            ),
            f"{fit.movement:,.1f}",
        ],
    ]
    return Table(
        name="particulars",
        title=_("The fit in detail"),
        columns=[pgettext("noun", "Measure"), _("Value")],
        rows=rows,
    )


def support_for_k(fit: Fit) -> Iterator[Chart]:
    if "k" in fit.settings.held:
        return
    top = max(each.point.log_evidence for each in fit.slices)
    layers: list[Layer] = []
    for origin in np.flatnonzero(fit.optimum_weights >= _LEAST_WEIGHT):
        points = [each.point for each in fit.slices if each.origin == origin]
        k, support = np.exp(sorted((point.x[P.K], point.log_evidence - top) for point in points)).T
        layers.append(Line(x=k, y=support, label=_("Around optimum {rank}").format(rank=len(layers) + 1)))
    layers.append(Rule(x=math.exp(fit.centre.x[P.K]), label=_("Estimate"), tone="muted"))
    panel = Panel(
        layers=layers,
        x_label=_("K (1/year)"),
        x_scale="log",
        y_label=_("Support, over the best"),
        y_range=(0, None),
    )
    caption = _(
        "How well the samples and priors support each K, with all else fitted anew. The estimate is the "
        "median, which halves the area; it lies away from the peak when a long range fits nearly as well."
    )
    yield Chart(name="support", title=_("How firmly the samples fix K"), caption=caption, panels=[panel])


def convergence(fit: Fit) -> Table:
    weighty = [pair for pair in zip(fit.optima, fit.optimum_weights, strict=True) if pair[1] >= _LEAST_WEIGHT]
    named = [(_("Estimate"), fit.centre, None)]
    named += [
        (_("Optimum {rank}").format(rank=index), point, weight)
        for index, (point, weight) in enumerate(weighty, 1)
    ]
    return Table(
        name="convergence",
        title=_("Convergence and rival fits"),
        caption=_(
            "The search climbs from many starts to these optima. Each one's weight takes in the fits "
            "around it that are nearly as good. The estimate is the median over all of those."
        ),
        columns=[
            pgettext("noun", "Fit"),
            pgettext("statistical", "Weight"),
            _("Pulses"),
            _("L∞ (cm)"),
            _("K (1/year)"),
            _("Z (1/year)"),
            _("Steps"),
            _("Converged"),
        ],
        rows=[
            [name, percent(weight), point.model.pulses, *_main_values(point), point.steps, _settled(point)]
            for name, point, weight in named
        ],
    )


def dome_case(context: Context, fit: Fit, dome: float, domed: Sequence[float] | None) -> Iterator[Table]:
    if domed is None:
        return
    rows = [
        [percent(missed), linf_cm, k, z, np.maximum(z / context.get("m", np.nan) - 1, 0)]
        for missed, (linf_cm, k, z) in ((fit.settings.dome, _main_values(fit.centre)), (dome, domed))
    ]
    yield Table(
        name="dome",
        title=_("If the gear misses large fish"),
        caption=_(
            "Lengths cannot tell large fish that died from large fish that escape. The first row is the "
            "fit in use. In the second, selection falls beyond the median length of the catch; Z and F are "
            "those of the sizes most exposed, and larger fish are spared."
        ),
        columns=[_("Largest fish missed"), _("L∞ (cm)"), _("K (1/year)"), _("Z (1/year)"), "F/M"],
        rows=rows,
    )


def _filled(samples: Samples) -> tuple[slice, Floats]:
    """The classes from the first to the last that holds a fish, and their limits."""
    first, last = np.flatnonzero(samples.counts.sum(axis=0))[[0, -1]]
    return slice(first, last + 1), samples.edges_cm[first : last + 2]


def _cohorts(point: Point, start: float, end: float) -> Iterator[Line]:
    values = floats(posterior.estimates(point.x, point.model.settings))
    years = min(math.ceil(2.5 / values["k"]), _MOST_COHORT_YEARS)
    for index, pulse in enumerate(recruitment.pulses(point)):
        for born in np.arange(math.floor(start) - years + pulse.peak, end, 1.0):
            dates = np.linspace(max(born, start), end, 40)
            lengths = length_at_age(dates, values["linf_cm"], values["k"], born, values["c"], values["ts"])
            yield Line(x=dates, y=lengths, tone="muted", dashed=bool(index))


def _main_values(point: Point) -> list[float]:
    return np.exp(point.x[[P.LINF, P.K, P.Z]]).tolist()


def _settled(point: Point) -> str:
    return (_("on a bound") if diagnostics.on_bounds(point) else _("yes")) if point.converged else _("no")


def _month(time: float) -> str:
    return month_name((dt.date(2001, 1, 1) + dt.timedelta(round(time % 1 * 365))).month)
