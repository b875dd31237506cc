from dataclasses import dataclass, field

from fisheries.surveys.models import QualityFlag

Kind = QualityFlag.Kind


@dataclass(frozen=True)
class Doubt:
    """A doubt about the fish at index `row` of the frame examined or, with no row, about its survey."""

    kind: str
    message: str
    survey_id: int
    row: int | None = None
    species_id: int | None = None
    serious: bool = False
    suggestion: dict[str, float] = field(default_factory=dict)
