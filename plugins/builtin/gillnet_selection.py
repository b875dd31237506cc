"""The selection of gillnets, from two or more meshes fished side by side."""

from collections.abc import Iterator, Sequence

import numpy as np
from pydantic import Field

from analyses.arrays import Floats
from analyses.selection import GillnetCurve, dispersion, gillnet_likelihood, gillnet_shares, holt, log_ratios
from plugins.analysis import Analysis, Outcome
from plugins.builtin._correction import Selection
from plugins.builtin._gillnet_catches import MESHES, Nets, meshed_fish, read_nets
from plugins.builtin._life import QUARTILES
from plugins.builtin._selection import Experiment, SelectionOptions, SelectionRoutine, corrected_exhibits
from plugins.context import Context
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Table
from plugins.findings import Finding
from plugins.formatting import listed, number, percent
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import Quantity, length, standard

_METHODS = {"regression": holt, "likelihood": gillnet_likelihood}
_LIKELY_FACTORS = (1.0, 15.0)  # from the deepest-bodied fish to the slenderest
_LEAST_SHARE_MESHED = 0.9
_REACH_SD = 4


class GillnetOptions(SelectionOptions):
    mesh_cm: float | None = Field(
        None,
        gt=0,
        le=100,
        title=_("Mesh that took the length samples (cm)"),
        description=_(
            "The length table is corrected for this mesh. Empty takes the meshes recorded with the "
            "fish, or else those of the experiment, all together."
        ),
    )


class GillnetSelection(SelectionRoutine):
    name = "gillnet_selection"
    title = _("Gillnet selection")
    version = "1.0"
    description = _(
        "A gillnet holds fish near one length, and misses both smaller and larger ones. Each mesh is given a "
        "bell curve of the same height and width, centred on the selection factor times the mesh. The curves "
        "come from how the fish of each length divide among meshes that were fished side by side."
    )
    references = (
        "Holt (1963)",
        "Millar and Holst (1997)",
        "Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",
    )
    options = GillnetOptions
    optional_tables = (MESHES,)
    provides = (
        *standard(*QUARTILES),
        Quantity("gillnet_selection_factor", _("Selection factor of the gillnets")),
        length("gillnet_sd_cm", _("SD of a gillnet's selection")),
    )
    position = 740

    def wanted(self, context: Context) -> bool:
        return MESHES.name in context.snapshot.tables

    def compute(self, context: Context, options: GillnetOptions) -> Outcome:
        nets = read_nets(context)
        meshes, efforts = _fleet(context, options, nets)

        def fit(catches: Floats) -> GillnetCurve:
            return _METHODS[options.method](nets.lengths_cm, nets.meshes_cm, catches, nets.efforts)

        def estimate(catches: Floats) -> dict[str, float]:
            found = fit(catches)
            grid, heights = _together(found, meshes, efforts)
            rising = np.interp([0.25, 0.5, 0.75], np.maximum.accumulate(heights / heights.max()), grid)
            own = {"gillnet_selection_factor": found.factor, "gillnet_sd_cm": found.sd_cm}
            return own | dict(zip(QUARTILES, rising, strict=True))

        curve = fit(nets.catches)
        grid, heights = _together(curve, meshes, efforts)
        selection = Selection(
            lambda lengths: curve.at(lengths, meshes) @ efforts / heights.max(),
            float(grid[np.argmax(np.append(np.diff(heights) < 0, True))]),
            options.least_probability,
        )
        scatter = dispersion(
            nets.catches, gillnet_shares(curve, nets.lengths_cm, nets.meshes_cm, nets.efforts)
        )
        experiment = Experiment(nets.lengths_cm, nets.catches, estimate, scatter, selection, (nets, curve))
        return self.outcome(context, options, experiment, list(_doubts(context, options, curve, meshes)))

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        experiment: Experiment = outcome.details
        nets, curve = experiment.fit
        means = nets.lengths_cm @ nets.catches / nets.catches.sum(axis=0)
        columns = nets.meshes_cm, nets.catches.sum(axis=0), means, curve.factor * nets.meshes_cm
        return [
            _chart(nets, curve),
            Table(
                name="meshes",
                title=_("Each mesh"),
                caption=_("Every mesh's curve has an SD of {sd} cm.").format(sd=number(curve.sd_cm)),
                columns=[_("Mesh (cm)"), _("Fish"), _("Mean length (cm)"), _("Length best caught (cm)")],
                rows=[list(row) for row in zip(*columns, strict=True)],
            ),
            *corrected_exhibits(context, experiment.selection),
        ]


def _fleet(context: Context, options: GillnetOptions, nets: Nets) -> tuple[Floats, Floats]:
    """The meshes that took the length samples, and their efforts."""
    meshes = np.array([options.mesh_cm]) if options.mesh_cm else np.unique(meshed_fish(context)["mesh_cm"])
    if not meshes.size or np.array_equal(meshes, nets.meshes_cm):
        return nets.meshes_cm, nets.efforts
    return meshes, np.ones(meshes.size)


def _together(curve: GillnetCurve, meshes_cm: Floats, efforts: Floats) -> tuple[Floats, Floats]:
    """Lengths from well below the smallest mesh's best to the largest's, and the meshes' summed curve."""
    best = curve.factor * meshes_cm
    grid = np.linspace(max(best[0] - _REACH_SD * curve.sd_cm, 0.01 * best[0]), best[-1], 400)
    return grid, curve.at(grid, meshes_cm) @ efforts


def _doubts(
    context: Context, options: GillnetOptions, curve: GillnetCurve, meshes: Floats
) -> Iterator[Finding]:
    if not _LIKELY_FACTORS[0] <= curve.factor <= _LIKELY_FACTORS[1]:
        message = _(
            "The gillnets best catch fish {times} times as long as their mesh, which is hardly credible. "
            "Check the units of mesh and of length."
        ).format(times=number(curve.factor, 2))
        yield Finding("gillnet-factor-unlikely", "warning", message)
    if MESHES.name not in context.snapshot.tables:
        message = _(
            "Gillnet selection takes the meshes recorded with the fish as fished equally, at the same places "
            "and times. If they were not, give their efforts in the table “{table}”."
        ).format(table=MESHES.title)
        yield Finding("gillnet-equal-effort", "note", message)
    fish = context.snapshot.fish["count"].sum()
    share = meshed_fish(context)["count"].sum() / fish if fish else 1.0
    if options.use_in_chain and not options.mesh_cm and share < _LEAST_SHARE_MESHED:
        sizes = listed(f"{mesh:g}" for mesh in meshes)
        message = _(
            "All lengths are corrected for meshes of {sizes} cm together, but {share} of the fish have no "
            "gillnet mesh recorded. Assess the gillnets' fish alone, and name their mesh in "
            "gillnet_selection.mesh_cm."
        ).format(sizes=sizes, share=percent(1 - share))
        yield Finding("gillnet-mesh-assumed", "warning", message)


def _chart(nets: Nets, curve: GillnetCurve) -> Chart:
    lengths, meshes = nets.lengths_cm, nets.meshes_cm
    grid = np.linspace(max(lengths[0] - curve.sd_cm, 0), lengths[-1] + curve.sd_cm, 120)
    curves: list[Layer] = [
        Line(x=grid, y=heights, label=_("{length:g} cm").format(length=mesh))
        for mesh, heights in zip(meshes, curve.at(grid, meshes).T, strict=True)
    ]
    seen, fitted = log_ratios(nets.catches / nets.efforts), log_ratios(curve.at(lengths, meshes))
    ratios: list[Layer] = [Points(x=np.tile(lengths, len(seen)), y=seen, label=_("Seen"), tone="second")]
    for index, (points, line) in enumerate(zip(seen, fitted, strict=True)):
        shared = np.isfinite(points)
        ratios.append(
            Line(x=lengths[shared], y=line[shared], label="" if index else _("Fitted"), tone="main")
        )
    return Chart(
        name="curves",
        title=_("Selection by mesh"),
        caption=_(
            "Each mesh's curve, and the ratio of its catch to the next smaller mesh's. The points of each "
            "pair of meshes should follow its line; a bend shows fish that were tangled rather than gilled."
        ),
        panels=[
            Panel(layers=curves, x_label=_("Length (cm)"), y_label=_("Probability"), y_range=(0, 1.03)),
            Panel(layers=ratios, x_label=_("Length (cm)"), y_label=_("ln(larger mesh / smaller)")),
        ],
        columns=2,
    )


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [GillnetSelection()]
