"""Turns the landings into one yearly series of catch and catch rate."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analyses.arrays import CannotEstimate, Floats
from plugins.findings import Finding, InputError
from plugins.formatting import listed
from plugins.language import _

# Translators: stands for a gear's name, where the landings give none.
_NO_GEAR = _("no named gear")


@dataclass(frozen=True, eq=False)
class Series:
    """Consecutive years, each with the catch of all gears. The rate is one gear's, NaN where unknown."""

    years: Floats
    catch_kg: Floats
    rate: Floats

    @property
    def effort(self) -> Floats:
        """The effort that the one gear would have needed to land the whole catch."""
        return self.catch_kg / self.rate

    @property
    def known(self) -> np.ndarray:
        return np.isfinite(self.rate)


def gear_rates(landings: pd.DataFrame) -> pd.DataFrame:
    """Catch per unit of effort, with one row a year and one column a gear."""
    both = landings[(landings["effort"] > 0) & landings["catch_kg"].notna() & landings["complete"]]
    sums = both.groupby(["year", "gear"], as_index=False)[["catch_kg", "effort"]].sum()
    sums = sums[sums["catch_kg"] > 0]
    return sums.assign(rate=sums["catch_kg"] / sums["effort"]).pivot(
        index="year", columns="gear", values="rate"
    )


def yearly_series(landings: pd.DataFrame, gear: str | None, creep: float) -> tuple[Series, list[Finding]]:
    """`creep` is the share by which a unit of effort gains in power each year. Rates are in the last
    year's units."""
    rates = gear_rates(landings)
    if rates.empty:
        raise CannotEstimate("no-effort", "No whole year has both its catch and its effort. Record both.")
    gear, findings = _gear(landings, rates, gear)
    rate = rates[gear].dropna()
    caught = landings[landings["catch_kg"].notna()]
    totals = caught.groupby("year").agg(catch_kg=("catch_kg", "sum"), complete=("complete", "all"))
    catch_kg = totals.loc[totals["complete"], "catch_kg"]
    years = _best_run(catch_kg.index.to_numpy(), rate.index.to_numpy())
    if left_out := [str(year) for year in rate.index if year not in years]:
        message = _(
            "Surplus production leaves out {years}: it needs every year's whole catch, with no gap. Enter "
            "the missing years or months, as estimates if need be."
        ).format(years=listed(left_out))
        findings.append(Finding("production-years-left-out", "warning", message))
    power = (1 + creep) ** (years - years.max(initial=0)).astype(np.float64)
    series = Series(
        years.astype(np.float64), catch_kg[years].to_numpy(), rate.reindex(years).to_numpy() / power
    )
    return series, findings


def _gear(landings: pd.DataFrame, rates: pd.DataFrame, asked: str | None) -> tuple[str, list[Finding]]:
    """Gears count effort in their own units, so one gear's rate stands for the stock."""
    names = {str(name).casefold(): str(name) for name in rates.columns}
    if asked:
        if asked.casefold() not in names:
            gears = listed(_("“{name}”").format(name=name) for name in names.values() if name)
            raise InputError(
                _(
                    "surplus_production.gear is “{asked}”, but catch and effort are recorded for {gears}. "
                    "Name one of them, or leave it empty."
                ).format(asked=asked, gears=gears or _NO_GEAR)
            )
        return names[asked.casefold()], []
    landed = landings.groupby("gear")["catch_kg"].sum()
    best = max(names.values(), key=lambda name: (rates[name].count(), landed[name]))
    message = _(
        "Surplus production takes all gears' catch, and the catch rate of “{gear}”. Choose another with "
        "surplus_production.gear."
    ).format(gear=best or _NO_GEAR)
    return best, [Finding("production-gear", "note", message)] if len(landed) > 1 else []


def _best_run(with_catch: np.ndarray, with_rate: np.ndarray) -> np.ndarray:
    """The unbroken run of years that holds the most rates, or the latest such, cut to its rates."""
    runs = np.split(with_catch, np.flatnonzero(np.diff(with_catch) > 1) + 1)
    rated = max((run[np.isin(run, with_rate)] for run in reversed(runs)), key=len)
    return np.arange(rated[0], rated[-1] + 1) if rated.size else rated
