"""What follows from the growth curve: t0, growth performance, W∞, longevity and length at age."""

from collections.abc import Mapping, Sequence

import numpy as np

from analyses import growth
from analyses.arrays import Floats
from analyses.lengths import LengthFrequency
from plugins.analysis import Analysis, Outcome
from plugins.builtin._draws import Read, floats, points
from plugins.context import Context
from plugins.exhibits import Band, Chart, Layer, Line, Panel, Rule, Table
from plugins.findings import Finding
from plugins.formatting import number, percent
from plugins.hookspecs import hookimpl
from plugins.language import _, gettext_noop
from plugins.quantities import Quantity, standard

_MANY_LONGER = 0.05  # the share of fish beyond L∞ that differences between fish do not explain
_TOO_MANY_LONGER = 0.25  # for a verdict
_FAR_LONGER = 1.35  # times L∞
_AGE_STEPS = (1 / 48, 1 / 12, 0.25, 0.5, 1, 2, 5, 10, 50)
_MOST_AGES = 20


class Growth(Analysis):
    name = "growth"
    title = _("Growth and age")
    version = "1.0"
    description = _(
        "Lengths alone do not give ages, so t0 is Pauly's empirical value unless it is supplied or comes "
        "from aged fish. φ′ = log K + 2·log L∞ (in cm) compares stocks of one species. Longevity is 3/K, "
        "the time taken to reach 95% of L∞; it is not an observed age."
    )
    references = ("Pauly (1979)", "Pauly and Munro (1984)", "Munro and Pauly (1983)", "Taylor (1958)")
    needs = ("linf_cm", "k")
    uses = ("a", "b", "lfq")
    provides = (
        *standard("t0", "phi_prime", "winf_g"),
        Quantity("phi", _("Growth performance in weight, φ"), positive=False),
        Quantity("longevity", _("Longevity, 3/K"), gettext_noop("year")),
    )
    position = 250

    def compute(self, context: Context, options: object) -> Outcome:
        derived = _derive(points(context))
        findings = _longer_fish(context.lfq, context["linf_cm"]) if context.has("lfq") else []
        return Outcome(floats(derived), findings)

    def resample(self, context: Context, options: object, outcome: Outcome) -> Mapping[str, Floats]:
        return _derive(context.draws)

    def present(self, context: Context, options: object, outcome: Outcome) -> Sequence[Chart | Table]:
        oldest = max(context["t0"], 0) + 3 / context["k"]
        ages = np.linspace(0, 1.15 * oldest, 80)
        lengths, band = _lengths(context, ages)
        interval = (
            [Band(x=ages, low=band[0], high=band[1], label=_("95% interval"), tone="main")] if band else []
        )
        layers: list[Layer] = [
            *interval,
            Line(x=ages, y=lengths, label=_("Mean length"), tone="main"),
            Rule(y=context["linf_cm"], label="L∞", tone="muted"),
        ]
        chart = Chart(
            name="curve",
            title=_("Length at age"),
            caption=_("The growth curve, without its seasons. Ages are only as sure as t0."),
            panels=[
                Panel(layers=layers, x_label=_("Age (years)"), y_label=_("Length (cm)"), y_range=(0, None))
            ],
        )
        return [chart, _age_table(context, oldest)]


def _derive(read: Read) -> dict[str, Floats]:
    linf_cm, k = read("linf_cm"), read("k")
    winf_g = read("winf_g", growth.asymptotic_weight(linf_cm, read("a"), read("b")))
    return {
        "t0": growth.pauly_t0(linf_cm, k),
        "phi_prime": growth.phi_prime(linf_cm, k),
        "winf_g": winf_g,
        "phi": growth.phi(winf_g, k),
        "longevity": growth.longevity(k),
    }


def _longer_fish(lfq: LengthFrequency, linf_cm: float) -> list[Finding]:
    share = lfq.counts[lfq.mids_cm >= linf_cm].sum() / lfq.fish
    if share == 0:
        return []
    doubtful = share > _MANY_LONGER or lfq.lmax_cm > _FAR_LONGER * linf_cm
    fact = _(
        "{share} of the fish are longer than L∞ ({linf} cm), up to about {largest} cm. The curve gives them "
        "no age, so methods that turn length into age leave them out or count them with the last class."
    ).format(
        share=percent(share) if share >= 0.01 else _("Under 1%"),
        linf=number(linf_cm),
        largest=number(lfq.lmax_cm),
    )
    meaning = (
        _(
            "That is more than differences between fish explain: L∞ is probably too low, or the largest "
            "lengths are in error. Check both, and their units."
        )
        if doubtful
        else _("A few are expected, since L∞ is a mean.")
    )
    message = f"{fact} {meaning}"
    blocking = bool(share > _TOO_MANY_LONGER)
    return [Finding("fish-longer-than-linf", "warning" if doubtful else "note", message, blocking)]


def _lengths(context: Context, ages: Floats) -> tuple[Floats, list[Floats]]:
    """Length at each age, and its 95% limits where there are draws."""
    names = ("linf_cm", "k", "t0")
    lengths = np.maximum(growth.length_at_age(ages, *(context[name] for name in names)), 0)
    drawn = np.maximum(growth.length_at_age(ages[:, None], *(context.draws(name) for name in names)), 0)
    drawn = drawn[:, np.isfinite(drawn).all(axis=0)]
    if drawn.shape[1] < max(2, context.draw_count / 2) or np.allclose(drawn, lengths[:, None]):
        return lengths, []
    low, high = np.quantile(drawn, [0.025, 0.975], axis=1)
    return lengths, [np.minimum(low, lengths), np.maximum(high, lengths)]


def _age_table(context: Context, oldest: float) -> Table:
    step = next(step for step in _AGE_STEPS if oldest / step <= _MOST_AGES and (step >= 1 or oldest < 3))
    ages = step * np.arange(1, np.ceil(oldest / step) + 1)
    lengths, band = _lengths(context, ages)
    columns = [(_("Age (years)"), [f"{age:.3g}" for age in ages]), (_("Length (cm)"), lengths.tolist())]
    if band:
        columns += [(_("95% from (cm)"), band[0].tolist()), (_("95% to (cm)"), band[1].tolist())]
    if context.has("a") and context.has("b"):
        columns.append((_("Weight (g)"), (context["a"] * lengths ** context["b"]).tolist()))
    headers, cells = zip(*columns, strict=True)
    rows = [list(row) for row in zip(*cells, strict=True)]
    return Table(
        name="length-at-age", title=_("Length and weight at each age"), columns=list(headers), rows=rows
    )


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Growth()]
