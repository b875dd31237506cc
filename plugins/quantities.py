"""The estimates that several analyses share, each with its unit and its possible range."""

import math
from dataclasses import dataclass

from plugins.formatting import listed, unit_name
from plugins.language import _, gettext_noop


@dataclass(frozen=True)
class Quantity:
    """An estimate's name and meaning.

    A supplied value must lie within `minimum` and `maximum`, and be above zero if `positive`.
    `collect` finishes the sentence "To get it, …" when an analysis lacks this estimate.
    `unit` stays in English, for programs; `formatting.unit_name` translates it where it is shown.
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
            # Translators: this and the next few finish the sentence "Give a value …".
            limits.append(_("of at least {least:g}").format(least=self.minimum))
        elif self.positive:
            limits.append(_("above 0"))
        if math.isfinite(self.maximum):
            limits.append(_("at most {most:g}").format(most=self.maximum))
        if not self.unit:
            return listed(limits)
        return _("{limits}, in {unit}").format(limits=listed(limits), unit=unit_name(self.unit))


def share(name: str, label: str, collect: str = "") -> Quantity:
    """A quantity from 0 to 1."""
    return Quantity(name, label, "", collect, positive=False, minimum=0, maximum=1)


def length(name: str, label: str, collect: str = "") -> Quantity:
    return Quantity(name, label, gettext_noop("cm"), collect, maximum=2000)


def rate(name: str, label: str, collect: str = "") -> Quantity:
    return Quantity(name, label, gettext_noop("1/year"), collect, maximum=200)


# Translators: this and the like finish the sentence "To get it, …".
_MONTHLY = _("measure fish of all sizes every month for a year")
_LARGE = _("measure more of the large fish, in narrower classes")
_WEIGH = _("weigh 50 or more measured fish of all sizes")
_SMALL = _("measure the small fish in the catch too")
_STAGES = _("record the maturity stage of fish of all sizes")

STANDARD = {
    quantity.name: quantity
    for quantity in (
        Quantity("temperature_c", _("Mean water temperature"), "°C", _("record it"), False, -2, 45),
        Quantity(
            "catch_kg",
            _("Landings in a year"),
            gettext_noop("kg"),
            _("record a year's landings (--catch-kg)"),
        ),
        Quantity(
            "tmax", _("Oldest observed age"), gettext_noop("year"), _("age the largest fish"), maximum=300
        ),
        Quantity(
            "tm",
            _("Age at maturity, tm"),
            gettext_noop("year"),
            _("record the maturity stage of fish"),
            maximum=150,
        ),
        length("lmax_cm", _("Largest fish, Lmax"), _("measure some fish")),
        Quantity("a", _("Length-weight a"), "g/cm^b", _WEIGH, maximum=100),
        Quantity("b", _("Length-weight b"), "", _WEIGH, minimum=1, maximum=5),
        length("linf_cm", _("Asymptotic length, L∞"), _MONTHLY),
        Quantity("k", _("Growth rate, K"), "1/year", _MONTHLY, minimum=0.005, maximum=50),
        share("t_anchor", _("Time of year at length zero"), _MONTHLY),
        share("c", _("Seasonal growth amplitude, C"), _MONTHLY),
        share("ts", _("Time of year of fastest growth, ts"), _MONTHLY),
        Quantity("t0", _("Age at length zero, t0"), gettext_noop("year"), _MONTHLY, False, -20, 20),
        Quantity("winf_g", _("Asymptotic weight, W∞"), gettext_noop("g"), _WEIGH),
        Quantity("phi_prime", _("Growth performance, φ′"), "", _MONTHLY, positive=False),
        rate("z", _("Total mortality, Z"), _LARGE),
        rate("m", _("Natural mortality, M"), _MONTHLY),
        Quantity("f", _("Fishing mortality, F"), "1/year", _LARGE, False, 0, 200),
        share("e", _("Exploitation ratio, E"), _LARGE),
        length("l25_cm", _("Length at 25% capture, L25"), _SMALL),
        length("l50_cm", _("Length at 50% capture, L50"), _SMALL),
        length("l75_cm", _("Length at 75% capture, L75"), _SMALL),
        length("lm_cm", _("Length at maturity, Lm"), _STAGES),
        length("lm95_cm", _("Length at 95% maturity"), _STAGES),
        length("lopt_cm", _("Length of greatest cohort biomass, Lopt"), _MONTHLY),
        share("e_max", _("E at greatest yield per recruit, Emax")),
        share("e_01", _("E at a tenth of the first slope, E0.1")),
        share("e_05", _("E that halves biomass per recruit, E0.5")),
        rate("f_max", _("F at greatest yield per recruit, Fmax")),
        rate("f_01", _("F at a tenth of the first slope, F0.1")),
        share("spr", _("Spawning potential ratio, SPR"), _MONTHLY),
        rate("f_spr40", _("F that leaves 40% SPR")),
        rate("f_spr20", _("F that leaves 20% SPR")),
        Quantity(
            "biomass_kg", _("Standing stock"), gettext_noop("kg"), _("record a year's landings (--catch-kg)")
        ),
        Quantity(
            "msy_kg",
            _("Maximum sustainable yield, Gulland"),
            gettext_noop("kg"),
            _("record a year's landings"),
        ),
        Quantity("b_over_bmsy", _("Biomass over that at MSY"), "", _("record ten years of catch and effort")),
        Quantity("f_over_fmsy", _("Fishing over that at MSY"), "", _("record ten years of catch and effort")),
    )
}


def standard(*names: str) -> tuple[Quantity, ...]:
    return tuple(STANDARD[name] for name in names)
