"""What the import page shows of a pending batch."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fisheries import tables
from fisheries.surveys.models import ImportBatch
from fisheries.surveys.services.importing.batches import content_of
from fisheries.surveys.services.importing.choices import Choices
from fisheries.surveys.services.importing.plan import Plan, make_plan
from fisheries.tables import Outline, ReadError, Reading
from plugins.findings import Finding

_HISTOGRAMS = 4


@dataclass(frozen=True)
class Preview:
    """As far as the file could be taken. `error` is what stopped it, and may be a question."""

    choices: Choices
    outline: Outline | None = None
    reading: Reading | None = None
    plan: Plan | None = None
    error: ReadError | None = None

    @property
    def findings(self) -> list[Finding]:
        found = [*(self.reading.findings if self.reading else ()), *(self.plan.findings if self.plan else ())]
        return sorted(found, key=lambda finding: finding.severity == "note")

    def histograms(self) -> list[tuple[str, list[list[float]]]]:
        """For the commonest species: length or lower limit (cm), class width and count."""
        if self.reading is None or self.reading.fish.empty:
            return []
        fish, charts = self.reading.fish, []
        for species in list(self.reading.species())[:_HISTOGRAMS] or [""]:
            own = fish.loc[fish["species"] == species, ["length_cm", "class_width_cm", "count"]]
            widths = own["class_width_cm"]
            lower_cm = np.floor((own["length_cm"] - widths / 2) * 100 + 1e-6) / 100
            counts = own["count"].groupby([lower_cm, widths]).sum()
            charts.append((species, [[cm, width, count] for (cm, width), count in counts.items()]))
        return charts

    def maturity_labels(self) -> dict[str, str]:
        """Each label as typed, with the stage that it was taken for, or ""."""
        if self.reading is None:
            return {}
        pairs = self.reading.fish[["maturity_typed", "maturity"]].drop_duplicates()
        return dict(sorted((typed, stage) for typed, stage in pairs.itertuples(index=False) if typed))


def preview_of(batch: ImportBatch, choices: Choices, user: Any) -> Preview:
    content, found = content_of(batch), Preview(choices)
    try:
        reading = tables.read(content, batch.file_name, choices.options)
        found = replace(found, outline=reading.outline, reading=reading)
        return replace(found, plan=make_plan(reading, choices, user))
    except ReadError as error:
        return replace(
            found, error=error, outline=found.outline or _outline(content, batch.file_name, choices)
        )


def _outline(content: bytes, name: str, choices: Choices) -> Outline | None:
    try:
        return tables.outline(content, name, choices.options)
    except ReadError:
        return None
