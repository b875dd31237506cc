"""What the analyst asks of an assessment."""

from typing import Any, Literal

from pydantic import Field

from plugins.stock import Record, Supplied

METHODS = ("integrated", "classic")
DEFAULT_DRAWS = 300


class Request(Record):
    """With a snapshot and the plugins' versions, a request fixes every number of the result.

    options: by analysis, then by option. Text is converted to the option's type.
    supplied: estimates given in place of being fitted; they override the stock's life history.
    run, skip: analyses to add to the method's own, and to leave out.
    """

    method: Literal["integrated", "classic"] = "integrated"
    draws: int = Field(DEFAULT_DRAWS, ge=0, le=10_000)
    seed: int = Field(1, ge=0, lt=2**31)
    options: dict[str, dict[str, Any]] = Field(default_factory=dict)
    supplied: dict[str, Supplied] = Field(default_factory=dict)
    run: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()
