"""Builds the length table: classes, pooled samples, and their weights."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

import numpy as np
import pandas as pd
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.bootstrap import SurveyBootstrap
from analyses.lengths import LengthFrequency
from analyses.pooling import Period, in_one_year, raising_factors, sample_dates
from analyses.vpa import raise_to_landings
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._classing import choose_edges, count_into
from plugins.builtin._correction import correct, recorded_lfq
from plugins.builtin._draws import caught
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Histograms, Panel, Table
from plugins.findings import Finding
from plugins.formatting import listed
from plugins.hookspecs import hookimpl
from plugins.language import _, ngettext
from plugins.quantities import length, standard

# Dates stay apart while each has enough fish to show its peaks, and they are few enough to fit quickly.
_FISH_A_DATE = 50
_MOST_DATES = 60

MonthlyLandings = dict[tuple[int, int], float]


class LengthOptions(Options):
    class_width_cm: float | None = Field(
        None,
        ge=0.001,
        le=100,
        title=_("Class width (cm)"),
        description=_("Regroups the lengths. Empty keeps a table's classes, or suits the largest fish."),
    )
    pool: Literal["auto", "date", "month", "quarter"] = Field(
        "auto",
        # Translators: the choices that follow are auto, date, month and quarter
        title=_("One sample a"),
        description=_(
            "Auto pools by month when a typical date has under {fish} fish, or there are over {dates} dates."
        ).format(fish=_FISH_A_DATE, dates=_MOST_DATES),
    )
    merge_years: bool = Field(
        False, title=_("Merge years"), description=_("Lays all years over the last, as one average year.")
    )
    weighting: Literal["auto", "even", "landings", "fish"] = Field(
        "auto",
        title=_("Weight of each month"),
        description=_(
            "In the pooled lengths: by its landings, evenly, or by the fish measured. "
            "Auto uses landings when every sampled month has them, and is otherwise even."
        ),
    )


class Lengths(Analysis):
    name = "lengths"
    title = _("Length samples")
    version = "1.0"
    description = _(
        "Lengths are counted into classes and samples. A table keeps its own classes. Measured fish get "
        "classes near 0.23·Lmax^0.6 wide, a whole number of measuring steps. Methods that pool the year "
        "weight each month by its landings where those are known, and otherwise evenly."
    )
    references = ("Wang et al. (2020)", "Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1")
    options = LengthOptions
    uses = ("selection",)
    provides = (*standard("lmax_cm"), length("class_width_cm", _("Class width")))
    makes = ("lfq", "pooled", "bootstrap", "correction")
    position = 100

    def compute(self, context: Context, options: LengthOptions) -> Outcome:
        everything = context.snapshot.fish
        recorded = everything[everything["date"].notna()]
        fish = recorded[recorded["count"] > 0]
        undated = everything["count"].sum() - fish["count"].sum() if len(recorded) < len(everything) else 0
        if fish.empty and undated:
            raise CannotEstimate("no-dates", "The fish have no dates. Add a date column, or give --date.")
        if context.snapshot.without_fish:
            message = _("No fish were measured, so the methods that need lengths did not run.")
            return Outcome(findings=[Finding("no-lengths", "note", message)])
        if fish.empty:
            raise CannotEstimate("no-lengths", "No fish were measured. Measure fish of all sizes monthly.")
        edges, findings = choose_edges(fish, options.class_width_cm)
        findings += _empty_samples(recorded, fish)
        if undated:
            message = ngettext(
                "Left out of the length samples, for want of a date: {count:,.0f} fish. Add the dates.",
                "Left out of the length samples, for want of a date: {count:,.0f} fish. Add the dates.",
                undated,
            ).format(count=undated)
            findings.append(Finding("undated-fish", "warning", message))
        survey = fish.groupby(["date", "survey", "site", "gear"], sort=True).ngroup().to_numpy()
        counts = count_into(fish, survey, edges)
        dates = _dates_of_samples(list(fish["date"].groupby(survey).first().dt.date), counts, options)

        samples = tuple(sorted(set(dates)))
        sample_of = np.searchsorted([d.toordinal() for d in samples], [d.toordinal() for d in dates])
        order = np.argsort(sample_of, kind="stable")
        table = np.zeros((len(samples), edges.size - 1))
        np.add.at(table, sample_of, counts)
        lfq = LengthFrequency(edges, samples, table.T)

        landings = {} if options.merge_years else _monthly_landings(context, lfq, options)
        if options.weighting == "landings" and not landings:
            message = _("Not every sampled month has landings, so months weigh the same. Record the rest.")
            findings.append(Finding("landings-weights-missing", "warning", message))
        bootstrap = SurveyBootstrap(edges, samples, counts[order], sample_of[order], context.seed)
        products = {"lfq": lfq, "pooled": _pooling(options, landings), "bootstrap": bootstrap}
        if context.has("selection"):
            correction, remarks = correct(context, lfq)
            products, findings = correction.of_products(products), findings + remarks
        return Outcome(
            values={"lmax_cm": fish["length_cm"].max(), "class_width_cm": np.median(lfq.widths_cm).round(9)},
            findings=findings,
            products=products,
            details=landings,
        )

    def present(self, context: Context, options: LengthOptions, outcome: Outcome) -> Sequence[Chart | Table]:
        if not context.has("lfq"):
            return []
        lfq = recorded_lfq(context)
        by_date = Histograms(x=lfq.times, edges=lfq.edges_cm, values=lfq.counts)
        pooled = Bars(x=lfq.mids_cm, y=caught(context), width=lfq.widths_cm)
        exhibits: list[Chart | Table] = [
            Chart(
                name="samples",
                title=_("Lengths measured"),
                caption=_("Each sample's lengths, scaled to its fullest class, and all samples pooled."),
                panels=[
                    Panel(layers=[by_date], x_scale="date", y_label=_("Length (cm)")),
                    Panel(layers=[pooled], x_label=_("Length (cm)"), y_label=_("Fish, pooled")),
                ],
            ),
            length_table("table", _("Length table"), _("Fish in each class and sample."), lfq, lfq.counts),
        ]
        return [*exhibits, *_raised(context, lfq, outcome.details)]


def _raised(context: Context, lfq: LengthFrequency, landings: MonthlyLandings) -> Iterator[Table]:
    """Each sample raised to its own period's landings, and the pooled lengths to a year's."""
    if not (context.has("a") and context.has("b")):
        return
    if landings:
        raised = lfq.counts * raising_factors(lfq, landings, context["a"], context["b"])
        caption = _(
            "Fish landed: each sample, times the landings of its month or quarter over the weight sampled in "
            "it. Months with no sample are not counted."
        )
        yield length_table("raised", _("Lengths raised to the catch"), caption, lfq, raised.round())
    if context.has("catch_kg"):
        weights_g = context["a"] * lfq.mids_cm ** context["b"]
        fish = raise_to_landings(caught(context), weights_g, context["catch_kg"])
        yield Table(
            name="raised-year",
            title=_("A year's catch by length"),
            caption=_("The pooled lengths, scaled to weigh as much as a year's landings."),
            columns=[_("Length (cm)"), _("Fish landed"), _("Weight (kg)")],
            rows=[
                [name, round(count), count * weight_g / 1000]
                for name, count, weight_g in zip(_class_names(lfq), fish.tolist(), weights_g, strict=True)
            ],
        )


def _empty_samples(recorded: pd.DataFrame, fish: pd.DataFrame) -> list[Finding]:
    empty = sorted(set(recorded["date"].unique()) - set(fish["date"].unique()))
    if not empty:
        return []
    dates = listed(date.date().isoformat() for date in empty)
    message = _("No fish were measured on {dates}; left out of the analyses.").format(dates=dates)
    return [Finding("empty-sample", "note", message)]


def _dates_of_samples(dates: list[dt.date], counts: Floats, options: LengthOptions) -> list[dt.date]:
    """For each survey, the date of the sample that it belongs to."""
    fish = counts.sum(axis=1)
    if options.merge_years:
        dates = [in_one_year(date, dates[-1].year) for date in dates]
    if options.pool != "auto":
        return sample_dates(dates, fish, options.pool)
    a_date = pd.Series(fish).groupby(dates).sum()
    thin = options.merge_years or a_date.median() < _FISH_A_DATE or len(a_date) > _MOST_DATES
    period: Period = "month" if thin else "date"
    return sample_dates(dates, fish, period)


def _monthly_landings(context: Context, lfq: LengthFrequency, options: LengthOptions) -> MonthlyLandings:
    """The landings of each sampled month, or nothing unless all of them have some. A quarter's sample
    stands for the landings of all three months."""
    totals = context.snapshot.landings.groupby(["year", "month"])["catch_kg"].sum().to_dict()
    span = 3 if options.pool == "quarter" else 1
    landings = {}
    for date in lfq.dates:
        first = date.month - (date.month - 1) % span
        months = [totals.get((date.year, month), np.nan) for month in range(first, first + span)]
        landings[date.year, date.month] = float(np.nan_to_num(sum(months)))
    return landings if all(landings.values()) else {}


def _pooling(options: LengthOptions, landings: MonthlyLandings) -> Callable[[LengthFrequency], Floats]:
    if options.weighting == "fish":
        return lambda lfq: lfq.counts.sum(axis=1)
    if options.weighting == "even" or not landings:
        return LengthFrequency.pooled
    # Only the ratios between months matter here, so weight is taken as the cube of length.
    return lambda lfq: lfq.pooled(raising_factors(lfq, landings, 1, 3) * lfq.counts.sum(axis=0))


def _class_names(lfq: LengthFrequency) -> list[str]:
    return [f"{lower:g}–{upper:g}" for lower, upper in zip(lfq.edges_cm[:-1], lfq.edges_cm[1:], strict=True)]


def length_table(name: str, title: str, caption: str, lfq: LengthFrequency, counts: Floats) -> Table:
    rows = [
        [limits, *(int(count) if count.is_integer() else count for count in row)]
        for limits, row in zip(_class_names(lfq), counts.tolist(), strict=True)
    ]
    columns = [_("Length (cm)"), *(date.isoformat() for date in lfq.dates)]
    return Table(name=name, title=title, caption=caption, columns=columns, rows=rows)


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Lengths()]
