"""Stores a plan, with a query for each doubt."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fisheries.surveys.models import ImportBatch, LengthTally, QualityFlag, Specimen, Survey
from fisheries.surveys.models.fish import HELD
from fisheries.surveys.quality.doubt import Doubt, Kind
from fisheries.surveys.quality.patterns import signatures
from fisheries.surveys.services import checking, storing
from fisheries.surveys.services.importing import rows
from fisheries.surveys.services.importing.plan import Plan
from plugins.findings import Finding
from plugins.formatting import listed


def write(plan: Plan, batch: ImportBatch, user: Any, *, accept: bool) -> tuple[dict[str, Any], list[Finding]]:
    """Returns what was added, and findings about it."""
    added = {"surveys": 0, "accepted": 0, "fish": 0, "held": 0, "queries": 0, "landings": 0}
    findings: list[Finding] = []
    if len(plan.landings):
        added["landings"] = storing.insert_landings(plan.landings, simulated=plan.simulated, batch=batch)
    if len(plan.fish):
        state = Survey.State.ACCEPTED if accept else Survey.State.SUBMITTED
        counts, findings = _write_fish(
            plan.fish, state=state, simulated=plan.simulated, batch=batch, recorder=user
        )
        added |= counts
    return added, findings


def _write_fish(fish: pd.DataFrame, **fields: Any) -> tuple[dict[str, Any], list[Finding]]:
    surveys, ids = storing.create_surveys(fish, **fields)
    fish = fish.assign(survey_id=ids)
    doubts = _doubts(fish, surveys)
    waiting = {doubt.survey_id for doubt in doubts if doubt.serious and doubt.row is None}
    Survey.objects.filter(pk__in=waiting).update(state=Survey.State.SUBMITTED)
    queried = sorted({doubt.row for doubt in doubts if doubt.row is not None})
    held = sorted({doubt.row for doubt in doubts if doubt.row is not None and doubt.serious})
    storing.insert_fish(fish.drop(index=queried) if queried else fish)
    targets = _create_queried(fish.loc[queried], set(held))
    flags = (checking.flag_of(doubt, **targets.get(doubt.row, {})) for doubt in doubts)
    QualityFlag.objects.bulk_create(flags, batch_size=1000)
    accepted = len(surveys) - len(waiting) if fields["state"] == Survey.State.ACCEPTED else 0
    if accepted:
        storing.note_fish(fish.loc[~fish["survey_id"].isin(waiting), ["species_id", "site_id", "date"]])
    counts = {
        "surveys": len(surveys),
        "accepted": accepted,
        "fish": _plain(fish["count"].sum() - fish.loc[held, "count"].sum()),
        "held": _plain(fish.loc[held, "count"].sum()),
        "queries": len(doubts),
    }
    return counts, list(_findings(doubts, fish.loc[held], len(waiting)))


def _doubts(fish: pd.DataFrame, surveys: list[Survey]) -> list[Doubt]:
    doubts = [doubt for survey in surveys for doubt in checking.future_date(survey.pk, survey.date)]
    doubts += _copies(fish, {survey.pk: survey for survey in surveys})
    aside = fish[fish["doubt"] != ""]
    unexplained = set(aside.index)
    for doubt in checking.doubts_in(fish):
        if doubt.row in unexplained and doubt.kind != Kind.DUPLICATE:
            unexplained.remove(doubt.row)
            doubt = replace(doubt, serious=True, kind=Kind.IMPOSSIBLE_LENGTH)
        doubts.append(doubt)
    for one in aside.loc[sorted(unexplained)].itertuples():
        doubts.append(
            Doubt(Kind.IMPOSSIBLE_LENGTH, one.doubt, one.survey_id, one.Index, one.species_id, serious=True)
        )
    return doubts


def _copies(fish: pd.DataFrame, surveys: dict[int, Survey]) -> Iterator[Doubt]:
    first: dict[tuple[int, int], Survey] = {}
    for pk, signature in signatures(fish).items():
        original = first.setdefault((surveys[pk].site_id, signature), surveys[pk])
        if original.pk != pk:
            yield checking.copy_of(surveys[pk], original)


def _create_queried(fish: pd.DataFrame, held: set[int]) -> dict[int | None, dict[str, Any]]:
    """These few go through the ORM, since their queries need their keys."""
    classed = fish["class_width_cm"] > 0
    targets: dict[int | None, dict[str, Any]] = {}
    kinds: Any = (
        ("specimen", Specimen, storing.specimen_rows(fish[~classed])),
        ("tally", LengthTally, storing.tally_rows(fish[classed])),
    )
    for field, model, frame in kinds:
        values = frame.astype(object).where(frame.notna(), None).to_dict("index")
        hold = {"excluded": True, "exclusion_reason": HELD}
        records = {row: model(**(own | hold if row in held else own)) for row, own in values.items()}
        model.objects.bulk_create(records.values(), batch_size=1000)
        targets |= {row: {field: record} for row, record in records.items()}
    return targets


def _findings(doubts: list[Doubt], held: pd.DataFrame, waiting: int) -> Iterator[Finding]:
    if doubts:
        kinds = pd.Series([str(Kind(doubt.kind).label).lower() for doubt in doubts]).value_counts()
        parts = listed(f"{kind} ({count:,})" for kind, count in kinds.items())
        message = _("Sent to the quality queue: %(kinds)s.")
        yield Finding("quality-queries", "warning", message % {"kinds": parts})
    if len(held):
        message = _("Kept out of assessments until an analyst settles their queries: %(rows)s.")
        yield Finding("fish-held", "warning", message % {"rows": rows.named(held)})
    if waiting:
        first = next(doubt for doubt in doubts if doubt.serious and doubt.row is None)
        message = ngettext(
            "Not accepted until an analyst settles a query: %(count)s survey.",
            "Not accepted until an analyst settles a query: %(count)s surveys.",
            waiting,
        ) % {"count": f"{waiting:,}"}
        yield Finding("surveys-held", "warning", f"{message} {first.message}")


def _plain(count: float) -> float:
    rounded = round(float(count), 6)
    return int(rounded) if rounded.is_integer() else rounded
