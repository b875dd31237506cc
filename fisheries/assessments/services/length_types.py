"""Brings fish measured in several ways to the stock's own length type."""

import pandas as pd

from fisheries.assessments.models import LengthConversion, Stock
from plugins.findings import Finding
from plugins.formatting import counted


def in_stock_type(fish: pd.DataFrame, stock: Stock) -> tuple[pd.DataFrame, list[Finding]]:
    """Convert `length_cm` and `class_width_cm` where the stock states how, and leave out the rest."""
    conversions = {rule.from_type: rule for rule in stock.conversions.filter(to_type=stock.length_type)}
    others = sorted(set(fish["length_type"]) - {"", stock.length_type})
    findings = _unstated(fish[fish["length_type"] == ""], stock, doubtful=bool(others))
    parts = [fish[~fish["length_type"].isin(others)]]
    for kind in others:
        measured = fish[fish["length_type"] == kind]
        if kind in conversions:
            converted, remarks = _convert(measured, conversions[kind])
            parts.append(converted)
            findings += remarks
        else:
            message = (
                f"Left out: {_fish(measured)} measured as {kind} length, since the stock uses "
                f"{stock.length_type} length. State a conversion in the stock's settings, or change its type."
            )
            findings.append(Finding("length-type-left-out", "warning", message))
    return pd.concat(parts, ignore_index=True), findings


def _convert(fish: pd.DataFrame, rule: LengthConversion) -> tuple[pd.DataFrame, list[Finding]]:
    converted = fish.assign(
        length_cm=rule.intercept_cm + rule.slope * fish["length_cm"],
        class_width_cm=rule.slope * fish["class_width_cm"],
    )
    possible = converted["length_cm"].round(9) > 0
    message = f"Converted: {_fish(fish[possible])}, by {rule}. Source: {rule.source}"
    findings = [Finding("length-type-converted", "note", message)]
    if not possible.all():
        message = f"Left out: {_fish(fish[~possible])} with no length above zero by {rule}. Check that rule."
        findings.append(Finding("length-conversion-impossible", "warning", message))
    return converted[possible], findings


def _unstated(fish: pd.DataFrame, stock: Stock, doubtful: bool) -> list[Finding]:
    if not fish["count"].sum():
        return []
    message = f"No length type was recorded for {_fish(fish)}, so {stock.length_type} length is assumed."
    if doubtful:
        message += " Other surveys of this stock measured in another way: check these, and record the type."
    return [Finding("length-type-assumed", "warning" if doubtful else "note", message)]


def _fish(fish: pd.DataFrame) -> str:
    return counted(fish["count"].sum(), "fish", "fish")
