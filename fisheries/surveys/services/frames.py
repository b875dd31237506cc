"""Stored fish as a frame, with the columns that a reading has."""

from typing import Any

import numpy as np
import pandas as pd
from django.db.models import F

from fisheries.surveys.models import LengthTally, Specimen

_SHARED = {
    "id": "int64",
    "survey_id": "int64",
    "species_id": "int64",
    "length_type": object,
    "length_unit": object,
    "sex": object,
    "maturity": object,
    "count": float,
    "weight_g": float,
}
_SPECIMEN = {"length": float, "length_cm": float, "weight": float, "weight_unit": object, "gonad_g": float}
_TALLY = {"lower_cm": float, "upper_cm": float}


def stored_fish(*conditions: Any, **filters: Any) -> pd.DataFrame:
    """Specimens, then tallies (whose `class_width_cm` is above 0), each in the order typed."""
    specimens = _frame(Specimen.objects.filter(*conditions, **filters), _SHARED | _SPECIMEN)
    specimens = specimens.rename(columns={"length": "length_typed", "weight": "weight_typed"})
    specimens["class_width_cm"] = 0.0
    tallies = _frame(LengthTally.objects.filter(*conditions, **filters), _SHARED | _TALLY)
    if tallies.empty:
        return specimens
    lower, upper = tallies.pop("lower_cm"), tallies.pop("upper_cm")
    tallies = tallies.assign(length_cm=(lower + upper) / 2, class_width_cm=upper - lower, weight_unit="g")
    return pd.concat([specimens, tallies], ignore_index=True)


def none_if_nan(value: float) -> float | None:
    """A frame's number as the database and the pages take it."""
    return None if np.isnan(value) else float(value)


def _frame(rows: Any, types: dict[str, Any]) -> pd.DataFrame:
    ordered = rows.order_by(F("source_row").asc(nulls_last=True), "id").values_list(*types)
    cells = np.array(list(ordered), dtype=object).reshape(-1, len(types))
    return pd.DataFrame({name: cells[:, at].astype(kind) for at, (name, kind) in enumerate(types.items())})
