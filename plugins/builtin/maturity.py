"""Length at maturity, and the months of spawning."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from pydantic import Field

from analyses import maturity
from analyses.arrays import CannotEstimate, Floats
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._draws import Read, band, floats, normal_errors, points
from plugins.builtin._life import maturity_ogive
from plugins.context import Context
from plugins.exhibits import Bars, Chart, Layer, Line, Panel, Points, Rule
from plugins.findings import Finding, InputError
from plugins.formatting import listed, month_abbr, month_name, number
from plugins.hookspecs import hookimpl
from plugins.language import _, pgettext, reason
from plugins.quantities import standard

_LEAST_RISE_IN_RIPE_SHARE = 0.15
_LEAST_RISE_IN_GSI = 0.5
_SHOWN_CLASSES = 20
_FITTED_TO = {
    "all": _("Fitted to {count:,.0f} staged fish."),
    "female": _("Fitted to {count:,.0f} staged females."),
    "male": _("Fitted to {count:,.0f} staged males."),
}


class MaturityOptions(Options):
    sex: Literal["auto", "female", "male", "all"] = Field(
        "auto",
        # Translators: the choices that follow are auto, female, male and all
        title=_("Maturity of"),
        description=_(
            "Auto takes females when they give an ogive, and otherwise all fish. Unsexed fish, "
            "which are mostly young, count towards a sex by its share of the sexed ones."
        ),
    )


@dataclass(frozen=True)
class Spawning:
    """The spawning months, from 1; none if no season shows. `sampled_months` had enough adults to tell."""

    months: tuple[int, ...]
    basis: Literal["stages", "gonads"]
    sampled_months: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Staged:
    """The ogive's fish and fit, and each month's share of ripe adults and their mean GSI."""

    fish: pd.DataFrame
    sex: str
    fit: maturity.MaturityFit | None
    ripe: Floats
    gsi: Floats


class Maturity(Analysis):
    name = "maturity"
    title = _("Maturity and spawning")
    version = "1.0"
    description = _(
        "Length at maturity is the midpoint of a logistic curve through the staged fish. Without them it "
        "comes from the largest fish, by an empirical formula. The spawning months are those in which the "
        "share of ripe adults, or else their gonad weight, is nearer its yearly high than its low."
    )
    references = ("Binohlan and Froese (2009)",)
    options = MaturityOptions
    uses = ("lmax_cm",)
    provides = standard("lm_cm", "lm95_cm")
    makes = ("spawning",)
    position = 350

    def compute(self, context: Context, options: MaturityOptions) -> Outcome:
        if context.get("lm95_cm", np.inf) < context.get("lm_cm", 0.0):
            raise InputError(_("lm95_cm is below lm_cm. Give the length at which 95% are mature, in cm."))
        staged, problem = _stage(context.snapshot.fish, options)
        values = floats(_lengths(context, points(context), staged.fit, np.zeros(2)))
        spawning = _spawning(staged)
        return Outcome(
            values,
            findings=list(_findings(context, values["lm_cm"], problem)),
            products={"spawning": spawning} if spawning else {},
            published={"spawning": vars(spawning)} if spawning else {},
            details=staged,
        )

    def resample(self, context: Context, options: MaturityOptions, outcome: Outcome) -> dict[str, Floats]:
        errors = np.column_stack([normal_errors(context, key) for key in (0, 1)])
        return _lengths(context, context.draws, outcome.details.fit, errors)

    def present(self, context: Context, options: MaturityOptions, outcome: Outcome) -> Sequence[Chart]:
        charts = [_ogive_chart(context, outcome.details)] if context.has("lm_cm") else []
        return charts + ([_season_chart(context, outcome.details)] if context.has("spawning") else [])


def _of_sex(fish: pd.DataFrame, sex: str) -> pd.DataFrame:
    if sex == "all":
        return fish
    sexed = fish["sex"] != ""
    share = fish["count"][fish["sex"] == sex].sum() / max(fish["count"][sexed].sum(), 1e-9)
    weighted = fish.assign(count=fish["count"] * np.where(sexed, fish["sex"] == sex, share))
    return weighted[weighted["count"] > 0]


def _stage(recorded: pd.DataFrame, options: MaturityOptions) -> tuple[Staged, CannotEstimate | None]:
    """The fit, or why there is none."""
    examined = recorded[
        ((recorded["maturity"] != "") | recorded["gonad_g"].notna()) & (recorded["count"] > 0)
    ]
    sexes = ("female", "all") if options.sex == "auto" else (options.sex,)
    groups = [_of_sex(examined, sex) for sex in sexes]
    by_month = [_monthly_indices(group) for group in groups]
    ripe, gsi = next(
        (each for each in by_month if np.isfinite(each).sum(axis=1).max() >= maturity.MIN_MONTHS),
        by_month[-1],
    )
    for sex, group in zip(sexes, groups, strict=True):
        fish = group[group["maturity"] != ""]
        mature = (fish["maturity"] != "immature").to_numpy()
        try:
            fit = maturity.fit_maturity(fish["length_cm"].to_numpy(), mature, fish["count"].to_numpy())
        except CannotEstimate as error:
            problem = error
        else:
            return Staged(fish, sex, fit, ripe, gsi), None
    return Staged(fish, sex, None, ripe, gsi), problem


def _monthly_indices(fish: pd.DataFrame) -> Floats:
    adults = fish[(fish["maturity"] != "immature") & fish["date"].notna()]
    months, counts = adults["date"].dt.month.to_numpy(dtype=np.intp), adults["count"].to_numpy()
    ripe = np.where(adults["maturity"] == "", np.nan, adults["maturity"] == "ripe")
    weights_g = adults["weight_g"].where(adults["weight_g"] > adults["gonad_g"]).to_numpy()
    gsi = maturity.gonadosomatic_index(adults["gonad_g"].to_numpy(), weights_g)
    return np.stack([maturity.monthly_means(months, values, counts) for values in (ripe, gsi)])


def _spawning(staged: Staged) -> Spawning | None:
    def sampled(index: Floats) -> tuple[int, ...]:
        return tuple(int(month) + 1 for month in np.flatnonzero(np.isfinite(index)))

    found = (
        Spawning(
            maturity.peak_months(staged.ripe, _LEAST_RISE_IN_RIPE_SHARE), "stages", sampled(staged.ripe)
        ),
        Spawning(maturity.peak_months(staged.gsi, _LEAST_RISE_IN_GSI), "gonads", sampled(staged.gsi)),
    )
    best = max(found, key=lambda each: (bool(each.months), len(each.sampled_months)))
    return best if best.sampled_months else None


def _lengths(
    context: Context, read: Read, fit: maturity.MaturityFit | None, errors: Floats
) -> dict[str, Floats]:
    """A supplied length keeps the fitted or assumed ratio to the other."""
    ratio: Floats | float = maturity.ASSUMED_L95_OVER_L50
    if fit is None:
        own = maturity.maturity_from_lmax(read("lmax_cm")) * np.exp(
            maturity.LOG_SD_FROM_LMAX * errors[..., 0]
        )
    else:
        ogive = fit.ogive(errors)
        own, ratio = ogive.l50_cm, ogive.l95_cm / ogive.l50_cm
    lm_cm = read("lm_cm", read("lm95_cm") / ratio if context.has("lm95_cm") else own)
    return {"lm_cm": lm_cm} | ({} if fit is None else {"lm95_cm": lm_cm * ratio})


def _findings(context: Context, lm_cm: float, problem: CannotEstimate | None) -> Iterator[Finding]:
    if problem and np.isfinite(lm_cm) and not (context.has("lm_cm") or context.has("lm95_cm")):
        any_staged = (context.snapshot.fish["maturity"] != "").any()
        message = _(
            "Length at maturity, {length} cm, is a rough guess from the largest fish, by a formula for the "
            "total length of finfish. Spawning potential and the advice on size rest on it."
        ).format(length=number(lm_cm))
        cure = reason(problem) if any_staged else _("Record the maturity stage of fish of all sizes.")
        yield Finding("maturity-from-lmax", "warning" if any_staged else "note", f"{message} {cure}")


def _ogive_chart(context: Context, staged: Staged) -> Chart:
    lm_cm, fish = context["lm_cm"], staged.fish
    lengths = np.linspace(0, max(1.5 * lm_cm, context.get("lmax_cm", 0.0)), 80)
    layers: list[Layer] = [
        *band(lengths, maturity_ogive(context.draws).at(lengths)),
        Line(x=lengths, y=maturity_ogive(points(context)).at(lengths), tone="main"),
        Rule(x=lm_cm, label=_("Lm = {length} cm").format(length=number(lm_cm)), tone="muted"),
    ]
    if not fish.empty:
        edges = np.histogram_bin_edges(fish["length_cm"], _SHOWN_CLASSES)
        total, mature, length_sums = (
            np.histogram(fish["length_cm"], edges, weights=fish["count"] * values)[0]
            for values in (1, fish["maturity"] != "immature", fish["length_cm"])
        )
        layers.append(Points(x=length_sums / total, y=mature / total, label=_("Staged fish"), tone="second"))
    basis = _("The curve is assumed, not fitted to staged fish.")
    if staged.fit and context.source("lm_cm") == context.analysis:
        basis = _FITTED_TO[staged.sex].format(count=staged.fit.fish)
    half = _("Half of the fish are mature at {length} cm.").format(length=number(lm_cm))
    return Chart(
        name="ogive",
        title=_("Maturity at length"),
        caption=f"{half} {basis}",
        panels=[
            Panel(layers=layers, x_label=_("Length (cm)"), y_label=_("Share mature"), y_range=(-0.03, 1.03))
        ],
    )


def _season_chart(context: Context, staged: Staged) -> Chart:
    months, closed = context.products["spawning"].months, context.stock.rules.closed_months
    spawning = np.isin(np.arange(1, 13), months)
    panels = []
    for index, label in ((staged.ripe, _("Share of adults ripe")), (staged.gsi, _("Gonads, % of weight"))):
        if np.isnan(index).all():
            continue
        kinds = ((spawning, _("Spawning months"), "main"), (~spawning, _("Other months"), "muted"))
        layers: list[Layer] = [
            Bars(x=np.flatnonzero(shown), y=index[shown], label=name, tone=tone)
            for chosen, name, tone in kinds
            if (shown := chosen & np.isfinite(index)).any()
        ]
        if closed:
            x = np.array(closed) - 1
            layers.append(
                Points(
                    x=x,
                    y=np.full(x.size, 1.08 * np.nanmax(index)),
                    label=pgettext("months without fishing", "Closed"),
                    tone="second",
                )
            )
        panels.append(Panel(layers=layers, y_label=label, x_names=[month_abbr(m) for m in range(1, 13)]))
    peak = (
        _("Spawning peaks in {months}.").format(months=listed(map(month_name, months)))
        if months
        else _("No season shows.")
    )
    blank = _("A month with under {count} adults examined is left blank.").format(
        count=maturity.MIN_FISH_A_MONTH
    )
    return Chart(name="season", title=_("Spawning season"), caption=f"{peak} {blank}", panels=panels)


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Maturity()]
