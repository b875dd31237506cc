"""A trawl's selection ogive, from a covered codend."""

from collections.abc import Sequence

import numpy as np
from pydantic import Field

from analyses.arrays import Floats
from analyses.ogives import Ogive
from analyses.selection import dispersion, trawl_likelihood, trawl_regression, trawl_shares
from plugins.analysis import Analysis, Outcome
from plugins.builtin._correction import Selection
from plugins.builtin._draws import Read, band, points
from plugins.builtin._life import QUARTILES
from plugins.builtin._selection import Experiment, SelectionOptions, SelectionRoutine, corrected_exhibits
from plugins.context import Context
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Rule, Table
from plugins.findings import InputError
from plugins.formatting import number
from plugins.hookspecs import hookimpl
from plugins.language import _, gettext_noop, pgettext
from plugins.quantities import Quantity, length, standard
from plugins.tablespecs import Column, TableSpec

CODEND = TableSpec(
    "codend",
    _("Covered-codend catches"),
    (  # not translated
        Column("length_cm", gettext_noop("length"), "length", ("mid length", "midpoint", "length class")),
        Column(
            "codend",
            gettext_noop("fish in the codend"),
            "number",
            ("cod end", "retained", "number in codend"),
        ),
        Column("cover", gettext_noop("fish in the cover"), "number", ("escaped", "number in cover")),
    ),
    _("One row a length class, by its midpoint, with 0 where there were no fish. Hauls are added together."),
)
_METHODS = {"regression": trawl_regression, "likelihood": trawl_likelihood}


class TrawlOptions(SelectionOptions):
    mesh_cm: float | None = Field(
        None,
        gt=0,
        le=50,
        title=_("Codend's stretched mesh (cm)"),
        description=_("Gives the selection factor."),
    )


class TrawlSelection(SelectionRoutine):
    name = "trawl_selection"
    title = _("Trawl selection")
    version = "1.0"
    description = _(
        "A fine cover over the codend holds the fish that pass through its meshes. The share of each length "
        "that stays in the codend follows a logistic curve. L50 over the mesh size is the selection factor, "
        "which predicts L50 for another mesh."
    )
    references = ("Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",)
    options = TrawlOptions
    tables = (CODEND,)
    provides = (
        *standard(*QUARTILES),
        *(
            length(f"trawl_{name}", _("{symbol} of the codend").format(symbol=name[:3].upper()))
            for name in QUARTILES
        ),
        Quantity("trawl_selection_factor", _("Selection factor of the codend")),
    )
    position = 750

    def compute(self, context: Context, options: TrawlOptions) -> Outcome:
        table = context.snapshot.tables[CODEND.name]
        if (table[["cover", "codend"]] < 0).any(axis=None):
            raise InputError(
                _("The table “{table}” has a count below zero. Correct it.").format(table=CODEND.title)
            )
        sums = table.groupby("length_cm")[["cover", "codend"]].sum()
        lengths, catches = sums.index.to_numpy(), sums.to_numpy()

        def estimate(counts: Floats) -> dict[str, float]:
            found = _METHODS[options.method](lengths, counts)
            at = dict(
                zip(QUARTILES, found.l50_cm + np.log(3) * found.scale_cm * np.arange(-1, 2), strict=True)
            )
            factor = {"trawl_selection_factor": at["l50_cm"] / (options.mesh_cm or np.nan)}
            return at | {f"trawl_{name}": value for name, value in at.items()} | factor

        ogive = _METHODS[options.method](lengths, catches)
        selection = Selection(ogive.at, np.inf, options.least_probability)
        scatter = dispersion(catches, trawl_shares(ogive, lengths))
        return self.outcome(
            context, options, Experiment(lengths, catches, estimate, scatter, selection, ogive), []
        )

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        experiment: Experiment = outcome.details
        lengths, (cover, codend) = experiment.lengths_cm, experiment.catches.T
        grid, retained = np.linspace(lengths[0], lengths[-1], 80), codend / (cover + codend)
        l25, l50, l75 = (context[f"trawl_{name}"] for name in QUARTILES)
        layers: list[Layer] = [
            *band(grid, _ogive(context.draws).at(grid)),
            Line(x=grid, y=_ogive(points(context)).at(grid), label=_("Fitted"), tone="main"),
            Points(x=lengths, y=retained, label=_("Seen"), tone="second"),
            Rule(x=l50, label=_("L50 = {length} cm").format(length=number(l50)), tone="muted"),
        ]
        fitted = experiment.selection.probability(lengths)
        return [
            Chart(
                name="ogive",
                title=_("Share kept by the codend"),
                caption=_(
                    "The codend keeps a quarter of the fish at {l25} cm, half at {l50} cm and three quarters "
                    "at {l75} cm."
                ).format(l25=number(l25), l50=number(l50), l75=number(l75)),
                panels=[
                    Panel(
                        layers=layers,
                        x_label=_("Length (cm)"),
                        y_label=_("Share kept"),
                        y_range=(-0.03, 1.03),
                    )
                ],
            ),
            Table(
                name="classes",
                title=_("Fish in the cover and the codend"),
                columns=[
                    _("Length (cm)"),
                    pgettext("over a codend", "Cover"),
                    _("Codend"),
                    _("Share kept"),
                    _("Fitted"),
                ],
                rows=[list(row) for row in zip(lengths, cover, codend, retained, fitted, strict=True)],
            ),
            *corrected_exhibits(context, experiment.selection),
        ]


def _ogive(read: Read) -> Ogive:
    return Ogive.from_quartiles(*(read(f"trawl_{name}") for name in QUARTILES))


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [TrawlSelection()]
