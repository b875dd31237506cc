"""ELEFAN's options, and the table and bounds that they come to for one assessment."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from pydantic import Field, field_validator

from analyses.elefan.pilot import Pilot, default_moving_average
from analyses.elefan.search import Bounds
from analyses.lengths import LengthFrequency
from plugins.builtin._growth_bounds import BoundOptions
from plugins.language import _


class ElefanOptions(BoundOptions):
    moving_average: int | None = Field(
        None,
        ge=3,
        le=51,
        title=_("Moving average (classes)"),
        description=_(
            "An odd number; FiSAT II uses 5. Empty spans the youngest cohort, with 5 to 15 classes."
        ),
    )
    seasonal: bool = Field(
        False, title=_("Seasonal growth"), description=_("Also searches the amplitude C and its timing ts.")
    )
    life_span: float | None = Field(
        None,
        ge=0.05,
        le=300,
        title=_("Life span (years)"),
        description=_("Older cohorts are not scored. Empty is the whole years taken to reach 95% of L∞."),
    )

    @field_validator("moving_average")
    @classmethod
    def _odd(cls, classes: int | None) -> int | None:
        if classes is not None and classes % 2 == 0:
            raise ValueError(
                _("it must be odd, to centre on a class: use {fewer} or {more}").format(
                    fewer=classes - 1, more=classes + 1
                )
            )
        return classes


@dataclass(frozen=True, eq=False)
class Setup:
    """The user's choices, with the pilot that fills in those left empty."""

    options: ElefanOptions
    pilot: Pilot | None
    moving_average: int

    @classmethod
    def of(cls, lfq: LengthFrequency, options: ElefanOptions, held: Mapping[str, float]) -> "Setup":
        linf_cm, k = options.ranges(held)
        if options.moving_average and None not in (*linf_cm, *k):
            return cls(options, None, options.moving_average)
        pilot = Pilot.for_table(lfq, linf_cm, k)
        width = options.moving_average or default_moving_average(lfq, *pilot.choose(lfq))
        return cls(options, pilot if None in (*linf_cm, *k) else None, width)

    def bounds(
        self, lfq: LengthFrequency, held: Mapping[str, float], rng: np.random.Generator | None = None
    ) -> Bounds:
        """The bounds for a table. A bootstrap draw passes `rng`, and so carries the pilot's doubt too."""
        start = self.pilot.choose(lfq, rng) if self.pilot else (0.0, 0.0)  # unused: no end is empty
        return Bounds.of(*self.options.ranges_around(start, held), self.options.seasonal).holding(**held)
