"""Each gear's catch at length and its prices, from the fish, the landings and two optional tables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analyses.arrays import CannotEstimate, Floats
from plugins.builtin._classing import count_into
from plugins.builtin._draws import caught
from plugins.context import Context
from plugins.findings import Finding
from plugins.formatting import listed
from plugins.language import _, gettext_noop
from plugins.tablespecs import Column, TableSpec

GEARS = TableSpec(
    "gears",
    _("Gears' landings and planned effort"),
    (
        Column("gear", gettext_noop("Gear"), "text", ("fleet",)),
        Column(
            "catch_kg", gettext_noop("Landings in a year"), "catch", ("catch", "landings"), required=False
        ),
        Column(
            "effort_multiple",
            gettext_noop("Planned effort"),
            "number",
            ("multiple", "f factor"),
            required=False,
        ),
    ),
    _("One row a gear, named as in the fish records. Planned effort is a multiple of today's."),
)
PRICES = TableSpec(
    "prices",
    _("Prices by size"),
    (
        Column("length_cm", gettext_noop("From length"), "length", ("length", "size")),
        Column("price_per_kg", gettext_noop("Price of a kg"), "number", ("price", "value")),
        Column("gear", gettext_noop("Gear"), "text", ("fleet",), required=False),
    ),
    _(
        "A price holds from its length up to the next; smaller fish take the first. A row with no gear is "
        "for every gear that has no prices of its own."
    ),
)
_UNRECORDED = _("Gear not recorded")


@dataclass(frozen=True, eq=False)
class Fleets:
    """Arrays have one row a gear. `catches` are numbers a year if `raised`, and otherwise relative."""

    names: list[str]
    catches: Floats
    raised: bool
    planned: Floats
    prices: Floats | None
    findings: list[Finding]


def read_fleets(context: Context, weights_kg: Floats) -> Fleets:
    """`weights_kg` is one fish of each class. Raises CannotEstimate for a table that cannot be used."""
    recorded = context.snapshot.fish
    fish = recorded[(recorded["count"] > 0) & recorded["date"].notna()]
    gear, keys = pd.factorize(_keys(fish["gear"]), sort=True)
    names = [name or _UNRECORDED for name in fish["gear"].groupby(gear).first()]
    counts = count_into(fish, gear, context.lfq.edges_cm) if len(keys) > 1 else caught(context)[None]
    table = _table(context, GEARS, list(keys))
    if table["gear"].duplicated().any():
        raise CannotEstimate(
            "gears-table-unusable", "The table of gears lists a gear twice. Keep one row each."
        )
    by_gear = table.set_index("gear").reindex(keys)
    landed_kg = by_gear["catch_kg"].fillna(_yearly_landings(context)).to_numpy(dtype=np.float64)
    sampled_kg, findings = counts @ weights_kg, []
    if not (landed_kg > 0).all():
        if len(keys) > 1:
            message = _(
                "There are no landings for {gears}, so the gears share the catch as they share the fish "
                "measured. Give their landings with --table gears=FILE."
            ).format(gears=listed(np.array(names)[~(landed_kg > 0)]))
            findings.append(Finding("gear-landings-missing", "warning", message))
        landed_kg = sampled_kg / sampled_kg.sum() * context.get("catch_kg", 1.0)
        raised = context.has("catch_kg")
    else:
        raised = True
    planned = by_gear["effort_multiple"].fillna(1.0).to_numpy(dtype=np.float64)
    catches = counts * (landed_kg / sampled_kg)[:, None]
    return Fleets(names, catches, raised, planned, _prices(context, list(keys)), findings)


def _keys(gears: pd.Series) -> pd.Series:
    return gears.astype(object).fillna("").astype(str).str.strip().str.casefold()


def _table(context: Context, spec: TableSpec, sampled: list[str]) -> pd.DataFrame:
    """The table with all its columns and its gears as keys. Empty if it was not given."""
    given = context.snapshot.tables.get(spec.name, pd.DataFrame())
    table = given.reindex(columns=[column.name for column in spec.columns])
    numbers = table.drop(columns="gear").astype(np.float64)
    code = f"{spec.name}-table-unusable"
    if (numbers < 0).any(axis=None):
        raise CannotEstimate(code, "The table “{table}” has a negative number. Correct it.", table=spec.title)
    gears = _keys(table["gear"])
    if strange := sorted(set(table["gear"][~gears.isin(["", *sampled])])):
        raise CannotEstimate(
            code,
            "The table “{table}” names {gears}, from which no fish were measured. Spell each gear as in the "
            "fish records ({recorded}).",
            table=spec.title,
            gears=listed(strange),
            # Translators: stands for the list of gears, where the fish records name no gear.
            recorded=listed(filter(None, sampled)) or _("they name none"),
        )
    return numbers.assign(gear=gears)


def _yearly_landings(context: Context) -> pd.Series:
    """Each gear's mean landings over the complete years in which fish were measured."""
    landings = context.snapshot.landings
    years = {date.year for date in context.lfq.dates} - set(landings["year"][~landings["complete"]])
    rows = landings[landings["year"].isin(years) & landings["catch_kg"].notna()]
    return rows["catch_kg"].groupby(_keys(rows["gear"])).sum() / max(rows["year"].nunique(), 1)


def _prices(context: Context, gears: list[str]) -> Floats | None:
    table = _table(context, PRICES, gears).dropna().sort_values("length_cm")
    if table.empty:
        return None
    if table.duplicated(["gear", "length_cm"]).any():
        raise CannotEstimate("prices-table-unusable", "One length has two prices. Keep one for each gear.")
    rows = []
    for gear in gears:
        own = table[table["gear"] == (gear if (table["gear"] == gear).any() else "")]
        if own.empty and gear:
            raise CannotEstimate(
                "prices-table-unusable", "There is no price for {gear}. Add rows with no gear.", gear=gear
            )
        if own.empty:
            raise CannotEstimate(
                "prices-table-unusable", "There is no price for fish with no gear. Add rows with no gear."
            )
        step = np.searchsorted(own["length_cm"].to_numpy(), context.lfq.mids_cm + 1e-9) - 1
        rows.append(own["price_per_kg"].to_numpy()[np.maximum(step, 0)])
    return np.array(rows)
