"""Runs every check on a study, and gives the result as JSON and as text."""

import math
import textwrap
from statistics import NormalDist
from typing import Any

import numpy as np

from analyses.natural_mortality import LOG_SD_FROM_GROWTH
from fisheries.audit import growth, mortality
from fisheries.audit.ledger import QUANTITIES, Ledger, Row
from fisheries.audit.study import Study
from plugins.findings import Finding
from plugins.formatting import chance, number, unit_name
from plugins.language import _, ngettext
from plugins.result import NO_STATUS, SCHEMA, plain

_CHECKS = (
    growth.check_sizes,
    growth.check_weights,
    growth.check_curve,
    growth.check_table,
    mortality.check_natural_mortality,
    mortality.check_fishing,
    mortality.check_reference_points,
    mortality.check_yield,
)
_TARGET_E = 0.5
_IN_E = ("m", "f", "e")
_VERDICTS = {"yes": _("overfishing"), "no": _("no overfishing")}
_AGREEMENTS = {"agrees": _("agrees"), "differs": _("differs"), "unsure": _("unsure"), "unchecked": ""}


def audit(study: Study) -> dict[str, Any]:
    """The object that `shoal audit --json` prints."""
    ledger = Ledger(study)
    with np.errstate(all="ignore"):
        for check in _CHECKS:
            check(ledger)
    verdict = _verdict(ledger)
    if verdict["changes"]:
        ledger.findings.insert(0, Finding("verdict-changes", "warning", " ".join(verdict["explanation"])))
    estimates = {
        name: {
            "value": ledger.values[name],
            "low": None,
            "high": None,
            "unit": quantity.unit,
            "source": "audit" if name in ledger.recomputed else "supplied",
            "label": quantity.label,
        }
        for name, quantity in QUANTITIES.items()
        if name in ledger.values
    }
    findings = sorted(ledger.findings, key=lambda finding: finding.severity == "note")
    return plain(
        {
            "schema": SCHEMA,
            "study": {key: getattr(study, key) for key in ("citation", "species", "place", "length_unit")},
            "estimates": estimates,
            "status": NO_STATUS | {"overfishing": verdict["recomputed"], "point_values_only": True},
            "verdict": verdict,
            "comparison": [_compared(ledger, name, verdict) for name in QUANTITIES if ledger.printed(name)],
            "findings": [finding.to_json() for finding in findings],
        }
    )


def _published_e(ledger: Ledger) -> float | None:
    given = {name: printed.value for name, printed in ledger.study.figures.items()}
    z = given.get("z", given.get("f", math.nan) + given.get("m", math.nan))
    f = given.get("f", z - given.get("m", math.nan))
    e = given.get("e", f / z if z > 0 else math.nan)
    return None if math.isnan(e) else e


def _answer(e: float | None) -> str:
    return "unknown" if e is None else "yes" if e > _TARGET_E else "no"


def _verdict(ledger: Ledger) -> dict[str, Any]:
    """Gulland's rule on E as published and as recomputed. Rounding alone never changes a verdict."""
    published, z, m = (
        _published_e(ledger),
        ledger.values.get("z"),
        ledger.suspected_m or ledger.values.get("m"),
    )
    recomputed = max(1 - m / z, 0) if ledger.suspected_m and z and m else ledger.values.get("e")
    differs = any(ledger.rows[name].agreement == "differs" for name in _IN_E if name in ledger.rows)
    before = _answer(published)
    after = _answer(recomputed) if differs or published is None else before
    changes = {before, after} == {"yes", "no"}
    words = []
    if published is not None:
        sentence = _("As published, E is {e}: {verdict} by Gulland's rule (0.5).")
        words.append(sentence.format(e=number(published, 2), verdict=_VERDICTS[before]))
    if recomputed is not None:
        sentence = _recomputed_in_words(bool(ledger.suspected_m), changes)
        words.append(sentence.format(e=number(recomputed, 2), verdict=_VERDICTS[after]))
    if z and m and m > 0:
        overfishing = NormalDist().cdf(math.log(z * (1 - _TARGET_E) / m) / LOG_SD_FROM_GROWTH)
        words.append(
            _(
                "A recomputed verdict is still only as sure as M, which growth gives to within a factor of "
                "two or so. It flips at M = {m}; by M's error alone, the chance of overfishing is {chance}."
            ).format(m=number(z * (1 - _TARGET_E)), chance=chance(overfishing))
        )
    return {
        "published": before,
        "recomputed": after,
        "published_e": published,
        "recomputed_e": recomputed,
        "changes": changes,
        "explanation": words or [_("The study gives no mortality rates, so there is no verdict to check.")],
    }


def _recomputed_in_words(suspected: bool, changes: bool) -> str:
    if suspected and changes:
        return _("If L∞ was entered in mm, E is {e}: {verdict}, so the verdict changes.")
    if suspected:
        return _("If L∞ was entered in mm, E is {e}: {verdict}.")
    if changes:
        return _("Recomputed, E is {e}: {verdict}, so the verdict changes.")
    return _("Recomputed, E is {e}: {verdict}.")


def _compared(ledger: Ledger, name: str, verdict: dict[str, Any]) -> dict[str, Any]:
    """One figure: as published, from the study's own figures, and with every correction carried."""
    printed, row = ledger.study.figures[name], ledger.rows.get(name, Row(None, "unchecked"))
    value = ledger.values.get(name) if name in ledger.recomputed else None
    unit = {"cm": ledger.study.length_unit, "g": "g", "kg": "kg"}.get(QUANTITIES[name].unit, "")
    effect = ""
    if row.agreement == "differs":
        effect = _("It does not enter the verdict.")
        if name in _IN_E:
            effect = (
                _("The verdict changes.") if verdict["changes"] else _("It moves E, but the verdict stands.")
            )
        elif name in ("k", "lmax_cm"):
            effect = _("The verdict rests on the growth curve, and so is in doubt.")
    return {
        "name": name,
        "label": QUANTITIES[name].label,
        "published": printed.value,
        "from_its_figures": row.own,
        "recomputed": value,
        "agreement": row.agreement,
        "fact": row.fact,
        "cause": row.cause,
        "effect": effect,
        "shown": [
            f"{printed.text} {unit_name(unit)}" if unit else printed.text,
            ledger.shown(name, row.own),
            ledger.shown(name, value),
        ],
    }


def other_findings(result: dict[str, Any]) -> list[dict[str, Any]]:
    """The findings that neither the verdict nor a figure's own row tells."""
    told = {f"{row['fact']} {row['cause']}" for row in result["comparison"]}
    return [
        each
        for each in result["findings"]
        if each["message"] not in told and each["code"] != "verdict-changes"
    ]


def as_text(result: dict[str, Any]) -> str:
    study, rows = result["study"], result["comparison"]
    lines = [". ".join(filter(None, (study["species"], study["citation"]))), ""]
    lines += textwrap.wrap(" ".join(result["verdict"]["explanation"]), 100)
    table = [["", _("As published"), _("From its figures"), _("Recomputed"), ""]]
    table += [[row["label"], *row["shown"], _AGREEMENTS[row["agreement"]]] for row in rows]
    width = max(len(cells[0]) for cells in table)
    one, two, three = (
        max(least, len(head) + 1) for least, head in zip((13, 17, 12), table[0][1:4], strict=True)
    )
    lines += [
        "",
        *(f"{a:<{width}} {b:>{one}} {c:>{two}} {d:>{three}}  {e}".rstrip() for a, b, c, d, e in table),
        "",
    ]
    remarked = sorted((row for row in rows if row["cause"]), key=lambda row: row["agreement"] != "differs")
    remarks = [f"{row['fact']} {row['cause']} {row['effect']}".strip() for row in remarked]
    remarks += [finding["message"] for finding in other_findings(result)]
    for remark in remarks:
        lines += textwrap.wrap(remark, 100, initial_indent="- ", subsequent_indent="  ")
    checked = sum(row["agreement"] != "unchecked" for row in rows)
    differing = sum(row["agreement"] == "differs" for row in rows)
    total = ngettext(
        "{count} figure checked; {failed} did not hold.",
        "{count} figures checked; {failed} did not hold.",
        checked,
    )
    lines += [""] * bool(remarks) + [total.format(count=checked, failed=differing)]
    return "\n".join(lines).lstrip("\n")
