"""ELEFAN's options, and the table and bounds that they come to for one assessment."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from pydantic import Field, field_validator, model_validator

from analyses.elefan.pilot import Pilot, Range, default_moving_average, ranges_around
from analyses.elefan.search import Bounds
from analyses.lengths import LengthFrequency
from plugins.analysis import Options


class ElefanOptions(Options):
    linf_min_cm: float | None = Field(
        None, ge=0.01, le=2000, title="Lowest L∞ (cm)", description="Empty is 15% below the pilot's L∞."
    )
    linf_max_cm: float | None = Field(
        None, ge=0.01, le=2000, title="Highest L∞ (cm)", description="Empty is 15% above the pilot's L∞."
    )
    k_min: float | None = Field(
        None,
        ge=0.005,
        le=50,
        title="Lowest K (1/year)",
        description="Empty is the pilot's K over 1.4. A very low K scores well on any data.",
    )
    k_max: float | None = Field(
        None,
        ge=0.005,
        le=50,
        title="Highest K (1/year)",
        description="Empty is 1.8 to 3 times the pilot's K.",
    )
    moving_average: int | None = Field(
        None,
        ge=3,
        le=51,
        title="Moving average (classes)",
        description="An odd number; FiSAT II uses 5. Empty spans the youngest cohort, with 5 to 15 classes.",
    )
    seasonal: bool = Field(
        False, title="Seasonal growth", description="Also searches the amplitude C and its timing ts."
    )
    life_span: float | None = Field(
        None,
        ge=0.05,
        le=300,
        title="Life span (years)",
        description="Older cohorts are not scored. Empty is the whole years taken to reach 95% of L∞.",
    )

    @field_validator("moving_average")
    @classmethod
    def _odd(cls, classes: int | None) -> int | None:
        if classes is not None and classes % 2 == 0:
            raise ValueError(f"it must be odd, to centre on a class: use {classes - 1} or {classes + 1}")
        return classes

    @model_validator(mode="after")
    def _ranges_rise(self) -> "ElefanOptions":
        for low, high in (("linf_min_cm", "linf_max_cm"), ("k_min", "k_max")):
            if (getattr(self, low) or 0) > (getattr(self, high) or np.inf):
                raise ValueError(f"{low} is above {high}: swap them")
        return self


@dataclass(frozen=True, eq=False)
class Setup:
    """The user's choices, with the pilot that fills in those left empty."""

    options: ElefanOptions
    pilot: Pilot | None
    moving_average: int

    @classmethod
    def of(cls, lfq: LengthFrequency, options: ElefanOptions, held: Mapping[str, float]) -> "Setup":
        linf_cm, k = _chosen_ranges(options, held)
        if options.moving_average and None not in (*linf_cm, *k):
            return cls(options, None, options.moving_average)
        pilot = Pilot.for_table(lfq, linf_cm, k)
        width = options.moving_average or default_moving_average(lfq, *pilot.choose(lfq))
        return cls(options, pilot if None in (*linf_cm, *k) else None, width)

    def bounds(
        self, lfq: LengthFrequency, held: Mapping[str, float], rng: np.random.Generator | None = None
    ) -> Bounds:
        """The bounds for a table. A bootstrap draw passes `rng`, and so carries the pilot's doubt too."""
        usual = ranges_around(*self.pilot.choose(lfq, rng)) if self.pilot else ((0.0, 0.0),) * 2
        linf_cm, k = (
            (low or default[0], high or default[1])
            for (low, high), default in zip(_chosen_ranges(self.options, held), usual, strict=True)
        )
        return Bounds.of(linf_cm, k, self.options.seasonal).holding(**held)


def _chosen_ranges(options: ElefanOptions, held: Mapping[str, float]) -> tuple[Range, Range]:
    return (
        (held.get("linf_cm", options.linf_min_cm), held.get("linf_cm", options.linf_max_cm)),
        (held.get("k", options.k_min), held.get("k", options.k_max)),
    )
