"""What the optional estimators of Z share: their classes, their own estimate, and feeding the chain."""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np
from pydantic import Field

from analyses.arrays import CannotEstimate, Floats
from analyses.catch_curve import CatchCurve, catch_curve
from plugins.analysis import Analysis, Outcome
from plugins.builtin._class_range import ClassRange
from plugins.builtin._draws import Read, floats, points, pooled, pooled_draws
from plugins.context import SUPPLIED, Context
from plugins.findings import Finding
from plugins.language import _
from plugins.quantities import Quantity, rate, standard

Z_ROUTINES = {
    "beverton_holt": "Beverton–Holt",
    "ault_ehrhardt": "Ault–Ehrhardt",
    "jones_van_zalinge": "Jones–van Zalinge",  # not translated
    "seasonal_catch_curve": _("Seasonal catch curve"),
}


class MortalityRoutineOptions(ClassRange):
    use_in_chain: bool = Field(
        False,
        title=_("Use in the assessment"),
        description=_("Under the classic method, later analyses take this Z in place of the catch curve's."),
    )


def z_quantities(routine: str, label: str) -> tuple[Quantity, ...]:
    return (*standard("z"), rate(f"z_{routine}", label))


class MortalityRoutine(Analysis):
    """Runs once there is growth, and before the catch curve. The integrated fit, which gives growth and Z
    together, has by then settled Z."""

    by_default = False
    priority = 5
    needs: ClassVar[tuple[str, ...]] = ("lfq", "linf_cm", "k")
    options = MortalityRoutineOptions
    requirement: ClassVar[str]  # a sentence that says what the routine needs to give a Z

    def estimate(self, context: Context, options: Any, read: Read, counts: Floats) -> tuple[Floats, Any]:
        """Z for one set of counts or for all draws, and the details for its figure."""
        raise NotImplementedError

    def counts(self, context: Context) -> Floats:
        return pooled(context)

    def count_draws(self, context: Context) -> Floats:
        return pooled_draws(context)

    def doubts(self, context: Context) -> Iterator[Finding]:
        return iter(())

    def compute(self, context: Context, options: MortalityRoutineOptions) -> Outcome:
        z, details = self.estimate(context, options, points(context), self.counts(context))
        if not np.isfinite(z):
            raise CannotEstimate(
                f"{self.name.replace('_', '-')}-no-z",
                # Translators: {requirement} is a whole sentence, such as "It needs three or more classes."
                "{requirement} Check L∞, choose the classes with {analysis}.first_length_cm and "
                "last_length_cm, or measure more large fish.",
                requirement=self.requirement,
                analysis=self.name,
            )
        findings = list(self.doubts(context))
        if options.use_in_chain and context.has("z"):
            message = _why_unused(self.name, context.source("z"))
            findings.append(Finding("z-routine-unused", "warning", message))
        return Outcome(floats(self._named(options, points(context), z)), findings, details=details)

    def resample(
        self, context: Context, options: MortalityRoutineOptions, outcome: Outcome
    ) -> dict[str, Floats]:
        z, _details = self.estimate(context, options, context.draws, self.count_draws(context))
        return self._named(options, context.draws, z)

    def _named(self, options: MortalityRoutineOptions, read: Read, z: Floats) -> dict[str, Floats]:
        own = f"z_{self.name}"
        return dict.fromkeys((own, "z") if options.use_in_chain else (own,), read(own, z))


def _why_unused(routine: str, source_of_z: str | None) -> str:
    if source_of_z == SUPPLIED:
        return _(
            "{analysis}.use_in_chain had no effect, as Z was supplied. Leave it out to use this one."
        ).format(analysis=routine)
    if source_of_z == "integrated":
        return _(
            "{analysis}.use_in_chain had no effect, as the integrated fit gives Z together with growth. "
            "Choose the classic method to use this one."
        ).format(analysis=routine)
    return _(
        "{analysis}.use_in_chain had no effect, as {other_analysis} gave Z first. Feed only one routine to "
        "use this one."
    ).format(analysis=routine, other_analysis=source_of_z)


def curve_of(context: Context, options: ClassRange, read: Read, counts: Floats) -> CatchCurve:
    """The catch curve, whose choice of fully selected classes every routine follows."""
    return catch_curve(context.lfq.edges_cm, counts, read("linf_cm"), read("k"), *options.limits(context))
