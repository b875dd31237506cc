"""What is known of a stock apart from its fish: its setting, reference points and rules."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

from plugins.language import _

LengthType = Literal["total", "fork", "standard", "carapace", "mantle"]
FishingPoint = Literal["f_over_m", "f_01", "f_max", "e_01", "e_05", "e_max", "f_spr40", "f_spr20"]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class ReferencePoints(Record):
    """The points that a stock is judged by.

    Overfishing is fishing above `fishing_target`. A point is an estimate's name, or `f_over_m` for F
    as a multiple of M (1 is Gulland's rule; Patterson's are 0.5 and 2/3). Overfished is spawning
    potential below `spr_limit`, or biomass below `b_over_bmsy_limit` where catch and effort give a
    sound fit.
    """

    fishing_target: FishingPoint = "f_over_m"
    target_f_over_m: float = Field(1.0, gt=0, le=10)
    fishing_limit: FishingPoint = "f_max"
    limit_f_over_m: float = Field(1.5, gt=0, le=10)
    spr_target: float = Field(0.4, gt=0, lt=1)
    spr_limit: float = Field(0.2, gt=0, lt=1)
    b_over_bmsy_limit: float = Field(0.8, gt=0, le=2)

    @model_validator(mode="after")
    def _limits_lie_beyond_targets(self) -> "ReferencePoints":
        if self.spr_limit > self.spr_target:
            raise ValueError(_("The spawning potential limit is above its target. Lower the limit."))
        multiples = self.fishing_target == self.fishing_limit == "f_over_m"
        if multiples and self.limit_f_over_m < self.target_f_over_m:
            raise ValueError(_("The fishing limit is below its target. Raise the limit."))
        return self


class Rules(Record):
    """The rules in force."""

    minimum_length_cm: float | None = Field(None, gt=0)
    closed_months: tuple[Annotated[int, Field(ge=1, le=12)], ...] = ()


class Supplied(Record):
    """An estimate given in place of being fitted. With no `log_sd` it is taken as exact."""

    value: float
    source: str = "supplied"
    log_sd: float | None = Field(None, gt=0, le=3)


class Stock(Record):
    name: str = ""
    species: str = ""
    length_type: LengthType | None = None
    temperature_c: float | None = Field(None, ge=-2, le=45)
    catch_kg: float | None = Field(None, gt=0, description=_("A year's landings"))
    simulated: bool = False
    reference_points: ReferencePoints = ReferencePoints()
    rules: Rules = Rules()
    life_history: dict[str, Supplied] = Field(
        default_factory=dict, description=_("Estimates supplied for every assessment, by name")
    )
