"""What a plugin implements."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
from pydantic import BaseModel, ConfigDict

from analyses.arrays import CannotEstimate, Floats
from plugins.context import Context
from plugins.exhibits import Chart, Table
from plugins.findings import Finding
from plugins.quantities import Quantity
from plugins.tablespecs import TableSpec


class Options(BaseModel):
    """The base of a plugin's options.

    Each field is a bool, int, float, str or Literal, or one of those or None, with a default, a
    `title` and a `description`. They make the form, `--set`, the API schema and the reference page.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


@dataclass(frozen=True)
class Outcome:
    """What an analysis found.

    values: estimates by name. One that is None or not finite is left out.
    intervals: 95% intervals from the method itself, used where there are no draws of that estimate.
    products: objects for later analyses, by the names in `Analysis.makes`.
    published: JSON added to the top level of the assessment, such as `status`.
    details: anything that `resample` and `present` need; it is not stored.
    """

    values: Mapping[str, float | None] = field(default_factory=dict)
    findings: Sequence[Finding] = ()
    intervals: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    products: Mapping[str, Any] = field(default_factory=dict)
    published: Mapping[str, Any] = field(default_factory=dict)
    details: Any = None


class Analysis:
    """One step of an assessment. It keeps no state between calls.

    It runs after every analysis that gives something in `needs` or `uses`, and is skipped, with a
    finding, when something in `needs` or `tables` is missing. An estimate is settled by the first to
    give it: the user, then the analyses that provide it, by falling `priority`. So an analysis derives
    its other values from `context.get(name, its_own_value)`.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    version: ClassVar[str]
    description: ClassVar[str] = ""  # the method, in a paragraph, for the report and the reference
    references: ClassVar[tuple[str, ...]] = ()
    options: ClassVar[type[Options]] = Options

    needs: ClassVar[tuple[str, ...]] = ()  # estimates and products that it cannot do without
    uses: ClassVar[tuple[str, ...]] = ()  # those that it reads when they are there
    tables: ClassVar[tuple[TableSpec, ...]] = ()
    optional_tables: ClassVar[tuple[TableSpec, ...]] = ()
    provides: ClassVar[tuple[Quantity, ...]] = ()
    makes: ClassVar[tuple[str, ...]] = ()  # products

    methods: ClassVar[tuple[str, ...]] = ("classic", "integrated")
    by_default: ClassVar[bool] = True  # otherwise only when asked for, given an option, or `wanted`
    priority: ClassVar[int] = 0
    late: ClassVar[bool] = False  # runs after all that do not wait for it, so it sees their findings
    position: ClassVar[int] = 500  # its place in the report

    def wanted(self, context: Context) -> bool:
        """Whether to run unasked although not `by_default`: yes, when its tables are there."""
        return bool(self.tables) and all(spec.name in context.snapshot.tables for spec in self.tables)

    def prepare(self) -> None:
        """Load what is slow only on first use, such as compiled kernels. It is not counted in `seconds`."""

    def compute(self, context: Context, options: Any) -> Outcome:
        """The point estimates. Raise CannotEstimate when the data cannot give any."""
        raise NotImplementedError

    def resample(self, context: Context, options: Any, outcome: Outcome) -> Mapping[str, Floats]:
        """Each estimate in every draw, NaN where a draw has none. Called only when there are draws.

        This default repeats `compute` on each draw of the earlier estimates. Override it to work on
        whole arrays, to add the method's own error, or with `{}` for no intervals.
        """
        if not any(context.varies(name) for name in (*self.needs, *self.uses)):
            return {}
        drawn = {name: np.full(context.draw_count, np.nan) for name in outcome.values}
        for index in range(context.draw_count):
            draw = context.at_draw(index)
            if not all(draw.has(name) for name in self.needs):
                continue
            try:
                values = self.compute(draw, options).values
            except CannotEstimate:
                continue
            for name, column in drawn.items():
                value = values.get(name)
                column[index] = np.nan if value is None else value
        return drawn

    def present(self, context: Context, options: Any, outcome: Outcome) -> Sequence[Chart | Table]:
        """Figures and tables. The context now holds the whole assessment, with its draws."""
        return ()
