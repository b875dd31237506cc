"""The life history and the gear, as the per-recruit analyses read them from the estimates."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from analyses.arrays import CannotEstimate, Floats
from analyses.growth import asymptotic_weight
from analyses.maturity import ASSUMED_L95_OVER_L50
from analyses.ogives import Ogive
from analyses.per_recruit import Cohort, cohort
from analyses.projection import Fishery
from plugins.builtin._draws import Read, reader
from plugins.context import Context
from plugins.formatting import number

QUARTILES = ("l25_cm", "l50_cm", "l75_cm")
PROJECTED_FROM = ("linf_cm", "k", "m", "f", "l50_cm")


def selection_ogive(read: Read) -> Ogive:
    """A knife edge at L50 where L25 and L75 are not known."""
    return Ogive.from_quartiles(read("l25_cm"), read("l50_cm"), read("l75_cm"))


def maturity_ogive(read: Read) -> Ogive:
    return Ogive.from_l95(read("lm_cm"), read("lm95_cm", ASSUMED_L95_OVER_L50 * read("lm_cm")))


def spawning_cohort(read: Read) -> Cohort:
    """A cohort under the gear's ogive. Weight is the cube of length where no fish were weighed."""
    linf_cm = np.where(read("lm_cm") < read("linf_cm"), read("linf_cm"), np.nan)
    return cohort(linf_cm, read("k"), read("m"), selection_ogive(read), read("b", 3.0), maturity_ogive(read))


def fishery_of(values: Mapping[str, float]) -> Fishery:
    """The fishery that a projection starts from, out of an assessment's point values."""
    read = reader(values)
    maturity = maturity_ogive(read) if read("lm_cm") < read("linf_cm") else None
    linf_cm, k, m, f = (values[name] for name in ("linf_cm", "k", "m", "f"))
    return Fishery(linf_cm, k, m, f, selection_ogive(read), values.get("b", 3.0), maturity)


def winf_g(read: Read) -> Floats:
    """W∞, or NaN without weights."""
    return read("winf_g", asymptotic_weight(read("linf_cm"), read("a"), read("b")))


def require_below_linf(context: Context, name: Literal["l50_cm", "lm_cm"]) -> None:
    """Raises CannotEstimate if the average fish never reaches `l50_cm` or `lm_cm`."""
    if context[name] < context["linf_cm"]:
        return
    lengths = {"length": number(context[name]), "linf": number(context["linf_cm"])}
    if name == "l50_cm":
        raise CannotEstimate(
            "capture-above-linf",
            "The length at capture, {length} cm, is not below L∞, {linf} cm, so the average fish would "
            "never reach it. Check that both are in cm and of the same length type, or supply a better "
            "value with --fix l50_cm=VALUE or --fix linf_cm=VALUE.",
            **lengths,
        )
    raise CannotEstimate(
        "lm-above-linf",
        "The length at maturity, {length} cm, is not below L∞, {linf} cm, so the average fish would never "
        "reach it. Check that both are in cm and of the same length type, or supply a better value with "
        "--fix lm_cm=VALUE or --fix linf_cm=VALUE.",
        **lengths,
    )


def can_project(values: Mapping[str, float]) -> bool:
    """Whether there is a fishery to change: one that can be detected, on sizes that fish reach."""
    return (
        all(name in values for name in PROJECTED_FROM)
        and values["f"] > 0
        and values["l50_cm"] < values["linf_cm"]
    )
