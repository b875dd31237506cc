"""Stock size from a year's landings, and Gulland's MSY."""

from collections.abc import Iterator, Sequence

import numpy as np

from analyses.arrays import Floats
from analyses.length_weight import weight_at_length
from analyses.msy import annual_stock, exploitation_rate, gulland_msy, standing_stock
from plugins.analysis import Analysis, Options, Outcome
from plugins.builtin._draws import Read, floats, points, with_bounds
from plugins.context import Context
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Rule, Table
from plugins.findings import Finding
from plugins.formatting import number, percent, unit_name
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import STANDARD, Quantity, share, standard

_STOCK_SIZES = ("annual_stock_kg", "biomass_kg", "msy_kg")
_LOW_E = 0.2
_NEAR_SAMPLE_WEIGHT = 1.25
_USUAL_A = 0.01  # with b = 3, a fish of ordinary shape


class StockSize(Analysis):
    name = "msy"
    title = _("Stock size and MSY")
    version = "1.0"
    description = _(
        "U = (F/Z)·(1 − exp(−Z)) is the share of the stock caught in a year. With a year's landings Y, the "
        "annual stock is Y/U, the standing stock B is Y/F, and Gulland's MSY is 0.5·Z·B. This MSY exceeds Y "
        "exactly when E is under 0.5, so it is no second piece of evidence, and it grows without bound as F "
        "nears 0. It is never a reason to raise the catch."
    )
    references = ("Sparre and Venema (1998), FAO Fisheries Technical Paper 306.1",)
    needs = ("f", "z")
    uses = ("catch_kg", "a", "b")
    provides = (
        share("u", _("Share of the stock caught in a year, U")),
        Quantity("annual_stock_kg", _("Annual stock"), "kg", STANDARD["catch_kg"].collect),
        *standard("biomass_kg", "msy_kg"),
    )
    position = 480

    def compute(self, context: Context, options: Options) -> Outcome:
        return Outcome(floats(_estimates(points(context))), list(_cautions(context)))

    def resample(self, context: Context, options: Options, outcome: Outcome) -> dict[str, Floats]:
        drawn = _estimates(context.draws)
        # An interval from the finite draws alone would put a ceiling where the data put none.
        unbounded = [name for name in _STOCK_SIZES if np.isinf(drawn[name]).mean() > 0.025]
        return drawn | {name: np.full(context.draw_count, np.nan) for name in unbounded}

    def present(self, context: Context, options: Options, outcome: Outcome) -> Sequence[Chart | Table]:
        rows = [
            [quantity.label, unit_name(quantity.unit), *with_bounds(context.estimates[quantity.name])]
            for quantity in (STANDARD["catch_kg"], *self.provides)
            if context.has(quantity.name)
        ]
        columns = [_("Estimate"), _("Unit"), _("Value"), _("Low"), _("High")]
        caption = _("Low and high bound 95%. A stock size has none where F may be 0.")
        table = Table(name="stock", title=self.title, caption=caption, columns=columns, rows=rows)
        return (
            [table, _sensitivity(context)] if context.has("msy_kg") and context.has("catch_kg") else [table]
        )


def _estimates(read: Read) -> dict[str, Floats]:
    u = read("u", np.minimum(exploitation_rate(read("f"), read("z")), 1.0))
    biomass_kg = read("biomass_kg", standing_stock(read("catch_kg"), read("f")))
    return {
        "u": u,
        "annual_stock_kg": annual_stock(read("catch_kg"), u),
        "biomass_kg": biomass_kg,
        "msy_kg": gulland_msy(read("z"), biomass_kg),
    }


def _cautions(context: Context) -> Iterator[Finding]:
    if not context.has("catch_kg"):
        message = _("Stock size and MSY need a whole year's landings. Record them, or give --catch-kg.")
        yield Finding("no-landings", "note", message)
        return
    catch_kg, e = context["catch_kg"], context["f"] / context["z"]
    if catch_kg <= _NEAR_SAMPLE_WEIGHT * (sample_kg := _sample_kg_a_year(context)):
        message = _(
            "The landings, {landings} kg, are about what the fish measured in a year weigh ({sample} kg), or "
            "less. Stock size and MSY hold only for the whole fishery's landings, never the weight of the "
            "sample."
        ).format(landings=number(catch_kg), sample=number(sample_kg))
        yield Finding("catch-is-sample-weight", "warning", message)
    if e == 0:
        message = _("Fishing cannot be detected, so the landings put no bound on stock size or MSY.")
        yield Finding("msy-unbounded", "warning", message)
        return
    message = _(
        "Gulland's MSY is the landings divided by 2E, so it repeats what E says and is no further evidence. "
        "Do not raise the catch on it alone."
    )
    if e < _LOW_E:
        # Translators: "it" is Gulland's MSY.
        message += " " + _("With E as low as {e}, a small error in M changes it several times over.").format(
            e=number(e, 2)
        )
    if context.draw_count and (undetected := (context.draws("f") == 0).mean()) > 0.025:
        message += " " + _(
            "F is 0 in {percent} of the draws, so stock size and MSY have no upper bound."
        ).format(percent=percent(undetected))
    yield Finding("msy-caution", "warning" if e < _LOW_E else "note", message)


def _sample_kg_a_year(context: Context) -> float:
    """By the fish's own weights, by a and b, or else as fish of ordinary shape."""
    fish = context.snapshot.fish
    if fish.empty:
        return 0.0
    predicted = weight_at_length(
        fish["length_cm"].to_numpy(), context.get("a", _USUAL_A), context.get("b", 3.0)
    )
    weights_g = np.where(fish["weight_g"].isna(), predicted, fish["weight_g"])
    dates = fish["date"].dropna()
    years = 1.0 if dates.empty else max((dates.max() - dates.min()).days / 365.25, 1.0)
    return float(weights_g @ fish["count"].to_numpy()) / 1000 / years


def _sensitivity(context: Context) -> Chart:
    z, catch_kg, e = context["z"], context["catch_kg"], context["f"] / context["z"]
    ratios = np.geomspace(min(0.1, max(0.8 * e, 0.001)), 0.95, 50)
    layers: list[Layer] = [
        Line(x=ratios, y=gulland_msy(z, standing_stock(catch_kg, ratios * z)), label=_("MSY"), tone="main"),
        Rule(y=catch_kg, label=_("Landings"), tone="second"),
        Points(x=[e], y=[context["msy_kg"]], label=_("This assessment"), tone="main"),
    ]
    return Chart(
        name="sensitivity",
        title=_("How MSY depends on E"),
        caption=_(
            "The same landings give any MSY, according to E. The curve crosses the landings at E = 0.5."
        ),
        panels=[
            Panel(
                layers=layers, x_label=_("Exploitation ratio, E"), y_label=_("kg a year"), y_range=(0, None)
            )
        ],
    )


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [StockSize()]
