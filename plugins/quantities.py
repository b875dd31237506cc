"""The estimates that several analyses share, each with its unit and its possible range."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Quantity:
    """An estimate's name and meaning.

    A supplied value must lie within `minimum` and `maximum`, and be above zero if `positive`.
    `collect` finishes the sentence "To get it, …" when an analysis lacks this estimate.
    """

    name: str
    label: str
    unit: str = ""
    collect: str = ""
    positive: bool = True
    minimum: float = -math.inf
    maximum: float = math.inf

    def allows(self, value: float) -> bool:
        return self.minimum <= value <= self.maximum and (value > 0 or not self.positive)

    @property
    def allowed(self) -> str:
        """The range in words, to follow "Give a value"."""
        limits = []
        if math.isfinite(self.minimum):
            limits.append(f"of at least {self.minimum:g}")
        elif self.positive:
            limits.append("above 0")
        if math.isfinite(self.maximum):
            limits.append(f"at most {self.maximum:g}")
        return " and ".join(limits) + (f", in {self.unit}" if self.unit else "")


def share(name: str, label: str, collect: str = "") -> Quantity:
    """A quantity from 0 to 1."""
    return Quantity(name, label, "", collect, positive=False, minimum=0, maximum=1)


def length(name: str, label: str, collect: str = "") -> Quantity:
    return Quantity(name, label, "cm", collect, maximum=2000)


def rate(name: str, label: str, collect: str = "") -> Quantity:
    return Quantity(name, label, "1/year", collect, maximum=200)


_MONTHLY = "measure fish of all sizes every month for a year"
_LARGE = "measure more of the large fish, in narrower classes"
_WEIGH = "weigh 50 or more measured fish of all sizes"

STANDARD = {
    quantity.name: quantity
    for quantity in (
        Quantity("temperature_c", "Mean water temperature", "°C", "record it", False, -2, 45),
        Quantity("catch_kg", "Landings in a year", "kg", "record a year's landings (--catch-kg)"),
        Quantity("tmax", "Oldest observed age", "year", "age the largest fish", maximum=300),
        Quantity("tm", "Age at maturity, tm", "year", "record the maturity stage of fish", maximum=150),
        length("lmax_cm", "Largest fish, Lmax", "measure some fish"),
        Quantity("a", "Length-weight a", "g/cm^b", _WEIGH, maximum=100),
        Quantity("b", "Length-weight b", "", _WEIGH, minimum=1, maximum=5),
        length("linf_cm", "Asymptotic length, L∞", _MONTHLY),
        Quantity("k", "Growth rate, K", "1/year", _MONTHLY, minimum=0.005, maximum=50),
        share("t_anchor", "Time of year at length zero", _MONTHLY),
        share("c", "Seasonal growth amplitude, C", _MONTHLY),
        share("ts", "Time of year of fastest growth, ts", _MONTHLY),
        Quantity("t0", "Age at length zero, t0", "year", _MONTHLY, False, -20, 20),
        Quantity("winf_g", "Asymptotic weight, W∞", "g", _WEIGH),
        Quantity("phi_prime", "Growth performance, φ′", "", _MONTHLY, positive=False),
        rate("z", "Total mortality, Z", _LARGE),
        rate("m", "Natural mortality, M", _MONTHLY),
        Quantity("f", "Fishing mortality, F", "1/year", _LARGE, False, 0, 200),
        share("e", "Exploitation ratio, E", _LARGE),
        length("l25_cm", "Length at 25% capture, L25", "measure the small fish in the catch too"),
        length("l50_cm", "Length at 50% capture, L50", "measure the small fish in the catch too"),
        length("l75_cm", "Length at 75% capture, L75", "measure the small fish in the catch too"),
        length("lm_cm", "Length at maturity, Lm", "record the maturity stage of fish of all sizes"),
        length("lm95_cm", "Length at 95% maturity", "record the maturity stage of fish of all sizes"),
        length("lopt_cm", "Length of greatest cohort biomass, Lopt", _MONTHLY),
        share("e_max", "E at greatest yield per recruit, Emax"),
        share("e_01", "E at a tenth of the first slope, E0.1"),
        share("e_05", "E that halves biomass per recruit, E0.5"),
        rate("f_max", "F at greatest yield per recruit, Fmax"),
        rate("f_01", "F at a tenth of the first slope, F0.1"),
        share("spr", "Spawning potential ratio, SPR", _MONTHLY),
        rate("f_spr40", "F that leaves 40% SPR"),
        rate("f_spr20", "F that leaves 20% SPR"),
        Quantity("biomass_kg", "Standing stock", "kg", "record a year's landings (--catch-kg)"),
        Quantity("msy_kg", "Maximum sustainable yield, Gulland", "kg", "record a year's landings"),
        Quantity("b_over_bmsy", "Biomass over that at MSY", "", "record ten years of catch and effort"),
        Quantity("f_over_fmsy", "Fishing over that at MSY", "", "record ten years of catch and effort"),
    )
}


def standard(*names: str) -> tuple[Quantity, ...]:
    return tuple(STANDARD[name] for name in names)
