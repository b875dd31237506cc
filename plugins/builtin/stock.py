"""Turns what was recorded about the stock into estimates that other analyses can ask for."""

import pandas as pd

from plugins.analysis import Analysis, Outcome
from plugins.context import Context
from plugins.findings import Finding
from plugins.formatting import listed
from plugins.hookspecs import hookimpl
from plugins.language import _
from plugins.quantities import standard


class Recorded(Analysis):
    name = "stock"
    title = _("Temperature and landings")
    version = "1.0"
    description = _(
        "The water temperature and a year's landings are taken as recorded. Where the stock states no "
        "landings, they are the mean of the complete years in which fish were measured."
    )
    provides = standard("temperature_c", "catch_kg")
    position = 90

    def compute(self, context: Context, options: object) -> Outcome:
        stock, snapshot = context.stock, context.snapshot
        findings = []
        if stock.simulated:
            message = _("These data are simulated. The result says nothing about a real stock.")
            findings.append(Finding("simulated-data", "note", message))
        catch_kg = context.get("catch_kg", stock.catch_kg)
        if catch_kg is None:
            catch_kg, gaps = _yearly_catch(snapshot.landings, set(snapshot.fish["date"].dt.year))
            findings += gaps
        return Outcome({"temperature_c": stock.temperature_c, "catch_kg": catch_kg}, findings)


def _yearly_catch(landings: pd.DataFrame, sampled_years: set[int]) -> tuple[float | None, list[Finding]]:
    rows = landings[landings["year"].isin(sampled_years) & landings["catch_kg"].notna()]
    years = rows.groupby("year").agg(catch_kg=("catch_kg", "sum"), complete=("complete", "all"))
    whole = years.loc[years["complete"] & (years["catch_kg"] > 0), "catch_kg"]
    findings = []
    if partial := [str(year) for year in years.index[~years["complete"]]]:
        message = _(
            "The landings of {years} have months missing, so they were not used as a year's catch. Enter the "
            "missing months, as zero where nothing was landed."
        ).format(years=listed(partial))
        findings.append(Finding("landings-incomplete", "warning" if whole.empty else "note", message))
    return (None if whole.empty else float(whole.mean())), findings


@hookimpl
def shoal_analyses() -> list[Analysis]:
    return [Recorded()]
