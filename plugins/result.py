"""A finished assessment, and its JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from analyses.bootstrap import interval
from plugins.context import SUPPLIED, Context, Estimate
from plugins.exhibits import Section
from plugins.quantities import Quantity
from plugins.request import Request
from plugins.stock import Supplied

SCHEMA = "shoal.assessment/1"
NO_STATUS = {"overfishing": "unknown", "p_overfishing": None, "overfished": "unknown", "p_overfished": None}


@dataclass(frozen=True, eq=False)
class Result:
    """`context` holds the estimates with their draws; `sections` the figures and tables."""

    request: Request
    context: Context
    quantities: Mapping[str, Quantity]
    supplied: Mapping[str, Supplied]
    versions: Mapping[str, str]
    options: Mapping[str, Any]
    published: Mapping[str, Any]
    seconds: Mapping[str, float]
    sections: list[Section]

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints, an assessment stores and the API serves."""
        context = self.context
        findings = sorted(
            dict.fromkeys(context.findings),
            key=lambda finding: (not finding.blocking, ("error", "warning", "note").index(finding.severity)),
        )
        fixed = {
            "schema": SCHEMA,
            "data": context.snapshot.summary(),
            "estimates": {
                name: self._estimate(quantity, context.estimates[name])
                for name, quantity in self.quantities.items()
                if name in context.estimates
            },
            "status": self.published.get("status", NO_STATUS),
            "findings": [finding.to_json() for finding in findings],
            "seconds": {name: round(seconds, 6) for name, seconds in self.seconds.items()},
            "method": self.request.method,
            "seed": self.request.seed,
            "draws": self.request.draws,
            "options": self.options,
            "plugins": self.versions,
            "stock": context.stock.model_dump(mode="json"),
            "snapshot_hash": context.snapshot.digest,
        }
        return plain(fixed | {key: value for key, value in self.published.items() if key not in fixed})

    def _estimate(self, quantity: Quantity, estimate: Estimate) -> dict[str, Any]:
        low, high = bounds(estimate) if self.request.draws else (None, None)
        fields = {
            "value": estimate.value,
            "low": low,
            "high": high,
            "unit": quantity.unit,
            "source": estimate.source,
            "label": quantity.label,
        }
        if estimate.source == SUPPLIED:
            fields["citation"] = self.supplied[quantity.name].source
        return fields


def bounds(estimate: Estimate) -> tuple[float | None, float | None]:
    """The 95% interval from the draws, or else the method's own, or else none."""
    drawn = None if estimate.draws is None else interval(estimate.draws, estimate.value)
    return drawn or estimate.interval or (None, None)


def plain(value: Any) -> Any:
    """Strict JSON: Python's own types, and null for a number that is not finite."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    raise TypeError(f"{type(value).__name__} is not JSON")
