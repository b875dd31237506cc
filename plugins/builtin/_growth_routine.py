"""What the optional growth routines share: their own estimates, and the choice to feed the chain."""

from collections.abc import Mapping
from typing import ClassVar, TypeVar

import numpy as np
from pydantic import Field

from analyses.arrays import Floats
from analyses.growth_fits import GrowthFit
from plugins.analysis import Analysis, Options, Outcome
from plugins.context import Context
from plugins.findings import Finding
from plugins.formatting import listed
from plugins.language import _
from plugins.quantities import STANDARD, Quantity, standard

Value = TypeVar("Value", float, Floats)  # not translated

_SYMBOLS = {"linf_cm": "L∞", "k": "K", "t0": "t0"}
_VAGUE = 0.35  # a standard error of ln L∞ or ln K at which the 95% interval spans a factor of four


class RoutineOptions(Options):
    use_in_chain: bool = Field(
        False,
        title=_("Use in the assessment"),
        description=_("Later analyses take this routine's growth, in place of fitting it to the lengths."),
    )


def growth_quantities(routine: str, label: str, *names: str) -> tuple[Quantity, ...]:
    """The standard estimates in `names`, and the routine's own of each. `label` has the field {symbol}."""
    own = (
        Quantity(
            f"{routine}_{name}",
            label.format(symbol=_SYMBOLS[name]),
            STANDARD[name].unit,
            positive=name != "t0",
        )
        for name in names
    )
    return (*standard(*names), *own)


class GrowthRoutine(Analysis):
    """Runs before the chain's own growth fit, which holds whatever a routine feeds it."""

    by_default = False
    priority = 20
    feeds: ClassVar[tuple[str, ...]] = ("linf_cm", "k")

    def held(self, context: Context) -> dict[str, float]:
        """The parameters that the user, or an earlier routine, has settled."""
        return {name: context[name] for name in self.feeds if context.has(name)}

    def named(self, options: RoutineOptions, growth: Mapping[str, Value]) -> dict[str, Value]:
        """Growth parameters under the routine's own names, and under the chain's if that was asked for."""
        fed = {name: growth[name] for name in self.feeds if name in growth}
        return {f"{self.name}_{name}": value for name, value in fed.items()} | (
            fed if options.use_in_chain else {}
        )


class FittedRoutine(GrowthRoutine):
    """A routine that ends in a least-squares curve, which it keeps as `details.fit`."""

    def resample(self, context: Context, options: RoutineOptions, outcome: Outcome) -> Mapping[str, Floats]:
        fit: GrowthFit | None = outcome.details.fit
        return self.named(options, fit.draws(context.rng(), context.draw_count)) if fit else {}

    def doubts(self, fit: GrowthFit, options: RoutineOptions, cure: str) -> list[Finding]:
        errors = dict(zip(fit.values, np.sqrt(np.diag(fit.covariance)), strict=True))
        vague = [_SYMBOLS[name] for name in ("linf_cm", "k") if errors[name] > _VAGUE or fit.freedom < 1]
        if not vague:
            return []
        message = _("{analysis} leaves {parameters} unsure by a factor of two or more.").format(
            analysis=self.title, parameters=listed(vague)
        )
        code = f"{self.name.replace('_', '-')}-vague"
        return [Finding(code, "warning" if options.use_in_chain else "note", f"{message} {cure}")]
