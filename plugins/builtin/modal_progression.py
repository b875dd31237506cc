"""Growth from the mean lengths of the groups in each sample, linked into cohorts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.elefan.pilot import Pilot
from analyses.growth import length_at_age
from analyses.growth_fits import GrowthFit
from analyses.lengths import LengthFrequency
from analyses.mixtures import Mixture, bhattacharya, normsep
from analyses.modal_progression import link_means
from plugins.analysis import Analysis, Outcome
from plugins.builtin._growth_routine import FittedRoutine, RoutineOptions, growth_quantities
from plugins.context import Context
from plugins.exhibits import Chart, Histograms, Layer, Line, Panel, Points, Table
from plugins.findings import Finding
from plugins.hookspecs import hookimpl
from plugins.language import _, reason
from plugins.quantities import Quantity

_CURE = _("Measure more fish each month, over a full year.")


class ModalOptions(RoutineOptions):
    method: Literal["normsep", "bhattacharya"] = Field(
        "normsep",
        title=_("Split the samples by"),
        description=_(
            "NORMSEP refines Bhattacharya's groups by maximum likelihood, and drops needless ones."
        ),
    )
    most_groups: int = Field(6, ge=1, le=10, title=_("Most groups"), description=_("In one sample."))
    least_separation: float = Field(
        2.0,
        ge=0,
        le=10,
        title=_("Least separation index"),
        description=_("A group closer than this many SDs to a neighbour is not linked."),
    )


@dataclass(frozen=True, eq=False)
class Modes:
    """The arrays have one entry a group. `cohort` is NaN for a group that is not linked."""

    mixtures: list[Mixture]
    sample: NDArray[np.intp]
    means_cm: Floats
    cohort: Floats
    fit: GrowthFit | None


class ModalProgression(FittedRoutine):
    name = "modal_progression"
    title = _("Modal progression")
    version = "1.0"
    description = _(
        "Each sample is split into normal groups by Bhattacharya's method, refined by NORMSEP. The means "
        "of well separated groups are linked into yearly cohorts, and one growth curve is fitted through "
        "them. The intervals take the links as right, so they are too narrow where the links are in doubt."
    )
    references = (
        "Bhattacharya (1967)",
        "Hasselblad (1966)",
        "Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",
    )
    options = ModalOptions
    needs = ("lfq",)
    provides = (
        *growth_quantities(name, _("{symbol} by modal progression"), "linf_cm", "k"),
        Quantity("modal_progression_links", _("Group means linked into cohorts"), positive=False),
    )
    position = 620

    def compute(self, context: Context, options: ModalOptions) -> Outcome:
        lfq, held = context.lfq, self.held(context)
        mixtures = [_split(lfq.edges_cm, counts, options) for counts in lfq.counts.T]
        sample = np.repeat(np.arange(len(mixtures)), [mixture.fish.size for mixture in mixtures])
        means, sds, _fish = np.vstack([mixture.groups for mixture in mixtures]).T
        clear = np.concatenate([mixture.single_cohorts(options.least_separation) for mixture in mixtures])
        start = Pilot.for_table(lfq, (held.get("linf_cm"),) * 2, (held.get("k"),) * 2).choose(lfq)
        cohort = np.full(sample.size, np.nan)
        try:
            progression = link_means(lfq.times[sample][clear], means[clear], sds[clear], start, held)
        except CannotEstimate as error:  # the groups are still worth showing
            message = _("{analysis} gave groups but no growth curve.").format(analysis=self.title)
            finding = Finding(error.code, "warning", f"{message} {reason(error)}")
            return Outcome(findings=[finding], details=Modes(mixtures, sample, means, cohort, None))
        cohort[clear] = np.where(progression.linked, progression.cohort, np.nan)
        return Outcome(
            self.named(options, progression.fit.values)
            | {"modal_progression_links": progression.linked.sum()},
            self.doubts(progression.fit, options, _CURE),
            details=Modes(mixtures, sample, means, cohort, progression.fit),
        )

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        return [_chart(context.lfq, outcome.details), _table(context.lfq, outcome.details)]


def _split(edges_cm: Floats, counts: Floats, options: ModalOptions) -> Mixture:
    groups = bhattacharya(edges_cm, counts, options.most_groups)
    return normsep(edges_cm, counts, groups) if options.method == "normsep" else groups


def _chart(lfq: LengthFrequency, modes: Modes) -> Chart:
    fitted = np.array([mixture.expected(lfq.edges_cm).sum(axis=0) for mixture in modes.mixtures]).T
    times, linked = lfq.times[modes.sample], np.isfinite(modes.cohort)
    links: list[Layer] = [
        Points(x=times[rows], y=modes.means_cm[rows], label=label, tone="main", hollow=hollow)
        for rows, label, hollow in ((linked, _("Linked"), False), (~linked, _("Not linked"), True))
    ]
    curve = modes.fit.values if modes.fit else {}
    for cohort in np.unique(modes.cohort[linked]):
        own = times[modes.cohort == cohort]
        dates = np.linspace(own.min() - 0.03, own.max() + 0.03, 30)
        links.append(Line(x=dates, y=length_at_age(dates - cohort, **curve), tone="second"))
    samples: list[Layer] = [Histograms(x=lfq.times, edges=lfq.edges_cm, values=lfq.counts, fitted=fitted)]
    return Chart(
        name="cohorts",
        title=_("Groups and cohorts"),
        caption=_("The fitted groups are outlined over each sample. Each line below is one cohort."),
        panels=[
            Panel(layers=layers, title=title, x_scale="date", y_label=_("Length (cm)"))
            for title, layers in ((_("Samples"), samples), (_("Mean length of each group"), links))
        ],
    )


def _table(lfq: LengthFrequency, modes: Modes) -> Table:
    groups = np.vstack([np.column_stack([each.groups, each.separation]) for each in modes.mixtures])
    return Table(
        name="groups",
        title=_("The groups in each sample"),
        caption=_("The separation index is from the nearer neighbour; below 2 a group is unreliable."),
        columns=[_("Sample"), _("Mean (cm)"), _("SD (cm)"), _("Fish"), _("Separation index"), _("Cohort")],
        rows=[
            [lfq.dates[sample].isoformat(), *group, None if np.isnan(cohort) else f"{cohort:.0f}"]
            for sample, group, cohort in zip(modes.sample, groups.tolist(), modes.cohort, strict=True)
        ],
    )


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [ModalProgression()]
