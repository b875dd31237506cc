"""The options that choose the fully selected classes, for every estimator of Z."""

from typing import Self

from pydantic import Field, model_validator

from plugins.analysis import Options
from plugins.context import Context
from plugins.language import _


class ClassRange(Options):
    first_length_cm: float | None = Field(
        None,
        gt=0,
        title=_("First length (cm)"),
        description=_(
            "The fit starts at the first class whose midpoint is this or more. "
            "Empty starts one class past the catch curve's highest point."
        ),
    )
    last_length_cm: float | None = Field(
        None,
        gt=0,
        title=_("Last length (cm)"),
        description=_(
            "The fit ends at the last class whose midpoint is this or less. "
            "Empty stops before the classes that are sparse or close to L∞."
        ),
    )

    @model_validator(mode="after")
    def _lengths_are_in_order(self) -> Self:
        if self.first_length_cm and self.last_length_cm and self.first_length_cm > self.last_length_cm:
            raise ValueError(_("first_length_cm is above last_length_cm. Swap them"))
        return self

    def limits(self, context: Context) -> tuple[float | None, float | None]:
        """A corrected table peaks among fish that are hardly fished, whose slope would understate Z."""
        fished_from = context.get("l75_cm") if context.has("correction") else None
        return self.first_length_cm or fished_from, self.last_length_cm
