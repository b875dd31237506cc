"""The default method: growth, recruitment, selection and Z in one likelihood."""

from collections.abc import Sequence

import numpy as np

from analyses.arrays import Floats
from analyses.integrated import posterior
from analyses.integrated.fit import Fit, fit, load_kernels, with_dome
from analyses.integrated.samples import prepare
from analyses.ogives import complete_quartiles
from analyses.rates import RATES, complete_rates
from plugins.analysis import Analysis, Outcome
from plugins.builtin import _integrated_exhibits as exhibits
from plugins.builtin import _integrated_findings as remarks
from plugins.builtin._draws import Read, floats, points
from plugins.builtin._integrated_inputs import IntegratedOptions, held_values, settings_for
from plugins.builtin._life import QUARTILES
from plugins.context import Context
from plugins.exhibits import Chart, Table
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import rate, standard


class Integrated(Analysis):
    name = "integrated"
    title = _("Integrated fit")
    version = "1.0"
    description = _(
        "One model gives the share of each sample in each length class: seasonal von Bertalanffy growth "
        "that varies between fish, one or two pulses of recruits a year, year classes of uneven strength, "
        "logistic selection, and total mortality Z. It is fitted to the counts by a Dirichlet-multinomial "
        "likelihood with weak priors, allowing for fish that are caught in schools. Intervals take in "
        "rival fits and the model's own error. Lengths hardly show M, so M comes from the mortality "
        "analysis, with its own error."
    )
    references = ("Somers (1988)", "Thorson et al. (2017)")
    options = IntegratedOptions
    needs = ("lfq",)
    uses = ("tmax",)
    provides = (
        *standard("linf_cm", "k", "t_anchor", "c", "ts", *RATES, *QUARTILES),
        rate("z_dome", _("Z if selection is dome-shaped")),
    )
    methods = ("integrated",)
    priority = 10
    position = 200

    def prepare(self) -> None:
        load_kernels()

    def compute(self, context: Context, options: IntegratedOptions) -> Outcome:
        samples = prepare(context.lfq)
        fitted = fit(samples, settings_for(context, options, samples))
        context.progress(0.8)
        values = floats(_estimates(context, points(context), fitted, fitted.centre.x))
        domed = None
        if options.dome_case > options.dome and remarks.gives_z(context):
            domed = with_dome(fitted, options.dome_case)
        values["z_dome"] = domed[2] if domed else np.nan
        return Outcome(values, list(remarks.on_fit(context, fitted)), details=(fitted, domed))

    def resample(self, context: Context, options: IntegratedOptions, outcome: Outcome) -> dict[str, Floats]:
        fitted = outcome.details[0]
        return _estimates(context, context.draws, fitted, _draws(context, fitted))

    def present(
        self, context: Context, options: IntegratedOptions, outcome: Outcome
    ) -> Sequence[Chart | Table]:
        fitted, domed = outcome.details
        return [
            exhibits.histograms(fitted),
            exhibits.residuals(fitted),
            *exhibits.year_classes(fitted),
            *exhibits.z_by_year(context, fitted, _draws(context, fitted)),
            exhibits.particulars(fitted),
            *exhibits.support_for_k(fitted),
            exhibits.convergence(fitted),
            *exhibits.dome_case(context, fitted, options.dome_case, domed),
        ]


def _draws(context: Context, fitted: Fit) -> Floats:
    held = fitted.settings.held
    drawn = held_values(context, context.draws)
    uncertain = {name: np.nan_to_num(drawn[name], nan=value) for name, value in held.items()}
    return posterior.draw(fitted, context.draw_count, context.rng(), uncertain)


def _estimates(context: Context, read: Read, fitted: Fit, x: Floats) -> dict[str, Floats]:
    values = posterior.estimates(x, fitted.settings)
    known = np.stack([read(name) for name in QUARTILES])
    quartiles = complete_quartiles(known, np.stack([values[name] for name in QUARTILES]))
    values |= dict(zip(QUARTILES, quartiles, strict=True))
    # Where M is not known yet, the mortality analysis gives it, and with it F and E.
    supplied = {name: read(name) for name in RATES if context.has(name)}
    return values | complete_rates(supplied, values["z"], np.full_like(values["z"], np.nan))


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Integrated()]
