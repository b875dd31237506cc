"""The integrated fit's options, and what it takes as given."""

import math
from typing import Literal

import numpy as np
from pydantic import Field

from analyses.arrays import Floats
from analyses.integrated.parameters import LOGIT_75, Prior, Settings
from analyses.integrated.priors import TYPICAL_SPREAD
from analyses.integrated.samples import Samples
from analyses.natural_mortality import LOG_SD_FROM_AGE, hamel_cope
from analyses.ogives import complete_quartiles
from analyses.rates import RATES, complete_rates
from plugins.analysis import Options
from plugins.builtin._draws import Read, floats, points
from plugins.builtin._life import QUARTILES
from plugins.context import Context
from plugins.language import _

_LONG_SERIES_YEARS = 2.5
_SHARPEST_SPREAD = 0.005
_PULSES = {"auto": (1, 2), "one": (1,), "two": (2,)}


class IntegratedOptions(Options):
    seasonal: bool = Field(
        True,
        title=_("Seasonal growth"),
        description=_("Fits the amplitude C and its timing. Off holds C at 0."),
    )
    pulses: Literal["auto", "one", "two"] = Field(
        "auto",
        title=_("Pulses of recruits a year"),
        description=_("Auto fits both, and weighs them by how well the samples support each."),
    )
    f_by_year: Literal["auto", "yes", "no"] = Field(
        "auto",
        title=_("Fishing differs by year"),
        description=_(
            "Fits a Z to each twelve months, and reports the latest. Auto does so when the samples span over "
            "{years} years."
        ).format(years=_LONG_SERIES_YEARS),
    )
    dome: float = Field(
        0,
        ge=0,
        le=0.95,
        title=_("Share of the largest fish that the gear misses"),
        description=_("Makes selection dome-shaped in the fit that gives the verdict. 0 is logistic."),
    )
    dome_case: float = Field(
        0.8,
        ge=0,
        le=0.95,
        title=_("The same, in the sensitivity case"),
        description=_("A second fit shows what Z would be with this dome. 0 leaves it out."),
    )
    linf_prior_cm: float | None = Field(
        None,
        gt=0,
        le=2000,
        title=_("L∞ in the literature (cm)"),
        description=_("The median of a prior. Empty takes a weak one, near the largest fish."),
    )
    linf_prior_log_sd: float = Field(
        0.1, ge=0.01, le=3, title=_("Error of that L∞"), description=_("The SD of its natural logarithm.")
    )
    k_prior: float | None = Field(
        None,
        ge=0.03,
        le=15,
        title=_("K in the literature (1/year)"),
        description=_("The median of a prior. Empty leaves K to the samples."),
    )
    k_prior_log_sd: float = Field(
        0.25, ge=0.01, le=3, title=_("Error of that K"), description=_("The SD of its natural logarithm.")
    )
    m_over_k_prior: float | None = Field(
        None,
        ge=0.1,
        le=10,
        title=_("M/K in the literature"),
        description=_(
            "The median of a prior, which steadies L∞ and K but does not set M. "
            "Empty takes a weak one at 1.5."
        ),
    )
    m_over_k_prior_log_sd: float = Field(
        0.25, ge=0.01, le=3, title=_("Error of that M/K"), description=_("The SD of its natural logarithm.")
    )


def settings_for(context: Context, options: IntegratedOptions, samples: Samples) -> Settings:
    held = floats(held_values(context, points(context)))
    held = {name: value for name, value in held.items() if math.isfinite(value)}
    if not options.seasonal:
        held.setdefault("c", 0.0)
    if held.get("c") == 0:
        held.setdefault("ts", 0.0)
    priors = {
        name: Prior(median, log_sd)
        for name, median, log_sd in (
            ("linf_cm", options.linf_prior_cm, options.linf_prior_log_sd),
            ("k", options.k_prior, options.k_prior_log_sd),
            ("m_over_k", options.m_over_k_prior, options.m_over_k_prior_log_sd),
            ("m", float(hamel_cope(context["tmax"])) if context.has("tmax") else None, LOG_SD_FROM_AGE),
        )
        if median is not None
    }
    long_series = bool(np.ptp(samples.times) > _LONG_SERIES_YEARS)
    by_year = long_series if options.f_by_year == "auto" else options.f_by_year == "yes"
    return Settings(held, priors, _PULSES[options.pulses], options.dome, by_year)


def held_values(context: Context, read: Read) -> dict[str, Floats]:
    """What the supplied estimates settle, under the names of `Settings.held`; NaN where they do not."""
    unknown = np.full_like(read("z"), np.nan)
    rates = complete_rates({name: read(name) for name in RATES if context.has(name)}, unknown, unknown)
    held = {name: read(name) for name in ("linf_cm", "k", "t_anchor", "c", "ts")}
    return held | {"z": rates["z"], "m": rates["m"]} | _held_selection(context, read)


def _held_selection(context: Context, read: Read) -> dict[str, Floats]:
    """L50 alone leaves the steepness to the fit. L25 or L75 alone is completed by a typical steepness."""
    known = np.stack([read(name) for name in QUARTILES])
    typical = np.multiply.outer(1 + TYPICAL_SPREAD * LOGIT_75 * np.arange(-1, 2), np.ones_like(known[0]))
    given = [name for name in QUARTILES if context.has(name)]
    if given in ([], ["l50_cm"]):
        return {"l50_cm": known[1], "spread": np.full_like(known[1], np.nan)}
    l25, l50, l75 = complete_quartiles(known, typical)
    return {"l50_cm": l50, "spread": np.maximum((l75 - l25) / (2 * LOGIT_75 * l50), _SHARPEST_SPREAD)}
