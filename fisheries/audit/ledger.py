"""Sets each published figure beside its formula, allowing for printed rounding."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from fisheries.audit.study import CM_A_UNIT, FIGURES, Printed, Study
from plugins.findings import Finding, Severity
from plugins.formatting import number, unit_name
from plugins.language import _

Agreement = Literal["agrees", "differs", "unsure", "unchecked"]
QUANTITIES = {quantity.name: quantity for quantity in FIGURES.values()}
# Constants of the empirical formulas are themselves printed to three or four figures.
_SLACK = 0.004
# Translators: this and the like finish the sentence "The published value is …".
IN_MM = _("what the formula gives for L∞ in mm, where it needs cm")


@dataclass(frozen=True)
class Formula:
    """`function` takes the estimates named in `inputs`, in order. `words` are symbols, or are translated."""

    words: str
    inputs: tuple[str, ...]
    function: Callable[..., Any]

    def __call__(self, *values: float) -> float:
        try:
            return float(self.function(*values))
        except (ArithmeticError, ValueError):
            return math.nan


@dataclass(frozen=True)
class Slip:
    """A known way to go wrong. `formula.words` finishes the sentence "The published value is …"."""

    code: str
    formula: Formula


@dataclass(frozen=True)
class Row:
    """`own` is the figure worked out from the study's other figures, as they were printed."""

    own: float | None
    agreement: Agreement
    fact: str = ""
    cause: str = ""


@dataclass
class Ledger:
    """An audit under way. `values` starts as published, and each recomputed figure replaces its own."""

    study: Study
    values: dict[str, float] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    recomputed: set[str] = field(default_factory=set)
    # M in cm where a slip is suspected but, with no temperature, cannot be shown.
    suspected_m: float | None = None

    def __post_init__(self) -> None:
        self.values.update({name: printed.value for name, printed in self.study.figures.items()})
        self.findings.extend(self.study.findings)

    def printed(self, *names: str) -> bool:
        return all(name in self.study.figures for name in names)

    def shown(self, name: str, value: float | None) -> str:
        """A value in the study's own unit."""
        unit = QUANTITIES[name].unit
        if unit == "cm" and value is not None:
            unit, value = self.study.length_unit, value / CM_A_UNIT[self.study.length_unit]
        return number(value, 4 if unit in ("cm", "mm", "g", "kg") else 3) + (
            f" {unit_name(unit)}" if value is not None and unit in ("cm", "mm", "g", "kg") else ""
        )

    def as_printed(self, formula: Formula) -> float:
        return formula(*(self.study.figures[name].value for name in formula.inputs))

    def span(self, formula: Formula, strict: bool = False) -> tuple[float, float]:
        """The least and most that a formula gives as its inputs move within their rounding.

        `strict` takes a figure such as 0.1 for 0.10, to choose between two readings that both fit.
        """
        ends = [_ends(self.study.figures[name], strict) for name in formula.inputs]
        results = [formula(*corner) for corner in itertools.product(*ends)]
        kept = [result for result in results if not math.isnan(result)] or [math.nan]
        return min(kept), max(kept)

    def reproduces(self, name: str, formula: Formula, strict: bool = False, within: float = 0) -> bool:
        """Whether the published figure could be the formula's result, rounded or cut short."""
        if not self.printed(name, *formula.inputs):
            return False
        published = self.study.figures[name]
        low, high = _ends(published, strict)
        if abs(published.value) >= 10 * published.step:
            cut = math.copysign(published.step, published.value)
            low, high = min(low, published.value + cut), max(high, published.value + cut)
        least, most = self.span(formula, strict)
        slack = within + _SLACK * abs(published.value)
        return least - slack <= high and low <= most + slack

    def carry(self, name: str, formula: Formula) -> None:
        """Recompute a figure from the values as corrected so far."""
        if all(each in self.values for each in formula.inputs):
            self.settle(name, formula(*(self.values[each] for each in formula.inputs)))

    def settle(self, name: str, value: float) -> None:
        """Replace a figure. One that is not finite has no value, nor has what follows from it."""
        self.recomputed.add(name)
        if math.isfinite(value):
            self.values[name] = value
        else:
            self.values.pop(name, None)

    def check(
        self,
        name: str,
        formula: Formula,
        code: str,
        slips: Sequence[Slip] = (),
        otherwise: str = "",
        within: float = 0,
    ) -> None:
        """Check a figure against the study's own inputs, then recompute it from the corrected ones.

        `otherwise` names a sound way to reach another value. A difference that no known slip explains
        is then only a note, and the published figure stands.
        """
        if self.printed(name, *formula.inputs) and math.isfinite(own := self.as_printed(formula)):
            label, published = QUANTITIES[name].label, self.study.figures[name].text
            opening = _("{label} is published as {published}; {formula} gives {value}.").format(
                label=label, published=published, formula=formula.words, value=self.shown(name, own)
            )
            if slip := self._slip(name, formula, slips):
                cause = _("The published value is {mistake}.").format(mistake=slip.formula.words)
                self.remark(name, own, slip.code, "warning", opening, cause)
            elif self.reproduces(name, formula, within=within):
                self.rows[name] = Row(own, "agrees")
            elif otherwise:
                self.remark(name, own, code, "note", opening, otherwise)
                return
            else:
                cause = _("Rounding does not cover this. One of the figures may be misprinted.")
                self.remark(name, own, code, "warning", opening, cause)
        self.carry(name, formula)

    def remark(
        self, name: str, own: float | None, code: str, severity: Severity, fact: str, cause: str
    ) -> None:
        """Mark a figure as differing (a warning) or as unsure (a note), and say why."""
        self.rows[name] = Row(own, "unsure" if severity == "note" else "differs", fact, cause)
        self.findings.append(Finding(code, severity, f"{fact} {cause}"))

    def _slip(self, name: str, formula: Formula, slips: Sequence[Slip]) -> Slip | None:
        for strict in (True, False):
            if self.reproduces(name, formula, strict):
                return None
            for slip in slips:
                if self.reproduces(name, slip.formula, strict):
                    return slip
        return None


def _ends(printed: Printed, strict: bool) -> tuple[float, float]:
    half = printed.step / 2
    if strict and printed.step > 0.05 and abs(printed.value) < 0.95:
        half /= 10
    return printed.value - half, printed.value + half
