"""The table of catch at age, as a grid of years and ages."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analyses.arrays import CannotEstimate, Floats
from plugins.findings import Finding
from plugins.formatting import listed
from plugins.language import _, gettext_noop, ngettext
from plugins.tablespecs import Column, TableSpec

CATCH_AT_AGE = TableSpec(
    "catch_at_age",
    _("Catch at age"),
    (
        Column("year", gettext_noop("year"), "text", (), False),
        Column("age", gettext_noop("age"), "text", ("age group", "age years")),  # not translated
        Column(
            "count",
            gettext_noop("number caught"),
            "number",
            ("number", "numbers", "catch", "catch numbers", "fish", "n"),  # not translated
        ),
        Column("weight_g", gettext_noop("mean weight"), "weight", ("weight",), False),
    ),
    _(
        "One row a year and whole age, with the number of fish in the whole catch. Write a plus group as 7+. "
        "Without years, the rows are one steady year."
    ),
)
_UNUSABLE = "catch-at-age-unusable"
_LEAST_AGES = 3
_AGE = r"^\s*(\d{1,3})(?:[.,]0+)?\s*(\+?)\s*$"
_YEAR = r"^\s*(\d{4})(?:[.,]0+|\s*[/–-]\s*(?:\d{2}|\d{4}))?\s*$"


@dataclass(frozen=True, eq=False)
class CatchAtAge:
    """Grids have one row a year and one column an age. `weights_g` is NaN for an age never weighed."""

    years: np.ndarray
    ages: np.ndarray
    catch: Floats
    weights_g: Floats
    plus_group: bool

    @property
    def age_names(self) -> list[str]:
        return [*map(str, self.ages[:-1]), f"{self.ages[-1]}{'+' * self.plus_group}"]


def read_catch_at_age(table: pd.DataFrame) -> tuple[CatchAtAge, list[Finding]]:
    """Raises CannotEstimate for a table that cannot be used. With no years, the one year is 0."""
    rows = _parsed(table.reindex(columns=[column.name for column in CATCH_AT_AGE.columns]))
    years = np.arange(rows["year"].min(), rows["year"].max() + 1)
    ages = np.arange(rows["age"].min(), rows.loc[rows["count"] > 0, "age"].max() + 1)
    if absent := [str(year) for year in np.setdiff1d(years, rows.loc[rows["count"] > 0, "year"])]:
        raise CannotEstimate(
            _UNUSABLE,
            "The table of catch at age has no catch in {years}. Cohorts cannot be followed across a gap.",
            years=listed(absent[:10]),
        )
    if ages.size == 1:
        raise CannotEstimate(
            _UNUSABLE, "The table of catch at age has 1 age. Give {least} or more.", least=_LEAST_AGES
        )
    if ages.size < _LEAST_AGES:
        raise CannotEstimate(
            _UNUSABLE,
            "The table of catch at age has {count} ages. Give {least} or more.",
            count=ages.size,
            least=_LEAST_AGES,
        )
    catch, weights = (
        rows.pivot(index="year", columns="age", values=name).reindex(index=years, columns=ages)
        for name in ("count", "weight_g")
    )
    findings = []
    if missing := int(catch.isna().to_numpy().sum()):
        message = ngettext(
            "The catch at age lacks {count:,} row of year and age, taken as no catch. Enter them, as 0 "
            "where none were caught.",
            "The catch at age lacks {count:,} rows of year and age, taken as no catch. Enter them, as 0 "
            "where none were caught.",
            missing,
        ).format(count=missing)
        findings.append(Finding("catch-at-age-gaps", "warning", message))
    plus_group = bool(rows.loc[rows["age"] == ages[-1], "plus"].any())
    grids = catch.fillna(0.0).to_numpy(), weights.fillna(weights.mean()).to_numpy(dtype=np.float64)
    return CatchAtAge(years, ages, *grids, plus_group), findings


def _parsed(table: pd.DataFrame) -> pd.DataFrame:
    written = table[["year", "age"]].astype(object).fillna("").astype(str)
    age = written["age"].str.extract(_AGE)
    year = (
        written["year"].str.extract(_YEAR)[0] if (written["year"] != "").any() else pd.Series("0", age.index)
    )
    if (unread := age[0].isna()).any():
        raise CannotEstimate(
            _UNUSABLE,
            "The table of catch at age has the age “{age}”. Write each as 3, or 7+ for a plus group.",
            age=written["age"][unread].iloc[0],
        )
    if (unread := year.isna()).any():
        raise CannotEstimate(
            _UNUSABLE,
            "The table of catch at age has the year “{year}”. Write each as 2019 or 2019/20.",
            year=written["year"][unread].iloc[0],
        )
    rows = table.assign(year=year.astype(int), age=age[0].astype(int), plus=age[1] == "+")
    oldest = rows["age"] == rows["age"].max()
    if (rows["count"] < 0).any() or not (rows["count"] > 0).any():
        raise CannotEstimate(
            _UNUSABLE,
            "The table of catch at age has a count below zero, or none above it. Correct the counts.",
        )
    if rows.duplicated(["year", "age"]).any():
        raise CannotEstimate(
            _UNUSABLE, "The table of catch at age has two rows for one year and age. Add them together."
        )
    # Age readers write 1+ for a fish in its second year, so a plus on every age marks no plus group.
    if rows["plus"].all():
        return rows.assign(plus=False)
    if (rows["plus"] & ~oldest).any():
        raise CannotEstimate(
            _UNUSABLE,
            "The table of catch at age has a plus group below its oldest age. Use the same plus group in "
            "every year.",
        )
    return rows
