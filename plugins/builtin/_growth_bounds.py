"""Bounds on a search for L∞ and K: the options, their defaults, and the finding for a result on one."""

from collections.abc import Mapping

import numpy as np
from pydantic import Field, model_validator

from analyses.elefan import pilot
from analyses.elefan.scoring import Curve
from analyses.elefan.search import Bounds
from plugins.analysis import Options
from plugins.findings import Finding, Severity
from plugins.formatting import listed, number
from plugins.language import _

_ON_BOUND = {
    # Translators: {bounds} is such as "K = 0.2"
    "elefan": _(
        "ELEFAN's best curve lies on the bound {bounds}, so the bound chose it and the samples did not."
    ),
    "shepherd": _(
        "Shepherd's best curve lies on the bound {bounds}, so the bound chose it and the samples did not."
    ),
}


class BoundOptions(Options):
    linf_min_cm: float | None = Field(
        None, ge=0.01, le=2000, title=_("Lowest L∞ (cm)"), description=_("Empty is 15% below the pilot's L∞.")
    )
    linf_max_cm: float | None = Field(
        None,
        ge=0.01,
        le=2000,
        title=_("Highest L∞ (cm)"),
        description=_("Empty is 15% above the pilot's L∞."),
    )
    k_min: float | None = Field(
        None,
        ge=0.005,
        le=50,
        title=_("Lowest K (1/year)"),
        description=_("Empty is the pilot's K over 1.4. A very low K scores well on any data."),
    )
    k_max: float | None = Field(
        None,
        ge=0.005,
        le=50,
        title=_("Highest K (1/year)"),
        description=_("Empty is 1.8 to 3 times the pilot's K."),
    )

    @model_validator(mode="after")
    def _ranges_rise(self) -> "BoundOptions":
        for low, high in (("linf_min_cm", "linf_max_cm"), ("k_min", "k_max")):
            if (getattr(self, low) or 0) > (getattr(self, high) or np.inf):
                raise ValueError(_("{low} is above {high}: swap them").format(low=low, high=high))
        return self

    def ranges(self, held: Mapping[str, float]) -> tuple[pilot.Range, pilot.Range]:
        """The ranges of L∞ and K as far as they are chosen. A held value is both ends of its range."""
        return (
            (held.get("linf_cm", self.linf_min_cm), held.get("linf_cm", self.linf_max_cm)),
            (held.get("k", self.k_min), held.get("k", self.k_max)),
        )

    def ranges_around(
        self, start: tuple[float, float], held: Mapping[str, float]
    ) -> tuple[tuple[float, float], tuple[float, float]]:
        """Those ranges, with their empty ends set around the pilot's L∞ and K."""
        linf_cm, k = (
            (low or usual[0], high or usual[1])
            for (low, high), usual in zip(self.ranges(held), pilot.ranges_around(*start), strict=True)
        )
        return linf_cm, k


def on_bound(plugin: str, bounds: Bounds, curve: Curve, severity: Severity) -> list[Finding]:
    touched = bounds.touched_by(curve)
    if not touched:
        return []
    where = listed(f"{'K' if name == 'k' else 'L∞'} = {number(end)}" for name, end in touched)
    cure = _(
        "Look at the response surface, and widen the bound only towards values that the species can have. "
        "More large fish, and more months, would settle it."
    )
    message = f"{_ON_BOUND[plugin].format(bounds=where)} {cure}"
    return [Finding(f"{plugin}-on-bound", severity, message)]
