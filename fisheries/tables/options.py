"""What a user tells the reader: the answers to its questions, and corrections to its mapping."""

import datetime as dt
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from fisheries.tables.errors import ReadError
from plugins.language import _
from plugins.stock import LengthType

# What a column can be, with the words that a page shows for it.
ROLES = {
    "date": _("Date"),
    "year": _("Year"),
    "month": _("Month"),
    "day": _("Day"),
    "length": _("Length"),
    "length_upper": _("Upper class limit"),
    "length_unit": _("Length unit"),
    "length_type": _("Length type"),
    "count": _("Number of fish"),
    "weight": _("Weight of one fish"),
    "weight_unit": _("Weight unit"),
    "sex": _("Sex"),
    "maturity": _("Maturity stage"),
    "gonad": _("Gonad weight"),
    "age": _("Age"),
    "species": _("Species"),
    "site": _("Site"),
    "gear": _("Gear"),
    "mesh": _("Mesh size"),
    "survey": _("Survey or haul"),
    "temperature": _("Water temperature"),
    "recorder": _("Recorder"),
    "catch": _("Catch"),
    "effort": _("Effort"),
    "end": _("End of the period"),
    "fishing_days": _("Fishing days in the month"),
}
NO_COLUMN = "(none)"  # stands for "" among a question's choices, since a form drops an empty answer
_OF_ONE_FILE = {"species", "sheet", "date", "year", "max_length_cm"}


class ReadOptions(BaseModel):
    """Store with `model_dump(mode="json")`, and restore with `ReadOptions.of(stored)`.

    `columns` maps a role to a header, or to "" to leave that role unread. `maturity` maps a label as
    typed to a stage, or to "" for unknown.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    length_unit: Literal["cm", "mm", "in"] | None = None
    weight_unit: Literal["g", "kg"] | None = None
    catch_unit: Literal["kg", "t"] | None = None
    mesh_unit: Literal["cm", "mm", "in"] | None = None
    override_units: bool = False
    length_type: LengthType | None = None
    classes: Literal["mid", "lower"] | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    date: dt.date | None = None
    year: int | None = Field(None, ge=1850, le=2200)
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    species: str | None = None
    sheet: str | None = None
    max_length_cm: float | None = Field(None, gt=0)
    columns: dict[str, str] = Field(default_factory=dict)
    maturity: dict[str, Literal["immature", "maturing", "ripe", "spent", "resting", ""]] = Field(
        default_factory=dict
    )

    @field_validator("columns")
    @classmethod
    def _unread(cls, columns: dict[str, str]) -> dict[str, str]:
        return {role: "" if name == NO_COLUMN else name for role, name in columns.items()}

    @classmethod
    def of(cls, given: dict[str, Any]) -> "ReadOptions":
        """Options from a form, a request or storage; empty values are left unset."""
        try:
            return cls.model_validate({key: value for key, value in given.items() if value not in (None, "")})
        except ValidationError as error:
            first = error.errors()[0]
            where = ".".join(str(part) for part in first["loc"])
            raise ReadError(
                _("The reading option {option} is not valid. {cause}.").format(
                    option=where, cause=first["msg"]
                )
            ) from None

    def answered(self, option: str, answer: Any) -> "ReadOptions":
        """These options with the answer to a ReadError's question."""
        name, _dot, key = option.partition(".")
        given = self.model_dump()
        return self.of(given | {name: given.get(name, {}) | {key: answer} if key else answer})

    def reusable(self) -> "ReadOptions":
        """The part to remember for the next file with the same headers."""
        return self.of(self.model_dump(exclude=_OF_ONE_FILE))
