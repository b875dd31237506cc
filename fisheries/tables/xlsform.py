"""Writes a survey form for KoboToolbox and ODK, whose exports the reader takes as they come."""

import re
from collections.abc import Sequence

from fisheries.tables.plausibility import LONGEST_CM
from fisheries.tables.text import fold
from fisheries.tables.vocabulary import CM_IN, GRAMS_IN
from fisheries.tables.writing import xlsx_bytes
from plugins.findings import InputError
from plugins.language import _
from plugins.snapshot import SEXES, STAGES

_COLUMNS = (
    "type",
    "name",
    "label",
    "hint",
    "required",
    "default",
    "constraint",
    "constraint_message",
    "relevant",
    "appearance",
)
# An export may have the labels for its headers, so they are the same in every language.
_LABELS = {  # not translated
    "title": "Fish survey",
    "date": "Date",
    "site": "Site",
    "gear": "Gear",
    "mesh": "Mesh size (mm)",
    "temperature": "Water temperature (°C)",
    "recorder": "Recorder",
    "catch_species": "Species in the catch",
    "species": "Species",
    "fish": "Fish",
    "length": "{type} length ({unit})",
    "weight": "Weight ({unit})",
    "sex": "Sex",
    "maturity": "Maturity stage",
}
_DOUBTFUL_CM = 150
_CONDITION = (0.02, 10)  # Fulton's K beyond which a weight is queried
Row = dict[str, str]


def xlsform(
    *,
    title: str = _LABELS["title"],
    sites: Sequence[str] = (),
    species: Sequence[str] = (),
    gears: Sequence[str] = (),
    length_type: str = "total",
    length_unit: str = "cm",
    weight_unit: str = "g",
) -> bytes:
    """An XLSForm with one submission a survey and one repeat a fish. An empty list becomes free text.

    Names and labels both carry the units, so an export reads the same with either as its headers.
    """
    if length_unit not in CM_IN or weight_unit not in GRAMS_IN:
        raise InputError(
            _("A form cannot be in {length_unit} and {weight_unit}. Use cm or mm, and g or kg.").format(
                length_unit=length_unit, weight_unit=weight_unit
            )
        )
    lists = {
        "site": _choices(sites),
        "gear": _choices(gears),
        "species": _choices(species),
        "sex": _choices((*SEXES, "unknown")),
        "maturity": _choices(STAGES),
    }
    rows = [*_survey(lists), *_fish(lists, length_type, length_unit, weight_unit)]
    form_id = "shoal_" + (re.sub(r"[^a-z0-9]+", "_", fold(title)).strip("_")[:40] or "survey")
    return xlsx_bytes(
        {
            "survey": (_COLUMNS, [[row.get(column) for column in _COLUMNS] for row in rows]),
            "choices": (
                ("list_name", "name", "label"),
                [(name, *choice) for name, choices in lists.items() for choice in choices.items()],
            ),
            "settings": (("form_title", "form_id"), [(_literal(title), form_id)]),
        }
    )


def _literal(text: str) -> str:
    """Text in which a form finds no reference to a question."""
    return " ".join(text.replace("${", "$ {").split())


def _choices(names: Sequence[str]) -> dict[str, str]:
    """Labels by the value that is stored, which is the label with underscores for spaces."""
    return {label.replace(" ", "_"): label for label in map(_literal, names) if label}


def _pick(name: str, lists: dict[str, dict[str, str]], **more: str) -> Row:
    label = _LABELS[name]
    if not lists[name]:
        return {"type": "text", "name": name, "label": label, **more}
    appearance = "minimal autocomplete" if len(lists[name]) > 6 else "columns-pack"  # not translated
    return {"type": f"select_one {name}", "name": name, "label": label, "appearance": appearance, **more}


def _number(name: str, label: str, constraint: str, message: str, **more: str) -> Row:
    checks = {"constraint": constraint, "constraint_message": message}
    return {"type": "decimal", "name": name, "label": label, **checks, **more}


def _survey(lists: dict[str, dict[str, str]]) -> list[Row]:
    return [
        {
            "type": "date",
            "name": "date",
            "label": _LABELS["date"],
            "required": "yes",
            "default": "today()",
            "constraint": ". <= today()",
            "constraint_message": _("The date cannot be in the future."),
        },
        _pick("site", lists, required="yes"),
        _pick("gear", lists),
        _number("mesh_mm", _LABELS["mesh"], ". > 0", _("Give the stretched mesh in mm.")),
        _number("temperature_c", _LABELS["temperature"], ". >= -2 and . <= 45", _("Give it in °C.")),
        {"type": "text", "name": "recorder", "label": _LABELS["recorder"]},
    ]


def _fish(
    lists: dict[str, dict[str, str]], length_type: str, length_unit: str, weight_unit: str
) -> list[Row]:
    length, weight = f"{length_type}_length_{length_unit}", f"weight_{weight_unit}"
    in_cm = f"${{{length}}} * {CM_IN[length_unit]:g}"
    condition = f"100 * ${{{weight}}} * {GRAMS_IN[weight_unit]:g} div pow({in_cm}, 3)"  # not translated
    odd_weight = f"${{{weight}}} > 0 and ({condition} < {_CONDITION[0]} or {condition} > {_CONDITION[1]})"
    return [
        {"type": "begin_repeat", "name": "catch_species", "label": _LABELS["catch_species"]},
        _pick("species", lists, required="yes"),
        {"type": "begin_repeat", "name": "fish", "label": _LABELS["fish"], "appearance": "field-list"},
        _number(
            length,
            _LABELS["length"].format(type=length_type.title(), unit=length_unit),
            f". > 0 and . <= {LONGEST_CM / CM_IN[length_unit]:.0f}",
            _("Give the length in {length_unit}.").format(length_unit=length_unit),
            required="yes",
        ),
        _number(
            weight,
            _LABELS["weight"].format(unit=weight_unit),
            ". > 0",
            _("Leave it empty if the fish was not weighed."),
        ),
        {
            "type": "note",
            "name": "query",
            "label": _("This is unusual. Measure it again."),
            "relevant": f"{in_cm} > {_DOUBTFUL_CM} or ({odd_weight})",
        },
        _pick("sex", lists),
        _pick("maturity", lists),
        {"type": "end_repeat"},
        {"type": "end_repeat"},
    ]
