"""An assessment's estimates beside those that studies have published for the species."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from analyses.growth import phi_prime
from fisheries.assessments.models import PublishedEstimate
from fisheries.reports.words import Json
from plugins.exhibits import Chart, Layer, Line, Panel, Points, Table

_COLUMNS = {
    "linf_cm": "L∞ (cm)",
    "k": "K",
    "phi_prime": "φ′",
    "t0": "t0",
    "z": "Z",
    "m": "M",
    "f": "F",
    "e": "E",
    "l50_cm": "L50 (cm)",
    "lm_cm": "Lm (cm)",
    "a": "a",
    "b": "b",
}


class Study(NamedTuple):
    source: str
    length_type: str
    estimates: tuple[tuple[str, float], ...]


def studies_of(species_id: int) -> tuple[Study, ...]:
    return tuple(
        Study(
            "; ".join(part for part in (record.citation, record.place, record.period) if part),
            record.length_type,
            tuple(record.estimates.items()),
        )
        for record in PublishedEstimate.objects.filter(species=species_id)
    )


def exhibits(result: Json, studies: Sequence[Study]) -> list[Chart | Table]:
    if not studies:
        return []
    figures = [_with_phi_prime(dict(study.estimates)) for study in studies]
    found = [_chart(result["estimates"], _own_label(result), figures), _table(result, studies, figures)]
    return [exhibit for exhibit in found if exhibit]


def _own_label(result: Json) -> str:
    return _("This assessment (simulated data)") if result["data"].get("simulated") else _("This assessment")


def _with_phi_prime(figures: dict[str, float]) -> dict[str, float]:
    if {"linf_cm", "k"} <= figures.keys():
        return figures | {"phi_prime": float(phi_prime(figures["linf_cm"], figures["k"]))}
    return figures


def _table(result: Json, studies: Sequence[Study], figures: Sequence[dict[str, float]]) -> Table:
    names = [name for name in _COLUMNS if any(name in each for each in figures)]
    ours = [result["estimates"].get(name, {}) for name in names]
    own_type = result["stock"].get("length_type")
    rows = [[_own_label(result), *(estimate.get("value") for estimate in ours)]]
    if any(estimate.get("low") is not None for estimate in ours):
        rows.append([_("Its lower 95% bound"), *(estimate.get("low") for estimate in ours)])
        rows.append([_("Its upper 95% bound"), *(estimate.get("high") for estimate in ours)])
    for number, (study, each) in enumerate(zip(studies, figures, strict=True), 1):
        other_type = study.length_type not in ("", own_type)
        note = _(" (%s length)") % study.length_type if other_type else ""
        rows.append([f"{number}. {study.source}{note}", *map(each.get, names)])
    caption = _(
        "Rates are per year. The studies' figures are as published, with lengths in cm, and are not "
        "checked here. φ′ is worked out from their L∞ and K."
    )
    if supplied := [
        _COLUMNS[name] for name, own in zip(names, ours, strict=True) if own.get("source") == "supplied"
    ]:
        caption += " " + _("Supplied to this assessment, not estimated by it: %s.") % ", ".join(supplied)
    columns = [_("Source"), *(_COLUMNS[name] for name in names)]
    return Table(
        name="published", title=_("Ours and the published"), caption=caption, columns=columns, rows=rows
    )


def _chart(ours: Json, label: str, figures: Sequence[dict[str, float]]) -> Chart | None:
    curves = {str(number): each for number, each in enumerate(figures, 1) if "phi_prime" in each}
    if not curves:
        return None
    x, y = ([each[name] for each in curves.values()] for name in ("linf_cm", "k"))
    layers: list[Layer] = [
        Points(x=x, y=y, names=list(curves), label=_("Published"), tone="second", hollow=True)
    ]
    if "linf_cm" in ours and "k" in ours:
        layers += _own_growth(ours["linf_cm"], ours["k"], label, x)
    panel = Panel(
        layers=layers,
        x_label=_("Asymptotic length, L∞ (cm)"),
        y_label=_("Growth rate, K (1/year)"),
        x_scale="log",
        y_scale="log",
    )
    caption = _(
        "Stocks of one species tend to lie near one line of equal growth performance, φ′. "
        "The numbers are the table's sources."
    )
    return Chart(name="growth", title=_("Growth: K against L∞"), caption=caption, panels=[panel])


def _own_growth(linf: Json, k: Json, label: str, others_cm: list[float]) -> list[Layer]:
    lengths = np.array([0.8 * min(*others_cm, linf["value"]), 1.25 * max(*others_cm, linf["value"])])
    same_performance = k["value"] * (linf["value"] / lengths) ** 2
    return [
        Line(x=lengths, y=same_performance, label=_("Our φ′"), tone="muted", dashed=True),
        Line(x=[linf["low"], linf["high"]], y=[k["value"]] * 2, tone="main"),
        Points(
            x=[linf["value"]],
            y=[k["value"]],
            low=[k["low"]],
            high=[k["high"]],
            label=label,
            tone="main",
        ),
    ]
