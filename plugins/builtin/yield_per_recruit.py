"""Yield and biomass per recruit, and the reference points that they give."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Literal

import numpy as np
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.ogives import Ogive
from analyses.per_recruit import Cohort, cohort, optimum_length, or_highest_f, yield_points
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._comparisons import FISHING_POINTS
from plugins.builtin._draws import Read, band, floats, points
from plugins.builtin._life import QUARTILES, require_below_linf, selection_ogive, winf_g
from plugins.context import SUPPLIED, Context
from plugins.exhibits import Chart, Contours, Layer, Line, Panel, Points, Rule, Table, Tone
from plugins.findings import Finding
from plugins.formatting import number
from plugins.hookspecs import hookimpl
from plugins.language import _, pgettext, reason
from plugins.quantities import Quantity, share, standard

_POINTS = {name: FISHING_POINTS[name][1] for name in ("e_max", "e_01", "e_05", "f_max", "f_01")}
# Translators: a gear that takes every fish from one length up, and none below it.
_KNIFE_EDGE = _("Knife-edge")
# Translators: a gear that takes a share of the fish that rises with length, along an S-shaped curve.
_OGIVE = _("Ogive")
_RATIOS = np.linspace(0, 0.98, 50)
_E_LABEL = _("Exploitation ratio, E")
# Each curve against E, with its axis and the reference points that lie on it.
_CURVES: list[tuple[Callable[[Cohort, Floats], Floats], str, dict[str, Tone]]] = [
    (Cohort.relative_yield, _("Relative yield, Y′/R"), {"e_01": "good", "e_max": "bad"}),
    (Cohort.relative_biomass, _("Share of unfished biomass"), {"e_05": "good"}),
]


class YieldOptions(Options):
    selection: Literal["auto", "knife_edge", "ogive"] = Field(
        "auto",
        title=_("Selection"),
        description=_(
            "Knife-edge takes every fish from L50 up, and weight as the cube of length, as FiSAT II does. "
            "The ogive uses L25 to L75 and the fitted b. Auto is knife-edge in the classic method or when "
            "L50 alone is supplied, and otherwise the ogive."
        ),
    )


class YieldPerRecruit(Analysis):
    name = "yield_per_recruit"
    title = _("Yield per recruit")
    version = "1.0"
    description = _(
        "A cohort is followed from length zero under steady growth and mortality. Emax and Fmax give the "
        "greatest yield. E0.1 and F0.1 are where its slope, against E and against F, has fallen to a tenth. "
        "E0.5 halves the biomass open to the gear. None of them allows for fewer recruits from fewer "
        "spawners."
    )
    references = ("Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",)
    options = YieldOptions
    needs = ("linf_cm", "k", "m")
    uses = (*QUARTILES, "f", "a", "b", "winf_g")
    provides = (
        *standard(*_POINTS, "lopt_cm"),
        share("relative_yield", _("Relative yield per recruit, Y′/R")),
        share("relative_biomass", _("Biomass per recruit, as a share of unfished")),
        Quantity("yield_per_recruit_g", _("Yield per recruit"), "g", positive=False, minimum=0),
        Quantity("biomass_per_recruit_g", _("Biomass per recruit"), "g"),
    )
    position = 400

    def compute(self, context: Context, options: YieldOptions) -> Outcome:
        read = points(context)
        try:
            _require_capture(context)
        except CannotEstimate as error:
            message = _("Yield per recruit gave only Lopt. {reason}").format(reason=reason(error))
            finding = Finding(error.code, "warning", message)
            return Outcome(floats(_lopt(read)), [finding])
        knife_edge = _is_knife_edge(context, options)
        values = floats(_estimates(read, knife_edge))
        findings = []
        if np.isnan(values["f_max"]):
            message = _(
                "Yield per recruit rises with fishing and has no peak, so there is no Fmax, and Emax is "
                "given as 1. This does not make heavy fishing safe: judge it by spawning potential."
            )
            findings.append(Finding("no-f-max", "note", message))
        return Outcome(values, findings, details=knife_edge)

    def resample(self, context: Context, options: YieldOptions, outcome: Outcome) -> dict[str, Floats]:
        if outcome.details is None:
            return _lopt(context.draws)
        drawn, life = _estimates(context.draws, outcome.details), _cohort(context.draws, outcome.details)
        return drawn | {name: or_highest_f(life, drawn[name]) for name in ("f_max", "f_01")}

    def present(self, context: Context, options: YieldOptions, outcome: Outcome) -> Sequence[Chart | Table]:
        knife_edge = outcome.details
        if knife_edge is None:
            return ()
        exhibits: list[Chart | Table] = [
            _curves(context, knife_edge),
            _isopleths(context, knife_edge),
            _points_table(context),
        ]
        return exhibits + ([_absolute(context, knife_edge)] if context.has("yield_per_recruit_g") else [])


def _require_capture(context: Context) -> None:
    if not context.has("l50_cm"):
        raise CannotEstimate("no-capture-length", "Measure the catch, or supply --fix l50_cm=VALUE.")
    require_below_linf(context, "l50_cm")


def _has_ogive(context: Context) -> bool:
    return context.get("l75_cm", np.nan) > context.get("l25_cm", np.nan)


def _is_knife_edge(context: Context, options: YieldOptions) -> bool:
    if options.selection == "auto" and _has_ogive(context):
        supplied = [name for name in QUARTILES if context.source(name) == SUPPLIED]
        return context.method == "classic" or supplied == ["l50_cm"]
    return options.selection == "knife_edge" or not _has_ogive(context)


def _selection(read: Read, knife_edge: bool) -> Ogive:
    return Ogive.knife_edge(read("l50_cm")) if knife_edge else selection_ogive(read)


def _cohort(read: Read, knife_edge: bool, *, weighed: bool = False) -> Cohort:
    """The relative knife-edge model is Beverton and Holt's own, with b = 3. The others take the fitted b."""
    linf_cm = np.where(read("l50_cm") < read("linf_cm"), read("linf_cm"), np.nan)
    b = 3.0 if knife_edge and not weighed else read("b", 3.0)
    return cohort(linf_cm, read("k"), read("m"), _selection(read, knife_edge), b)


def _lopt(read: Read) -> dict[str, Floats]:
    return {"lopt_cm": optimum_length(read("linf_cm"), read("k"), read("m"))}


def _estimates(read: Read, knife_edge: bool) -> dict[str, Floats]:
    life, weighed, f = _cohort(read, knife_edge), _cohort(read, knife_edge, weighed=True), read("f")
    now = {
        "relative_yield": life.relative_yield(f),
        "relative_biomass": life.relative_biomass(f),
        "yield_per_recruit_g": winf_g(read) * weighed.relative_yield(f),
        "biomass_per_recruit_g": winf_g(read) * weighed.biomass(f),
    }
    return asdict(yield_points(life)) | _lopt(read) | now


def _rules(context: Context, tones: dict[str, Tone], now: str) -> list[Layer]:
    labels = _POINTS | {now: _("Now")}
    return [
        Rule(x=context[name], label=f"{labels[name]} = {number(context[name], 2)}", tone=tone)
        for name, tone in (tones | {now: "main"}).items()
        if context.has(name)
    ]


def _shape_band(x: Floats, drawn: Floats, own: Floats) -> list[Layer]:
    """Each draw is scaled to the curve's own peak: the doubt in M moves its height too far to show both."""
    return [*band(x, drawn * own.max() / drawn.max(axis=-1, keepdims=True), _("Shape, 95%"))]


def _curves(context: Context, knife_edge: bool) -> Chart:
    read = points(context)
    own, drawn = _cohort(read, knife_edge), _cohort(context.draws, knife_edge)
    kinds = [knife_edge, not knife_edge] if _has_ogive(context) else [knife_edge]
    panels = []
    for curve, label, tones in _CURVES:
        layers = _shape_band(
            _RATIOS, curve(drawn, drawn.f_at(_RATIOS[:, None])).T, curve(own, own.f_at(_RATIOS))
        )
        for kind in kinds:
            life, other = _cohort(read, kind), kind != knife_edge
            style = {"label": _KNIFE_EDGE if kind else _OGIVE, "tone": "second" if other else "main"}
            layers.append(Line(x=_RATIOS, y=curve(life, life.f_at(_RATIOS)), dashed=other, **style))
        layers += _rules(context, tones, "e")
        panels.append(
            Panel(layers=layers, x_label=_E_LABEL, y_label=label, x_range=(0, 1), y_range=(0, None))
        )
    reading = _("Long-run yield and biomass at each level of fishing.")
    basis = (
        _("The reference points are those of the knife-edge curve.")
        if knife_edge
        else _("The reference points are those of the ogive curve.")
    )
    return Chart(
        name="curves",
        title=_("Relative yield and biomass per recruit"),
        caption=f"{reading} {basis}",
        panels=panels,
        columns=2,
    )


def _absolute(context: Context, knife_edge: bool) -> Chart:
    highest = 1.25 * max(2 * context["m"], context["f"], min(context.get("f_max", 0.0), 5 * context["m"]))
    rates = np.linspace(0, highest, 50)

    def grams(read: Read) -> Floats:
        return (winf_g(read) * _cohort(read, knife_edge, weighed=True).relative_yield(rates[:, None])).T

    layers = [
        *_shape_band(rates, grams(context.draws), grams(points(context))),
        Line(x=rates, y=grams(points(context)), tone="main"),
        *_rules(context, {"f_01": "good", "f_max": "bad"}, "f"),
    ]
    axes = {"x_label": _("Fishing mortality, F (1/year)"), "y_label": _("Yield per recruit (g)")}
    return Chart(
        name="absolute",
        title=_("Yield per recruit in grams"),
        caption=_("What one fish, counted at length zero, yields over its life at each rate of fishing."),
        panels=[Panel(layers=layers, x_range=(0, highest), y_range=(0, None), **axes)],
    )


def _isopleths(context: Context, knife_edge: bool) -> Chart:
    read, ratios = points(context), _RATIOS[::2]
    lengths = context["linf_cm"] * np.linspace(0.05, 0.95, 25)
    selection = Ogive(lengths, _selection(read, knife_edge).scale_cm)
    life = cohort(read("linf_cm"), read("k"), read("m"), selection, 3.0 if knife_edge else read("b", 3.0))
    surface = life.relative_yield(life.f_at(ratios[:, None])).T
    layers: list[Layer] = [Contours(x=ratios, y=lengths, z=surface, label="Y′/R")]
    if context.has("e"):
        layers.append(Points(x=[context["e"]], y=[context["l50_cm"]], label=_("Now"), tone="bad"))
    return Chart(
        name="isopleths",
        title=_("Yield isopleths"),
        caption=_("Relative yield per recruit for each level of fishing and length at capture."),
        panels=[Panel(layers=layers, x_label=_E_LABEL, y_label=_("Length at 50% capture (cm)"))],
    )


def _points_table(context: Context) -> Table:
    kinds = {_KNIFE_EDGE: True} | ({_OGIVE: False} if _has_ogive(context) else {})
    found = {label: floats(_estimates(points(context), kind)) for label, kind in kinds.items()}
    labels = _POINTS | {
        "relative_yield": _("Y′/R now"),
        "relative_biomass": _("Biomass per recruit now, share of unfished"),
        "yield_per_recruit_g": _("Yield per recruit now (g)"),
        "biomass_per_recruit_g": _("Biomass per recruit now (g)"),
    }
    return Table(
        name="points",
        title=_("Reference points from yield per recruit"),
        caption=_("F is per year. An E of 1, or no F, means that the curve never reaches that point."),
        columns=[pgettext("reference point", "Point"), *found],
        rows=[[label, *(values[name] for values in found.values())] for name, label in labels.items()],
    )


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [YieldPerRecruit()]
