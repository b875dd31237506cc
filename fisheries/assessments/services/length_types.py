"""Brings fish measured in several ways to the stock's own length type."""

import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fisheries.assessments.models import LengthConversion, Stock
from fisheries.surveys.models import LengthType
from plugins.findings import Finding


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
            message = _(
                "Left out: %(fish)s measured as %(measured)s, since the stock uses %(used)s. "
                "State a conversion in the stock's settings, or change its type."
            ) % {"fish": _fish(measured), "measured": _named(kind), "used": _named(stock.length_type)}
            findings.append(Finding("length-type-left-out", "warning", message))
    return pd.concat(parts, ignore_index=True), findings


def _convert(fish: pd.DataFrame, rule: LengthConversion) -> tuple[pd.DataFrame, list[Finding]]:
    converted = fish.assign(
        length_cm=rule.intercept_cm + rule.slope * fish["length_cm"],
        class_width_cm=rule.slope * fish["class_width_cm"],
    )
    possible = converted["length_cm"].round(9) > 0
    message = _("Converted: %(fish)s, by %(rule)s. Source: %(source)s") % {
        "fish": _fish(fish[possible]),
        "rule": rule,
        "source": rule.source,
    }
    findings = [Finding("length-type-converted", "note", message)]
    if not possible.all():
        message = _("Left out: %(fish)s with no length above zero by %(rule)s. Check that rule.") % {
            "fish": _fish(fish[~possible]),
            "rule": rule,
        }
        findings.append(Finding("length-conversion-impossible", "warning", message))
    return converted[possible], findings


def _unstated(fish: pd.DataFrame, stock: Stock, doubtful: bool) -> list[Finding]:
    if not fish["count"].sum():
        return []
    message = _("No length type was recorded for %(fish)s, so %(used)s is assumed.") % {
        "fish": _fish(fish),
        "used": _named(stock.length_type),
    }
    if doubtful:
        cure = _("Other surveys of this stock measured in another way: check these, and record the type.")
        message += f" {cure}"
    return [Finding("length-type-assumed", "warning" if doubtful else "note", message)]


def _fish(fish: pd.DataFrame) -> str:
    return so_many_fish(fish["count"].sum())


def so_many_fish(count: float) -> str:
    return ngettext("%(count)s fish", "%(count)s fish", round(count)) % {"count": f"{count:,.0f}"}


def _named(length_type: str) -> str:
    return str(LengthType(length_type).label).lower()
